"""The states that carry a beam's loads.

Loads that always act together and have one level of creep make a set, which is solved as one. A
patterned case makes a set for each bay. A set has a state for each channel, that is for each way
in which its loads depend on the span and the member.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import statics as st
from sweep_kernels.force_method import unit_states as us
from sweep_kernels.jit import inner

# Channels, which a case weights by 1/L, 1, L, (weight per length) L, EI/L^3 and EI/(depth L).
CHANNELS = 6
COUPLES, FORCES, LINE_LOADS, OWN_WEIGHT, SETTLEMENTS, HEAT = range(CHANNELS)
# Columns of `Loads.states`. SCALED counts, from 1, the member's load scale that it takes.
SET, CHANNEL, SCALED = range(3)
# Columns of `Loads.sets`: its place in `Loads.levels`; a patterned case, or -1, and its bay.
LEVEL, CASE, BAY = range(3)
CANCELLED = 2e-15  # of their sizes: what loads leave that cancel but for rounding


class Loads(NamedTuple):
    """The load states, in order of set, and the sets, in order of their level of creep."""

    states: np.ndarray
    sets: np.ndarray
    levels: np.ndarray


@inner(allocates=False)
def channel_of(kind: float) -> int:
    """The channel of a part, or -1 if it is no load."""
    if kind == it.MOMENT:
        return COUPLES
    if kind == it.DISTRIBUTED:
        return LINE_LOADS
    if it.SELF_WEIGHT <= kind <= it.THERMAL:
        return OWN_WEIGHT + int(kind - it.SELF_WEIGHT)
    return FORCES if kind == it.POINT or kind == it.TOTAL else -1


@inner(allocates=False)
def _acts(item: np.ndarray) -> bool:
    loaded = item[it.VALUE] != 0 or item[it.END_VALUE] != 0 or item[it.KIND] == it.SELF_WEIGHT
    return channel_of(item[it.KIND]) >= 0 and loaded and item[it.FACTOR] != 0


@inner(allocates=False)
def scale_of(item: np.ndarray, scaled: np.ndarray) -> int:
    """Which of the cases `scaled` a load is in, counted from 1. Self-weight is never scaled."""
    for index in range(len(scaled)):
        if item[it.CASE] == scaled[index] and item[it.KIND] != it.SELF_WEIGHT:
            return index + 1
    return 0


@inner
def _keys(items: np.ndarray, scaled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The levels of creep, and each item's level, patterned case, channel and scaling, or -1."""
    sustained, count = np.empty(len(items)), 0
    for item in items:
        if _acts(item):
            count = lay.insert(sustained, count, item[it.SUSTAINED], 0.0)
    levels, keys = sustained[:count], np.full((len(items), 4), -1, np.int64)
    for index in range(len(items)):
        item = items[index]
        for level in range(len(levels) if _acts(item) else 0):
            if levels[level] == item[it.SUSTAINED]:
                keys[index, 0], keys[index, 2] = level, channel_of(item[it.KIND])
                keys[index, 1] = int(item[it.CASE]) if item[it.PATTERN] else -1
                keys[index, 3] = scale_of(item, scaled)
    return levels, keys


@inner(allocates=False)
def _reaches(first: int, last: int, bays: np.ndarray, bay: int) -> bool:
    """Whether a load acts in a bay. One on a support belongs to the bay that starts there."""
    if first == last:
        return bays[bay] <= first < bays[bay + 1] or first == bays[bay + 1] == bays[-1]
    return first < bays[bay + 1] and bays[bay] < last


@inner
def list_loads(
    items: np.ndarray, layout: lay.Layout, bays: np.ndarray, scaled: np.ndarray
) -> tuple[Loads, np.ndarray]:
    """The sets and states that the loads need, and each item's key."""
    (levels, keys), cases, patterned = _keys(items, scaled), 1, 0
    for item in range(len(items)):
        cases, patterned = max(cases, keys[item, 1] + 2), patterned + (keys[item, 1] >= 0)
    codes, count, kinds = (
        np.empty(len(items) + patterned * len(bays)),
        0,
        (len(scaled) + 1) * CHANNELS,
    )
    for item in range(len(items)):
        level, case = keys[item, 0], keys[item, 1]
        for bay in range(0 if level < 0 else 1 if case < 0 else len(bays) - 1):
            if case < 0 or _reaches(layout.first[item], layout.last[item], bays, bay):
                own = (level * cases + case + 1) * len(bays) + bay
                code = own * kinds + keys[item, 3] * CHANNELS + keys[item, 2]
                count = lay.insert(codes, count, float(code), 0.0)
    codes, count, latest = codes[:count], 0, -1
    states, sets = np.empty((len(codes), 3), np.int64), np.empty((len(codes), 3), np.int64)
    for state in range(len(codes)):
        own, kind = divmod(int(codes[state]), kinds)
        if own != latest:
            group, sets[count, BAY] = divmod(own, len(bays))
            sets[count, LEVEL], sets[count, CASE] = group // cases, group % cases - 1
            count, latest = count + 1, own
        states[state, SET], states[state, CHANNEL], states[state, SCALED] = (
            count - 1,
            kind % CHANNELS,
            kind // CHANNELS,
        )
    return Loads(states, sets[:count], levels), keys


@inner(allocates=False)
def intensity(item: np.ndarray, start: float, end: float, at: float, depth: float) -> float:
    """The unfactored value at `at` of a load that runs from `start` to `end`, in its channel."""
    kind, value = item[it.KIND], item[it.VALUE]
    if kind == it.DISTRIBUTED:
        return value + (item[it.END_VALUE] - value) * (at - start) / (end - start)
    return value / (end - start) if kind == it.TOTAL else depth if kind == it.SELF_WEIGHT else value


@inner(allocates=False)
def _add(sums: np.ndarray, station: int, column: int, value: float) -> None:
    sums[0, station, column] += value
    sums[1, station, column] += abs(value)


@inner(allocates=False)
def _add_load(
    item: np.ndarray,
    first: int,
    last: int,
    layout: lay.Layout,
    within: tuple[int, int],
    sums: np.ndarray,
) -> None:
    """Add a load's actions, between the stations `within`, and their sizes, to `sums`."""
    kind, x = item[it.KIND], layout.stations
    if first == last:
        column = us.FORCE if kind == it.POINT else us.COUPLE if kind == it.MOMENT else us.SETTLEMENT
        _add(sums, first, column, item[it.FACTOR] * item[it.VALUE])
    for piece in range(max(first, within[0]), min(last, within[1])):
        for end in range(1 if kind == it.THERMAL else 2):
            depth = layout.marks[piece + end, lay.DEPTH]
            value = item[it.FACTOR] * intensity(item, x[first], x[last], x[piece + end], depth)
            _add(sums, piece, us.HEAT if kind == it.THERMAL else us.LEFT + end, value)


@inner(allocates=False)
def gather_actions(
    items: np.ndarray,
    keys: np.ndarray,
    layout: lay.Layout,
    bays: np.ndarray,
    loads: Loads,
    state: int,
    sums: np.ndarray,
) -> tuple[int, int]:
    """Set `sums[0]` to the actions of one state, and return the stations between which they lie."""
    own = loads.sets[loads.states[state, SET]]
    sums[:] = 0.0
    key = own[LEVEL], own[CASE], loads.states[state, CHANNEL], loads.states[state, SCALED]
    within = (bays[0], bays[-1]) if own[CASE] < 0 else (bays[own[BAY]], bays[own[BAY] + 1])
    for item in range(len(items)):
        first, last = layout.first[item], layout.last[item]
        if (keys[item, 0], keys[item, 1], keys[item, 2], keys[item, 3]) == key and (
            own[CASE] < 0 or _reaches(first, last, bays, own[BAY])
        ):
            _add_load(items[item], first, last, layout, within, sums)
    for station in range(within[0], within[1] + 1):
        for column in range(us.OWN_SHEAR):
            if abs(sums[0, station, column]) <= CANCELLED * sums[1, station, column]:
                sums[0, station, column] = 0.0
    return within


@inner(allocates=False)
def _carry_right(x: np.ndarray, actions: np.ndarray, start: int, end: int) -> tuple[float, float]:
    """The shear force and moment at station `end` under the loads after station `start`."""
    shear = moment = 0.0
    for piece in range(start, end):
        own, length = actions[piece], x[piece + 1] - x[piece]
        if piece > start:
            shear, moment = shear - own[us.FORCE], moment + own[us.COUPLE]
        own[us.OWN_SHEAR], own[us.OWN_MOMENT] = shear, moment
        moment += length * (shear - length * (2 * own[us.LEFT] + own[us.RIGHT]) / 6)
        shear -= length * (own[us.LEFT] + own[us.RIGHT]) / 2
    return shear, moment


@inner(allocates=False)
def _carry_left(x: np.ndarray, actions: np.ndarray, start: int, end: int) -> tuple[float, float]:
    """The shear force and moment at station `start` under the loads up to station `end`."""
    shear = moment = 0.0
    for piece in range(end - 1, start - 1, -1):
        own, length = actions[piece], x[piece + 1] - x[piece]
        shear, moment = shear + actions[piece + 1, us.FORCE], moment - actions[piece + 1, us.COUPLE]
        moment -= length * (shear + length * (own[us.LEFT] + 2 * own[us.RIGHT]) / 6)
        shear += length * (own[us.LEFT] + own[us.RIGHT]) / 2
        own[us.OWN_SHEAR], own[us.OWN_MOMENT] = shear, moment
    return shear, moment


@inner(allocates=False)
def balance(layout: lay.Layout, statics: st.Statics, actions: np.ndarray, work: np.ndarray) -> None:
    """Set `work[UNKNOWNS]` to the unknowns that carry `actions` with no redundant.

    Each half of a link first hands its loads to the nearer joint, as a cantilever, so a load next
    to a support leaves no large terms to cancel. A hinge can take no moment, and is handed none.
    """
    x, joints = layout.stations, layout.joints
    applied, unknowns = work[us.DONE], work[us.UNKNOWNS]
    work[us.DONE :] = 0.0
    for joint in range(len(joints)):
        start, force, couple = (
            joints[joint],
            st.WIDTH * joint + st.UNIT_FORCE,
            st.WIDTH * joint + st.UNIT_COUPLE,
        )
        applied[force] += actions[start, us.FORCE]
        applied[couple] += actions[start, us.COUPLE]
        if joint < len(joints) - 1:
            middle, end = start, joints[joint + 1]
            while 2 * x[middle + 1] <= x[start] + x[end] and not layout.marks[start, lay.HINGED]:
                middle += 1
            shear, moment = _carry_left(x, actions, start, middle)
            applied[force], applied[couple] = applied[force] + shear, applied[couple] - moment
            shear, moment = _carry_right(x, actions, middle, end)
            applied[force + st.WIDTH], applied[couple + st.WIDTH] = -shear, moment
    for row in range(len(statics.rows)):
        for column in range(statics.rows[row, st.LOW], statics.rows[row, st.HIGH]):
            if applied[column] != 0:
                unknowns[statics.rows[row, st.PIVOT]] += (
                    statics.matrix[row, column] * applied[column]
                )
