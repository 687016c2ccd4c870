"""Counting the cases above a gain on a table of sheets, by following each member over its spans.

As the span rises phi falls and the mix does not, so a member's cases on one sheet are a run. A run
is settled by the sheet's limits, or else halved until its ends and the sheet's bend settle it.
"""

import numpy as np

from sweep_kernels.interpolation.cells import CEILING, FIRST_TERM, FLOOR, LOW, PARTS, RIGHT
from sweep_kernels.interpolation.sheets import part_of, top_of, values_on
from sweep_kernels.jit import inner, kernel

DEEPEST = 66  # halvings of a run
ABOVE, DOUBTFUL = range(2)  # a tally has the cases above, and then the runs in doubt


@inner(allocates=False)
def _run_end(path: tuple, first: int, stop: int, low: float, right: float) -> int:
    """The first column from `first` at which phi is under `low` or the mix reaches `right`."""
    ratio, share, spans, _ = path
    while first < stop:
        middle = (first + stop) >> 1
        at = np.uint64(middle)
        is_past = (ratio * spans[0, at] < low) | (share * spans[2, at] >= right)
        first, stop = (first, middle) if is_past else (middle + 1, stop)
    return first


@inner(allocates=False)
def _doubt(found: tuple, row: int, first: int, stop: int) -> None:
    """Add a run, or join it to the last. Those beyond the room for them are only counted."""
    tally, runs = found
    last = tally[DOUBTFUL] - 1
    if 0 <= last < len(runs) and runs[last, 0] == row and runs[last, 2] == first:
        runs[last, 2] = stop
        return
    if last + 1 < len(runs):
        runs[last + 1, 0], runs[last + 1, 1], runs[last + 1, 2] = row, first, stop
    tally[DOUBTFUL] += 1


@inner(allocates=False)
def _gain(sheet: np.ndarray, path: tuple, column: int) -> float:
    ratio, share, spans, _ = path
    return values_on(sheet, ratio * spans[0, column], share * spans[2, column])[1]


@inner(inline=True)
def _settles(least: float, most: float, limits: tuple) -> bool:
    return least > limits[1] or most < limits[0]


@inner(allocates=False)
def _halve(
    sheet: np.ndarray, bend: float, path: tuple, run: tuple, limits: tuple, work: tuple
) -> None:
    """The gain leaves a chord by at most `bend` times the square of the change in ln(span)."""
    (found, ends, gains), by_span = work, path[2][0]
    column, depth = run[0], 0
    gain, ends[0], gains[0] = _gain(sheet, path, column), run[1] - 1, _gain(sheet, path, run[1] - 1)
    while column < run[1]:
        end = ends[depth] if column < run[1] - 1 else run[1]
        least = most = gain
        if end > column + 1:
            sag = bend * ((by_span[column] / by_span[end] - 1) / 2) ** 2
            least, most = min(gain, gains[depth]) - sag, max(gain, gains[depth]) + sag
            if not _settles(least, most, limits):
                depth += 1
                ends[depth] = (column + end) >> 1
                gains[depth] = _gain(sheet, path, ends[depth])
                continue
        if least > limits[1]:
            found[0][ABOVE] += end - column
        elif not most < limits[0]:
            _doubt(found, path[3], column, end)
        column, gain, depth = end, gains[depth], max(depth - 1, 0)


@kernel
def count_on_paths(
    index: np.ndarray,
    table: np.ndarray,
    bends: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    limits: tuple[float, float, float, float],
    found: tuple[np.ndarray, np.ndarray],
) -> None:
    """Tally the cases of `rows` at rising `spans`, which are as `fill_from_sheets` takes them.

    A gain between the first two `limits` is in doubt. No case whose phi is under the third is above
    them, and all are from the fourth up. `found` is the tally and room for the runs in doubt: each
    is a row, its first column and the one after its last.
    """
    work, width = (found, np.empty(DEEPEST, np.int64), np.empty(DEEPEST)), spans.shape[1]
    for row in range(rows.shape[1]):
        path = rows[0, row], rows[2, row], spans, row
        column = _run_end(path, 0, width, limits[3], np.inf)
        last = _run_end(path, column, width, limits[2], np.inf)
        found[0][ABOVE] += column
        while column < last:
            phi, mix = path[0] * spans[0, column], path[1] * spans[2, column]
            at = top_of(index, phi, mix)
            while table[at, PARTS] > 0 and not _settles(
                table[at, FLOOR], table[at, CEILING], limits
            ):
                at = part_of(table, at, phi, mix)
            sheet = table[at]
            stop = _run_end(path, column + 1, last, sheet[LOW], sheet[RIGHT])
            if _settles(sheet[FLOOR], sheet[CEILING], limits):
                found[0][ABOVE] += (stop - column) * (sheet[FLOOR] > limits[1])
            elif np.isnan(sheet[FIRST_TERM]):
                _doubt(found, row, column, stop)
            else:
                _halve(sheet, bends[at], path, (column, stop), limits, work)
            column = stop
