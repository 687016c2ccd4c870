"""Counting the cases above a shear fraction, without computing each.

The fraction exceeds t where the gain, shear over bending deflection, exceeds t / (1 - t). At one
span the gain depends on a row only through EI/GA, so a count is a few searches in the sorted rows.
Rounding is left to the block function: these shortcuts only decide clear cases.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from sweep.engine.plan import Plan, Slices, extent, plan_blocks, plan_shape
from sweep.engine.source import Array
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.models.timoshenko.solver import DEFLECTIONS, Cases
from sweep.mechanics.models.timoshenko.tables import moves
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.gains import Gains, Patches, margin_of
from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary
from sweep.mechanics.shortcuts.interpolation.like_beams import closed_ratios
from sweep.mechanics.shortcuts.interpolation.peaks import filler_by_curves
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.sheet_gains import compared_on_sheets
from sweep.mechanics.shortcuts.interpolation.tables import counted_from
from sweep.study.study import Study

CLOSED, CURVED, SOLVED = range(3)  # how a beam is counted
CLOSED_MARGIN = 1e-13  # far more than the relative rounding error of a closed form's fraction
BLURS = 1.0, 1e2, 1e4, 1e6, 1e8  # of the margins, for rows ever closer to balancing an uplift
FEW_TURNS = 32
MOST_ROWS, MOST_SPANS = 2**20, 2**16  # in a task
FEWEST_ROWS, ROWS_A_SEARCH = 2**15, 16  # in a part of a task
SOLVED_AT_ONCE = 2**14
FEWEST_CURVED = 2**17  # cases of a beam; fewer are computed as quickly as they are searched


def counting_ways(study: Study, library: CurveLibrary) -> Array:
    """For each beam: CLOSED, CURVED or SOLVED."""
    closed = ~np.isnan(
        closed_ratios(study.beams, slice(0, len(study.beams)), study.spans[:1])[:, 0]
    )
    ways = np.where(closed, CLOSED, SOLVED)
    if study.cases // len(study.beams) >= FEWEST_CURVED:
        for index in np.flatnonzero(~closed).tolist():
            beam = library.scaled(study.beams, index)
            is_large = beam and library.cases_a_table(beam) >= FEWEST_CURVED
            if beam and is_large and (beam.blend is None or library.keeps_sheets(beam)):
                ways[index] = CURVED
    return ways


def counting_plan(study: Study, way: int) -> Plan:
    """Large blocks where counting needs no array of cases, and the usual ones otherwise."""
    if way == SOLVED:
        # Where each span has its own tables, many rows should share them.
        return plan_blocks(study, cut_spans=moves(study.beams.items))
    shape = study.shape
    rows = plan_shape((1, *shape[1:4], 1), MOST_ROWS, cut_spans=False).block[1:4]
    spans = min(shape[4], MOST_SPANS)
    return Plan(shape, (min(shape[0], MOST_SPANS // spans) if way == CLOSED else 1, *rows, spans))


def closed_parts(slices: Slices) -> Iterator[Slices]:
    """A block of closed forms by materials, as far as few spans make that cheap.

    Each part then reuses the memory of the last, and new memory costs more than the work in it.
    """
    beams, models, _, sections, spans = extent(slices)
    step = max(1, max(FEWEST_ROWS, ROWS_A_SEARCH * beams * spans) // (models * sections))
    for start in range(slices[2].start, slices[2].stop, step):
        yield (*slices[:2], slice(start, min(start + step, slices[2].stop)), *slices[3:])


def _in_order(values: Array) -> Array:
    """Sections from a range come in a few sorted runs, which a stable sort only has to merge."""
    rises = values[1:] >= values[:-1]
    turns = np.count_nonzero(rises[1:] != rises[:-1])
    return np.sort(values, kind="stable" if turns < FEW_TURNS else "quicksort")


@dataclass(frozen=True)
class ShareCount:
    """Counts the cases whose shear fraction, in `dtype`, is above `threshold`, between 0 and 1."""

    library: CurveLibrary
    threshold: float
    dtype: str

    @property
    def fraction(self) -> float:
        """The threshold before rounding: halfway to the next value of `dtype`."""
        own = np.dtype(self.dtype).type(self.threshold)
        return (float(own) + float(np.nextafter(own, 2, dtype=self.dtype))) / 2

    def computed(self, cases: Cases) -> int:
        """By the block function."""
        peaks = {name: np.empty(cases.shape) for name in DEFLECTIONS}
        filler_by_curves(self.library, cases, peaks)(0, len(cases.members))
        fractions = peaks["shear_fraction"].astype(self.dtype, copy=False)
        return int(np.count_nonzero(fractions > self.threshold))

    def closed(self, parts: Iterator[Cases]) -> int:
        """For beams whose gain is a ratio that depends on the span alone, times EI/GA.

        The parts differ only in their members.
        """
        first = next(parts)
        by_span = closed_ratios(first.beams, first.chosen, first.spans)
        with np.errstate(divide="ignore", invalid="ignore"):
            low, high = (
                t / np.maximum(1 - t, 0.0) / by_span
                for t in self.fraction * np.array([1 - CLOSED_MARGIN, 1 + CLOSED_MARGIN])
            )
        return sum(self._beyond(cases, low, high) for cases in chain([first], parts))

    def _beyond(self, cases: Cases, low: Array, high: Array) -> int:
        """By beam and span, EI/GA is too small below `low`, and large enough above `high`."""
        members = cases.members
        by_row = members.properties["EI"] / members.properties["GA"]
        order = _in_order(by_row)
        last = np.searchsorted(order, high, side="right")
        count = len(order) * last.size - int(last.sum())
        for place in np.flatnonzero((last > 0) & (order.take(last - 1) >= low)).tolist():
            beam, span = divmod(place, len(cases.spans))
            close = (by_row >= low[beam, span]) & (by_row <= high[beam, span])
            chosen = slice(cases.chosen.start + beam, cases.chosen.start + beam + 1)
            count += self.computed(
                Cases(cases.beams, chosen, members[close], cases.spans[span : span + 1])
            )
        return count

    def curved(self, cases: Cases) -> int:
        """For one beam that has curves, at spans that rise."""
        beam = self.library.scaled(cases.beams, cases.chosen.start)
        assert beam is not None
        count = 0
        for creep, rows in creep_runs(cases.members, beam.creeps):
            part = replace(cases, members=cases.members[rows])
            if creep is None or self._is_blank(beam, creep):
                count += sum(map(self.computed, _in_blocks(part, np.arange(len(part.members)))))
            elif beam.blend:
                count += self._on_sheets(beam, creep, part)
            else:
                count += self._on_one_curve(Gains(self.library, beam, creep, cases.spans), part)
        return count

    def _is_blank(self, beam: ScaledBeam, creep: Creep) -> bool:
        return not beam.is_mixed and self.library.table(beam, "deflection", creep).is_blank

    def _on_sheets(self, beam: ScaledBeam, creep: Creep, cases: Cases) -> int:
        count, gain = 0, self.fraction / (1 - self.fraction)
        for above, runs in compared_on_sheets(self.library, beam, creep, cases, gain):
            count += above + sum(self._settled(beam, cases, *pair) for pair in _one_by_one(*runs))
        return count

    def _on_one_curve(self, gains: Gains, cases: Cases) -> int:
        own = cases.members.properties
        ratios, blurs = own["EI"] / own["GA"], gains.beam.worst_blurs(cases.members, cases.spans)
        count, left = 0, np.flatnonzero(ratios > 0)  # without shear there is no share
        for blur in BLURS:
            blurred = blurs[left] > blur
            rows, left = left[~blurred], left[blurred]
            if len(rows):
                count += self._searched(replace(gains, blur=blur), cases, rows, ratios[rows])
        return count + sum(map(self.computed, _in_blocks(cases, left)))

    def _searched(self, gains: Gains, cases: Cases, rows: Array, ratios: Array) -> int:
        """Among some of the cases' rows, which have these values of EI/GA."""
        count, order, doubtful = 0, _in_order(ratios), []
        for above, patches in gains.compared(self.fraction / (1 - self.fraction), order):
            stop_if_cancelled()
            columns, first, stop = _places(patches, order, cases.spans)
            if above:
                count += int((stop - first).sum())
            else:
                doubtful.append(np.array([columns, first, stop])[:, first < stop])
        runs = np.hstack(doubtful)
        if runs.size:
            rows = rows[np.argsort(ratios)]
            settled = partial(self._settled, gains.beam, cases)
            count += sum(settled(rows[places], columns) for columns, places in _one_by_one(*runs))
        return count

    def _settled(self, beam: ScaledBeam, cases: Cases, rows: Array, columns: Array) -> int:
        """Of cases that the curves left in doubt: by the solver, or if close the block function."""
        stop_if_cancelled()
        members, spans = cases.members[rows], cases.spans[columns]
        paired = replace(cases, members=members, spans=spans, paired=True)
        beyond = (
            solve_variables(paired, ["shear_fraction"])["shear_fraction"].ravel() - self.fraction
        )
        margin = margin_of(self.fraction, beam.blurs(members, spans))
        count, close = int(np.count_nonzero(beyond > margin)), np.abs(beyond) <= margin
        for column in np.unique(columns[close]):
            picked = members[close & (columns == column)]
            count += self.computed(replace(cases, members=picked, spans=cases.spans[[column]]))
        return count


def _places(patches: Patches, order: Array, spans: Array) -> tuple[Array, Array, Array]:
    """Each span of each patch, with where the patch begins and ends among the sorted rows."""
    counts = patches.stop - patches.first
    columns = counted_from(patches.first, counts)
    squares = spans[columns] ** 2
    first, stop = (
        np.searchsorted(order, phi.repeat(counts) * squares) for phi in (patches.low, patches.high)
    )
    return columns, first, stop


def _one_by_one(owners: Array, first: Array, stop: Array) -> Iterator[tuple[Array, Array]]:
    """The owner and the place of every case in these runs, a bounded number at a time."""
    ends = np.cumsum(stop - first)
    for start in range(0, (stop - first).sum(), SOLVED_AT_ONCE):
        numbers = np.arange(start, min(start + SOLVED_AT_ONCE, ends[-1]))
        run = np.searchsorted(ends, numbers, side="right")
        yield owners[run], stop[run] - (ends[run] - numbers)


def _in_blocks(cases: Cases, rows: Array) -> Iterator[Cases]:
    step = max(1, 4 * SOLVED_AT_ONCE // len(cases.spans))
    for start in range(0, len(rows), step):
        stop_if_cancelled()
        yield replace(cases, members=cases.members[rows[start : start + step]])
