"""Ranges with a constant ratio, the same to the last bit on every processor.

NumPy's powers and logarithms depend on the vector units, and a store knows its study by value.
Decimal arithmetic and IEEE products do not.
"""

import decimal
from itertools import accumulate, repeat

import numpy as np
from numpy.typing import NDArray

EXACT_VALUES = 10_000  # a longer range fills the gaps between this many by one product each

_PRECISE = decimal.Context(prec=40, rounding=decimal.ROUND_HALF_EVEN, traps=[])


def log_range(start: float, stop: float, count: int) -> NDArray[np.float64]:
    """`count` values from `start` to `stop`, which have one sign: 0.1, 1 and 10 come out exact."""
    first, last = decimal.Decimal(repr(float(start))), decimal.Decimal(repr(float(stop)))
    ratio = _PRECISE.power(_PRECISE.divide(last, first), _PRECISE.divide(1, max(1, count - 1)))
    stride = -(-count // EXACT_VALUES)
    anchors = _progression(first, _PRECISE.power(ratio, stride), -(-count // stride))
    values = np.outer(anchors, _progression(decimal.Decimal(1), ratio, stride)).ravel()[:count]
    values[-1] = stop
    return values


def _progression(first: decimal.Decimal, ratio: decimal.Decimal, count: int) -> list[float]:
    return list(map(float, accumulate(repeat(ratio, count - 1), _PRECISE.multiply, initial=first)))
