"""Each shape cut into strips. A kernel cuts the sections of its own shapes, and counts the strips.

There is one kernel for each kind of shape, so that a study compiles only those that it has.
It leaves in each strip the moments of its arcs alone.
"""

import math
from typing import Any

from sweep_kernels.jit import inner, kernel
from sweep_kernels.sections import codes
from sweep_kernels.sections.strips import Strips, arc_moments

Size = Any  # a section's sizes, indexed by the columns in `codes`

FLANGED_STRIPS, HOLLOW_STRIPS = 5, 9  # at most
SLIVER = 1e-14  # a strip thinner than this, relative to its height, is only rounding
# The first and second moment of a quarter of a unit circle about its tip, and about its base.
_QUARTER_MOMENTS = ((math.pi / 4 - 1 / 3, 5 * math.pi / 16 - 2 / 3), (1 / 3, math.pi / 16))


@inner
def size_of(shapes: Any, sizes: Any, place: int) -> Size:
    """One section's sizes, with those that were left out at their defaults."""
    width, flange = sizes[place, codes.WIDTH], sizes[place, codes.FLANGE]
    radius, bottom_width = sizes[place, codes.RADIUS], sizes[place, codes.BOTTOM_WIDTH]
    bottom_flange = sizes[place, codes.BOTTOM_FLANGE]
    return (
        sizes[place, codes.DEPTH],
        width,
        sizes[place, codes.WEB],
        flange,
        0.0 if math.isnan(radius) else radius,
        width if math.isnan(bottom_width) or shapes[place] == codes.BOX else bottom_width,
        flange if math.isnan(bottom_flange) else bottom_flange,
    )


@inner
def _straight(strip: Any, bottom: float, top: float, width: float, web: float) -> bool:
    """Make `strip` a rectangle of the web (1) or not (0). Tell whether it is worth keeping."""
    strip.bottom, strip.top, strip.width, strip.web = bottom, top, width, web
    strip.layer = 0 if web else 1
    strip.slope = strip.sides = strip.radius = strip.centre = strip.fillet = 0.0
    strip.inner_sides = strip.inner_radius = strip.inner_centre = 0.0
    strip.area = strip.first = strip.second = 0.0
    return top - bottom > SLIVER * top


@kernel
def cut_flanged(shapes: Any, sizes: Any, strips: Strips, counts: Any) -> None:
    """I sections, tees and channels: flange, fillets, web, fillets and flange."""
    for place in range(len(counts)):
        shape = shapes[place]
        if not codes.I_SHAPE <= shape <= codes.CHANNEL:
            continue
        depth, width, web, flange, radius, bottom_width, bottom_flange = size_of(
            shapes, sizes, place
        )
        sides = 1.0 if shape == codes.CHANNEL else 2.0
        tops = (
            bottom_flange,
            bottom_flange + radius,
            depth - flange - radius,
            depth - flange,
            depth,
        )
        widths = (bottom_width, web + sides * radius, web, web + sides * radius, width)
        count, bottom = 0, 0.0
        for part in range(2 if shape == codes.TEE else 0, FLANGED_STRIPS):
            strip, top = strips[place, count], tops[part]
            if _straight(strip, bottom, top, widths[part], 1.0 if 0 < part < 4 else 0.0):
                if part == 1 or part == 3:
                    strip.sides, strip.radius, strip.fillet = -sides, radius, part - 2.0
                    strip.centre = top if part == 1 else bottom
                    square = -sides * radius * radius
                    first, second = _QUARTER_MOMENTS[part // 2]
                    strip.area, strip.first = square * math.pi / 4, square * radius * first
                    strip.second = square * radius * radius * second
                count, bottom = count + 1, top
        counts[place] = count


@kernel
def cut_hollow(shapes: Any, sizes: Any, strips: Strips, counts: Any) -> None:
    """Boxes; and tubes and circles, which are boxes that are all corner."""
    for place in range(len(counts)):
        shape = shapes[place]
        depth, width, wall, lid, radius, _, _ = size_of(shapes, sizes, place)
        if shape == codes.CIRCLE or shape == codes.TUBE:
            width, radius = depth, depth / 2
            wall = lid = wall if shape == codes.TUBE else radius
        elif shape != codes.BOX:
            continue
        inside = sizes[place, codes.INNER_RADIUS]
        inside = max(radius - max(wall, lid), 0.0) if math.isnan(inside) else inside
        clear = lid + inside
        cuts = (0.0, min(radius, lid), lid, min(max(radius, lid), clear), max(radius, clear))
        count, bottom = 0, 0.0
        for part in range(1, HOLLOW_STRIPS + 1):
            strip = strips[place, count]
            top = cuts[part] if part < 5 else depth - cuts[HOLLOW_STRIPS - part]
            middle = (bottom + top) / 2
            from_face, lower = min(middle, depth - middle), middle < depth / 2
            walls = from_face > lid
            if not _straight(strip, bottom, top, 2 * wall if walls else width, 1.0 * walls):
                continue
            if from_face < radius:
                strip.width -= 2 * radius
                strip.sides, strip.radius = 2.0, radius
                strip.centre = radius if lower else depth - radius
            if walls and from_face < clear:
                strip.width += 2 * inside
                strip.inner_sides, strip.inner_radius = -2.0, inside
                strip.inner_centre = clear if lower else depth - clear
            strip.area, strip.first, strip.second = arc_moments(strip, top - bottom)
            count, bottom = count + 1, top
        counts[place] = count


@kernel
def cut_straight(
    shapes: Any, sizes: Any, starts: Any, stops: Any, layers: Any, strips: Strips, counts: Any
) -> None:
    """Rectangles, triangles, diamonds, and stacks, whose rows of `layers` are given."""
    for place in range(len(counts)):
        shape, start = shapes[place], starts[place]
        if shape > codes.DIAMOND and shape != codes.STACK:
            continue
        count = stops[place] - start if shape == codes.STACK else 1 + (shape == codes.DIAMOND)
        bottom = 0.0
        for part in range(count):
            if shape == codes.STACK:
                thickness = layers[start + part, codes.THICKNESS]
                foot = layers[start + part, codes.LAYER_WIDTH]
                head = layers[start + part, codes.TOP_WIDTH]
            else:
                thickness, width = sizes[place, codes.DEPTH] / count, sizes[place, codes.WIDTH]
                is_lower_half = part + 1 < count
                foot = 0.0 if is_lower_half else width
                head = width if is_lower_half or shape == codes.RECTANGLE else 0.0
            strip = strips[place, part]
            _straight(strip, bottom, bottom + thickness, foot, 0.0)
            strip.slope, strip.layer = (head - foot) / (strip.top - bottom), part
            bottom = strip.top
        counts[place] = count
