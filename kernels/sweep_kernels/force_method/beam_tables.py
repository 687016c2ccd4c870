"""All that the loops over cases need to know of one beam."""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method import virtual_work as vw
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.force_method.symmetry import is_symmetric
from sweep_kernels.jit import inner, kernel


class Traits(NamedTuple):
    """What decides the way to solve a beam."""

    springs: bool
    patterned: bool
    tapered: bool
    even_bays: bool
    same_loads: bool  # on every member
    moving: bool  # whether it has a moving load


# Offsets, items, an order and starts. A beam's items lie between consecutive offsets, and the beams
# of the order between consecutive starts differ only in their loads' values.
Groups = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


class Tables(NamedTuple):
    """The states are the redundants, and then those of `loads`."""

    stations: np.ndarray
    bay_lengths: np.ndarray  # by piece, in spans; an overhang counts twice
    bearings: np.ndarray  # the joints whose supports take a force
    states: st.States
    skyline: np.ndarray  # by row of the flexibility matrix: its first column that is not zero
    loads: ls.Loads
    load_bounds: np.ndarray  # [load state, part]: on the deflection of the released structure
    traits: Traits
    searched: int  # how many pieces, from the left, hold every peak


@inner
def _bay_lengths(layout: lay.Layout, bays: np.ndarray) -> np.ndarray:
    lengths = np.empty(len(layout.stations) - 1)
    for bay in range(len(bays) - 1):
        start, end = bays[bay], bays[bay + 1]
        overhangs = not (
            lay.takes_force(layout.features, start) and lay.takes_force(layout.features, end)
        )
        lengths[start:end] = (layout.stations[end] - layout.stations[start]) * (1 + overhangs)
    return lengths


@inner
def _bearings(layout: lay.Layout) -> np.ndarray:
    joints, count = np.empty(len(layout.joints), np.int64), 0
    for joint in range(len(joints)):
        if lay.takes_force(layout.features, layout.joints[joint]):
            joints[count] = joint
            count += 1
    return joints[:count]


@inner
def _load_bounds(states: st.States, redundants: int, first_entry: int) -> np.ndarray:
    bounds = np.zeros((len(states.flexibility) - redundants, st.PARTS))
    for entry in range(first_entry, states.entry_count[0]):
        load = states.entries[entry, st.STATE] - redundants
        for part in range(st.PARTS):
            bound = 0.0
            for power in range(TERMS):
                bound += abs(states.polynomials[entry, part, power])
            bounds[load, part] = max(bounds[load, part], bound)
    return bounds


@inner(allocates=False)
def _traits(
    frame: vw.Frame, items: np.ndarray, scaled: np.ndarray, loads: ls.Loads, lengths: np.ndarray
) -> Traits:
    features, springs, patterned, even = frame.layout.features, False, False, True
    for station in frame.layout.joints:
        springs |= features[station, lay.SPRING] > 0 or features[station, lay.ROTATIONAL_SPRING] > 0
        springs |= lay.has_sprung_hinge(features, station)
    for case in loads.sets[:, ls.CASE]:
        patterned |= case >= 0
    for length in lengths:
        even &= abs(length - lengths[0]) <= 1e-14 * length
    same = True
    for state in loads.states:
        same &= state[ls.LOAD_TYPE] < ls.OWN_WEIGHT and state[ls.SCALE] <= 0
    for item in items:
        same &= item[it.KIND] != it.AXLE or ls.scale_of(item, scaled) == 0
    moving = lay.has_kind(items, it.AXLE)
    return Traits(bool(springs), bool(patterned), frame.tapered, bool(even), bool(same), moving)


@kernel(brief=True)
def build_tables(frame: vw.Frame, items: np.ndarray, scaled: np.ndarray) -> Tables:
    """The tables of a beam that has this frame. The cases `scaled` take the load scales."""
    layout, unit, bays = frame.layout, frame.unit_states, lay.bay_ends(frame.layout)
    (loads, keys), redundants = ls.list_loads(items, layout, bays, scaled), len(unit.flexibility)
    room = unit.entry_count[0] + len(layout.stations) * min(len(loads.states), 4)
    states = st.with_room(unit, room, redundants + len(loads.states))
    space = vw.workspace_for(layout)
    sums = space.actions, np.empty_like(space.actions)
    for load in range(len(loads.states)):
        within = ls.gather_actions(items, keys, layout, bays, loads, load, sums)
        ls.carry_actions(layout, frame.released, space)
        states = st.with_room_for_a_state(states)
        vw.add_state(frame, states, redundants + load, within, space)
    lengths, bounds = (
        _bay_lengths(layout, bays),
        _load_bounds(states, redundants, unit.entry_count[0]),
    )
    traits, bearings = _traits(frame, items, scaled, loads, lengths), _bearings(layout)
    searched = (len(lengths) + 1) // 2 if is_symmetric(items, layout) else len(lengths)
    return Tables(
        layout.stations, lengths, bearings, states, frame.skyline, loads, bounds, traits, searched
    )
