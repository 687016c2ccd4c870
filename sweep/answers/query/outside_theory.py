"""Counting the results that beam theory does not cover.

Plane sections do not stay plane in a bay under two depths, and a deflection over a tenth of the
bay is not a small one. Mostly every bay is the span, and then the index can settle both.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sweep.answers.query.by_bay import bays_of_cases, has_other_bays
from sweep.answers.query.conditions import SAME, Comparison
from sweep.answers.query.count import count_matches, may_count_unread
from sweep.answers.query.rows import coordinate_at, places_of
from sweep.answers.query.selection import Selection
from sweep.answers.query.sources import with_variables
from sweep.answers.query.top_rows import Cases
from sweep.answers.query.workers import Workers, workers_for
from sweep.engine.source import Array
from sweep.store.index import TOO_FAR
from sweep.store.reader import Store
from sweep.study.variables import AXES

SHORT = Comparison("span_to_depth", "<", 2, tolerance=SAME)
LARGE = Comparison("deflection", ">", 10, per_span=True)
IN_BAYS = replace(SHORT, name="bay_to_depth"), Comparison("deflection_to_bay", ">", 0.1)

# The cases that a query may spend on these counts, beyond twice those that its own count takes.
MOST_READ, MOST_COMPUTED = 200_000_000, 30_000_000


@dataclass(frozen=True)
class Tally:
    """Of `cases`, those with a `short` span, and those with a `large` deflection."""

    cases: int = 0
    short: int = 0
    large: int = 0
    by_bay: bool = False  # whether some beam's bays are not its span

    def __add__(self, other: "Tally") -> "Tally":
        sums = self.cases + other.cases, self.short + other.short, self.large + other.large
        return Tally(*sums, self.by_bay or other.by_bay)


def tally_store(store: Store, workers: int | None, scheduler: str | None) -> Tally:
    """Every case of a store. Its axes and its index settle this, or else its deflections."""
    cases = math.prod(store.plan.shape)
    if has_other_bays(store):
        with workers_for(store, workers, scheduler) as crew:
            source = with_variables(store, [LARGE.name], crew)
            counts = (count_matches(Selection(source, {}, [test]), crew) for test in IN_BAYS)
            return Tally(cases, next(counts), next(counts), by_bay=True)
    if store.axes == AXES and store.fields["depth"].dims == ("section",):
        spans, depths = np.sort(store.coordinate("span")), store.coordinate("depth")
        shortest = SHORT.value * (1 - SHORT.tolerance) * np.nan_to_num(depths)
        short = int(np.searchsorted(spans, shortest).sum()) * math.prod(store.plan.shape[:3])
    else:
        short = count_matches(Selection(store, {}, [SHORT]), Workers(workers))
    if TOO_FAR in store.columns:
        return Tally(cases, short, int(store.column(TOO_FAR).sum()))
    with workers_for(store, workers, scheduler) as crew:
        deflections = Selection(with_variables(store, [LARGE.name], crew), {}, [LARGE])
        return Tally(cases, short, count_matches(deflections, crew))


def tally_rows(selection: Selection, cases: Cases) -> Tally:
    """Cases that have been read. No deflection is large if none was read."""
    places = places_of(selection.source, cases.numbers)
    found = (coordinate_at(selection.source, name, places) for name in ("span", "depth"))
    spans, depths = (one.values[one.places] for one in found)
    shortest = longest = spans
    if by_bay := has_other_bays(selection.source):
        shortest, longest = bays_of_cases(selection.source, places["beam"], spans)
    short = SHORT.holds(shortest / depths, spans)
    large = LARGE.holds(cases.values.get(LARGE.name, np.zeros(())), longest)
    return Tally(len(cases), int(short.sum()), int(large.sum()), by_bay)


def tally_matches(selection: Selection, workers: Workers) -> Tally | None:
    """Every match, in one pass; None if that would take far longer than counting them."""
    whole = replace(selection, source=with_variables(selection.source, [LARGE.name], workers))
    possible, certain = whole.blocks()
    tests = IN_BAYS if has_other_bays(selection.source) else (SHORT, LARGE)
    (may_be_short, all_short), (may_be_large, all_large) = map(whole.settled, tests)
    unsure = possible & (~certain | (may_be_short & ~all_short) | (may_be_large & ~all_large))
    block, stored = math.prod(whole.source.plan.block), isinstance(whole.source, Store)
    allowed = (MOST_READ if stored else MOST_COMPUTED) // block
    if whole.source is selection.source and (stored or not may_count_unread(selection)):
        allowed += 2 * int(np.count_nonzero(possible & ~certain))
    if np.count_nonzero(unsure) > allowed:
        return None
    sizes = whole.sizes() * (possible & ~unsure)
    unread = Tally(int(sizes.sum()), int(sizes[all_short].sum()), int(sizes[all_large].sum()))
    task = partial(
        _tally_block, whole, certain, list(zip(tests, (may_be_short, may_be_large), strict=True))
    )
    return replace(sum(workers.map(task, np.flatnonzero(unsure)), unread), by_bay=tests is IN_BAYS)


def _tally_block(
    selection: Selection, certain: Array, both: list[tuple[Comparison, Array]], number: int
) -> Tally:
    tests = [test for test, may in both if may[number]]
    mask, found = selection.matches(number, certain[number], ["span", *(t.name for t in tests)])
    short, large = (
        np.count_nonzero(mask & test.holds(found[test.name], found["span"])) if test in tests else 0
        for test, _ in both
    )
    return Tally(int(np.count_nonzero(mask)), int(short), int(large))
