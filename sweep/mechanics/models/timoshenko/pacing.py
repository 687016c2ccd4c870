"""Cutting slow cases into short runs, between which Ctrl-C can act."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases, Filler
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.costs import microseconds
from sweep_kernels import items as it

LONGEST_CALL, RUN = 800_000, 300_000  # microseconds, as `costs` overstates them
LIGHT = 100_000  # cases times parts, of plain beams that need no estimate

Way = Callable[[Cases, Mapping[str, Floats]], Filler]


def paced(way: Way, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """The filler that `way` gives; or, if one call of that would be long, one that makes many."""
    (offsets, items), each = cases.parts(), math.prod(cases.shape[1:])
    own = items[offsets[0] : offsets[-1]]
    if not (each and len(own) and peaks):
        return way(cases, peaks)
    is_plain = own[:, it.KIND].max() < it.TAPER
    if is_plain and each * len(own) * (1 + np.count_nonzero(own[:, it.PATTERN])) < LIGHT:
        return way(cases, peaks)
    costs = microseconds(offsets, items, peaks, 1 if cases.paired else len(cases.members))
    if costs.max() * each <= LONGEST_CALL:
        return way(cases, peaks)

    def fill(low: int, high: int) -> None:
        for beam, cost in enumerate(costs.tolist()):
            first = cases.chosen.start + beam
            one = replace(cases.of_run(low, high), chosen=slice(first, first + 1))
            out = {name: values[beam : beam + 1] for name, values in peaks.items()}
            _fill_in_runs(way, one, out, max(1, int(RUN / cost)))

    return fill


def _fill_in_runs(way: Way, cases: Cases, peaks: Mapping[str, Floats], most: int) -> None:
    """One beam, in runs of at most so many cases. They have many members, which share tables."""
    _, members, spans = cases.shape
    rows = min(members, most)
    columns = max(1, most // rows)
    for row, column in product(range(0, members, rows), range(0, spans, columns)):
        stop_if_cancelled()
        some, at = slice(row, min(row + rows, members)), slice(column, column + columns)
        own = cases.spans[some if cases.paired else at]
        run = replace(cases, members=cases.members[some], spans=own)
        found = {name: np.empty(run.shape) for name in peaks}
        way(run, found)(0, len(run.members))
        for name, values in found.items():
            peaks[name][:, some, at] = values
