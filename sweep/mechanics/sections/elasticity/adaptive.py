"""Solving and splitting the worst triangles in turn, until a result has settled."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.boundary import Boundary
from sweep.mechanics.sections.elasticity.bounds import Bounds, solve_bounds
from sweep.mechanics.sections.elasticity.edges import Floats, Indices
from sweep.mechanics.sections.elasticity.mesh import refined
from sweep.mechanics.sections.elasticity.stresses import StressField, design_stress, stress_field
from sweep_kernels.elasticity.half_edges import HalfEdges
from sweep_kernels.elasticity.refinement import mark

_STRESS_DOUBT, _STRESS_CHANGE = 0.015, 1e-3
_STRESS_LENIENCES = (1, 1, 2, 4, 8, 16, 30, 30, 30, 30)
_PICTURE_TOLERANCE, _PICTURE_PASSES, _PICTURE_ELEMENTS = 1e-5, 8, 5000
_MOST_PASSES = 60
# In elements solved. After much work, so many times the tolerance will do.
_MUCH_WORK, _MOST_WORK, _LENIENCE = 50_000, 400_000, 4
_SPLIT_SHARE, _SPLIT_FLOOR = 0.8, 0.04


@dataclass(frozen=True)
class Problem:
    """A section of size 1, each material's moduli over the largest, and `Moments.lever`."""

    boundary: Boundary
    E: Floats
    G: Floats
    lever: complex

    def converged(self, mesh: HalfEdges, tolerance: float) -> tuple[HalfEdges, Bounds]:
        """A mesh on which GA is within `tolerance`, or nearly so after much work."""
        work = 0
        for passes in count(1):
            bounds = solve_bounds(mesh, self.E, self.G, self.lever)
            work += len(bounds.errors)
            is_spent = passes == _MOST_PASSES or work > _MOST_WORK or _is_at_rounding(mesh, bounds)
            if bounds.error <= tolerance * (_LENIENCE if is_spent or work > _MUCH_WORK else 1):
                return mesh, bounds
            if is_spent:
                break
            mesh = _split(mesh, _largest(bounds.errors))
        raise self._unsettled("rigidity", mesh["start"][3 * bounds.errors.argmax()])

    def shear_stress(self, mesh: HalfEdges, bounds: Bounds, only: int | None = None) -> float:
        """The design stress, once it stops changing. A neck can set it and barely affect GA.

        The stress at a singular corner stays in doubt on any mesh, so each pass asks for less.
        With `only`, it is the stress in that material.
        """
        stress = design_stress(mesh, bounds, only)
        for leniency in _STRESS_LENIENCES:
            # The mean square of the difference between the two solutions' stresses.
            shear_moduli = self.G[mesh["material"][::3]]
            doubts = 2 * bounds.errors * shear_moduli / (bounds.GA * bounds.areas())
            doubts *= True if only is None else mesh["material"][::3] == only
            doubtful = np.flatnonzero(doubts > (leniency * _STRESS_DOUBT * stress) ** 2)
            if not len(doubtful):
                return stress / self.boundary.size**2
            worst = mesh["start"][3 * doubts.argmax()]
            mesh = _split(mesh, _with_neighbours(mesh, doubtful))
            bounds = solve_bounds(mesh, self.E, self.G, self.lever)
            previous, stress = stress, design_stress(mesh, bounds, only)
            if abs(stress - previous) <= leniency * _STRESS_CHANGE * stress:
                return max(stress, previous) / self.boundary.size**2
        raise self._unsettled("stress", worst)

    def picture(self, mesh: HalfEdges, bounds: Bounds) -> StressField:
        """The field on a finer mesh, since stresses at points settle more slowly than GA."""
        for _ in range(_PICTURE_PASSES):
            if bounds.error <= _PICTURE_TOLERANCE or len(bounds.errors) > _PICTURE_ELEMENTS:
                break
            mesh = _split(mesh, _largest(bounds.errors))
            bounds = solve_bounds(mesh, self.E, self.G, self.lever)
        return stress_field(self.boundary, mesh, bounds)

    def _unsettled(self, quantity: str, point: complex) -> SweepError:
        place = self.boundary.original(point)
        return SweepError(
            f"the shear {quantity} does not settle near ({place.real:.6g}, {place.imag:.6g}) m; if "
            "stiff parts meet there at a point, join them along an edge or move them apart"
        )


def _is_at_rounding(mesh: HalfEdges, bounds: Bounds) -> bool:
    """Whether the worst triangle is too small to split."""
    corners = mesh["start"].reshape(-1, 3)[bounds.errors.argmax()]
    return bool(np.abs(corners - corners[0]).max() < 1e-12)


def _largest(errors: Floats) -> Indices:
    """The fewest triangles that hold most of the error, less those far below the worst.

    A strong singularity spreads its error around it, where splitting would be in vain.
    """
    order = (-errors).argsort(kind="stable")
    shares = errors[order].cumsum()
    order = order[: shares.searchsorted(_SPLIT_SHARE * shares[-1]) + 1]
    return order[errors[order] >= _SPLIT_FLOOR * errors[order[0]]]


def _with_neighbours(mesh: HalfEdges, triangles: Indices) -> Indices:
    """`triangles` and those that share a corner with one, which may be what holds it back."""
    corners = mesh["start"].reshape(-1, 3)
    return np.flatnonzero(np.isin(corners, corners[triangles]).any(axis=1))


def _split(mesh: HalfEdges, triangles: Indices) -> HalfEdges:
    mark(mesh, triangles)
    return refined(mesh)
