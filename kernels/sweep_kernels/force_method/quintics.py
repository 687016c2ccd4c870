"""Quintics on 0 <= t <= 1, as tuples of six coefficients with the lowest power first.

A polynomial lies between the least and the greatest of its Bernstein coefficients, and the bounds
tighten as the interval is divided (Cargo and Shisha, The Bernstein form of a polynomial, 1966;
Farouki, The Bernstein polynomial basis: a centennial retrospective, 2012).

What has no branch takes vectors as well as floats.
"""

from typing import TypeAlias

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.vectors import fma, where

TERMS = 6  # a linear load deflects as a quintic
Quintic: TypeAlias = tuple[float, float, float, float, float, float]


@inner(inline=True)
def larger(a: float, b: float) -> float:
    """The larger of two numbers, and `b` if either is NaN, as one vector instruction has it."""
    return where(a > b, a, b)


@inner(inline=True)
def value_at(c: Quintic, t: float) -> float:
    """Horner's rule."""
    return c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * (c[4] + t * c[5]))))


@inner(inline=True)
def fused_value(c: Quintic, t: float) -> float:
    """`value_at`, for the loops over cases."""
    return fma(t, fma(t, fma(t, fma(t, fma(t, c[5], c[4]), c[3]), c[2]), c[1]), c[0])


@inner(inline=True)
def derivative(c: Quintic) -> Quintic:
    """The derivative with respect to t."""
    return c[1], 2 * c[2], 3 * c[3], 4 * c[4], 5 * c[5], 0.0


@inner(inline=True)
def quintic_of(terms: np.ndarray) -> Quintic:
    """Six coefficients of an array."""
    return terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]


@inner(inline=True)
def inner_bernstein(c: Quintic) -> tuple[float, float, float, float]:
    """b_1 to b_4, where b_k = sum over j <= k of c_j C(k, j) / C(5, j).

    b_0 and b_5 are the values at the ends.
    """
    first = fma(0.2, c[1], c[0])
    second = fma(0.1, c[2], fma(0.4, c[1], c[0]))
    third = fma(0.1, c[3], fma(0.3, c[2], fma(0.6, c[1], c[0])))
    fourth = fma(0.2, c[4], fma(0.4, c[3], fma(0.6, c[2], fma(0.8, c[1], c[0]))))
    return first, second, third, fourth


@inner(inline=True)
def inner_bound(c: Quintic) -> float:
    """The largest magnitude of the inner Bernstein coefficients."""
    first, second, third, fourth = inner_bernstein(c)
    return larger(larger(abs(first), abs(second)), larger(abs(third), abs(fourth)))


@inner(inline=True)
def shifted(c: Quintic, t: float) -> Quintic:
    """The same polynomial in powers of the distance from `t`, by repeated synthetic division."""
    a4 = fma(t, c[5], c[4])
    a3 = fma(t, a4, c[3])
    a2 = fma(t, a3, c[2])
    a1 = fma(t, a2, c[1])
    b4 = fma(t, c[5], a4)
    b3 = fma(t, b4, a3)
    b2 = fma(t, b3, a2)
    c4 = fma(t, c[5], b4)
    c3 = fma(t, c4, b3)
    d4 = fma(t, c[5], c4)
    return fma(t, a1, c[0]), fma(t, b2, a1), fma(t, c3, b2), fma(t, d4, c3), fma(t, c[5], d4), c[5]


@inner(inline=True)
def stretched(c: Quintic, end: float) -> Quintic:
    """The part from 0 to `end`, which may be negative, as a polynomial on 0 to 1."""
    square = end * end
    fourth = square * square
    return (
        c[0],
        c[1] * end,
        c[2] * square,
        c[3] * square * end,
        c[4] * fourth,
        c[5] * fourth * end,
    )


@inner(inline=True)
def bound_by_halves(c: Quintic) -> float:
    """Like `inner_bound`, for the two halves and the middle. It is about four times as tight."""
    middle = shifted(c, 0.5)
    sides = larger(inner_bound(stretched(middle, -0.5)), inner_bound(stretched(middle, 0.5)))
    return larger(sides, abs(middle[0]))


@inner(inline=True)
def toward_turning_point(c: Quintic, t: float) -> float:
    """One step of Halley's method toward a root of the slope s, kept within 0 to 1.

    t - s s' / (s'^2 - s s''/2), where s' is `curvature` and s''/2 is `half_third`.
    """
    _, c1, c2, c3, c4, c5 = c  # the slope and its derivatives, by repeated synthetic division
    top = 5 * c5
    a3 = fma(t, top, 4 * c4)
    a2, b3 = fma(t, a3, 3 * c3), fma(t, top, a3)
    a1, b2 = fma(t, a2, 2 * c2), fma(t, b3, a2)
    slope, curvature = fma(t, a1, c1), fma(t, b2, a1)
    half_third = fma(t, fma(t, top, b3), b2)
    t = larger(t - slope * curvature / fma(curvature, curvature, -slope * half_third), 0.0)
    return where(t < 1.0, t, 1.0)


@inner(allocates=False)
def root_between(c: Quintic, low: float, high: float) -> float:
    """The root of a polynomial that changes sign once here: Newton within a bracket."""
    slope, rising = derivative(c), value_at(c, low) < 0
    t = 0.5 * (low + high)
    for _ in range(100):
        value = value_at(c, t)
        step = value / value_at(slope, t)
        if value == 0 or abs(step) < 1e-15 or high - low < 1e-15:
            break
        if (value < 0) == rising:
            low = t
        else:
            high = t
        t = t - step if low < t - step < high else 0.5 * (low + high)
    return t


@inner(allocates=False)
def find_roots(c: Quintic, order: int, roots: np.ndarray) -> int:
    """Put where the derivative of this `order` changes sign into `roots`, and return how many.

    Each derivative is monotonic between the roots of the next, so working down from the fourth
    finds them all. `roots` has room for six floats; 1 follows the last root.
    """
    count = 0
    for level in range(4, order - 1, -1):
        curve = c
        for _ in range(level):
            curve = derivative(curve)
        roots[count] = 1.0
        low, found = 0.0, 0
        for index in range(count + 1):
            high = roots[index]
            if (value_at(curve, low) < 0) != (value_at(curve, high) < 0):
                roots[found] = root_between(curve, low, high)
                found += 1
            low = high
        count = found
    roots[count] = 1.0
    return count


@inner(allocates=False)
def highest_point(c: Quintic, roots: np.ndarray) -> float:
    """Where the magnitude is largest, for any quintic. `roots` is scratch space for six floats."""
    best = 0.0
    for index in range(find_roots(c, 1, roots) + 1):
        if abs(value_at(c, roots[index])) > abs(value_at(c, best)):
            best = roots[index]
    return best
