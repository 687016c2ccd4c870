"""The materials, area and moments of sections that have been cut into strips."""

import math
from typing import Any

from sweep_kernels.jit import kernel
from sweep_kernels.sections import codes
from sweep_kernels.sections.strips import Strips, straight_moments


@kernel
def fill_materials(
    starts: Any, stops: Any, layers: Any, swept: Any, strips: Strips, counts: Any
) -> None:
    """Give each strip the E, G and density of its layer, or else its section's row of `swept`."""
    for place in range(len(counts)):
        for index in range(counts[place]):
            strip = strips[place, index]
            row = starts[place] + strip.layer
            if row < stops[place] and not math.isnan(layers[row, codes.LAYER_E]):
                strip.E, strip.G = layers[row, codes.LAYER_E], layers[row, codes.LAYER_G]
                strip.density = layers[row, codes.LAYER_DENSITY]
            else:
                strip.E, strip.G, strip.density = swept[place, 0], swept[place, 1], swept[place, 2]


@kernel
def fill_moments(shapes: Any, strips: Strips, counts: Any, found: Any) -> None:
    """Fill in each strip's moments and Q, and the rows of `found` up to REFERENCE_G.

    The centroid is weighted by E, and the second moment is that of the bare outline. The
    reference G is a stack's mean by area, and else the web's.
    """
    for place in range(len(counts)):
        area = first = second = axial = moment = mass = shear = 0.0
        reference = strips[place, 0].G
        for index in range(counts[place]):
            strip = strips[place, index]
            own = straight_moments(strip, strip.top - strip.bottom)
            strip.area, strip.first = strip.area + own[0], strip.first + own[1]
            strip.second += own[2]
            about_base = strip.first + strip.bottom * strip.area
            area, first = area + strip.area, first + about_base
            second += strip.second + strip.bottom * (2 * strip.first + strip.bottom * strip.area)
            axial, moment = axial + strip.E * strip.area, moment + strip.E * about_base
            mass, shear = mass + strip.density * strip.area, shear + strip.G * strip.area
            reference = strip.G if strip.web else reference
        centroid, below, rigidity = moment / axial, 0.0, 0.0
        for index in range(counts[place]):
            strip = strips[place, index]
            arm, strip.below = centroid - strip.bottom, below
            below += strip.E * (arm * strip.area - strip.first)
            rigidity += strip.E * (strip.second - arm * (2 * strip.first - arm * strip.area))
        found[codes.AREA, place], found[codes.MASS, place] = area, mass
        found[codes.SECOND_MOMENT, place] = second - first * first / area
        found[codes.CENTROID, place], found[codes.EI, place] = centroid, rigidity
        found[codes.REFERENCE_G, place] = (
            shear / area if shapes[place] == codes.STACK else reference
        )
