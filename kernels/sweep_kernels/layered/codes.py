"""Column numbers that the layered kernels share with their callers. It imports nothing."""

# Rows of a section's modes: a in 1/m, r, and h / EI in 1/m.
DECAY, SHARE, HEAT = range(3)
# Columns of its rigidities: EI of plane sections, and u in m2.
EI, LEFT_FLEXIBILITY = range(2)

# Columns of how an item acts: its level of creep; its patterned case, from 1, or 0; and the column
# of a member's loading that multiplies it, or -1.
LEVEL, PATTERNED, SCALE = range(3)

# What a gauge reads: the deflection, alone or over its bay; a weighted sum of the modes' moments,
# of their slopes or of their rotations. Then the reactions, which need no gauge.
DEFLECTION, OVER_BAY, MOMENTS, FORCES, ROTATIONS, END_REACTION, INNER_REACTION, UPLIFT = range(8)

# Columns of a request, which raises one OUTPUT to the peak of the gauges from FIRST up to STOP.
# SIGN is 1, -1 or, for both, 0. Gauges that are SPACED lie evenly over the depth of one layer.
OUTPUT, READING, FIRST, STOP, SIGN, SPACED = range(6)

# A curve on a piece of length l is a polynomial in x, and A exp(-a x) + B exp(-a (l - x)).
POWERS = 10
FROM_START, FROM_END, CURVE_TERMS = POWERS, POWERS + 1, POWERS + 2
