"""One DXF entity as a chain of lines and arcs in the drawing's x-y plane."""

import cmath
import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.math import OCS, Matrix44, Vec3

from sweep.errors import SweepError
from sweep.inputs.outlines.limits import check_vertex_count
from sweep.study.regions import along

# Vertices, each with the bulge of the edge that leaves it. A closed chain ends where it starts.
Chain = list[tuple[complex, float]]
_SpaceChain = list[tuple[Vec3, float]]

_FIT = 1e-5  # how closely arcs follow another curve, as a share of its size
_OVERRUN = 0.003  # of a turn; it takes in 6.3 for 2 pi
_SPLINE_FRAME = 16  # the flag of a POLYLINE's vertex that only steers the curve


def chain_of(entity: Any, placing: Matrix44) -> Chain:
    """The chain of an entity that `placing` puts into the drawing."""
    kind = entity.dxftype()
    if kind == "LINE":
        return _straight([entity.dxf.start, entity.dxf.end], placing)
    if kind == "POLYLINE" and entity.is_3d_polyline:
        return _straight([point for point, _ in _polyline(entity)], placing)
    if kind == "ELLIPSE":
        return _smooth(*_ellipse(entity), placing)
    if kind == "SPLINE":
        return _smooth(*_spline(entity), placing)
    if kind in ("ARC", "CIRCLE"):
        return _placed(_arc(entity), entity.ocs(), placing)
    if kind == "LWPOLYLINE" or (kind == "POLYLINE" and entity.is_2d_polyline):
        return _placed(_polyline(entity), entity.ocs(), placing)
    raise SweepError(
        "cannot be read; explode it into polylines, lines and arcs, or choose other layers with "
        "drawing_layers"
    )


def _straight(points: list[Vec3], placing: Matrix44) -> Chain:
    return [(point, 0.0) for point in _projected([placing.transform(at) for at in points])]


def _smooth(point_at: Callable[[float], Vec3], knots: list[float], placing: Matrix44) -> Chain:
    _projected([placing.transform(point_at(at)) for at in np.linspace(knots[0], knots[-1], 9)])
    return _fitted(lambda knot: complex(*placing.transform(point_at(knot)).vec2), knots)


def _swept(turned: float, turn: float) -> float:
    """The angle of an arc whose end is `turned` from its start. Rounding may pass a whole turn."""
    angle = turned % turn
    # An end far below the start is also how a short arc through zero is written.
    slack = _OVERRUN if turned > 0 else 1e-7
    return turn if abs(turned) > turn / 2 and angle <= slack * turn else angle


def _arc(entity: Any) -> _SpaceChain:
    first, sweep = 0.0, 360.0
    if entity.dxftype() == "ARC":
        first, turned = entity.dxf.start_angle, entity.dxf.end_angle - entity.dxf.start_angle
        sweep = _swept(turned, 360.0)
    steps, radius = 1 if sweep <= 180 else 2, abs(entity.dxf.radius)
    angles = [(first + sweep * step / steps) % 360 for step in range(steps + 1)]
    bulge = math.tan(math.radians(sweep / steps) / 4)
    return [(entity.dxf.center + Vec3.from_deg_angle(angle, radius), bulge) for angle in angles]


def _polyline(entity: Any) -> _SpaceChain:
    check_vertex_count(len(entity))
    if entity.has_width:
        raise SweepError("has a width; set it to 0, or draw both faces of the wall")
    if entity.dxftype() == "LWPOLYLINE":
        rows = [(Vec3(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
    else:
        kept = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
        rows = [(vertex.location, vertex.bulge) for vertex in kept]
    return rows + rows[:1] if entity.is_closed else rows


def _ellipse(entity: Any) -> tuple[Callable[[float], Vec3], list[float]]:
    tool = entity.construction_tool()
    turned = entity.dxf.end_param - entity.dxf.start_param
    # Some programs give a whole ellipse equal parameters.
    knots = tool.start_param + np.linspace(0, _swept(turned, math.tau) or math.tau, 9)
    return lambda knot: next(iter(tool.vertices([knot]))), knots.tolist()


def _spline(entity: Any) -> tuple[Callable[[float], Vec3], list[float]]:
    check_vertex_count(entity.control_point_count() + entity.fit_point_count())
    if entity.closed and not entity.control_point_count():
        raise SweepError("is closed and has only fit points; convert it to a polyline")
    tool = entity.construction_tool()
    return tool.point, sorted(set(tool.knots()[tool.degree : tool.count + 1]))


def _placed(rows: _SpaceChain, axes: OCS, placing: Matrix44) -> Chain:
    """A chain in the x-y plane of `axes`. A mirror turns arcs over, and a stretch bends them."""
    placing = axes.matrix * placing if axes.transform else placing
    _, across, up = _projected([Vec3(), placing.ux, placing.uy])
    origin, local = complex(*placing.origin.vec2), [complex(at.x, at.y) for at, _ in rows]

    def place(point: complex) -> complex:
        return origin + across * point.real + up * point.imag

    bulges = [bulge for _, bulge in rows]
    _check_range([*map(place, local), *bulges])
    for sign in (1, -1):
        if abs(up - sign * 1j * across) <= 1e-9 * abs(up):
            return [(place(at), sign * bulge) for at, bulge in zip(local, bulges, strict=True)]

    def point_at(knot: float) -> complex:
        edge = min(int(knot), len(local) - 2)
        start, end, bulge = (np.array(part) for part in (*local[edge : edge + 2], bulges[edge]))
        return place(complex(along(start, end, bulge, knot - edge)))

    return _fitted(point_at, list(range(len(local)))) if len(local) > 1 else []


def _projected(points: list[Vec3]) -> list[complex]:
    _check_range(part for point in points for part in point)
    extent = np.ptp([point.xyz for point in points or [Vec3()]], axis=0)
    if extent[2] > 1e-4 * extent.max():
        raise SweepError("is not parallel to the x-y plane; draw the section flat, in the top view")
    return [complex(point.x, point.y) for point in points]


def _check_range(numbers: Iterable[complex]) -> None:
    if not all(abs(number) < 1e12 for number in numbers):
        raise SweepError("has a number that is out of range")


def _fitted(point_at: Callable[[float], complex], knots: list[float]) -> Chain:
    """Arcs through three points each, halved until they follow a curve between its knots."""
    spread = np.array([point_at(knot) for knot in np.linspace(knots[0], knots[-1], 17)])
    _check_range(spread)
    tolerance = _FIT * np.abs(spread - spread[0]).max()
    chain: Chain = []
    waiting = list(pairwise(knots))[::-1]
    while waiting:
        low, high = waiting.pop()
        start, early, middle, late, end = map(point_at, np.linspace(low, high, 5).tolist())
        bulge = _bulge_through(start, middle, end)
        misses = [abs(_bulge_through(start, point, end) - bulge) for point in (early, late)]
        reach = max(abs(point - start) for point in (early, middle, late, end))
        if reach <= tolerance or (max(misses) * reach <= 2 * tolerance and abs(bulge) < 1):
            chain.append((start, bulge if reach > tolerance and abs(bulge) > 1e-9 else 0.0))
        else:
            waiting += [((low + high) / 2, high), (low, (low + high) / 2)]
        check_vertex_count(len(chain) + len(waiting))
    return [*chain, (point_at(knots[-1]), 0.0)]


def _bulge_through(start: complex, point: complex, end: complex) -> float:
    return math.tan(cmath.phase((end - point) * (point - start).conjugate()) / 2)
