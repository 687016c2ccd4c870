"""Influence lines: the effect at one place of a unit force, as a function of where that stands.

Let A0 be an effect in the released structure, and A_i that of unit redundant i. By Betti's theorem
a unit force at s displaces release i by w_i(s), the deflection of that unit state. So

    A(s) = A0(s) + sum of y_i w_i(s), with f y = -A_i,

which is Mueller-Breslau's principle (Ghali and Neville, Structural Analysis, on influence lines).
A0 comes from a state with a unit force at each station. Between its stations, a piece carries the
force to them as a simple beam.

Four lines give everything on a piece: those of the moment M at its start, of its shear force V, and
of the deflection at each of its ends. An effect at t is the sum of each line times a shape in t.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import released_structure as rs
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method import virtual_work as vw
from sweep_kernels.force_method.compatibility import substitute
from sweep_kernels.force_method.quintics import TERMS, quintic_of, value_at
from sweep_kernels.force_method.tapers import GAUSS, LOBATTO, add_over_depth
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR

LINES = 4
MOMENT, SHEAR_FORCE, LEFT_END, RIGHT_END = range(LINES)
# Rows of `Influences.shapes`, under M = 1 and under V = 1: the deflection from the piece's chord by
# bending, M / depth^2, and then for V alone the deflection by shear and V / depth.
SHAPES = 6
SAG, BENDING_STRESS, SHEAR_SAG, SHEAR_STRESS = 0, 2, 4, 5
Ratios = tuple[float, float, float]  # phi, psi and chi


class Influences(NamedTuple):
    """The states are the unit redundants, and then a unit force at each station."""

    forces: np.ndarray  # [piece, MOMENT or SHEAR_FORCE, state]
    deflections: np.ndarray  # [station, part, state]
    reactions: np.ndarray  # [joint, state]
    shapes: np.ndarray  # [piece, row, power]
    slides: np.ndarray  # [piece]: the integral of the shear strain under V = 1


class Lines(NamedTuple):
    """One case's influence lines for one piece or support, and what they are made from.

    `terms` has the line of each piece, for a force to the right of the effect. One more holds what
    is to be added on the piece itself, for a force to the left.
    """

    terms: np.ndarray  # [piece, line, power]
    sags: np.ndarray  # [piece, MOMENT or SHEAR_FORCE, power]: by bending and shear
    deflections: np.ndarray  # [station, state]
    effects: np.ndarray  # [line, state]: A_i, and then A0 at each station
    multipliers: np.ndarray  # [redundant, line]: y


@inner(allocates=False)
def _add_sag(strain: np.ndarray, length: float, is_curvature: bool, sag: np.ndarray) -> float:
    """Integrate w'' = -kappa or w' = gamma, and take off the chord. Return its rise."""
    rise = 0.0
    for power in range(4):
        term = length * strain[power] / (power + 1)
        term = -length * term / (power + 2) if is_curvature else term
        sag[power + 1 + is_curvature] += term
        rise += term
    sag[1] -= rise
    return rise


@inner
def _fill_shapes(layout: lay.Layout, piece: int, shapes: np.ndarray) -> float:
    """Return the piece's slide."""
    features, length = layout.features, layout.stations[piece + 1] - layout.stations[piece]
    depths = features[piece, lay.DEPTH], features[piece + 1, lay.DEPTH]
    moments, strains = np.zeros((2, TERMS)), np.zeros((3, TERMS))
    moments[MOMENT, 0], moments[SHEAR_FORCE, 1] = 1.0, length
    bending, shear = 1 / features[piece, lay.EI_FACTOR], 1 / features[piece, lay.GA_FACTOR]
    for line in range(2):
        add_over_depth(moments[line], bending, depths, 3, GAUSS, strains[line])
        _add_sag(strains[line], length, True, shapes[SAG + line])
        add_over_depth(moments[line], 1.0, depths, 2, LOBATTO, shapes[BENDING_STRESS + line])
    add_over_depth(moments[MOMENT], 1.0, depths, 1, LOBATTO, shapes[SHEAR_STRESS])
    add_over_depth(moments[MOMENT], shear, depths, 1, GAUSS, strains[2])
    return _add_sag(strains[2], length, False, shapes[SHEAR_SAG])


@inner(allocates=False)
def _carry_unit_force(frame: vw.Frame, station: int, space: vw.Workspace) -> None:
    """Its element hands it to the joints as a simple beam. Only then is its D_i the same as w_i."""
    x, joints, element = frame.layout.stations, frame.layout.joints, 0
    while joints[element + 1] < station:
        element += 1
    start, end = joints[element], joints[element + 1]
    right = (x[station] - x[start]) / (x[end] - x[start])
    space.actions[:] = 0.0
    for piece in range(start, end):
        shear, pinned = (1 - right, x[start]) if piece < station else (-right, x[end])
        space.actions[piece, vw.LOCAL_SHEAR] = shear
        space.actions[piece, vw.LOCAL_MOMENT] = shear * (x[piece] - pinned)
    space.joint_loads[:] = 0.0
    space.joint_loads[rs.WIDTH * element + rs.UNIT_FORCE] = 1 - right
    space.joint_loads[rs.WIDTH * (element + 1) + rs.UNIT_FORCE] = right
    rs.carry_joint_loads(frame.released, space.joint_loads, space.unknowns)


@inner
def _station_states(frame: vw.Frame) -> st.States:
    layout, unit, space = frame.layout, frame.unit_states, vw.workspace_for(frame.layout)
    stations, redundants = len(layout.stations), len(unit.flexibility)
    states = st.with_room(unit, unit.entry_count[0] + 4 * stations, redundants + stations)
    for station in range(stations):
        _carry_unit_force(frame, station, space)
        states = st.with_room_for_a_state(states)
        vw.add_state(frame, states, redundants + station, (station, station), space)
    return states


@kernel(brief=True)
def build_influences(frame: vw.Frame) -> Influences:
    """What the influence lines of every section and material are made from."""
    states, pieces = _station_states(frame), len(frame.layout.stations) - 1
    count, joints = len(states.flexibility), len(frame.layout.joints)
    forces, deflections = np.zeros((pieces, 2, count)), np.zeros((pieces + 1, st.PARTS, count))
    shapes, slides = np.zeros((pieces, SHAPES, TERMS)), np.empty(pieces)
    reactions = np.empty((joints, count))
    for piece in range(pieces):
        slides[piece] = _fill_shapes(frame.layout, piece, shapes[piece])
        entry = states.first_entry[piece]
        while entry >= 0:
            state, own = states.entries[entry, st.STATE], states.polynomials[entry]
            forces[piece, MOMENT, state] = own[st.MOMENT, 0]
            forces[piece, SHEAR_FORCE, state] = own[st.SHEAR_FORCE, 0]
            for part in range(st.PARTS):
                deflections[piece, part, state] = own[part, 0]
                if piece == pieces - 1:
                    deflections[pieces, part, state] = value_at(quintic_of(own[part]), 1.0)
            entry = states.entries[entry, st.NEXT]
    for joint in range(joints):
        for state in range(count):
            reactions[joint, state] = states.reactions[state, joint, 0]
    return Influences(forces, deflections, reactions, shapes, slides)


@inner
def lines_for(influences: Influences) -> Lines:
    """Room for the lines of a beam."""
    pieces, _, states = influences.forces.shape
    return Lines(
        np.zeros((pieces + 1, LINES, TERMS)),
        np.empty((pieces, 2, TERMS)),
        np.empty((pieces + 1, states)),
        np.empty((LINES, states)),
        np.zeros((states - pieces - 1, VECTOR)),
    )


@inner(allocates=False)
def weigh_parts(influences: Influences, ratios: Ratios, lines: Lines) -> None:
    """Set the sags and deflections of a case."""
    (phi, psi, chi), shapes = ratios, influences.shapes
    for piece in range(len(shapes)):
        for power in range(TERMS):
            by_shear = (
                shapes[piece, SAG + SHEAR_FORCE, power] + phi * shapes[piece, SHEAR_SAG, power]
            )
            lines.sags[piece, MOMENT, power] = shapes[piece, SAG + MOMENT, power]
            lines.sags[piece, SHEAR_FORCE, power] = by_shear
    for station in range(len(lines.deflections)):
        parts = influences.deflections[station]
        for state in range(parts.shape[1]):
            beam = parts[st.BENDING, state] + phi * parts[st.SHEAR, state]
            springs = psi * parts[st.SPRINGS, state] + chi * parts[st.ROTATIONAL_SPRINGS, state]
            lines.deflections[station, state] = beam + springs


@inner(allocates=False)
def _fill_line(forces: np.ndarray, lines: Lines, line: int, own_state: int) -> None:
    """A0 + sum of y_i w_i. For a deflection, A0 also sags as the state `own_state` does."""
    terms, sags, deflections, effects, y = lines
    redundants, before = len(y), 0.0
    for station in range(len(deflections)):
        value = effects[line, redundants + station]
        for i in range(redundants):
            value += y[i, line] * deflections[station, i]
        if station:
            piece = station - 1
            moment = forces[piece, MOMENT, own_state] if own_state >= 0 else 0.0
            shear = forces[piece, SHEAR_FORCE, own_state] if own_state >= 0 else 0.0
            for i in range(redundants):
                moment += y[i, line] * forces[piece, MOMENT, i]
                shear += y[i, line] * forces[piece, SHEAR_FORCE, i]
            for power in range(1, TERMS):
                by_moment = moment * sags[piece, MOMENT, power]
                terms[piece, line, power] = by_moment + shear * sags[piece, SHEAR_FORCE, power]
            terms[piece, line, 0] = before
            terms[piece, line, 1] += value - before
        before = value


@inner(allocates=False)
def _solve(skyline: np.ndarray, ldl: np.ndarray, lines: Lines, count: int) -> None:
    """f y = -A_i for the first `count` lines, which take the lanes of one vector."""
    for i in range(len(skyline)):
        for line in range(LINES):
            lines.multipliers[i, line] = -lines.effects[line, i] if line < count else 0.0
    substitute(skyline, ldl, lines.multipliers, VECTOR)


@inner(allocates=False)
def _add_simple_beam(
    influences: Influences, piece: int, length: float, phi: float, lines: Lines
) -> None:
    """Add what a force at u does within its own piece, as on a simple beam of `length` h.

    To the left of the force V is 1 - u. To the right V is -u, and M starts from h u. With U and W
    the sags under M = 1 and V = 1, and k/h the rotation of the left end under V = 1, the deflection
    also has t (h U(u) - W(u) - k (1 - u)) to the left, and (1 - t) (W(u) - k u) to the right.
    """
    own, passed, sags = lines.terms[piece], lines.terms[len(lines.terms) - 1], lines.sags[piece]
    k = influences.shapes[piece, SAG + SHEAR_FORCE, 1] - phi * influences.slides[piece]
    passed[:] = 0.0
    passed[MOMENT, 1], passed[SHEAR_FORCE, 0] = length, -1.0
    own[SHEAR_FORCE, 0] += 1.0
    own[SHEAR_FORCE, 1] -= 1.0
    for power in range(TERMS):
        passed[LEFT_END, power] = sags[SHEAR_FORCE, power] - k * (power == 1)
        left = length * sags[MOMENT, power] - sags[SHEAR_FORCE, power]
        passed[RIGHT_END, power] = k * (power == 0) - k * (power == 1) - left
        own[RIGHT_END, power] -= passed[RIGHT_END, power]


@inner(allocates=False)
def fill_piece_lines(
    influences: Influences,
    skyline: np.ndarray,
    ldl: np.ndarray,
    piece: int,
    length: float,
    phi: float,
    count: int,
    lines: Lines,
) -> None:
    """The first `count` lines of a piece. `ldl` has the case's flexibility matrix, factorised."""
    for state in range(lines.effects.shape[1]):
        for side in range(2):
            lines.effects[MOMENT + side, state] = influences.forces[piece, side, state]
            lines.effects[LEFT_END + side, state] = lines.deflections[piece + side, state]
    _solve(skyline, ldl, lines, count)
    for line in range(count):
        own_state = len(skyline) + piece + line - LEFT_END if line >= LEFT_END else -1
        _fill_line(influences.forces, lines, line, own_state)
    _add_simple_beam(influences, piece, length, phi, lines)


@inner(allocates=False)
def fill_reaction_line(
    influences: Influences, skyline: np.ndarray, ldl: np.ndarray, joint: int, lines: Lines
) -> None:
    """Make the first line that of a joint's upward force."""
    for state in range(lines.effects.shape[1]):
        lines.effects[0, state] = influences.reactions[joint, state]
    _solve(skyline, ldl, lines, 1)
    _fill_line(influences.forces, lines, 0, -1)


@inner(allocates=False)
def fill_shapes(
    influences: Influences,
    sags: np.ndarray,
    quantity: int,
    piece: int,
    length: float,
    out: np.ndarray,
) -> None:
    """The shape in t that each line is multiplied by to give a quantity, by [line, power]."""
    own = influences.shapes[piece]
    out[:] = 0.0
    if quantity == it.BENDING_MOMENT:
        out[MOMENT, 0], out[SHEAR_FORCE, 1] = 1.0, length
    elif quantity == it.SHEAR_FORCE:
        out[SHEAR_FORCE, 0] = 1.0
    elif quantity == it.SHEAR_STRESS:
        for power in range(TERMS):
            out[SHEAR_FORCE, power] = own[SHEAR_STRESS, power]
    else:
        bends = quantity == it.BENDING_STRESS
        for line in range(2):
            for power in range(TERMS):
                stress, sag = own[BENDING_STRESS + line, power], sags[piece, line, power]
                out[line, power] = stress if bends else sag
        if not bends:
            out[LEFT_END, 0], out[LEFT_END, 1], out[RIGHT_END, 1] = 1.0, -1.0, 1.0
