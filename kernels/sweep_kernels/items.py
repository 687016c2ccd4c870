"""How a beam is handed to the kernels: one row of floats for each of its parts.

Stores keep these rows as their record of a study, so the numbers here never change.
This module imports nothing, and can be used without the compiler.
"""

# Columns. A position is START spans plus START_METRES metres from the left end. END is NaN for
# "the right end" and for parts that act at a point.
KIND, START, START_METRES, END, END_METRES, VALUE, END_VALUE = range(7)
# How a load acts. Its values are multiplied by FACTOR, and the share SUSTAINED of that creeps.
# CASE numbers its load case, or is -1. With PATTERN, 1, its case acts on any subset of the bays.
# SPACING, in metres, is what made a line load of an area load, or 0; the values include it.
FACTOR, SUSTAINED, CASE, PATTERN, SPACING = range(7, 12)
# Creep alone is two rows in turn: the load as it creeps, and then with a FACTOR of -1 and no creep.
PLAIN = (1.0, 0.0, -1.0, 0.0, 0.0)  # those five, for a part that is in no case
COLUMNS = 12

# Kinds, with the meaning of VALUE and END_VALUE.
LENGTH = 0  # the right end; without it, the last support or one span, whichever is further
PIN = 1  # 1 for a roller, which differs only in name; a rotational spring in N m/rad, or 0
FIXED = 2
GUIDED = 3
SPRING = 4  # N/m, which is 0 for a rotational spring alone; a rotational spring as for a pin
HINGE = 5  # nothing; its stiffness in N m/rad, which is 0 for a free hinge
SEGMENT = 6  # factors on EI and on GA
POINT = 7  # N
MOMENT = 8  # N m
DISTRIBUTED = 9  # N/m at each end
TOTAL = 10  # N, spread evenly
SELF_WEIGHT = 11
SETTLEMENT = 12  # m, downward, of the support at START
THERMAL = 13  # over a stretch: the free strain at the bottom less that at the top; that in kelvin
TAPER = 14  # the factor on the depth at START. It runs straight to the next, and is level beyond
# Never in a study: on its way to the solver, a beam on many springs gets this row.
BEAM_STIFFNESS = 15  # a ceiling on EI/L^3, in N/m
AXLE = 16  # N, of the beam's one moving load. END is NaN, and END_METRES how far behind the first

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
    NOTHING_TO_SETTLE,
    TAPERED_TWICE,
) = range(11)

# The quantities whose peaks can be found: magnitudes, then moments of one sign, then reactions.
QUANTITIES = 13
(
    DEFLECTION,
    BENDING_MOMENT,
    SHEAR_FORCE,
    BENDING_STRESS,
    SHEAR_STRESS,
    DEFLECTION_OVER_BAY,
    SAGGING_MOMENT,
    HOGGING_MOMENT,
    SAGGING_STRESS,
    HOGGING_STRESS,
    END_REACTION,
    INNER_REACTION,
    UPLIFT,
) = range(QUANTITIES)

# A member's properties, for each level of creep. From LOAD_SCALES on, each multiplies the loads
# of one case.
EI, GA, WEIGHT, DEPTH, STRESS_PER_MOMENT, STRESS_PER_FORCE, LOAD_SCALES = range(7)
GRAVITY = 9.80665  # m/s2

# Positions closer than this, relative to the beam's length, are one position.
SAME_PLACE = 1e-12
