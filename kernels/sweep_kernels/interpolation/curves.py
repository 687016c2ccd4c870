"""A curve: the row of its table that holds a value of phi, and the shear ratio there."""

import numpy as np

from sweep_kernels.interpolation.cells import (
    CELL_BIAS,
    CELLS,
    CENTRE,
    FIRST_TERM,
    HIGH,
    LOW,
    QUARTER_SHIFT,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, fma, load, spread

Terms = tuple[float, ...]  # the centre, then the coefficients


@inner(inline=True)
def cell_at(value: float) -> np.uint64:
    """The cell of a value that is not negative."""
    quarter = (np.float64(value).view(np.int64) >> QUARTER_SHIFT) - CELL_BIAS
    return np.uint64(0 if quarter < 0 else (quarter if quarter < CELLS else CELLS - 1))


@inner(inline=True)
def row_of(index: np.ndarray, table: np.ndarray, phi: float) -> np.uint64:
    """The row that holds `phi`, whose cell must have been fitted."""
    row = np.uint64(index[cell_at(phi)])
    while phi > table[row, HIGH]:
        row += np.uint64(1)
    return row


@inner(inline=True)
def row_below(index: np.ndarray, table: np.ndarray, last: np.uint64, phi: float) -> np.uint64:
    """`row_of`, where it is mostly the row before `last`.

    The processor can start on that guess without waiting for the index.
    """
    before = last - np.uint64(1)
    if last > 1 and table[before, LOW] < phi < table[before, HIGH]:
        return before
    return row_of(index, table, phi)


@inner(inline=True)
def terms_of(table: np.ndarray, row: np.uint64) -> Terms:
    """A row's polynomial, in registers."""
    return (
        table[row, CENTRE],
        table[row, FIRST_TERM],
        table[row, FIRST_TERM + 1],
        table[row, FIRST_TERM + 2],
        table[row, FIRST_TERM + 3],
        table[row, FIRST_TERM + 4],
        table[row, FIRST_TERM + 5],
        table[row, FIRST_TERM + 6],
        table[row, FIRST_TERM + 7],
        table[row, FIRST_TERM + 8],
        table[row, FIRST_TERM + 9],
    )


@inner(inline=True)
def spread_terms(t: Terms) -> Terms:
    """A polynomial in every lane of vectors."""
    first = spread(t[0]), spread(t[1]), spread(t[2]), spread(t[3]), spread(t[4]), spread(t[5])
    return first + (spread(t[6]), spread(t[7]), spread(t[8]), spread(t[9]), spread(t[10]))  # noqa: RUF005


@inner(inline=True)
def terms_held(held: np.ndarray) -> Terms:
    """The polynomials of a vector of rows, which are held column by column."""
    centre, t = load(held, CENTRE * VECTOR), held[FIRST_TERM * VECTOR :]
    low = load(t, 0), load(t, VECTOR), load(t, 2 * VECTOR), load(t, 3 * VECTOR)
    high = load(t, 4 * VECTOR), load(t, 5 * VECTOR), load(t, 6 * VECTOR), load(t, 7 * VECTOR)
    return (centre,) + low + high + (load(t, 8 * VECTOR), load(t, 9 * VECTOR))  # noqa: RUF005


@inner(inline=True)
def polynomial_at(terms: Terms, phi: float) -> float:
    """By Estrin's scheme, whose chains of operations are short."""
    centre, c0, c1, c2, c3, c4, c5, c6, c7, c8, c9 = terms
    u = phi - centre
    square = u * u
    fourth = square * square
    low = fma(fma(c3, u, c2), square, fma(c1, u, c0))
    high = fma(fma(c9, u, c8), fourth, fma(fma(c7, u, c6), square, fma(c5, u, c4)))
    return fma(high, fourth, low)


@inner(inline=True)
def shear_ratio_at(terms: Terms, phi: float) -> float:
    """r = phi s(phi). Never -0."""
    return fma(phi, polynomial_at(terms, phi), 0.0)
