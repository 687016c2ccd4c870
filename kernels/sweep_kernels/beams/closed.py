"""Beams whose peak cannot move, for which deflection = B(L)/EI + S(L)/GA.

That holds if shear leaves the redundants as they are, and if bending and shear, under each
channel of load, all peak at one point and in one direction. The tables show whether they do.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams.quintics import Quintic, highest_point, value_at
from sweep_kernels.beams.unit_states import (
    BENDING,
    COUPLES,
    FORCES,
    LINE_LOADS,
    OWN_WEIGHT,
    SHEAR,
    TERMS,
    Tables,
)
from sweep_kernels.jit import inlined, inner

AGREEMENT = 1e-13


class ClosedForm(NamedTuple):
    """`peaks[part, channel]` are magnitudes at `position`, in spans. Valid only if `holds`."""

    holds: bool
    peaks: np.ndarray
    position: float


@inner
def _rigid_redundants(tables: Tables, load: int) -> np.ndarray:
    """The weights of all states under one channel of load, without shear."""
    _, size, states = tables.flexibility.shape
    loads, system, weights = states - size, tables.flexibility[BENDING].copy(), np.zeros(states)
    for pivot in range(size):
        for row in range(size):
            factor = system[row, loads + pivot] / system[pivot, loads + pivot]
            for state in range(states if row != pivot else 0):
                system[row, state] -= factor * system[pivot, state]
    weights[load] = 1
    for row in range(size):
        weights[loads + row] = -system[row, load] / system[row, loads + row]
    return weights


@inner
def _shear_opens_gap(tables: Tables, weights: np.ndarray) -> bool:
    """Whether shear strain, under these redundants, breaks compatibility."""
    for redundant in range(tables.flexibility.shape[1]):
        gap = scale = 0.0
        for state in range(len(weights)):
            gap += tables.flexibility[SHEAR, redundant, state] * weights[state]
            for part in range(2):
                scale += abs(tables.flexibility[part, redundant, state] * weights[state])
        if abs(gap) > 1e-15 * scale:
            return True
    return False


@inlined
def _quintic(terms: np.ndarray) -> Quintic:
    return terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]


@inner
def _extreme(curve: np.ndarray) -> tuple[float, int, float]:
    """The signed peak of a piecewise quintic, its piece, and its t."""
    peak, best_piece, best_t, roots = 0.0, 0, 0.0, np.empty(TERMS)
    for piece in range(len(curve)):
        t = highest_point(_quintic(curve[piece]), roots)
        value = value_at(_quintic(curve[piece]), t)
        if abs(value) > abs(peak) * (1 + AGREEMENT):
            peak, best_piece, best_t = value, piece, t
    return peak, best_piece, best_t


@inner
def _add_curve(tables: Tables, weights: np.ndarray, part: int, curve: np.ndarray) -> None:
    for piece in range(len(curve)):
        for state in range(len(weights)):
            for power in range(TERMS):
                term = tables.polynomials[it.DEFLECTION, part, piece, state, power]
                curve[piece, power] += weights[state] * term


@inner
def closed_form(tables: Tables) -> ClosedForm:
    """Test a beam whose layout is the same at every span."""
    peaks, stations = np.zeros((2, 4)), tables.stations
    if tables.has_springs:
        return ClosedForm(False, peaks, 0.0)
    leader, piece, t = 0.0, 0, 0.0
    for load in range(len(tables.channels)):
        weights = _rigid_redundants(tables, load)
        if _shear_opens_gap(tables, weights):
            return ClosedForm(False, peaks, 0.0)
        for part in range(2):
            curve = np.zeros((len(stations) - 1, TERMS))
            _add_curve(tables, weights, part, curve)
            peak, own_piece, own_t = _extreme(curve)
            if leader == 0:
                leader, piece, t = peak, own_piece, own_t
            there = value_at(_quintic(curve[piece]), t) * (1 if leader > 0 else -1)
            # Under couples alone, a shear part that is truly zero comes out as rounding noise.
            noise = part == SHEAR and abs(peak) < 1e-14 * peaks[BENDING, tables.channels[load]]
            if not noise and there < abs(peak) * (1 - AGREEMENT):
                return ClosedForm(False, peaks, 0.0)
            peaks[part, tables.channels[load]] = 0.0 if noise else abs(peak)
    return ClosedForm(True, peaks, stations[piece] + t * (stations[piece + 1] - stations[piece]))


@inlined
def span_terms(peaks: np.ndarray, span: float) -> tuple[float, float, float, float]:
    """B and S for the applied loads, then for a unit weight per length."""
    square = span * span
    bending = peaks[BENDING, COUPLES] + span * (
        peaks[BENDING, FORCES] + span * peaks[BENDING, LINE_LOADS]
    )
    shear = peaks[SHEAR, COUPLES] + span * (peaks[SHEAR, FORCES] + span * peaks[SHEAR, LINE_LOADS])
    own_bending = peaks[BENDING, OWN_WEIGHT] * square * square
    return bending * square, shear, own_bending, peaks[SHEAR, OWN_WEIGHT] * square
