"""Shear rigidity from strain energy: GA = EI^2 / integral of Q^2 / (G b) dy, Q weighted by E."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep_kernels.jit import inner, kernel
from sweep_kernels.powers import cube, square
from sweep_kernels.sections import codes
from sweep_kernels.sections.outlines import Size, size_of
from sweep_kernels.sections.strips import Strip, Strips, first_moment_at, is_curved, width_at


def _gauss(points: int, length: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Gauss-Legendre nodes and weights from 0 to `length`."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) * length / 2, weights * length / 2


# Exact for a strip of constant width, where the integrand is a quartic.
_EVEN_NODES, _EVEN_WEIGHTS = _gauss(3, 1.0)

# Nodes that crowd toward both ends, y = (1 - cos t) / 2, take the square root out of an arc.
_TURNS, _TURN_WEIGHTS = _gauss(20, math.pi)
_NODES, _WEIGHTS = (1 - np.cos(_TURNS)) / 2, _TURN_WEIGHTS * np.sin(_TURNS) / 2

# A fillet of unit radius, from its thin end: height, width, and area and first moment so far.
_ANGLES, _ANGLE_WEIGHTS = _gauss(12, math.pi / 2)
_RISES, _RISE_WEIGHTS = np.sin(_ANGLES), _ANGLE_WEIGHTS * np.cos(_ANGLES)
_FLARES = 1 - np.cos(_ANGLES)
_AREAS = _RISES - (_RISES * np.cos(_ANGLES) + _ANGLES) / 2
_MOMENTS = _RISES**2 / 2 + (np.cos(_ANGLES) ** 3 - 1) / 3


@inner
def _fillet_integral(strip: Strip, centroid: float) -> float:
    """The integral of Q^2 / b over root fillets, from tables that spare any trigonometry."""
    radius = strip.radius
    spread = -strip.sides * radius
    web = strip.width - spread
    start = strip.below
    if strip.fillet < 0:
        start += strip.E * ((centroid - strip.bottom) * strip.area - strip.first)
    arm = strip.fillet * (strip.centre - centroid)
    total = 0.0
    for node in range(len(_RISES)):
        area = web * _RISES[node] + spread * _AREAS[node]
        first = web * _RISES[node] * _RISES[node] / 2 + spread * _MOMENTS[node]
        moment = start - strip.E * radius * (arm * area + radius * first)
        total += _RISE_WEIGHTS[node] * moment * moment / (web + spread * _FLARES[node])
    return total * radius


@inner
def _strip_integral(strip: Strip, centroid: float) -> float:
    """The integral of Q^2 / b over one strip."""
    if strip.fillet != 0:
        return _fillet_integral(strip, centroid)
    if strip.slope != 0 or is_curved(strip):
        return strip.flow
    thickness, total = strip.top - strip.bottom, 0.0
    for node in range(len(_EVEN_NODES)):
        rise = thickness * _EVEN_NODES[node]
        moment = strip.below + strip.E * strip.width * rise * (centroid - strip.bottom - rise / 2)
        total += _EVEN_WEIGHTS[node] * moment * moment
    return total * thickness / strip.width


@kernel
def fill_uneven_flows(strips: Strips, counts: Any, found: Any) -> None:
    """The `flow` of each strip that slopes or has a rounded corner, which `fill_energy` reads."""
    for place in range(len(counts)):
        for index in range(counts[place]):
            strip, centroid = strips[place, index], found[codes.CENTROID, place]
            if strip.fillet != 0 or (strip.slope == 0 and not is_curved(strip)):
                continue
            thickness, total = strip.top - strip.bottom, 0.0
            for node in range(len(_NODES)):
                height = strip.bottom + thickness * _NODES[node]
                width, moment = width_at(strip, height), first_moment_at(strip, height, centroid)
                if width > 0:
                    total += _WEIGHTS[node] * moment * moment / width
            strip.flow = total * thickness


@inner
def outstand_integral(shape: int, size: Size, centroid: float) -> float:
    """The horizontal flow in the flanges, for E = G = 1: t z^2 c^3 / 3 for each outstand.

    t is its thickness, z its lever arm and c its length to the centre line of the web.
    """
    depth, width, web, flange, _, bottom_width, bottom_flange = size
    top = flange * square(depth - flange / 2 - centroid) / 3
    bottom = bottom_flange * square(centroid - bottom_flange / 2) / 3
    if shape == codes.I_SHAPE:
        return 2 * (top * cube(width / 2) + bottom * cube(bottom_width / 2))
    if shape == codes.TEE:
        return 2 * top * cube(width / 2)
    if shape == codes.CHANNEL:
        return (top + bottom) * cube(width - web / 2)
    if shape == codes.BOX:
        return 2 * (top + bottom) * cube((width - web) / 2)
    return 0.0


@inner
def tube_form_factor(radius_ratio: float) -> float:
    """Energy form factor of a round tube, from elasticity at nu = 1/2; 32/27 solid, 2 thin.

    mu = 32/27 + 88/27 * m^2 / (1 + m^2)^2, with m the inner over the outer radius.
    """
    squared = radius_ratio * radius_ratio
    return 32 / 27 + 88 / 27 * squared / square(1 + squared)


@inner
def radius_ratio(shape: int, size: Size) -> float:
    """Inner over outer radius of a tube; 0 for a circle."""
    return 1 - 2 * size[codes.WEB] / size[codes.DEPTH] if shape == codes.TUBE else 0.0


@kernel
def fill_energy(
    shapes: Any, sizes: Any, strips: Strips, counts: Any, found: Any, whole_flow: bool, out: Any
) -> None:
    """GA of each section from the integral of Q^2 / (G b) dy over the depth (Jourawski).

    With `whole_flow` the horizontal flow is added: that of the flanges, and (b'/2)^2 / 3 times the
    integrand where straight sides slope.
    """
    for place in range(len(counts)):
        shape, centroid, total = shapes[place], found[codes.CENTROID, place], 0.0
        if whole_flow and (shape == codes.CIRCLE or shape == codes.TUBE):
            stiffness = found[codes.REFERENCE_G, place] * found[codes.AREA, place]
            ratio = radius_ratio(shape, size_of(shapes, sizes, place))
            out[place] = stiffness / tube_form_factor(ratio)
            continue
        for index in range(counts[place]):
            strip = strips[place, index]
            factor = 1 + strip.slope * strip.slope / 12 if whole_flow else 1.0
            total += factor * _strip_integral(strip, centroid) / strip.G
        if whole_flow and codes.I_SHAPE <= shape <= codes.BOX:
            flange, size = strips[place, counts[place] - 1], size_of(shapes, sizes, place)
            total += outstand_integral(shape, size, centroid) * (flange.E * flange.E) / flange.G
        out[place] = found[codes.EI, place] * found[codes.EI, place] / total
