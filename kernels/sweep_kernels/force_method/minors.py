"""Carrying a freely vibrating beam's state along it, for a tile of cases.

With z = omega^2 L^3 / (EI g), free vibration obeys V' = -z q w, where q is the weight. The motions
that suit the left end form a plane in (w, theta, M, V). Its minors A = w^theta, B = w^M,
C = w^V = theta^M, D = theta^V and E = M^V obey

    A' = -b B - s D,  B' = 2 C - s E,  C' = D,  D' = z q A - b E,  E' = z q B,

with b and s the flexibilities in bending and in shear. Unlike two motions carried side by side,
they lose no digits on a long beam. Every number here is a series in z, cut after three terms.
"""

import math

import numpy as np

from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method.tiles import LANES
from sweep_kernels.jit import inner
from sweep_kernels.vectors import fma

Series = tuple[float, float, float]
Minors = tuple[Series, Series, Series, Series, Series]

# Offsets in the flat scratch space. First the series: the minors, and a step's exponential.
A, B, C, D, E, P, Q, ODD, ODD_SLOPE, EVEN, EVEN_SLOPE = range(0, 33 * LANES, 3 * LANES)
Z, PHI, PSI, CHI, WEIGHT, SIZE = range(33 * LANES, 39 * LANES, LANES)
_PER_FACTORIAL = np.array([1 / math.factorial(n) for n in range(48)])
_ZERO = (0.0, 0.0, 0.0)


@inner(inline=True)
def at(row: int, lane: int) -> np.uint64:
    """An index that is unsigned, since the test for a negative one would stop vectorising."""
    return np.uint64(row + lane)


@inner(inline=True)
def read(work: np.ndarray, row: int, lane: int) -> Series:
    """One lane's series."""
    return work[at(row, lane)], work[at(row + LANES, lane)], work[at(row + 2 * LANES, lane)]


@inner(inline=True)
def _write(work: np.ndarray, row: int, lane: int, s: Series) -> None:
    work[at(row, lane)], work[at(row + LANES, lane)], work[at(row + 2 * LANES, lane)] = s


@inner(inline=True)
def _times(s: Series, factor: float) -> Series:
    return s[0] * factor, s[1] * factor, s[2] * factor


@inner(inline=True)
def _plus(s: Series, t: Series) -> Series:
    return s[0] + t[0], s[1] + t[1], s[2] + t[2]


@inner(inline=True)
def _product(s: Series, t: Series) -> Series:
    return s[0] * t[0], fma(s[0], t[1], s[1] * t[0]), fma(s[0], t[2], fma(s[1], t[1], s[2] * t[0]))


@inner(inline=True)
def _by_line(s: Series, value: float, slope: float) -> Series:
    """The product with a series of two terms."""
    return s[0] * value, fma(s[1], value, s[0] * slope), fma(s[2], value, s[1] * slope)


@inner(inline=True)
def _minors(work: np.ndarray, lane: int) -> Minors:
    first = read(work, A, lane), read(work, B, lane), read(work, C, lane)
    return first[0], first[1], first[2], read(work, D, lane), read(work, E, lane)


@inner(inline=True)
def _keep(work: np.ndarray, lane: int, y: Minors, factor: float) -> None:
    _write(work, A, lane, _times(y[0], factor))
    _write(work, B, lane, _times(y[1], factor))
    _write(work, C, lane, _times(y[2], factor))
    _write(work, D, lane, _times(y[3], factor))
    _write(work, E, lane, _times(y[4], factor))


@inner(allocates=False, wide=True)
def start(work: np.ndarray, count: int) -> None:
    """At a free end any w and theta are possible, with no M or V."""
    for lane in range(count):
        _keep(work, lane, ((1.0, 0.0, 0.0), _ZERO, _ZERO, _ZERO, _ZERO), 1.0)


@inner(allocates=False, wide=True)
def cross_station(work: np.ndarray, marks: np.ndarray, count: int) -> None:
    """Apply a station's supports, hinge and point WEIGHT, and scale the minors to about 1."""
    held, clamped, hinged = marks[lay.HELD] > 0, marks[lay.CLAMPED] > 0, marks[lay.HINGED] > 0
    spring, turn = marks[lay.SPRING], marks[lay.ROTATIONAL_SPRING]
    for lane in range(count):
        (a, b, c, d, e), weight = _minors(work, lane), work[at(WEIGHT, lane)]
        push, twist = (
            work[at(Z, lane)] * weight - spring / work[at(PSI, lane)],
            -turn / work[at(CHI, lane)],
        )
        d, e = _plus(d, _by_line(a, push, weight)), _plus(e, _by_line(b, push, weight))
        if held:
            a, b, c, d, e = _ZERO, _ZERO, _ZERO, _times(a, -1.0), _times(b, -1.0)
        b, e = _plus(b, _times(a, twist)), _plus(e, _times(d, twist))
        if clamped:
            a, b, c, d, e = _ZERO, _times(a, -1.0), _ZERO, _ZERO, _times(d, -1.0)
        if hinged:
            a, b, c, d, e = _times(b, -1.0), _ZERO, _ZERO, _times(e, -1.0), _ZERO
        size = abs(a[0]) + abs(b[0]) + abs(c[0]) + abs(d[0]) + abs(e[0])
        _keep(work, lane, (a, b, c, d, e), 1 / size)


@inner(inline=True)
def _change(
    y: Minors, length: float, bend: float, slide: float, value: float, slope: float
) -> Minors:
    """X of `cross_step`, applied to `y`. z q times the length is `value`, with `slope` in z."""
    a, b, c, d, e = y
    return (
        _plus(_times(b, -bend), _times(d, -slide)),
        _plus(_times(c, 2 * length), _times(e, -slide)),
        _times(d, length),
        _plus(_by_line(a, value, slope), _times(e, -bend)),
        _by_line(b, value, slope),
    )


@inner(inline=True)
def _add_product(total: Minors, factor: Series, y: Minors) -> Minors:
    return (
        _plus(total[0], _product(factor, y[0])),
        _plus(total[1], _product(factor, y[1])),
        _plus(total[2], _product(factor, y[2])),
        _plus(total[3], _product(factor, y[3])),
        _plus(total[4], _product(factor, y[4])),
    )


@inner(inline=True)
def _horner(work: np.ndarray, lane: int, level: int, slope: int, term: float) -> None:
    """u + v N becomes term + (u + v N) N."""
    u, v, p = read(work, level, lane), read(work, slope, lane), read(work, P, lane)
    _write(work, level, lane, _plus((term, 0.0, 0.0), _product(read(work, Q, lane), v)))
    _write(work, slope, lane, _plus(u, _by_line(v, p[0], p[1])))


@inner(allocates=False, wide=True)
def cross_step(
    work: np.ndarray, length: float, bending: float, shear: float, terms: int, count: int
) -> None:
    """Multiply by exp(X), with X the equations' matrix times `length`, and q in WEIGHT.

    N = X^2 obeys N^2 = P N + Q on the range of X, with P = -2 z q s h^2 and Q = -((z q s)^2 +
    4 z q b) h^4. So the Taylor series sums to 1 + (odd + odd_slope N) X + (even + even_slope N) N.
    """
    bend = bending * length
    for lane in range(count):
        weight, z = work[at(WEIGHT, lane)] * length, work[at(Z, lane)]
        slid, bent = (
            weight * work[at(PHI, lane)] * shear * length,
            4 * weight * bend * length * length,
        )
        _write(work, P, lane, (-2 * z * slid, -2 * slid, 0.0))
        _write(
            work,
            Q,
            lane,
            (-z * (z * slid * slid + bent), -2 * z * slid * slid - bent, -slid * slid),
        )
        _write(work, ODD, lane, _ZERO)
        _write(work, ODD_SLOPE, lane, _ZERO)
        _write(work, EVEN, lane, _ZERO)
        _write(work, EVEN_SLOPE, lane, _ZERO)
    for power in range(terms - 1, -1, -1):
        odd, even = _PER_FACTORIAL[2 * power + 1], _PER_FACTORIAL[2 * power + 2]
        for lane in range(count):
            _horner(work, lane, ODD, ODD_SLOPE, odd)
            _horner(work, lane, EVEN, EVEN_SLOPE, even)
    for lane in range(count):
        slope, slide = work[at(WEIGHT, lane)] * length, work[at(PHI, lane)] * shear * length
        total, value = _minors(work, lane), work[at(Z, lane)] * slope
        y = _change(total, length, bend, slide, value, slope)
        total = _add_product(total, read(work, ODD, lane), y)
        y = _change(y, length, bend, slide, value, slope)
        total = _add_product(total, read(work, EVEN, lane), y)
        y = _change(y, length, bend, slide, value, slope)
        total = _add_product(total, read(work, ODD_SLOPE, lane), y)
        y = _change(y, length, bend, slide, value, slope)
        _keep(work, lane, _add_product(total, read(work, EVEN_SLOPE, lane), y), 1.0)
