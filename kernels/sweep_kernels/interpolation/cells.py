"""The layout of the tables of curves and surfaces. This module can be used without the compiler.

Cell 0 runs from zero to 2^FIRST_OCTAVE, and the last from 2^LAST_OCTAVE upward. Between them each
is a quarter of an octave, so the top bits of a float number its cell.
"""

from typing import NamedTuple

import numpy as np

FIRST_OCTAVE, LAST_OCTAVE = -14, 12
CELLS = 4 * (LAST_OCTAVE - FIRST_OCTAVE) + 2
QUARTER_SHIFT = 50  # leaves a float's exponent and two bits of its mantissa
CELL_BIAS = 4 * (1023 + FIRST_OCTAVE) - 1

CANCELLED = 1e-14  # a sum of loads this small beside its terms is rounding

# A curve has a row for each cell of phi, or several in rising order where the cell was split.
# `index[cell]` is the first. A row holds from LOW to HIGH. Its terms are those of s in powers of
# phi - CENTRE, lowest first, and the first is NaN if no polynomial fits. FLOOR and CEILING then
# bound the shear ratio.
LOW, HIGH, CENTRE, FLOOR, CEILING, FIRST_TERM = range(6)
TERMS = 10
CURVE_COLUMNS = FIRST_TERM + TERMS

# A surface has `index[octave, cell]`: the octave of phi, and the cell of the mix. Octave 0 runs
# from zero to 2^FIRST_WHOLE, where the shear ratio is all but straight.
FIRST_WHOLE = -9
OCTAVES = LAST_OCTAVE - FIRST_WHOLE + 2
OCTAVE_SHIFT, OCTAVE_BIAS = QUARTER_SHIFT + 2, 1023 + FIRST_WHOLE - 1

# A surface's row is a patch, which also runs from LEFT to RIGHT in the mix. A curve's terms come
# again for each further power of the place between those, from -1 to 1. They are those of s, or
# if it is DIRECT those of the shear ratio, which is often straight where s is not. The terms from
# FIRST_RIGID give the peak without shear. A patch that is split says in TO_PARTS how many rows on
# the first of its PARTS is, and the others follow that.
FIRST_RIGID = FIRST_TERM + TERMS**2
LEFT = FIRST_RIGID + TERMS
RIGHT, TO_PARTS, DIRECT, SHORT, SURFACE_COLUMNS = range(LEFT + 1, LEFT + 6)
PARTS = 4
# In a patch that is SHORT, each term has only so many powers of the place. The rest are zero.
SHORT_TERMS = (10, 9, 8, 7, 6, 4, 2, 2, 2, 2)

POINTS = TERMS + 2  # at which a polynomial is fitted
# The terms that are left out may reach this share of the peak, plus that of the shear ratio.
NOISE, TOLERANCE = 1e-13, 2e-12


class Factors(NamedTuple):
    """Of members, or of spans. Each quantity of a case is its member's times its span's."""

    phi: np.ndarray
    peak: np.ndarray  # without shear; on a surface, that over the unit beam's
    total_peak: np.ndarray  # what a load that is given as a total adds to `peak`, on a curve
    mix: np.ndarray  # on a surface
