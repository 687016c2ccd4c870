"""The equations of a beam at one level of creep, by exact elements.

The unknowns are the deflection and the modes' rotations at the nodes, and each element's shear
force V. Keeping V among them lets an element be as short as one likes. For an element without
loads, with h = tanh(a l / 2) / a, c = a / sinh(a l) and s = a / tanh(a l):

    m_start = s t_start - c t_end - r h V,      m_end = c t_start - s t_end + r h V,
    w_end - w_start = sum of r h (t_start + t_end) + V (u l + sum of r^2 (l - 2 h) / a^2).

For mode 0 these are the slope-deflection equations. A pin holds w, and a clamp every t. A hinge
parts every t. Couples and rotational springs act on mode 0.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered import codes
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered import loads as ld
from sweep_kernels.layered.banded import factorise
from sweep_kernels.layered.curves import SLOW

# Columns of `Work.elements`: r h, c, s and exp(-a l); then t at each end under the loads alone.
ARM, CARRY_OVER, STIFFNESS, DECAY, LOADED = range(5)
# Columns of `Work.scales`: u, and what turns a scaled deflection into metres.
FLEXIBILITY, METRES = range(2)


class Work(NamedTuple):
    """The arrays of one case. The first four are of the level that is being solved."""

    matrix: np.ndarray
    pivots: np.ndarray
    values: np.ndarray
    elements: np.ndarray  # [element, mode, column]
    modes: np.ndarray  # [level, mode]: a, r, h and r / a
    scales: np.ndarray  # [level]
    decays: np.ndarray  # [level, piece, mode]
    loads: np.ndarray  # [set, level, station, column]
    curves: np.ndarray  # [set, level, piece, mode, term]
    reactions: np.ndarray  # [set, level, node]: the upward force and the clockwise couple


@inner
def new_work(layout: lay.Layout, sets: int, levels: int, modes: int) -> Work:
    """Room for cases with this layout."""
    pieces, nodes = len(layout.stations) - 1, len(layout.nodes)
    return Work(
        np.zeros((layout.unknowns, 3 * layout.band + 1)),
        np.zeros(layout.unknowns, np.int64),
        np.zeros(layout.unknowns),
        np.zeros((nodes - 1, modes, LOADED + 2)),
        np.zeros((levels, modes, 4)),
        np.zeros((levels, 2)),
        np.zeros((levels, pieces, modes)),
        np.zeros((sets, levels, pieces + 1, ld.COLUMNS)),
        np.zeros((sets, levels, pieces, modes + 1, codes.CURVE_TERMS)),
        np.zeros((sets, levels, nodes, 2)),
    )


@inner(allocates=False, inline=True)
def decayed(exponent: float) -> float:
    """exp(-exponent); 0 where that is lost in rounding, which spares the time of tiny numbers."""
    return math.exp(-exponent) if exponent < 45 else 0.0


@inner(allocates=False, inline=True)
def _mode_on_element(decay: float, share: float, length: float, own: np.ndarray) -> float:
    """Fill the first three columns from the fourth, and return the mode's flexibility under V."""
    squared = decay * decay
    if decay * length < SLOW:
        u = squared * length * length / 4
        series = 1 / 3 - u * (2 / 15 - u * (17 / 315 - u * (62 / 2835)))
        flexibility = length * length * length / 4 * series
        arm = (length - squared * flexibility) / 2
    else:
        arm = (1 - own[DECAY]) / ((1 + own[DECAY]) * decay)
        flexibility = (length - 2 * arm) / squared
    own[ARM], own[CARRY_OVER] = share * arm, (1 - squared * arm * arm) / (2 * arm)
    own[STIFFNESS] = own[CARRY_OVER] + squared * arm
    return share * share * flexibility


@inner(allocates=False, inline=True)
def _add(matrix: np.ndarray, band: int, row: int, column: int, value: float) -> None:
    """Add to an entry and to its mirror image, unless either unknown is held."""
    if row >= 0 and column >= 0:
        matrix[row, band + column - row] += value
        if row != column:
            matrix[column, band + row - column] += value


@inner(allocates=False, inline=True)
def of_mode(first: int, mode: int) -> int:
    """The number of a mode's rotation, from that of the first."""
    return first + mode if first >= 0 else -1


@inner(allocates=False, inline=True)
def _add_element(layout: lay.Layout, work: Work, level: int, element: int) -> None:
    start, end, x = layout.nodes[element], layout.nodes[element + 1], layout.stations
    matrix, band, force = work.matrix, layout.band, start[lay.FORCE]
    length = x[end[lay.STATION], lay.X] - x[start[lay.STATION], lay.X]
    flexibility = work.scales[level, FLEXIBILITY] * length
    for j in range(work.modes.shape[1]):
        own, decay, product = work.elements[element, j], work.modes[level, j, 0], 1.0
        for piece in range(start[lay.STATION], end[lay.STATION] if j else 0):
            work.decays[level, piece, j] = decayed(decay * (x[piece + 1, lay.X] - x[piece, lay.X]))
            product *= work.decays[level, piece, j]
        own[DECAY] = product
        flexibility += _mode_on_element(decay, work.modes[level, j, 1], length, own)
        near, far = of_mode(start[lay.RIGHT], j), of_mode(end[lay.LEFT], j)
        _add(matrix, band, near, far, -own[CARRY_OVER])
        for rotation in (near, far):
            _add(matrix, band, rotation, rotation, own[STIFFNESS])
            _add(matrix, band, rotation, force, -own[ARM])
    _add(matrix, band, start[lay.DEFLECTION], force, -1.0)
    _add(matrix, band, end[lay.DEFLECTION], force, 1.0)
    matrix[force, band] = -flexibility


@inner(allocates=False, inline=True)
def _add_springs(layout: lay.Layout, matrix: np.ndarray, metres: float, span: float) -> None:
    band, per_radian = layout.band, metres / (span * span)
    for index in range(len(layout.nodes)):
        node = layout.nodes[index]
        station, left, right = layout.stations[node[lay.STATION]], node[lay.LEFT], node[lay.RIGHT]
        _add(matrix, band, node[lay.DEFLECTION], node[lay.DEFLECTION], station[lay.SPRING] * metres)
        _add(matrix, band, left, left, (station[lay.TURNING] + station[lay.SPLICE]) * per_radian)
        if station[lay.HINGED]:
            _add(matrix, band, right, right, station[lay.SPLICE] * per_radian)
            _add(matrix, band, left, right, -station[lay.SPLICE] * per_radian)


@inner(allocates=False, inline=True)
def set_up(
    layout: lay.Layout, work: Work, level: int, modes: np.ndarray, stiff: np.ndarray, span: float
) -> None:
    """Scale a section's `modes` and rigidities to the span, and factorise the equations."""
    metres = work.scales[level, METRES] = span * span * span / stiff[codes.EI]
    work.scales[level, FLEXIBILITY] = stiff[codes.LEFT_FLEXIBILITY] / (span * span)
    for j in range(modes.shape[1]):
        own = work.modes[level, j]
        own[0], own[1] = modes[codes.DECAY, j] * span, modes[codes.SHARE, j]
        own[2] = modes[codes.HEAT, j] * stiff[codes.EI] / span
        own[3] = own[1] / own[0] if j else 0.0
    flat = work.matrix.reshape(-1)
    for index in range(len(flat)):
        flat[index] = 0.0
    for element in range(len(work.elements)):
        _add_element(layout, work, level, element)
    _add_springs(layout, work.matrix, metres, span)
    factorise(work.matrix, layout.band, work.pivots)
