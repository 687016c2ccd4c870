"""Numbering the unknowns of cubic triangles so that their Cholesky factor stays sparse.

Patches of triangles are merged, those with the shortest rim first, and an unknown takes its number
when it comes to lie inside a patch. That is nested dissection, built from the leaves.
"""

import numpy as np

from sweep_kernels.elasticity.cubic_triangle import NODES
from sweep_kernels.elasticity.half_edges import FREE, HalfEdges, Indices, after
from sweep_kernels.jit import inner, kernel

_END = -1


@inner
def _root(parents: Indices, member: int) -> int:
    """The name of a member's set, in a union-find forest."""
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def merging_order(mesh: HalfEdges, order: Indices) -> int:
    """Fill `order` with one half-edge of each edge, and return how many there are."""
    triangles, found = len(mesh) // 3, 0
    work = np.empty(4 * triangles + len(mesh), np.int64)
    patches, rims = work[:triangles], work[triangles : 2 * triangles]
    shared, heads = work[2 * triangles : 3 * triangles], work[3 * triangles : 4 * triangles]
    links = work[4 * triangles :]  # each patch's rim is a linked list
    for patch in range(triangles):
        patches[patch], rims[patch], shared[patch], heads[patch] = patch, 0, 0, _END
        for edge in range(3 * patch, 3 * patch + 3):
            if mesh[edge].twin == FREE:
                order[found] = edge
                found += 1
            else:
                links[edge], heads[patch] = heads[patch], edge
                rims[patch] += 1
    longest, is_open = 2, True
    while is_open:
        is_open = False
        for patch in range(triangles):
            if patches[patch] != patch or not rims[patch]:
                continue
            is_open = True
            other, rim = _best_neighbour(mesh, patches, rims, shared, heads[patch], links)
            if rims[patch] + rim <= longest:
                patches[other], rims[patch] = patch, rims[patch] + rim
                found = _join_rims(mesh, patches, heads, links, other, order, found)
        longest += 1 + longest // 5
    return found


@inner
def _best_neighbour(
    mesh: HalfEdges, patches: Indices, rims: Indices, shared: Indices, head: int, links: Indices
) -> tuple[int, int]:
    """The patch that would add least to the rim that starts at `head`, and what it would add."""
    best, least, edge = 0, len(mesh), head
    while edge != _END:
        other = _root(patches, mesh[edge].twin // 3)
        shared[other] += 1
        if rims[other] - 2 * shared[other] < least:
            best, least = other, rims[other] - 2 * shared[other]
        edge = links[edge]
    while head != _END:
        shared[_root(patches, mesh[head].twin // 3)] = 0
        head = links[head]
    return best, least


@inner
def _join_rims(
    mesh: HalfEdges,
    patches: Indices,
    heads: Indices,
    links: Indices,
    other: int,
    order: Indices,
    found: int,
) -> int:
    """Join the rim of `other` to that of its new patch; the edges between them go to `order`."""
    patch, kept = patches[other], _END
    for edge in (heads[patch], heads[other]):
        while edge != _END:
            following = links[edge]
            if _root(patches, mesh[edge].twin // 3) != patch:
                links[edge], kept = kept, edge
            elif edge < mesh[edge].twin:
                order[found] = edge
                found += 1
            edge = following
    heads[patch] = kept
    return found


@kernel
def number_unknowns(mesh: HalfEdges, order: Indices, tie_rims: bool, unknowns: Indices) -> int:
    """Fill `unknowns`, by triangle and node, and return how many there are.

    Corners share an unknown only through shared edges, so a contact at a point is no bond. With
    `tie_rims`, all nodes on one loop of free edges are one unknown, as a stream function needs.
    """
    work = np.empty(3 * len(mesh), np.int64)
    corners, waiting = work[: len(mesh)], work[len(mesh) : 2 * len(mesh)]
    numbers = work[2 * len(mesh) :]
    for edge in range(len(mesh)):
        corners[edge], waiting[edge] = edge, 0
    for edge in range(len(mesh)):
        twin = mesh[edge].twin
        if twin != FREE or tie_rims:
            corners[_root(corners, after(edge))] = _root(corners, edge if twin == FREE else twin)
    for edge in range(len(mesh)):
        waiting[_root(corners, edge)] += 1
    count = len(unknowns)
    for edge in order:
        twin = mesh[edge].twin
        if twin != FREE or not tie_rims:
            node = 3 + 2 * (edge % 3)
            unknowns[edge // 3, node], unknowns[edge // 3, node + 1] = count, count + 1
            if twin != FREE:
                node = 3 + 2 * (twin % 3)
                unknowns[twin // 3, node], unknowns[twin // 3, node + 1] = count + 1, count
            count += 2
        for side in (edge, twin):
            if side != FREE:
                corner = _root(corners, side)
                waiting[corner] -= 1
                if not waiting[corner]:
                    numbers[corner] = count
                    count += 1
    for edge in range(len(mesh)):
        triangle, node, number = edge // 3, edge % 3, numbers[_root(corners, edge)]
        unknowns[triangle, node], unknowns[triangle, NODES - 1] = number, triangle
        if tie_rims and mesh[edge].twin == FREE:
            unknowns[triangle, 3 + 2 * node] = unknowns[triangle, 4 + 2 * node] = number
    return count
