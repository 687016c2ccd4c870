"""Any regions from bottom to top: their width, and the flow and mean stress on level cuts."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from sweep.mechanics.sections.elasticity.moments import section_moments
from sweep.mechanics.sections.strips import Floats
from sweep.study.regions import Regions, flattened

_CHORD = math.radians(0.5)  # an arc's chords then lack a hundred-thousandth of its area
_SAME_HEIGHT = 1e-9  # of the depth
_MOST_STEPS = 24


@dataclass(frozen=True, eq=False)
class OutlineProfile:
    """Regions as straight edges that have the material on their left.

    `starts` and `ends` hold the distance across from the centroid and the height from the bottom.
    `weights` is each edge's E over EI. The lever arm is y + `skew` x, from the centroid.
    """

    starts: Floats
    ends: Floats
    weights: Floats
    skew: float
    centroid: float
    depth: float

    @classmethod
    def of(cls, regions: Regions, moduli: tuple[float, ...], free: bool) -> Self:
        """The profile of `regions`, whose materials have these values of E."""
        moments = section_moments(regions, moduli)
        _, bottom, _, top = moments.bounds
        starts, weights = [], []
        for region, material in enumerate(regions.materials()):
            for number, rows in enumerate(regions.rings(region)):
                points = flattened(rows, _CHORD) - (moments.centroid[0], bottom)
                starts.append(
                    points if _is_anticlockwise(points) == (number == 0) else points[::-1]
                )
                weights.append(np.full(len(points), moduli[material] / moments.EI(free)))
        ends = [np.roll(points, -1, axis=0) for points in starts]
        edges = np.concatenate(starts), np.concatenate(ends), np.concatenate(weights)
        return cls(*edges, moments.lever(free).real, moments.centroid[1] - bottom, top - bottom)

    def landmarks(self, intervals: int) -> Floats:
        """Evenly spaced heights, with the centroid and the largest steps in width."""
        across, up = (self.ends - self.starts).T
        level = np.abs(up) <= _SAME_HEIGHT * self.depth
        widest = np.argsort(-np.abs(across[level]), kind="stable")[: max(_MOST_STEPS, intervals)]
        exact = [0, self.depth, *self.starts[level, 1][widest], self.centroid]
        heights: list[float] = []
        for height in (*exact, *np.linspace(0, self.depth, intervals + 1)):
            if not np.any(np.abs(np.array(heights) - height) < 1e-6 * self.depth):
                heights.append(height)
        return np.sort(heights)

    def at(self, heights: Floats) -> Floats:
        """Rows of height, width, flow and stress for a unit force; at a step, the lower first."""
        slack, rows = 10 * _SAME_HEIGHT * self.depth, []
        for height in heights.tolist():
            sides = [side for side in (height - slack, height + slack) if 0 < side < self.depth]
            widths = [self._width(side) for side in sides]
            flow = self._flow(height) if len(sides) == 2 else 0.0
            is_step = abs(widths[0] - widths[-1]) > 1e-4 * max(widths)
            rows += [(height, one, flow, flow and flow / one) for one in widths[: 1 + is_step]]
        return np.array(rows).reshape(-1, 4)

    def _width(self, height: float) -> float:
        crossing = (self.starts[:, 1] < height) != (self.ends[:, 1] < height)
        (across, up), (run, rise) = self.starts[crossing].T, (self.ends - self.starts)[crossing].T
        return float(np.sum(np.sign(rise) * (across + run * (height - up) / rise)))

    def _flow(self, height: float) -> float:
        """Q / EI. By Green's theorem, Q is the integral of -E (x y + skew x^2 / 2) dy below."""
        (across, up), (run, rise) = self.starts.T, (self.ends - self.starts).T
        low, high = np.minimum(up, height), np.minimum(self.ends[:, 1], height)
        levels = np.array([low, (low + high) / 2, high])
        x = across + run * (levels - up) / np.where(rise == 0, 1, rise)
        simpson = np.array([1, 4, 1]) / 6 @ (x * (levels - self.centroid + self.skew * x / 2))
        return -float(np.sum(self.weights * simpson * (high - low)))


def _is_anticlockwise(points: Floats) -> bool:
    across, up = points.T
    return bool(across @ np.roll(up, -1) > up @ np.roll(across, -1))
