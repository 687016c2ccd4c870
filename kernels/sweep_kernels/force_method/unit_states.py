"""Reducing the states of a beam to polynomials that do not depend on its section or material.

A beam is a weighted sum of states. Each of the first holds one unit redundant, and the others
carry loads on the determinate primary structure. A state deflects in four parts, by bending, shear,
springs and rotational springs, which a case weights by 1, phi, psi and chi.

Most states are zero on most pieces, so each piece has a chain of entries, one for each state that
reaches it. Polynomials are in t, which runs from 0 to 1 along a piece, lowest power first.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import statics as st
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.force_method.tapers import GAUSS, LOBATTO, add_over_depth
from sweep_kernels.jit import inner, kernel

PARTS = 4
BENDING, SHEAR, SPRINGS, ROTATIONAL_SPRINGS = range(PARTS)
# An entry's polynomials: the parts of the deflection, and then quantity q at FORCES + q. Its
# stresses are M / depth^2 and V / depth, and are filled only for a taper.
FORCES, SLOTS = PARTS - 1, PARTS + 4
MOMENT, SHEAR_FORCE = FORCES + it.BENDING_MOMENT, FORCES + it.SHEAR_FORCE
# Columns of `States.chain`.
STATE, NEXT = range(2)
# Columns of a state's actions, by station: a force and a couple there, a settlement; then, of the
# piece that starts there, the line load at each end, the free strain, and the shear force and the
# moment with which its link's own loads make it start.
ACTIONS = 8
FORCE, COUPLE, SETTLEMENT, LEFT, RIGHT, HEAT, OWN_SHEAR, OWN_MOMENT = range(ACTIONS)
# Rows of the scratch space for one state, as wide as the statics. The parts' strains are first.
WORK_ROWS = PARTS + 5
STRAINS, DONE, UNKNOWNS = PARTS, PARTS + 3, PARTS + 4


class States(NamedTuple):
    """`heads[piece]` starts that piece's chain, and -1 ends it. `heads[-1]` counts the entries."""

    heads: np.ndarray
    chain: np.ndarray
    polynomials: np.ndarray  # [entry, slot, power]
    gaps: np.ndarray  # [state, part, redundant]: what the state opens there
    reactions: np.ndarray  # [state, joint, force or couple]


class Frame(NamedTuple):
    """What beams that differ only in the values of their loads share."""

    layout: lay.Layout
    statics: st.Statics
    redundants: States
    reach: np.ndarray  # by redundant: the first that opens a gap there
    tapered: bool


@inner(allocates=False)
def _copy(source: np.ndarray, target: np.ndarray, count: int) -> None:
    """Copy the first `count` rows of a three-dimensional array."""
    for row in range(count):
        for line in range(source.shape[1]):
            for column in range(source.shape[2]):
                target[row, line, column] = source[row, line, column]


@inner
def with_room(states: States, entries: int, count: int) -> States:
    """A copy with room for so many entries and states."""
    heads, chain, polynomials, gaps, reactions = states
    roomy = States(
        heads.copy(),
        np.empty((entries, 2), np.int64),
        np.empty((entries, SLOTS, TERMS)),
        np.zeros((count, PARTS, gaps.shape[2])),
        np.zeros((count, reactions.shape[1], 2)),
    )
    for entry in range(heads[-1]):
        roomy.chain[entry, STATE], roomy.chain[entry, NEXT] = (
            chain[entry, STATE],
            chain[entry, NEXT],
        )
    _copy(polynomials, roomy.polynomials, heads[-1])
    _copy(gaps, roomy.gaps, len(gaps))
    _copy(reactions, roomy.reactions, len(gaps))
    return roomy


@inner
def with_room_for_a_state(states: States) -> States:
    """`states`, or a copy if one more state might not fit."""
    needed = states.heads[-1] + len(states.heads)
    return (
        states if needed <= len(states.chain) else with_room(states, 2 * needed, len(states.gaps))
    )


@inner(allocates=False)
def _entry(states: States, piece: int, state: int) -> int:
    """The entry of the newest state on a piece. It starts as zero."""
    heads, chain = states.heads, states.chain
    if heads[piece] < 0 or chain[heads[piece], STATE] != state:
        entry = heads[-1]
        chain[entry, STATE], chain[entry, NEXT] = state, heads[piece]
        heads[piece], heads[-1] = entry, entry + 1
        states.polynomials[entry] = 0.0
    return heads[piece]


@inner(allocates=False)
def _fill_forces(
    entry: np.ndarray, actions: np.ndarray, length: float, shear: float, moment: float
) -> None:
    """V = V0 - integral of q, and M = M0 + integral of V."""
    entry[SHEAR_FORCE, 0] = shear + actions[OWN_SHEAR]
    entry[SHEAR_FORCE, 1] = -length * actions[LEFT]
    entry[SHEAR_FORCE, 2] = -length * (actions[RIGHT] - actions[LEFT]) / 2
    entry[MOMENT, 0] = moment + actions[OWN_MOMENT]
    for power in range(3):
        entry[MOMENT, power + 1] = length * entry[SHEAR_FORCE, power] / (power + 1)


@inner(allocates=False)
def _fill_strains(
    entry: np.ndarray, heat: float, marks: np.ndarray, tapered: bool, strains: np.ndarray
) -> None:
    """The curvature M/EI + heat/depth and the shear strain V/GA of the piece after `marks[0]`."""
    depths = marks[0, lay.DEPTH], marks[1, lay.DEPTH]
    strains[:, :TERMS] = 0.0
    add_over_depth(entry[MOMENT], 1 / marks[0, lay.EI_FACTOR], depths, 3, GAUSS, strains[BENDING])
    add_over_depth(
        entry[SHEAR_FORCE], 1 / marks[0, lay.GA_FACTOR], depths, 1, GAUSS, strains[SHEAR]
    )
    if heat != 0:
        strains[-1, 0] = heat
        add_over_depth(strains[-1], 1.0, depths, 1, GAUSS, strains[BENDING])
    if tapered:
        add_over_depth(entry[MOMENT], 1.0, depths, 2, LOBATTO, entry[FORCES + it.BENDING_STRESS])
        add_over_depth(entry[SHEAR_FORCE], 1.0, depths, 1, LOBATTO, entry[FORCES + it.SHEAR_STRESS])


@inner(allocates=False)
def _deform_link(
    frame: Frame,
    states: States,
    state: int,
    link: int,
    unknowns: np.ndarray,
    actions: np.ndarray,
    work: np.ndarray,
) -> None:
    """Bend and shear a link from a level start.

    `work[part]` gets the strain that each unknown works on: the integral of the curvature for the
    moment, and of x times it, plus the shear strain, for the shear force. Under UNIT_COUPLE it
    gets the deflection of the link's far end.
    """
    x, joints, own = frame.layout.stations, frame.layout.joints, st.WIDTH * link
    shear, moment = unknowns[own + st.SHEAR_FORCE], unknowns[own + st.MOMENT]
    strains, turn, lever, bent, slid = work[STRAINS:DONE], 0.0, 0.0, 0.0, 0.0
    for piece in range(joints[link], joints[link + 1]):
        entry = states.polynomials[_entry(states, piece, state)]
        start, length = x[piece] - x[joints[link]], x[piece + 1] - x[piece]
        _fill_forces(entry, actions[piece], length, shear, moment + shear * start)
        _fill_strains(
            entry, actions[piece, HEAT], frame.layout.marks[piece:], frame.tapered, strains
        )
        entry[BENDING, 0], entry[BENDING, 1], entry[SHEAR, 0] = bent, -turn * length, slid
        bent -= turn * length
        for power in range(4):
            bend = length * strains[BENDING, power] / (power + 1)
            entry[BENDING, power + 2] = -length * bend / (power + 2)
            entry[SHEAR, power + 1] = length * strains[SHEAR, power] / (power + 1)
            turn, lever = turn + bend, lever + bend * (start + length * (power + 1) / (power + 2))
            bent, slid = bent + entry[BENDING, power + 2], slid + entry[SHEAR, power + 1]
    work[BENDING, own + st.MOMENT], work[BENDING, own + st.SHEAR_FORCE] = turn, lever
    work[SHEAR, own + st.SHEAR_FORCE] = slid
    work[BENDING, own + st.UNIT_COUPLE], work[SHEAR, own + st.UNIT_COUPLE] = bent, slid


@inner(allocates=False)
def _yield_supports(
    layout: lay.Layout, unknowns: np.ndarray, actions: np.ndarray, work: np.ndarray
) -> None:
    """A support's force works on its settlement and on R/k, and its couple on C/k."""
    marks = layout.marks
    for joint in range(len(layout.joints)):
        station, force, couple = layout.joints[joint], st.WIDTH * joint, st.WIDTH * joint + 1
        work[BENDING, force] = actions[station, SETTLEMENT]
        if unknowns[force] != 0 and not marks[station, lay.HELD]:
            work[SPRINGS, force] = unknowns[force] / marks[station, lay.SPRING]
        if unknowns[couple] != 0 and not marks[station, lay.CLAMPED]:
            work[ROTATIONAL_SPRINGS, couple] = (
                unknowns[couple] / marks[station, lay.ROTATIONAL_SPRING]
            )


@inner(allocates=False)
def _virtual_work(statics: st.Statics, strain: np.ndarray, done: np.ndarray) -> bool:
    """Set `done[column]` to the work of that column's unit state on `strain`, if there is any.

    Under UNIT_FORCE that is the joint's deflection. Under a redundant it is minus its gap.
    """
    rows, strained = statics.rows, False
    done[:] = 0.0
    for row in range(len(rows)):
        own = strain[rows[row, st.PIVOT]]
        if own != 0:
            strained = True
            for column in range(rows[row, st.LOW], rows[row, st.HIGH]):
                done[column] += statics.matrix[row, column] * own
    return strained


@inner(allocates=False)
def _join(
    layout: lay.Layout, states: States, state: int, part: int, strain: np.ndarray, done: np.ndarray
) -> None:
    """Move each deformed link so that its ends meet its joints."""
    x, joints = layout.stations, layout.joints
    for link in range(len(joints) - 1):
        own = st.WIDTH * link
        start = done[own + st.UNIT_FORCE]
        rise = done[own + st.WIDTH + st.UNIT_FORCE] - start - strain[own + st.UNIT_COUPLE]
        if start != 0 or rise != 0:
            slope = rise / (x[joints[link + 1]] - x[joints[link]])
            for piece in range(joints[link], joints[link + 1]):
                entry = states.polynomials[_entry(states, piece, state)]
                entry[part, 0] += start + slope * (x[piece] - x[joints[link]])
                entry[part, 1] += slope * (x[piece + 1] - x[piece])


@inner(allocates=False)
def add_state(
    frame: Frame,
    states: States,
    state: int,
    actions: np.ndarray,
    loaded: tuple[int, int],
    work: np.ndarray,
) -> None:
    """Add the state in `work[UNKNOWNS]`, whose `actions` lie between the stations `loaded`."""
    joints, statics, unknowns = frame.layout.joints, frame.statics, work[UNKNOWNS]
    work[:PARTS] = 0.0
    for joint in range(len(joints)):
        own = st.WIDTH * joint
        states.reactions[state, joint, 0] = unknowns[own + st.FORCE]
        states.reactions[state, joint, 1] = unknowns[own + st.COUPLE]
        carries = unknowns[own + st.SHEAR_FORCE] != 0 or unknowns[own + st.MOMENT] != 0
        if joint < len(joints) - 1 and (
            carries or (joints[joint] < loaded[1] and loaded[0] < joints[joint + 1])
        ):
            _deform_link(frame, states, state, joint, unknowns, actions, work)
    _yield_supports(frame.layout, unknowns, actions, work)
    for part in range(PARTS):
        if _virtual_work(statics, work[part], work[DONE]) or part <= SHEAR:
            _join(frame.layout, states, state, part, work[part], work[DONE])
        for redundant in range(len(statics.redundants)):
            column = statics.redundants[redundant]
            states.gaps[state, part, redundant] = work[part, column] - work[DONE, column]


@inner(allocates=False)
def _first_neighbour(gaps: np.ndarray, redundant: int) -> int:
    for state in range(redundant):
        for part in range(PARTS):
            if gaps[state, part, redundant] != 0:
                return state
    return redundant


@kernel
def build_frame(items: np.ndarray, span: float) -> Frame:
    """The frame of a sound beam. `span` matters only where positions are lengths."""
    layout = lay.lay_out(items, span)
    statics = st.reduce_statics(layout)
    if layout.fault != it.SOUND or not statics.stable:
        raise ValueError("an unsound beam reached the solver")
    count, stations = len(statics.redundants), len(layout.stations)
    states = States(
        np.full(stations, -1, np.int64),
        np.empty((3 * stations, 2), np.int64),
        np.empty((3 * stations, SLOTS, TERMS)),
        np.zeros((count, PARTS, count)),
        np.zeros((count, len(layout.joints), 2)),
    )
    states.heads[-1] = 0
    reach = np.zeros(count, np.int64)
    frame = Frame(layout, statics, states, reach, lay.has_kind(items, it.TAPER))
    actions, work = np.zeros((stations, ACTIONS)), np.empty((WORK_ROWS, statics.matrix.shape[1]))
    for state in range(count):
        unknowns, column = work[UNKNOWNS], statics.redundants[state]
        unknowns[:] = 0.0
        unknowns[column] = 1
        for row in range(len(statics.rows)):
            unknowns[statics.rows[row, st.PIVOT]] = -statics.matrix[row, column]
        states = with_room_for_a_state(states)
        add_state(frame, states, state, actions, (0, 0), work)
    for state in range(count):
        reach[state] = _first_neighbour(states.gaps, state)
    return Frame(layout, statics, states, reach, frame.tapered)
