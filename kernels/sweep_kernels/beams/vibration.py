"""The lowest natural frequency, with shear and without rotary inertia.

With z = omega^2 L^3 / (EI g), free vibration obeys V' = -z q w, where q is the weight. The motions
that suit the left end form a plane in (w, theta, M, V). Its minors A = w^theta, B = w^M,
C = w^V = theta^M, D = theta^V and E = M^V are carried along the beam, where

    A' = -b B - s D,  B' = 2 C - s E,  C' = D,  D' = z q A - b E,  E' = z q B,

with b and s the flexibilities in bending and in shear. Beyond the right end E(z) is zero at each
natural frequency, and has no other roots. So S1 = -(ln E)' and S2 = -(ln E)'' are the sums of
1/(z_i - z) and of its square, and the lowest root is between 1/sqrt(S2) and S1/S2 further on.
Taking the lower bound from z = 0 converges cubically, and cannot pass a mode.
"""

import math

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams import layout as lay
from sweep_kernels.beams import masses as ms
from sweep_kernels.beams.tiles import Cases, case_count, part_of
from sweep_kernels.jit import borrowing, inlined, inner, kernel

Minors = tuple[float, float, float, float, float]
# The minors, and the next two terms of their Taylor series in z.
Series = tuple[Minors, Minors, Minors]

TOLERANCE = 1e-9  # between the two bounds; the error in a single mode is far less
MOST_ITERATIONS, MOST_TERMS = 2000, 80
_NONE = (0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def _plus(one: Minors, other: Minors) -> Minors:
    a, b, c, d, e = other
    return one[0] + a, one[1] + b, one[2] + c, one[3] + d, one[4] + e


@inlined
def _times(p: Minors, factor: float) -> Minors:
    return p[0] * factor, p[1] * factor, p[2] * factor, p[3] * factor, p[4] * factor


@inlined
def _slope(
    p: Minors, lower: Minors, bending: float, shear: float, weight: float, z: float
) -> Minors:
    """The derivative along the beam of one term of the series; `lower` is the term before it."""
    a, b, c, d, e = p
    return (
        -bending * b - shear * d,
        2 * c - shear * e,
        d,
        weight * (z * a + lower[0]) - bending * e,
        weight * (z * b + lower[1]),
    )


@borrowing
def _cross_step(
    series: Series, length: float, bending: float, shear: float, weight: float, z: float
) -> Series:
    """Sum the Taylor series along a step. Its terms fall as reach^n / n!, once all minors act."""
    inertia = abs(z * weight) * length * length
    reach = math.sqrt(inertia * shear + 2 * length * math.sqrt(inertia * bending))
    (first, second, third), (a, b, c), size = series, series, 1.0
    for order in range(1, MOST_TERMS):
        a, b, c = (
            _times(_slope(a, _NONE, bending, shear, weight, z), length / order),
            _times(_slope(b, a, bending, shear, weight, z), length / order),
            _times(_slope(c, b, bending, shear, weight, z), length / order),
        )
        first, second, third = _plus(first, a), _plus(second, b), _plus(third, c)
        size *= reach / order if order > 4 else 1.0
        if size < 1e-14 and order >= 12:
            break
    return first, second, third


@inlined
def _restrain(
    p: Minors, lower: Minors, marks: np.ndarray, spring: float, turn: float, weight: float
) -> Minors:
    """One term of the series across a station. `spring` includes the inertia of its `weight`."""
    a, b, c, d, e = p
    if marks[lay.HELD]:
        a, b, c, d, e = 0.0, 0.0, 0.0, -a, -b
    else:
        d, e = d - spring * a + weight * lower[0], e - spring * b + weight * lower[1]
    if marks[lay.CLAMPED]:
        return 0.0, -a, 0.0, 0.0, -d
    if marks[lay.HINGED]:
        return -b, 0.0, 0.0, -e, 0.0
    return a, b - turn * a, c, d, e - turn * d


@borrowing
def _cross_station(
    series: Series, marks: np.ndarray, per_ei: float, span: float, weight: float, z: float
) -> Series:
    """Apply a station's supports, hinge and point weight, and scale the result to about 1."""
    spring = marks[lay.SPRING] * span * span * span * per_ei - z * weight
    turn = marks[lay.ROTATIONAL_SPRING] * span * per_ei
    a = _restrain(series[0], _NONE, marks, spring, turn, weight)
    b = _restrain(series[1], series[0], marks, spring, turn, weight)
    c = _restrain(series[2], series[1], marks, spring, turn, weight)
    scale = 1 / (abs(a[0]) + abs(a[1]) + abs(a[2]) + abs(a[3]) + abs(a[4]))
    return _times(a, scale), _times(b, scale), _times(c, scale)


@borrowing
def _lowest_root(
    steps: np.ndarray,
    marks: np.ndarray,
    weights: np.ndarray,
    per_ei: float,
    phi: float,
    span: float,
) -> float:
    """The least z, for `weights[step]` at a point and along it; infinite if none of them moves."""
    z = 0.0
    for _ in range(MOST_ITERATIONS):
        series: Series = ((1.0, 0.0, 0.0, 0.0, 0.0), _NONE, _NONE)
        for index in range(len(steps)):
            station, length = int(steps[index, ms.STATION]), steps[index, ms.LENGTH]
            if station >= 0:
                series = _cross_station(series, marks[station], per_ei, span, weights[index, 0], z)
            if length > 0:
                bending, shear = steps[index, ms.BENDING], phi * steps[index, ms.SHEAR]
                series = _cross_step(series, length, bending, shear, weights[index, 1], z)
        first = -series[1][4] / series[0][4]
        second = first * first - 2 * series[2][4] / series[0][4]
        if not (0 < first < math.inf and second > 0):  # z is on the root, or there is none
            return z if z > 0 else math.inf if first == 0 else math.nan
        step = 1 / math.sqrt(second)
        z += step
        if first / second - step <= TOLERANCE * z:
            return z
    return math.nan


@borrowing
def _weigh(kinds: np.ndarray, own: np.ndarray, span: float, weights: np.ndarray) -> None:
    """Each step's weight at its station and along it, in newtons, for one member."""
    for step in range(len(kinds)):
        weights[step, 0] = weights[step, 1] = 0.0
        if kinds[step, 0, ms.OWN] != 0:
            weights[step, 1] = kinds[step, 0, ms.OWN] * own[it.WEIGHT] * span
        for scale in range(kinds.shape[1]):
            factor, of = (
                max(own[it.LOAD_SCALES + scale - 1], 0.0) if scale else 1.0,
                kinds[step, scale],
            )
            weights[step, 0] += factor * of[ms.POINT]
            weights[step, 1] += factor * (of[ms.SPREAD] + of[ms.LINE] * span)


@inner
def _fill_beam(items: np.ndarray, scaled: np.ndarray, cases: Cases, out: np.ndarray) -> None:
    layout, properties = lay.lay_out(items, cases.spans[0]), cases.properties[0]
    steps, kinds = ms.build_steps(items, layout, scaled)
    weights = np.empty((len(steps), 2))
    for case in range(case_count(cases)):
        member, column = (case, case) if cases.paired else divmod(case, len(cases.spans))
        own, span = properties[:, cases.low + member], cases.spans[column]
        _weigh(kinds, own, span, weights)
        phi = own[it.EI] / (own[it.GA] * span * span)
        z = _lowest_root(steps, layout.marks, weights, 1 / own[it.EI], phi, span)
        squared = z * own[it.EI] * it.GRAVITY / (span * span * span)
        out[cases.start + case * cases.stride] = math.sqrt(squared) / (2 * math.pi)


@kernel
def fill_frequencies(
    offsets: np.ndarray, all_items: np.ndarray, scaled: np.ndarray, cases: Cases, out: np.ndarray
) -> None:
    """The frequency in Hz of the sound beams whose items lie between consecutive `offsets`."""
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        moves = lay.moves_with_span(items)
        for column in range(len(cases.spans) if moves else 1):
            _fill_beam(items, scaled, part_of(cases, beam, column if moves else -1), out)
