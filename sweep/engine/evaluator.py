"""The one block function, which feeds stores, memory and queries alike."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sweep.beams.solving import GRAVITY
from sweep.engine.plan import Plan, Slices, extent, plan_blocks
from sweep.engine.ratios import count_in_block, counting_plan, fraction_bounds
from sweep.engine.scratch import Scratch
from sweep.engine.source import Array, Bounds, Source, study_attributes, study_fields
from sweep.engine.threads import on_threads
from sweep.errors import SweepError
from sweep.sections.properties import Properties, SectionProperties
from sweep.study import Study
from sweep.variables import AXES, CASE_VARIABLES, STRESSES
from sweep_kernels.beams import items as it
from sweep_kernels.beams.blocks import Results, fill_block


@dataclass(frozen=True)
class Rows:
    """The (model, material, section) part of a block. `stiffness` is the kernels' `rows`."""

    slices: Slices
    properties: Properties
    stiffness: Array


class _Scratch(Scratch):
    """A thread also keeps the rows of its last block."""

    rows: Rows | None = None


class Evaluator(Source):
    """A study, computed as it is read."""

    reuses_arrays = True

    def __init__(self, study: Study, plan: Plan | None = None) -> None:
        variables = study.output.variables
        if "apparent_modulus" in variables and study.beams.having(it.SPRING).any():
            raise SweepError(
                "apparent_modulus is not defined for a beam on springs, whose deflection does "
                "not scale with 1/E; leave out the variable or the beam"
            )
        self.study, self.plan, self.dtype = study, plan or plan_blocks(study), study.output.dtype
        self.fields, self._coordinates = study_fields(study)
        self.attributes = study_attributes(study)
        stresses = any(name in STRESSES for name in variables)
        self._sections = SectionProperties(
            study.sections, study.materials, study.shear_models, stresses
        )
        self._scratch = _Scratch()

    def coordinate(self, name: str) -> Array:
        return self._coordinates[name]

    def bounds(self, name: str) -> Bounds | None:
        return fraction_bounds(self) if name == "shear_fraction" else None

    def count_above(
        self, threshold: float, masks: Mapping[str, Array], workers: int | None
    ) -> int | None:
        if not 0 < threshold < 1 or not all(mask.any() for mask in masks.values()):
            return None
        picks = {axis: np.flatnonzero(mask) for axis, mask in masks.items()}
        counter = Evaluator(self.study.take(**picks)) if picks else copy.copy(self)
        counter.plan = counting_plan(counter.study)
        task = partial(count_in_block, counter, threshold)
        return sum(on_threads(task, range(len(counter.plan)), workers))

    def rows(self, slices: Slices) -> Rows:
        """The rows of a block. Consecutive blocks mostly share them."""
        rows = self._scratch.rows
        if rows is None or rows.slices != slices[1:4]:
            properties = self._sections.block(*slices[1:4])
            stiffness = np.empty((3, *extent(slices[1:4])))
            stiffness[0], stiffness[1] = properties.EI, properties.GA
            stiffness[2] = properties.mass_per_length * GRAVITY
            rows = self._scratch.rows = Rows(slices[1:4], properties, stiffness.reshape(3, -1))
        return rows

    def read(self, number: int, names: Sequence[str]) -> dict[str, Array]:
        slices = self.plan.slices(number)
        found = {
            name: self._scratch.buffer(name, extent(slices), self.dtype)
            for name in names
            if name in CASE_VARIABLES
        }
        if found:
            self.fill(slices, found)
        return {
            name: found[name] if name in found else self._static(slices, name) for name in names
        }

    def _static(self, slices: Slices, name: str) -> Array:
        values = getattr(self.rows(slices).properties, name)
        dims = self.fields[name].dims
        whole = np.broadcast_to(values, extent(slices[1:4]))
        return whole[tuple(slice(None) if axis in dims else 0 for axis in AXES[1:4])]

    def fill(self, slices: Slices, out: Mapping[str, Array]) -> None:
        """Compute a block into `out`: contiguous arrays of its shape, by variable."""
        rows, shape = self.rows(slices), extent(slices)
        needed = {*Results._fields[:4], *(STRESSES.get(name, [name])[0] for name in out)}
        raw = {
            name: out[name]
            if name in out and out[name].dtype == np.float64
            else self._scratch.buffer(f"raw {name}", shape)
            for name in Results._fields
            if name in needed
        }
        beams = self.study.beams
        fill_block(
            beams.offsets[slices[0].start : slices[0].stop + 1],
            beams.items,
            rows.stiffness,
            self.study.spans[slices[4]],
            False,
            Results(*(raw.get(name, np.empty(0)).reshape(-1) for name in Results._fields)),
        )
        for name, target in out.items():
            if target is not raw.get(name):
                _derive(name, raw, rows.properties, target)


def _derive(name: str, raw: Mapping[str, Array], section: Properties, target: Array) -> None:
    """Set a variable from the kernels' results, in the output's precision."""
    with np.errstate(over="raise"):
        try:
            if name in STRESSES:
                force, per_force = STRESSES[name]
                np.multiply(raw[force], getattr(section, per_force)[..., None], out=target)
            elif name == "apparent_modulus":
                total = raw["deflection"]
                kept = np.divide(
                    raw["bending_deflection"], total, np.ones_like(total), where=total > 0
                )
                np.multiply(kept, section.modulus[..., None], out=target)
            else:
                target[...] = raw[name]
        except FloatingPointError:
            raise SweepError(f"{name} is too large for float32; check the units") from None
