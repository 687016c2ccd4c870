"""Cutting a sound beam into pieces and elements, and numbering its unknowns.

A piece runs between two stations, at which something begins, ends or acts. An element runs between
two nodes, which are the stations with a support or a hinge, and both ends.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.jit import inner

# Columns of `Layout.stations`. The springs are in SI. The last two belong to the piece that starts
# there: its bay, and that bay's length, which is doubled for an overhang.
STATION_COLUMNS = 9
X, HELD, CLAMPED, HINGED, SPRING, TURNING, SPLICE, BAY, BAY_LENGTH = range(STATION_COLUMNS)
# Columns of `Layout.nodes`: its station, and the numbers of its unknowns, or -1 for one that is
# held. Those are its deflection, the first of the modes' rotations on each side, and the shear
# force at the start of the next element.
STATION, DEFLECTION, LEFT, RIGHT, FORCE = range(5)


class Layout(NamedTuple):
    """Where the parts of a beam stand, at one span."""

    stations: np.ndarray
    ends: np.ndarray  # [item]: the stations at which it begins and ends
    nodes: np.ndarray
    unknowns: int
    band: int  # the farthest that an equation reaches from its own unknown


@inner
def _places(items: np.ndarray, span: float) -> np.ndarray:
    """Where each item begins and ends, in spans. A last row has the ends of the beam."""
    places, length, stated = np.zeros((len(items) + 1, 2)), 1.0, 0.0
    for item in range(len(items)):
        at = places[item, 0] = items[item, it.START] + items[item, it.START_METRES] / span
        stated = at if items[item, it.KIND] == it.LENGTH else stated
        length = max(length, at) if items[item, it.KIND] <= it.SPRING else length
    length = places[len(items), 1] = stated if stated > 0 else length
    for item in range(len(items)):
        kind = items[item, it.KIND]
        end = items[item, it.END] + items[item, it.END_METRES] / span
        is_spread = it.DISTRIBUTED <= kind <= it.SELF_WEIGHT or kind == it.THERMAL
        places[item, 1] = places[item, 0] if not is_spread else length if math.isnan(end) else end
    return places


@inner
def _distinct(places: np.ndarray) -> np.ndarray:
    """Both ends of the beam and the distinct places between them, in order."""
    x, count, length = np.zeros(2 * len(places)), 2, places[len(places) - 1, 1]
    x[1], near = length, it.SAME_PLACE * length
    for index in range(2 * len(places)):
        at, place = min(max(places[index // 2, index % 2], 0.0), length), count
        while x[place - 1] > at + near:
            place -= 1
        if x[place - 1] < at - near:
            for later in range(count, place, -1):
                x[later] = x[later - 1]
            x[place], count = at, count + 1
    return x[:count]


@inner(allocates=False)
def _nearest(x: np.ndarray, at: float) -> int:
    low, high = 0, len(x) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if x[middle] <= at else (low, middle)
    return low if at - x[low] <= x[high] - at else high


@inner(allocates=False)
def bears(stations: np.ndarray, station: int) -> bool:
    """Whether a station has a support that takes a force. Bays end there."""
    return stations[station, HELD] > 0 or stations[station, SPRING] > 0


@inner(allocates=False)
def _add_support(item: np.ndarray, station: np.ndarray) -> None:
    kind = item[it.KIND]
    station[HELD] += kind == it.PIN or kind == it.FIXED
    station[CLAMPED] += kind == it.GUIDED or kind == it.FIXED
    station[HINGED] += kind == it.HINGE
    station[SPRING] += item[it.VALUE] if kind == it.SPRING else 0.0
    station[TURNING] += item[it.END_VALUE] if kind == it.PIN or kind == it.SPRING else 0.0
    station[SPLICE] += item[it.END_VALUE] if kind == it.HINGE else 0.0


@inner(allocates=False)
def _mark_bays(stations: np.ndarray) -> None:
    start, bay, last = 0, 0, len(stations) - 1
    for end in range(1, last + 1):
        if bears(stations, end) or end == last:
            times = 1.0 if bears(stations, start) and bears(stations, end) else 2.0
            for piece in range(start, end + 1):
                stations[piece, BAY] = bay
                stations[piece, BAY_LENGTH] = times * (stations[end, X] - stations[start, X])
            start, bay = end, bay + 1


@inner
def _placed(items: np.ndarray, places: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`Layout.stations` and `Layout.ends`, for stations at `x`."""
    stations, ends = np.zeros((len(x), STATION_COLUMNS)), np.zeros((len(items), 2), np.int64)
    for station in range(len(x)):
        stations[station, X] = x[station]
    for item in range(len(items)):
        ends[item, 0], ends[item, 1] = _nearest(x, places[item, 0]), _nearest(x, places[item, 1])
        _add_support(items[item], stations[ends[item, 0]])
    _mark_bays(stations)
    return stations, ends


@inner
def _divided(stations: np.ndarray, pieces_a_bay: int) -> np.ndarray:
    """The stations, with more between them, so that no bay has longer pieces than so many equal."""
    last = len(stations) - 1
    x, count = np.zeros(last + 1 + pieces_a_bay * int(2 * stations[last, BAY] + 2)), 1
    for piece in range(last):
        length = stations[piece + 1, X] - stations[piece, X]
        cuts = max(1, math.ceil(pieces_a_bay * length / stations[piece, BAY_LENGTH] - 1e-9))
        for cut in range(cuts):
            x[count + cut] = stations[piece + 1, X] - length * (cuts - 1 - cut) / cuts
        count += cuts
    return x[:count]


@inner
def _numbered(stations: np.ndarray, ends: np.ndarray, modes: int) -> Layout:
    nodes, last = np.zeros((len(stations), 5), np.int64), len(stations) - 1
    count, unknowns, band, previous = 0, 0, 0, 0
    for station in range(last + 1):
        own, node, first = stations[station], nodes[count], unknowns
        restraint = own[CLAMPED] + own[HINGED] + own[TURNING]
        if not (station == 0 or station == last or restraint > 0 or bears(stations, station)):
            continue
        node[STATION], node[LEFT] = station, -1 if own[CLAMPED] else unknowns
        unknowns += 0 if own[CLAMPED] else modes
        node[DEFLECTION] = -1 if own[HELD] else unknowns
        unknowns += 0 if own[HELD] else 1
        node[RIGHT] = unknowns if own[HINGED] else node[LEFT]
        unknowns += modes if own[HINGED] else 0
        node[FORCE] = unknowns if station < last else -1
        unknowns += 1 if station < last else 0
        band = max(band, first - previous, unknowns - first)
        count, previous = count + 1, first
    return Layout(stations, ends, nodes[:count], unknowns, band)


@inner
def lay_out(items: np.ndarray, span: float, modes: int, pieces_a_bay: int) -> Layout:
    """The layout for so many modes. A bay is cut into `pieces_a_bay` at least, if that is not 0."""
    places = _places(items, span)
    stations, ends = _placed(items, places, _distinct(places))
    if pieces_a_bay:
        stations, ends = _placed(items, places, _divided(stations, pieces_a_bay))
    return _numbered(stations, ends, modes)


@inner(allocates=False)
def bay_count(layout: Layout) -> int:
    """How many bays the beam has, with its overhangs."""
    return int(layout.stations[len(layout.stations) - 1, BAY]) + 1
