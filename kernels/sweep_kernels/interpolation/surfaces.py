"""A surface: patches of polynomials in phi whose terms are polynomials in the mix of the loads."""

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
    RIGHT,
    SHORT,
    SHORT_TERMS,
    TERMS,
    TO_PARTS,
)
from sweep_kernels.interpolation.curves import Terms, cell_at, polynomial_at
from sweep_kernels.jit import inner
from sweep_kernels.vectors import Mask, Vector, fma

_ALL = (TERMS,) * TERMS


@inner(inline=True)
def octave_at(phi: float) -> np.uint64:
    """The line of the index for a phi that is not negative."""
    octave = (np.float64(phi).view(np.int64) >> OCTAVE_SHIFT) - OCTAVE_BIAS
    return np.uint64(0 if octave < 0 else (octave if octave < OCTAVES else OCTAVES - 1))


@inner(inline=True)
def widest_of(index: np.ndarray, phi: float, mix: float) -> np.uint64:
    """The widest patch that holds a case."""
    return np.uint64(index[octave_at(phi), cell_at(mix)])


@inner(inline=True)
def part_of(table: np.ndarray, row: np.uint64, phi: float, mix: float) -> np.uint64:
    """Which part of a patch that is split holds a case."""
    part = row + np.uint64(table[row, TO_PARTS])
    while phi >= table[part, HIGH] or mix >= table[part, RIGHT]:
        part += np.uint64(1)
    return part


@inner(inline=True)
def patch_of(index: np.ndarray, table: np.ndarray, phi: float, mix: float) -> np.uint64:
    """The patch that holds a case, and is split no further."""
    row = widest_of(index, phi, mix)
    while table[row, TO_PARTS] > 0:
        row = part_of(table, row, phi, mix)
    return row


@inner(inline=True)
def lies_on(patch: np.ndarray, phi: Vector, mix: Vector) -> Mask:
    """Which of a vector of cases are within a patch."""
    return (phi >= patch[LOW]) & (phi < patch[HIGH]) & (mix >= patch[LEFT]) & (mix < patch[RIGHT])


@inner(inline=True)
def _series(patch: np.ndarray, first: int, step: int, count: int, place: float) -> float:
    last = first + step * (count - 1)
    value = fma(patch[np.uint64(last)], place, patch[np.uint64(last - step)])
    for lower in range(2, count):
        value = fma(value, place, patch[np.uint64(last - lower * step)])
    return value


@inner(inline=True)
def _term(patch: np.ndarray, term: int, counts: tuple, place: float) -> float:
    return _series(patch, FIRST_TERM + term, TERMS, counts[term], place)


@inner(inline=True)
def _terms(patch: np.ndarray, counts: tuple, place: float) -> Terms:
    n, x = counts, place
    low = _term(patch, 0, n, x), _term(patch, 1, n, x), _term(patch, 2, n, x), _term(patch, 3, n, x)
    middle = _term(patch, 4, n, x), _term(patch, 5, n, x), _term(patch, 6, n, x)
    high = _term(patch, 7, n, x), _term(patch, 8, n, x), _term(patch, 9, n, x)
    return (patch[CENTRE],) + low + middle + high  # noqa: RUF005


@inner(inline=True)
def curve_across(patch: np.ndarray, mix: float) -> tuple[float, Terms]:
    """A patch at one mix, or at a vector of them: the peak without shear, and the terms in phi."""
    place = (2 * mix - (patch[LEFT] + patch[RIGHT])) * (1 / (patch[RIGHT] - patch[LEFT]))
    terms = _terms(patch, SHORT_TERMS, place) if patch[SHORT] > 0 else _terms(patch, _ALL, place)
    return _series(patch, FIRST_RIGID, 1, TERMS, place), terms


@inner(inline=True)
def ratio_along(terms: Terms, direct: float, phi: float) -> float:
    """The shear ratio from those terms, where the patch's DIRECT is `direct`."""
    return fma(fma(phi, 1 - direct, direct), polynomial_at(terms, phi), 0.0)


@inner(inline=True)
def values_on(patch: np.ndarray, phi: float, mix: float) -> tuple[float, float]:
    """The peak without shear and the shear ratio, of a case or of a vector of them."""
    rigid, terms = curve_across(patch, mix)
    return rigid, ratio_along(terms, patch[DIRECT], phi)
