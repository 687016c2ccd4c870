"""The area and both second moments that a table would publish for given sizes.

These only judge a reading of a file, so they include the moment about the upright axis, which
alone tells a channel from an I, and need nothing compiled. Results never use them.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Sizes = Mapping[str, Floats]
Length = Floats | float
Integrals = Floats  # of 1, x, y, x^2 and y^2 over a part, by row; parts add and subtract


class Moments(NamedTuple):
    """`upright` is the second moment for a vertical load, and `sideways` for a horizontal one."""

    area: Floats
    upright: Floats
    sideways: Floats


def moments(shape: str, sizes: Sizes) -> Moments | None:
    """About the centroid, or None for a shape that has no geometry."""
    if shape not in _PARTS:
        return None
    with np.errstate(all="ignore"):
        area, x, y, xx, yy = _PARTS[shape](sizes)
        return Moments(area, yy - y * y / area, xx - x * x / area)


def _part(area: Length, x: Length, y: Length, own_xx: Length, own_yy: Length) -> Integrals:
    parts = area, area * x, area * y, own_xx + area * x * x, own_yy + area * y * y
    return np.array(np.broadcast_arrays(*parts))


def _block(left: Length, bottom: Length, width: Length, height: Length) -> Integrals:
    area = width * height
    middle = left + width / 2, bottom + height / 2
    return _part(area, *middle, area * width**2 / 12, area * height**2 / 12)


def _fillet(x: Length, y: Length, radius: Length, across: int, up: int) -> Integrals:
    """What lies between a square corner at (x, y) and its arc, which opens `across` and `up`."""
    area = (1 - math.pi / 4) * radius**2
    offset = radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    own = (1 - 5 * math.pi / 16) * radius**4 - area * offset**2
    return _part(area, x + across * offset, y + up * offset, own, own)


def _size(sizes: Sizes, key: str, default: Floats | None = None) -> Floats:
    fallback = 0 * sizes["depth"] if default is None else default
    return np.where(np.isnan(sizes[key]), fallback, sizes[key]) if key in sizes else fallback


def _flanged(sizes: Sizes, flanges: int, sides: tuple[int, ...]) -> Integrals:
    """A web on the upright axis, with flanges that stand out to `sides`."""
    depth, web, radius = sizes["depth"], sizes["web_thickness"], _size(sizes, "root_radius")
    top = sizes["width"], sizes["flange_thickness"]
    bottom = _size(sizes, "bottom_width", top[0]), _size(sizes, "bottom_flange_thickness", top[1])
    whole = _block(-web / 2, 0, web, depth)
    for (width, thickness), up in [(top, -1), (bottom, 1)][:flanges]:
        outstand = (width - web) / len(sides)
        low, face = (depth - thickness, depth - thickness) if up < 0 else (0 * depth, thickness)
        for side in sides:
            whole += _block(web / 2 if side > 0 else -web / 2 - outstand, low, outstand, thickness)
            whole += _fillet(side * web / 2, face, radius, side, up)
    return whole


def _rounded(width: Floats, depth: Floats, radius: Floats) -> Integrals:
    corners = [(across, up) for across in (-1, 1) for up in (-1, 1)]
    cut = sum(_fillet(-a * width / 2, -u * depth / 2, radius, a, u) for a, u in corners)
    return _block(-width / 2, -depth / 2, width, depth) - cut


def _box(sizes: Sizes) -> Integrals:
    web, flange = sizes["web_thickness"], sizes["flange_thickness"]
    outer = _size(sizes, "corner_radius")
    inner = _size(sizes, "inner_radius", np.maximum(outer - np.maximum(web, flange), 0))
    hollow = _rounded(sizes["width"] - 2 * web, sizes["depth"] - 2 * flange, inner)
    return _rounded(sizes["width"], sizes["depth"], outer) - hollow


def _angle(sizes: Sizes) -> Integrals:
    depth, width, wall = sizes["depth"], sizes["width"], sizes["thickness"]
    toe = _size(sizes, "toe_radius")
    legs = _block(0, 0, wall, depth) + _block(wall, 0, width - wall, wall)
    toes = _fillet(wall, depth, toe, -1, -1) + _fillet(width, wall, toe, -1, -1)
    return legs + _fillet(wall, wall, _size(sizes, "root_radius"), 1, 1) - toes


def _bent(sizes: Sizes, lower_side: int) -> Integrals:
    """A cee, or a zed, whose lower half is the upper one turned about the web's middle."""
    top, width, wall = sizes["depth"] / 2, sizes["width"], sizes["thickness"]
    lip, outer = _size(sizes, "lip"), _size(sizes, "corner_radius", 2 * wall)
    inner, back, front = np.maximum(outer - wall, 0), -wall / 2, width - wall / 2
    half = _block(back, 0, wall, top) + _block(wall / 2, top - wall, width - wall, wall)
    half += _fillet(wall / 2, top - wall, inner, 1, -1) - _fillet(back, top, outer, 1, -1)
    edge = _block(front - wall, top - lip, wall, lip - wall)
    edge += _fillet(front - wall, top - wall, inner, -1, -1) - _fillet(front, top, outer, -1, -1)
    half += np.where(lip > 0, edge, 0)
    return half * np.array([2, 1 + lower_side, 0, 2, 2])[:, None]


def _disc(diameter: Floats) -> Integrals:
    own = math.pi / 64 * diameter**4
    return _part(math.pi / 4 * diameter**2, 0, 0, own, own)


def _pointed(sizes: Sizes, across: int, up: int) -> Integrals:
    area = sizes["width"] * sizes["depth"] / 2
    return _part(area, 0, 0, area * sizes["width"] ** 2 / across, area * sizes["depth"] ** 2 / up)


_PARTS: dict[str, Callable[[Sizes], Integrals]] = {
    "rectangle": lambda sizes: _block(0, 0, sizes["width"], sizes["depth"]),
    "triangle": lambda sizes: _pointed(sizes, 24, 18),
    "diamond": lambda sizes: _pointed(sizes, 24, 24),
    "circle": lambda sizes: _disc(sizes["diameter"]),
    "tube": lambda s: _disc(s["diameter"]) - _disc(s["diameter"] - 2 * s["thickness"]),
    "i": lambda sizes: _flanged(sizes, 2, (-1, 1)),
    "tee": lambda sizes: _flanged(sizes, 1, (-1, 1)),
    "channel": lambda sizes: _flanged(sizes, 2, (1,)),
    "box": _box,
    "angle": _angle,
    "cee": lambda sizes: _bent(sizes, 1),
    "zed": lambda sizes: _bent(sizes, -1),
}
