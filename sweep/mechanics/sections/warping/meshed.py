"""The modes of one outline of size 1, by finite elements. Shear lag comes with them.

Each shape is the warping that the one before it causes: div(G grad s) = -E s_before, which for the
plane shape is Saint-Venant's flexure problem.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.sections.elasticity.adaptive import Problem
from sweep.mechanics.sections.elasticity.boundary import Boundary
from sweep.mechanics.sections.elasticity.edges import Floats, Indices
from sweep.mechanics.sections.elasticity.mesh import first_mesh, refined
from sweep.mechanics.sections.elasticity.moments import section_moments
from sweep.mechanics.sections.elasticity.stresses import mean_thicknesses
from sweep.mechanics.sections.warping.insulation import temperatures
from sweep.study.regions import Regions
from sweep_kernels.elasticity import cholesky, energies
from sweep_kernels.elasticity import cubic_triangle as tri
from sweep_kernels.elasticity.cuts import CUTS_A_FACE, fill_mean_stresses
from sweep_kernels.elasticity.half_edges import FREE, HalfEdges
from sweep_kernels.elasticity.numbering import merging_order, number_unknowns
from sweep_kernels.elasticity.refinement import mark
from sweep_kernels.warping.decoupling import decouple
from sweep_kernels.warping.stacks import HEAT_SHAPES

TOLERANCE, FEWEST_TRIANGLES = 2e-4, 300
FEWEST_MODES, MOST_MODES = 5, 40


class Level(NamedTuple):
    """The modes under one set of moduli, whose largest are 1."""

    modes: Floats
    rigidities: Floats
    stresses: Floats  # [node of each triangle, mode]
    shears: Floats  # [cut, mode]


class Meshed:
    """An outline on a mesh that suits each of `moduli[level, region]`, which has E and G.

    `node_regions`, `heights` and `cut_regions` describe the rows of a `Level`.
    """

    def __init__(
        self, regions: Regions, moduli: Floats, free: bool, insulating: NDArray[np.bool_]
    ) -> None:
        self.boundary, self._free = Boundary.of(regions), free
        self._mesh = mesh = _mesh_for(regions, self.boundary, moduli, free)
        self._region, count = mesh["material"][::3], len(mesh) // 3
        self._samples = np.zeros((count, tri.SAMPLES), energies.SAMPLE)
        nodes = np.empty((count, tri.NODES), energies.SAMPLE)
        energies.map_points(mesh, tri.POINTS, self._samples)
        energies.map_points(mesh, tri.NODE_POINTS, nodes)
        self._nodes, self._areas = nodes["z"], self._samples["J"] * tri.WEIGHTS
        self._matrices, self._loads = (
            np.empty((count, *2 * [tri.NODES])),
            np.empty((2, *nodes.shape)),
        )
        energies.integrate(self._samples, np.ones(count), self._matrices, *self._loads)
        self._warping, self._stream = _unknowns(mesh, False), _unknowns(mesh, True)
        self._faces = np.flatnonzero(
            (mesh["twin"] == FREE) | (mesh["material"][mesh["twin"]] != mesh["material"])
        )
        self.node_regions, self.heights = self._region.repeat(tri.NODES), self._nodes.imag.ravel()
        self.cut_regions = mesh["material"][self._faces].repeat(CUTS_A_FACE)
        self._heat = None
        if insulating.any():
            self._heat = temperatures(mesh, insulating, self._warping, self._matrices)

    def level(self, moduli: Floats, count: int, depth: float) -> Level:
        """So many modes, and those of the insulation unless the only one is the plane mode."""
        E, G = np.ascontiguousarray(moduli[self._region].T)
        stiffness = E[:, None] * self._areas
        shapes, warpings, root = self._shapes(stiffness, G, count)
        slopes = -1j * (warpings - warpings[..., :1]) @ tri.SLOPES.T
        samples = self._samples
        strains = (samples["z_x"] * slopes.real + samples["z_y"] * slopes.imag) / samples["J"]
        flows = strains.reshape(len(shapes), -1).view(np.float64)
        modes, energy = np.zeros((3, len(shapes))), (G[:, None] * self._areas).repeat(2)
        left = decouple(shapes.reshape(len(shapes), -1), flows, energy, modes)
        modes[2, 0] = 1 / depth
        if self._heat is not None:
            modes[2] = [_product(stiffness, shape, self._heat) / root for shape in shapes]
        stresses = E[:, None] * shapes / root
        shears = np.stack([self._shear_stresses(own, G) for own in stresses], axis=1)
        return Level(modes, np.array([root**2, left]), stresses.reshape(len(shapes), -1).T, shears)

    def _shapes(self, stiffness: Floats, G: Floats, count: int) -> tuple[Floats, Floats, float]:
        """The shapes, the warping that each causes, and the root of EI."""
        known: list[Floats] = []
        for resisted in [np.ones(self._nodes.shape), self._nodes.real][: 1 + self._free]:
            known.append(_normalised(stiffness, resisted, known)[0])
        total = count + HEAT_SHAPES * (count > 1 and self._heat is not None)
        warpings: list[Floats] = []
        sizes: list[float] = []
        start = -self._nodes.imag
        for number in range(total):
            stop_if_cancelled()
            start = self._heat if number == count and self._heat is not None else start
            shape, size = _normalised(stiffness, start, known)
            loads = (stiffness * (shape @ tri.VALUES.T)) @ tri.VALUES
            start = self._solve(self._warping, G, loads)
            known, warpings, sizes = [*known, shape], [*warpings, start], [*sizes, size]
        return np.array(known[-total:]), np.array(warpings), sizes[0]

    def _solve(self, unknowns: Indices, scales: Floats, loads: Floats) -> Floats:
        count = int(unknowns.max()) + 1
        return cholesky.solve(unknowns, count, self._matrices, scales, loads)[unknowns]

    def _shear_stresses(self, stress: Floats, G: Floats) -> Floats:
        """The mean stress on each cut, from a flow that balances a growing `stress` exactly."""
        stop_if_cancelled()
        samples, mesh = self._samples, self._mesh
        corners = (self._areas * (stress @ tri.VALUES.T)) @ (24 * tri.SHARES - 6)
        energies.balance(mesh, corners, samples)
        energies.integrate(samples, G, self._matrices, *self._loads)
        stream = self._solve(self._stream, 1 / G, self._loads[1])
        energies.compare(samples, G, np.zeros(stream.shape), stream, np.empty(len(G)))
        fluxes = np.ascontiguousarray(samples["flux"] @ tri.QUADRATIC_FIT)
        found = np.empty((len(self._faces), CUTS_A_FACE))
        thicknesses = mean_thicknesses(mesh, self._areas.sum(axis=1))
        fill_mean_stresses(mesh, fluxes, thicknesses, self._faces, found)
        return found.ravel()


def mode_count(moduli: Floats) -> int:
    """For parts with these E and G: one more for each whose G is far below another's."""
    soft = int((moduli[..., 1] < 0.1).any(axis=0).sum())
    return min(max(FEWEST_MODES, 3 + soft), MOST_MODES)


def _mesh_for(regions: Regions, boundary: Boundary, moduli: Floats, free: bool) -> HalfEdges:
    """Each region is a material of the mesh. Later shapes need more triangles than flexure does."""
    mesh = first_mesh(boundary, np.arange(len(regions)))
    while len(mesh) < 3 * FEWEST_TRIANGLES:
        corners = mesh["start"].reshape(-1, 3)
        sizes = np.abs(corners - corners[:, [1, 2, 0]]).max(axis=1)
        mark(mesh, np.flatnonzero(sizes > 0.6 * sizes.max()))
        mesh = refined(mesh)
    for E, G in moduli.swapaxes(1, 2):
        by_material = np.zeros(regions.materials().max() + 1)
        by_material[regions.materials()] = E
        lever = section_moments(regions, by_material).lever(free)
        mesh, _ = Problem(boundary, E.copy(), G.copy(), lever).converged(mesh, TOLERANCE)
    return mesh


def _unknowns(mesh: HalfEdges, tie_rims: bool) -> Indices:
    order, unknowns = np.empty(len(mesh), np.int64), np.empty((len(mesh) // 3, tri.NODES), np.int64)
    number_unknowns(mesh, order[: merging_order(mesh, order)], tie_rims, unknowns)
    return unknowns


def _product(stiffness: Floats, first: Floats, second: Floats) -> float:
    """The integral of E times two shapes."""
    return float((stiffness * (first @ tri.VALUES.T) * (second @ tri.VALUES.T)).sum())


def _normalised(stiffness: Floats, shape: Floats, known: list[Floats]) -> tuple[Floats, float]:
    """What is new in a shape, scaled to a size of 1, and the size that it had."""
    for other in 2 * known:
        shape = shape - _product(stiffness, shape, other) * other
    size = _product(stiffness, shape, shape) ** 0.5
    return shape / size, size
