"""What a gauge reads along one piece, as a sum of terms in s, which runs from 0 to 1.

A gauge weights the modes: the stress at one point of the section is a weighted sum of their
moments, and the shear flow through one cut is that of the moments' slopes. The terms are the powers
of s, and then exp(-a l s) and exp(-a l (1 - s)) for each level of creep and each mode after 0.
"""

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered import codes
from sweep_kernels.layered import equations as eq
from sweep_kernels.layered import loads as ld
from sweep_kernels.layered.codes import FROM_END, FROM_START, POWERS


@inner(allocates=False, inline=True)
def term_count(work: eq.Work) -> int:
    """How many terms a reading has."""
    return POWERS + 2 * work.modes.shape[0] * (work.modes.shape[1] - 1)


@inner(allocates=False, inline=True)
def _add_mode(reading: int, weight: float, curve: np.ndarray, terms: np.ndarray) -> None:
    """Add the polynomial of t, of -t' or of -t'', in powers of x."""
    if reading == codes.MOMENTS:
        for power in range(POWERS - 2):
            terms[power] -= weight * (power + 1) * curve[power + 1]
    elif reading == codes.FORCES:
        for power in range(POWERS - 3):
            terms[power] -= weight * ((power + 1) * (power + 2)) * curve[power + 2]
    else:
        for power in range(POWERS):
            terms[power] += weight * curve[power]


@inner(allocates=False, inline=True)
def _exponentials(reading: int, mode: np.ndarray) -> tuple[float, float]:
    """What the reading makes of the two exponentials in a mode's rotation."""
    if reading == codes.MOMENTS:
        return mode[0], -mode[0]
    if reading == codes.FORCES:
        return -mode[0] * mode[0], -mode[0] * mode[0]
    return (1.0, 1.0) if reading == codes.ROTATIONS else (-mode[3], mode[3])


@inner(allocates=False, inline=True)
def _to_si(reading: int, metres: float, span: float) -> float:
    if reading <= codes.OVER_BAY:
        return metres
    return span if reading == codes.MOMENTS else 1.0 if reading == codes.FORCES else metres / span


@inner(allocates=False, inline=True)
def read_gauge(
    work: eq.Work,
    reading: int,
    gauge: np.ndarray,
    piece: int,
    length: float,
    span: float,
    readings: np.ndarray,
) -> None:
    """Fill `readings[set, term]`, in SI, for the weights `gauge[level, mode]`.

    For a deflection, the weight of mode 0 serves for all.
    """
    count, is_deflection = work.modes.shape[1], reading <= codes.OVER_BAY
    for load_set in range(len(readings)):
        terms, term, scale = readings[load_set], POWERS, 1.0
        for power in range(POWERS):
            terms[power] = 0.0
        for level in range(len(gauge)):
            curves, modes = work.curves[load_set, level, piece], work.modes[level]
            unit = _to_si(reading, work.scales[level, eq.METRES], span)
            strain = work.loads[load_set, level, piece, ld.STRAIN]
            for j in range(count):
                weight = unit * gauge[level, 0 if is_deflection else j]
                if j == 0 or not is_deflection:
                    _add_mode(reading, weight, curves[count if is_deflection else j], terms)
                terms[0] -= weight * modes[j, 2] * strain if reading == codes.MOMENTS else 0.0
                if j:
                    near, far = _exponentials(reading, modes[j])
                    terms[term] = weight * near * curves[j, FROM_START]
                    terms[term + 1], term = weight * far * curves[j, FROM_END], term + 2
        for power in range(POWERS):
            terms[power], scale = terms[power] * scale, scale * length


@inner(allocates=False, inline=True)
def fill_rates(work: eq.Work, length: float, rates: np.ndarray) -> None:
    """Fill in a l for each pair of exponentials."""
    count = work.modes.shape[1] - 1
    for level in range(len(work.modes)):
        for j in range(count):
            rates[level * count + j] = work.modes[level, j + 1, 0] * length
