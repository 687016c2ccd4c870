"""Finding the row of a table that holds a value of phi, and the gain there."""

import numpy as np

from sweep_kernels.curves.cells import (
    CELL_BIAS,
    CELLS,
    CENTRE,
    FIRST_TERM,
    HIGH,
    LONGEST,
    LOW,
    QUARTER_SHIFT,
    SHORTEST,
    TERMS,
)
from sweep_kernels.jit import inlined
from sweep_kernels.vectors import VECTOR, fma, load, spread

Terms = tuple[float, ...]  # the centre, then the coefficients


@inlined
def row_of(index: np.ndarray, table: np.ndarray, curve: int, phi: float) -> np.uint64:
    """The row that holds `phi`, whose cell must have been fitted."""
    quarter = (np.float64(phi).view(np.int64) >> QUARTER_SHIFT) - CELL_BIAS
    cell = 0 if quarter < 0 else (quarter if quarter < CELLS else CELLS - 1)
    row = np.uint64(index[np.uint64(cell), np.uint64(curve)])
    while phi > table[row, HIGH]:
        row += np.uint64(1)
    return row


@inlined
def row_below(index: np.ndarray, table: np.ndarray, last: np.uint64, phi: float) -> np.uint64:
    """`row_of` in a table of one curve, where it is mostly the row before `last`.

    The processor can start on that guess without waiting for the index.
    """
    before = last - np.uint64(1)
    if last > 1 and table[before, LOW] < phi < table[before, HIGH]:
        return before
    return row_of(index, table, 0, phi)


@inlined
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


@inlined
def spread_terms(t: Terms) -> Terms:
    """A polynomial in every lane of vectors."""
    first = spread(t[0]), spread(t[1]), spread(t[2]), spread(t[3]), spread(t[4]), spread(t[5])
    return first + (spread(t[6]), spread(t[7]), spread(t[8]), spread(t[9]), spread(t[10]))  # noqa: RUF005


@inlined
def terms_held(held: np.ndarray) -> Terms:
    """The polynomials of a vector of rows, which are held column by column."""
    centre, t = load(held, CENTRE * VECTOR), held[FIRST_TERM * VECTOR :]
    low = load(t, 0), load(t, VECTOR), load(t, 2 * VECTOR), load(t, 3 * VECTOR)
    high = load(t, 4 * VECTOR), load(t, 5 * VECTOR), load(t, 6 * VECTOR), load(t, 7 * VECTOR)
    return (centre,) + low + high + (load(t, 8 * VECTOR), load(t, 9 * VECTOR))  # noqa: RUF005


@inlined
def _term_at(sheet: np.ndarray, term: int, place: float) -> float:
    last = FIRST_TERM + term + TERMS * (TERMS - 1)
    value = fma(sheet[np.uint64(last)], place, sheet[np.uint64(last - TERMS)])
    for lower in range(2, TERMS):
        value = fma(value, place, sheet[np.uint64(last - lower * TERMS)])
    return value


@inlined
def terms_on(sheet: np.ndarray, span: float) -> Terms:
    """The polynomial of a sheet at a span, or those at a vector of spans."""
    x = (2 * span - (sheet[SHORTEST] + sheet[LONGEST])) * (1 / (sheet[LONGEST] - sheet[SHORTEST]))
    low = _term_at(sheet, 0, x), _term_at(sheet, 1, x), _term_at(sheet, 2, x), _term_at(sheet, 3, x)
    middle = _term_at(sheet, 4, x), _term_at(sheet, 5, x), _term_at(sheet, 6, x)
    high = _term_at(sheet, 7, x), _term_at(sheet, 8, x), _term_at(sheet, 9, x)
    return (sheet[CENTRE],) + low + middle + high  # noqa: RUF005


@inlined
def gain_at(terms: Terms, phi: float) -> float:
    """phi * s(phi), by Estrin's scheme, whose chains of operations are short. Never -0."""
    centre, c0, c1, c2, c3, c4, c5, c6, c7, c8, c9 = terms
    u = phi - centre
    square = u * u
    fourth = square * square
    low = fma(fma(c3, u, c2), square, fma(c1, u, c0))
    high = fma(fma(c9, u, c8), fourth, fma(fma(c7, u, c6), square, fma(c5, u, c4)))
    return fma(phi, fma(high, fourth, low), 0.0)
