"""What a beam model tells of one case beside its `CaseResponse`, if a load moves on it."""

from dataclasses import replace
from typing import Protocol, runtime_checkable

import numpy as np

from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep_kernels import items as it


@runtime_checkable
class MovingResponse(Protocol):
    """Its solutions are those without the moving load. Bounds are least, then greatest."""

    def worst_placing(self, variable: str) -> Floats:
        """Where each axle stands for the peak of a variable, in metres; NaN if off the beam."""

    def moving_bounds(self, name: str, x: Floats, side: str = "right") -> Floats:
        """By [bound, place], what the moving load adds to one of the diagrams."""

    def moving_reactions(self) -> Floats:
        """By [bound, item], what it adds to each support's upward force."""


def standing_at(case: Cases, placing: Floats) -> Cases:
    """One case with its axles as point loads. Those off the beam keep a row, of no size."""
    beams = case.beams.take([case.chosen.start])
    axles, is_on = beams.items[:, it.KIND] == it.AXLE, np.isfinite(placing)
    beams.items[axles, it.KIND], beams.items[axles, it.END_METRES] = it.POINT, 0.0
    beams.items[axles, it.START_METRES] = np.where(is_on, placing, 0.0)
    beams.items[axles, it.VALUE] *= is_on
    return replace(case, beams=beams, chosen=slice(0, 1))
