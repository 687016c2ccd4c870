"""A sparse L D L^T solve, row by row, straight from the elements' matrices."""

import numpy as np

from sweep_kernels.elasticity.cubic_triangle import NODES
from sweep_kernels.elasticity.half_edges import Floats, Indices
from sweep_kernels.jit import inner, kernel

_END = -1


@inner
def _column_starts(
    unknowns: Indices, heads: Indices, links: Indices, parents: Indices, visited: Indices
) -> Indices:
    """Where each column of L starts, and the last one ends. Fills the elimination tree."""
    starts = np.empty(len(heads) + 1, np.int64)
    starts[0] = 0
    for row in range(len(heads)):
        parents[row], visited[row], starts[row + 1], use = _END, row, 0, heads[row]
        while use != _END:
            column = row
            for node in range(NODES):  # an element is a clique: its first leads through the rest
                column = min(column, unknowns[use // NODES, node])
            while visited[column] != row:
                if parents[column] == _END:
                    parents[column] = row
                starts[column + 1] += 1
                visited[column], column = row, parents[column]
            use = links[use]
    for row in range(len(heads)):
        starts[row + 1] += starts[row]
    return starts


@kernel
def solve(unknowns: Indices, count: int, matrices: Floats, scales: Floats, loads: Floats) -> Floats:
    """The x that solves sum(scale * matrix) x = sum(load).

    The system fixes x only up to a constant, so the last of the `count` unknowns is 0. So is any
    whose pivot is lost to rounding; the error bound then shows what that cost.
    """
    size = count - 1
    work = np.empty(5 * size + unknowns.size, np.int64)
    heads, parents, visited = work[:size], work[size : 2 * size], work[2 * size : 3 * size]
    ends, stack, links = work[3 * size : 4 * size], work[4 * size : 5 * size], work[5 * size :]
    reals = np.empty(3 * count, np.float64)
    values, pivots, dense = reals[:count], reals[count : 2 * count], reals[2 * count :]
    for row in range(count):
        values[row] = dense[row] = 0.0
    for row in range(size):
        heads[row] = _END
    for use in range(unknowns.size):  # each unknown's uses are a linked list
        row = unknowns[use // NODES, use % NODES]
        if row < size:
            links[use], heads[row] = heads[row], use
            values[row] += loads[use // NODES, use % NODES]
    starts = _column_starts(unknowns, heads, links, parents, visited)
    rows, factor = np.empty(starts[size], np.int64), np.empty(starts[size], np.float64)

    for row in range(size):
        ends[row], visited[row], top, use = starts[row], row, size, heads[row]
        while use != _END:
            element, column, depth = use // NODES, row, 0
            for node in range(NODES):
                other = unknowns[element, node]
                if other <= row:
                    dense[other] += scales[element] * matrices[element, use % NODES, node]
                    column = min(column, other)
            while visited[column] != row:
                stack[depth], visited[column], column = column, row, parents[column]
                depth += 1
            while depth:
                top, depth = top - 1, depth - 1
                stack[top] = stack[depth]
            use = links[use]
        diagonal = pivot = dense[row]
        dense[row] = 0.0
        for place in range(top, size):
            column = stack[place]
            entry, dense[column] = dense[column], 0.0
            for index in range(np.uint64(starts[column]), np.uint64(ends[column])):
                dense[np.uint64(rows[index])] -= factor[index] * entry
            ratio = entry * pivots[column]
            pivot -= ratio * entry
            values[row] -= ratio * values[column]
            rows[ends[column]], factor[ends[column]] = row, ratio
            ends[column] += 1
        pivots[row] = 1 / pivot if pivot > 1e-15 * diagonal else 0.0

    for column in range(size - 1, -1, -1):
        value = values[column] * pivots[column]
        for index in range(starts[column], ends[column]):
            value -= factor[index] * values[rows[index]]
        values[column] = value
    return values
