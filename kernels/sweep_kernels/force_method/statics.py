"""Equilibrium of the joints, and the choice of redundants.

Each joint has four unknowns: its support's force and couple, and the shear force and the moment
with which the next link starts. Rows 2j and 2j + 1 balance the forces and the moments on joint j.
No entry is the inverse of a length, so very short links do no harm. A row is zero outside a window
of columns, which keeps the work on a long beam small.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.layout import (
    CLAMPED,
    GRADE,
    HELD,
    HINGED,
    SPRING,
    Layout,
    bears,
    lay_out,
    moves_with_span,
    restrains,
)
from sweep_kernels.jit import inner, kernel

# A joint's columns. The last two start as the identity, and end as the inverse.
WIDTH = 6
FORCE, COUPLE, SHEAR_FORCE, MOMENT, UNIT_FORCE, UNIT_COUPLE = range(WIDTH)
# Columns of `Statics.rows`: the unknown that a row gives, and its window.
PIVOT, LOW, HIGH = range(3)

# Unknowns that are taken last as pivots become the redundants. Moments over supports give the
# three-moment equations, which are banded and stay well conditioned over any number of spans. A
# spring's force as a redundant keeps its precision however soft the spring is, so the softest are
# taken last.
REACTION, INNER_FORCE, SUPPORT_MOMENT, SPRING_FORCE, SPRING_COUPLE = 1e6, 1.0, 1e-2, 1e-6, 1e-7
STIFFEST = 1e18  # N/m
# Many such forces would make the equations dense, and ill conditioned if the springs are stiff. So
# those of a graded beam that are at least this share as stiff as the beam count as reactions.
FIRM, FAR_STIFFER = 1e-3, 100.0
LONGEST_REACH = 1e3  # in distances between firm supports, which bounds the condition number

# A beam held only by a lever arm shorter than this, in spans, counts as a mechanism.
SMALLEST_PIVOT = 1e-6
# A short lever costs the square of its length in precision, so any other pivot goes first.
SHORT_LEVER, LAST_RESORT = 1e-3, 1e-40


class Statics(NamedTuple):
    """The equations after Gauss-Jordan elimination. `redundants` are columns, from the left."""

    matrix: np.ndarray
    rows: np.ndarray
    redundants: np.ndarray
    stable: bool


@inner(allocates=False)
def _is_firm(layout: Layout, station: int, since_firm: float) -> bool:
    """Whether a spring, so far from the last support that is firm, may count as one itself.

    Its force is then a difference of moments, whose rounding moves it by that over its stiffness.
    That must be small beside what the beam would bend there, held by far stiffer supports alone.
    """
    x, marks = layout.stations, layout.marks
    stiffness, lever, nearest, second = marks[station, SPRING], since_firm, math.inf, math.inf
    for other in layout.joints if marks[station, GRADE] else layout.joints[:0]:
        distance = abs(x[other] - x[station])
        holds = marks[other, HELD] > 0 or marks[other, SPRING] > FAR_STIFFER * stiffness
        lever = min(lever, distance) if holds else lever
        for _ in range(int(holds) + int(restrains(marks, other))):
            nearest, second = min(nearest, distance), min(second, max(nearest, distance))
    reach = min(max(lever, second), LONGEST_REACH * lever)
    return 0 < FIRM * marks[station, GRADE] <= stiffness * lever * lever * reach


@inner(allocates=False)
def _set_up(layout: Layout, matrix: np.ndarray, priority: np.ndarray) -> None:
    x, marks, joints = layout.stations, layout.marks, layout.joints
    last_firm = -x[-1]
    for joint in range(len(joints)):
        station, row, own = joints[joint], 2 * joint, WIDTH * joint
        matrix[row, own + UNIT_FORCE] = matrix[row + 1, own + UNIT_COUPLE] = 1
        if bears(marks, station):
            spring = SPRING_FORCE * math.sqrt(marks[station, SPRING] / STIFFEST)
            firm = marks[station, HELD] > 0 or _is_firm(layout, station, x[station] - last_firm)
            matrix[row, own + FORCE], priority[own + FORCE] = 1, REACTION if firm else spring
            last_firm = x[station] if firm else last_firm
        if restrains(marks, station):
            matrix[row + 1, own + COUPLE] = -1
            priority[own + COUPLE] = REACTION if marks[station, CLAMPED] else SPRING_COUPLE
        if joint < len(joints) - 1:
            length = x[joints[joint + 1]] - x[station]
            matrix[row, own + SHEAR_FORCE], matrix[row + 2, own + SHEAR_FORCE] = -1, 1
            matrix[row + 3, own + SHEAR_FORCE], priority[own + SHEAR_FORCE] = -length, INNER_FORCE
            if not marks[station, HINGED]:
                matrix[row + 1, own + MOMENT], matrix[row + 3, own + MOMENT] = 1, -1
                priority[own + MOMENT] = SUPPORT_MOMENT if bears(marks, station) else INNER_FORCE


@inner(allocates=False)
def _best_in_row(row: np.ndarray, priority: np.ndarray, low: int, high: int) -> tuple[float, int]:
    best, best_column = 0.0, -1
    for column in range(low, high):
        size = abs(row[column])
        if size >= SMALLEST_PIVOT:
            merit = size * priority[column] * (1.0 if size >= SHORT_LEVER else LAST_RESORT)
            if merit > best:
                best, best_column = merit, column
    return best, best_column


@inner(allocates=False)
def _eliminate(
    matrix: np.ndarray, rows: np.ndarray, priority: np.ndarray, merits: np.ndarray, row: int
) -> None:
    """Pivot on the best entry of `row`, and renew the merits of the rows that change."""
    low, high = rows[row, LOW], rows[row, HIGH]
    column = _best_in_row(matrix[row], priority, low, high)[1]
    pivot, rows[row, PIVOT], priority[column], merits[row] = matrix[row, column], column, 0, 0
    for entry in range(low, high):
        matrix[row, entry] /= pivot
    for other in range(len(matrix)):
        if rows[other, LOW] <= column < rows[other, HIGH] and other != row:
            factor = matrix[other, column]
            if factor != 0:
                for entry in range(low, high):
                    matrix[other, entry] -= factor * matrix[row, entry]
                start, end = min(low, rows[other, LOW]), max(high, rows[other, HIGH])
                rows[other, LOW], rows[other, HIGH] = start, end
                if rows[other, PIVOT] < 0:
                    merits[other] = _best_in_row(matrix[other], priority, start, end)[0]


@inner(allocates=False)
def _greatest(merits: np.ndarray) -> int:
    best = 0
    for row in range(len(merits)):
        best = row if merits[row] > merits[best] else best
    return best


@inner
def reduce_statics(layout: Layout) -> Statics:
    """Solve equilibrium for as many unknowns as it fixes. The rest are the redundants."""
    size, columns = 2 * len(layout.joints), WIDTH * len(layout.joints)
    matrix, priority, merits = np.zeros((size, columns)), np.zeros(columns), np.zeros(size)
    rows, redundants, count = np.empty((size, 3), np.int64), np.empty(columns, np.int64), 0
    _set_up(layout, matrix, priority)
    for row in range(size):
        low, high = WIDTH * max(row // 2 - 1, 0), WIDTH * (row // 2 + 1)
        rows[row, PIVOT], rows[row, LOW], rows[row, HIGH] = -1, low, high
        merits[row] = _best_in_row(matrix[row], priority, low, high)[0]
    for _ in range(size):
        row = _greatest(merits)
        if merits[row] == 0:
            return Statics(matrix, rows, redundants, False)
        _eliminate(matrix, rows, priority, merits, row)
    for column in range(columns):
        if priority[column] > 0:
            redundants[count] = column
            count += 1
    return Statics(matrix, rows, redundants[:count], True)


@kernel
def find_fault(
    offsets: np.ndarray,
    all_items: np.ndarray,
    beams: np.ndarray,
    spans: np.ndarray,
    faulty: np.ndarray,
) -> tuple[int, int, int]:
    """The first of `beams` that is unsound, its fault and the item at fault; -1 if none is.

    `faulty` is set for each span at which that beam is unsound.
    """
    for beam in beams:
        items = all_items[offsets[beam] : offsets[beam + 1]]
        moves, first_fault, culprit = moves_with_span(items), it.SOUND, 0
        for index in range(len(spans) if moves else 1):
            layout = lay_out(items, spans[index] if moves else 1.0)
            fault = layout.fault
            if fault == it.SOUND and not reduce_statics(layout).stable:
                fault = it.MECHANISM
            if fault != it.SOUND:
                faulty[index : index + 1 if moves else len(spans)] = True
                if first_fault == it.SOUND:
                    first_fault, culprit = fault, layout.culprit
        if first_fault != it.SOUND:
            return beam, first_fault, culprit
    return -1, it.SOUND, 0
