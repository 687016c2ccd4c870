"""The least and greatest of some values, and how many exceed thresholds, in one call."""

from typing import Any

import numpy as np

from sweep_kernels.jit import inlined, kernel, wide

_MAGNITUDE = 2**63 - 1


@inlined
def _flipped(bits: Any) -> Any:
    """Between a float's bits and an integer in the same order, with the NaNs at either end.

    The compiler seeks the least of integers with vector instructions, but not that of floats.
    """
    return bits ^ ((bits >> 63) & _MAGNITUDE)


@wide
def _limits(values: np.ndarray, count: int) -> tuple[float, float]:
    least, most = _MAGNITUDE, -_MAGNITUDE
    for index in range(count):
        rank = _flipped(np.float64(values[np.uint64(index)]).view(np.int64))
        least, most = rank if rank < least else least, rank if rank > most else most
    return np.int64(_flipped(least)).view(np.float64), np.int64(_flipped(most)).view(np.float64)


@wide
def _count_above(values: np.ndarray, rows: int, width: int, used: int, limit: float) -> int:
    count = 0
    for row in range(rows):
        for column in range(used):
            count += values[np.uint64(row * width + column)] > limit
    return count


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
    of `thresholds`; and last, unless `by_column` is empty, the number above that. Of each row's
    `width` values `used` are counted, and the others must repeat some of those.
    """
    low, high = _limits(values, rows * width)
    if low != low or high != high:
        low = high = summary[0] = summary[1] = np.nan
    summary[0] = low if low < summary[0] else summary[0]
    summary[1] = high if high > summary[1] else summary[1]
    for index in range(len(thresholds)):
        threshold = thresholds[index]
        if low > threshold:
            summary[2 + index] += rows * used
        elif not high <= threshold:
            summary[2 + index] += _count_above(values, rows, width, used, threshold)
    if len(by_column) and not high <= _limits(by_column, used)[0]:
        count = 0
        for row in range(rows):
            for column in range(used):
                count += values[np.uint64(row * width + column)] > by_column[np.uint64(column)]
        summary[2 + len(thresholds)] += count
