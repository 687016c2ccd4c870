"""The geometry of a section: regions with holes, bounded by straight lines and circular arcs.

A ring is an array of rows (across, up, bulge), closed from its last row to its first. As in DXF,
the bulge belongs to the edge that leaves the vertex: it is tan(angle / 4) of the arc, positive if
the arc turns anticlockwise, 0 for a straight edge and 1 for a half circle.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ring = NDArray[np.float64]
Points = NDArray[np.complex128]

# The columns of `Regions.table`.
ACROSS, UP, BULGE, RING, REGION, MATERIAL = range(6)
COLUMNS = 6


def ring(points: ArrayLike) -> Ring:
    """A ring from rows of (across, up) or of (across, up, bulge)."""
    given = np.asarray(points, dtype=np.float64)
    rows = np.zeros((len(given), 3))
    rows[:, : given.shape[1]] = given
    return rows


def circle(radius: float, across: float = 0.0, up: float = 0.0) -> Ring:
    """A circle about (across, up)."""
    return np.array([[across + radius, up, 1.0], [across - radius, up, 1.0]])


def rounded(corners: Sequence[tuple[float, float, float]]) -> Ring:
    """A polygon from rows of (across, up, radius), each corner rounded by a tangent arc.

    The arcs must fit on the edges. They may use an edge up, and an edge may have no length if
    neither of its corners is rounded.
    """
    points = [complex(across, up) for across, up, _ in corners]
    rows = []
    for index, (point, (_, _, radius)) in enumerate(zip(points, corners, strict=True)):
        arriving, leaving = point - points[index - 1], points[(index + 1) % len(points)] - point
        if not (radius > 0 and arriving and leaving):
            rows.append((point.real, point.imag, 0.0))
            continue
        turn = cmath.phase(leaving / arriving)
        setback = radius * math.tan(abs(turn) / 2)
        start = point - setback * arriving / abs(arriving)
        end = point + setback * leaving / abs(leaving)
        rows += [(start.real, start.imag, math.tan(turn / 4)), (end.real, end.imag, 0.0)]
    return np.array(rows)


def along(start: Points, end: Points, bulge: NDArray[np.float64], share: ArrayLike) -> Points:
    """The points at `share` of the way along edges, as across + i up. The arguments broadcast.

    z = start + (end - start) exp(i a (s - 1)) sin(a s) / sin(a), with a half the arc's angle.
    """
    half, share = 2 * np.arctan(bulge), np.asarray(share)
    half = np.where(half == 0, 1e-100, half)
    reach = np.sin(half * share) / np.sin(half)
    return start + (end - start) * np.exp(1j * half * (share - 1)) * reach


def flattened(rows: Ring, step: float = math.radians(3)) -> NDArray[np.float64]:
    """The points (across, up) of a ring, with each arc cut into chords of at most `step`."""
    start = rows[:, ACROSS] + 1j * rows[:, UP]
    counts = np.maximum(np.ceil(4 * np.abs(np.arctan(rows[:, BULGE])) / step), 1).astype(np.int64)
    edge = np.repeat(np.arange(len(rows)), counts)
    share = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / counts[edge]
    points = along(start[edge], start[(edge + 1) % len(rows)], rows[edge, BULGE], share)
    return np.stack([points.real, points.imag], axis=1)


@dataclass(frozen=True, eq=False)
class Regions:
    """The regions of one section. Regions that touch are bonded.

    `table`: a row a vertex: across, up, bulge, and the numbers from 0 of its ring, its region and
    its material. A region's first ring is its outline and the rest are its holes. A ring may run
    either way. `Regions(table)` restores a recorded table.
    """

    table: NDArray[np.float64]

    @classmethod
    def of(
        cls, regions: Sequence[Sequence[ArrayLike]], materials: Sequence[int] | None = None
    ) -> "Regions":
        """Regions that are each [outline, *holes]. Without `materials`, all are of material 0."""
        blocks: list[NDArray[np.float64]] = []
        for region, rings in enumerate(regions):
            for points in rings:
                rows = ring(points)
                block = np.empty((len(rows), COLUMNS))
                block[:, :RING] = rows
                block[:, RING:] = len(blocks), region, 0 if materials is None else materials[region]
                blocks.append(block)
        return cls(np.concatenate(blocks))

    def __len__(self) -> int:
        return int(self.table[-1, REGION]) + 1

    def rings(self, region: int) -> list[Ring]:
        """The outline of a region, then its holes."""
        rows = self.table[self.table[:, REGION] == region]
        return np.split(rows[:, :RING], np.flatnonzero(np.diff(rows[:, RING])) + 1)

    def materials(self) -> NDArray[np.int64]:
        """The material of each region."""
        firsts = np.searchsorted(self.table[:, REGION], np.arange(len(self)))
        return self.table[firsts, MATERIAL].astype(np.int64)

    def scaled(self, factor: float) -> "Regions":
        """The same regions with every length times `factor`."""
        table = self.table.copy()
        table[:, :BULGE] *= factor
        return Regions(table)
