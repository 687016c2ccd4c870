"""Limits on the shear ratio r over a stretch of a curve, and where it exceeds a threshold.

All the cells of a stretch must have been fitted. r need not be monotonic: the limits rest on the
error of linear interpolation, by which a curve leaves its chord of length h by |r''| h^2 / 8.
"""

import numpy as np

from sweep_kernels.interpolation.cells import CEILING, CENTRE, FIRST_TERM, FLOOR, HIGH, TERMS
from sweep_kernels.interpolation.curves import row_of, shear_ratio_at, terms_of
from sweep_kernels.jit import inner, kernel

BELOW, DOUBTFUL, ABOVE = range(3)
VERDICT, START, STOP = range(3)  # the columns of a part of a stretch
JUST_ABOVE = 1 + 2.0**-51
NARROWEST = 2.0**-44  # of a stretch, over the top of its row


@inner
def _curvature(table: np.ndarray, row: np.uint64) -> float:
    """A limit on |r''| = |2 s' + phi s''| in a row."""
    half, slope, curvature = table[row, HIGH] - table[row, CENTRE], 0.0, 0.0
    for power in range(TERMS - 1, 0, -1):
        curvature = curvature * half + slope
        slope = slope * half + power * abs(table[row, FIRST_TERM + power])
    return 2 * slope + table[row, HIGH] * curvature


@inner
def _range(
    table: np.ndarray, row: np.uint64, curvature: float, start: float, stop: float
) -> tuple[float, float]:
    if np.isnan(table[row, FIRST_TERM]):
        return table[row, FLOOR], table[row, CEILING]
    terms, sag = terms_of(table, row), curvature * (stop - start) * (stop - start) / 8
    first, last = shear_ratio_at(terms, start), shear_ratio_at(terms, stop)
    return (first - sag, last + sag) if first < last else (last - sag, first + sag)


@kernel
def fill_curve_ranges(
    index: np.ndarray, table: np.ndarray, ends: np.ndarray, ranges: np.ndarray
) -> None:
    """Set `ranges[:, n]` below and above r, for phi from `ends[0, n]` to `ends[1, n]`."""
    for stretch in range(ends.shape[1]):
        start, end, least, most = ends[0, stretch], ends[1, stretch], np.inf, -np.inf
        while True:
            row = row_of(index, table, start * JUST_ABOVE)
            stop = table[row, HIGH] if table[row, HIGH] < end else end
            low, high = _range(table, row, _curvature(table, row), start, stop)
            least, most, start = low if low < least else least, high if high > most else most, stop
            if not stop < end:
                break
        ranges[0, stretch], ranges[1, stretch] = least, most


@inner
def _add_part(parts: np.ndarray, count: int, verdict: int, start: float, stop: float) -> int:
    """Add a part, or join it to the last. Parts beyond the room in `parts` are only counted."""
    if verdict == BELOW:
        return count
    last = count - 1
    if 0 <= last < len(parts) and parts[last, VERDICT] == verdict and parts[last, STOP] == start:
        parts[last, STOP] = stop
        return count
    if count < len(parts):
        parts[count, VERDICT], parts[count, START], parts[count, STOP] = verdict, start, stop
    return count + 1


@kernel
def split_at_threshold(
    index: np.ndarray,
    table: np.ndarray,
    ends: tuple[float, float],
    threshold: float,
    error: float,
    parts: np.ndarray,
) -> int:
    """The parts of a stretch in which r is surely ABOVE `threshold`, or DOUBTFUL within `error`.

    The result is their number; if `parts` had too little room, call again with that many rows.
    Steps halve until they are clear of the threshold or no wider than the error, and then double.
    """
    count, (start, end) = 0, ends
    while start < end:
        row = row_of(index, table, start * JUST_ABOVE)
        last = table[row, HIGH] if table[row, HIGH] < end else end
        step, curvature = last - start, _curvature(table, row)
        fitted = not np.isnan(table[row, FIRST_TERM])
        while start < last:
            stop = start + step if start + step < last and fitted else last
            low, high = _range(table, row, curvature, start, stop)
            verdict = ABOVE if low > threshold + error else DOUBTFUL
            verdict = BELOW if high < threshold - error else verdict
            within = threshold - 1.25 * error < low and high < threshold + 1.25 * error
            if verdict == DOUBTFUL and fitted and not within and step > NARROWEST * last:
                step /= 2
                continue
            count = _add_part(parts, count, verdict, start, stop)
            start, step = stop, 2 * step
    return count
