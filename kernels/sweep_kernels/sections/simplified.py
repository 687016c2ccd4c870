"""The shear models that need no integral."""

import math
from typing import Any

from sweep_kernels.jit import inner, kernel
from sweep_kernels.powers import cube, square
from sweep_kernels.sections import codes
from sweep_kernels.sections.outlines import Size, size_of
from sweep_kernels.sections.strips import Strips, first_moment_at, width_at


@inner
def peak_rigidity(strips: Any, count: int, centroid: float, rigidity: float) -> float:
    """Shear force over the shear strain at the centroid: G b EI / Q (Blodgett's alpha).

    Where the centroid lies on a step, the side with the larger strain counts.
    """
    slack = 1e-12 * strips[count - 1].top
    strain = 0.0
    for index in range(count):
        strip = strips[index]
        if strip.bottom - slack <= centroid <= strip.top + slack:
            moment = first_moment_at(strip, centroid, centroid)
            here = moment / (strip.G * width_at(strip, centroid))
            strain = here if here > strain or math.isnan(here) else strain
    return rigidity / strain


@inner
def web_thickness(shape: int, size: Size) -> float:
    """The thickness of all webs together. A rectangle is all web."""
    if shape == codes.RECTANGLE:
        return size[codes.WIDTH]
    return size[codes.WEB] * (2 if shape == codes.BOX else 1)


@inner
def naca_shear_area(shape: int, size: Size, area: float) -> float:
    """1 / (4 K), with K by the second formula of Newlin and Trayer, NACA Report 180 (1924).

    K = [1 + 3/2 (K2^2 - K1^2) K1 / K2^3 (t2/t1 - 1)] K2^2 / (10 I). As the report directs, it is
    taken for the square-cornered section of the same depth and flange area. That section has
    two equal flanges of the mean width; all but the plain web counts as flange.
    """
    if shape == codes.RECTANGLE:
        return area / 1.2
    depth, top_width, _, top_flange, _, bottom_width, bottom_flange = size
    web = web_thickness(shape, size)
    width = (top_width + bottom_width) / 2
    flange_area = max(area - web * (depth - top_flange - bottom_flange), 0.0)
    outer = depth / 2
    inner = max(outer - flange_area / (2 * width), 0.0)
    second_moment = 2 / 3 * (width * cube(outer) - (width - web) * cube(inner))
    bracket = 1 + 1.5 * (square(outer) - square(inner)) * inner / cube(outer) * (width / web - 1)
    return 10 * second_moment / (4 * bracket * square(outer))


@inner
def analogy_rigidity(strips: Any, count: int) -> float:
    """The shear analogy: GA = a^2 / sum of h / (G b), counting half of each outer layer.

    a is the distance between the middles of the outer layers, and b a layer's mean width.
    """
    lever = compliance = 0.0
    for index in range(count):
        strip = strips[index]
        thickness = strip.top - strip.bottom
        counted = thickness / 2 if index == 0 or index == count - 1 else thickness
        lever += counted
        compliance += counted * thickness / (strip.G * strip.area)
    return square(lever) / compliance


@kernel
def fill_simplified(
    shapes: Any, sizes: Any, strips: Strips, counts: Any, found: Any, model: int, out: Any
) -> None:
    """GA of each section by one of these models."""
    for place in range(len(counts)):
        shape, size = shapes[place], size_of(shapes, sizes, place)
        modulus = found[codes.REFERENCE_G, place]
        if model == codes.PEAK:
            centroid, rigidity = found[codes.CENTROID, place], found[codes.EI, place]
            out[place] = peak_rigidity(strips[place], counts[place], centroid, rigidity)
        elif model == codes.NACA:
            out[place] = modulus * naca_shear_area(shape, size, found[codes.AREA, place])
        elif model == codes.WEB_AREA:
            out[place] = modulus * size[codes.DEPTH] * web_thickness(shape, size)
        else:
            out[place] = analogy_rigidity(strips[place], counts[place])
