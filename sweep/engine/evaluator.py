"""The one block function, which feeds stores, memory and queries alike."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sweep.engine.plan import Plan, Slices, extent, plan_blocks
from sweep.engine.ratios import count_by_ratios, counting_plan, fraction_bounds
from sweep.engine.scratch import Scratch
from sweep.engine.source import Array, Bounds, Source, Spread, study_attributes, study_fields
from sweep.errors import SweepError
from sweep.mechanics.beam_solver import Cases, fill_peaks
from sweep.mechanics.case_variables import check_variables, derive, peaks_for
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.section_properties import Properties
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES


@dataclass(frozen=True)
class Rows:
    """The (model, material, section) part of a block."""

    slices: Slices
    properties: Properties
    members: Members


class _Scratch(Scratch):
    """A thread also keeps the rows of its last block."""

    rows: Rows | None = None


class Evaluator(Source):
    """A study, computed as it is read."""

    reuses_arrays = True

    def __init__(self, study: Study, plan: Plan | None = None) -> None:
        check_variables(study.beams, study.output.variables)
        self.study, self.plan, self.dtype = study, plan or plan_blocks(study), study.output.dtype
        self.fields, self._coordinates = study_fields(study)
        self.attributes = study_attributes(study)
        self._members = MemberProperties(study, study.output.variables)
        self._scratch = _Scratch()

    def coordinate(self, name: str) -> Array:
        return self._coordinates[name]

    def bounds(self, name: str) -> Bounds | None:
        if name != "shear_fraction":
            return None
        return fraction_bounds(self.plan, self.cases, self.dtype)

    def count_above(
        self, threshold: float, masks: Mapping[str, Array], spread: Spread
    ) -> int | None:
        if not 0 < threshold < 1 or not all(mask.any() for mask in masks.values()):
            return None
        picks = {axis: np.flatnonzero(mask) for axis, mask in masks.items()}
        counter = Evaluator(self.study.take(**picks)) if picks else copy.copy(self)
        counter.plan = counting_plan(counter.study)
        task = partial(counter._count_in_block, threshold)
        return sum(spread(task, range(len(counter.plan))))

    def _count_in_block(self, threshold: float, number: int) -> int:
        count = count_by_ratios(self.cases(self.plan.slices(number)), threshold, self.dtype)
        if count is None:
            fractions = self.read(number, ["shear_fraction"])["shear_fraction"]
            count = int(np.count_nonzero(fractions > threshold))
        return count

    def rows(self, slices: Slices) -> Rows:
        """The rows of a block. Consecutive blocks mostly share them."""
        rows = self._scratch.rows
        if rows is None or rows.slices != slices[1:4]:
            rows = self._scratch.rows = Rows(slices[1:4], *self._members.block(*slices[1:4]))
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

    def cases(self, slices: Slices) -> Cases:
        """The cases of a block."""
        members = self.rows(slices).members
        return Cases(self.study.beams, slices[0], members, self.study.spans[slices[4]])

    def fill(self, slices: Slices, out: Mapping[str, Array]) -> None:
        """Compute a block into `out`: contiguous arrays of its shape, by variable."""
        cases = self.cases(slices)
        targets = {name: values.reshape(cases.shape) for name, values in out.items()}
        peaks = {
            name: targets[name]
            if name in out and out[name].dtype == np.float64
            else self._scratch.buffer(f"raw {name}", cases.shape)
            for name in peaks_for(cases, out)
        }
        fill_peaks(cases, peaks)
        for name, target in targets.items():
            if target is not peaks.get(name):
                try:
                    with np.errstate(over="raise"):
                        derive(name, cases, peaks, target)
                except FloatingPointError:
                    raise SweepError(f"{name} is too large for float32; check the units") from None
