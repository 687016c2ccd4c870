"""Cutting slow cases into short runs, between which Ctrl-C can act."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases, Filler, Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.costs import microseconds
from sweep.mechanics.models.timoshenko.spring_groups import has_many_springs
from sweep_kernels import items as it

LONGEST_CALL, RUN = 800_000, 300_000  # microseconds, as `costs` overstates them
VECTOR = 8  # so many cases without axles take as long as one
HEAVY = 1_000  # microseconds a case
LIGHT = 100_000  # cases times parts, of plain beams that need no estimate

Way = Callable[[Cases, Mapping[str, Floats]], Filler]
Flat = slice | Integers


def paced(way: Way, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """The filler that `way` gives; or, if one call of that would be long, one that makes many."""
    (offsets, items), each = cases.parts(), math.prod(cases.shape[1:])
    own = items[offsets[0] : offsets[-1]]
    if not (each and len(own) and peaks):
        return way(cases, peaks)
    is_plain = own[:, it.KIND].max() < it.TAPER
    patterns = np.count_nonzero(own[:, it.PATTERN]) * (1 + len(own) // 10)  # which grow with bays
    if is_plain and each * len(own) * (1 + patterns) < LIGHT:
        return way(cases, peaks)
    costs = microseconds(offsets, items, peaks, 1 if cases.paired else len(cases.members))
    costs = _with_margin(costs, has_many_springs(offsets, items))
    if costs.max() * each <= LONGEST_CALL:
        return way(cases, peaks)

    together = 1 if (own[:, it.KIND] == it.AXLE).any() else VECTOR

    def fill(low: int, high: int) -> None:
        for beam, cost in enumerate(costs.tolist()):
            first = cases.chosen.start + beam
            one = replace(cases.of_run(low, high), chosen=slice(first, first + 1))
            out = {name: values[beam : beam + 1] for name, values in peaks.items()}
            _fill_in_runs(way, one, out, max(1, int(RUN / cost) // together) * together)

    return fill


def _with_margin(costs: Floats, on_springs: bool) -> Floats:
    """The largest beams are not overstated, and on many springs they take up to twice as long."""
    return costs * np.where(costs > HEAVY, 4 if on_springs else 2, 1)


def _fill_in_runs(way: Way, cases: Cases, peaks: Mapping[str, Floats], most: int) -> None:
    """One beam, in runs of at most so many cases. They have many members, which share tables."""
    for some, at, run in _cut(cases, most):
        found = {name: np.empty(run.shape) for name in peaks}
        way(run, found)(0, len(run.members))
        for name, values in found.items():
            peaks[name][:, some, at] = values


def _cut(cases: Cases, most: int) -> Iterator[tuple[slice, slice, Cases]]:
    """The members, the spans and the cases of each run of one beam or layout."""
    _, members, spans = cases.shape
    rows = min(members, most)
    columns = max(1, most // rows)
    for row, column in product(range(0, members, rows), range(0, spans, columns)):
        stop_if_cancelled()
        some, at = slice(row, min(row + rows, members)), slice(column, column + columns)
        own = cases.spans[some if cases.paired else at]
        yield some, at, replace(cases, members=cases.members[some], spans=own)


def groups_of(costs: Floats) -> Iterator[slice]:
    """Neighbours that together take no more than a run, or one that takes more."""
    ends, start = np.cumsum(costs), 0
    while start < len(costs):
        stop_if_cancelled()
        stop = max(start + 1, int(np.searchsorted(ends, ends[start] - costs[start] + RUN)))
        yield slice(start, stop)
        start = stop


def short_runs(cases: Cases, costs: Floats, tables: Floats) -> Iterator[tuple[Flat, Cases]]:
    """The cases in short runs, each with its places among the flat cases.

    By beam, or by layout if there are any, one case `costs` so much after its `tables` are built.
    """
    count, costs = math.prod(cases.shape), _with_margin(costs, on_springs=False)
    each = count // len(costs)
    totals = tables + each * costs
    if totals.sum() <= LONGEST_CALL:
        yield slice(0, count), cases
        return
    for group in groups_of(totals):
        flat = slice(group.start * each, group.stop * each)
        part = _of_group(cases, group, flat)
        if totals[group].sum() <= LONGEST_CALL:
            yield flat, part
            continue
        numbers = np.arange(flat.start, flat.stop).reshape(part.shape[1:])
        for some, at, run in _cut(part, max(1, int(RUN / costs[group.start]))):
            yield numbers[some, at].ravel(), run


def _of_group(cases: Cases, group: slice, flat: slice) -> Cases:
    if not cases.layouts:
        first = cases.chosen.start
        return replace(cases, chosen=slice(first + group.start, first + group.stop))
    layouts = cases.layouts._replace(offsets=cases.layouts.offsets[group.start : group.stop + 1])
    return replace(cases, members=cases.members[flat], spans=cases.spans[flat], layouts=layouts)
