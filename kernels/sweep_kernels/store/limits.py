"""The least and greatest of some values, and how many exceed thresholds, in one call."""

from typing import Any

import numpy as np

from sweep_kernels.jit import inner, kernel

_MAGNITUDE = 2**63 - 1


@inner(inline=True)
def _flipped(bits: Any) -> Any:
    """Between a float's bits and an integer in the same order, with the NaNs at either end.

    The compiler seeks the least of integers with vector instructions, but not that of floats.
    """
    return bits ^ ((bits >> 63) & _MAGNITUDE)


@inner(inline=True)
def _unranked(rank: int) -> float:
    return np.int64(_flipped(rank)).view(np.float64)


@inner(allocates=False, wide=True)
def _limits(values: np.ndarray, count: int) -> tuple[float, float]:
    least, most = _MAGNITUDE, -_MAGNITUDE
    for index in range(count):
        rank = _flipped(np.float64(values[np.uint64(index)]).view(np.int64))
        least, most = rank if rank < least else least, rank if rank > most else most
    return _unranked(least), _unranked(most)


@inner(allocates=False, wide=True)
def _limits_and_counts(values: np.ndarray, count: int, thresholds: np.ndarray) -> tuple:
    """`_limits`, and how many values are above each of three thresholds, in the same pass."""
    least, most, first, second, third = _MAGNITUDE, -_MAGNITUDE, 0, 0, 0
    for index in range(count):
        value = np.float64(values[np.uint64(index)])
        rank = _flipped(np.float64(value).view(np.int64))
        least, most = rank if rank < least else least, rank if rank > most else most
        first += value > thresholds[0]
        second += value > thresholds[1]
        third += value > thresholds[2]
    return _unranked(least), _unranked(most), (first, second, third)


@kernel
def add_summary(
    values: np.ndarray,
    rows: int,
    width: int,
    used: int,
    thresholds: np.ndarray,
    by_column: np.ndarray,
    summary: np.ndarray,
) -> None:
    """Take the first `rows` rows of flat `values` into `summary`.

    It holds the least value and the greatest, which are NaN if any value is; the number above each
    of `thresholds`, which are three or none; and last, unless `by_column` is empty, the number
    above that. Of each row's `width` values `used` are counted, and the others repeat the last.
    """
    if len(thresholds):
        low, high, counts = _limits_and_counts(values, rows * width, thresholds)
        for index in range(len(counts)):
            padded = 0
            for row in range(rows):
                padded += values[np.uint64(row * width + used - 1)] > thresholds[index]
            summary[2 + index] += counts[index] - padded * (width - used)
    else:
        low, high = _limits(values, rows * width)
    if low != low or high != high:
        low = high = summary[0] = summary[1] = np.nan
    summary[0] = low if low < summary[0] else summary[0]
    summary[1] = high if high > summary[1] else summary[1]
    if len(by_column) and not high <= _limits(by_column, used)[0]:
        count = 0
        for row in range(rows):
            for column in range(used):
                count += values[np.uint64(row * width + column)] > by_column[np.uint64(column)]
        summary[2 + len(thresholds)] += count


def compile_summary(dtype: Any) -> None:
    """Compile or load `add_summary` for values of `dtype`."""
    add_summary(np.empty(0, dtype), 0, 0, 0, np.empty(0), np.empty(0), np.empty(2))
