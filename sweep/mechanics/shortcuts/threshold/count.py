"""Counting the cases above a shear fraction.

At one span the shear ratio of a closed form or a curve depends on a member only through EI/GA, so
a count is a few searches among the sorted members.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.shortcuts.closed_form import shear_ratios
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.curve_table import CurveTable
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.shortcuts.threshold.on_curves import error_of, stretches_above
from sweep.mechanics.shortcuts.threshold.on_surfaces import runs_above

Array = np.ndarray

CLOSED_ERROR = 1e-13  # far more than the relative rounding error of a closed form's fraction
CONDITIONS = 1.0, 1e2, 1e4, 1e6, 1e8  # of the loads of members ever closer to balancing an uplift
FEW_TURNS = 32
SOLVED_AT_ONCE = 2**14


def _in_order(values: Array) -> Array:
    """Sections from a range come in a few sorted runs, which a stable sort only has to merge."""
    rises = values[1:] >= values[:-1]
    turns = np.count_nonzero(rises[1:] != rises[:-1])
    return np.sort(values, kind="stable" if turns < FEW_TURNS else "quicksort")


@dataclass(frozen=True)
class ShareCount:
    """Counts the cases whose shear fraction, in `dtype`, is above `threshold`, between 0 and 1."""

    router: Router
    threshold: float
    dtype: str

    @property
    def fraction(self) -> float:
        """The threshold before rounding: halfway to the next value of `dtype`."""
        own = np.dtype(self.dtype).type(self.threshold)
        return (float(own) + float(np.nextafter(own, 2, dtype=self.dtype))) / 2

    def computed(self, cases: Cases) -> int:
        """By the cases' route."""
        fractions = self.router.solved(cases, DEFLECTIONS)["shear_fraction"]
        fractions = fractions.astype(self.dtype, copy=False)
        return int(np.count_nonzero(fractions > self.threshold))

    def closed(self, parts: Iterator[Cases]) -> int:
        """For beams whose shear ratio is EI/GA times a function of the span.

        The parts differ only in their members.
        """
        first = next(parts)
        by_span = shear_ratios(self.router.closed_forms(first.beams, first.chosen), first.spans)
        with np.errstate(divide="ignore", invalid="ignore"):
            low, high = (
                t / np.maximum(1 - t, 0.0) / by_span
                for t in self.fraction * np.array([1 - CLOSED_ERROR, 1 + CLOSED_ERROR])
            )
        return sum(self._beyond(cases, low, high) for cases in chain([first], parts))

    def _beyond(self, cases: Cases, low: Array, high: Array) -> int:
        """By beam and span, EI/GA is too small below `low`, and large enough above `high`."""
        members = cases.members
        by_row = members.properties["EI"] / members.properties["GA"]
        order = _in_order(by_row)
        order = order[: np.searchsorted(order, np.inf, side="right")]  # NaN is above nothing
        if not len(order):
            return 0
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

    def interpolated(self, cases: Cases) -> int:
        """For one beam that has a curve or a surface, at spans that rise."""
        beam, count = self.router.scaled(cases.beams, cases.chosen.start), 0
        assert beam is not None
        for creep, rows in creep_runs(cases.members, beam.creeps):
            part = replace(cases, members=cases.members[rows])
            if creep is None:
                count += self._each(part, np.arange(len(part.members)))
            else:
                count += (self._on_surface if beam.is_mixed else self._on_curve)(beam, creep, part)
        return count

    @property
    def _shear_ratio(self) -> float:
        return self.fraction / (1 - self.fraction)

    def _each(self, cases: Cases, rows: Array) -> int:
        return sum(map(self.computed, _in_blocks(cases, rows)))

    def _on_surface(self, beam: ScaledBeam, creep: Creep, cases: Cases) -> int:
        count, interpolants = 0, self.router.interpolants
        for above, runs in runs_above(interpolants, beam, creep, cases, self._shear_ratio):
            count += above + sum(self._settled(beam, cases, *pair) for pair in _one_by_one(*runs))
        return count

    def _on_curve(self, beam: ScaledBeam, creep: Creep, cases: Cases) -> int:
        table, own = (
            self.router.interpolants.curve(beam, "deflection", creep),
            cases.members.properties,
        )
        by_row, conditions = (
            own["EI"] / own["GA"],
            beam.worst_conditions(cases.members, cases.spans),
        )
        count, left = 0, np.flatnonzero(by_row > 0)  # without shear there is no share
        for condition in () if table.is_blank else CONDITIONS:
            is_within = conditions[left] <= condition
            rows, left = left[is_within], left[~is_within]
            if len(rows):
                count += self._searched(beam, table, condition, cases, rows, by_row[rows])
        return count + self._each(cases, left)

    def _searched(
        self,
        beam: ScaledBeam,
        table: CurveTable,
        condition: float,
        cases: Cases,
        rows: Array,
        by_row: Array,
    ) -> int:
        """Among some of the cases' rows, which have these values of EI/GA."""
        order, squares = _in_order(by_row), cases.spans**2
        ends = float(order[0] / squares[-1]), float(order[-1] / squares[0])
        above, doubtful = stretches_above(table, *ends, self._shear_ratio, condition)
        places = (np.searchsorted(order, np.outer(stretch, squares)) for stretch in above)
        count, runs = sum(int((stop - first).sum()) for first, stop in places), []
        for stretch in doubtful:
            stop_if_cancelled()
            first, stop = np.searchsorted(order, np.outer(stretch, squares))
            columns = np.flatnonzero(first < stop)
            runs += [[columns, first[columns], stop[columns]]] if len(columns) else []
        if runs:
            rows, settled = rows[np.argsort(by_row)], partial(self._settled, beam, cases)
            count += sum(
                settled(rows[at], columns) for columns, at in _one_by_one(*np.hstack(runs))
            )
        return count

    def _settled(self, beam: ScaledBeam, cases: Cases, rows: Array, columns: Array) -> int:
        """Of cases that the search left in doubt: by the solver, or if close by their route."""
        stop_if_cancelled()
        members, spans = cases.members[rows], cases.spans[columns]
        paired = replace(cases, members=members, spans=spans, paired=True)
        beyond = self.router.model.solved(paired, DEFLECTIONS)["shear_fraction"].ravel()
        beyond -= self.fraction
        error = error_of(self.fraction, beam.conditions(members, spans))
        count, close = int(np.count_nonzero(beyond > error)), np.abs(beyond) <= error
        for column in np.unique(columns[close]):
            picked = members[close & (columns == column)]
            count += self.computed(replace(cases, members=picked, spans=cases.spans[[column]]))
        return count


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
