"""Cowper (1966), J. Appl. Mech. 33, 335.

Each of his formulas has the form mu = (a + b nu) / (1 + nu). These functions return a and b.
For thin walls, n is flange width over depth and m is flange over web area, on centre lines.
"""

import math
from typing import Any

from sweep_kernels.jit import inner, kernel
from sweep_kernels.powers import cube, square
from sweep_kernels.sections import codes
from sweep_kernels.sections.energy import radius_ratio
from sweep_kernels.sections.outlines import Size, size_of


@inner
def _two_flanges(m: float, flange_a: float, flange_b: float) -> tuple[float, float]:
    """An I or a box, given the terms in n^2 by which they differ."""
    scale = 10 * square(1 + 3 * m)
    a = 12 + 72 * m + 150 * square(m) + 90 * cube(m) + flange_a
    b = 11 + 66 * m + 135 * square(m) + 90 * cube(m) + flange_b
    return a / scale, b / scale


@inner
def _tee(m: float, n: float) -> tuple[float, float]:
    scale, m2, m3 = 10 * square(1 + 4 * m), square(m), cube(m)
    a = 12 + 96 * m + 276 * m2 + 192 * m3 + 30 * square(n) * (m + m2)
    b = 11 + 88 * m + 248 * m2 + 216 * m3 + 10 * square(n) * (4 * m + 5 * m2 + m3)
    return a / scale, b / scale


@inner
def cowper_terms(shape: int, size: Size) -> tuple[float, float]:
    """a and b of one section; NaN for a shape that Cowper does not give."""
    depth, width, web, flange = size[:4]
    if shape == codes.RECTANGLE:
        return 1.2, 1.1
    if shape == codes.CIRCLE or shape == codes.TUBE:
        squared = square(radius_ratio(shape, size))
        hollow = squared / square(1 + squared)
        return (7 + 20 * hollow) / 6, 1 + 2 * hollow
    if shape == codes.TEE:
        n = width / (depth - flange / 2)
        return _tee(n * flange / web, n)
    if shape == codes.I_SHAPE:
        n = width / (depth - flange)
        m = 2 * n * flange / web
        return _two_flanges(
            m, 30 * square(n) * (m + square(m)), 5 * square(n) * (8 * m + 9 * square(m))
        )
    if shape == codes.BOX:
        n = (width - web) / (depth - flange)
        m = n * flange / web
        return _two_flanges(m, 30 * square(n) * (m + square(m)), 10 * square(n) * m)
    return math.nan, math.nan


@kernel
def fill_cowper_terms(shapes: Any, sizes: Any, terms: Any) -> None:
    """Write a and b of every section into the two rows of `terms`."""
    for index in range(len(shapes)):
        terms[0, index], terms[1, index] = cowper_terms(
            shapes[index], size_of(shapes, sizes, index)
        )
