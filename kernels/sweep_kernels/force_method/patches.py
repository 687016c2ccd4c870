"""The greatest value of polynomials in two variables, u and v, each from 0 to 1.

It is a branch and bound. A patch of Bernstein coefficients bounds its polynomial from above, and
its corners are values of it. De Casteljau's rule halves a patch, and the gap between the two then
shrinks fourfold (Garloff, Convergent bounds for the range of multivariate polynomials, 1986).

A patch is a row of floats. The train moves with u, and the place on the beam with u and v.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels.jit import inner

U_TERMS, V_TERMS = 11, 6
# In a patch: its bound; its numbers of terms; the way the train faces, and a place of it at which
# each axle is on the same piece; the train's place at each end of u; the place on the beam at each
# corner; and the coefficients, with u the fastest.
BOUND, US, VS, FACING, INSIDE, TRAIN, PLACE, NET = 0, 1, 2, 3, 4, 5, 7, 11
SIZE = NET + U_TERMS * V_TERMS
# In `Search.best`: as in a patch; but first the greatest value, and the size of all effects.
GREATEST, SCALE, WAITING = range(3)
TOLERANCE, FLOOR = 1e-9, 1e-11  # of the greatest value, and of that size
MOST_WAITING, DEEPEST = 32, 80

_PER_BINOMIAL = np.array(
    [[1 / (math.comb(n, k) or 1) for k in range(U_TERMS)] for n in range(U_TERMS)]
)


class Search(NamedTuple):
    """The best so far, with the patches that may still beat it. `best[WAITING]` counts those."""

    best: np.ndarray
    waiting: np.ndarray
    stack: np.ndarray  # the halves of one of them
    order: np.ndarray  # of the rows of `stack`


@inner
def new_search() -> Search:
    """Room for a search, which starts with `best` all zero."""
    waiting, stack = np.zeros((MOST_WAITING, SIZE)), np.zeros((DEEPEST, SIZE))
    order = np.empty(DEEPEST, np.int64)
    for row in range(DEEPEST):
        order[row] = row
    return Search(np.zeros(NET), waiting, stack, order)


@inner(inline=True)
def at(index: int) -> np.uint64:
    """An index that is unsigned, and so needs no test for a negative one."""
    return np.uint64(index)


@inner(inline=True)
def to_beat(best: np.ndarray) -> float:
    """What a bound must exceed to matter."""
    return best[GREATEST] * (1 + TOLERANCE) + FLOOR * best[SCALE]


@inner(inline=True)
def to_bernstein(values: np.ndarray, start: int, stride: int, count: int) -> None:
    """Turn powers into Bernstein coefficients: b_k = sum of c_j C(k, j) / C(n, j)."""
    for k in range(1, count - 1):
        values[at(start + k * stride)] *= _PER_BINOMIAL[at(count - 1), at(k)]
    for level in range(1, count):
        for k in range(count - 1, level - 1, -1):
            values[at(start + k * stride)] += values[at(start + (k - 1) * stride)]


@inner(inline=True)
def _halve(low: np.ndarray, high: np.ndarray, start: int, stride: int, count: int) -> None:
    """Leave the first half of a polynomial in `low`, and put the second in `high`."""
    last = at(start + (count - 1) * stride)
    for level in range(count):
        high[at(start + (count - 1 - level) * stride)] = low[last]
        for k in range(count - 1, level, -1):
            place = start + k * stride
            low[at(place)] = 0.5 * (low[at(place)] + low[at(place - stride)])


@inner(inline=True)
def _copy(source: np.ndarray, target: np.ndarray, count: int) -> None:
    for index in range(count):
        target[at(index)] = source[at(index)]


@inner(allocates=False)
def _examine(patch: np.ndarray, best: np.ndarray) -> None:
    """Set a patch's bound, and raise the best to its corners."""
    us, vs, bound = int(patch[US]), int(patch[VS]), patch[NET]
    for index in range(us * vs):
        bound = max(bound, patch[at(NET + index)])
    patch[BOUND] = bound
    for corner in range(4 if bound > best[GREATEST] else 0):
        value = patch[at(NET + (corner & 1) * (us - 1) + (corner >> 1) * (vs - 1) * us)]
        if value > best[GREATEST] * (1 + 1e-3 * TOLERANCE):
            best[GREATEST], best[FACING], best[INSIDE] = value, patch[FACING], patch[INSIDE]
            best[TRAIN], best[PLACE] = patch[at(TRAIN + (corner & 1))], patch[at(PLACE + corner)]


@inner(inline=True)
def _bend(patch: np.ndarray, start: int, stride: int, count: int, most: float) -> float:
    """The greatest of `most` and how far a coefficient stands above its neighbours' mean."""
    for k in range(1, count - 1):
        place = start + k * stride
        sides = patch[at(place - stride)] + patch[at(place + stride)]
        most = max(most, 2 * patch[at(place)] - sides)
    return most


@inner(allocates=False)
def _split(low: np.ndarray, high: np.ndarray) -> None:
    """Halve a patch in the direction in which it arches most."""
    us, vs, along_u, along_v = int(low[US]), int(low[VS]), 0.0, 0.0
    for v in range(vs):
        along_u = _bend(low, NET + v * us, 1, us, along_u)
    for u in range(us):
        along_v = _bend(low, NET + u, us, vs, along_v)
    _copy(low, high, NET)
    if along_u * us * us >= along_v * vs * vs:
        for start in range(TRAIN, NET, 2):
            _halve(low, high, start, 1, 2)
        for v in range(vs):
            _halve(low, high, NET + v * us, 1, us)
    else:
        for start in range(PLACE, PLACE + 2):
            _halve(low, high, start, 2, 2)
        for u in range(us):
            _halve(low, high, NET + u, us, vs)


@inner(allocates=False)
def _descend(patch: np.ndarray, search: Search) -> None:
    """Halve a patch until no part can beat the best, taking the higher half first."""
    best, _, stack, order = search
    _copy(patch, stack[order[0]], NET + int(patch[US] * patch[VS]))
    top = 0
    while top >= 0:
        low = stack[at(order[at(top)])]
        if top == DEEPEST - 1 or not low[BOUND] > to_beat(best):
            top -= 1
            continue
        high = stack[at(order[at(top + 1)])]
        _split(low, high)
        _examine(low, best)
        _examine(high, best)
        if low[BOUND] >= high[BOUND]:
            order[top], order[top + 1] = order[top + 1], order[top]
        top += 1


@inner(allocates=False)
def settle(search: Search) -> None:
    """Search the waiting patches, the highest first. Of equal ones, that is the earliest."""
    best, waiting = search.best, search.waiting
    while best[WAITING]:
        highest = 0
        for row in range(int(best[WAITING])):
            if waiting[row, BOUND] > waiting[highest, BOUND] * (1 + TOLERANCE):
                highest = row
        if waiting[highest, BOUND] > to_beat(best):
            _descend(waiting[highest], search)
            waiting[highest, BOUND] = 0.0
        else:
            best[WAITING] = 0


@inner(allocates=False)
def offer(patch: np.ndarray, sign: float, search: Search) -> None:
    """Let a patch, times `sign`, wait if it may beat the best."""
    best, count = search.best, int(patch[US] * patch[VS])
    own = search.waiting[int(best[WAITING])]
    _copy(patch, own, NET)
    for index in range(NET, NET + count):
        own[at(index)] = sign * patch[at(index)]
    _examine(own, best)
    best[WAITING] += own[BOUND] > to_beat(best)
    if best[WAITING] == MOST_WAITING:
        settle(search)
