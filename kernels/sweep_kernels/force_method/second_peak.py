"""The margin of the peak of a deflection or a force over the next highest along the beam.

Where that margin is small, the peak may be about to jump, and a fitted curve would miss it.
"""

import numpy as np

from sweep_kernels.force_method.quintics import (
    Quintic,
    bound_by_halves,
    derivative,
    find_roots,
    fused_value,
    inner_bernstein,
    larger,
    root_between,
    value_at,
)
from sweep_kernels.force_method.tiles import CONTENDS, PEAK, SECOND_PEAK, quintic_in, quintics_in
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, first_of, spread, store, where

SAME_PEAK = 1 + 1e-11  # peaks this close are mirror images, or one peak found twice
WIDEST_MARGIN = 0.04  # a greater one is given as this


@inner(inline=True)
def _ranked(first: float, second: float, value: float) -> tuple[float, float]:
    """The two highest distinct peaks, with one more offered."""
    if value > first * SAME_PEAK:
        return value, first
    return first, larger(value, second) if value * SAME_PEAK < first else second


@inner(inline=True)
def _jumps(left: float, right: float) -> bool:
    return abs(left - right) > (SAME_PEAK - 1) * abs(right)


@inner(allocates=False)
def _turning_points(c: Quintic, roots: np.ndarray) -> int:
    """`find_roots` for the slope. It has no more than its Bernstein terms have changes of sign."""
    slope = derivative(c)
    changes, before = 0, slope[0]
    for term in inner_bernstein(slope) + (value_at(slope, 1.0),):  # noqa: RUF005
        changes, before = changes + ((term < 0) != (before < 0)), term
    if changes == 1:
        roots[0] = root_between(slope, 0.0, 1.0)
    return changes if changes <= 1 else find_roots(c, 1, roots)


@inner(allocates=False)
def _rank_peaks(
    curves: np.ndarray, per_piece: int, index: int, lane: int, roots: np.ndarray, rows: np.ndarray
) -> None:
    """Rank the local peaks of one curve in one lane with PEAK and SECOND_PEAK."""
    c, first, second = quintic_in(curves[index], lane), rows[PEAK + lane], rows[SECOND_PEAK + lane]
    slope, end = derivative(c), value_at(c, 1.0)
    # A force may jump between pieces, and then per_piece side is a peak of its own.
    before = (
        0.0 if index < per_piece else value_at(quintic_in(curves[index - per_piece], lane), 1.0)
    )
    if _jumps(before, c[0]) and c[0] * c[1] <= 0:
        first, second = _ranked(first, second, abs(c[0]))
    for root in range(_turning_points(c, roots)):
        value = value_at(c, roots[root])
        if value * value_at(derivative(slope), roots[root]) < 0:
            first, second = _ranked(first, second, abs(value))
    is_last = index + per_piece >= len(curves)
    beyond = quintic_in(curves[index if is_last else index + per_piece], lane)
    stops = is_last or _jumps(end, beyond[0]) or end * beyond[1] <= 0
    if stops and end * value_at(slope, 1.0) >= 0:
        first, second = _ranked(first, second, abs(end))
    rows[PEAK + lane], rows[SECOND_PEAK + lane] = first, second


@kernel(allocates=False)
def fill_margins(
    curves: np.ndarray, per_piece: int, roots: np.ndarray, rows: np.ndarray, margins: np.ndarray
) -> None:
    """Set 1 - second peak / highest, by lane, from `curves`, of which a piece has `per_piece`."""
    for start in range(0, len(margins), VECTOR):
        threshold = spread(0.0)
        for index in range(len(curves)):
            for quarter in range(5):
                value = abs(fused_value(quintics_in(curves[index], start), quarter / 4))
                threshold = larger((1 - WIDEST_MARGIN) * value, threshold)
        store(rows, PEAK + start, 0.0)
        store(rows, SECOND_PEAK + start, 0.0)
        for index in range(len(curves)):
            c = quintics_in(curves[index], start)
            bound = larger(bound_by_halves(c), larger(abs(c[0]), abs(fused_value(c, 1.0))))
            if first_of(bound >= threshold) < VECTOR:
                store(rows, CONTENDS + start, where(bound >= threshold, 1.0, 0.0))
                for lane in range(start, min(start + VECTOR, len(margins))):
                    if rows[CONTENDS + lane] != 0:
                        _rank_peaks(curves, per_piece, index, lane, roots, rows)
    for lane in range(len(margins)):
        margin = 1 - rows[SECOND_PEAK + lane] / rows[PEAK + lane]
        margins[lane] = margin if margin < WIDEST_MARGIN else WIDEST_MARGIN
