"""A section's rings made ready to mesh: of size 1, agreeing where they touch, and in short arcs.

The polygons of the resulting chords touch, cross and contain each other as the true rings do.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.edges import Edges, Floats, Indices, ring_owners
from sweep.mechanics.sections.elasticity.moments import ring_integrals
from sweep.study.regions import Points, Regions, along
from sweep_kernels.elasticity.refinement import FLAT

Geometries = NDArray[np.object_]

# Parts are bonded across a gap of this share of the section's size, which forgives coordinates
# that were rounded, unless that is more than the next share of the thinnest ring's thickness.
_GAP, _GAP_IN_THICKNESSES = 1e-5, 1e-3
_ROUNDING = 1e-9
_LARGEST_BULGE = math.tan(math.radians(23) / 4)
UNMESHABLE = "the section cannot be meshed; look for walls or gaps of almost no thickness"
_MOST_CHORDS, _MOST_PAIRS, _BATCH = 60_000, 1_000_000, 128


@dataclass(frozen=True)
class Boundary:
    """Edges in which a point z stands for `origin` + `size` z, and what each ring belongs to.

    Points closer than `tolerance` are one. A ring that shrank to a point has no edges.
    """

    edges: Edges
    origin: complex
    size: float
    tolerance: float
    region: Indices
    material: Indices
    is_hole: NDArray[np.bool_]

    @classmethod
    def of(cls, regions: Regions) -> "Boundary":
        """The boundary of `regions`."""
        given, owners = Edges.of(regions), ring_owners(regions)
        reached = np.concatenate([given.start, given.middles()])
        low = complex(reached.real.min(), reached.imag.min())
        extent = complex(reached.real.max(), reached.imag.max()) - low
        origin, size = low + extent / 2, max(extent.real, extent.imag) or 1.0
        start, end = (given.start - origin) / size, (given.end - origin) / size
        edges, tolerance = Edges(start, end, given.bulge, given.ring), _ROUNDING
        if len(regions) > 1:
            tolerance = _bonding_gap(edges)
            edges = _matched(edges, tolerance)
        edges = edges.where(np.abs(edges.end - edges.start) > _ROUNDING)
        return cls(_in_short_arcs(edges), origin, size, tolerance, *owners)

    def rings(self) -> Geometries:
        """The chords of each ring."""
        return shapely.linearrings(coordinates(self.edges.start), indices=self.edges.ring)

    def polygons(self, vertices: Floats | None = None) -> Geometries:
        """The chords of each region, between its own vertices or these in their place."""
        vertices = coordinates(self.edges.start) if vertices is None else vertices
        rings = shapely.linearrings(vertices, indices=self.edges.ring)
        return shapely.polygons(rings, indices=self.region)

    def original(self, point: complex) -> complex:
        """A point in the section's own coordinates."""
        return self.origin + self.size * point


def coordinates(points: Points) -> Floats:
    """Points with a last axis of (across, up)."""
    return np.ascontiguousarray(points)[..., None].view(np.float64)


def chords(edges: Edges) -> Geometries:
    """A line from each edge's start to its end."""
    return shapely.linestrings(coordinates(np.array([edges.start, edges.end]).T))


def near_pairs(these: Geometries, those: Geometries, distance: float | Floats) -> Indices:
    """Two rows of indices, of `these` and `those` that are within `distance` of each other."""
    tree, reach = shapely.STRtree(those), np.zeros(len(these)) + distance
    found, count = [np.empty((2, 0), np.int64)], 0
    for first in range(0, len(these), _BATCH):
        pairs = tree.query(these[first : first + _BATCH], "dwithin", reach[first : first + _BATCH])
        pairs[0] += first
        found.append(pairs)
        count += pairs.shape[1]
        if count > _MOST_PAIRS:
            raise SweepError("hundreds of edges cross or lie on each other; draw each edge once")
    return np.concatenate(found, axis=1)


def clusters(points: Points, tolerance: float) -> Indices:
    """For each point, the first of those that a chain of steps within `tolerance` joins it to."""
    _, firsts, inverse = np.unique(points, return_index=True, return_inverse=True)
    marks = shapely.points(coordinates(points[firsts]))
    near, other = near_pairs(marks, marks, tolerance)
    while (firsts[near] != firsts[other]).any():
        np.minimum.at(firsts, near, firsts[other])
        firsts = firsts[inverse[firsts]]
    return firsts[inverse]


def _bonding_gap(edges: Edges) -> float:
    perimeters = np.maximum(np.bincount(edges.ring, edges.lengths()), _ROUNDING)
    thinnest = (2 * np.abs(ring_integrals(edges, 0)[:, 0]) / perimeters).min()
    return max(min(_GAP, _GAP_IN_THICKNESSES * thinnest), _ROUNDING)


def _matched(edges: Edges, tolerance: float) -> Edges:
    """The rings with the same vertices and bulges wherever they run together."""
    edges = Edges.closed(edges.start[clusters(edges.start, tolerance)], edges.bulge, edges.ring)
    edges = _split_at_vertices(edges.where(edges.start != edges.end), tolerance)
    if not edges.bulge.any():
        return edges
    first = clusters(edges.middles(), 2 * tolerance)
    is_same = (edges.start[first] == edges.start) & (edges.end[first] == edges.end)
    is_reverse = (edges.start[first] == edges.end) & (edges.end[first] == edges.start)
    bulge = np.select([is_same, is_reverse], [edges.bulge[first], -edges.bulge[first]], edges.bulge)
    return Edges(edges.start, edges.end, bulge, edges.ring)


def _split_at_vertices(edges: Edges, tolerance: float) -> Edges:
    """The edges, split wherever a vertex lies within `tolerance` of one."""
    vertices = np.unique(edges.start)
    marks = shapely.points(coordinates(vertices))
    edge, vertex = near_pairs(chords(edges), marks, edges.sagittas() + tolerance)
    point, start, end = vertices[vertex], edges.start[edge], edges.end[edge]
    # A point at share s of an arc of 2a has chords to the ends as sin(a s) to sin(a (1 - s)).
    half = np.where(edges.bulge[edge] == 0, 1e-100, 2 * np.arctan(edges.bulge[edge]))
    behind, ahead = np.abs(point - start), np.abs(point - end)
    share = np.arctan2(behind * np.sin(half), ahead + behind * np.cos(half)) / half
    miss = np.abs(along(start, end, edges.bulge[edge], share) - point)
    is_on = (miss <= tolerance) & (behind > 0) & (ahead > 0)

    edge = np.concatenate([np.arange(len(edges)), edge[is_on]])
    share = np.concatenate([np.zeros(len(edges)), share[is_on]])
    order = np.lexsort((share, edge))
    edge, share, point = edge[order], share[order], np.append(edges.start, point[is_on])[order]
    is_last = np.diff(edge, append=-1) != 0
    spans = np.where(is_last, 1, np.roll(share, -1)) - share
    bulge = np.tan(np.arctan(edges.bulge[edge]) * spans)
    return Edges(
        point, np.where(is_last, edges.end[edge], np.roll(point, -1)), bulge, edges.ring[edge]
    )


def _in_short_arcs(edges: Edges) -> Edges:
    """Halve arcs until each turns little and no other edge is within three sagittas."""
    chosen = edges.bulge != 0
    while chosen.any():
        edges = edges.halved(chosen)
        if len(edges) > _MOST_CHORDS:
            raise SweepError(
                f"the arcs need more than {_MOST_CHORDS:,} elements; leave out small holes and "
                "fillets, and close any hairline gap between arcs"
            )
        chosen = np.abs(edges.bulge) > _LARGEST_BULGE
        if not chosen.any():
            chosen = _crowded(edges)
    return edges


def _crowded(edges: Edges) -> NDArray[np.bool_]:
    """The arcs that are near another edge, or leave a vertex on the other side of one."""
    lines, sagittas = chords(edges), edges.sagittas()
    arcs = np.flatnonzero(sagittas > FLAT)
    arc, other = near_pairs(lines[arcs], lines, 3 * sagittas[arcs])
    ends = np.array([edges.start, edges.end])
    ours, theirs, pair = np.nonzero(ends[:, None, arcs[arc]] == ends[None, :, other])
    is_crowded = np.ones(len(arc), dtype=bool)
    is_crowded[pair] = False
    # Where two edges meet: the angle between their chords, and that between their tangents.
    headings, swerves = ends[::-1] - ends, np.arctan(edges.bulge) * [[-2], [2]]
    one, two = (ours, arcs[arc[pair]]), (theirs, other[pair])
    opening = np.angle(headings[two] * headings[one].conj())
    is_crowded[pair[opening * (opening + swerves[two] - swerves[one]) < -1e-20]] = True
    return np.bincount(arcs[arc[is_crowded]], minlength=len(edges)) > 0
