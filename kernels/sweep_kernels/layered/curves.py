"""The exact rotation t of each mode along one element, from t'' - a^2 t = -r V.

On each piece it is a polynomial plus two exponentials, each of which decays from its own end, so
that nothing overflows for a stiff joint. Where a times the element's length is small those terms
would cancel, and their power series stands in for them.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered import loads as ld
from sweep_kernels.layered.codes import FROM_END, FROM_START, POWERS
from sweep_kernels.layered.layout import X

SLOW = 0.125  # a l, below which the series is used. Either way is good to 1e-9 there

Ends = tuple[float, float, float, float]  # t and m at an element's start, and at its end


class Mode(NamedTuple):
    """One mode: its number, a, r and h."""

    number: int
    decay: float
    share: float
    heat: float


class Stretch(NamedTuple):
    """One element in one state: the pieces from `start` up to `stop`, and all pieces' arrays."""

    start: int
    stop: int
    stations: np.ndarray
    loads: np.ndarray
    decays: np.ndarray  # [piece, mode]: exp(-a l)
    curves: np.ndarray  # [piece, mode, term]. After the modes comes the deflection's polynomial


@inner(allocates=False, inline=True)
def carry_series(on: Stretch, mode: Mode, force: float, rotation: float, moment: float) -> Ends:
    """Fill a slow mode's curves, from V, t and m at the start."""
    squared, first = mode.decay * mode.decay, (rotation, moment)
    for piece in range(on.start, on.stop):
        c, load = on.curves[piece, mode.number], on.loads[piece]
        x, heat = on.stations[piece + 1, X] - on.stations[piece, X], mode.heat * load[ld.STRAIN]
        moment += load[ld.COUPLE] if mode.number == 0 and piece > on.start else 0.0
        c[0], c[1] = rotation, -moment - heat
        c[2] = (squared * c[0] - mode.share * (force + load[ld.SHEAR])) * (1 / 2)
        c[3] = (squared * c[1] + mode.share * load[ld.LINE]) * (1 / 6)
        c[4] = (squared * c[2] + mode.share * load[ld.RISE] * (1 / 2)) * (1 / 12)
        c[5], c[6] = squared * c[3] * (1 / 20), squared * c[4] * (1 / 30)
        c[7], c[8] = squared * c[5] * (1 / 42), squared * c[6] * (1 / 56)
        c[9] = c[FROM_START] = c[FROM_END] = 0.0
        rotation, slope = c[8], 0.0
        for power in range(7, -1, -1):
            rotation, slope = rotation * x + c[power], slope * x + rotation
        moment = -slope - heat
    return first[0], first[1], rotation, moment


@inner(allocates=False, inline=True)
def carry_decaying(on: Stretch, mode: Mode, force: float, left: float, right: float) -> Ends:
    """Fill a fast mode's curves, from V at the start and the exponentials at both ends.

    The polynomial is r (V + V'' / a^2) / a^2. At each station a new pair of exponentials makes up
    for its jumps, so that t and m are continuous.
    """
    j, reach, curves = mode.number, 1 / mode.decay, on.curves
    scale, value, slope = mode.share * reach * reach, 0.0, 0.0
    for piece in range(on.start, on.stop):
        c, load = curves[piece, j], on.loads[piece]
        x, heat = on.stations[piece + 1, X] - on.stations[piece, X], mode.heat * load[ld.STRAIN]
        c[0] = scale * (force + load[ld.SHEAR] - load[ld.RISE] * reach * reach)
        c[1], c[2] = -scale * load[ld.LINE], -scale * load[ld.RISE] / 2
        for power in range(3, POWERS):
            c[power] = 0.0
        if piece > on.start:
            step, kink = value - c[0], (slope - c[1] - heat) * reach
            left, curves[piece - 1, j, FROM_END] = left + (step - kink) / 2, -(step + kink) / 2
        c[FROM_START], c[FROM_END], left = left, 0.0, left * on.decays[piece, j]
        value, slope = c[0] + x * (c[1] + x * c[2]), c[1] + 2 * x * c[2] + heat
    last = value + left + right, mode.decay * (left - right) - slope
    for piece in range(on.stop - 1, on.start - 1, -1):
        curves[piece, j, FROM_END] += right
        right = curves[piece, j, FROM_END] * on.decays[piece, j]
    c, heat = curves[on.start, j], mode.heat * on.loads[on.start, ld.STRAIN]
    moment = mode.decay * (c[FROM_START] - right) - c[1] - heat
    return c[0] + c[FROM_START] + right, moment, last[0], last[1]


@inner(allocates=False, inline=True)
def carry_deflection(
    on: Stretch, modes: np.ndarray, flexibility: float, force: float, deflection: float
) -> float:
    """Integrate w' = u V + sum of r t from w at the start, and return w at the end.

    `modes[j]` has a, r, h and r / a. The exponentials of w are those of t times -r / a and r / a.
    """
    count = len(modes)
    for piece in range(on.start, on.stop):
        c, load = on.curves[piece], on.loads[piece]
        w, at_start, at_end = c[count], 0.0, 0.0
        for power in range(POWERS - 1):
            w[power + 1] = c[0, power]
        w[1] += flexibility * (force + load[ld.SHEAR])
        w[2] -= flexibility * load[ld.LINE]
        w[3] -= flexibility * load[ld.RISE] / 2
        for j in range(1, count):
            for power in range(POWERS - 1):
                w[power + 1] += modes[j, 1] * c[j, power]
            at_start += modes[j, 3] * (c[j, FROM_END] * on.decays[piece, j] - c[j, FROM_START])
            at_end += modes[j, 3] * (c[j, FROM_END] - c[j, FROM_START] * on.decays[piece, j])
        x, rise = on.stations[piece + 1, X] - on.stations[piece, X], 0.0
        for power in range(POWERS - 1, 0, -1):
            w[power] *= 1 / power
            rise = (rise + w[power]) * x
        w[0] = deflection - at_start
        deflection = w[0] + rise + at_end
    return deflection
