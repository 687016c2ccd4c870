"""A drawing's curves joined into loops, and the loops sorted into regions and holes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from sweep.errors import SweepError, either
from sweep.inputs.outlines.checks import checked_rings
from sweep.inputs.outlines.dxf_entities import Curve
from sweep.inputs.outlines.places import Places
from sweep.mechanics.sections.elasticity.boundary import clusters
from sweep.mechanics.sections.elasticity.edges import Edges, Indices
from sweep.study.regions import Points, Regions, Ring

_JOIN = 3e-5  # ends within this share of the drawing's size meet


@dataclass(frozen=True)
class Loop:
    """A closed ring, in metres, and the name of its first entity."""

    ring: Ring
    name: str


def joined_loops(curves: Sequence[Curve], scale: float, unit: str) -> list[Loop]:
    """The closed curves, and the loops that the others make. `scale` turns them into metres."""
    rows = [
        (scale * start, scale * end, bulge, number)
        for number, curve in enumerate(curves)
        for (start, bulge), (end, _) in pairwise(curve.chain)
        if start != end
    ]
    if not rows:
        return []
    edges = Edges(*map(np.array, zip(*rows, strict=True)))
    points = np.concatenate([edges.start, edges.middles(), edges.end])
    size = max(np.ptp(points.real), np.ptp(points.imag))
    loops, loose = [], np.zeros(len(edges), dtype=bool)
    for own in np.split(np.arange(len(edges)), np.flatnonzero(np.diff(edges.ring)) + 1):
        ring = _closed(edges, own, _JOIN * size)
        if ring is None:
            loose[own] = True
        else:
            loops.append(Loop(ring, curves[edges.ring[own[0]]].name))
    if not loose.any():
        return loops
    edges = Edges(edges.start[loose], edges.end[loose], edges.bulge[loose], edges.ring[loose])
    points = points[np.tile(loose, 3)]
    nodes = clusters(points, _JOIN * size).reshape(3, -1)
    return loops + list(_Network(edges, nodes, points, curves, Places(unit, size)).loops())


def _closed(edges: Edges, own: Indices, tolerance: float) -> Ring | None:
    """The ring of one curve's edges if it ends where it starts, less vertices that repeat."""
    start, lengths = edges.start[own], np.abs(edges.end[own] - edges.start[own])
    if abs(start[0] - edges.end[own[-1]]) > min(tolerance, 0.01 * lengths.sum()):
        return None
    rows = np.stack([start.real, start.imag, edges.bulge[own]], axis=1)
    return rows[lengths > min(tolerance, 1e-3 * lengths.mean())]


@dataclass(frozen=True)
class _Network:
    """Edges whose `ring` is their curve. `nodes` has their start, middle and end in `points`."""

    edges: Edges
    nodes: Indices
    points: Points
    curves: Sequence[Curve]
    places: Places

    def loops(self) -> Iterator[Loop]:
        meeting = self._meetings()
        self._check(meeting)
        left = {edge for edges in meeting.values() for edge in edges}
        for first in sorted(left):
            rows, edge, node = [], first, self.nodes[0, first]
            while edge in left:
                left.remove(edge)
                is_forward, point = self.nodes[0, edge] == node, self.points[node]
                rows.append(
                    (point.real, point.imag, self.edges.bulge[edge] * (1 if is_forward else -1))
                )
                node = self.nodes[2 if is_forward else 0, edge]
                edge = sum(meeting[node]) - edge
            if rows:
                yield Loop(np.array(rows), f"the loop with {self._name(first)}")

    def _meetings(self) -> dict[int, list[int]]:
        """The edges at each node. One that is drawn twice counts once."""
        meeting, seen = defaultdict(list), set()
        for edge, (start, middle, end) in enumerate(self.nodes.T.tolist()):
            key = (min(start, end), middle, max(start, end))
            if start != end and key not in seen:
                seen.add(key)
                meeting[start].append(edge)
                meeting[end].append(edge)
        return meeting

    def _check(self, meeting: dict[int, list[int]]) -> None:
        layers = sorted({curve.layer for curve in self.curves})
        hint = f", or choose {either(layers[:12])} with drawing_layers" if len(layers) > 1 else ""
        ends = [node for node, edges in meeting.items() if len(edges) == 1]
        if ends:
            place, gaps = self.points[ends[0]], np.abs(self.points[ends[1:]] - self.points[ends[0]])
            other = (
                f", {self.places.length(gaps.min())} from the next loose end" if ends[1:] else ""
            )
            raise SweepError(
                f"the outline is open: {self._name(meeting[ends[0]][0])} ends at "
                f"{self.places.point(place)}{other}; join it up or delete it{hint}"
            )
        for node, edges in meeting.items():
            if len(edges) > 2:
                raise SweepError(
                    f"the outline branches: {len(edges)} edges meet at "
                    f"{self.places.point(self.points[node])}, among them {self._name(edges[-1])}; "
                    f"keep only the section's edges{hint}"
                )

    def _name(self, edge: int) -> str:
        return self.curves[self.edges.ring[edge]].name


def nested(loops: Sequence[Loop], unit: str) -> tuple[Regions, list[str]]:
    """Regions, and the name of each ring. A loop directly inside a solid one is a hole in it."""
    alone = Regions.of([[loop.ring] for loop in loops])
    fills = checked_rings(alone, unit, [loop.name for loop in loops]).boundary.polygons()
    covers = set(map(tuple, shapely.STRtree(fills).query(fills, "covers").T.tolist()))
    repeats = {inner for outer, inner in covers if outer < inner and (inner, outer) in covers}
    around: dict[int, list[int]] = {loop: [] for loop in range(len(loops)) if loop not in repeats}
    for outer, inner in sorted(covers):
        if outer != inner and outer in around and inner in around:
            around[inner].append(outer)
    regions = {loop: [loop] for loop, outers in around.items() if len(outers) % 2 == 0}
    for loop, outers in around.items():
        if len(outers) % 2:
            solids = [outer for outer in outers if outer in regions]
            regions[max(solids, key=lambda outer: len(around[outer]))].append(loop)
    names = [loops[loop].name for rings in regions.values() for loop in rings]
    return Regions.of([[loops[loop].ring for loop in rings] for rings in regions.values()]), names
