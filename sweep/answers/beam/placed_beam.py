"""One beam at one span, as named parts at positions in metres."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.beams.beam_keys import SUPPORT_KINDS
from sweep_kernels.beams import items as it

_SUPPORT_TYPES = {kind: name for name, kind in SUPPORT_KINDS.items() if name != "roller"}


class Support(NamedTuple):
    """`stiffness` is infinite but for a spring. `item` is the support's row in the beam's items."""

    at: float
    type: str
    stiffness: float
    item: int


class Stretch(NamedTuple):
    """A line load with its intensity at each end, or a segment with its factors on EI and GA."""

    start: float
    end: float
    first: float
    second: float


@dataclass(frozen=True)
class PlacedBeam:
    """SI values. `stations` are the ends and every place where a part begins, ends or acts.

    `forces` and `couples` are pairs of position and value. Supports run from left to right.
    """

    span: float
    stations: list[float]
    supports: list[Support]
    hinges: list[float]
    forces: list[tuple[float, float]]
    couples: list[tuple[float, float]]
    line_loads: list[Stretch]
    segments: list[Stretch]

    @property
    def length(self) -> float:
        """From end to end."""
        return self.stations[-1]


def snapped(at: float, stations: list[float]) -> float:
    """The one of `stations` that counts as the same place as `at`, or else `at`."""
    nearest = min(stations, key=lambda station: abs(station - at))
    return nearest if abs(nearest - at) <= it.SAME_PLACE * max(stations) else at


def place_beam(items: NDArray[np.float64], span: float, weight: float) -> PlacedBeam:
    """Read the items of a sound beam. `weight` is the section's, per length."""
    kinds = items[:, it.KIND]
    ends = items[:, [it.START, it.END]] * span + items[:, [it.START_METRES, it.END_METRES]]
    given = ends[kinds == it.LENGTH, 0]
    length = float(given[0] if len(given) else ends[kinds <= it.SPRING, 0].max(initial=span))
    beam = PlacedBeam(span, [0.0, length], [], [], [], [], [], [])
    for number, item in enumerate(items.tolist()):
        start, end = (_station(at, beam.stations) for at in np.nan_to_num(ends[number], nan=length))
        _add(beam, number, item[it.KIND], Stretch(start, end, *item[it.VALUE : it.FACTOR]), weight)
    for parts in (beam.stations, beam.supports, beam.hinges):
        parts.sort()
    return beam


def _station(at: float, stations: list[float]) -> float:
    at = snapped(float(at), stations)
    if at not in stations:
        stations.append(at)
    return at


def _add(beam: PlacedBeam, number: int, kind: int, part: Stretch, weight: float) -> None:
    if kind in _SUPPORT_TYPES:
        stiffness = part.first if kind == it.SPRING else math.inf
        beam.supports.append(Support(part.start, _SUPPORT_TYPES[kind], stiffness, number))
    elif kind == it.HINGE and part.start not in beam.hinges:
        beam.hinges.append(part.start)
    elif kind in (it.POINT, it.MOMENT):
        (beam.forces if kind == it.POINT else beam.couples).append((part.start, part.first))
    elif kind in (it.SEGMENT, it.DISTRIBUTED):
        (beam.segments if kind == it.SEGMENT else beam.line_loads).append(part)
    elif kind in (it.TOTAL, it.SELF_WEIGHT):
        even = part.first / (part.end - part.start) if kind == it.TOTAL else weight
        beam.line_loads.append(part._replace(first=even, second=even))
