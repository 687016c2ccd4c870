"""The largest magnitude of a piecewise quintic, exactly, for a tile of cases.

It is a branch and bound. The Bernstein bounds of `quintics` rule out most pieces. In the others
Halley's method proposes a peak, and the bounds on either side of it prove that nothing is higher.
Where that proof fails, every root of the slope is found. A lane's result never depends on its
neighbours.
"""

import numpy as np

from sweep_kernels.force_method.quintics import (
    Quintic,
    bound_by_halves,
    fused_value,
    highest_point,
    inner_bound,
    larger,
    shifted,
    stretched,
    toward_turning_point,
)
from sweep_kernels.force_method.tiles import (
    LOWER_BOUND,
    PEAK,
    POSITION,
    TRIAL,
    TRIAL_VALUE,
    UNPROVEN,
    UPPER_BOUND,
    quintic_in,
    quintics_in,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Mask, Vector, first_of, fma, load, spread, store, where

PROVEN = 1 + 1e-13  # a peak stands if no bound is higher by more than this factor
TIE = 1 + 1e-11  # of peaks this close, the position of the leftmost is given
HALLEY_STEPS = 3
END_MARGIN = 0.0625  # Halley's method would stall on an end that has no curvature


@inner(allocates=False)
def _bound(curve: np.ndarray, rows: np.ndarray, count: int) -> None:
    """Set the curve's UPPER_BOUND, and raise LOWER_BOUND to its values at the ends and middle."""
    for lane in range(0, count, VECTOR):
        c = quintics_in(curve, lane)
        ends = larger(abs(c[0]), abs(fused_value(c, 1.0)))
        lower_bound = larger(larger(ends, abs(fused_value(c, 0.5))), load(rows, LOWER_BOUND + lane))
        store(curve, UPPER_BOUND + lane, larger(inner_bound(c), ends))
        store(rows, LOWER_BOUND + lane, lower_bound)


@inner(inline=True)
def _contends(curve: np.ndarray, rows: np.ndarray, lane: int) -> Mask:
    """The lanes in which this curve may hold the peak."""
    return load(curve, UPPER_BOUND + lane) * TIE >= load(rows, LOWER_BOUND + lane)


@inner(allocates=False)
def _has_contender(curve: np.ndarray, rows: np.ndarray, count: int) -> bool:
    lane = 0
    while lane < count and first_of(_contends(curve, rows, lane)) == VECTOR:
        lane += VECTOR
    return lane < count


@inner(inline=True)
def _prove_end(
    c: Quintic, trial: Vector, value: Vector, lower_bound: Vector, unproven: Mask, at_end: Mask
) -> Mask:
    """The lanes that stay unproven after a tighter bound is tried on their ends.

    That bound mostly serves where an end is the highest sample, and the curve falls from it.
    """
    far_slope = fma(5, c[5], fma(4, c[4], fma(3, c[3], fma(2, c[2], c[1]))))
    falls = at_end & (where(trial == 0, c[0] * c[1], -fused_value(c, 1.0) * far_slope) <= 0)
    if first_of(falls) == VECTOR:
        return unproven
    bound = bound_by_halves(c)
    return unproven & (~falls | ((bound > value * PROVEN) & (bound * TIE >= lower_bound)))


@inner(allocates=False)
def _sample(curve: np.ndarray, rows: np.ndarray, count: int) -> bool:
    """Make the highest quarter point the TRIAL. Return whether any lane is UNPROVEN."""
    any_unproven = False
    for lane in range(0, count, VECTOR):
        c = quintics_in(curve, lane)
        trial, value = spread(0.0), abs(c[0])
        for quarter in range(1, 5):
            sample = abs(fused_value(c, quarter * 0.25))
            higher = sample > value * PROVEN
            trial, value = where(higher, quarter * 0.25, trial), where(higher, sample, value)
        unproven = (load(curve, UPPER_BOUND + lane) > value * PROVEN) & _contends(curve, rows, lane)
        at_end = unproven & ((trial == 0) | (trial == 1))
        if first_of(at_end) < VECTOR:
            unproven = _prove_end(c, trial, value, load(rows, LOWER_BOUND + lane), unproven, at_end)
            trial = where(unproven & at_end, abs(trial - END_MARGIN), trial)
        store(rows, TRIAL + lane, trial)
        store(rows, TRIAL_VALUE + lane, value)
        store(rows, UNPROVEN + lane, where(unproven, 1.0, 0.0))
        any_unproven |= first_of(unproven) < VECTOR
    return any_unproven


@inner(allocates=False)
def _refine(curve: np.ndarray, rows: np.ndarray, count: int) -> bool:
    """Move unproven trials to a turning point. Return whether any then lacks a proof."""
    for _ in range(HALLEY_STEPS):
        for lane in range(0, count, VECTOR):
            trial = load(rows, TRIAL + lane)
            moved = toward_turning_point(quintics_in(curve, lane), trial)
            store(rows, TRIAL + lane, where(load(rows, UNPROVEN + lane) != 0, moved, trial))
    any_unproven = False
    for lane in range(0, count, VECTOR):
        trial, was_unproven = load(rows, TRIAL + lane), load(rows, UNPROVEN + lane) != 0
        local = shifted(quintics_in(curve, lane), trial)
        sides = larger(
            inner_bound(stretched(local, -trial)), inner_bound(stretched(local, 1 - trial))
        )
        value, before = abs(local[0]), load(rows, TRIAL_VALUE + lane)
        unproven = was_unproven & (larger(sides, before) > value * PROVEN)
        store(rows, TRIAL_VALUE + lane, where(was_unproven, value, before))
        store(rows, UNPROVEN + lane, where(unproven, 1.0, 0.0))
        any_unproven |= first_of(unproven) < VECTOR
    return any_unproven


@inner(allocates=False)
def _search_roots(curve: np.ndarray, rows: np.ndarray, roots: np.ndarray, count: int) -> None:
    """In each lane that is still unproven, try every root of the slope."""
    for lane in range(count):
        if rows[UNPROVEN + lane] != 0:
            c = quintic_in(curve, lane)
            rows[TRIAL + lane] = highest_point(c, roots)
            rows[TRIAL_VALUE + lane] = abs(fused_value(c, rows[TRIAL + lane]))


@inner(allocates=False)
def _keep_highest(
    curve: np.ndarray, rows: np.ndarray, start: float, end: float, count: int
) -> None:
    for lane in range(0, count, VECTOR):
        value = where(_contends(curve, rows, lane), load(rows, TRIAL_VALUE + lane), 0.0)
        raise_peak(rows, lane, value, start + load(rows, TRIAL + lane) * (end - start))
        store(rows, LOWER_BOUND + lane, larger(value, load(rows, LOWER_BOUND + lane)))


@inner(inline=True)
def raise_peak(rows: np.ndarray, lane: int, value: Vector, position: Vector) -> None:
    """Raise a vector of PEAK to `value`, and move POSITION where that is no tie."""
    peak, before = load(rows, PEAK + lane), load(rows, POSITION + lane)
    store(rows, POSITION + lane, where(value > peak * TIE, position, before))
    store(rows, PEAK + lane, larger(value, peak))


@inner(allocates=False)
def find_peaks(
    stations: np.ndarray,
    curves: np.ndarray,
    per_piece: int,
    rows: np.ndarray,
    roots: np.ndarray,
    count: int,
) -> None:
    """Set PEAK, and POSITION in spans, from `curves`, of which each piece has `per_piece`.

    Nothing is sought below LOWER_BOUND, which the caller sets.
    """
    for lane in range(0, count, VECTOR):
        store(rows, PEAK + lane, 0.0)
        store(rows, POSITION + lane, 0.0)
    for index in range(len(curves)):
        _bound(curves[index], rows, count)
    for index in range(len(curves)):
        curve, piece = curves[index], index // per_piece
        if _has_contender(curve, rows, count):
            if _sample(curve, rows, count) and _refine(curve, rows, count):
                _search_roots(curve, rows, roots, count)
            _keep_highest(curve, rows, stations[piece], stations[piece + 1], count)
