"""How a beam is handed to the kernels: one row of floats for each of its parts.

Stores keep these rows as their record of a study, so the numbers here never change.
This module imports nothing, and can be used without the compiler.
"""

# Columns. A position is START spans plus START_METRES metres from the left end. END is NaN for
# "the right end" and for parts that act at a point.
KIND, START, START_METRES, END, END_METRES, VALUE, END_VALUE = range(7)
COLUMNS = 7

# Kinds, with the meaning of VALUE and END_VALUE.
LENGTH = 0  # the right end; without it, the last support or one span, whichever is further
PIN = 1
FIXED = 2
GUIDED = 3
SPRING = 4  # N/m
HINGE = 5
SEGMENT = 6  # factors on EI and on GA
POINT = 7  # N
MOMENT = 8  # N m
DISTRIBUTED = 9  # N/m at each end
TOTAL = 10  # N, spread evenly
SELF_WEIGHT = 11

# What can be wrong with a beam.
(
    SOUND,
    OFF_THE_BEAM,
    NO_EXTENT,
    SUPPORTED_TWICE,
    HINGE_AT_END,
    HINGE_AT_CLAMP,
    COUPLE_AT_HINGE,
    SEGMENTS_OVERLAP,
    MECHANISM,
) = range(9)

# The quantities that can be found along a beam.
DEFLECTION, BENDING_MOMENT, SHEAR_FORCE = range(3)

# Positions closer than this, relative to the beam's length, are one position.
SAME_PLACE = 1e-12
