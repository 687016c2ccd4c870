"""One beam at one span, as named parts at positions in metres."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from sweep_kernels import items as it

_SUPPORT_TYPES = {it.PIN: "pin", it.FIXED: "fixed", it.GUIDED: "guided", it.SPRING: "spring"}


class Support(NamedTuple):
    """`stiffness` is infinite but for a spring, and 0 for a rotational spring alone.

    `item` is the support's row in the beam's items.
    """

    at: float
    type: str
    stiffness: float
    rotational_stiffness: float
    item: int


class Segment(NamedTuple):
    """A stretch with its factors on EI and GA."""

    start: float
    end: float
    bending: float
    shear: float


class PointAction(NamedTuple):
    """A force, a couple or a settlement, from the row `item` of the beam's items."""

    at: float
    value: float
    item: int


class LineLoad(NamedTuple):
    """A load per length, with its intensity at each end."""

    start: float
    end: float
    first: float
    last: float
    item: int

    def between(self, start: float, end: float) -> "LineLoad":
        """The part on a stretch of its own."""
        first, last = np.interp([start, end], self[:2], [self.first, self.last]).tolist()
        return LineLoad(start, end, first, last, self.item)


class Heat(NamedTuple):
    """The free `strain` and the temperature at the bottom, less those at the top."""

    start: float
    end: float
    strain: float
    difference: float
    item: int

    def between(self, start: float, end: float) -> "Heat":
        """The part on a stretch of its own."""
        return self._replace(start=start, end=end)


@dataclass(frozen=True)
class PlacedBeam:
    """SI values, with each load times its factor. Supports run from left to right.

    `stations` are the ends and every place where a part begins, ends or acts. `taper` pairs a
    position with the factor on `depth` there. `hinges` are free, and `sprung_hinges` pair a
    position with a rotational stiffness.
    """

    span: float
    depth: float
    stations: list[float]
    supports: list[Support] = field(default_factory=list)
    hinges: list[float] = field(default_factory=list)
    sprung_hinges: list[tuple[float, float]] = field(default_factory=list)
    segments: list[Segment] = field(default_factory=list)
    taper: list[tuple[float, float]] = field(default_factory=list)
    forces: list[PointAction] = field(default_factory=list)
    couples: list[PointAction] = field(default_factory=list)
    settlements: list[PointAction] = field(default_factory=list)
    line_loads: list[LineLoad] = field(default_factory=list)
    heat: list[Heat] = field(default_factory=list)

    @property
    def length(self) -> float:
        """From end to end."""
        return self.stations[-1]

    def depth_factors(self, places: Sequence[float]) -> list[float]:
        """The local depth over the section's."""
        at, factors = zip(*self.taper or [(0.0, 1.0)], strict=True)
        return [float(factor) for factor in np.interp(places, at, factors)]

    def only(self, acts: Callable[[int], bool]) -> Self:
        """The beam under the loads from some of its items."""
        kinds = ("forces", "couples", "settlements", "line_loads", "heat")
        kept = {kind: [one for one in getattr(self, kind) if acts(one.item)] for kind in kinds}
        return replace(self, **kept)  # type: ignore[arg-type]


def snapped(at: float, stations: list[float]) -> float:
    """The one of `stations` that counts as the same place as `at`, or else `at`."""
    nearest = min(stations, key=lambda station: abs(station - at))
    return nearest if abs(nearest - at) <= it.SAME_PLACE * max(stations) else at


def place_beam(items: NDArray[np.float64], span: float, weight: float, depth: float) -> PlacedBeam:
    """Read the items of a sound beam. `weight`, per length, and `depth` are the section's."""
    kinds = items[:, it.KIND]
    ends = items[:, [it.START, it.END]] * span + items[:, [it.START_METRES, it.END_METRES]]
    given = ends[kinds == it.LENGTH, 0]
    length = float(given[0] if len(given) else ends[kinds <= it.SPRING, 0].max(initial=span))
    beam = PlacedBeam(span, depth, [0.0, length])
    places = [
        [_station(at, beam.stations) for at in own] for own in np.nan_to_num(ends, nan=length)
    ]
    rows = list(enumerate(zip(items.tolist(), places, strict=True)))
    for number, (item, (start, end)) in rows:
        _add_structure(beam, number, item, start, end)
    for parts in (beam.stations, beam.supports, beam.hinges, beam.taper):
        parts.sort()
    for number, (item, (start, end)) in rows:
        _add_load(beam, number, item, start, end, weight)
    return beam


def _station(at: float, stations: list[float]) -> float:
    at = snapped(float(at), stations)
    if at not in stations:
        stations.append(at)
    return at


def _add_structure(
    beam: PlacedBeam, number: int, item: list[float], start: float, end: float
) -> None:
    kind, first, second = int(item[it.KIND]), item[it.VALUE], item[it.END_VALUE]
    if kind in _SUPPORT_TYPES:
        name = "roller" if kind == it.PIN and first else _SUPPORT_TYPES[kind]
        stiffness = first if kind == it.SPRING else math.inf
        beam.supports.append(Support(start, name, stiffness, second, number))
    elif kind == it.HINGE and second:
        beam.sprung_hinges.append((start, second))
    elif kind == it.HINGE and start not in beam.hinges:
        beam.hinges.append(start)
    elif kind == it.SEGMENT:
        beam.segments.append(Segment(start, end, first, second))
    elif kind == it.TAPER:
        beam.taper.append((start, first))


def _add_load(
    beam: PlacedBeam, number: int, item: list[float], start: float, end: float, weight: float
) -> None:
    kind, factor = int(item[it.KIND]), item[it.FACTOR]
    first, second = factor * item[it.VALUE], factor * item[it.END_VALUE]
    at_a_point = {it.POINT: beam.forces, it.MOMENT: beam.couples, it.SETTLEMENT: beam.settlements}
    if kind in at_a_point:
        at_a_point[kind].append(PointAction(start, first, number))
    elif kind == it.THERMAL:
        beam.heat.append(Heat(start, end, first, second, number))
    elif kind == it.DISTRIBUTED:
        beam.line_loads.append(LineLoad(start, end, first, second, number))
    elif kind == it.TOTAL:
        even = first / (end - start)
        beam.line_loads.append(LineLoad(start, end, even, even, number))
    elif kind == it.SELF_WEIGHT:
        for ends in pairwise(sorted({start, end, *(at for at, _ in beam.taper)})):
            first, second = (factor * weight * share for share in beam.depth_factors(ends))
            beam.line_loads.append(LineLoad(*ends, first, second, number))
