"""A section as horizontal strips, each of one material and with a width in closed form.

b(y) = width + slope * (y - bottom) + sum over two arcs of sides * sqrt(radius^2 - (y - centre)^2)

An arc's `sides` counts the edges that follow it, and is negative where it cuts material away.
"""

import math
from typing import Any

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.powers import cube, square

Strip = Any  # one record of STRIP
Strips = Any  # an array of them: a row a section, bottom to top

STRIP = np.dtype(
    [
        (name, np.float64)
        for name in (
            *("bottom", "top", "width", "slope", "E", "G", "density"),
            *("sides", "radius", "centre", "inner_sides", "inner_radius", "inner_centre"),
            "fillet",  # 1 for a root fillet that widens upward, -1 downward, else 0
            "web",  # 1 between the flanges, else 0
            *("area", "first", "second"),  # moments of the strip's area about its bottom
            "flow",  # the integral of Q^2 / b dy, if the strip slopes or has a rounded corner
            "below",  # Q: the first moment of E dA under the strip, about the centroid
        )
    ]
    + [("layer", np.int64)]  # which of the section's layers it is made of, if it has that many
)


@inner(inline=True)
def half_chord(radius: float, offset: float) -> float:
    """Half the width of a circle at `offset` from its centre; 0 outside it."""
    return math.sqrt(max((radius - offset) * (radius + offset), 0.0))


@inner(inline=True)
def is_curved(strip: Strip) -> bool:
    """Whether an arc bounds the strip."""
    return strip.sides != 0 or strip.inner_sides != 0


@inner
def width_at(strip: Strip, height: float) -> float:
    """The width of material at `height`, all walls together."""
    return (
        strip.width
        + strip.slope * (height - strip.bottom)
        + strip.sides * half_chord(strip.radius, height - strip.centre)
        + strip.inner_sides * half_chord(strip.inner_radius, height - strip.inner_centre)
    )


@inner
def _arc_integrals(radius: float, offset: float) -> tuple[float, float, float]:
    """Antiderivatives of s, u*s and u^2*s at u = `offset`, where s = sqrt(radius^2 - u^2)."""
    chord = half_chord(radius, offset)
    sector = square(radius) * math.atan2(offset, chord)
    second = (offset * (2 * square(offset) - square(radius)) * chord + square(radius) * sector) / 8
    return (offset * chord + sector) / 2, -cube(chord) / 3, second


@inner
def _arc_moments(
    sides: float, radius: float, centre: float, rise: float
) -> tuple[float, float, float]:
    """Area and moments that an arc adds between heights 0 and `rise`, about height 0."""
    if sides == 0:
        return 0.0, 0.0, 0.0
    start, stop = _arc_integrals(radius, -centre), _arc_integrals(radius, rise - centre)
    area, first, second = stop[0] - start[0], stop[1] - start[1], stop[2] - start[2]
    second += centre * (2 * first + centre * area)
    return sides * area, sides * (first + centre * area), sides * second


@inner
def arc_moments(strip: Strip, rise: float) -> tuple[float, float, float]:
    """Area, first and second moment that both arcs add up to `rise`, about the strip's bottom."""
    outer = _arc_moments(strip.sides, strip.radius, strip.centre - strip.bottom, rise)
    centre = strip.inner_centre - strip.bottom
    hollow = _arc_moments(strip.inner_sides, strip.inner_radius, centre, rise)
    return outer[0] + hollow[0], outer[1] + hollow[1], outer[2] + hollow[2]


@inner
def straight_moments(strip: Strip, rise: float) -> tuple[float, float, float]:
    """The same of the strip without its arcs."""
    flare = strip.slope * rise
    first, second = strip.width / 2 + flare / 3, strip.width / 3 + flare / 4
    return rise * (strip.width + flare / 2), rise * rise * first, rise * rise * rise * second


@inner
def first_moment_at(strip: Strip, height: float, centroid: float) -> float:
    """Q at `height`: the first moment of E dA on one side of it, about the centroid."""
    area, first, _ = straight_moments(strip, height - strip.bottom)
    arcs = arc_moments(strip, height - strip.bottom)
    area, first = area + arcs[0], first + arcs[1]
    return strip.below + strip.E * ((centroid - strip.bottom) * area - first)
