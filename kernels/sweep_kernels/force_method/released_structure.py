"""The released structure: equilibrium of the joints, and the choice of redundants.

Each joint has four unknowns: its support's force R and couple C, and the shear force V and the
moment M with which the next element starts. With V', M' and l' those of the element before it,
and a force P and a couple T on joint j, rows 2j and 2j + 1 are

    R - V + V' = P,  M - C - M' - V' l' = T.

Gauss-Jordan elimination solves them for as many unknowns as they fix. Those are the forces of the
released structure, and the rest are the redundants (Robinson's rank technique, in Integrated Theory
of Finite Element Methods). A row without a pivot means a mechanism.

No entry is the inverse of a length, so very short elements do no harm. A row is zero outside a
window of columns, which keeps the work on a long beam small.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.layout import (
    CLAMPED,
    HELD,
    HINGED,
    SPRING,
    Layout,
    lay_out,
    moves_with_span,
    takes_couple,
    takes_force,
)
from sweep_kernels.jit import inner, kernel

# A joint's columns: R, C, V and M, and the right-hand sides for P = 1 and for T = 1.
WIDTH = 6
FORCE, COUPLE, SHEAR_FORCE, MOMENT, UNIT_FORCE, UNIT_COUPLE = range(WIDTH)
# Columns of `ReleasedStructure.rows`: the unknown that a row gives, and its window.
PIVOT, LOW, HIGH = range(3)

# Unknowns that are taken last as pivots become the redundants. Moments over supports give the
# three-moment equations, which are banded and stay well conditioned over any number of spans. A
# spring's force as a redundant keeps its precision however soft the spring is, so the softest are
# taken last.
REACTION, INNER_FORCE, SUPPORT_MOMENT, SPRING_FORCE, SPRING_COUPLE = 1e6, 1.0, 1e-2, 1e-6, 1e-7
STIFFEST = 1e18  # N/m
# Many such forces would make the equations dense, and ill conditioned if the springs are stiff. So
# where `Layout.beam_stiffness` is given, those at least this share as stiff count as reactions.
FIRM, FAR_STIFFER = 1e-3, 100.0
LONGEST_FREE_LENGTH = 1e3  # in distances between firm supports, which bounds the condition number

# A beam held only by a lever arm shorter than this, in spans, counts as a mechanism.
SMALLEST_PIVOT = 1e-6
# A short lever costs the square of its length in precision, so any other pivot goes first.
SHORT_LEVER, LAST_RESORT = 1e-3, 1e-40


class ReleasedStructure(NamedTuple):
    """The equations after elimination. `redundants` are their columns, from the left."""

    equations: np.ndarray
    rows: np.ndarray
    redundants: np.ndarray
    stable: bool


@inner(allocates=False)
def _is_firm(layout: Layout, station: int, since_firm: float) -> bool:
    """Whether a spring, so far from the last support that is firm, may count as one itself.

    Its force is then a difference of moments, whose rounding moves it by that over its stiffness.
    That must be small beside what the beam would bend there, held by far stiffer supports alone.
    """
    x, features = layout.stations, layout.features
    stiffness, lever, nearest, second = features[station, SPRING], since_firm, math.inf, math.inf
    for other in layout.joints if layout.beam_stiffness else layout.joints[:0]:
        distance = abs(x[other] - x[station])
        holds = features[other, HELD] > 0 or features[other, SPRING] > FAR_STIFFER * stiffness
        lever = min(lever, distance) if holds else lever
        for _ in range(int(holds) + int(takes_couple(features, other))):
            nearest, second = min(nearest, distance), min(second, max(nearest, distance))
    free_length = min(max(lever, second), LONGEST_FREE_LENGTH * lever)
    return 0 < FIRM * layout.beam_stiffness <= stiffness * lever * lever * free_length


@inner(allocates=False)
def _set_up(layout: Layout, equations: np.ndarray, priority: np.ndarray) -> None:
    """Write the equations of equilibrium, and the priority of each unknown as a pivot."""
    x, features, joints = layout.stations, layout.features, layout.joints
    last_firm = -x[-1]
    for joint in range(len(joints)):
        station, row, base = joints[joint], 2 * joint, WIDTH * joint
        equations[row, base + UNIT_FORCE] = equations[row + 1, base + UNIT_COUPLE] = 1
        if takes_force(features, station):
            spring = SPRING_FORCE * math.sqrt(features[station, SPRING] / STIFFEST)
            firm = features[station, HELD] > 0 or _is_firm(layout, station, x[station] - last_firm)
            equations[row, base + FORCE], priority[base + FORCE] = 1, REACTION if firm else spring
            last_firm = x[station] if firm else last_firm
        if takes_couple(features, station):
            equations[row + 1, base + COUPLE] = -1
            priority[base + COUPLE] = REACTION if features[station, CLAMPED] else SPRING_COUPLE
        if joint < len(joints) - 1:
            length = x[joints[joint + 1]] - x[station]
            equations[row, base + SHEAR_FORCE], equations[row + 2, base + SHEAR_FORCE] = -1, 1
            equations[row + 3, base + SHEAR_FORCE], priority[base + SHEAR_FORCE] = (
                -length,
                INNER_FORCE,
            )
            if features[station, HINGED] < math.inf:
                equations[row + 1, base + MOMENT], equations[row + 3, base + MOMENT] = 1, -1
                rigid = SUPPORT_MOMENT if takes_force(features, station) else INNER_FORCE
                priority[base + MOMENT] = SPRING_COUPLE if features[station, HINGED] else rigid


@inner(allocates=False)
def _best_in_row(row: np.ndarray, priority: np.ndarray, low: int, high: int) -> tuple[float, int]:
    """The merit and the column of a row's best pivot; 0 and -1 if it has none."""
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
    equations: np.ndarray, rows: np.ndarray, priority: np.ndarray, merits: np.ndarray, row: int
) -> None:
    """Pivot on the best entry of `row`, and renew the merits of the rows that change."""
    low, high = rows[row, LOW], rows[row, HIGH]
    column = _best_in_row(equations[row], priority, low, high)[1]
    pivot, rows[row, PIVOT], priority[column], merits[row] = equations[row, column], column, 0, 0
    for entry in range(low, high):
        equations[row, entry] /= pivot
    for other in range(len(equations)):
        if rows[other, LOW] <= column < rows[other, HIGH] and other != row:
            factor = equations[other, column]
            if factor != 0:
                for entry in range(low, high):
                    equations[other, entry] -= factor * equations[row, entry]
                start, end = min(low, rows[other, LOW]), max(high, rows[other, HIGH])
                rows[other, LOW], rows[other, HIGH] = start, end
                if rows[other, PIVOT] < 0:
                    merits[other] = _best_in_row(equations[other], priority, start, end)[0]


@inner(allocates=False)
def _greatest(merits: np.ndarray) -> int:
    best = 0
    for row in range(len(merits)):
        best = row if merits[row] > merits[best] else best
    return best


@inner
def release(layout: Layout) -> ReleasedStructure:
    """Solve equilibrium for as many unknowns as it fixes. The rest are the redundants."""
    size, columns = 2 * len(layout.joints), WIDTH * len(layout.joints)
    equations, priority, merits = np.zeros((size, columns)), np.zeros(columns), np.zeros(size)
    rows, redundants, count = np.empty((size, 3), np.int64), np.empty(columns, np.int64), 0
    _set_up(layout, equations, priority)
    for row in range(size):
        low, high = WIDTH * max(row // 2 - 1, 0), WIDTH * (row // 2 + 1)
        rows[row, PIVOT], rows[row, LOW], rows[row, HIGH] = -1, low, high
        merits[row] = _best_in_row(equations[row], priority, low, high)[0]
    for _ in range(size):
        row = _greatest(merits)
        if merits[row] == 0:
            return ReleasedStructure(equations, rows, redundants, False)
        _eliminate(equations, rows, priority, merits, row)
    for column in range(columns):
        if priority[column] > 0:
            redundants[count] = column
            count += 1
    return ReleasedStructure(equations, rows, redundants[:count], True)


@inner(allocates=False)
def fill_unit_state(released: ReleasedStructure, redundant: int, unknowns: np.ndarray) -> None:
    """Set the unknowns that are in equilibrium with one unit redundant and no load."""
    column = released.redundants[redundant]
    unknowns[:] = 0.0
    unknowns[column] = 1
    for row in range(len(released.rows)):
        unknowns[released.rows[row, PIVOT]] = -released.equations[row, column]


@inner(allocates=False)
def carry_joint_loads(released: ReleasedStructure, loads: np.ndarray, unknowns: np.ndarray) -> None:
    """Set the unknowns that carry `loads`, by column, while every redundant is zero."""
    unknowns[:] = 0.0
    for row in range(len(released.rows)):
        pivot = released.rows[row, PIVOT]
        for column in range(released.rows[row, LOW], released.rows[row, HIGH]):
            if loads[column] != 0:
                unknowns[pivot] += released.equations[row, column] * loads[column]


@kernel(brief=True)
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
            if fault == it.SOUND and not release(layout).stable:
                fault = it.MECHANISM
            if fault != it.SOUND:
                faulty[index : index + 1 if moves else len(spans)] = True
                if first_fault == it.SOUND:
                    first_fault, culprit = fault, layout.culprit
        if first_fault != it.SOUND:
            return beam, first_fault, culprit
    return -1, it.SOUND, 0
