"""A patch's terms, from the shear ratios at Chebyshev points in phi and in the mix.

They are found as a Chebyshev series, where leaving out a term errs by no more than its size.
"""

import numpy as np
from numpy.polynomial import chebyshev

from sweep_kernels.interpolation.cells import (
    CENTRE,
    DIRECT,
    FIRST_TERM,
    NOISE,
    POINTS,
    SHORT,
    SHORT_TERMS,
    TERMS,
    TOLERANCE,
)
from sweep_kernels.jit import inner, kernel


def _series_weights() -> np.ndarray:
    angles = np.pi * np.arange(POINTS)[::-1] / (POINTS - 1)
    weights = np.cos(np.outer(angles, np.arange(POINTS))) * 2 / (POINTS - 1)
    weights[[0, -1]] /= 2
    weights[:, [0, -1]] /= 2
    return weights


def _power_weights() -> np.ndarray:
    weights = np.zeros((POINTS, POINTS))
    for order in range(TERMS):
        weights[order, : order + 1] = chebyshev.cheb2poly(np.eye(POINTS)[order])
    return weights


# From values at the points to a series, and from its first TERMS terms to those of powers.
TO_SERIES, TO_POWERS = _series_weights(), _power_weights()


@inner(allocates=False)
def _transform(square: np.ndarray, weights: np.ndarray, spare: np.ndarray) -> None:
    """Apply `weights` along both axes. Each pass also swaps them."""
    for source, target in ((square, spare), (spare, square)):
        for line in range(POINTS):
            for order in range(POINTS):
                total = 0.0
                for point in range(POINTS):
                    total += source[line, point] * weights[point, order]
                target[order, line] = total


@inner(allocates=False)
def _sampled(ratios: np.ndarray, phi: np.ndarray, direct: bool, square: np.ndarray) -> float:
    """Put what is to be fitted into `square`, and return the error that it may have."""
    allowed = np.inf
    for point in range(POINTS):
        divisor = 1.0 if direct else phi[point]
        for mix_point in range(POINTS):
            ratio = ratios[point, mix_point]
            square[point, mix_point] = ratio / divisor
            size = abs(ratio) if abs(ratio) < 1 + ratio else 1 + ratio
            own = (NOISE * (1 + ratio) + TOLERANCE * size) / divisor
            allowed = own if own < allowed else allowed
    return allowed


@inner(allocates=False)
def _left_out(series: np.ndarray) -> tuple[float, float, float]:
    """The sizes of the terms beyond a patch's, in phi and in the mix, and beyond a short one's."""
    along = across = longer = 0.0
    for term in range(POINTS):
        for order in range(POINTS):
            size = abs(series[term, order])
            if term >= TERMS:
                along += size
            elif order >= TERMS:
                across += size
            elif order >= SHORT_TERMS[term]:
                longer += size
    return along, across, longer


@kernel
def fill_patch_terms(
    ratios: np.ndarray, phi: np.ndarray, patches: np.ndarray, errors: np.ndarray
) -> None:
    """`ratios` are by patch, point of phi and point of the mix.

    `phi` is by patch and point.
    A patch that is not smooth is left as it is. Its `errors` are then the sizes of the terms that
    would be left out, along phi and along the mix.
    """
    square, spare = np.empty((POINTS, POINTS)), np.empty((POINTS, POINTS))
    for place in range(len(patches)):
        patch, first, last = patches[place], phi[place, 0], phi[place, POINTS - 1]
        allowed = _sampled(ratios[place], phi[place], patch[DIRECT] > 0, square)
        middle = square[POINTS // 2, POINTS // 2]  # taken out, so that it adds no rounding
        for entry in range(POINTS * POINTS):
            square[entry // POINTS, entry % POINTS] -= middle
        _transform(square, TO_SERIES, spare)
        along, across, longer = _left_out(square)
        if not (along <= allowed and across <= allowed):
            errors[place, 0], errors[place, 1] = along, across
            continue
        patch[CENTRE], patch[SHORT], scale = (first + last) / 2, longer <= allowed, 1.0
        for term in range(TERMS if longer <= allowed else 0):
            for order in range(SHORT_TERMS[term], TERMS):
                square[term, order] = 0.0
        _transform(square, TO_POWERS, spare)
        square[0, 0] += middle
        for term in range(TERMS):
            for power in range(TERMS):
                patch[FIRST_TERM + TERMS * power + term] = square[term, power] * scale
            scale *= 2 / (last - first)
