"""Splitting a mesh's edges, and keeping it a constrained Delaunay mesh of sound elements.

`mesh` has room to spare, and its first `count` half-edges are in use.
"""

import math

from sweep_kernels.elasticity.half_edges import (
    FREE,
    HalfEdges,
    Indices,
    after,
    before,
    bow,
    chord,
    cross,
    dot,
    is_face,
)
from sweep_kernels.jit import inner, kernel
from sweep_kernels.powers import square

# An arc whose sagitta is less than this, in a section of size 1, may be taken as straight.
FLAT = 1e-6
_BLUNT = -0.5  # the cotangent of the widest angle that may look onto a face
_DISTORTION = 0.55  # the largest share by which arcs may change the Jacobian at a corner
_MOST_SWEEPS = 200


@inner
def _place(mesh: HalfEdges, edge: int, start: complex, bulge: float, twin: int) -> None:
    """Write a half-edge, and point its twin at it."""
    mesh[edge].start, mesh[edge].bulge, mesh[edge].twin = start, bulge, twin
    if twin != FREE:
        mesh[twin].twin = edge


@inner
def _split_triangle(
    mesh: HalfEdges, edge: int, new: int, point: complex, first: float, second: float
) -> None:
    """Triangle (a, b, c) becomes (a, point, c) and, at `new`, (point, b, c), with these bulges."""
    moved = after(edge)
    for offset in range(3):
        mesh[new + offset].material, mesh[new + offset].mark = mesh[edge].material, 0.0
    mesh[new + 1].mark = mesh[moved].mark
    mesh[edge].mark = mesh[moved].mark = 0.0
    mesh[edge].bulge = first
    mesh[new].start, mesh[new].bulge, mesh[new].twin = point, second, FREE
    _place(mesh, new + 1, mesh[moved].start, mesh[moved].bulge, mesh[moved].twin)
    _place(mesh, new + 2, mesh[before(edge)].start, 0.0, moved)
    mesh[moved].start, mesh[moved].bulge = point, 0.0


@inner
def _squared(mesh: HalfEdges, edge: int) -> float:
    """The square of a half-edge's chord."""
    return dot(chord(mesh, edge), chord(mesh, edge))


@inner
def _at(mesh: HalfEdges, edge: int, share: float) -> complex:
    """The point at `share` of a half-edge's true arc."""
    half = 2 * math.atan(mesh[edge].bulge)
    reach, turn = math.sin(half * share) / math.sin(half) if half else share, half * (share - 1)
    return mesh[edge].start + chord(mesh, edge) * reach * (math.cos(turn) + 1j * math.sin(turn))


@inner
def _is_seen(mesh: HalfEdges, edge: int, point: complex) -> bool:
    """Whether splitting an edge at `point` leaves the triangles on both sides anticlockwise."""
    for side in (edge, mesh[edge].twin):
        if side != FREE:
            apex = mesh[before(side)].start
            start, end = mesh[side].start - apex, mesh[after(side)].start - apex
            if cross(start, point - apex) <= 0 or cross(point - apex, end) <= 0:
                return False
    return True


@inner
def _split(mesh: HalfEdges, count: int, edge: int, share: float) -> int:
    """Split an edge at `share` of its arc, if there is room and both sides see the point."""
    twin, quarter, point = mesh[edge].twin, math.atan(mesh[edge].bulge), _at(mesh, edge, share)
    if count + 6 > len(mesh) or not _is_seen(mesh, edge, point):
        return count
    first, second = math.tan(quarter * share), math.tan(quarter * (1 - share))
    _split_triangle(mesh, edge, count, point, first, second)
    if twin == FREE:
        return count + 3
    _split_triangle(mesh, twin, count + 3, point, -second, -first)
    mesh[edge].twin, mesh[count + 3].twin = count + 3, edge
    mesh[twin].twin, mesh[count].twin = count, twin
    return count + 6


@inner
def _edge_in_the_way(mesh: HalfEdges, edge: int, point: complex) -> int:
    """An arc beside `edge` that bows out too close to a new point on it, or else `edge` itself."""
    if is_face(mesh, edge):
        return edge
    twin = mesh[edge].twin
    for arc in (after(edge), before(edge), after(twin), before(twin)):
        offset, length = point - mesh[arc].start, _squared(mesh, arc)
        is_close = cross(chord(mesh, arc), offset) < -mesh[arc].bulge * length
        if mesh[arc].bulge < 0 and is_close and 0 < dot(chord(mesh, arc), offset) < length:
            return arc if _is_seen(mesh, arc, _at(mesh, arc, 0.5)) else edge
    return edge


@inner
def _flip(mesh: HalfEdges, edge: int) -> bool:
    """Swap the diagonal of two triangles if the angles that look onto it exceed a half turn."""
    twin = mesh[edge].twin
    start, end = mesh[edge].start, mesh[twin].start
    left, right = mesh[before(edge)].start, mesh[before(twin)].start
    angles = (start - left).conjugate() * (end - left) * (end - right).conjugate() * (start - right)
    is_convex = cross(right - start, left - start) > 0 and cross(left - end, right - end) > 0
    # Four points in a line defeat the first test, as two angles of a half turn make a whole one.
    is_between = max(dot(start - left, end - left), dot(start - right, end - right)) < 0
    is_flat = is_between and angles.real > 0
    if not ((is_convex and angles.imag < -1e-9 * abs(angles.real)) or is_flat):
        return False
    ours, theirs = after(edge), after(twin)
    _place(mesh, edge, start, mesh[theirs].bulge, mesh[theirs].twin)
    _place(mesh, twin, end, mesh[ours].bulge, mesh[ours].twin)
    _place(mesh, ours, right, 0.0, theirs)
    _place(mesh, theirs, left, 0.0, ours)
    return True


@inner
def _make_delaunay(mesh: HalfEdges, count: int) -> None:
    """Lawson's method: flip edges until none needs it."""
    for _ in range(count):
        flipped = False
        for edge in range(count):
            if mesh[edge].twin > edge and not is_face(mesh, edge):
                flipped |= _flip(mesh, edge)
        if not flipped:
            return


@inner
def _foot(mesh: HalfEdges, edge: int) -> float:
    """The share of a face that lies below its triangle's apex, if the apex is blunt; else 0."""
    back, forth = chord(mesh, before(edge)), -chord(mesh, after(edge))
    if dot(back, forth) >= _BLUNT * cross(back, forth):
        return 0.0
    return dot(back, back - forth) / dot(back - forth, back - forth)


@inner
def _longest(mesh: HalfEdges, edge: int) -> int:
    """The longest half-edge of a half-edge's triangle."""
    longest = edge
    for other in (after(edge), before(edge)):
        if _squared(mesh, other) > _squared(mesh, longest):
            longest = other
    return longest


@inner
def _mark_distortion(mesh: HalfEdges, edge: int) -> bool:
    """If arcs distort the corner at a half-edge's start, mark an edge that will relieve it."""
    previous = before(edge)
    if mesh[edge].bulge == 0 and mesh[previous].bulge == 0:
        return False
    forth, back = chord(mesh, edge), -chord(mesh, previous)
    bow_forth, bow_back = bow(mesh, edge), bow(mesh, previous)
    change = cross(forth + bow_forth, back + bow_back) / cross(forth, back) - 1
    if abs(change) <= _DISTORTION:
        return False
    arc = edge if abs(cross(bow_forth, back)) > abs(cross(forth, bow_back)) else previous
    if square(mesh[arc].bulge) * _squared(mesh, arc) < 4 * square(FLAT):
        mesh[arc].bulge = 0.0
        if mesh[arc].twin != FREE:
            mesh[mesh[arc].twin].bulge = 0.0
        return True
    if change > 0 or dot(forth, back) > 0:
        for halvings in range(2, 20):  # the middle, or the nearest share to it that is seen
            share = 1 / (1 << halvings // 2)
            share = 1 - share if halvings % 2 else share
            if _is_seen(mesh, arc, _at(mesh, arc, share)):
                mesh[arc].mark = share
                return True
    # The triangle is flat. Longest edges lead towards the centre of its circumcircle.
    edge = _longest(mesh, edge)
    while not is_face(mesh, edge):
        longer = _longest(mesh, mesh[edge].twin)
        if longer == mesh[edge].twin:
            break
        edge = longer
    mesh[edge].mark = 0.5
    return True


@kernel
def refine(mesh: HalfEdges, count: int) -> int:
    """Split the marked edges, mend the mesh, and return the new count.

    A face under a blunt apex is split at the apex's foot, so that the two sides of a thin wall
    have their vertices opposite each other. If it returns within 6 of `len(mesh)`, room ran out.
    """
    for _ in range(_MOST_SWEEPS):
        edge = 0
        while edge < count:
            share, mesh[edge].mark = mesh[edge].mark, 0.0
            if share > 0:
                chosen = _edge_in_the_way(mesh, edge, _at(mesh, edge, share))
                count = _split(mesh, count, chosen, share if chosen == edge else 0.5)
            edge += 1
        _make_delaunay(mesh, count)
        settled, is_distorted = count, False
        for edge in range(settled):
            share = _foot(mesh, edge) if is_face(mesh, edge) else 0.0
            if share > 0:
                count = _split(mesh, count, edge, share)
        if count == settled:
            for edge in range(count):
                is_distorted |= _mark_distortion(mesh, edge)
        if count + 6 > len(mesh) or (count == settled and not is_distorted):
            break
    return count


@inner
def _mark_long_faces(mesh: HalfEdges, first: int, reach: float) -> None:
    """Mark each much longer face around a half-edge's start, at `reach` from there.

    A long element in a thin wall cannot follow a disturbance at its end. It forces the error on
    its small neighbours, and shows none itself.
    """
    edge = first
    while mesh[edge].twin != FREE and after(mesh[edge].twin) != first:
        edge = after(mesh[edge].twin)
    first = edge
    while True:
        for face, is_leaving in ((edge, True), (before(edge), False)):
            share = reach / math.sqrt(_squared(mesh, face))
            if share < 0.4 and is_face(mesh, face):
                mesh[face].mark = max(share, 1e-4) if is_leaving else 1 - max(share, 1e-4)
        edge = mesh[before(edge)].twin
        if edge in (FREE, first):
            return


@kernel
def mark(mesh: HalfEdges, triangles: Indices) -> None:
    """Mark the long edges of `triangles`; of a sliver along a face, only the face."""
    for triangle in triangles:
        first = 3 * triangle
        longest = _squared(mesh, _longest(mesh, first))
        is_sliver = cross(chord(mesh, first), chord(mesh, first + 1)) < 0.4 * longest
        is_done = False
        for edge in range(first, first + 3):
            if is_sliver and is_face(mesh, edge) and _squared(mesh, edge) > 0.5 * longest:
                mesh[edge].mark, is_done = 0.5, True
        for edge in range(first, first + 3):
            if not is_done and _squared(mesh, edge) > 0.3 * longest:
                mesh[edge].mark = 0.5
            _mark_long_faces(mesh, edge, 1.5 * math.sqrt(longest))
