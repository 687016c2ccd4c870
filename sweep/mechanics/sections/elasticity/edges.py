"""The edges of a section's rings, as flat arrays. Points are across + i up."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.study.regions import ACROSS, BULGE, MATERIAL, REGION, RING, UP, Points, Regions, along

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Edges:
    """Lines and arcs, ring after ring."""

    start: Points
    end: Points
    bulge: Floats
    ring: Indices

    @classmethod
    def of(cls, regions: Regions) -> "Edges":
        """The edges of `regions`, as they were given."""
        table = regions.table
        return cls.closed(
            table[:, ACROSS] + 1j * table[:, UP], table[:, BULGE], table[:, RING].astype(np.int64)
        )

    @classmethod
    def closed(cls, start: Points, bulge: Floats, ring: Indices) -> "Edges":
        """Edges that each end where the next in their ring starts."""
        following = np.arange(1, len(ring) + 1)
        is_last = ring.searchsorted(ring, "right") == following
        return cls(start, start[np.where(is_last, ring.searchsorted(ring), following)], bulge, ring)

    def __len__(self) -> int:
        return len(self.start)

    def where(self, kept: NDArray[np.bool_]) -> "Edges":
        """The rings without the other edges' first vertices."""
        return Edges.closed(self.start[kept], self.bulge[kept], self.ring[kept])

    def at(self, shares: ArrayLike) -> Points:
        """The points at shares of the way along, by edge and share."""
        return along(self.start[:, None], self.end[:, None], self.bulge[:, None], shares)

    def middles(self) -> Points:
        """The middle of each edge. It has the same bits whichever way the edge runs."""
        return (self.start + self.end) / 2 - 0.5j * self.bulge * (self.end - self.start)

    def sagittas(self) -> Floats:
        """How far each edge strays from its chord."""
        return np.abs(self.bulge * (self.end - self.start)) / 2

    def lengths(self) -> Floats:
        """The length along each edge."""
        return np.abs(self.end - self.start) / np.sinc(2 / np.pi * np.arctan(self.bulge))

    def halved(self, chosen: NDArray[np.bool_]) -> "Edges":
        """The same rings with a vertex in the middle of each chosen edge."""
        counts = 1 + chosen
        seconds = counts.cumsum()[chosen] - 1
        start, end = self.start.repeat(counts), self.end.repeat(counts)
        start[seconds] = end[seconds - 1] = self.middles()[chosen]
        bulge = np.where(chosen, self.bulge / (1 + np.sqrt(1 + self.bulge**2)), self.bulge)
        return Edges(start, end, bulge.repeat(counts), self.ring.repeat(counts))

    def farthest(self, directions: Points) -> Floats:
        """The largest scalar product of a point with each direction, by edge and direction."""
        turned = directions.conjugate()
        half = 2 * np.arctan(self.bulge)[:, None]
        # An arc reaches farthest at an end, or where its normal is the direction.
        normal = np.angle(1j * np.sign(half) * directions * (self.end - self.start).conj()[:, None])
        shares = 0.5 + normal / np.where(half == 0, np.inf, 2 * half)
        ends = np.maximum((self.start[:, None] * turned).real, (self.end[:, None] * turned).real)
        return np.maximum(ends, (self.at(shares.clip(0, 1)) * turned).real)


def ring_owners(regions: Regions) -> tuple[Indices, Indices, NDArray[np.bool_]]:
    """For each ring: its region, its material, and whether it is a hole."""
    rings = regions.table[:, RING]
    rows = regions.table[rings.searchsorted(np.arange(rings[-1] + 1))]
    region = rows[:, REGION].astype(np.int64)
    is_hole = region.searchsorted(region) != np.arange(len(region))
    return region, rows[:, MATERIAL].astype(np.int64), is_hole
