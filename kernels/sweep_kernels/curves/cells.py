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

# A table of sheets has a band of spans for each curve. There the terms come again for each further
# power of a span's place in its band, from -1 to 1, and the last two columns are the band's ends.
SHORTEST, LONGEST = FIRST_TERM + TERMS**2, FIRST_TERM + TERMS**2 + 1
SHEET_COLUMNS = LONGEST + 1
