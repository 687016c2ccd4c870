"""Saint-Venant's flexure problem at nu = 0, without twist, on a mesh that refines itself.

    div(G grad u) = -E y / EI,  with no flux through free edges;  1 / GA = integral of G |grad u|^2

Each solve bounds GA from both sides, and the triangles that hold most of the gap are split.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sweep.errors import SweepError
from sweep.mechanics.elasticity.boundary import Boundary
from sweep.mechanics.elasticity.bounds import Bounds, solve_bounds
from sweep.mechanics.elasticity.edges import Floats
from sweep.mechanics.elasticity.mesh import first_mesh, refined
from sweep.mechanics.elasticity.moments import Moments, section_moments
from sweep.mechanics.elasticity.stresses import StressField, design_stress, stress_field
from sweep.study.regions import Regions
from sweep_kernels.elasticity.half_edges import HalfEdges
from sweep_kernels.elasticity.refinement import mark

TOLERANCE = 5e-4
_PICTURE_TOLERANCE = 1e-5
_MOST_PASSES = 60
_SPLIT_SHARE = 0.8  # of the gap


@dataclass(frozen=True)
class Flexure:
    """A solved section, in the units of its input. GA's relative error is at most `error`.

    `shear_stress_per_force` is the largest mean stress on a straight cut through a wall.
    """

    moments: Moments
    EI: float
    GA: float
    error: float
    bending_stress_per_moment: float
    shear_stress_per_force: float
    field: StressField | None


def solve_flexure(
    regions: Regions,
    E: ArrayLike = (1.0,),
    G: ArrayLike = (1.0,),
    free: bool = False,
    stresses: bool = False,
    field: bool = False,
    tolerance: float = TOLERANCE,
) -> Flexure:
    """Solve a section whose materials have the moduli `E` and `G`; `free` lets it bend sideways.

    The shear stress is NaN without `stresses`, and there is a field only with `field`. Asking for
    either changes no other result. Raises SweepError if `tolerance` cannot be met.
    """
    moments, boundary = section_moments(regions, E), Boundary.of(regions)
    used = regions.materials()
    pairs = (np.asarray(E, dtype=np.float64) + 1j * np.asarray(G, dtype=np.float64))[used]
    if not (np.isfinite(pairs) & (pairs.real >= 0) & (pairs.imag > 0)).all():
        raise SweepError("each part needs a finite G above zero and a finite E of zero or more")
    moduli = np.unique(pairs)  # parts of equal moduli are one material
    stiffest = float(moduli.imag.max())
    problem = _Problem(
        boundary, moduli.real / moduli.real.max(), moduli.imag / stiffest, moments.lever(free)
    )
    mesh, bounds = problem.converged(first_mesh(boundary, moduli.searchsorted(pairs)), tolerance)
    return Flexure(
        moments,
        EI=moments.EI(free),
        GA=bounds.GA * stiffest * boundary.size**2,
        error=bounds.error,
        bending_stress_per_moment=moments.bending_stress_per_moment(free),
        shear_stress_per_force=design_stress(boundary, mesh, bounds) if stresses else math.nan,
        field=problem.picture(mesh, bounds) if field else None,
    )


@dataclass(frozen=True)
class _Problem:
    boundary: Boundary
    E: Floats
    G: Floats
    lever: complex

    def converged(self, mesh: HalfEdges, tolerance: float) -> tuple[HalfEdges, Bounds]:
        for _ in range(_MOST_PASSES):
            bounds = solve_bounds(mesh, self.E, self.G, self.lever)
            if 0 <= bounds.error <= tolerance:
                return mesh, bounds
            worst = mesh["start"][3 * bounds.gaps.argmax()]
            mesh = _split_worst(mesh, bounds)
        place = self.boundary.original(worst)
        raise SweepError(
            f"the shear rigidity does not settle near ({place.real:.6g}, {place.imag:.6g}); if "
            "stiff parts meet there at a point, join them along an edge or move them apart"
        )

    def picture(self, mesh: HalfEdges, bounds: Bounds) -> StressField:
        """The field on a finer mesh, since stresses at points settle more slowly than GA."""
        for _ in range(8):
            if bounds.error <= _PICTURE_TOLERANCE or len(bounds.gaps) > 5000:
                break
            mesh = _split_worst(mesh, bounds)
            bounds = solve_bounds(mesh, self.E, self.G, self.lever)
        return stress_field(self.boundary, mesh, bounds)


def _split_worst(mesh: HalfEdges, bounds: Bounds) -> HalfEdges:
    order = (-bounds.gaps).argsort(kind="stable")
    shares = bounds.gaps[order].cumsum()
    mark(mesh, order[: shares.searchsorted(_SPLIT_SHARE * shares[-1]) + 1])
    return refined(mesh)
