"""Limits on the gain over a stretch of phi, and the stretches in which it exceeds a value.

A stretch lies on one curve, and all its cells must have been fitted. The gain need not be
monotonic.
"""

import numpy as np

from sweep_kernels.interpolation.cells import CENTRE, FIRST_TERM, HIGH, LEAST, MOST, TERMS
from sweep_kernels.interpolation.polynomials import gain_at, row_of, terms_of
from sweep_kernels.jit import inner, kernel

BELOW, DOUBTFUL, ABOVE = range(3)
JUST_ABOVE = 1 + 2.0**-51
NARROWEST = 2.0**-44  # of a stretch, over the top of its row


@inner
def _bend(table: np.ndarray, row: np.uint64) -> float:
    """An eighth of a limit on |gain''| = |2 s' + phi s''| in a row."""
    half, slope, curvature = table[row, HIGH] - table[row, CENTRE], 0.0, 0.0
    for power in range(TERMS - 1, 0, -1):
        curvature = curvature * half + slope
        slope = slope * half + power * abs(table[row, FIRST_TERM + power])
    return (2 * slope + table[row, HIGH] * curvature) / 8


@inner
def _range(
    table: np.ndarray, row: np.uint64, bend: float, start: float, stop: float
) -> tuple[float, float]:
    """A curve leaves its chord by at most |gain''| (stop - start)^2 / 8."""
    if table[row, FIRST_TERM] != table[row, FIRST_TERM]:
        return table[row, LEAST], table[row, MOST]
    terms, sag = terms_of(table, row), bend * (stop - start) * (stop - start)
    first, last = gain_at(terms, start), gain_at(terms, stop)
    return (first - sag, last + sag) if first < last else (last - sag, first + sag)


@kernel
def fill_ranges(
    index: np.ndarray, table: np.ndarray, curves: np.ndarray, ends: np.ndarray, ranges: np.ndarray
) -> None:
    """Set `ranges[:, n]` below and above the gain between `ends[0, n]` and `ends[1, n]`."""
    for stretch in range(len(curves)):
        start, end, least, most = ends[0, stretch], ends[1, stretch], np.inf, -np.inf
        while True:
            row = row_of(index, table, curves[stretch], start * JUST_ABOVE)
            stop = table[row, HIGH] if table[row, HIGH] < end else end
            low, high = _range(table, row, _bend(table, row), start, stop)
            least, most, start = low if low < least else least, high if high > most else most, stop
            if stop >= end:
                break
        ranges[0, stretch], ranges[1, stretch] = least, most


@inner
def _add_part(parts: np.ndarray, count: int, stretch: int, state: int, ends: tuple) -> int:
    """Add a part, or join it to the last. Parts beyond the room in `parts` are only counted."""
    if state == BELOW:
        return count
    last = count - 1
    joins = 0 <= last < len(parts) and parts[last, 0] == stretch and parts[last, 1] == state
    if joins and parts[last, 3] == ends[0]:
        parts[last, 3] = ends[1]
        return count
    if count < len(parts):
        parts[count, 0], parts[count, 1], parts[count, 2], parts[count, 3] = (
            stretch, state, ends[0], ends[1],
        )  # fmt: skip
    return count + 1


@kernel
def split_at_gain(
    index: np.ndarray,
    table: np.ndarray,
    curves: np.ndarray,
    ends: np.ndarray,
    gain: float,
    margins: np.ndarray,
    parts: np.ndarray,
) -> int:
    """Cut stretches into parts that are surely ABOVE `gain`, or DOUBTFUL within their margin.

    A row of `parts` is the stretch, the state and both ends. The result is the number of rows; if
    there were more than it has room for, call again with that many. Steps halve until they are
    clear of `gain` or no wider than the margin, and double again after.
    """
    count = 0
    for stretch in range(len(curves)):
        start, end, margin = ends[0, stretch], ends[1, stretch], margins[stretch]
        while start < end:
            row = row_of(index, table, curves[stretch], start * JUST_ABOVE)
            last = table[row, HIGH] if table[row, HIGH] < end else end
            step, bend = last - start, _bend(table, row)
            fitted = table[row, FIRST_TERM] == table[row, FIRST_TERM]
            while start < last:
                stop = start + step if start + step < last and fitted else last
                low, high = _range(table, row, bend, start, stop)
                state = ABOVE if low > gain + margin else DOUBTFUL
                state = BELOW if high < gain - margin else state
                within = gain - 1.25 * margin < low and high < gain + 1.25 * margin
                if state == DOUBTFUL and fitted and not within and step > NARROWEST * last:
                    step /= 2
                    continue
                count = _add_part(parts, count, stretch, state, (start, stop))
                start, step = stop, 2 * step
    return count
