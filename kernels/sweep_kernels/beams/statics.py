"""Equilibrium of the stations, and the choice of redundants.

The unknowns are the shear force and the moment at the left end of each piece (columns 2p and
2p + 1), then each item's reaction force and couple. Rows 2s and 2s + 1 balance the forces and the
moments on station s, and one more row for each hinge sets its moment to zero. No entry is the
inverse of a length, so very short pieces do no harm.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams.layout import Layout, lay_out, moves_with_span
from sweep_kernels.jit import inner, kernel

# Unknowns that are taken last as pivots become the redundants. Moments over supports give the
# three-moment equations, which stay well conditioned over any number of spans. A spring's force
# as a redundant keeps its precision however soft the spring is, so the softest are taken last.
REACTION, INNER_FORCE, SUPPORT_MOMENT, SPRING_FORCE = 1e6, 1.0, 1e-2, 1e-6
STIFFEST = 1e18  # N/m

# A beam held only by a lever arm shorter than this, in spans, counts as a mechanism.
SMALLEST_PIVOT = 1e-6
# A short lever costs the square of its length in precision, so any other pivot goes first.
SHORT_LEVER, LAST_RESORT = 1e-3, 1e-40


class Statics(NamedTuple):
    """The equations after Gauss-Jordan elimination.

    `reduced` is `inverse` times the original matrix, and `pivots` holds each row's unknown.
    `hinge_rows` holds each station's hinge equation, or -1.
    """

    reduced: np.ndarray
    inverse: np.ndarray
    pivots: np.ndarray
    redundants: np.ndarray
    hinge_rows: np.ndarray
    stable: bool


@inner
def _hinge_rows(items: np.ndarray, layout: Layout) -> tuple[np.ndarray, int]:
    """Each station's hinge equation, and the number of all equations."""
    rows = 2 * len(layout.stations)
    hinge_rows = np.full(len(layout.stations), -1)
    for item in range(len(items)):
        if items[item, it.KIND] == it.HINGE and hinge_rows[layout.first[item]] < 0:
            hinge_rows[layout.first[item]] = rows
            rows += 1
    return hinge_rows, rows


@inner
def _add_pieces(
    matrix: np.ndarray, priority: np.ndarray, stations: np.ndarray, hinge_rows: np.ndarray
) -> None:
    for piece in range(len(stations) - 1):
        shear, moment = 2 * piece, 2 * piece + 1
        matrix[shear, shear], matrix[shear + 2, shear] = -1, 1
        matrix[moment + 2, shear] = stations[piece] - stations[piece + 1]
        matrix[moment, moment], matrix[moment + 2, moment] = 1, -1
        if hinge_rows[piece] >= 0:
            matrix[hinge_rows[piece], moment] = 1
        priority[shear] = priority[moment] = INNER_FORCE


@inner
def _add_supports(
    matrix: np.ndarray, priority: np.ndarray, items: np.ndarray, layout: Layout
) -> None:
    pieces = len(layout.stations) - 1
    for item in range(len(items)):
        kind, station, force = items[item, it.KIND], layout.first[item], 2 * (pieces + item)
        if kind == it.PIN or kind == it.FIXED or kind == it.SPRING:
            matrix[2 * station, force] = 1
            spring = SPRING_FORCE * math.sqrt(items[item, it.VALUE] / STIFFEST)
            priority[force] = spring if kind == it.SPRING else REACTION
            if station < pieces:
                priority[2 * station + 1] = SUPPORT_MOMENT
        if kind == it.FIXED or kind == it.GUIDED:
            matrix[2 * station + 1, force + 1] = -1
            priority[force + 1] = REACTION


@inner
def _best_pivot(matrix: np.ndarray, priority: np.ndarray, pivots: np.ndarray) -> tuple[int, int]:
    best, best_row, best_column = 0.0, -1, -1
    for row in range(len(matrix)):
        if pivots[row] < 0:
            for column in range(len(priority)):
                size = abs(matrix[row, column])
                merit = size * priority[column] * (1.0 if size >= SHORT_LEVER else LAST_RESORT)
                if size >= SMALLEST_PIVOT and merit > best:
                    best, best_row, best_column = merit, row, column
    return best_row, best_column


@inner
def _eliminate(matrix: np.ndarray, inverse: np.ndarray, row: int, column: int) -> None:
    pivot = matrix[row, column]
    for target in (matrix, inverse):
        for entry in range(target.shape[1]):
            target[row, entry] /= pivot
    for other in range(len(matrix)):
        factor = matrix[other, column]
        if other != row and factor != 0:
            for target in (matrix, inverse):
                for entry in range(target.shape[1]):
                    target[other, entry] -= factor * target[row, entry]


@inner
def reduce_statics(items: np.ndarray, layout: Layout) -> Statics:
    """Solve equilibrium for as many unknowns as it fixes. The rest are the redundants."""
    hinge_rows, rows = _hinge_rows(items, layout)
    columns = 2 * (len(layout.stations) - 1 + len(items))
    matrix, inverse, priority = np.zeros((rows, columns)), np.zeros((rows, rows)), np.zeros(columns)
    _add_pieces(matrix, priority, layout.stations, hinge_rows)
    _add_supports(matrix, priority, items, layout)
    pivots, redundants, count = np.full(rows, -1), np.full(columns, -1), 0
    for row in range(rows):
        inverse[row, row] = 1
    for _ in range(rows):
        row, column = _best_pivot(matrix, priority, pivots)
        if row < 0:
            return Statics(matrix, inverse, pivots, redundants, hinge_rows, False)
        _eliminate(matrix, inverse, row, column)
        pivots[row], priority[column] = column, 0
    for column in range(columns):
        if priority[column] > 0:
            redundants[count] = column
            count += 1
    return Statics(matrix, inverse, pivots, redundants[:count], hinge_rows, True)


@kernel
def find_fault(
    offsets: np.ndarray, all_items: np.ndarray, spans: np.ndarray, faulty: np.ndarray
) -> tuple[int, int, int]:
    """The first unsound beam, its fault and the item at fault; beam -1 if all are sound.

    `faulty` is set for each span at which that beam is unsound.
    """
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        moves, fault, first_fault, culprit = moves_with_span(items), it.SOUND, it.SOUND, 0
        for index in range(len(spans) if moves else 1):
            layout = lay_out(items, spans[index])
            fault = layout.fault
            if fault == it.SOUND and not reduce_statics(items, layout).stable:
                fault = it.MECHANISM
            if fault != it.SOUND:
                faulty[index : index + 1 if moves else len(spans)] = True
                if first_fault == it.SOUND:
                    first_fault, culprit = fault, layout.culprit
        if first_fault != it.SOUND:
            return beam, first_fault, culprit
    return -1, it.SOUND, 0
