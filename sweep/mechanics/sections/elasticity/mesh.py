"""A first mesh from Shapely's constrained Delaunay triangulation, and its refinement."""

from itertools import product

import numpy as np
import shapely

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.boundary import UNMESHABLE, Boundary, coordinates
from sweep.mechanics.sections.elasticity.edges import Indices
from sweep.study.regions import Points
from sweep_kernels.elasticity.half_edges import FREE, HALF_EDGE, HalfEdges
from sweep_kernels.elasticity.refinement import refine

MOST_TRIANGLES = 200_000
_NEXT = [1, 2, 0]


def first_mesh(boundary: Boundary, materials: Indices) -> HalfEdges:
    """A mesh with few more vertices than the boundary. `materials` has one for each region."""
    corners, region = _triangles(boundary)
    edges, vertices = boundary.edges, np.unique(boundary.edges.start)
    start = vertices.searchsorted(corners)
    end = start[:, _NEXT].ravel()
    keys = start.ravel() * len(vertices) + end
    order = keys.argsort()

    def find(first: Indices, second: Indices) -> Indices:
        wanted = first * len(vertices) + second
        found = order.take(keys.searchsorted(wanted, sorter=order), mode="clip")
        return np.where(keys[found] == wanted, found, FREE)

    twin, material = find(end, start.ravel()), materials[region].repeat(3)
    first, second = vertices.searchsorted(edges.start), vertices.searchsorted(edges.end)
    bulge = np.zeros(len(keys) + 1)  # an edge that is not found writes to the spare
    bulge[find(first, second)], bulge[find(second, first)] = edges.bulge, -edges.bulge
    mesh = np.zeros(len(keys), HALF_EDGE)
    mesh["start"], mesh["twin"], mesh["material"] = corners.ravel(), twin, material
    mesh["bulge"] = np.where((twin == FREE) | (material[twin] != material), bulge[:-1], 0)
    return refined(mesh)


def refined(mesh: HalfEdges) -> HalfEdges:
    """The mesh with its marked edges split."""
    count = len(mesh)
    while count <= 3 * MOST_TRIANGLES:
        roomy = np.empty(2 * count + 600, HALF_EDGE)
        roomy[:count].view(np.uint8)[:] = mesh[:count].view(np.uint8)
        mesh, count = roomy, refine(roomy, count)
        if count + 6 <= len(mesh):
            return mesh[:count]
    raise SweepError(
        f"the section needs more than {MOST_TRIANGLES:,} elements; leave out its smallest details"
    )


def _triangles(boundary: Boundary) -> tuple[Points, Indices]:
    """The corners of each triangle, anticlockwise, and its region.

    GEOS now and then fails to join up holes that are in line. Turning or mirroring the section,
    which is exact, makes it go another way.
    """
    for swap, signs in product((1, -1), ((1, 1), (-1, -1), (1, -1), (-1, 1))):
        try:
            polygons = boundary.polygons(coordinates(boundary.edges.start)[:, ::swap] * signs)
            parts = shapely.constrained_delaunay_triangles(polygons)
        except (shapely.errors.GEOSException, ValueError):
            continue
        rows, region = shapely.get_coordinates(parts, return_index=True)
        corners = ((rows * signs)[:, ::swap] * (1, 1j)).sum(axis=1).reshape(-1, 4)
        sides = corners[:, 1:3] - corners[:, :1]
        areas = (sides[:, :1].conj() * sides[:, 1:]).imag / 2
        if abs(np.abs(areas).sum() - (area := shapely.area(polygons).sum())) < 1e-6 * area:
            return np.where(areas < 0, corners[:, :0:-1], corners[:, :3]), region[::4]
    raise SweepError(UNMESHABLE)
