"""Cutting a beam into pieces, at every station where something begins, ends or acts.

Joints are the stations with a support or a hinge, and both ends. An element runs between two
joints, and a bay between two supports that take a force.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.jit import inner

# Columns of `Layout.features`, by station.
FEATURES = 9
(
    HELD,  # how many pins or fixed supports it has
    CLAMPED,  # how many guided or fixed supports
    HINGED,  # the flexibility of its hinges, in rad/(N m); infinite if one is free
    TAPERED,  # how many taper points
    SPRING,  # the stiffness of its springs, in N/m
    ROTATIONAL_SPRING,  # in N m/rad
    DEPTH,  # the factor on the depth there
    EI_FACTOR,  # of the piece that starts there
    GA_FACTOR,
) = range(FEATURES)

# A tapered piece is at most this much deeper at one end, and this share of its element long.
TAPER_STEP, TAPER_SHARE = 0.1, 0.125


class Layout(NamedTuple):
    """Where the parts of a beam stand."""

    stations: np.ndarray  # in spans, from the left end
    first: np.ndarray  # [item]: the station at which it begins
    last: np.ndarray  # [item]: and ends
    features: np.ndarray
    joints: np.ndarray  # their stations
    beam_stiffness: float  # of the item `items.BEAM_STIFFNESS`, or 0
    fault: int
    culprit: int  # the item at fault


@inner(allocates=False)
def has_kind(items: np.ndarray, kind: int) -> bool:
    """Whether the beam has a part of this kind."""
    found = False
    for item in range(len(items)):
        found |= items[item, it.KIND] == kind
    return bool(found)


@inner(allocates=False)
def moves_with_span(items: np.ndarray) -> bool:
    """Whether a position is given as a length, so that each span has its own layout."""
    moves = False
    for item in range(len(items)):
        moves |= items[item, it.START_METRES] != 0 or items[item, it.END_METRES] != 0
    return bool(moves)


@inner(allocates=False)
def takes_force(features: np.ndarray, station: int) -> bool:
    """Whether a station has a support that takes a force. Bays end there."""
    return features[station, HELD] > 0 or features[station, SPRING] > 0


@inner(allocates=False)
def takes_couple(features: np.ndarray, station: int) -> bool:
    """Whether a station has a support that takes a couple."""
    return features[station, CLAMPED] > 0 or features[station, ROTATIONAL_SPRING] > 0


@inner(allocates=False)
def has_sprung_hinge(features: np.ndarray, station: int) -> bool:
    """Whether a station has a hinge that takes a moment."""
    return 0 < features[station, HINGED] < math.inf


@inner(allocates=False)
def extends(kind: float) -> bool:
    """Whether a part of this kind covers a stretch."""
    return kind == it.SEGMENT or it.DISTRIBUTED <= kind <= it.SELF_WEIGHT or kind == it.THERMAL


@inner(allocates=False)
def _length(items: np.ndarray, span: float) -> float:
    length = 1.0
    for item in range(len(items)):
        at = items[item, it.START] + items[item, it.START_METRES] / span
        if items[item, it.KIND] == it.LENGTH:
            return at
        if items[item, it.KIND] <= it.SPRING:
            length = max(length, at)
    return length


@inner
def _ends(items: np.ndarray, span: float, length: float) -> np.ndarray:
    """Where each item begins and ends, in spans, one after the other."""
    ends = np.empty(2 * len(items))
    for item in range(len(items)):
        start = items[item, it.START] + items[item, it.START_METRES] / span
        end = items[item, it.END] + items[item, it.END_METRES] / span
        if math.isnan(end):
            end = length if extends(items[item, it.KIND]) else start
        ends[2 * item], ends[2 * item + 1] = start, end
    return ends


@inner(allocates=False)
def insert(rising: np.ndarray, count: int, value: float, tolerance: float) -> int:
    """Put a value among the first `count`, unless one of those is as good. Return the new count."""
    place = count
    while place > 0 and rising[place - 1] > value + tolerance:
        place -= 1
    if place > 0 and rising[place - 1] >= value - tolerance:
        return count
    for later in range(count, place, -1):
        rising[later] = rising[later - 1]
    rising[place] = value
    return count + 1


@inner
def _stations(places: np.ndarray, length: float) -> np.ndarray:
    """Both ends of the beam and the distinct places between them, in order."""
    stations, count = np.empty(len(places) + 2), 2
    stations[0], stations[1] = 0.0, length
    for at in places:
        if 0 < at < length:
            count = insert(stations, count, at, it.SAME_PLACE * length)
    return stations[:count]


@inner(allocates=False)
def _nearest(stations: np.ndarray, at: float) -> int:
    low, high = 0, len(stations) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if stations[middle] <= at else (low, middle)
    return low if at - stations[low] <= stations[high] - at else high


@inner(allocates=False)
def _add_feature(item: np.ndarray, first: int, last: int, features: np.ndarray) -> None:
    kind = item[it.KIND]
    if kind == it.PIN or kind == it.FIXED:
        features[first, HELD] += 1
    if kind == it.GUIDED or kind == it.FIXED:
        features[first, CLAMPED] += 1
    if kind == it.PIN or kind == it.SPRING:
        features[first, ROTATIONAL_SPRING] += item[it.END_VALUE]
    if kind == it.SPRING:
        features[first, SPRING] += item[it.VALUE]
    elif kind == it.HINGE:
        features[first, HINGED] += 1 / item[it.END_VALUE] if item[it.END_VALUE] else math.inf
    elif kind == it.TAPER:
        features[first, TAPERED] += 1
        features[first, DEPTH] = item[it.VALUE]
    elif kind == it.SEGMENT:
        for piece in range(first, last):
            features[piece, EI_FACTOR], features[piece, GA_FACTOR] = (
                item[it.VALUE],
                item[it.END_VALUE],
            )


@inner(allocates=False)
def _fill_depths(stations: np.ndarray, features: np.ndarray) -> None:
    """The depth runs straight between taper points, and is level beyond the outer ones."""
    known = -1
    for station in range(len(stations)):
        if features[station, TAPERED]:
            start = max(known, 0)
            left = features[station if known < 0 else known, DEPTH]
            for between in range(known + 1, station):
                t = (stations[between] - stations[start]) / (stations[station] - stations[start])
                features[between, DEPTH] = left + t * (features[station, DEPTH] - left)
            known = station
        elif known >= 0:
            features[station, DEPTH] = features[known, DEPTH]


@inner(allocates=False)
def _stiffness(items: np.ndarray) -> float:
    for item in range(len(items)):
        if items[item, it.KIND] == it.BEAM_STIFFNESS:
            return items[item, it.VALUE]
    return 0.0


@inner
def _placed(items: np.ndarray, ends: np.ndarray, stations: np.ndarray) -> Layout:
    first, last = np.empty(len(items), np.int64), np.empty(len(items), np.int64)
    features, joints = np.zeros((len(stations), FEATURES)), np.empty(len(stations), np.int64)
    for station in range(len(stations)):
        features[station, DEPTH] = features[station, EI_FACTOR] = features[station, GA_FACTOR] = 1.0
    for item in range(len(items)):
        first[item] = _nearest(stations, ends[2 * item])
        last[item] = _nearest(stations, ends[2 * item + 1])
        _add_feature(items[item], first[item], last[item], features)
    _fill_depths(stations, features)
    count = 0
    for station in range(len(stations)):
        is_end = station == 0 or station == len(stations) - 1
        if (
            is_end
            or takes_force(features, station)
            or takes_couple(features, station)
            or features[station, HINGED]
        ):
            joints[count] = station
            count += 1
    return Layout(stations, first, last, features, joints[:count], _stiffness(items), it.SOUND, 0)


@inner(allocates=False)
def _item_fault(kind: float, station: int, features: np.ndarray) -> int:
    """What is wrong with a part where it stands."""
    if (kind == it.PIN or kind == it.FIXED) and features[station, HELD] > 1:
        return it.SUPPORTED_TWICE
    if (kind == it.GUIDED or kind == it.FIXED) and features[station, CLAMPED] > 1:
        return it.SUPPORTED_TWICE
    if kind == it.HINGE and takes_couple(features, station):
        return it.HINGE_AT_CLAMP
    if kind == it.HINGE and (station == 0 or station == len(features) - 1):
        return it.HINGE_AT_END
    if kind == it.MOMENT and features[station, HINGED]:
        return it.COUPLE_AT_HINGE
    if kind == it.SETTLEMENT and not takes_force(features, station):
        return it.NOTHING_TO_SETTLE
    return it.TAPERED_TWICE if kind == it.TAPER and features[station, TAPERED] > 1 else it.SOUND


@inner
def _first_fault(items: np.ndarray, ends: np.ndarray, layout: Layout) -> tuple[int, int]:
    for end in range(len(ends)):
        if not -it.SAME_PLACE <= ends[end] / layout.stations[-1] <= 1 + it.SAME_PLACE:
            return it.OFF_THE_BEAM, end // 2
    covered = np.zeros(len(layout.stations))
    for item in range(len(items)):
        kind, first, last = items[item, it.KIND], layout.first[item], layout.last[item]
        if extends(kind) and first >= last:
            return it.NO_EXTENT, item
        for piece in range(first, last if kind == it.SEGMENT else first):
            if covered[piece]:
                return it.SEGMENTS_OVERLAP, item
            covered[piece] = 1
        fault = _item_fault(kind, first, layout.features)
        if fault != it.SOUND:
            return fault, item
    return it.SOUND, 0


@inner(allocates=False)
def _taper_cuts(layout: Layout, cuts: np.ndarray) -> int:
    """Count the places that cut tapered pieces short enough, and put them in `cuts` if they fit."""
    x, features, count = layout.stations, layout.features, 0
    for element in range(len(layout.joints) - 1):
        start, end = layout.joints[element], layout.joints[element + 1]
        for piece in range(start, end):
            shallow = piece + (features[piece + 1, DEPTH] < features[piece, DEPTH])
            deep, length = 2 * piece + 1 - shallow, x[piece + 1] - x[piece]
            rise, whole = features[deep, DEPTH] - features[shallow, DEPTH], x[end] - x[start]
            t = 0.0 if rise > 0 else 1.0
            while t < 1:
                t += min(
                    TAPER_SHARE * whole / length, TAPER_STEP * (t + features[shallow, DEPTH] / rise)
                )
                if count < len(cuts):
                    cuts[count] = x[shallow] + (t if t < 0.99999 else 1.0) * (x[deep] - x[shallow])
                count += 1
    return count


@inner
def lay_out(items: np.ndarray, span: float) -> Layout:
    """The stations of a beam at one span, and the first fault in the placing of its parts."""
    length = _length(items, span)
    ends = _ends(items, span, length)
    layout = _placed(items, ends, _stations(ends, length))
    fault, culprit = _first_fault(items, ends, layout)
    if fault != it.SOUND:
        stations, first, last, features, joints, stiffness, _, _ = layout
        return Layout(stations, first, last, features, joints, stiffness, fault, culprit)
    if not has_kind(items, it.TAPER):
        return layout
    places = np.empty(len(ends) + _taper_cuts(layout, ends[:0]))
    for end in range(len(ends)):
        places[end] = ends[end]
    _taper_cuts(layout, places[len(ends) :])
    return _placed(items, ends, _stations(places, length))


@inner
def bay_ends(layout: Layout) -> np.ndarray:
    """The stations between which bays lie: those that bear, and both ends of the beam."""
    ends, count = np.zeros(len(layout.joints), np.int64), 1
    for station in layout.joints[1:]:
        if takes_force(layout.features, station) or station == layout.joints[-1]:
            ends[count] = station
            count += 1
    return ends[:count]
