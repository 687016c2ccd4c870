"""Dividing a polynomial by a power of a depth that varies along a piece.

The quotient is replaced by the polynomial through its values at some nodes. For a strain those
are the four Gauss points, which makes the flexibilities exact to the eighth order. For a stress
they are the six Lobatto points, which include both ends (Abramowitz and Stegun, section 25.4).
"""

import math

import numpy as np

from sweep_kernels.force_method.quintics import quintic_of, value_at
from sweep_kernels.jit import inner


def _rule(*offsets: float) -> np.ndarray:
    """A row for each node at 1/2 +- offset/2: its Lagrange polynomial, and then the node."""
    nodes = [(1 + sign * offset) / 2 for offset in offsets for sign in (-1, 1)]
    rows = []
    for node in nodes:
        terms = [1.0]
        for other in nodes:
            if other != node:
                pairs = zip([0.0, *terms], [*terms, 0.0], strict=True)
                terms = [(lower - other * same) / (node - other) for lower, same in pairs]
        rows.append([*terms, node])
    return np.array(rows)


GAUSS = _rule(*(math.sqrt(3 / 7 + sign * 2 / 7 * math.sqrt(6 / 5)) for sign in (-1, 1)))
LOBATTO = _rule(1.0, *(math.sqrt(1 / 3 + sign * 2 * math.sqrt(7) / 21) for sign in (-1, 1)))


@inner(allocates=False)
def _powered(depth: float, power: int) -> float:
    return depth * (depth if power > 1 else 1.0) * (depth if power > 2 else 1.0)


@inner(allocates=False)
def add_over_depth(
    terms: np.ndarray,
    factor: float,
    depths: tuple[float, float],
    power: int,
    rule: np.ndarray,
    out: np.ndarray,
) -> None:
    """Add `factor` times a cubic over depth^`power` to `out`. `depths` are at the two ends."""
    left, right = depths
    if left == right:
        scale = factor / _powered(left, power)
        for term in range(4):
            out[term] += scale * terms[term]
        return
    for node in range(len(rule)):
        t = rule[node, len(rule)]
        value = factor * value_at(quintic_of(terms), t) / _powered(left + (right - left) * t, power)
        for term in range(len(rule)):
            out[term] += value * rule[node, term]
