"""One solve on one mesh: an upper and a lower bound on the shear flexibility."""

from dataclasses import dataclass

import numpy as np

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.boundary import UNMESHABLE
from sweep.mechanics.sections.elasticity.edges import Floats, Indices
from sweep_kernels.elasticity import cholesky, energies
from sweep_kernels.elasticity.cubic_triangle import NODES, POINTS, QUADRATIC_FIT, SAMPLES, WEIGHTS
from sweep_kernels.elasticity.half_edges import HalfEdges, Vectors
from sweep_kernels.elasticity.numbering import merging_order, number_unknowns


@dataclass(frozen=True)
class Bounds:
    """GA, from the mean of the bounds, and each triangle's part of its largest relative error.

    The parts are half the gap between the bounds, and the effect of the load that they leave out.
    """

    GA: float
    errors: Floats
    samples: energies.Samples
    force: float

    @property
    def error(self) -> float:
        """The largest relative error that `GA` can have."""
        return float(self.errors.sum())

    def areas(self) -> Floats:
        """The area of each triangle."""
        return (self.samples["J"] * WEIGHTS).sum(axis=1)

    def fluxes(self) -> Vectors:
        """The stress of a unit force: a quadratic on the reference triangle, for each triangle."""
        return np.einsum("ts,sm->tm", self.samples["flux"], QUADRATIC_FIT / self.force)


def solve_bounds(mesh: HalfEdges, E: Floats, G: Floats, lever: complex) -> Bounds:
    """The bounds on `mesh`, whose materials have these moduli, for `Moments.lever`."""
    count, material = len(mesh) // 3, mesh["material"][::3]
    samples, corner_loads = np.empty((count, SAMPLES), energies.SAMPLE), np.empty((count, 3))
    if not energies.map_points(mesh, POINTS, samples) > 0:
        raise SweepError(UNMESHABLE)
    force = energies.apply_load(samples, E[material], lever, corner_loads)
    if energies.balance(mesh, corner_loads, samples) < count:
        raise SweepError("the parts of the section are not all joined along edges")

    shear_moduli, matrices = G[material], np.empty((count, NODES, NODES))
    warping_loads, stream_loads = np.empty((2, count, NODES))
    energies.integrate(samples, shear_moduli, matrices, warping_loads, stream_loads)
    order = np.empty(len(mesh), np.int64)
    order = order[: merging_order(mesh, order)]
    warping = _nodal_values(mesh, order, matrices, shear_moduli, warping_loads, tie_rims=False)
    stream = _nodal_values(mesh, order, matrices, 1 / shear_moduli, stream_loads, tie_rims=True)
    gaps, effects = np.empty((2, count))
    upper = energies.compare(samples, shear_moduli, warping, stream, gaps)
    energies.weigh_rest(samples, warping, upper / force, effects)
    energy = max(upper - float(gaps.sum()) / 2, upper / 2)  # the lower bound is at least 0
    errors = (gaps / 2 + np.abs(effects)) / energy
    return Bounds(force**2 / (energy + float(effects.sum())), errors, samples, force)


def _nodal_values(
    mesh: HalfEdges, order: Indices, matrices: Floats, scales: Floats, loads: Floats, tie_rims: bool
) -> Floats:
    unknowns = np.empty(loads.shape, np.int64)
    count = number_unknowns(mesh, order, tie_rims, unknowns)
    return cholesky.solve(unknowns, count, matrices, scales, loads)[unknowns]
