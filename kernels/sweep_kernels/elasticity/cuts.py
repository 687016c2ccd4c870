"""The largest mean shear stress on a straight cut through a wall.

A cut runs from face to face within one material. The force on it follows from equilibrium, so
unlike the stress at a point it stays finite at a sharp re-entrant corner. A cut that ends on a bond
could shrink into the corner of a part, so its force is spread over at least the material's mean
thickness; down to a tenth of that as the cut becomes square to two parallel faces. One that grazes
a face fades out, for the same reason.
"""

import math

from sweep_kernels.elasticity.cubic_triangle import CORNERS
from sweep_kernels.elasticity.half_edges import (
    FREE,
    Floats,
    HalfEdges,
    Indices,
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
_THINNEST_WALL, _SHORTEST = 0.1, 1e-6
_GRAZING = 0.5  # the sine of an angle to a face
_NEAR_END = 1e-7
_SHARE_STEP, _SLANT_STEP = 0.25, 0.4  # of the first grid; a slant is in radians from the normal
_SHARES, _SLANTS = 7, 13  # of the fixed grid
CUTS_A_FACE = _SHARES * _SLANTS


@inner
def _reference(edge: int, share: float) -> complex:
    """The point of the reference triangle at `share` of a half-edge."""
    return CORNERS[edge % 3] * (1 - share) + CORNERS[after(edge) % 3] * share


@inner
def _flux(fluxes: Vectors, row: int, point: complex) -> complex:
    """A triangle's flux at a point of the reference triangle."""
    x, y = point.real, point.imag
    flux = fluxes[row, 0] + x * (fluxes[row, 1] + x * fluxes[row, 3] + y * fluxes[row, 4])
    return flux + y * (fluxes[row, 2] + y * fluxes[row, 5])


@inner
def _tangent(mesh: HalfEdges, edge: int, share: float) -> complex:
    """The direction of a half-edge at `share` of it."""
    return chord(mesh, edge) + (1 - 2 * share) * bow(mesh, edge)


@inner
def _walk(
    mesh: HalfEdges, fluxes: Vectors, entry: int, start: float, heading: complex
) -> tuple[int, float, float]:
    """From a share of a half-edge, through its triangle and on: the face, its share, the force."""
    origin, force = mesh[entry].start + start * chord(mesh, entry), 0.0
    while True:
        is_apex_left = cross(heading, mesh[before(entry)].start - origin) > 0
        leaving = after(entry) if is_apex_left else before(entry)
        end = cross(heading, origin - mesh[leaving].start) / cross(heading, chord(mesh, leaving))
        first = _reference(entry, start)
        path = _reference(leaving, end) - first
        for share in _GAUSS:
            force += cross(_flux(fluxes, entry // 3, first + share * path), path) / 2
        if is_face(mesh, leaving):
            return leaving, end, force
        entry, start = mesh[leaving].twin, 1 - end


@inner
def _mean_stress(
    mesh: HalfEdges, fluxes: Vectors, thickness: float, face: int, share: float, slant: float
) -> float:
    """The signed mean stress on the cut from `share` of a face, at `slant` to its normal."""
    tangent = _tangent(mesh, face, share)
    heading = tangent * (1j * math.cos(slant) - math.sin(slant))
    if not cross(chord(mesh, face), heading) > 0:
        return 0.0
    far, end, force = _walk(mesh, fluxes, face, share, heading)
    cut = mesh[far].start + end * (chord(mesh, far) + (1 - end) * bow(mesh, far))
    cut -= mesh[face].start + share * (chord(mesh, face) + (1 - share) * bow(mesh, face))
    length = math.sqrt(dot(cut, cut))
    if mesh[face].twin == FREE and mesh[far].twin == FREE:
        return force / max(length, _SHORTEST)
    opposite = _tangent(mesh, far, end)
    lengths = math.sqrt(dot(tangent, tangent) * dot(opposite, opposite))
    near_sine, far_sine = math.cos(slant), cross(heading, opposite) / lengths
    squareness = -dot(tangent, opposite) / lengths * near_sine * far_sine
    spread = min(max(1 - squareness, _THINNEST_WALL), 1.0)
    weight = min(max(min(near_sine, far_sine) / _GRAZING, 0.0), 1.0)
    return weight * force / max(length, spread * thickness)


@inner
def _across_stress(
    mesh: HalfEdges, fluxes: Vectors, edge: int, least: float
) -> tuple[int, float, float]:
    """The cut square to the stress at an inner edge's middle; its face is FREE below `least`."""
    first, flux = edge - edge % 3, _flux(fluxes, edge // 3, _reference(edge, 0.5))
    across, up = chord(mesh, first), -chord(mesh, first + 2)
    heading = 1j * (across * flux.real + up * flux.imag) * (1 / cross(across, up))
    side = cross(chord(mesh, edge), heading)
    if side == 0 or not dot(heading, heading) > least * least:
        return FREE, 0.0, 0.0
    heading *= math.copysign(1.0, side)
    face, share, _ = _walk(mesh, fluxes, edge, 0.5, heading)
    tangent = _tangent(mesh, face, share)
    return face, share, math.atan2(dot(tangent, heading), cross(heading, tangent))


@kernel
def largest_mean_stress(mesh: HalfEdges, fluxes: Vectors, thicknesses: Floats) -> float:
    """A pattern search from a grid of cuts on each face, then from cuts through high stresses.

    `fluxes` has each triangle's quadratic, and `thicknesses` each material's mean thickness.
    """
    largest = 0.0
    for turn in range(2 * len(mesh)):
        face, share, slant = turn % len(mesh), 0.5, 0.0
        step, shares, slants = 1.0, 2, 3
        if is_face(mesh, face) != (turn < len(mesh)):
            continue
        if turn >= len(mesh):
            face, share, slant = _across_stress(mesh, fluxes, face, 0.8 * largest)
            step, shares, slants = 0.25, 1, 1
            if face == FREE:
                continue
        best, thickness = 0.0, thicknesses[mesh[face].material]
        while step > 1e-4:
            centre_share, centre_slant, centre = share, slant, best
            for along in range(-shares, shares + 1):
                at = min(max(centre_share + along * step * _SHARE_STEP, _NEAR_END), 1 - _NEAR_END)
                for aside in range(-slants, slants + 1):
                    angle = centre_slant + aside * step * _SLANT_STEP
                    stress = abs(_mean_stress(mesh, fluxes, thickness, face, at, angle))
                    if stress > best:
                        best, share, slant = stress, at, angle
            largest, shares, slants = max(largest, best), 1, 1
            if best < (1 - 0.5 * math.sqrt(step)) * largest:
                break
            if best <= centre * (1 + 1e-5):
                step /= 2
    return largest


@kernel
def fill_mean_stresses(
    mesh: HalfEdges, fluxes: Vectors, thicknesses: Floats, faces: Indices, out: Floats
) -> None:
    """Fill `out[face, cut]` for a fixed grid of cuts, on which several fields can be added."""
    for index in range(len(faces)):
        face, thickness = faces[index], thicknesses[mesh[faces[index]].material]
        for cut in range(CUTS_A_FACE):
            share = min(max(cut // _SLANTS / (_SHARES - 1), _NEAR_END), 1 - _NEAR_END)
            slant = (cut % _SLANTS - _SLANTS // 2) * _SLANT_STEP / 2
            out[index, cut] = _mean_stress(mesh, fluxes, thickness, face, share, slant)
