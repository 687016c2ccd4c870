"""The states in which the released structure carries a beam's loads.

Loads that always act together and have one level of creep make a set, which has its own redundants.
A patterned case makes a set for each bay. A set has a state for each type of load, that is for each
way in which its loads depend on the span and the member.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import released_structure as rs
from sweep_kernels.force_method import virtual_work as vw
from sweep_kernels.jit import inner

# Types of load, which a case weights by 1/L, 1, L, (weight per length) L, EI/L^3 and EI/(depth L).
LOAD_TYPES = 6
COUPLES, FORCES, LINE_LOADS, OWN_WEIGHT, SETTLEMENTS, HEAT = range(LOAD_TYPES)
# Columns of `Loads.states`. SCALE counts, from 1, the member's load scale that it takes.
SET, LOAD_TYPE, SCALE = range(3)
# Columns of `Loads.sets`: its place in `Loads.levels`; a patterned case, or -1, and its bay.
# Creep alone gives that case and bay two sets, which act together. FIRST_SET is the earlier one,
# and NEXT_SET the later one or -1.
LEVEL, CASE, BAY, FIRST_SET, NEXT_SET = range(5)
# Columns of an item's key: the LEVEL and CASE of its set, and the type and scale of its state.
KEY_LEVEL, KEY_CASE, KEY_TYPE, KEY_SCALE = range(4)
CANCELLED = 2e-15  # of their sizes: what loads leave that cancel but for rounding

Sums = tuple[np.ndarray, np.ndarray]  # of actions, and of their magnitudes, by [station, action]


class Loads(NamedTuple):
    """The load states, in order of set, and the sets, in order of their level of creep.

    A moving load has neither, but its level is among the `levels`.
    """

    states: np.ndarray
    sets: np.ndarray
    levels: np.ndarray


@inner(allocates=False)
def load_type_of(kind: float) -> int:
    """The type of load of a part, or -1 if it is no load."""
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
    return load_type_of(item[it.KIND]) >= 0 and loaded and item[it.FACTOR] != 0


@inner(allocates=False)
def scale_of(item: np.ndarray, scaled: np.ndarray) -> int:
    """Which of the cases `scaled` a load is in, counted from 1. Self-weight is never scaled."""
    for index in range(len(scaled)):
        if item[it.CASE] == scaled[index] and item[it.KIND] != it.SELF_WEIGHT:
            return index + 1
    return 0


@inner
def _keys(items: np.ndarray, scaled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The levels of creep, and each item's key, which is all -1 unless it is a load that acts."""
    sustained, count = np.empty(len(items)), 0
    for item in items:
        if _acts(item) or item[it.KIND] == it.AXLE:
            count = lay.insert(sustained, count, item[it.SUSTAINED], 0.0)
    levels, keys = sustained[:count], np.full((len(items), 4), -1, np.int64)
    for index in range(len(items)):
        item = items[index]
        for level in range(len(levels) if _acts(item) else 0):
            if levels[level] == item[it.SUSTAINED]:
                keys[index, KEY_LEVEL], keys[index, KEY_TYPE] = level, load_type_of(item[it.KIND])
                keys[index, KEY_CASE] = int(item[it.CASE]) if item[it.PATTERN] else -1
                keys[index, KEY_SCALE] = scale_of(item, scaled)
    return levels, keys


@inner(allocates=False)
def _acts_in_bay(first: int, last: int, bays: np.ndarray, bay: int) -> bool:
    """Whether a load acts in a bay. One on a support belongs to the bay that starts there."""
    if first == last:
        return bays[bay] <= first < bays[bay + 1] or first == bays[bay + 1] == bays[-1]
    return first < bays[bay + 1] and bays[bay] < last


@inner
def _state_codes(
    keys: np.ndarray, first: np.ndarray, last: np.ndarray, bays: np.ndarray, cases: int, kinds: int
) -> np.ndarray:
    """A number for each state, in order. Its digits are level, case + 1, bay, scale and type."""
    patterned, count = 0, 0
    for item in range(len(keys)):
        patterned += keys[item, KEY_CASE] >= 0
    codes = np.empty(len(keys) + patterned * len(bays))
    for item in range(len(keys)):
        level, case = keys[item, KEY_LEVEL], keys[item, KEY_CASE]
        kind = keys[item, KEY_SCALE] * LOAD_TYPES + keys[item, KEY_TYPE]
        for bay in range(0 if level < 0 else 1 if case < 0 else len(bays) - 1):
            if case < 0 or _acts_in_bay(first[item], last[item], bays, bay):
                set_code = (level * cases + case + 1) * len(bays) + bay
                count = lay.insert(codes, count, float(set_code * kinds + kind), 0.0)
    return codes[:count]


@inner(allocates=False)
def _pair_sets(sets: np.ndarray) -> None:
    for later in range(len(sets)):
        sets[later, FIRST_SET], sets[later, NEXT_SET] = later, -1
        for first in range(later if sets[later, CASE] >= 0 and sets[later, LEVEL] else 0):
            if sets[first, CASE] == sets[later, CASE] and sets[first, BAY] == sets[later, BAY]:
                sets[later, FIRST_SET], sets[first, NEXT_SET] = first, later


@inner
def list_loads(
    items: np.ndarray, layout: lay.Layout, bays: np.ndarray, scaled: np.ndarray
) -> tuple[Loads, np.ndarray]:
    """The sets and states that the loads need, and each item's key."""
    (levels, keys), cases, kinds = _keys(items, scaled), 1, (len(scaled) + 1) * LOAD_TYPES
    for item in range(len(items)):
        cases = max(cases, keys[item, KEY_CASE] + 2)
    codes = _state_codes(keys, layout.first, layout.last, bays, cases, kinds)
    count, latest = 0, -1
    states, sets = np.empty((len(codes), 3), np.int64), np.empty((len(codes), 5), np.int64)
    for state in range(len(codes)):
        set_code, kind = divmod(int(codes[state]), kinds)
        if set_code != latest:
            level_and_case, sets[count, BAY] = divmod(set_code, len(bays))
            sets[count, LEVEL] = level_and_case // cases
            sets[count, CASE] = level_and_case % cases - 1
            count, latest = count + 1, set_code
        states[state, SET] = count - 1
        states[state, SCALE], states[state, LOAD_TYPE] = divmod(kind, LOAD_TYPES)
    _pair_sets(sets[:count])
    return Loads(states, sets[:count], levels), keys


@inner(allocates=False)
def intensity(item: np.ndarray, start: float, end: float, at: float, depth: float) -> float:
    """The unfactored value at `at` of a load from `start` to `end`, before a case weights it."""
    kind, value = item[it.KIND], item[it.VALUE]
    if kind == it.DISTRIBUTED:
        return value + (item[it.END_VALUE] - value) * (at - start) / (end - start)
    return value / (end - start) if kind == it.TOTAL else depth if kind == it.SELF_WEIGHT else value


@inner(allocates=False)
def _add(sums: Sums, station: int, column: int, value: float) -> None:
    actions, magnitudes = sums
    actions[station, column] += value
    magnitudes[station, column] += abs(value)


@inner(allocates=False)
def _add_load(
    item: np.ndarray,
    first: int,
    last: int,
    layout: lay.Layout,
    within: tuple[int, int],
    sums: Sums,
) -> None:
    """Add a load's actions between the stations `within`."""
    kind, x = item[it.KIND], layout.stations
    if first == last:
        column = vw.FORCE if kind == it.POINT else vw.COUPLE if kind == it.MOMENT else vw.SETTLEMENT
        _add(sums, first, column, item[it.FACTOR] * item[it.VALUE])
    for piece in range(max(first, within[0]), min(last, within[1])):
        for end in range(1 if kind == it.THERMAL else 2):
            depth = layout.features[piece + end, lay.DEPTH]
            value = item[it.FACTOR] * intensity(item, x[first], x[last], x[piece + end], depth)
            _add(sums, piece, vw.HEAT if kind == it.THERMAL else vw.LEFT_LOAD + end, value)


@inner(allocates=False)
def gather_actions(
    items: np.ndarray,
    keys: np.ndarray,
    layout: lay.Layout,
    bays: np.ndarray,
    loads: Loads,
    state: int,
    sums: Sums,
) -> tuple[int, int]:
    """Sum the actions of one state, and return the stations between which they lie."""
    load_set = loads.sets[loads.states[state, SET]]
    actions, magnitudes = sums
    actions[:] = 0.0
    magnitudes[:] = 0.0
    key = (
        load_set[LEVEL],
        load_set[CASE],
        loads.states[state, LOAD_TYPE],
        loads.states[state, SCALE],
    )
    within = (
        (bays[0], bays[-1])
        if load_set[CASE] < 0
        else (bays[load_set[BAY]], bays[load_set[BAY] + 1])
    )
    for item in range(len(items)):
        first, last = layout.first[item], layout.last[item]
        own = keys[item]
        if (own[KEY_LEVEL], own[KEY_CASE], own[KEY_TYPE], own[KEY_SCALE]) == key and (
            load_set[CASE] < 0 or _acts_in_bay(first, last, bays, load_set[BAY])
        ):
            _add_load(items[item], first, last, layout, within, sums)
    for station in range(within[0], within[1] + 1):
        for column in range(vw.LOCAL_SHEAR):
            if abs(actions[station, column]) <= CANCELLED * magnitudes[station, column]:
                actions[station, column] = 0.0
    return within


@inner(allocates=False)
def _carry_right(x: np.ndarray, actions: np.ndarray, start: int, end: int) -> tuple[float, float]:
    """The shear force and moment at station `end` under the loads after station `start`."""
    shear = moment = 0.0
    for piece in range(start, end):
        local, length = actions[piece], x[piece + 1] - x[piece]
        if piece > start:
            shear, moment = shear - local[vw.FORCE], moment + local[vw.COUPLE]
        local[vw.LOCAL_SHEAR], local[vw.LOCAL_MOMENT] = shear, moment
        moment += length * (shear - length * (2 * local[vw.LEFT_LOAD] + local[vw.RIGHT_LOAD]) / 6)
        shear -= length * (local[vw.LEFT_LOAD] + local[vw.RIGHT_LOAD]) / 2
    return shear, moment


@inner(allocates=False)
def _carry_left(x: np.ndarray, actions: np.ndarray, start: int, end: int) -> tuple[float, float]:
    """The shear force and moment at station `start` under the loads up to station `end`."""
    shear = moment = 0.0
    for piece in range(end - 1, start - 1, -1):
        local, length = actions[piece], x[piece + 1] - x[piece]
        shear, moment = shear + actions[piece + 1, vw.FORCE], moment - actions[piece + 1, vw.COUPLE]
        moment -= length * (shear + length * (local[vw.LEFT_LOAD] + 2 * local[vw.RIGHT_LOAD]) / 6)
        shear += length * (local[vw.LEFT_LOAD] + local[vw.RIGHT_LOAD]) / 2
        local[vw.LOCAL_SHEAR], local[vw.LOCAL_MOMENT] = shear, moment
    return shear, moment


@inner(allocates=False)
def carry_actions(layout: lay.Layout, released: rs.ReleasedStructure, space: vw.Workspace) -> None:
    """Set the unknowns with which the released structure carries `space.actions`.

    Each half of an element first hands its loads to the nearer joint, as a cantilever, so a load
    next to a support leaves no large terms to cancel. A hinge takes no moment, and is handed none.
    """
    x, joints, actions, loads = layout.stations, layout.joints, space.actions, space.joint_loads
    loads[:] = 0.0
    for joint in range(len(joints)):
        force, couple = rs.WIDTH * joint + rs.UNIT_FORCE, rs.WIDTH * joint + rs.UNIT_COUPLE
        start = joints[joint]
        loads[force] += actions[start, vw.FORCE]
        loads[couple] += actions[start, vw.COUPLE]
        if joint < len(joints) - 1:
            middle, end, hinged = start, joints[joint + 1], layout.features[start, lay.HINGED]
            while 2 * x[middle + 1] <= x[start] + x[end] and not hinged:
                middle += 1
            shear, moment = _carry_left(x, actions, start, middle)
            loads[force], loads[couple] = loads[force] + shear, loads[couple] - moment
            shear, moment = _carry_right(x, actions, middle, end)
            loads[force + rs.WIDTH], loads[couple + rs.WIDTH] = -shear, moment
    rs.carry_joint_loads(released, loads, space.unknowns)
