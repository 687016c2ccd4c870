"""Cutting a beam into pieces, at every station where something begins, ends or acts."""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.jit import inner


class Layout(NamedTuple):
    """Stations in spans; each item's first and last station; a fault, and the item at fault."""

    stations: np.ndarray
    first: np.ndarray
    last: np.ndarray
    fault: int
    culprit: int


@inner
def has_kind(items: np.ndarray, kind: int) -> bool:
    """Whether the beam has a part of this kind."""
    found = False
    for item in range(len(items)):
        found |= items[item, it.KIND] == kind
    return found


@inner
def moves_with_span(items: np.ndarray) -> bool:
    """Whether a position is given as a length, so that each span has its own layout."""
    moves = False
    for item in range(len(items)):
        moves |= items[item, it.START_METRES] != 0 or items[item, it.END_METRES] != 0
    return moves


@inner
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
    """Where each item begins and ends, in spans."""
    ends = np.empty((len(items), 2))
    for item in range(len(items)):
        kind = items[item, it.KIND]
        ends[item, 0] = items[item, it.START] + items[item, it.START_METRES] / span
        ends[item, 1] = items[item, it.END] + items[item, it.END_METRES] / span
        if math.isnan(ends[item, 1]):
            extends = kind == it.SEGMENT or kind >= it.DISTRIBUTED
            ends[item, 1] = length if extends else ends[item, 0]
    return ends


@inner
def _stations(ends: np.ndarray, length: float) -> np.ndarray:
    """Both ends of the beam and the distinct positions between them, in order."""
    tolerance = it.SAME_PLACE * length
    stations = np.zeros(ends.size + 2)
    stations[1] = length
    count = 2
    for at in ends.ravel():
        after = 1
        while after < count - 1 and stations[after] < at:
            after += 1
        if stations[after - 1] + tolerance < at < stations[after] - tolerance:
            for later in range(count, after, -1):
                stations[later] = stations[later - 1]
            stations[after] = at
            count += 1
    return stations[:count]


@inner
def _nearest(stations: np.ndarray, at: float) -> int:
    best = 0
    for station in range(len(stations)):
        if abs(stations[station] - at) < abs(stations[best] - at):
            best = station
    return best


@inner
def _clash(kind: float, other: float) -> int:
    """The fault, if any, of two parts at one station."""
    holds = kind == it.PIN or kind == it.FIXED
    clamps = kind == it.GUIDED or kind == it.FIXED
    other_clamps = other == it.GUIDED or other == it.FIXED
    if (holds and (other == it.PIN or other == it.FIXED)) or (clamps and other_clamps):
        return it.SUPPORTED_TWICE
    if kind == it.HINGE and other_clamps:
        return it.HINGE_AT_CLAMP
    if kind == it.MOMENT and other == it.HINGE:
        return it.COUPLE_AT_HINGE
    return it.SOUND


@inner
def _item_fault(items: np.ndarray, first: np.ndarray, last: np.ndarray, item: int, end: int) -> int:
    kind = items[item, it.KIND]
    if (kind == it.SEGMENT or kind >= it.DISTRIBUTED) and first[item] >= last[item]:
        return it.NO_EXTENT
    for other in range(len(items)):
        if other != item and first[other] == first[item]:
            fault = _clash(kind, items[other, it.KIND])
            if fault != it.SOUND:
                return fault
        both_segments = other < item and kind == it.SEGMENT == items[other, it.KIND]
        if both_segments and first[item] < last[other] and first[other] < last[item]:
            return it.SEGMENTS_OVERLAP
    if kind == it.HINGE and (first[item] == 0 or first[item] == end):
        return it.HINGE_AT_END
    return it.SOUND


@inner
def lay_out(items: np.ndarray, span: float) -> Layout:
    """The stations of a beam at one span, and the first fault in the placing of its parts."""
    length = _length(items, span)
    ends = _ends(items, span, length)
    stations = _stations(ends, length)
    first, last = np.zeros(len(items), np.int64), np.zeros(len(items), np.int64)
    for item in range(len(items)):
        for at in ends[item]:
            if not -it.SAME_PLACE <= at / length <= 1 + it.SAME_PLACE:
                return Layout(stations, first, last, it.OFF_THE_BEAM, item)
        first[item] = _nearest(stations, ends[item, 0])
        last[item] = _nearest(stations, ends[item, 1])
    for item in range(len(items)):
        fault = _item_fault(items, first, last, item, len(stations) - 1)
        if fault != it.SOUND:
            return Layout(stations, first, last, fault, item)
    return Layout(stations, first, last, it.SOUND, 0)
