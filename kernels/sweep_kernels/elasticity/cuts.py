"""The largest mean shear stress on a straight cut through a wall.

A cut runs from face to face within one material. The force on it follows from equilibrium, so
unlike the stress at a point it stays finite at a sharp re-entrant corner. A cut that ends on a bond
could shrink into the corner of a part, so its force is spread over at least the material's mean
thickness; or a tenth of that, if it crosses a wall between nearly parallel faces.
"""

import math

from sweep_kernels.elasticity.cubic_triangle import CORNERS
from sweep_kernels.elasticity.half_edges import (
    FREE,
    Floats,
    HalfEdges,
    Vectors,
    after,
    before,
    bow,
    chord,
    cross,
    dot,
    is_face,
)
from sweep_kernels.jit import inner, kernel

_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
_PARALLEL = math.cos(math.radians(25))
_THINNEST_WALL, _SHORTEST = 0.1, 1e-6
_NEAR_END = 1e-7
_STEEPEST = 1.4  # radians from a face's normal
_SHARES, _SLANTS = 4, 3  # the first grid has so many steps along a face, and to each side
_SLANT_STEP = 0.4


@inner
def _force(fluxes: Vectors, entry: int, start: float, leaving: int, end: float) -> float:
    """The force across one triangle, between shares of two of its half-edges."""
    first = CORNERS[entry % 3] * (1 - start) + CORNERS[after(entry) % 3] * start
    path = CORNERS[leaving % 3] * (1 - end) + CORNERS[after(leaving) % 3] * end - first
    force, row = 0.0, entry // 3
    for share in _GAUSS:
        x, y = first.real + share * path.real, first.imag + share * path.imag
        flux = fluxes[row, 0] + x * (fluxes[row, 1] + x * fluxes[row, 3] + y * fluxes[row, 4])
        force += cross(flux + y * (fluxes[row, 2] + y * fluxes[row, 5]), path) / 2
    return force


@inner
def _mean_stress(
    mesh: HalfEdges, fluxes: Vectors, thickness: float, face: int, share: float, slant: float
) -> float:
    """The mean stress on the cut from `share` of a face, at `slant` to its normal; or 0."""
    origin = mesh[face].start + share * chord(mesh, face)
    tangent = chord(mesh, face) + (1 - 2 * share) * bow(mesh, face)
    heading = tangent * (1j * math.cos(slant) - math.sin(slant))
    if cross(chord(mesh, face), heading) <= 0:
        return 0.0
    entry, start, force = face, share, 0.0
    while True:
        is_apex_left = cross(heading, mesh[before(entry)].start - origin) > 0
        leaving = after(entry) if is_apex_left else before(entry)
        end = cross(heading, origin - mesh[leaving].start) / cross(heading, chord(mesh, leaving))
        force += _force(fluxes, entry, start, leaving, end)
        if is_face(mesh, leaving):
            break
        entry, start = mesh[leaving].twin, 1 - end
    far = mesh[leaving].start + end * (chord(mesh, leaving) + (1 - end) * bow(mesh, leaving))
    cut = far - origin - share * (1 - share) * bow(mesh, face)
    length = math.sqrt(dot(cut, cut))
    if mesh[face].twin == FREE and mesh[leaving].twin == FREE:
        return abs(force) / max(length, _SHORTEST)
    opposite = chord(mesh, leaving) + (1 - 2 * end) * bow(mesh, leaving)
    lengths = math.sqrt(dot(tangent, tangent) * dot(opposite, opposite))
    is_wall = -dot(tangent, opposite) > _PARALLEL * lengths
    return abs(force) / max(length, _THINNEST_WALL * thickness if is_wall else thickness)


@kernel
def largest_mean_stress(mesh: HalfEdges, fluxes: Vectors, thicknesses: Floats) -> float:
    """The best of a grid of cuts from each face, improved by a pattern search where it is close.

    `fluxes` has each triangle's quadratic, and `thicknesses` each material's mean thickness.
    """
    largest = 0.0
    for face in range(len(mesh)):
        if not is_face(mesh, face):
            continue
        thickness = thicknesses[mesh[face].material]
        best, share, slant = 0.0, 0.5, 0.0
        step, shares, slants = 1.0, _SHARES // 2, _SLANTS
        while step > 1e-4:
            centre_share, centre_slant, centre = share, slant, best
            for along in range(-shares, shares + 1):
                for aside in range(-slants, slants + 1):
                    at = min(max(centre_share + along * step / _SHARES, _NEAR_END), 1 - _NEAR_END)
                    angle = min(
                        max(centre_slant + aside * step * _SLANT_STEP, -_STEEPEST), _STEEPEST
                    )
                    stress = _mean_stress(mesh, fluxes, thickness, face, at, angle)
                    if stress > best:
                        best, share, slant = stress, at, angle
            largest = max(largest, best)
            if best < (1 - 0.5 * math.sqrt(step)) * largest:
                break
            if best <= centre * (1 + 1e-5):
                step /= 2
            shares = slants = 1
    return largest
