"""Limits on the shear ratio r over a part of a surface, and the cases in which it is above one.

A count follows each member over its spans. As the span rises phi falls and the mix does not, so a
member's cases on one patch are a run. A run is settled by the patch's limits, or else bisected
until its ends and the patch's curvature settle it: a curve leaves its chord of length h by at most
|r''| h^2 / 8.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.interpolation.cells import (
    CEILING,
    FIRST_TERM,
    FLOOR,
    HIGH,
    LEFT,
    LOW,
    PARTS,
    RIGHT,
    TO_PARTS,
    Factors,
)
from sweep_kernels.interpolation.curves import cell_at
from sweep_kernels.interpolation.surfaces import octave_at, part_of, values_on, widest_of
from sweep_kernels.jit import inner, kernel
from sweep_kernels.powers import square

DEEPEST = 66  # bisections of a run, and more than the patches that wait to be visited
ABOVE, DOUBTFUL = range(2)  # a tally has the cases above, and then the runs in doubt
MEMBER, FIRST, STOP = range(3)  # the columns of a run; STOP is the span after its last
ALONG_PHI, ALONG_MIX, ALONG_SPAN = range(3)  # the columns of limits on r''; the last by ln(span)


class Threshold(NamedTuple):
    """An r from `low` to `high` is in doubt. Two values of phi settle all cases beyond them."""

    low: float
    high: float
    none_above_under: float
    all_above_from: float


class Found(NamedTuple):
    """A `tally`, and room for the `runs` in doubt."""

    tally: np.ndarray
    runs: np.ndarray


class _Path(NamedTuple):
    """One member, with its factors, over the spans."""

    member: int
    phi: float
    mix: float
    spans: Factors


@inner(allocates=False)
def _run_end(path: _Path, first: int, stop: int, low: float, right: float) -> int:
    """The first span from `first` at which phi is under `low` or the mix reaches `right`."""
    while first < stop:
        middle = (first + stop) >> 1
        at = np.uint64(middle)
        is_past = (path.phi * path.spans.phi[at] < low) | (path.mix * path.spans.mix[at] >= right)
        first, stop = (first, middle) if is_past else (middle + 1, stop)
    return first


@inner(allocates=False)
def _doubt(found: Found, member: int, first: int, stop: int) -> None:
    """Add a run, or join it to the last. Those beyond the room for them are only counted."""
    runs, last = found.runs, found.tally[DOUBTFUL] - 1
    if 0 <= last < len(runs) and runs[last, MEMBER] == member and runs[last, STOP] == first:
        runs[last, STOP] = stop
        return
    if last + 1 < len(runs):
        runs[last + 1, MEMBER], runs[last + 1, FIRST], runs[last + 1, STOP] = member, first, stop
    found.tally[DOUBTFUL] += 1


@inner(allocates=False)
def _ratio_at(patch: np.ndarray, phi: float, mix: float) -> float:
    return values_on(patch, phi, mix)[1]


@inner(inline=True)
def _ratio_on(patch: np.ndarray, path: _Path, span: int) -> float:
    return _ratio_at(patch, path.phi * path.spans.phi[span], path.mix * path.spans.mix[span])


@inner(inline=True)
def _settles(least: float, most: float, threshold: Threshold) -> bool:
    return least > threshold.high or most < threshold.low


@inner(allocates=False)
def _bisect(
    patch: np.ndarray, curvature: float, path: _Path, run: tuple, threshold: Threshold, work: tuple
) -> None:
    """Settle a run. `work` is what is found, and a stack of the ends of its parts and r there."""
    (found, ends, ratios), (span, stop), depth = work, run, 0
    ratio = _ratio_on(patch, path, span)
    ends[0], ratios[0] = stop - 1, _ratio_on(patch, path, stop - 1)
    while span < stop:
        end = ends[depth] if span < stop - 1 else stop
        least = most = ratio
        if end > span + 1:
            chord = (
                path.spans.phi[span] / path.spans.phi[end] - 1
            ) / 2  # at least that in ln(span)
            sag = curvature * chord * chord / 8
            least, most = min(ratio, ratios[depth]) - sag, max(ratio, ratios[depth]) + sag
            if not _settles(least, most, threshold):
                depth += 1
                ends[depth] = (span + end) >> 1
                ratios[depth] = _ratio_on(patch, path, ends[depth])
                continue
        if least > threshold.high:
            found.tally[ABOVE] += end - span
        elif not most < threshold.low:
            _doubt(found, path.member, span, end)
        span, ratio, depth = end, ratios[depth], max(depth - 1, 0)


@kernel
def count_on_surface(
    index: np.ndarray,
    table: np.ndarray,
    curvatures: np.ndarray,
    members: Factors,
    spans: Factors,
    threshold: Threshold,
    found: Found,
) -> None:
    """Tally the cases of `members` at rising `spans`. `curvatures` has a row for each patch."""
    work, width = (found, np.empty(DEEPEST, np.int64), np.empty(DEEPEST)), len(spans.phi)
    for member in range(len(members.phi)):
        path = _Path(member, members.phi[member], members.mix[member], spans)
        span = _run_end(path, 0, width, threshold.all_above_from, np.inf)
        last = _run_end(path, span, width, threshold.none_above_under, np.inf)
        found.tally[ABOVE] += span
        while span < last:
            phi, mix = path.phi * spans.phi[span], path.mix * spans.mix[span]
            row = widest_of(index, phi, mix)
            settled = _settles(table[row, FLOOR], table[row, CEILING], threshold)
            while table[row, TO_PARTS] > 0 and not settled:
                row = part_of(table, row, phi, mix)
                settled = _settles(table[row, FLOOR], table[row, CEILING], threshold)
            patch = table[row]
            stop = _run_end(path, span + 1, last, patch[LOW], patch[RIGHT])
            if settled:
                found.tally[ABOVE] += (stop - span) * int(patch[FLOOR] > threshold.high)
            elif np.isnan(patch[FIRST_TERM]):
                _doubt(found, member, span, stop)
            else:
                _bisect(patch, curvatures[row, ALONG_SPAN], path, (span, stop), threshold, work)
            span = stop


@inner(allocates=False)
def _patch_range(patch: np.ndarray, curvatures: np.ndarray, box: np.ndarray) -> tuple[float, float]:
    """Limits on r where a box overlaps a patch: its corners, and how far r can sag between them."""
    low, high = max(box[0], patch[LOW]), min(box[1], patch[HIGH])
    left, right = max(box[2], patch[LEFT]), min(box[3], patch[RIGHT])
    if (low > high or left > right) and patch[HIGH] > 0:  # row 0 stands for any place
        return np.inf, -np.inf
    if np.isnan(patch[FIRST_TERM]):
        return patch[FLOOR], patch[CEILING]
    sag = curvatures[ALONG_PHI] * square(high - low) + curvatures[ALONG_MIX] * square(right - left)
    least, most = np.inf, -np.inf
    for corner in range(4):
        ratio = _ratio_at(patch, high if corner & 1 else low, right if corner & 2 else left)
        least, most = min(least, ratio), max(most, ratio)
    return least - sag / 8, most + sag / 8


@kernel
def fill_surface_ranges(
    index: np.ndarray,
    table: np.ndarray,
    curvatures: np.ndarray,
    boxes: np.ndarray,
    ranges: np.ndarray,
) -> None:
    """Set `ranges[:, n]` below and above r in box n: where phi begins and ends, and the mix."""
    waiting = np.empty(DEEPEST, np.int64)
    for number in range(len(boxes)):
        box, least, most = boxes[number], np.inf, -np.inf
        for octave in range(int(octave_at(box[0])), int(octave_at(box[1])) + 1):
            for cell in range(int(cell_at(box[2])), int(cell_at(box[3])) + 1):
                waiting[0], count = index[octave, cell], 1
                while count:
                    row, count = waiting[count - 1], count - 1
                    for part in range(PARTS if table[row, TO_PARTS] > 0 else 0):
                        waiting[count], count = row + int(table[row, TO_PARTS]) + part, count + 1
                    if table[row, TO_PARTS] == 0:
                        low, high = _patch_range(table[row], curvatures[row], box)
                        least, most = min(least, low), max(most, high)
        ranges[0, number], ranges[1, number] = least, most
