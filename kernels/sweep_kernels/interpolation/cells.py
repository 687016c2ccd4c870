"""The layout of a table of cells. This module can be used without the compiler.

Cell 0 runs from zero to 2^FIRST_OCTAVE, and the last from 2^LAST_OCTAVE upward. Between them each
is a quarter of an octave, so the top bits of phi number it. A cell is one row of the table, or
several in rising order where it was cut finer. `index[cell, curve]` is its first row.
"""

FIRST_OCTAVE, LAST_OCTAVE = -14, 12
CELLS = 4 * (LAST_OCTAVE - FIRST_OCTAVE) + 2
QUARTER_SHIFT = 50  # leaves a float's exponent and two bits of its mantissa
CELL_BIAS = 4 * (1023 + FIRST_OCTAVE) - 1

CANCELLED = 1e-14  # a sum of loads this small beside its terms is rounding

# Columns. The terms are those of s in powers of phi - CENTRE, lowest first.
LOW, HIGH, CENTRE, FIRST_TERM = range(4)
TERMS = 10
COLUMNS = FIRST_TERM + TERMS
# Where no polynomial fits, the first term is NaN, and the next two bound the gain.
LEAST, MOST = FIRST_TERM + 1, FIRST_TERM + 2

# A table of sheets has `index[octave, cell]`: the octave of phi, and the cell of the mix. Octave 0
# runs from zero to 2^FIRST_WHOLE, where the gain is all but straight.
FIRST_WHOLE = -9
OCTAVES = LAST_OCTAVE - FIRST_WHOLE + 2
OCTAVE_SHIFT, OCTAVE_BIAS = QUARTER_SHIFT + 2, 1023 + FIRST_WHOLE - 1

# A sheet's terms come again for each further power of the mix's place, from -1 at LEFT to 1 at
# RIGHT. They are those of s, or if it is DIRECT those of the gain, which is often straight where s
# is not. The terms from FIRST_RIGID give the peak without shear. FLOOR and CEILING bound the gain.
# A row that is cut into PARTS says how far on the first of them is, and the others follow that.
FIRST_RIGID = FIRST_TERM + TERMS**2
LEFT = FIRST_RIGID + TERMS
RIGHT, FLOOR, CEILING, PARTS, DIRECT, SHORT, SHEET_COLUMNS = range(LEFT + 1, LEFT + 8)
# In a sheet that is SHORT, each term has only so many powers of the place. The rest are zero.
SHORT_TERMS = (10, 9, 8, 7, 6, 4, 2, 2, 2, 2)

POINTS = TERMS + 2  # at which a polynomial is fitted
# The terms that are left out may reach this share of the peak, plus that of the gain.
NOISE, TOLERANCE = 1e-13, 2e-12
