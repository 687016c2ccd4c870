"""Whether regions make one sound section. Each error names the ring and the place."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from sweep.errors import SweepError, SweepWarning
from sweep.inputs.outlines.limits import check_vertex_count
from sweep.inputs.outlines.places import Places
from sweep.mechanics.sections.elasticity.boundary import (
    Boundary,
    Geometries,
    coordinates,
    near_pairs,
)
from sweep.mechanics.sections.elasticity.edges import Edges, Indices, ring_owners
from sweep.study.regions import BULGE, RING, Regions

_LARGEST, _SMALLEST = 1e9, 1e-9  # metres
# As shares of the section's size: a wall that is as good as none, and a gap that may be a slip.
_NO_WALL, _HAIRLINE = 3e-6, 5e-4


def check_regions(regions: Regions, unit: str = "mm", names: Sequence[str] | None = None) -> None:
    """Raise SweepError unless `regions`, in metres, can be solved. Places are worded in `unit`.

    `names` has one for each ring; by default they are the keys of a config.
    """
    outline = checked_rings(regions, unit, names)
    _check_holes(outline)
    if len(regions) > 1:
        polygons = outline.boundary.polygons()
        _check_overlaps(outline, polygons)
        _check_bonds(outline)
        _warn_of_hairlines(outline, polygons, Edges.of(regions))


@dataclass(frozen=True)
class NamedBoundary:
    """A boundary, and the words for its rings and its points."""

    boundary: Boundary
    names: Sequence[str]
    places: Places

    def place(self, geometry: shapely.Geometry) -> str:
        """The first point of `geometry`."""
        point = complex(*shapely.get_coordinates(geometry)[0])
        return self.places.point(self.boundary.original(point))

    def gap(self, line: shapely.LineString) -> str:
        """The length of `line`."""
        return self.places.length(line.length * self.boundary.size)

    def region(self, region: int) -> str:
        """The name of a region, which is that of its outline."""
        return self.names[int(self.boundary.region.searchsorted(region))]


def checked_rings(regions: Regions, unit: str, names: Sequence[str] | None) -> NamedBoundary:
    """The boundary of `regions`, if each ring by itself encloses an area."""
    check_vertex_count(len(regions.table))
    names = names or _config_keys(regions)
    is_wild = ~(np.abs(regions.table[:, : BULGE + 1]) < _LARGEST).all(axis=1)
    if is_wild.any():
        name = names[int(regions.table[is_wild.argmax(), RING])]
        raise SweepError(f"{name} has a point that is out of range; give numbers of ordinary size")
    boundary = Boundary.of(regions)
    outline = NamedBoundary(boundary, names, Places(unit, boundary.size))
    is_empty = np.bincount(boundary.edges.ring, minlength=len(names)) < 3
    if not is_empty.any():
        hulls = shapely.convex_hull(boundary.rings())
        is_empty = shapely.area(hulls) <= _SMALLEST * shapely.length(hulls)
    if is_empty.any() or boundary.size < _SMALLEST:
        name = names[int(is_empty.argmax())]
        raise SweepError(f"{name} encloses no area; give at least three points, not in one line")
    rings = boundary.rings()
    for ring in np.flatnonzero(~shapely.is_valid(shapely.polygons(rings))).tolist():
        reason = shapely.is_valid_reason(shapely.polygons(rings[ring]))
        point = shapely.Point(*map(float, re.findall(r"\[(\S+) (\S+)\]", reason)[0]))
        raise SweepError(
            f"{names[ring]} crosses or touches itself at {outline.place(point)}; go round the edge "
            "once, in order, and give each hole as a loop of its own"
        )
    return outline


def _config_keys(regions: Regions) -> list[str]:
    region = ring_owners(regions)[0]
    holes = np.arange(len(region)) - region.searchsorted(region)
    return [
        f"regions[{number + 1}]" + (f".holes[{hole}]" if hole else "")
        for number, hole in zip(region, holes, strict=True)
    ]


def _check_holes(outline: NamedBoundary) -> None:
    """Each hole lies inside its outline, and is clear of it and of the other holes."""
    boundary, names, rings = outline.boundary, outline.names, outline.boundary.rings()
    holes, region = np.flatnonzero(boundary.is_hole), boundary.region
    near, others = near_pairs(rings[holes], rings, _NO_WALL)
    for hole, other in zip(holes[near], others, strict=True):
        if other < hole and region[other] == region[hole]:
            cure = "join them into one hole" if boundary.is_hole[other] else "make it a notch"
            raise SweepError(
                f"{names[hole]} crosses or touches {names[other]} at "
                f"{outline.place(shapely.shortest_line(rings[hole], rings[other]))}; "
                f"leave a wall between them, or {cure}"
            )
    fills, marks = shapely.polygons(rings), shapely.get_point(rings[holes], 0)
    within, around = shapely.STRtree(marks).query(fills, "contains")[::-1]
    is_own = region[around] == region[holes[within]]
    for index in np.setdiff1d(np.arange(len(holes)), within[is_own & ~boundary.is_hole[around]]):
        raise SweepError(
            f"{names[holes[index]]}, at {outline.place(marks[index])}, lies outside "
            f"{outline.region(region[holes[index]])}; a hole must be inside its region"
        )
    for pair in np.flatnonzero(is_own & boundary.is_hole[around]):
        raise SweepError(
            f"{names[holes[within[pair]]]}, at {outline.place(marks[within[pair]])}, lies inside "
            f"{names[around[pair]]}; leave it out, or make it a region"
        )


def _check_overlaps(outline: NamedBoundary, polygons: Geometries) -> None:
    for later, earlier in near_pairs(polygons, polygons, 0.0).T:
        one, other = polygons[later], polygons[earlier]
        if earlier < later and shapely.relate_pattern(one, other, "T********"):
            parts = shapely.get_parts(shapely.intersection(one, other))
            place = outline.place(shapely.point_on_surface(parts[shapely.area(parts).argmax()]))
            raise SweepError(
                f"{outline.region(later)} overlaps {outline.region(earlier)} at {place}; parts may "
                "only share edges, and a part inside another needs a hole to lie in"
            )


def _check_bonds(outline: NamedBoundary) -> None:
    """Every region is joined to the first through shared edges."""
    is_joined = bonded_groups(outline.boundary) == 0
    if is_joined.all():
        return
    edges = outline.boundary.edges
    while edges.sagittas().max() > 3 * _NO_WALL and len(edges) < 10_000:  # to measure the gap
        edges = edges.halved(edges.sagittas() > 3 * _NO_WALL)
    polygons = replace(outline.boundary, edges=edges).polygons()
    joined, loose = np.flatnonzero(is_joined), np.flatnonzero(~is_joined)
    pairs, gaps = shapely.STRtree(polygons[joined]).query_nearest(
        polygons[loose], return_distance=True
    )
    one, other = loose[pairs[0, gaps.argmin()]], joined[pairs[1, gaps.argmin()]]
    line = shapely.shortest_line(polygons[one], polygons[other])
    fault = (
        f"touches {outline.region(other)} only at a point, {outline.place(line)}"
        if line.length <= _NO_WALL
        else f"does not touch {outline.region(other)}: there is a gap of {outline.gap(line)} at "
        f"{outline.place(line)}"
    )
    raise SweepError(f"{outline.region(one)} {fault}; parts must share an edge to act as one")


def bonded_groups(boundary: Boundary) -> Indices:
    """For each region, the first that shared edges join it to."""
    ends = np.sort([boundary.edges.start, boundary.edges.end], axis=0)
    order = np.lexsort(ends)
    owners = boundary.region[boundary.edges.ring[order]]
    shared = np.flatnonzero((np.diff(ends[:, order]) == 0).all(axis=0))
    groups = np.arange(boundary.region[-1] + 1)
    for one, other in set(zip(owners[shared], owners[shared + 1], strict=True)):
        low, high = sorted((groups[one], groups[other]))
        groups[groups == high] = low
    return groups


def _warn_of_hairlines(outline: NamedBoundary, polygons: Geometries, given: Edges) -> None:
    """Warn where the middle of an edge faces another region across a very thin void."""
    boundary = outline.boundary
    is_straight = given.bulge == 0
    is_long = np.abs(given.end - given.start) > 50 * _HAIRLINE * boundary.size
    middles = (given.middles()[is_straight & is_long] - boundary.origin) / boundary.size
    owners = boundary.region[given.ring[is_straight & is_long]]
    marks = shapely.points(coordinates(middles))
    for mark, other in near_pairs(marks, polygons, _HAIRLINE).T:
        line = shapely.shortest_line(marks[mark], polygons[other])
        is_apart = other != owners[mark] and line.length > 2 * boundary.tolerance
        if is_apart and not shapely.intersects(polygons, line.centroid).any():
            warnings.warn(
                f"{outline.region(owners[mark])} and {outline.region(other)} are "
                f"{outline.gap(line)} apart at {outline.place(line)}, so they are not bonded "
                "there; close the gap if they should be",
                SweepWarning,
                stacklevel=2,
            )
            return
