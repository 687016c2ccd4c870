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

# An arc whose sagitta is less than this, in a section of size 1, may be taken as straight.
FLAT = 1e-7
_BLUNT = -0.5  # the cotangent of the widest angle that may look onto a face
_SQUEEZE = 0.5  # the least share of a corner's Jacobian that curved edges may leave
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
        mesh[new + offset].material, mesh[new + offset].marked = mesh[edge].material, False
    mesh[new + 1].marked = mesh[moved].marked
    mesh[edge].marked = mesh[moved].marked = False
    mesh[edge].bulge = first
    mesh[new].start, mesh[new].bulge, mesh[new].twin = point, second, FREE
    _place(mesh, new + 1, mesh[moved].start, mesh[moved].bulge, mesh[moved].twin)
    _place(mesh, new + 2, mesh[before(edge)].start, 0.0, moved)
    mesh[moved].start, mesh[moved].bulge = point, 0.0


@inner
def _sees(mesh: HalfEdges, edge: int, point: complex) -> bool:
    """Whether splitting a half-edge at `point` leaves both triangles anticlockwise."""
    apex = mesh[before(edge)].start
    start, end = mesh[edge].start - apex, mesh[after(edge)].start - apex
    return cross(start, point - apex) > 0 and cross(point - apex, end) > 0


@inner
def _split(mesh: HalfEdges, count: int, edge: int, share: float) -> int:
    """Split an edge at `share` of its arc, if there is room and both sides see the point."""
    twin, quarter = mesh[edge].twin, math.atan(mesh[edge].bulge)
    reach = math.sin(2 * quarter * share) / math.sin(2 * quarter) if quarter else share
    turn = 2 * quarter * (share - 1)
    point = mesh[edge].start + chord(mesh, edge) * reach * (math.cos(turn) + 1j * math.sin(turn))
    if count + 6 > len(mesh) or not _sees(mesh, edge, point):
        return count
    if twin != FREE and not _sees(mesh, twin, point):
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
def _flip(mesh: HalfEdges, edge: int) -> bool:
    """Swap the diagonal of two triangles if the angles that look onto it exceed a half turn."""
    twin = mesh[edge].twin
    start, end = mesh[edge].start, mesh[twin].start
    left, right = mesh[before(edge)].start, mesh[before(twin)].start
    angles = (start - left).conjugate() * (end - left) * (end - right).conjugate() * (start - right)
    if angles.imag >= -1e-9 * abs(angles.real):
        return False
    if cross(right - start, left - start) <= 0 or cross(left - end, right - end) <= 0:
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
def _edge_to_ease(mesh: HalfEdges, edge: int) -> int:
    """The edge to split if arcs squeeze the corner at a half-edge's start, or else FREE."""
    previous = before(edge)
    if mesh[edge].bulge == 0 and mesh[previous].bulge == 0:
        return FREE
    forth, back = chord(mesh, edge), -chord(mesh, previous)
    bow_forth, bow_back = bow(mesh, edge), bow(mesh, previous)
    if cross(forth + bow_forth, back + bow_back) >= _SQUEEZE * cross(forth, back):
        return FREE
    if dot(forth, back) < 0:
        return after(edge)
    return edge if cross(bow_forth, back) < cross(forth, bow_back) else previous


@inner
def _ease(mesh: HalfEdges, count: int, edge: int) -> int:
    """Split the edge that `_edge_to_ease` named, or the triangle's longest if that cannot be."""
    sagitta = bow(mesh, edge) / 4
    if 0 < dot(sagitta, sagitta) < FLAT**2:
        mesh[edge].bulge = 0.0
        if mesh[edge].twin != FREE:
            mesh[mesh[edge].twin].bulge = 0.0
        return count
    grown = _split(mesh, count, edge, 0.5)
    if grown > count:
        return grown
    forth, back = chord(mesh, after(edge)), chord(mesh, before(edge))
    longer = after(edge) if dot(forth, forth) > dot(back, back) else before(edge)
    return _split(mesh, count, longer, 0.5)


@kernel
def refine(mesh: HalfEdges, count: int) -> int:
    """Halve the marked edges, mend the mesh, and return the new count.

    A face under a blunt apex is split at the apex's foot, so that the two sides of a thin wall
    have their vertices opposite each other. If it returns within 6 of `len(mesh)`, room ran out.
    """
    edge = 0
    while edge < count:
        if mesh[edge].marked:
            count = _split(mesh, count, edge, 0.5)
        edge += 1
    for edge in range(count):
        mesh[edge].marked = False
    for _ in range(_MOST_SWEEPS):
        _make_delaunay(mesh, count)
        settled = count
        for edge in range(settled):
            share = _foot(mesh, edge)
            if share > 0 and is_face(mesh, edge):
                count = _split(mesh, count, edge, share)
        if count > settled:
            continue
        for edge in range(settled):
            squeezing = _edge_to_ease(mesh, edge)
            if squeezing != FREE:
                count = _ease(mesh, count, squeezing)
        if count == settled:
            break
    return count


@kernel
def mark(mesh: HalfEdges, triangles: Indices) -> None:
    """Mark the long edges of `triangles`; of a sliver along a face, only the face."""
    for triangle in triangles:
        first, longest = 3 * triangle, 0.0
        for edge in range(first, first + 3):
            longest = max(longest, dot(chord(mesh, edge), chord(mesh, edge)))
        is_sliver = cross(chord(mesh, first), chord(mesh, first + 1)) < 0.4 * longest
        is_done = False
        for edge in range(first, first + 3):
            length = dot(chord(mesh, edge), chord(mesh, edge))
            if is_sliver and is_face(mesh, edge) and length > 0.5 * longest:
                mesh[edge].marked = is_done = True
        for edge in range(first, first + 3):
            if not is_done and dot(chord(mesh, edge), chord(mesh, edge)) > 0.3 * longest:
                mesh[edge].marked = True
