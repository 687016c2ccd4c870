"""Each shape cut into strips. A function here appends strips and returns their new count."""

import math
from typing import Any

from sweep_kernels.jit import inlined, kernel
from sweep_kernels.sections import codes
from sweep_kernels.sections.strips import Strips

Material = tuple[float, float, float]  # E, G and density
Size = Any  # a section's sizes, indexed by the columns in `codes`

MOST_STRIPS = 9  # of any shape but a stack
SLIVER = 1e-14  # a strip thinner than this, relative to its height, is only rounding


@kernel
def size_of(sizes: Any, index: int) -> Size:
    """One section's sizes, with those that were left out at their defaults."""
    width, flange = sizes[index, codes.WIDTH], sizes[index, codes.FLANGE]
    return (
        sizes[index, codes.DEPTH],
        width,
        sizes[index, codes.WEB],
        flange,
        _given(sizes[index, codes.RADIUS], 0.0),
        _given(sizes[index, codes.BOTTOM_WIDTH], width),
        _given(sizes[index, codes.BOTTOM_FLANGE], flange),
    )


@inlined
def _given(value: float, default: float) -> float:
    return default if math.isnan(value) else value


@kernel
def layer_material(layers: Any, index: int, swept: Material) -> Material:
    """A layer's own material, or else the swept one."""
    if math.isnan(layers[index, codes.LAYER_E]):
        return swept
    return (
        layers[index, codes.LAYER_E],
        layers[index, codes.LAYER_G],
        layers[index, codes.LAYER_DENSITY],
    )


@kernel
def _append(
    strips: Strips, count: int, top: float, width: float, top_width: float, material: Material
) -> int:
    """A straight-sided strip that reaches from the last one up to `top`, if there is room."""
    bottom = strips[count - 1].top if count else 0.0
    if top - bottom <= SLIVER * top:
        return count
    strip = strips[count]
    strip.bottom, strip.top, strip.width = bottom, top, width
    strip.slope = 0.0 if top_width == width else (top_width - width) / (top - bottom)
    strip.E, strip.G, strip.density = material
    strip.sides = strip.radius = strip.centre = strip.fillet = strip.web = 0.0
    strip.inner_sides = strip.inner_radius = strip.inner_centre = 0.0
    return count + 1


@kernel
def _fillets(
    strips: Strips, count: int, size: Size, sides: float, upward: float, web: Material
) -> int:
    """The web beside its root fillets, which widen upward (1) or downward (-1)."""
    radius = size[codes.RADIUS]
    bottom = strips[count - 1].top if count else 0.0
    width = size[codes.WEB] + sides * radius
    if _append(strips, count, bottom + radius, width, width, web) == count:
        return count
    strip = strips[count]
    strip.sides, strip.radius, strip.fillet = -sides, radius, upward
    strip.centre = strip.bottom if upward > 0 else strip.top
    return count + 1


@kernel
def _flanged(
    strips: Strips, count: int, shape: int, size: Size, flange: Material, web: Material
) -> int:
    """An I, a tee or a channel."""
    depth, width, thickness, top_flange, radius, bottom_width, bottom_flange = size
    sides = 1.0 if shape == codes.CHANNEL else 2.0
    if shape != codes.TEE:
        count = _append(strips, count, bottom_flange, bottom_width, bottom_width, flange)
    first_of_web = count
    if shape != codes.TEE:
        count = _fillets(strips, count, size, sides, -1.0, web)
    count = _append(strips, count, depth - top_flange - radius, thickness, thickness, web)
    count = _fillets(strips, count, size, sides, 1.0, web)
    for index in range(first_of_web, count):
        strips[index].web = 1.0
    return _append(strips, count, depth, width, width, flange)


@kernel
def _hollow(strips: Strips, count: int, size: Size, flange: Material, web: Material) -> int:
    """A box. Its inner corners have the outer radius less the thicker wall."""
    depth, width, wall, lid, radius = size[:5]
    inner = max(radius - max(wall, lid), 0.0)
    low, high = min(radius, lid), max(radius, lid + inner)
    cuts = (low, lid, lid + inner, high)
    for index in range(MOST_STRIPS):
        top = cuts[index] if index < 4 else depth - (cuts[7 - index] if index < 8 else 0.0)
        middle = ((strips[count - 1].top if count else 0.0) + top) / 2
        from_face, lower = min(middle, depth - middle), middle < depth / 2
        walls = from_face > lid
        solid = 2 * wall if walls else width
        if _append(strips, count, top, solid, solid, web if walls else flange) == count:
            continue
        strip = strips[count]
        strip.web = 1.0 if walls else 0.0
        if from_face < radius:
            strip.width -= 2 * radius
            strip.sides, strip.radius = 2.0, radius
            strip.centre = radius if lower else depth - radius
        if walls and from_face < lid + inner:
            strip.width += 2 * inner
            strip.inner_sides, strip.inner_radius = -2.0, inner
            strip.inner_centre = lid + inner if lower else depth - lid - inner
        count += 1
    return count


@kernel
def _stacked(strips: Strips, count: int, layers: Any, swept: Material) -> int:
    top = 0.0
    for index in range(len(layers)):
        top += layers[index, codes.THICKNESS]
        width, top_width = layers[index, codes.LAYER_WIDTH], layers[index, codes.TOP_WIDTH]
        count = _append(strips, count, top, width, top_width, layer_material(layers, index, swept))
    return count


@kernel
def outline(strips: Strips, shape: int, size: Size, layers: Any, swept: Material) -> int:
    """Cut any shape into `strips`. `layers` are a stack's, or the one of a web's own material."""
    depth, width = size[codes.DEPTH], size[codes.WIDTH]
    start = shape * 0  # a literal 0 would have Numba compile each callee a second time
    if shape == codes.STACK:
        return _stacked(strips, start, layers, swept)
    if shape == codes.DIAMOND:
        count = _append(strips, start, depth / 2, 0.0, width, swept)
        return _append(strips, count, depth, width, 0.0, swept)
    if shape == codes.RECTANGLE or shape == codes.TRIANGLE:
        return _append(strips, start, depth, width, width * (shape == codes.RECTANGLE), swept)
    if shape == codes.CIRCLE or shape == codes.TUBE:
        wall = size[codes.WEB] if shape == codes.TUBE else depth / 2
        return _hollow(strips, start, (depth, depth, wall, wall, depth / 2, 0.0, 0.0), swept, swept)
    web = layer_material(layers, start, swept) if len(layers) else swept
    if shape == codes.BOX:
        return _hollow(strips, start, size, swept, web)
    return _flanged(strips, start, shape, size, swept, web)
