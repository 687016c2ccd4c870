"""A drawing's curves joined into loops."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from sweep.errors import SweepError, either
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.outlines.dxf_entities import Curve
from sweep.inputs.outlines.left_out import on_layers
from sweep.inputs.outlines.places import Places
from sweep.mechanics.sections.elasticity.boundary import clusters
from sweep.mechanics.sections.elasticity.edges import Edges, Indices
from sweep.study.regions import Points, Ring

JOIN = 3e-5  # ends within this share of the drawing's size meet


@dataclass(frozen=True)
class Loop:
    """A closed ring, in metres, with its curves. `material` is None if its layer was given none."""

    ring: Ring
    name: str
    curves: Sequence[Curve]
    material: int | None = None

    @property
    def layer(self) -> str:
        """That of its first curve."""
        return self.curves[0].layer


def loops_by_material(
    curves: Sequence[Curve], unit: str, materials: Sequence[Sequence[str]]
) -> list[Loop]:
    """The loops of each material, whose layers `materials` has, and those of the other layers."""
    numbers = {name.casefold(): n for n, layers in enumerate(materials) for name in layers}
    groups = defaultdict(list)
    for curve in curves:
        groups[numbers.get(curve.layer.casefold())].append(curve)
    return [
        replace(loop, material=material)
        for material, own in groups.items()
        for loop in _across_layers(own, unit)
    ]


def vanished_arcs(curves: Sequence[Curve], loops: Sequence[Loop], scale: float) -> list[Curve]:
    """The arcs of no length that are at no vertex. One may have been meant as a whole turn."""
    vertices = np.concatenate([loop.ring[:, 0] + 1j * loop.ring[:, 1] for loop in loops]) / scale
    reach = 2 * JOIN * max(np.ptp(vertices.real), np.ptp(vertices.imag))
    used = {id(curve) for loop in loops for curve in loop.curves}
    return [
        curve
        for curve in curves
        if curve.kind in ("ARC", "ELLIPSE") and curve.chain and id(curve) not in used
        if np.abs(vertices - curve.chain[0][0]).min() > reach
    ]


def _across_layers(curves: Sequence[Curve], unit: str) -> list[Loop]:
    """Curves join whatever their layers. Where that fails, each layer may close by itself."""
    try:
        return _joined(curves, unit)
    except SweepError as refusal:
        layers, closed = defaultdict(list), {}
        for curve in curves:
            layers[curve.layer].append(curve)
        for layer, own in layers.items() if len(layers) > 1 else ():
            with suppress(SweepError):
                closed[layer] = _joined(own, unit)
        if len(closed) == len(layers):
            return [loop for loops in closed.values() for loop in loops]
        sound = [layer for layer, loops in closed.items() if loops]
        hint = f". Only closed loops are on {on_layers(sound)}" if sound else ""
        raise SweepError(f"{refusal}{hint}") from None


def _joined(curves: Sequence[Curve], unit: str) -> list[Loop]:
    """The closed curves, and the loops that the others make."""
    scale = metres_in(unit)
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
        ring = _closed(edges, own, JOIN * size)
        if ring is None:
            loose[own] = True
        else:
            curve = curves[edges.ring[own[0]]]
            loops.append(Loop(ring, curve.name, [curve]))
    if not loose.any():
        return loops
    edges = Edges(edges.start[loose], edges.end[loose], edges.bulge[loose], edges.ring[loose])
    points = points[np.tile(loose, 3)]
    nodes = clusters(points, JOIN * size).reshape(3, -1)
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
            rows, own, edge, node = [], {}, first, self.nodes[0, first]
            while edge in left:
                left.remove(edge)
                own[self.edges.ring[edge]] = self.curves[self.edges.ring[edge]]
                is_forward, point = self.nodes[0, edge] == node, self.points[node]
                rows.append(
                    (point.real, point.imag, self.edges.bulge[edge] * (1 if is_forward else -1))
                )
                node = self.nodes[2 if is_forward else 0, edge]
                edge = sum(meeting[node]) - edge
            if rows:
                yield Loop(np.array(rows), f"the loop with {self._name(first)}", [*own.values()])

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
