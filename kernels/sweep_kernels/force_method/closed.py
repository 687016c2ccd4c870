"""Beams whose peak cannot move, for which deflection = B(L)/EI + S(L)/GA.

That holds if shear leaves the redundants as they are, and if bending and shear, under each
channel of load, all peak at one point and in one direction. The states show whether they do.
"""

from typing import Any

import numpy as np

from sweep_kernels.force_method.load_states import CHANNEL, COUPLES, FORCES, LINE_LOADS, OWN_WEIGHT
from sweep_kernels.force_method.quintics import TERMS, highest_point, quintic_of, value_at
from sweep_kernels.force_method.unit_states import BENDING, NEXT, SHEAR, STATE, States
from sweep_kernels.jit import inner

AGREEMENT = 1e-13


@inner
def _rigid_weights(gaps: np.ndarray, reach: np.ndarray, load: int) -> np.ndarray:
    """The weights of all states under the one state `load`, without shear."""
    size, weights = len(reach), np.zeros(len(gaps))
    system, weights[load] = np.zeros((size, size)), 1.0
    for row in range(size):  # F = L D L^T, with L below the diagonal and L D above it
        weights[row] = -gaps[load, BENDING, row]
        for column in range(reach[row], row + 1):
            entry = gaps[column, BENDING, row]
            for earlier in range(max(reach[row], reach[column]), column):
                entry -= system[row, earlier] * system[earlier, column]
            system[column, row] = entry
            if column < row:
                system[row, column] = entry / system[column, column]
                weights[row] -= system[row, column] * weights[column]
    for row in range(size - 1, -1, -1):
        weights[row] /= system[row, row]
        for column in range(reach[row], row):
            weights[column] -= system[column, row] * weights[row]
    return weights


@inner(allocates=False)
def _shear_opens_gap(gaps: np.ndarray, weights: np.ndarray) -> bool:
    """Whether shear strain, under these redundants, breaks compatibility."""
    for redundant in range(gaps.shape[2]):
        gap = scale = 0.0
        for state in range(len(weights)):
            gap += gaps[state, SHEAR, redundant] * weights[state]
            for part in range(2):
                scale += abs(gaps[state, part, redundant] * weights[state])
        if abs(gap) > 1e-15 * scale:
            return True
    return False


@inner
def _extreme(curve: np.ndarray) -> tuple[float, int, float]:
    """The signed peak of a piecewise quintic, its piece, and its t."""
    peak, best_piece, best_t, roots = 0.0, 0, 0.0, np.empty(TERMS)
    for piece in range(len(curve)):
        t = highest_point(quintic_of(curve[piece]), roots)
        value = value_at(quintic_of(curve[piece]), t)
        if abs(value) > abs(peak) * (1 + AGREEMENT):
            peak, best_piece, best_t = value, piece, t
    return peak, best_piece, best_t


@inner
def _curve(states: States, weights: np.ndarray, part: int) -> tuple[np.ndarray, float]:
    """One part of the deflection, and the size of the largest term that went into it."""
    curve, size = np.zeros((len(states.heads) - 1, TERMS)), 0.0
    for piece in range(len(curve)):
        entry = states.heads[piece]
        while entry >= 0:
            for power in range(TERMS):
                term = weights[states.chain[entry, STATE]] * states.polynomials[entry, part, power]
                curve[piece, power] += term
                size = max(size, abs(term))
            entry = states.chain[entry, NEXT]
    return curve, size


@inner
def closed_form(
    stations: np.ndarray, states: States, reach: np.ndarray, loads: np.ndarray, peaks: np.ndarray
) -> float:
    """The position of the peak in spans, or NaN if it moves. Sets `peaks[part, channel]`."""
    leader, piece, t = 0.0, 0, 0.0
    for load in range(len(loads)):
        weights, channel = (
            _rigid_weights(states.gaps, reach, len(reach) + load),
            loads[load, CHANNEL],
        )
        if _shear_opens_gap(states.gaps, weights):
            return np.nan
        for part in range(2):
            curve, size = _curve(states, weights, part)
            peak, own_piece, own_t = _extreme(curve)
            # Under couples alone, a shear part that is truly zero comes out as rounding noise.
            if abs(peak) > 1e-14 * max(size, peaks[BENDING, channel]):
                if leader == 0:
                    leader, piece, t = peak, own_piece, own_t
                there = value_at(quintic_of(curve[piece]), t) * (1 if leader > 0 else -1)
                if there < abs(peak) * (1 - AGREEMENT):
                    return np.nan
                peaks[part, channel] = abs(peak)
    return stations[piece] + t * (stations[piece + 1] - stations[piece])


@inner(inline=True)
def span_terms(peaks: np.ndarray, span: Any) -> tuple[Any, Any, Any, Any]:
    """B and S for the applied loads, then for a unit weight per length. `span` may be an array."""
    square = span * span
    bending = peaks[BENDING, COUPLES] + span * (
        peaks[BENDING, FORCES] + span * peaks[BENDING, LINE_LOADS]
    )
    shear = peaks[SHEAR, COUPLES] + span * (peaks[SHEAR, FORCES] + span * peaks[SHEAR, LINE_LOADS])
    own_bending = peaks[BENDING, OWN_WEIGHT] * square * square
    return bending * square, shear, own_bending, peaks[SHEAR, OWN_WEIGHT] * square
