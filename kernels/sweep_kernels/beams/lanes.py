"""Solving a tile of cases side by side. The innermost loop always runs over the cases."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams.unit_states import (
    BENDING,
    COUPLES,
    FORCES,
    LINE_LOADS,
    SHEAR,
    SPRINGS,
    TERMS,
    Tables,
)
from sweep_kernels.jit import inner, kernel

LANES = 128

# Rows of `Tile.rows`, as offsets. They share one flat array, so that the compiler knows the
# distance between them and needs no test for overlap before it uses vector instructions.
SPAN, EI, GA, WEIGHT, PHI, PSI, PEAK, POSITION, FLOOR, TRIAL, HEIGHT, DOUBT = range(
    0, 12 * LANES, LANES
)
ROWS = 12
BOUND = TERMS * LANES  # in a piece's row, after the coefficients


class Tile(NamedTuple):
    """Scratch space for LANES cases."""

    rows: np.ndarray
    weights: np.ndarray  # [state, lane]
    matrix: np.ndarray  # [redundant, redundant, lane]
    pieces: np.ndarray  # [piece, power * LANES + lane]
    roots: np.ndarray


@kernel
def new_tile(tables: Tables) -> Tile:
    """Scratch space of the size that `tables` need."""
    _, redundants, states = tables.flexibility.shape
    return Tile(
        np.empty(ROWS * LANES),
        np.empty((states, LANES)),
        np.empty((redundants, redundants, LANES)),
        np.empty((len(tables.stations) - 1, BOUND + LANES)),
        np.empty(TERMS),
    )


@inner
def _weigh_loads(tables: Tables, tile: Tile, count: int) -> None:
    rows, weights = tile.rows, tile.weights
    for lane in range(count):
        span = rows[SPAN + lane]
        rows[PHI + lane] = rows[EI + lane] / (rows[GA + lane] * span * span)
        rows[PSI + lane] = 0.0
    for lane in range(count if tables.has_springs else 0):
        span = rows[SPAN + lane]
        rows[PSI + lane] = rows[EI + lane] / (span * span * span)
    for state in range(len(tables.channels)):
        channel = tables.channels[state]
        if channel == COUPLES:
            for lane in range(count):
                weights[state, lane] = 1 / rows[SPAN + lane]
        elif channel == FORCES:
            for lane in range(count):
                weights[state, lane] = 1.0
        elif channel == LINE_LOADS:
            for lane in range(count):
                weights[state, lane] = rows[SPAN + lane]
        else:
            for lane in range(count):
                weights[state, lane] = rows[WEIGHT + lane] * rows[SPAN + lane]


@inner
def _set_up_compatibility(tables: Tables, tile: Tile, count: int) -> None:
    """The lower triangle of F, and -d in the redundants' weights, for F X = -d."""
    rows, weights, matrix, loads = tile.rows, tile.weights, tile.matrix, len(tables.channels)
    for redundant in range(len(matrix)):
        for lane in range(count):
            weights[loads + redundant, lane] = 0.0
        for state in range(loads + redundant + 1):
            bending = tables.flexibility[BENDING, redundant, state]
            shear = tables.flexibility[SHEAR, redundant, state]
            springs = tables.flexibility[SPRINGS, redundant, state]
            if state < loads:
                for lane in range(count):
                    gap = bending + rows[PHI + lane] * shear + rows[PSI + lane] * springs
                    weights[loads + redundant, lane] -= gap * weights[state, lane]
            else:
                for lane in range(count):
                    gap = bending + rows[PHI + lane] * shear + rows[PSI + lane] * springs
                    matrix[redundant, state - loads, lane] = gap


@inner
def _solve_compatibility(tile: Tile, loads: int, count: int) -> None:
    """Gaussian elimination. F is symmetric and positive definite, so it needs no pivoting."""
    matrix, weights, size = tile.matrix, tile.weights, len(tile.matrix)
    for pivot in range(size):
        for row in range(pivot + 1, size):
            for lane in range(count):  # the upper triangle keeps the multipliers
                matrix[pivot, row, lane] = matrix[row, pivot, lane] / matrix[pivot, pivot, lane]
            for column in range(pivot + 1, row + 1):
                for lane in range(count):
                    matrix[row, column, lane] -= (
                        matrix[pivot, row, lane] * matrix[column, pivot, lane]
                    )
            for lane in range(count):
                weights[loads + row, lane] -= (
                    matrix[pivot, row, lane] * weights[loads + pivot, lane]
                )
    for step in range(size):
        row = size - 1 - step
        for lane in range(count):
            weights[loads + row, lane] /= matrix[row, row, lane]
        for later in range(row + 1, size):
            for lane in range(count):
                weights[loads + row, lane] -= (
                    matrix[row, later, lane] * weights[loads + later, lane]
                )


@kernel
def solve_weights(tables: Tables, tile: Tile, count: int) -> None:
    """From SPAN, EI, GA and WEIGHT, find PHI, PSI and the weight of every state."""
    _weigh_loads(tables, tile, count)
    _set_up_compatibility(tables, tile, count)
    _solve_compatibility(tile, len(tables.channels), count)


@inner
def combine_states(tables: Tables, quantity: int, tile: Tile, count: int) -> None:
    """Sum the weighted states into each piece's polynomial."""
    rows, weights, pieces, polynomials = tile.rows, tile.weights, tile.pieces, tables.polynomials
    springs = tables.has_springs and quantity == it.DEFLECTION
    for piece in range(len(pieces)):
        target = pieces[piece]
        for power in range(TERMS):
            start = power * LANES
            for lane in range(count):
                target[start + lane] = 0.0
            for state in range(len(weights)):
                bending = polynomials[quantity, BENDING, piece, state, power]
                shear = polynomials[quantity, SHEAR, piece, state, power]
                spring = polynomials[quantity, SPRINGS, piece, state, power] if springs else 0.0
                if spring != 0:
                    for lane in range(count):
                        target[start + lane] += weights[state, lane] * (rows[PSI + lane] * spring)
                if bending != 0 or shear != 0:
                    for lane in range(count):
                        term = bending + rows[PHI + lane] * shear
                        target[start + lane] += weights[state, lane] * term
