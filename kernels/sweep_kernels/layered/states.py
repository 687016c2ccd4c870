"""Solving one state: its curves and reactions.

Each element first takes any exact solution under its own loads. The equations then give the
solution without loads that must be added to it, for the elements to fit together.
"""

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered import equations as eq
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered import loads as ld
from sweep_kernels.layered.banded import substitute
from sweep_kernels.layered.curves import (
    SLOW,
    Ends,
    Mode,
    Stretch,
    carry_decaying,
    carry_deflection,
    carry_series,
)


@inner(allocates=False, inline=True)
def _stretch(layout: lay.Layout, work: eq.Work, load_set: int, level: int, element: int) -> Stretch:
    start, stop = layout.nodes[element, lay.STATION], layout.nodes[element + 1, lay.STATION]
    loads, curves = work.loads[load_set, level], work.curves[load_set, level]
    return Stretch(start, stop, layout.stations, loads, work.decays[level], curves)


@inner(allocates=False, inline=True)
def _is_slow(on: Stretch, decay: float) -> bool:
    return decay * (on.stations[on.stop, lay.X] - on.stations[on.start, lay.X]) < SLOW


@inner(allocates=False, inline=True)
def _carry(on: Stretch, modes: np.ndarray, j: int, force: float, one: float, two: float) -> Ends:
    mode = Mode(j, modes[j, 0], modes[j, 1], modes[j, 2])
    if _is_slow(on, mode.decay):
        return carry_series(on, mode, force, one, two)
    return carry_decaying(on, mode, force, one, two)


@inner(allocates=False, inline=True)
def _add(values: np.ndarray, row: int, value: float) -> None:
    if row >= 0:
        values[row] += value


@inner(allocates=False, inline=True)
def _known(values: np.ndarray, row: int, held: float) -> float:
    return values[row] if row >= 0 else held


@inner(allocates=False, inline=True)
def _load_element(
    layout: lay.Layout, work: eq.Work, on: Stretch, level: int, element: int
) -> float:
    """Add an element's loads to the right-hand side. Return the shear force that they leave."""
    start, end, values = layout.nodes[element], layout.nodes[element + 1], work.values
    modes, shear = work.modes[level], ld.add_up_shear(on.stations, on.loads, on.start, on.stop)
    misfit = 0.0
    for j in range(len(modes)):
        own = work.elements[element, j]
        near, near_moment, far, far_moment = _carry(on, modes, j, 0.0, 0.0, 0.0)
        own[eq.LOADED], own[eq.LOADED + 1] = near, far
        stiffness, carry_over = own[eq.STIFFNESS], own[eq.CARRY_OVER]
        at_start = stiffness * near - carry_over * far - near_moment
        _add(values, eq.of_mode(start[lay.RIGHT], j), at_start)
        _add(values, eq.of_mode(end[lay.LEFT], j), stiffness * far - carry_over * near + far_moment)
        misfit -= own[eq.ARM] * (near + far)
    misfit += carry_deflection(on, modes, work.scales[level, eq.FLEXIBILITY], 0.0, 0.0)
    values[start[lay.FORCE]] += misfit
    _add(values, end[lay.DEFLECTION], -shear)
    return shear


@inner(allocates=False, inline=True)
def _load_nodes(layout: lay.Layout, loads: np.ndarray, values: np.ndarray, metres: float) -> None:
    for index in range(len(layout.nodes)):
        node = layout.nodes[index]
        own, spring = loads[node[lay.STATION]], layout.stations[node[lay.STATION], lay.SPRING]
        _add(values, node[lay.DEFLECTION], own[ld.FORCE] + spring * own[ld.SETTLEMENT])
        _add(values, node[lay.LEFT], own[ld.COUPLE])
        if node[lay.DEFLECTION] < 0:
            before = layout.nodes[index - 1, lay.FORCE] if index else -1
            _add(values, node[lay.FORCE], own[ld.SETTLEMENT] / metres)
            _add(values, before, -own[ld.SETTLEMENT] / metres)


@inner(allocates=False, inline=True)
def _fit_element(
    layout: lay.Layout, work: eq.Work, on: Stretch, level: int, element: int
) -> tuple[float, float]:
    """Fill an element's curves from the solved unknowns. Return the moments at its ends."""
    start, end, values = layout.nodes[element], layout.nodes[element + 1], work.values
    modes, force, moments = work.modes[level], values[start[lay.FORCE]], (0.0, 0.0)
    for j in range(len(modes)):
        own = work.elements[element, j]
        near = _known(values, eq.of_mode(start[lay.RIGHT], j), 0.0) - own[eq.LOADED]
        far = _known(values, eq.of_mode(end[lay.LEFT], j), 0.0) - own[eq.LOADED + 1]
        if _is_slow(on, modes[j, 0]):
            one, two = near, own[eq.STIFFNESS] * near - own[eq.CARRY_OVER] * far
            two -= own[eq.ARM] * force
        else:
            steady, decay = force * modes[j, 3] / modes[j, 0], own[eq.DECAY]
            near, far, inverse = near - steady, far - steady, 1 / (1 - decay * decay)
            one, two = (near - decay * far) * inverse, (far - decay * near) * inverse
        ends = _carry(on, modes, j, force, one, two)
        moments = moments if j else (ends[1], ends[3])
    settled = on.loads[on.start, ld.SETTLEMENT] / work.scales[level, eq.METRES]
    deflection = _known(values, start[lay.DEFLECTION], settled)
    carry_deflection(on, modes, work.scales[level, eq.FLEXIBILITY], force, deflection)
    return moments


@inner(allocates=False, inline=True)
def solve_state(layout: lay.Layout, work: eq.Work, load_set: int, level: int) -> bool:
    """Fill the curves and reactions of a state whose level is set up. False if they are unknown."""
    nodes, values, total = layout.nodes, work.values, 0.0
    loads, reactions = work.loads[load_set, level], work.reactions[load_set, level]
    for row in range(len(values)):
        values[row] = 0.0
    for node in range(len(nodes)):
        reactions[node, 0] = loads[nodes[node, lay.STATION], ld.FORCE]
        reactions[node, 1] = -loads[nodes[node, lay.STATION], ld.COUPLE]
    for element in range(len(nodes) - 1):
        on = _stretch(layout, work, load_set, level, element)
        reactions[element + 1, 0] -= _load_element(layout, work, on, level, element)
    _load_nodes(layout, loads, values, work.scales[level, eq.METRES])
    substitute(work.matrix, layout.band, work.pivots, values)
    for element in range(len(nodes) - 1):
        on = _stretch(layout, work, load_set, level, element)
        first, last = _fit_element(layout, work, on, level, element)
        force = values[nodes[element, lay.FORCE]]
        reactions[element, 0] += force
        reactions[element + 1, 0] -= force
        reactions[element, 1] += first
        reactions[element + 1, 1] -= last
    for node in range(len(nodes)):
        total += reactions[node, 0] + reactions[node, 1]
    return bool(total - total == 0)


@inner(allocates=False, inline=True)
def solve_case(
    layout: lay.Layout, work: eq.Work, modes: np.ndarray, rigidities: np.ndarray, span: float
) -> bool:
    """Solve every state of a case whose loads are filled in. False if its results are unknown."""
    is_known = True
    for level in range(len(modes)):
        eq.set_up(layout, work, level, modes[level], rigidities[level], span)
        for load_set in range(len(work.loads)):
            is_known &= solve_state(layout, work, load_set, level)
    return is_known
