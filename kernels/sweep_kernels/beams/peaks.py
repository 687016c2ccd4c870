"""The largest magnitude of a piecewise quintic, exactly, for a tile of cases.

Bernstein bounds rule out most pieces. In the others Halley's method proposes a peak, and the
bounds on either side of it prove that nothing is higher. Where that proof fails, every root of
the slope is found. A lane's result never depends on its neighbours.
"""

import numpy as np

from sweep_kernels.beams.quintics import (
    bound_by_halves,
    fused_value,
    highest_point,
    inner_bound,
    larger,
    shifted,
    stretched,
    toward_turning_point,
)
from sweep_kernels.beams.tiles import (
    BOUND,
    DOUBT,
    FLOOR,
    HEIGHT,
    PEAK,
    POSITION,
    TRIAL,
    quintic_in,
)
from sweep_kernels.jit import wide

PROVEN = 1 + 1e-13  # a peak stands if no bound is higher by more than this factor
TIE = 1 + 1e-11  # of peaks this close, the position of the leftmost is given
HALLEY_STEPS = 3
END_MARGIN = 0.0625  # Halley's method would stall on an end that has no curvature


@wide
def _bound(piece: np.ndarray, rows: np.ndarray, count: int) -> None:
    """Set a ceiling on this piece, and raise the floor under the beam's peak."""
    for lane in range(count):
        c = quintic_in(piece, lane)
        ends = larger(abs(c[0]), abs(fused_value(c, 1.0)))
        piece[BOUND + lane] = larger(inner_bound(c), ends)
        rows[FLOOR + lane] = larger(larger(ends, abs(fused_value(c, 0.5))), rows[FLOOR + lane])


@wide
def _contenders(piece: np.ndarray, rows: np.ndarray, count: int) -> int:
    """In how many lanes this piece may hold the peak."""
    contenders = 0
    for lane in range(count):
        contenders += piece[BOUND + lane] * TIE >= rows[FLOOR + lane]
    return contenders


@wide
def _doubt_ends(piece: np.ndarray, rows: np.ndarray, count: int) -> int:
    """Where an end is the highest so far, a tighter bound mostly proves it. Count the doubts."""
    doubts = 0
    for lane in range(count):
        bound, trial = bound_by_halves(quintic_in(piece, lane)), rows[TRIAL + lane]
        is_open = (bound > rows[HEIGHT + lane] * PROVEN) & (bound * TIE >= rows[FLOOR + lane])
        doubt = (rows[DOUBT + lane] != 0) & (is_open | ((trial > 0) & (trial < 1)))
        inside = END_MARGIN if trial == 0 else 1 - END_MARGIN if trial == 1 else trial
        rows[DOUBT + lane], rows[TRIAL + lane] = doubt, inside if doubt else trial
        doubts += doubt
    return doubts


@wide
def _start(piece: np.ndarray, rows: np.ndarray, count: int) -> int:
    """Try the quarter points. Return in how many lanes something may be higher than these."""
    doubts = at_ends = 0
    for lane in range(count):
        c = quintic_in(piece, lane)
        trial, height = 0.0, abs(c[0])
        for quarter in range(1, 5):
            value = abs(fused_value(c, quarter * 0.25))
            trial = quarter * 0.25 if value > height * PROVEN else trial
            height = value if value > height * PROVEN else height
        bound = piece[BOUND + lane]
        doubt = (bound > height * PROVEN) & (bound * TIE >= rows[FLOOR + lane])
        rows[TRIAL + lane], rows[HEIGHT + lane], rows[DOUBT + lane] = trial, height, doubt
        doubts += doubt
        at_ends += doubt & ((trial == 0) | (trial == 1))
    return _doubt_ends(piece, rows, count) if at_ends else doubts


@wide
def _refine(piece: np.ndarray, rows: np.ndarray, count: int) -> int:
    """Move doubtful trials to a turning point. Return how many then lack a proof."""
    for _ in range(HALLEY_STEPS):
        for lane in range(count):
            trial = rows[TRIAL + lane]
            moved = toward_turning_point(quintic_in(piece, lane), trial)
            rows[TRIAL + lane] = moved if rows[DOUBT + lane] != 0 else trial
    doubts = 0
    for lane in range(count):
        trial, was_doubtful = rows[TRIAL + lane], rows[DOUBT + lane] != 0
        local = shifted(quintic_in(piece, lane), trial)
        sides = larger(
            inner_bound(stretched(local, -trial)), inner_bound(stretched(local, 1 - trial))
        )
        height = abs(local[0])
        doubt = was_doubtful & (larger(sides, rows[HEIGHT + lane]) > height * PROVEN)
        rows[HEIGHT + lane] = height if was_doubtful else rows[HEIGHT + lane]
        rows[DOUBT + lane] = doubt
        doubts += doubt
    return doubts


@wide
def _settle(piece: np.ndarray, rows: np.ndarray, roots: np.ndarray, count: int) -> None:
    for lane in range(count):
        if rows[DOUBT + lane] != 0:
            c = quintic_in(piece, lane)
            rows[TRIAL + lane] = highest_point(c, roots)
            rows[HEIGHT + lane] = abs(fused_value(c, rows[TRIAL + lane]))


@wide
def _keep_highest(
    piece: np.ndarray, rows: np.ndarray, start: float, end: float, count: int
) -> None:
    for lane in range(count):
        contends = piece[BOUND + lane] * TIE >= rows[FLOOR + lane]
        height, peak = rows[HEIGHT + lane] if contends else 0.0, rows[PEAK + lane]
        position = start + rows[TRIAL + lane] * (end - start)
        rows[POSITION + lane] = position if height > peak * TIE else rows[POSITION + lane]
        rows[PEAK + lane] = larger(height, peak)
        rows[FLOOR + lane] = larger(height, rows[FLOOR + lane])


@wide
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
    for lane in range(count):
        rows[PEAK + lane] = rows[POSITION + lane] = 0.0
    for index in range(each * (len(stations) - 1)):
        _bound(curves[index], rows, count)
    for index in range(each * (len(stations) - 1)):
        curve, piece = curves[index], index // each
        if _contenders(curve, rows, count):
            if _start(curve, rows, count) and _refine(curve, rows, count):
                _settle(curve, rows, roots, count)
            _keep_highest(curve, rows, stations[piece], stations[piece + 1], count)
