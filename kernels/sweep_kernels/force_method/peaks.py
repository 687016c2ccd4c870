"""The largest magnitude of a piecewise quintic, exactly, for a tile of cases.

Bernstein bounds rule out most pieces. In the others Halley's method proposes a peak, and the
bounds on either side of it prove that nothing is higher. Where that proof fails, every root of
the slope is found. A lane's result never depends on its neighbours.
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
    BOUND,
    DOUBT,
    FLOOR,
    HEIGHT,
    PEAK,
    POSITION,
    TRIAL,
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
def _bound(piece: np.ndarray, rows: np.ndarray, count: int) -> None:
    """Set a ceiling on this piece, and raise the floor under the beam's peak."""
    for lane in range(0, count, VECTOR):
        c = quintics_in(piece, lane)
        ends = larger(abs(c[0]), abs(fused_value(c, 1.0)))
        floor = larger(larger(ends, abs(fused_value(c, 0.5))), load(rows, FLOOR + lane))
        store(piece, BOUND + lane, larger(inner_bound(c), ends))
        store(rows, FLOOR + lane, floor)


@inner(inline=True)
def _contends(piece: np.ndarray, rows: np.ndarray, lane: int) -> Mask:
    """The lanes in which this piece may hold the peak."""
    return load(piece, BOUND + lane) * TIE >= load(rows, FLOOR + lane)


@inner(allocates=False)
def _has_contender(piece: np.ndarray, rows: np.ndarray, count: int) -> bool:
    lane = 0
    while lane < count and first_of(_contends(piece, rows, lane)) == VECTOR:
        lane += VECTOR
    return lane < count


@inner(inline=True)
def _doubt_end(
    c: Quintic, trial: Vector, height: Vector, floor: Vector, doubt: Mask, at_end: Mask
) -> Mask:
    """Where an end is the highest so far, and the piece falls from it, a tighter bound mostly
    proves it. Return the doubts that remain."""
    far_slope = fma(5, c[5], fma(4, c[4], fma(3, c[3], fma(2, c[2], c[1]))))
    falls = at_end & (where(trial == 0, c[0] * c[1], -fused_value(c, 1.0) * far_slope) <= 0)
    if first_of(falls) == VECTOR:
        return doubt
    bound = bound_by_halves(c)
    return doubt & (~falls | ((bound > height * PROVEN) & (bound * TIE >= floor)))


@inner(allocates=False)
def _start(piece: np.ndarray, rows: np.ndarray, count: int) -> bool:
    """Try the quarter points. Return whether, in any lane, something may be higher than these."""
    is_doubtful = False
    for lane in range(0, count, VECTOR):
        c = quintics_in(piece, lane)
        trial, height = spread(0.0), abs(c[0])
        for quarter in range(1, 5):
            value = abs(fused_value(c, quarter * 0.25))
            higher = value > height * PROVEN
            trial, height = where(higher, quarter * 0.25, trial), where(higher, value, height)
        doubt = (load(piece, BOUND + lane) > height * PROVEN) & _contends(piece, rows, lane)
        at_end = doubt & ((trial == 0) | (trial == 1))
        if first_of(at_end) < VECTOR:
            doubt = _doubt_end(c, trial, height, load(rows, FLOOR + lane), doubt, at_end)
            trial = where(doubt & at_end, abs(trial - END_MARGIN), trial)
        store(rows, TRIAL + lane, trial)
        store(rows, HEIGHT + lane, height)
        store(rows, DOUBT + lane, where(doubt, 1.0, 0.0))
        is_doubtful |= first_of(doubt) < VECTOR
    return is_doubtful


@inner(allocates=False)
def _refine(piece: np.ndarray, rows: np.ndarray, count: int) -> bool:
    """Move doubtful trials to a turning point. Return whether any then lacks a proof."""
    for _ in range(HALLEY_STEPS):
        for lane in range(0, count, VECTOR):
            trial = load(rows, TRIAL + lane)
            moved = toward_turning_point(quintics_in(piece, lane), trial)
            store(rows, TRIAL + lane, where(load(rows, DOUBT + lane) != 0, moved, trial))
    is_doubtful = False
    for lane in range(0, count, VECTOR):
        trial, was_doubtful = load(rows, TRIAL + lane), load(rows, DOUBT + lane) != 0
        local = shifted(quintics_in(piece, lane), trial)
        sides = larger(
            inner_bound(stretched(local, -trial)), inner_bound(stretched(local, 1 - trial))
        )
        height, before = abs(local[0]), load(rows, HEIGHT + lane)
        doubt = was_doubtful & (larger(sides, before) > height * PROVEN)
        store(rows, HEIGHT + lane, where(was_doubtful, height, before))
        store(rows, DOUBT + lane, where(doubt, 1.0, 0.0))
        is_doubtful |= first_of(doubt) < VECTOR
    return is_doubtful


@inner(allocates=False)
def _settle(piece: np.ndarray, rows: np.ndarray, roots: np.ndarray, count: int) -> None:
    for lane in range(count):
        if rows[DOUBT + lane] != 0:
            c = quintic_in(piece, lane)
            rows[TRIAL + lane] = highest_point(c, roots)
            rows[HEIGHT + lane] = abs(fused_value(c, rows[TRIAL + lane]))


@inner(allocates=False)
def _keep_highest(
    piece: np.ndarray, rows: np.ndarray, start: float, end: float, count: int
) -> None:
    for lane in range(0, count, VECTOR):
        height = where(_contends(piece, rows, lane), load(rows, HEIGHT + lane), 0.0)
        keep(rows, lane, height, start + load(rows, TRIAL + lane) * (end - start))
        store(rows, FLOOR + lane, larger(height, load(rows, FLOOR + lane)))


@inner(inline=True)
def keep(rows: np.ndarray, lane: int, height: Vector, position: Vector) -> None:
    """Raise a vector of PEAK to `height`, and move POSITION where that is no tie."""
    peak, before = load(rows, PEAK + lane), load(rows, POSITION + lane)
    store(rows, POSITION + lane, where(height > peak * TIE, position, before))
    store(rows, PEAK + lane, larger(height, peak))


@inner(allocates=False)
def find_peaks(
    stations: np.ndarray,
    curves: np.ndarray,
    each: int,
    rows: np.ndarray,
    roots: np.ndarray,
    count: int,
) -> None:
    """Set PEAK, and POSITION in spans, from the first `curves`, of which a piece has `each`.

    Nothing is sought below FLOOR.
    """
    for lane in range(0, count, VECTOR):
        store(rows, PEAK + lane, 0.0)
        store(rows, POSITION + lane, 0.0)
    for index in range(each * (len(stations) - 1)):
        _bound(curves[index], rows, count)
    for index in range(each * (len(stations) - 1)):
        curve, piece = curves[index], index // each
        if _has_contender(curve, rows, count):
            if _start(curve, rows, count) and _refine(curve, rows, count):
                _settle(curve, rows, roots, count)
            _keep_highest(curve, rows, stations[piece], stations[piece + 1], count)
