"""Codes and column numbers that the kernels share with their callers. It imports nothing.

Stores record the shape codes and the columns of sizes and layers: add to them, never renumber.
"""

RECTANGLE, TRIANGLE, DIAMOND, CIRCLE, TUBE, I_SHAPE, TEE, CHANNEL, BOX, STACK, RIGIDITY = range(11)
ANGLE, CEE, ZED, OUTLINE, PROPERTIES = range(11, 16)

# Columns of a section's sizes. A diameter is a DEPTH, and a tube's wall is a WEB.
SIZE_COLUMNS = 7
DEPTH, WIDTH, WEB, FLANGE, RADIUS, BOTTOM_WIDTH, BOTTOM_FLANGE = range(SIZE_COLUMNS)
# Other shapes use the columns that they leave free.
SCALE, LIP, INNER_RADIUS, TOE_RADIUS, LATERAL = 2, 3, 5, 5, 6
# What a PROPERTIES section has after its DEPTH.
GIVEN_AREA, GIVEN_SECOND_MOMENT, GIVEN_SHEAR_AREA, GIVEN_CENTROID, GIVEN_MODULUS = range(1, 6)
# What a RIGIDITY section has after its DEPTH.
GIVEN_EI, GIVEN_GA, GIVEN_MASS, GIVEN_CREEP, GIVEN_SHEAR_CREEP = range(1, 6)

# Columns of a layer. Those from LAYER_E on are NaN where it takes the swept material.
LAYER_COLUMNS = 12
THICKNESS, LAYER_WIDTH, TOP_WIDTH, LAYER_E, LAYER_G, LAYER_DENSITY = range(6)
LAYER_CREEP, LAYER_SHEAR_CREEP = range(6, 8)
# The first of four, in bending, shear, tension and compression. Any layer may have its own.
LAYER_STRENGTHS = 8

ENERGY, JOURAWSKI, COWPER, PEAK, NACA, WEB_AREA, ANALOGY, NONE, ELASTICITY = range(9)

# Rows of results. One row of shear rigidity for each model follows, from FIRST_GA.
FIRST_GA = 8
AREA, SECOND_MOMENT, CENTROID, EI, MASS, REFERENCE_G, BENDING_STRESS, SHEAR_STRESS = range(FIRST_GA)
