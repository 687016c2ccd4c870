"""All that the loops over cases need to know of one beam."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import unit_states as us
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.jit import inner, kernel


class Traits(NamedTuple):
    """What decides the way to solve a beam."""

    springs: bool
    patterned: bool
    tapered: bool
    even_bays: bool
    same_loads: bool  # on every member


# Offsets, items, an order and starts. A beam's items lie between consecutive offsets, and the beams
# of the order between consecutive starts differ only in their loads' values.
Groups = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


class Tables(NamedTuple):
    """The states are the redundants, and then those of `loads`."""

    stations: np.ndarray
    bay_lengths: np.ndarray  # by piece, in spans; an overhang counts twice
    bearings: np.ndarray  # the joints that bear
    states: us.States
    reach: np.ndarray  # by redundant: the first that opens a gap there
    loads: ls.Loads
    sizes: np.ndarray  # [load state, part]: a bound on its deflection
    traits: Traits


@inner
def _bay_lengths(layout: lay.Layout, bays: np.ndarray) -> np.ndarray:
    lengths = np.empty(len(layout.stations) - 1)
    for bay in range(len(bays) - 1):
        start, end = bays[bay], bays[bay + 1]
        overhangs = not (lay.bears(layout.marks, start) and lay.bears(layout.marks, end))
        lengths[start:end] = (layout.stations[end] - layout.stations[start]) * (1 + overhangs)
    return lengths


@inner
def _bearings(layout: lay.Layout) -> np.ndarray:
    joints, count = np.empty(len(layout.joints), np.int64), 0
    for joint in range(len(joints)):
        if lay.bears(layout.marks, layout.joints[joint]):
            joints[count] = joint
            count += 1
    return joints[:count]


@inner
def _sizes(states: us.States, redundants: int, first_entry: int) -> np.ndarray:
    sizes = np.zeros((len(states.gaps) - redundants, us.PARTS))
    for entry in range(first_entry, states.heads[-1]):
        load = states.chain[entry, us.STATE] - redundants
        for part in range(us.PARTS):
            size = 0.0
            for power in range(TERMS):
                size += abs(states.polynomials[entry, part, power])
            sizes[load, part] = max(sizes[load, part], size)
    return sizes


@inner(allocates=False)
def _traits(frame: us.Frame, loads: ls.Loads, lengths: np.ndarray) -> Traits:
    marks, springs, patterned, even = frame.layout.marks, False, False, True
    for station in frame.layout.joints:
        springs |= marks[station, lay.SPRING] > 0 or marks[station, lay.ROTATIONAL_SPRING] > 0
    for case in loads.sets[:, ls.CASE]:
        patterned |= case >= 0
    for length in lengths:
        even &= abs(length - lengths[0]) <= 1e-14 * length
    same = True
    for state in loads.states:
        same &= state[ls.CHANNEL] < ls.OWN_WEIGHT and state[ls.SCALED] <= 0
    return Traits(bool(springs), bool(patterned), frame.tapered, bool(even), bool(same))


@kernel
def build_tables(frame: us.Frame, items: np.ndarray, scaled: np.ndarray) -> Tables:
    """The tables of a beam that has this frame. The cases `scaled` take the load scales."""
    layout, unit, bays = frame.layout, frame.redundants, lay.bay_ends(frame.layout)
    (loads, keys), redundants = ls.list_loads(items, layout, bays, scaled), len(unit.gaps)
    room = unit.heads[-1] + len(layout.stations) * min(len(loads.states), 4)
    states = us.with_room(unit, room, redundants + len(loads.states))
    sums = np.empty((2, len(layout.stations), us.ACTIONS))
    work = np.empty((us.WORK_ROWS, frame.statics.matrix.shape[1]))
    for load in range(len(loads.states)):
        within = ls.gather_actions(items, keys, layout, bays, loads, load, sums)
        ls.balance(layout, frame.statics, sums[0], work)
        states = us.with_room_for_a_state(states)
        us.add_state(frame, states, redundants + load, sums[0], within, work)
    lengths, sizes = _bay_lengths(layout, bays), _sizes(states, redundants, unit.heads[-1])
    traits, bearings = _traits(frame, loads, lengths), _bearings(layout)
    return Tables(layout.stations, lengths, bearings, states, frame.reach, loads, sizes, traits)
