"""A state's deflections and flexibility coefficients, by the unit-load method.

With m, v and r the moment, shear force and reactions of unit state i, and the curvature kappa,
shear strain gamma and downward movement u of the supports in state j,

    f_ij = integral of (m kappa + v gamma) dx + sum of r u

(Ghali and Neville, Structural Analysis, on virtual work). A unit state loads only the joints, so on
an element m = M0 + V0 x and v = V0, and the integral is M0 times that of kappa, plus V0 times that
of (x kappa + gamma). Those two, and u, are the deformations on which the unknowns of
`released_structure` do work. With a unit force on a joint as state i, the sum is its deflection.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import released_structure as rs
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.force_method.tapers import GAUSS, LOBATTO, add_over_depth
from sweep_kernels.jit import inner, kernel

# Columns of `Workspace.actions`, by station: a force, a couple and a settlement there; then, of the
# piece that starts there, the line load at each end, the free strain of heat, and the shear force
# and the moment with which the loads on its own element make it start.
ACTIONS = 8
FORCE, COUPLE, SETTLEMENT, LEFT_LOAD, RIGHT_LOAD, HEAT, LOCAL_SHEAR, LOCAL_MOMENT = range(ACTIONS)
# Rows of `Workspace.strains`.
CURVATURE, SHEAR_STRAIN, FREE_STRAIN = range(3)


class Frame(NamedTuple):
    """What beams that differ only in the values of their loads share."""

    layout: lay.Layout
    released: rs.ReleasedStructure
    unit_states: st.States
    skyline: np.ndarray  # by row of the flexibility matrix: its first column that is not zero
    tapered: bool


class Workspace(NamedTuple):
    """The state that is being added. Columns are those of the equations of equilibrium."""

    actions: np.ndarray  # [station, action]
    joint_loads: np.ndarray  # [column]: the actions as forces and couples on the joints
    unknowns: np.ndarray  # [column]: the reactions, and each element's V0 and M0
    strains: np.ndarray  # [strain, power], on one piece
    deformations: np.ndarray  # [part, column]: what that unknown does work on
    end_deflections: np.ndarray  # [part, element]: of its right end, with its left end clamped
    work: np.ndarray  # [column]: see `_sum_work`


@inner
def workspace_for(layout: lay.Layout) -> Workspace:
    """A workspace with no actions."""
    columns = rs.WIDTH * len(layout.joints)
    return Workspace(
        np.zeros((len(layout.stations), ACTIONS)),
        np.empty(columns),
        np.empty(columns),
        np.empty((3, TERMS)),
        np.empty((st.PARTS, columns)),
        np.empty((st.PARTS, len(layout.joints) - 1)),
        np.empty(columns),
    )


@inner(allocates=False)
def _fill_forces(
    entry: np.ndarray, actions: np.ndarray, length: float, shear: float, moment: float
) -> None:
    """V = V(0) - integral of q, and M = M(0) + integral of V, on one piece."""
    entry[st.SHEAR_FORCE, 0] = shear + actions[LOCAL_SHEAR]
    entry[st.SHEAR_FORCE, 1] = -length * actions[LEFT_LOAD]
    entry[st.SHEAR_FORCE, 2] = -length * (actions[RIGHT_LOAD] - actions[LEFT_LOAD]) / 2
    entry[st.MOMENT, 0] = moment + actions[LOCAL_MOMENT]
    for power in range(3):
        entry[st.MOMENT, power + 1] = length * entry[st.SHEAR_FORCE, power] / (power + 1)


@inner(allocates=False)
def _fill_strains(
    entry: np.ndarray,
    heat: float,
    features: np.ndarray,
    piece: int,
    tapered: bool,
    strains: np.ndarray,
) -> None:
    """kappa = M/EI + heat/depth and gamma = V/GA, where EI goes as depth^3 and GA as depth."""
    moment, shear = entry[st.MOMENT], entry[st.SHEAR_FORCE]
    depths = features[piece, lay.DEPTH], features[piece + 1, lay.DEPTH]
    strains[:] = 0.0
    add_over_depth(moment, 1 / features[piece, lay.EI_FACTOR], depths, 3, GAUSS, strains[CURVATURE])
    add_over_depth(
        shear, 1 / features[piece, lay.GA_FACTOR], depths, 1, GAUSS, strains[SHEAR_STRAIN]
    )
    if heat != 0:
        strains[FREE_STRAIN, 0] = heat
        add_over_depth(strains[FREE_STRAIN], 1.0, depths, 1, GAUSS, strains[CURVATURE])
    if tapered:
        add_over_depth(moment, 1.0, depths, 2, LOBATTO, entry[st.BENDING_STRESS])
        add_over_depth(shear, 1.0, depths, 1, LOBATTO, entry[st.SHEAR_STRESS])


@inner(allocates=False)
def _deform_element(
    frame: Frame, states: st.States, state: int, element: int, space: Workspace
) -> None:
    """Integrate w'' = -kappa for bending and w' = gamma for shear, from a clamped left end.

    `area` is the integral of kappa and `area_moment` that of x kappa, as in the moment-area method.
    """
    x, joints, base = frame.layout.stations, frame.layout.joints, rs.WIDTH * element
    shear, moment = space.unknowns[base + rs.SHEAR_FORCE], space.unknowns[base + rs.MOMENT]
    area = area_moment = by_bending = by_shear = 0.0
    for piece in range(joints[element], joints[element + 1]):
        entry = states.polynomials[st.newest_entry(states, piece, state)]
        start, length = x[piece] - x[joints[element]], x[piece + 1] - x[piece]
        _fill_forces(entry, space.actions[piece], length, shear, moment + shear * start)
        heat = space.actions[piece, HEAT]
        _fill_strains(entry, heat, frame.layout.features, piece, frame.tapered, space.strains)
        entry[st.BENDING, 0], entry[st.BENDING, 1] = by_bending, -area * length
        entry[st.SHEAR, 0] = by_shear
        by_bending -= area * length
        for power in range(4):
            term = length * space.strains[CURVATURE, power] / (power + 1)
            area += term
            area_moment += term * (start + length * (power + 1) / (power + 2))
            entry[st.BENDING, power + 2] = -length * term / (power + 2)
            entry[st.SHEAR, power + 1] = length * space.strains[SHEAR_STRAIN, power] / (power + 1)
            by_bending += entry[st.BENDING, power + 2]
            by_shear += entry[st.SHEAR, power + 1]
    space.deformations[st.BENDING, base + rs.MOMENT] = area
    space.deformations[st.BENDING, base + rs.SHEAR_FORCE] = area_moment
    space.deformations[st.SHEAR, base + rs.SHEAR_FORCE] = by_shear
    space.end_deflections[st.BENDING, element] = by_bending
    space.end_deflections[st.SHEAR, element] = by_shear


@inner(allocates=False)
def _deform_supports(layout: lay.Layout, space: Workspace) -> None:
    """A support's force R works on its settlement and on R/k, and its couple C on C/k.

    The moment M at a hinge with a spring works on the kink M/k.
    """
    unknowns, deformations = space.unknowns, space.deformations
    for joint in range(len(layout.joints)):
        station = layout.joints[joint]
        force, couple = rs.WIDTH * joint + rs.FORCE, rs.WIDTH * joint + rs.COUPLE
        deformations[st.BENDING, force] = space.actions[station, SETTLEMENT]
        if unknowns[force] != 0 and not layout.features[station, lay.HELD]:
            deformations[st.SPRINGS, force] = unknowns[force] / layout.features[station, lay.SPRING]
        if unknowns[couple] != 0 and not layout.features[station, lay.CLAMPED]:
            stiffness = layout.features[station, lay.ROTATIONAL_SPRING]
            deformations[st.ROTATIONAL_SPRINGS, couple] = unknowns[couple] / stiffness
        if lay.has_sprung_hinge(layout.features, station):
            moment, flexibility = rs.WIDTH * joint + rs.MOMENT, layout.features[station, lay.HINGED]
            deformations[st.ROTATIONAL_SPRINGS, moment] = unknowns[moment] * flexibility


@inner(allocates=False)
def _sum_work(released: rs.ReleasedStructure, deformations: np.ndarray, work: np.ndarray) -> bool:
    """work[column] = sum over rows of equations[row, column] times its unknown's deformation.

    That is the internal virtual work of the forces that balance a unit load in that column.
    Return whether there is any.
    """
    rows, has_work = released.rows, False
    work[:] = 0.0
    for row in range(len(rows)):
        deformation = deformations[rows[row, rs.PIVOT]]
        if deformation != 0:
            has_work = True
            for column in range(rows[row, rs.LOW], rows[row, rs.HIGH]):
                work[column] += released.equations[row, column] * deformation
    return has_work


@inner(allocates=False)
def _add_rigid_motion(
    layout: lay.Layout, states: st.States, state: int, part: int, space: Workspace
) -> None:
    """Move each deformed element so that its ends deflect as its joints do."""
    x, joints = layout.stations, layout.joints
    for element in range(len(joints) - 1):
        left = space.work[rs.WIDTH * element + rs.UNIT_FORCE]
        right = space.work[rs.WIDTH * (element + 1) + rs.UNIT_FORCE]
        difference = right - left - space.end_deflections[part, element]
        if left != 0 or difference != 0:
            slope = difference / (x[joints[element + 1]] - x[joints[element]])
            for piece in range(joints[element], joints[element + 1]):
                entry = states.polynomials[st.newest_entry(states, piece, state)]
                entry[part, 0] += left + slope * (x[piece] - x[joints[element]])
                entry[part, 1] += slope * (x[piece + 1] - x[piece])


@inner(allocates=False)
def add_state(
    frame: Frame, states: st.States, state: int, loaded: tuple[int, int], space: Workspace
) -> None:
    """Add the state of `space.unknowns`, whose actions lie between the stations `loaded`."""
    joints, released, unknowns = frame.layout.joints, frame.released, space.unknowns
    space.deformations[:] = 0.0
    space.end_deflections[:] = 0.0
    for joint in range(len(joints)):
        base = rs.WIDTH * joint
        states.reactions[state, joint, 0] = unknowns[base + rs.FORCE]
        states.reactions[state, joint, 1] = unknowns[base + rs.COUPLE]
        carries = unknowns[base + rs.SHEAR_FORCE] != 0 or unknowns[base + rs.MOMENT] != 0
        if joint < len(joints) - 1 and (
            carries or (joints[joint] < loaded[1] and loaded[0] < joints[joint + 1])
        ):
            _deform_element(frame, states, state, joint, space)
    _deform_supports(frame.layout, space)
    for part in range(st.PARTS):
        has_work = _sum_work(released, space.deformations[part], space.work)
        if has_work or part <= st.SHEAR:
            _add_rigid_motion(frame.layout, states, state, part, space)
        for redundant in range(len(released.redundants)):
            column = released.redundants[redundant]  # 1 in its unit state; the others balance it
            coefficient = space.deformations[part, column] - space.work[column]
            states.flexibility[state, part, redundant] = coefficient


@inner(allocates=False)
def _first_column(flexibility: np.ndarray, row: int) -> int:
    for column in range(row):
        for part in range(st.PARTS):
            if flexibility[column, part, row] != 0:
                return column
    return row


@kernel(brief=True)
def build_frame(items: np.ndarray, span: float) -> Frame:
    """The frame of a sound beam. `span` matters only where positions are lengths."""
    layout = lay.lay_out(items, span)
    released = rs.release(layout)
    if layout.fault != it.SOUND or not released.stable:
        raise ValueError("an unsound beam reached the solver")
    count, space = len(released.redundants), workspace_for(layout)
    states = st.no_states(len(layout.stations) - 1, len(layout.joints), count)
    skyline = np.zeros(count, np.int64)
    frame = Frame(layout, released, states, skyline, lay.has_kind(items, it.TAPER))
    for state in range(count):
        rs.fill_unit_state(released, state, space.unknowns)
        states = st.with_room_for_a_state(states)
        add_state(frame, states, state, (0, 0), space)
    for row in range(count):
        skyline[row] = _first_column(states.flexibility, row)
    return Frame(layout, released, states, skyline, frame.tapered)
