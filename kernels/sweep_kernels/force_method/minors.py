"""Carrying a freely vibrating beam's state along it by delta matrices, for a tile of cases.

With z = omega^2 L^3 / (EI g), free vibration obeys V' = -z q w, where q is the weight. The motions
that suit the left end form a plane in (w, theta, M, V). Its minors A = w^theta, B = w^M,
C = w^V = theta^M, D = theta^V and E = M^V obey

    A' = -b B - s D,  B' = 2 C - s E,  C' = D,  D' = z q A - b E,  E' = z q B,

with b and s the flexibilities in bending and in shear. Unlike two motions carried side by side by
transfer matrices, they lose no digits on a long beam (Pestel and Leckie, Matrix Methods in
Elastomechanics, on the delta-matrix method).

Each minor is a Taylor series about the trial z, cut after three terms. The loops are over single
lanes, which the compiler vectorises: explicit vectors need more registers than there are.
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
# Then single rows: the trial z, the stiffness ratios, and the weight at a station or along a step.
Z, PHI, PSI, CHI, WEIGHT, SIZE = range(33 * LANES, 39 * LANES, LANES)
_PER_FACTORIAL = np.array([1 / math.factorial(n) for n in range(48)])
_ZERO = (0.0, 0.0, 0.0)


@inner(inline=True)
def _at(row: int, lane: int) -> np.uint64:
    """An index that is unsigned, since the test for a negative one would stop vectorising."""
    return np.uint64(row + lane)


@inner(inline=True)
def _read(work: np.ndarray, row: int, lane: int) -> Series:
    return work[_at(row, lane)], work[_at(row + LANES, lane)], work[_at(row + 2 * LANES, lane)]


@inner(inline=True)
def _write(work: np.ndarray, row: int, lane: int, s: Series) -> None:
    work[_at(row, lane)], work[_at(row + LANES, lane)], work[_at(row + 2 * LANES, lane)] = s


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
    first = _read(work, A, lane), _read(work, B, lane), _read(work, C, lane)
    return first[0], first[1], first[2], _read(work, D, lane), _read(work, E, lane)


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
def cross_station(work: np.ndarray, features: np.ndarray, count: int) -> None:
    """Apply a station's supports, hinge and point WEIGHT, and scale the minors to about 1."""
    held, clamped = features[lay.HELD] > 0, features[lay.CLAMPED] > 0
    is_free = features[lay.HINGED] == math.inf
    hinge_flexibility = 0.0 if is_free else features[lay.HINGED]
    spring, rotational_spring = features[lay.SPRING], features[lay.ROTATIONAL_SPRING]
    for lane in range(count):
        (a, b, c, d, e), weight = _minors(work, lane), work[_at(WEIGHT, lane)]
        force_per_deflection = work[_at(Z, lane)] * weight - spring / work[_at(PSI, lane)]
        couple_per_rotation = -rotational_spring / work[_at(CHI, lane)]
        kink_per_moment = -hinge_flexibility * work[_at(CHI, lane)]
        d = _plus(d, _by_line(a, force_per_deflection, weight))
        e = _plus(e, _by_line(b, force_per_deflection, weight))
        if held:
            a, b, c, d, e = _ZERO, _ZERO, _ZERO, _times(a, -1.0), _times(b, -1.0)
        b, e = _plus(b, _times(a, couple_per_rotation)), _plus(e, _times(d, couple_per_rotation))
        if clamped:
            a, b, c, d, e = _ZERO, _times(a, -1.0), _ZERO, _ZERO, _times(d, -1.0)
        a, d = _plus(a, _times(b, kink_per_moment)), _plus(d, _times(e, kink_per_moment))
        if is_free:
            a, b, c, d, e = _times(b, -1.0), _ZERO, _ZERO, _times(e, -1.0), _ZERO
        size = abs(a[0]) + abs(b[0]) + abs(c[0]) + abs(d[0]) + abs(e[0])
        _keep(work, lane, (a, b, c, d, e), 1 / size)


@inner(inline=True)
def _times_x(y: Minors, length: float, bh: float, sh: float, value: float, slope: float) -> Minors:
    """X of `cross_step` times `y`, for a length h. z q h is `value`, with `slope` in z."""
    a, b, c, d, e = y
    return (
        _plus(_times(b, -bh), _times(d, -sh)),
        _plus(_times(c, 2 * length), _times(e, -sh)),
        _times(d, length),
        _plus(_by_line(a, value, slope), _times(e, -bh)),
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
def _horner(work: np.ndarray, lane: int, u_row: int, v_row: int, term: float) -> None:
    """u + v N becomes term + (u + v N) N."""
    u, v, p = _read(work, u_row, lane), _read(work, v_row, lane), _read(work, P, lane)
    qv = _product(_read(work, Q, lane), v)
    _write(work, u_row, lane, (term + qv[0], qv[1], qv[2]))
    _write(work, v_row, lane, _plus(u, _by_line(v, p[0], p[1])))


@inner(allocates=False, wide=True)
def _set_exponential(
    work: np.ndarray, length: float, bending: float, shear: float, terms: int, count: int
) -> None:
    """The four series that give exp(X) for a step of length h.

    N = X^2 obeys N^2 = P N + Q on the range of X, with P = -2 z q s h^2 and Q = -((z q s)^2 +
    4 z q b) h^4. So the Taylor series sums to 1 + (odd + odd_slope N) X + (even + even_slope N) N.
    """
    for lane in range(count):
        weight, z = work[_at(WEIGHT, lane)] * length, work[_at(Z, lane)]
        s = weight * work[_at(PHI, lane)] * shear * length  # q s h^2
        b = 4 * weight * (bending * length) * length * length  # 4 q b h^4
        _write(work, P, lane, (-2 * z * s, -2 * s, 0.0))
        _write(work, Q, lane, (-z * (z * s * s + b), -2 * z * s * s - b, -s * s))
        _write(work, ODD, lane, _ZERO)
        _write(work, ODD_SLOPE, lane, _ZERO)
        _write(work, EVEN, lane, _ZERO)
        _write(work, EVEN_SLOPE, lane, _ZERO)
    for power in range(terms - 1, -1, -1):
        odd, even = _PER_FACTORIAL[2 * power + 1], _PER_FACTORIAL[2 * power + 2]
        for lane in range(count):
            _horner(work, lane, ODD, ODD_SLOPE, odd)
            _horner(work, lane, EVEN, EVEN_SLOPE, even)


@inner(allocates=False, wide=True)
def cross_step(
    work: np.ndarray, length: float, bending: float, shear: float, terms: int, count: int
) -> None:
    """Multiply by exp(X), with X the equations' matrix times `length`, and q in WEIGHT."""
    _set_exponential(work, length, bending, shear, terms, count)
    bh = bending * length
    for lane in range(count):
        slope = work[_at(WEIGHT, lane)] * length
        sh = work[_at(PHI, lane)] * shear * length
        total, value = _minors(work, lane), work[_at(Z, lane)] * slope
        y = _times_x(total, length, bh, sh, value, slope)
        total = _add_product(total, _read(work, ODD, lane), y)
        y = _times_x(y, length, bh, sh, value, slope)
        total = _add_product(total, _read(work, EVEN, lane), y)
        y = _times_x(y, length, bh, sh, value, slope)
        total = _add_product(total, _read(work, ODD_SLOPE, lane), y)
        y = _times_x(y, length, bh, sh, value, slope)
        _keep(work, lane, _add_product(total, _read(work, EVEN_SLOPE, lane), y), 1.0)
