"""How far the peak of a deflection or a force is ahead of the next highest peak along the beam.

Where that lead is small, the peak may be about to jump, and a fitted curve would miss it.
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
from sweep_kernels.force_method.tiles import DOUBT, HEIGHT, PEAK, quintic_in, quintics_in
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, first_of, spread, store, where

TWINS = 1 + 1e-11  # peaks this close are mirror images, or one peak found twice
WIDEST_LEAD = 0.04  # a greater one is given as this


@inner(inline=True)
def _ranked(first: float, second: float, height: float) -> tuple[float, float]:
    """The two highest distinct peaks, with one more offered."""
    if height > first * TWINS:
        return height, first
    return first, larger(height, second) if height * TWINS < first else second


@inner(inline=True)
def _jumps(left: float, right: float) -> bool:
    return abs(left - right) > (TWINS - 1) * abs(right)


@inner(allocates=False)
def _turning_points(c: Quintic, roots: np.ndarray) -> int:
    """`find_roots` for the slope, which changes sign no more often than its Bernstein terms do."""
    slope = derivative(c)
    changes, before = 0, slope[0]
    for term in inner_bernstein(slope) + (value_at(slope, 1.0),):  # noqa: RUF005
        changes, before = changes + ((term < 0) != (before < 0)), term
    if changes == 1:
        roots[0] = root_between(slope, 0.0, 1.0)
    return changes if changes <= 1 else find_roots(c, 1, roots)


@inner(allocates=False)
def _offer_peaks(
    curves: np.ndarray, each: int, index: int, lane: int, roots: np.ndarray, rows: np.ndarray
) -> None:
    """Rank the peaks of one curve in one lane with the highest two so far, in PEAK and HEIGHT."""
    c, first, second = quintic_in(curves[index], lane), rows[PEAK + lane], rows[HEIGHT + lane]
    slope, end = derivative(c), value_at(c, 1.0)
    # A force may jump between pieces, and then each side is a peak of its own.
    before = 0.0 if index < each else value_at(quintic_in(curves[index - each], lane), 1.0)
    if _jumps(before, c[0]) and c[0] * c[1] <= 0:
        first, second = _ranked(first, second, abs(c[0]))
    for root in range(_turning_points(c, roots)):
        height = value_at(c, roots[root])
        if height * value_at(derivative(slope), roots[root]) < 0:
            first, second = _ranked(first, second, abs(height))
    is_last = index + each >= len(curves)
    beyond = quintic_in(curves[index if is_last else index + each], lane)
    stops = is_last or _jumps(end, beyond[0]) or end * beyond[1] <= 0
    if stops and end * value_at(slope, 1.0) >= 0:
        first, second = _ranked(first, second, abs(end))
    rows[PEAK + lane], rows[HEIGHT + lane] = first, second


@kernel(allocates=False)
def fill_leads(
    curves: np.ndarray, each: int, roots: np.ndarray, rows: np.ndarray, leads: np.ndarray
) -> None:
    """Set 1 - second peak / highest, by lane of a tile's `curves`, of which a piece has `each`."""
    for start in range(0, len(leads), VECTOR):
        floor = spread(0.0)
        for index in range(len(curves)):
            for quarter in range(5):
                height = abs(fused_value(quintics_in(curves[index], start), quarter / 4))
                floor = larger((1 - WIDEST_LEAD) * height, floor)
        store(rows, PEAK + start, 0.0)
        store(rows, HEIGHT + start, 0.0)
        for index in range(len(curves)):
            c = quintics_in(curves[index], start)
            bound = larger(bound_by_halves(c), larger(abs(c[0]), abs(fused_value(c, 1.0))))
            if first_of(bound >= floor) < VECTOR:
                store(rows, DOUBT + start, where(bound >= floor, 1.0, 0.0))
                for lane in range(start, min(start + VECTOR, len(leads))):
                    if rows[DOUBT + lane] != 0:
                        _offer_peaks(curves, each, index, lane, roots, rows)
    for lane in range(len(leads)):
        lead = 1 - rows[HEIGHT + lane] / rows[PEAK + lane]
        leads[lane] = lead if lead < WIDEST_LEAD else WIDEST_LEAD
