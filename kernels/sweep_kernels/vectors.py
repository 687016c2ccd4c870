"""Eight floats that a kernel treats as one number, so that it uses vector instructions for certain.

The compiler's own vectoriser wraps each loop in tests for overlap and in a loop for the rest, which
take longer than the work on a tile's short rows, and most of the time to compile.

A vector mixes with numbers in arithmetic and comparisons. Each lane gets the bits that a float
would, and LLVM splits a vector that is wider than the processor's. In Python it is an array;
`vector_code` has what the compiler makes of it.
"""

import math
import platform
from fractions import Fraction
from typing import Any, TypeAlias

import numba
import numpy as np
from llvmlite.binding import get_host_cpu_features

VECTOR = 8  # values in a cache line, and in the widest registers
Vector: TypeAlias = Any
Mask: TypeAlias = Any  # what comparing vectors gives. It has &, | and ~


def _can_fuse() -> bool:
    """Whether the processor that Numba compiles for multiplies and adds in one instruction."""
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return True
    stated = getattr(numba.config, "CPU_FEATURES", None)
    try:
        return "+fma" in (get_host_cpu_features().flatten() if stated is None else stated)
    except (RuntimeError, AttributeError):
        return False


FUSES = _can_fuse()


def load(values: np.ndarray, start: int) -> Vector:
    """The vector at `start` in a contiguous array of float64."""
    return values[start : start + VECTOR].copy()


def store(values: np.ndarray, start: int, vector: Vector) -> None:
    """The reverse of `load`. A number goes to every lane."""
    values[start : start + VECTOR] = vector


def spread(number: float) -> Vector:
    """A number in every lane."""
    return np.full(VECTOR, number, np.float64)


def where(mask: Mask, one: Vector, other: Vector) -> Vector:
    """`one` in the lanes of `mask`, and `other` in the rest. It also takes a bool and floats."""
    if isinstance(mask, np.ndarray):
        return np.asarray(np.where(mask, one, other), np.float64)
    chosen = one if mask else other
    if isinstance(chosen, np.ndarray):
        return chosen
    is_vector = isinstance(other if mask else one, np.ndarray)
    return spread(chosen) if is_vector else np.float64(chosen)


def first_of(mask: Mask) -> int:
    """The first lane of a mask; VECTOR if it has none."""
    return int(np.append(mask, True).argmax())


def fma(a: Vector, b: Vector, c: Vector) -> Vector:
    """a b + c, of vectors or floats, rounded once if the processor can, which is also quicker."""
    if not FUSES:
        return a * b + c
    if np.ndarray not in (type(a), type(b), type(c)):
        return np.float64(_rounded_once(float(a), float(b), float(c)))
    lanes = [x.tolist() if type(x) is np.ndarray else [float(x)] * VECTOR for x in (a, b, c)]
    return np.array(list(map(_rounded_once, *lanes)))


def _rounded_once(a: float, b: float, c: float) -> float:
    """a b + c as the processor gives it, from the exact product of Dekker (1971)."""
    if 1e-140 < abs(a) < 1e140 and 1e-140 < abs(b) < 1e140:
        a_split, b_split = a * 134217729.0, b * 134217729.0  # 2^27 + 1 halves the digits
        a_high, b_high = a_split - (a_split - a), b_split - (b_split - b)
        a_low, b_low = a - a_high, b - b_high
        return math.fsum((a_high * b_high, a_high * b_low, a_low * b_high, a_low * b_low, c))
    if not (a and b and math.isfinite(a) and math.isfinite(b)):
        return a * b + c
    if not math.isfinite(c):
        return c
    exact = Fraction(a) * Fraction(b) + Fraction(c)
    try:
        return float(exact)
    except OverflowError:
        return math.inf if exact > 0 else -math.inf
