"""The shear stress of a unit force: the figure for design, and the field for a picture."""

from dataclasses import dataclass

import numpy as np

from sweep.mechanics.sections.elasticity.boundary import Boundary, coordinates
from sweep.mechanics.sections.elasticity.bounds import Bounds
from sweep.mechanics.sections.elasticity.edges import Floats, Indices
from sweep_kernels.elasticity.cubic_triangle import monomials
from sweep_kernels.elasticity.cuts import largest_mean_stress
from sweep_kernels.elasticity.energies import SAMPLE, map_points
from sweep_kernels.elasticity.half_edges import FREE, HalfEdges

_PICTURE_TRIANGLES = 20_000


@dataclass(frozen=True)
class StressField:
    """The shear stress (across, up) at `points`, and rows of three points that tile the section.

    Elements share no points, because the stress jumps at a bond.
    """

    points: Floats
    triangles: Indices
    stress: Floats


def design_stress(mesh: HalfEdges, bounds: Bounds, only: int | None = None) -> float:
    """The largest mean stress on a straight cut through a wall, in the mesh's units.

    With `only`, on the cuts through that material.
    """
    material, thicknesses = mesh["material"], mean_thicknesses(mesh, bounds.areas())
    fluxes = bounds.fluxes() if only is None else bounds.fluxes() * (material[::3, None] == only)
    return largest_mean_stress(mesh, fluxes, thicknesses)


def mean_thicknesses(mesh: HalfEdges, areas: Floats) -> Floats:
    """Twice each material's area over its perimeter, from the `areas` of the triangles."""
    material, twin, corners = mesh["material"], mesh["twin"], mesh["start"].reshape(-1, 3)
    is_face = (twin == FREE) | (material[twin] != material)
    perimeters = np.bincount(material, np.abs(corners[:, [1, 2, 0]] - corners).ravel() * is_face)
    return 2 * np.bincount(material[::3], areas) / np.where(perimeters > 0, perimeters, 1)


def stress_field(boundary: Boundary, mesh: HalfEdges, bounds: Bounds) -> StressField:
    """The stress on a lattice of points in each element."""
    count = len(mesh) // 3
    lattice, tiles = _lattice(int(np.clip(np.sqrt(_PICTURE_TRIANGLES / count), 1, 24)))
    samples = np.empty((count, len(lattice)), SAMPLE)
    # At the tip of a cusp J is 0, so stay just inside.
    map_points(mesh, lattice + 1e-6 * ((1 + 1j) / 3 - lattice), samples)
    flux = bounds.fluxes() @ monomials(lattice, 2).T
    stress = (samples["z_x"] * flux.real + samples["z_y"] * flux.imag) / samples["J"]
    return StressField(
        coordinates(boundary.origin + boundary.size * samples["z"].ravel()),
        (tiles + len(lattice) * np.arange(count)[:, None, None]).reshape(-1, 3),
        coordinates(stress.ravel() / boundary.size**2),
    )


def _lattice(steps: int) -> tuple[np.ndarray, Indices]:
    """Evenly spaced points of the reference triangle, and the small triangles between them."""
    places = [(x, y) for x in range(steps + 1) for y in range(steps + 1 - x)]
    number = {place: index for index, place in enumerate(places)}
    tiles = [
        [number[corner] for corner in tile]
        for x, y in places
        for tile in (((x, y), (x + 1, y), (x, y + 1)), ((x + 1, y), (x + 1, y + 1), (x, y + 1)))
        if all(corner in number for corner in tile)
    ]
    return np.array([complex(*place) for place in places]) / steps, np.array(tiles)
