"""The one block function, which feeds stores, memory and queries alike."""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np

from sweep.engine.counting import closed_parts, counting_plan
from sweep.engine.first_run import compiling_beside, large_job
from sweep.engine.plan import Plan, Slices, extent, plan_blocks
from sweep.engine.section_solves import solve_sections
from sweep.engine.source import (
    Array,
    Bounds,
    Field,
    Source,
    Spread,
    study_attributes,
    study_fields,
    study_variables,
)
from sweep.errors import SweepError
from sweep.mechanics.case_variables import check_variables, derive, peaks_for
from sweep.mechanics.cases import Cases, Filler
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.scratch import Scratch
from sweep.mechanics.sections.properties import Properties
from sweep.mechanics.shortcuts.route import Router, Search
from sweep.mechanics.shortcuts.threshold.bounds import fraction_bounds
from sweep.mechanics.shortcuts.threshold.count import ShareCount
from sweep.study.beams import moves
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

    def __init__(self, study: Study, plan: Plan | None = None, workers: int | None = None) -> None:
        """`workers` is for the work that comes before the blocks."""
        check_variables(study.beams, study.output.variables)
        if plan:
            self.plan = plan
        self.study, self.dtype = study, study.output.dtype
        self.attributes = study_attributes(study)
        self._large_job = large_job(study.cases)
        with compiling_beside(study, workers):
            solve_sections(study, workers)
            self._members = MemberProperties(study, study.output.variables)
        self._router, self._scratch = Router(study), _Scratch()
        self._designs = None
        if study.designs:  # a plain study does not wait for this import
            from sweep.engine.design_blocks import DesignBlocks

            self._designs = DesignBlocks(study, self._members)

    # A plain count needs none of these three, and the kernels need not wait for the last two.
    @cached_property
    def plan(self) -> Plan:  # type: ignore[override]
        """Blocks of one size tend to be smaller, which lets queries skip more. But where positions
        are lengths, each block builds its own tables."""
        return plan_blocks(self.study, padded=not moves(self.study.beams.items))

    @cached_property
    def variables(self) -> dict[str, Field]:
        return study_variables(self.study)

    @cached_property
    def fields(self) -> dict[str, Field]:  # type: ignore[override]
        """The coordinates and then the variables."""
        return self._described[0]

    @cached_property
    def _described(self) -> tuple[dict[str, Field], dict[str, Array]]:
        return study_fields(self.study)

    def coordinate(self, name: str) -> Array:
        return self._described[1][name]

    def bounds(self, name: str) -> Bounds | None:
        return self._fraction_bounds if name == "shear_fraction" and not self._designs else None

    @cached_property
    def _fraction_bounds(self) -> Bounds:
        plan = self.plan
        firsts = np.arange(math.prod(plan.grid[1:4])) * plan.grid[4]
        members = (self.rows(plan.slices(number)).members for number in firsts.tolist())
        return fraction_bounds(self._router, self.study, plan.starts(0), members, plan.starts(4))

    def count_above(
        self, threshold: float, masks: Mapping[str, Array], spread: Spread
    ) -> int | None:
        if self._designs or not 0 < threshold < 1 or not all(mask.any() for mask in masks.values()):
            return None
        kept = self._narrowed({axis: np.flatnonzero(mask) for axis, mask in masks.items()})
        kept.study = kept.study.with_spans(np.sort(kept.study.spans))
        searches, total = self._router.searches(kept.study.beams), 0
        for search in np.unique(searches).tolist():
            part = kept._narrowed({"beam": np.flatnonzero(searches == search)})
            part.plan = counting_plan(part.study, search)
            task = partial(part._count_in_block, search, threshold)
            total += sum(spread(task, range(len(part.plan))))
        return total

    def _narrowed(self, picks: Mapping[str, Array]) -> Self:
        """The same block function on a part of the study. It keeps the whole study's routes."""
        part = copy.copy(self)
        part.study = self.study.take(**picks)
        if picks.keys() - {"beam", "span"}:
            part._members, part._scratch = MemberProperties(part.study, []), _Scratch()
        return part

    def _count_in_block(self, search: int, threshold: float, number: int) -> int:
        if search == Search.SCAN:
            fractions = self.read(number, ["shear_fraction"])["shear_fraction"]
            return int(np.count_nonzero(fractions > threshold))
        count, slices = ShareCount(self._router, threshold, self.dtype), self.plan.slices(number)
        if search == Search.CLOSED_FORM:
            return count.closed(map(self.cases, closed_parts(slices)))
        return count.interpolated(self.cases(slices))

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
            self.fill_block(slices, found)
        return {
            name: found[name] if name in found else self._static(slices, name) for name in names
        }

    def fill_block(self, slices: Slices, out: Mapping[str, Array]) -> None:
        """Compute a block into arrays of its shape. A plain study's must be contiguous."""
        if self._designs:
            self._designs.compute(slices, out, self.fill)
        else:
            self.fill(self.cases(slices), out)

    def _static(self, slices: Slices, name: str) -> Array:
        if self._designs:
            return self._designs.section_variable(slices, name, self.variables[name].dims)
        values = getattr(self.rows(slices).properties, name)
        dims = self.variables[name].dims
        whole = np.broadcast_to(values, extent(slices[1:4]))
        return whole[tuple(slice(None) if axis in dims else 0 for axis in AXES[1:4])]

    def cases(self, slices: Slices) -> Cases:
        """The cases of a block."""
        members = self.rows(slices).members
        return Cases(self.study.beams, slices[0], members, self.study.spans[slices[4]])

    def fill(self, cases: Cases, out: Mapping[str, Array]) -> None:
        """Compute cases into `out`: contiguous arrays of their size, by variable."""
        targets = {name: values.reshape(cases.shape) for name, values in out.items()}
        self.filler(cases, targets)(0, len(cases.members))

    def filler(self, cases: Cases, out: Mapping[str, Array]) -> Filler:
        """The block function. `out` has contiguous arrays by beam, member and span."""
        shape = next(iter(out.values())).shape
        peaks = {
            name: out[name]
            if name in out and out[name].dtype == np.float64
            else self._scratch.buffer(f"raw {name}", shape)
            for name in peaks_for(cases.beams, out, cases.chosen, cases.members)
        }
        fill_peaks = self._router.filler(cases, peaks)
        derived = {name: target for name, target in out.items() if target is not peaks.get(name)}

        def fill(low: int, high: int) -> None:
            fill_peaks(low, high)
            part = cases.of_run(low, high)
            found = {name: values[:, : high - low] for name, values in peaks.items()}
            for name, target in derived.items():
                try:
                    with np.errstate(over="raise"):
                        derive(name, self._router, part, found, target[:, : high - low])
                except FloatingPointError:
                    raise SweepError(f"{name} is too large for float32; check the units") from None

        return fill if derived else fill_peaks
