"""The shear flow that a unit force sends into each region, and through each bond between two."""

from collections.abc import Sequence

import numpy as np

from sweep.mechanics.sections.elasticity.adaptive import Problem
from sweep.mechanics.sections.elasticity.boundary import Boundary, clusters
from sweep.mechanics.sections.elasticity.bounds import Bounds
from sweep.mechanics.sections.elasticity.edges import Edges, Floats, Indices, ring_owners
from sweep.mechanics.sections.elasticity.mesh import first_mesh
from sweep.mechanics.sections.elasticity.moments import ring_integrals, section_moments
from sweep.study.regions import Regions
from sweep_kernels.elasticity.cubic_triangle import monomials
from sweep_kernels.elasticity.half_edges import FREE, HalfEdges

_TOLERANCE = 1e-4  # on GA
_NONE = 1e-9  # a flow below this share of the largest is rounding
_CORNERS = np.array([0, 1, 1j])  # of the reference triangle


def region_flows(regions: Regions, E: Sequence[float], free: bool) -> Floats:
    """Rows of area, centroid (across, up) and flow, a row a region.

    The flow balances the change of the region's axial force along the beam: q = V E Q / EI, where
    Q is its area times the lever arm of its centroid (Gere, Mechanics of Materials, 5.11).
    """
    moments, (region, _, is_hole) = section_moments(regions, E), ring_owners(regions)
    centroid, lever = complex(*moments.centroid), moments.lever(free)
    rings = ring_integrals(moments.edges, centroid)[:, :3]
    rings *= np.where(is_hole == (rings[:, 0] > 0), -1.0, 1.0)[:, None]
    area, across, up = (np.bincount(region, column) for column in rings.T)
    moduli = np.asarray(E)[regions.materials()]
    flow = np.abs(moduli * (lever.real * across + lever.imag * up)) / moments.EI(free)
    flow[flow * (moments.bounds[3] - moments.bounds[1]) < _NONE] = 0.0
    return np.stack([area, centroid.real + across / area, centroid.imag + up / area, flow], axis=1)


def bond_flows(regions: Regions, E: Sequence[float], G: Sequence[float], free: bool) -> Floats:
    """Rows of two regions, the middle (across, up) and length of a bond between them, and its flow.

    A bond is an unbroken run of shared edges. Equilibrium alone does not share the flow among the
    bonds of a closed cell, so it is the shear stress of the flexure problem, summed across each.
    """
    boundary, used = Boundary.of(regions), regions.materials()
    moduli, shear = np.asarray(E)[used], np.asarray(G)[used]
    lever = section_moments(regions, E).lever(free)
    problem = Problem(boundary, moduli / moduli.max(), shear / shear.max(), lever)
    mesh, bounds = problem.converged(first_mesh(boundary, np.arange(len(used))), _TOLERANCE)
    own, other = mesh["material"], mesh["material"][mesh["twin"]]
    shared = np.flatnonzero((mesh["twin"] != FREE) & (own < other))
    start, end = mesh["start"][shared], mesh["start"][mesh["twin"][shared]]
    pair = own[shared] * len(used) + other[shared]
    edges = Edges(start, end, mesh["bulge"][shared], pair)
    _, firsts, bond = np.unique(_runs(edges), return_index=True, return_inverse=True)
    lengths, middles = edges.lengths(), boundary.origin + boundary.size * edges.middles()
    length = np.bincount(bond, lengths)
    across, up = (np.bincount(bond, lengths * at) / length for at in (middles.real, middles.imag))
    flow = np.abs(np.bincount(bond, _outflows(mesh, bounds)[shared]))
    flow[flow < _NONE] = 0.0
    pairs = own[shared[firsts]], other[shared[firsts]]
    rows = np.stack([*pairs, across, up, length * boundary.size, flow / boundary.size], axis=1)
    return rows[np.lexsort(rows[:, 3::-1].T)]


def _outflows(mesh: HalfEdges, bounds: Bounds) -> Floats:
    """The flow through each half-edge, by Simpson's rule, which is exact for a quadratic.

    It is the same on the reference triangle as on the true one, since Piola's map keeps it.
    """
    sides = np.roll(_CORNERS, -1) - _CORNERS
    points = _CORNERS[:, None] + sides[:, None] * [0, 0.5, 1]
    means = np.einsum("p,epm->me", np.array([1, 4, 1]) / 6, monomials(points, 2))
    return ((bounds.fluxes() @ means).conj() * sides).imag.reshape(len(mesh))


def _runs(edges: Edges) -> Indices:
    """For each edge, the first of those of its `ring` that are joined to it end to end."""
    nodes = clusters(np.concatenate([edges.start, edges.end]), 1e-12).reshape(2, -1)
    ends = np.unique(nodes + edges.ring * nodes.size, return_inverse=True)[1].reshape(2, -1)
    runs = np.arange(len(edges))
    while True:
        least = np.full(ends.size, len(edges))
        np.minimum.at(least, ends.ravel(), np.tile(runs, 2))
        joined = runs[least[ends].min(axis=0)]
        if (joined == runs).all():
            return runs
        runs = joined
