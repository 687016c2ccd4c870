"""One section from bottom to top: its width, and its shear flow and stress for a unit force."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.sections.strips import Batch, Cut
from sweep_kernels.sections import codes
from sweep_kernels.sections.stresses import moment_over_width
from sweep_kernels.sections.strips import width_at

Floats = NDArray[np.float64]
_SAME_HEIGHT = 1e-9  # of the depth


@dataclass(frozen=True, eq=False)
class Profile:
    """A section as the kernels' strips. Heights are in metres from the bottom."""

    strips: NDArray[Any]
    centroid: float
    rigidity: float
    peak: tuple[float, float]  # the largest shear stress for a unit force, and its height

    @classmethod
    def of(cls, section: Batch) -> Self:
        """The profile of the only section in the batch."""
        cut = Cut.of(section)
        height, found = float(cut.add_stresses()[0]), cut.found[:, 0].tolist()
        strips = cut.strips[0, : cut.counts[0]].view(np.recarray)
        return cls(
            strips, found[codes.CENTROID], found[codes.EI], (found[codes.SHEAR_STRESS], height)
        )

    @property
    def depth(self) -> float:
        """The overall depth."""
        return float(self.strips["top"][-1])

    def web_share(self) -> float:
        """The share of the shear force carried between the flanges: the integral of Q/EI."""
        web = self.strips[self.strips["web"] > 0]
        thickness, arm = web["top"] - web["bottom"], self.centroid - web["bottom"]
        gain = arm * thickness * web["area"] - (arm + thickness) * web["first"] + web["second"]
        return float(np.sum(web["below"] * thickness + web["E"] * gain) / self.rigidity)

    def landmarks(self, intervals: int) -> Floats:
        """Evenly spaced heights, with the ends of each strip, the centroid and the peak."""
        exact = np.array([0, *self.strips["top"], *self._over_gaps(), self.centroid])
        others = [self.peak[1], *np.linspace(0, self.depth, intervals + 1)]
        heights: list[float] = []
        for height in (*exact, *others):
            if not np.any(np.abs(np.array(heights) - height) < 1e-6 * self.depth):
                heights.append(height)
        return np.union1d(heights, self.strips["top"])

    def _over_gaps(self) -> Floats:
        bottoms = self.strips["bottom"][1:]
        return bottoms[bottoms - self.strips["top"][:-1] > _SAME_HEIGHT * self.depth]

    def at(self, heights: Floats) -> Floats:
        """Rows of height, width, flow and stress for a unit force; at a step, the lower first."""
        slack = _SAME_HEIGHT * self.depth
        bottoms, tops = self.strips["bottom"], self.strips["top"]
        rows: list[tuple[float, ...]] = []
        for height in heights.tolist():
            touching = self.strips[(bottoms - slack <= height) & (height <= tops + slack)]
            sides = [self._row(strip, height) for strip in touching]
            if not sides:  # in the gap of a joint, whose connectors carry the flow
                sides = [
                    (height, 0.0, self.strips[bottoms > height][0]["below"] / self.rigidity, 0.0)
                ]
            is_step = abs(sides[0][1] - sides[-1][1]) > 1e-6 * max(sides[0][1], sides[-1][1])
            rows += [sides[0], sides[-1]] if is_step else sides[:1]
        return np.array(rows).reshape(-1, 4)

    def _row(self, strip: Any, height: float) -> tuple[float, ...]:
        inside = min(max(height, strip["bottom"]), strip["top"])
        width = width_at(strip, inside)
        width = width if width > 1e-12 * self.depth else 0.0
        at_face = not _SAME_HEIGHT < height / self.depth < 1 - _SAME_HEIGHT
        stress = 0.0 if at_face else moment_over_width(strip, inside, self.centroid) / self.rigidity
        return height, width, stress * width, stress
