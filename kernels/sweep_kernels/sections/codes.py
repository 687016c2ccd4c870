"""Codes and column numbers that the kernels share with their callers. It imports nothing.

Stores record the shape codes and the columns of sizes and layers: add to them, never renumber.
"""

RECTANGLE, TRIANGLE, DIAMOND, CIRCLE, TUBE, I_SHAPE, TEE, CHANNEL, BOX, STACK, RIGIDITY = range(11)

# Columns of a section's sizes. A diameter is a DEPTH, and a tube's wall is a WEB.
SIZE_COLUMNS = 7
DEPTH, WIDTH, WEB, FLANGE, RADIUS, BOTTOM_WIDTH, BOTTOM_FLANGE = range(SIZE_COLUMNS)
GIVEN_EI, GIVEN_GA, GIVEN_MASS = 1, 2, 3  # what a RIGIDITY section has after its DEPTH

# Columns of a layer. Its last three are NaN where it takes the swept material.
LAYER_COLUMNS = 6
THICKNESS, LAYER_WIDTH, TOP_WIDTH, LAYER_E, LAYER_G, LAYER_DENSITY = range(LAYER_COLUMNS)

ENERGY, JOURAWSKI, COWPER, PEAK, NACA, WEB_AREA, ANALOGY, NONE = range(8)

# Rows of results. One row of shear rigidity for each model follows, from FIRST_GA.
FIRST_GA = 8
AREA, SECOND_MOMENT, CENTROID, EI, MASS, REFERENCE_G, BENDING_STRESS, SHEAR_STRESS = range(FIRST_GA)
