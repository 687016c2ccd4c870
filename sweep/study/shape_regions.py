"""Each shape as regions. Material 0 is the swept one and 1 a web's; a stack's are its layers."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from sweep.study.regions import Regions, Ring, circle, ring, rounded
from sweep.study.shapes import SHAPE_NAMES, SHAPES, size_keys, with_default
from sweep_kernels.sections import codes

Size = Mapping[str, float]
Corners = list[tuple[float, float, float]]  # across, up and the radius that rounds the corner
_QUARTER = math.tan(math.pi / 8)  # the bulge of a quarter circle


def shape_regions(shape: int, sizes: NDArray[np.float64], layers: NDArray[np.float64]) -> Regions:
    """The regions of a section, from its row of `Sections.sizes` and its rows of `layers`."""
    name = SHAPE_NAMES[shape]
    if name == "stack":
        return _stack(layers)
    size = {key: float(with_default(sizes[None], key)[0]) for key in size_keys(SHAPES[name])}
    if len(layers):
        return {"i": _i_in_parts, "box": _box_in_parts}[name](size)
    return Regions.of([_RINGS[name](size)])


def _block(half: float, bottom: float, top: float, radius: float = 0.0) -> Ring:
    corners = ((-half, bottom), (half, bottom), (half, top), (-half, top))
    return rounded([(across, up, radius) for across, up in corners])


def _mirrored(right: Corners) -> Ring:
    """A ring from its right half, which runs upward."""
    return rounded(right + [(-across, up, radius) for across, up, radius in reversed(right)])


def _stack(layers: NDArray[np.float64]) -> Regions:
    levels = np.concatenate([[0], np.cumsum(layers[:, codes.THICKNESS])])
    halves = layers[:, [codes.LAYER_WIDTH, codes.TOP_WIDTH]] / 2
    parts = [
        [_mirrored([(foot, levels[index], 0), (head, levels[index + 1], 0)])]
        for index, (foot, head) in enumerate(halves)
    ]
    return Regions.of(parts, range(len(parts)))


def _triangle(size: Size) -> list[Ring]:
    return [ring([(-size["width"] / 2, 0), (size["width"] / 2, 0), (0, size["depth"])])]


def _diamond(size: Size) -> list[Ring]:
    half, depth = size["width"] / 2, size["depth"]
    return [ring([(0, 0), (half, depth / 2), (0, depth), (-half, depth / 2)])]


def _round(size: Size) -> list[Ring]:
    radius = size["diameter"] / 2
    hollow = radius - size.get("thickness", radius)
    holes = [circle(hollow, 0, radius)] if hollow > 1e-9 * radius else []
    return [circle(radius, 0, radius), *holes]


def _flange(web: float, tip: float, inside: float, face: float, radius: float) -> Corners:
    """From the web, under a flange and round its tip."""
    return [(web, inside, radius), (tip, inside, 0), (tip, face, 0)]


def _top_flange(size: Size, share: float) -> Corners:
    """`share` of the web and of the flange lies to the right of the axis."""
    web, tip, depth = share * size["web_thickness"], share * size["width"], size["depth"]
    return _flange(web, tip, depth - size["flange_thickness"], depth, size["root_radius"])


def _i(size: Size) -> list[Ring]:
    web, tip = size["web_thickness"] / 2, size["bottom_width"] / 2
    bottom = _flange(web, tip, size["bottom_flange_thickness"], 0, size["root_radius"])
    return [_mirrored(bottom[::-1] + _top_flange(size, 0.5))]


def _tee(size: Size) -> list[Ring]:
    return [_mirrored([(size["web_thickness"] / 2, 0, 0), *_top_flange(size, 0.5)])]


def _channel(size: Size) -> list[Ring]:
    top = _top_flange(size, 1)
    bottom = _flange(top[0][0], size["width"], size["flange_thickness"], 0, size["root_radius"])
    return [rounded([(0, 0, 0), *bottom[::-1], *top, (0, size["depth"], 0)])]


def _box(size: Size) -> list[Ring]:
    half, depth, lid = size["width"] / 2, size["depth"], size["flange_thickness"]
    hollow = _block(half - size["web_thickness"], lid, depth - lid, size["inner_radius"])
    return [_block(half, 0, depth, size["corner_radius"]), hollow]


def _angle(size: Size) -> list[Ring]:
    depth, width, wall, toe = (size[key] for key in ("depth", "width", "thickness", "toe_radius"))
    inside = [(width, wall, toe), (wall, wall, size["root_radius"]), (wall, depth, toe)]
    return [rounded([(0, 0, 0), (width, 0, 0), *inside, (0, depth, 0)])]


def _folded_flange(size: Size) -> Corners:
    """The bottom flange of a cee or a zed with its lip, from the back of the web to its front."""
    width, wall, lip, outer = (size[key] for key in ("width", "thickness", "lip", "corner_radius"))
    inner, back = max(outer - wall, 0.0), width - wall
    lipped = [(width, 0, outer), (width, lip, 0), (back, lip, 0), (back, wall, inner)]
    tip: Corners = lipped if lip > 0 else [(width, 0, 0), (width, wall, 0)]
    return [(0, 0, outer), *tip, (wall, wall, inner)]


def _cee(size: Size) -> list[Ring]:
    flange = _folded_flange(size)
    return [rounded(flange + [(x, size["depth"] - y, radius) for x, y, radius in flange[::-1]])]


def _zed(size: Size) -> list[Ring]:
    flange, wall = _folded_flange(size), size["thickness"]
    return [rounded(flange + [(wall - x, size["depth"] - y, radius) for x, y, radius in flange])]


def _i_in_parts(size: Size) -> Regions:
    depth, radius, side = size["depth"], size["root_radius"], size["web_thickness"] / 2
    low, high = size["bottom_flange_thickness"], depth - size["flange_thickness"]
    bulge, toe = -_QUARTER if radius else 0.0, side + radius
    right = [
        (toe, low, bulge),
        (side, low + radius, 0),
        (side, high - radius, bulge),
        (toe, high, 0),
    ]
    left = [(-x, y, turn) for (x, _, turn), (_, y, _) in zip(right, right[::-1], strict=True)]
    flanges = _block(size["bottom_width"] / 2, 0, low), _block(size["width"] / 2, high, depth)
    return Regions.of([[flanges[0]], [ring(right + left)], [flanges[1]]], [0, 1, 0])


def _box_in_parts(size: Size) -> Regions:
    """The level of each flange's inner face cuts the outer corner after a turn of `swept`."""
    depth, half, lid = size["depth"], size["width"] / 2, size["flange_thickness"]
    outer, inner, side = size["corner_radius"], size["inner_radius"], half - size["web_thickness"]
    swept = math.acos(1 - lid / outer) if outer > lid else math.pi / 2
    cut, flat = half - outer * (1 - math.sin(swept)), half - outer
    below, above = math.tan(swept / 4) if outer else 0.0, math.tan((math.pi / 2 - swept) / 4)
    low, high, hollow = min(outer, lid), max(outer, lid), -_QUARTER if inner else 0.0
    flange = [(flat, 0, below), (cut, low, 0), (cut, lid, 0)]
    flange += [(-cut, lid, 0), (-cut, low, below), (-flat, 0, 0)]
    web = [(cut, lid, above), (half, high, 0), (half, depth - high, above), (cut, depth - lid, 0)]
    web += [(side - inner, depth - lid, hollow), (side, depth - lid - inner, 0)]
    web += [(side, lid + inner, hollow), (side - inner, lid, 0)]
    turned = [[(-x, depth - y, bulge) for x, y, bulge in part] for part in (flange, web)]
    return Regions.of([[ring(part)] for part in (flange, web, *turned)], [0, 1, 0, 1])


_RINGS: dict[str, Callable[[Size], list[Ring]]] = {
    "rectangle": lambda size: [_block(size["width"] / 2, 0, size["depth"])],
    "triangle": _triangle,
    "diamond": _diamond,
    "circle": _round,
    "tube": _round,
    "i": _i,
    "tee": _tee,
    "channel": _channel,
    "box": _box,
    "angle": _angle,
    "cee": _cee,
    "zed": _zed,
}
