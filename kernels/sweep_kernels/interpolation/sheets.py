"""Sheets: polynomials in phi whose terms are polynomials in the mix of a beam's loads."""

import numpy as np

from sweep_kernels.interpolation.cells import (
    CENTRE,
    DIRECT,
    FIRST_RIGID,
    FIRST_TERM,
    HIGH,
    LEFT,
    LOW,
    OCTAVE_BIAS,
    OCTAVE_SHIFT,
    OCTAVES,
    PARTS,
    RIGHT,
    SHORT,
    SHORT_TERMS,
    TERMS,
)
from sweep_kernels.interpolation.polynomials import cell_at, polynomial_at
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import Mask, Vector, fma

_ALL = (TERMS,) * TERMS


@inner(inline=True)
def top_of(index: np.ndarray, phi: float, mix: float) -> np.uint64:
    """The widest row that holds a case."""
    octave = (np.float64(phi).view(np.int64) >> OCTAVE_SHIFT) - OCTAVE_BIAS
    line = 0 if octave < 0 else (octave if octave < OCTAVES else OCTAVES - 1)
    return np.uint64(index[np.uint64(line), cell_at(mix)])


@inner(inline=True)
def part_of(table: np.ndarray, row: np.uint64, phi: float, mix: float) -> np.uint64:
    """Which part of a row that is cut holds a case."""
    part = row + np.uint64(table[row, PARTS])
    while phi >= table[part, HIGH] or mix >= table[part, RIGHT]:
        part += np.uint64(1)
    return part


@inner(inline=True)
def sheet_of(index: np.ndarray, table: np.ndarray, phi: float, mix: float) -> np.uint64:
    """The row that holds a case, and is cut no further."""
    row = top_of(index, phi, mix)
    while table[row, PARTS] > 0:
        row = part_of(table, row, phi, mix)
    return row


@inner(inline=True)
def lies_on(sheet: np.ndarray, phi: Vector, mix: Vector) -> Mask:
    """Which of a vector of cases are within a row's box."""
    return (phi >= sheet[LOW]) & (phi < sheet[HIGH]) & (mix >= sheet[LEFT]) & (mix < sheet[RIGHT])


@inner(inline=True)
def _series(sheet: np.ndarray, first: int, step: int, count: int, place: float) -> float:
    last = first + step * (count - 1)
    value = fma(sheet[np.uint64(last)], place, sheet[np.uint64(last - step)])
    for lower in range(2, count):
        value = fma(value, place, sheet[np.uint64(last - lower * step)])
    return value


@inner(inline=True)
def _term(sheet: np.ndarray, term: int, counts: tuple, place: float) -> float:
    return _series(sheet, FIRST_TERM + term, TERMS, counts[term], place)


@inner(inline=True)
def _gain(sheet: np.ndarray, n: tuple, phi: float, x: float) -> float:
    low = sheet[CENTRE], _term(sheet, 0, n, x), _term(sheet, 1, n, x), _term(sheet, 2, n, x)
    middle = _term(sheet, 3, n, x), _term(sheet, 4, n, x), _term(sheet, 5, n, x)
    high = _term(sheet, 6, n, x), _term(sheet, 7, n, x), _term(sheet, 8, n, x)
    found = polynomial_at(low + middle + high + (_term(sheet, 9, n, x),), phi)
    return fma(fma(phi, 1 - sheet[DIRECT], sheet[DIRECT]), found, 0.0)


@inner(inline=True)
def values_on(sheet: np.ndarray, phi: float, mix: float) -> tuple[float, float]:
    """The peak without shear and the gain, of a case or of a vector of them."""
    x = (2 * mix - (sheet[LEFT] + sheet[RIGHT])) * (1 / (sheet[RIGHT] - sheet[LEFT]))
    gain = _gain(sheet, SHORT_TERMS, phi, x) if sheet[SHORT] > 0 else _gain(sheet, _ALL, phi, x)
    return _series(sheet, FIRST_RIGID, 1, TERMS, x), gain


@kernel(allocates=False)
def fill_rows(table: np.ndarray, sheets: np.ndarray, places: np.ndarray, rows: np.ndarray) -> None:
    """Rows of a table of curves: each is one of these sheets, none of them direct, at a place."""
    for row in range(len(rows)):
        sheet = table[np.uint64(sheets[row])]
        for column in range(FIRST_TERM):
            rows[row, column] = sheet[column]
        for term in range(TERMS):
            rows[row, FIRST_TERM + term] = _term(sheet, term, _ALL, places[row])
