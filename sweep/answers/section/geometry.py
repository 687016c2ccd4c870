"""What a report needs of a section that has a geometry: its regions, profile and stresses."""

import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sweep.errors import SweepError, SweepWarning
from sweep.mechanics.sections.outline_profile import OutlineProfile
from sweep.mechanics.sections.problems import Need, Problem, elasticity_rows, problems_of
from sweep.mechanics.sections.profile import Profile
from sweep.mechanics.sections.strips import Batch, Floats
from sweep.study.regions import REGION, UP, Regions
from sweep.study.sections import GAP
from sweep.study.shapes import WITHOUT_FORMULA, is_among, with_default
from sweep_kernels.sections import codes

if TYPE_CHECKING:
    from sweep.mechanics.sections.elasticity.stresses import StressField


@dataclass(frozen=True, eq=False)
class Geometry:
    """The only section of `batch`."""

    batch: Batch

    @cached_property
    def _problem(self) -> Problem:
        return next(problems_of(self.batch, Need.STRESSES))[0]

    @cached_property
    def regions(self) -> Regions:
        """At their true size."""
        regions = self._problem.regions()
        scale = with_default(self.batch.sections.sizes, "scale")[0]
        if self._gaps.any():
            regions.table[:, UP] += self._gaps.cumsum()[regions.table[:, REGION].astype(int)]
        return regions.scaled(scale) if self._problem.drawn else regions

    @cached_property
    def _gaps(self) -> Floats:
        """Under each layer of a stack."""
        return np.nan_to_num(self.batch.sections.take(self.batch.picks).joints[:, GAP])

    @cached_property
    def bottom(self) -> float:
        """The level in `regions` from which heights count."""
        from sweep.mechanics.sections.elasticity.moments import section_moments

        return section_moments(self.regions, self._problem.E).bounds[1]

    @cached_property
    def profile(self) -> Profile | OutlineProfile:
        """The width, flow and mean stress at each height."""
        if is_among(self.batch.sections.shape, WITHOUT_FORMULA)[0]:
            return OutlineProfile.of(self.regions, self._problem.E, self._problem.free)
        return Profile.of(self.batch)

    @cached_property
    def peak(self) -> tuple[float, float]:
        """`shear_stress` for a unit force, and its height if it lies on a level cut."""
        if isinstance(self.profile, Profile):
            return self.profile.peak
        return elasticity_rows(self.batch, Need.STRESSES)[codes.SHEAR_STRESS].item(), math.nan

    def region_flows(self) -> Floats:
        """For a unit force; see `bond_flows.region_flows`."""
        from sweep.mechanics.sections.elasticity.bond_flows import region_flows

        return region_flows(self.regions, self._problem.E, self._problem.free)

    def bond_flows(self) -> Floats:
        """For a unit force; see `bond_flows.bond_flows`."""
        from sweep.mechanics.sections.elasticity.bond_flows import bond_flows

        return bond_flows(self.regions, self._problem.E, self._problem.G, self._problem.free)

    def field(self) -> "StressField | None":
        """The shear stress of a unit force at each point; None, with a warning, if unsolved."""
        from sweep.mechanics.sections.elasticity.flexure import solve_flexure

        problem = self._problem
        if self._gaps.any():  # which no mesh spans
            return None
        try:
            return solve_flexure(self.regions, problem.E, problem.G, problem.free, field=True).field
        except SweepError as error:
            warnings.warn(f"the picture has no stress field: {error}", SweepWarning, stacklevel=2)
            return None
