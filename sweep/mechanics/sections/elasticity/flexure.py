"""Saint-Venant's flexure problem at nu = 0, without twist, on a mesh that refines itself.

    div(G grad u) = -E y / EI,  with no flux through free edges;  1 / GA = integral of G |grad u|^2

Each solve bounds GA from both sides, and the triangles that hold most of the gap are split.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.adaptive import Problem
from sweep.mechanics.sections.elasticity.boundary import UNMESHABLE, Boundary
from sweep.mechanics.sections.elasticity.mesh import first_mesh
from sweep.mechanics.sections.elasticity.moments import Moments, section_moments
from sweep.mechanics.sections.elasticity.stresses import StressField
from sweep.study.regions import Regions

TOLERANCE = 5e-4
_EI_MISMATCH = 2e-3  # between the mesh and the true section
_THINNEST_STRAIGHT, _THINNEST_CURVED = 1e-8, 1e-5  # mean thickness over size


@dataclass(frozen=True)
class Flexure:
    """A solved section, in the units of its input. GA's relative error is at most `error`.

    `shear_stress_per_force` is the largest mean stress on a straight cut through a wall.
    `part_shears` has the same for each material; those of equal moduli share theirs.
    """

    moments: Moments
    EI: float
    GA: float
    error: float
    shear_stress_per_force: float
    field: StressField | None
    part_shears: tuple[float, ...] = ()


def solve_flexure(
    regions: Regions,
    E: ArrayLike = (1.0,),
    G: ArrayLike = (1.0,),
    free: bool = False,
    stresses: bool = False,
    field: bool = False,
    tolerance: float = TOLERANCE,
    parts: bool = False,
) -> Flexure:
    """Solve a section whose materials have the moduli `E` and `G`; `free` lets it bend sideways.

    The shear stress is NaN without `stresses`, and there is a field only with `field`, and a stress
    by material only with `parts`. Asking for one changes no other result. Raises SweepError if GA
    or a stress does not settle.
    """
    moments = section_moments(regions, E)
    _check_thickness(moments)
    boundary = Boundary.of(regions)
    used = regions.materials()
    pairs = (np.asarray(E, dtype=np.float64) + 1j * np.asarray(G, dtype=np.float64))[used]
    if not (np.isfinite(pairs) & (pairs.real >= 0) & (pairs.imag > 0)).all():
        raise SweepError("each part needs a finite G above zero and a finite E of zero or more")
    moduli = np.unique(pairs)  # parts of equal moduli are one material
    stiffest = float(moduli.imag.max())
    problem = Problem(
        boundary, moduli.real / moduli.real.max(), moduli.imag / stiffest, moments.lever(free)
    )
    mesh, bounds = problem.converged(first_mesh(boundary, moduli.searchsorted(pairs)), tolerance)
    meshed_EI = bounds.force * moduli.real.max() * boundary.size**4
    if not abs(meshed_EI / moments.EI(free) - 1) <= _EI_MISMATCH:
        raise SweepError(UNMESHABLE)
    shears = np.zeros(len(moments.areas) * parts)
    if parts:
        each = [problem.shear_stress(mesh, bounds, one) for one in range(len(moduli))]
        shears[used] = np.take(each, moduli.searchsorted(pairs))
    return Flexure(
        moments,
        EI=moments.EI(free),
        GA=bounds.GA * stiffest * boundary.size**2,
        error=bounds.error,
        shear_stress_per_force=problem.shear_stress(mesh, bounds) if stresses else math.nan,
        field=problem.picture(mesh, bounds) if field else None,
        part_shears=tuple(shears.tolist()),
    )


def _check_thickness(moments: Moments) -> None:
    left, bottom, right, top = moments.bounds
    least = _THINNEST_CURVED if moments.edges.bulge.any() else _THINNEST_STRAIGHT
    if 2 * moments.area / moments.edges.lengths().sum() < least * max(right - left, top - bottom):
        raise SweepError(
            f"the walls are under 1/{1 / least:,.0f} of the section's size, too thin to mesh; "
            "check their units"
        )
