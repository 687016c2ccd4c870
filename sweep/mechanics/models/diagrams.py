"""Signed values at given places along many beams, and how any model finds them one by one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.moving_response import MovingResponse
from sweep.mechanics.models.response import CaseResponse
from sweep_kernels import items as it

DIAGRAMS = ("deflection", "rotation", "shear_force", "bending_moment")


class Stations(NamedTuple):
    """`places[n]` is so many spans and so many metres. At a jump, the value on `side` is taken.

    There is room for so many `supports`, and for 2 `bounds` if any load is patterned or moves.
    """

    places: Floats
    side: str
    supports: int
    bounds: int


class Diagrams(NamedTuple):
    """In SI, and NaN where a beam has no such place or support. Cases are flat.

    The first bound is the least value, and the last the greatest. Supports are those that take a
    force, from the left; two at one place are one.
    """

    values: Floats  # [one of DIAGRAMS, bound, case, place]
    reactions: Floats  # [bound, case, support], upward
    supports: Floats  # [case, support]: where they stand

    @classmethod
    def blank(cls, cases: Cases, stations: Stations) -> Self:
        """All NaN."""
        count, (places, _, supports, bounds) = math.prod(cases.shape), stations
        shapes = (len(DIAGRAMS), bounds, count, len(places)), (bounds, count, supports)
        return cls(*(np.full(shape, np.nan) for shape in (*shapes, (count, supports))))

    def widen(self, other: "Diagrams") -> None:
        """Take in the bounds of the same cases under other loads."""
        for own, new in (
            (self.values, other.values),
            (self.reactions[None], other.reactions[None]),
        ):
            np.minimum(own[:, 0], new[:, 0], out=own[:, 0])
            np.maximum(own[:, -1], new[:, -1], out=own[:, -1])


def case_by_case(
    respond: Callable[[Cases], CaseResponse], cases: Cases, stations: Stations
) -> Diagrams:
    """From the response of each case."""
    found = Diagrams.blank(cases, stations)
    for number, case in enumerate(_each_case(cases)):
        stop_if_cancelled()
        response, (held, owners) = respond(case), _bearings(case)
        x, length = stations.places @ [case.spans[0], 1.0], response.bays[-1]
        on = np.flatnonzero(np.abs(x - length / 2) <= length * (0.5 + it.SAME_PLACE))
        values, forces = bounds_of(response, case, x[on], stations.side)
        found.values[:, :, number, on] = values[:, : stations.bounds]
        found.reactions[:, number, : len(held)] = (forces @ owners)[: stations.bounds]
        found.supports[number, : len(held)] = held
    return found


def _each_case(cases: Cases) -> Iterator[Cases]:
    for beam, member, column in np.ndindex(cases.shape):
        beams = cases.beams.take([cases.chosen.start + beam])
        if cases.layouts:
            offsets, items = cases.layouts
            run = member * (len(offsets) - 1) // len(cases.members)
            own = items[offsets[run] : offsets[run + 1]]
            beams = replace(beams, offsets=np.array([0, len(own)]), items=own)
        span = cases.spans[[member if cases.paired else column]]
        yield Cases(beams, slice(0, 1), cases.members[member : member + 1], span)


def _bearings(case: Cases) -> tuple[Floats, Floats]:
    """Where the supports that take a force stand, and by [item, support] whose each item is."""
    items, kinds = case.beams.items, case.beams.items[:, it.KIND]
    bears = np.isin(kinds, (it.PIN, it.FIXED)) | ((kinds == it.SPRING) & (items[:, it.VALUE] > 0))
    places = items[:, it.START] * case.spans[0] + items[:, it.START_METRES]
    rising, close = np.sort(places[bears]), it.SAME_PLACE * max(places[bears].max(), case.spans[0])
    held = rising[np.diff(rising, prepend=-np.inf) > close]
    return held, 1.0 * (bears[:, None] & (np.abs(places[:, None] - held) <= close))


def bounds_of(response: CaseResponse, case: Cases, x: Floats, side: str) -> tuple[Floats, Floats]:
    """The values by [diagram, bound, place], and the upward forces by [bound, item]."""

    def under(*pairs: tuple[int, int]) -> Floats:
        solution = response.solution(pairs)
        along = (getattr(solution, name)(x, side) for name in DIAGRAMS)
        return np.concatenate([*along, solution.reactions[:, 0]])

    items, steady = case.beams.items, under()
    bounds = np.array([steady, steady])
    for patterned in np.unique(items[items[:, it.PATTERN] > 0, it.CASE]).astype(int).tolist():
        for bay in range(len(response.bays) - 1):
            added = under((patterned, bay)) - steady
            bounds += [np.minimum(added, 0), np.maximum(added, 0)]
    if isinstance(response, MovingResponse):
        along = (response.moving_bounds(name, x, side) for name in DIAGRAMS)
        bounds += np.hstack([*along, response.moving_reactions()])
    values, forces = np.split(bounds, [len(DIAGRAMS) * len(x)], axis=1)
    return values.reshape(2, len(DIAGRAMS), len(x)).swapaxes(0, 1), forces
