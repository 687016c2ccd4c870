"""Turning a section's shapes into modes, whose shear flows do no work on each other."""

import math

import numpy as np

from sweep_kernels.jit import inner, kernel

MOST_SWEEPS = 30


@inner(allocates=False, inline=True)
def weighted(weights: np.ndarray, first: np.ndarray, second: np.ndarray) -> float:
    """The sum of the products of all three."""
    total = 0.0
    for point in range(len(weights)):
        total += weights[point] * first[point] * second[point]
    return total


@inner(allocates=False, inline=True)
def _turn(first: np.ndarray, second: np.ndarray, cosine: float, sine: float) -> None:
    for point in range(len(first)):
        one, other = first[point], second[point]
        first[point], second[point] = cosine * one - sine * other, sine * one + cosine * other


@inner(allocates=False)
def _orthogonalise(shapes: np.ndarray, flows: np.ndarray, flexibilities: np.ndarray) -> None:
    """Jacobi's rotations of all but the first. They keep the digits of a stiff mode beside a very
    soft one (Demmel and Veselic, Jacobi's method is more accurate than QR, 1992)."""
    for _ in range(MOST_SWEEPS):
        has_turned = False
        for i in range(1, len(shapes)):
            for j in range(i + 1, len(shapes)):
                shared = weighted(flexibilities, flows[i], flows[j])
                first = weighted(flexibilities, flows[i], flows[i])
                second = weighted(flexibilities, flows[j], flows[j])
                if shared * shared > 1e-26 * first * second:
                    ratio, has_turned = (second - first) / (2 * shared), True
                    tangent = math.copysign(1.0, ratio) / (
                        abs(ratio) + math.sqrt(1 + ratio * ratio)
                    )
                    cosine = 1 / math.sqrt(1 + tangent * tangent)
                    _turn(shapes[i], shapes[j], cosine, cosine * tangent)
                    _turn(flows[i], flows[j], cosine, cosine * tangent)
        if not has_turned:
            return


@kernel(allocates=False)
def decouple(
    shapes: np.ndarray, flows: np.ndarray, flexibilities: np.ndarray, modes: np.ndarray
) -> float:
    """Turn `shapes` and their `flows` into modes, fill the rows a and r of `modes`, and return u.

    With <q, p> the sum of q p times the flexibilities, 1 / a^2 = <q, q> and r = -a^2 <q, q_0>.
    What the modes cannot take away from the plane shape's flow, q_0 + sum of r q, has the energy u.
    """
    _orthogonalise(shapes, flows, flexibilities)
    modes[0, 0], modes[1, 0], left = 0.0, 1.0, 0.0
    for j in range(1, len(shapes)):
        energy = weighted(flexibilities, flows[j], flows[j])
        modes[0, j] = 1 / math.sqrt(energy)
        modes[1, j] = -weighted(flexibilities, flows[j], flows[0]) / energy
    for point in range(len(flexibilities)):
        flow = 0.0
        for j in range(len(shapes)):
            flow += modes[1, j] * flows[j, point]
        left += flexibilities[point] * flow * flow
    return left
