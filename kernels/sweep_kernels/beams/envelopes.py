"""The worst of all patterns, exactly, without trying each.

At any point the highest value takes every patterned set that is positive there, and the lowest
every one that is negative. On most pieces no set changes its sign, so two curves are the envelope.
Bernstein coefficients prove that, or bound what the two curves miss. Where the bound could hold
the peak, the piece is cut at the sets' roots, and each stretch has its own pattern.

The tile's curves are the upper and the lower one of each piece, then a row of bounds for each
piece, and then one curve for each set.
"""

import numpy as np

from sweep_kernels.beams import load_states as ls
from sweep_kernels.beams.beam_tables import Tables
from sweep_kernels.beams.lanes import combine_states
from sweep_kernels.beams.peaks import PROVEN, TIE, find_peaks
from sweep_kernels.beams.quintics import (
    TERMS,
    Quintic,
    find_roots,
    highest_point,
    inner_bernstein,
    inner_bound,
    larger,
    value_at,
)
from sweep_kernels.beams.tiles import LANES, PEAK, POSITION, Tile, add_quintic, clear, quintic_in
from sweep_kernels.jit import inlined, inner

# In a piece's row of bounds: the envelope at each end, a ceiling on it between them, and the most
# by which it exceeds the two curves.
LEFT, RIGHT, CEILING, MISSED = range(0, 4 * LANES, LANES)


@inlined
def _bernstein(c: Quintic) -> Quintic:
    first, second, third, fourth = inner_bernstein(c)
    return c[0], first, second, third, fourth, value_at(c, 1.0)


@inlined
def _sum(a: Quintic, b: Quintic) -> Quintic:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]


@inner
def _sort_in(
    own: np.ndarray, upper: np.ndarray, lower: np.ndarray, missed: np.ndarray, count: int
) -> None:
    """Add a set to the curve of its mean sign, and its coefficients of the other to `missed`."""
    for lane in range(count):
        c = quintic_in(own, lane)
        b = _bernstein(c)
        rises = 1.0 if b[0] + b[1] + b[2] + b[3] + b[4] + b[5] > 0 else 0.0
        add_quintic(upper, lane, rises, c)
        add_quintic(lower, lane, 1 - rises, c)
        s = 1 - 2 * rises
        wrong = (
            larger(s * b[0], 0.0),
            larger(s * b[1], 0.0),
            larger(s * b[2], 0.0),
            larger(s * b[3], 0.0),
            larger(s * b[4], 0.0),
            larger(s * b[5], 0.0),
        )
        add_quintic(missed, lane, 1.0, wrong)


@inner
def _set_bounds(upper: np.ndarray, lower: np.ndarray, bounds: np.ndarray, count: int) -> None:
    """Turn the missed coefficients in `bounds` into LEFT, RIGHT, CEILING and MISSED."""
    for lane in range(count):
        high, low = _bernstein(quintic_in(upper, lane)), _bernstein(quintic_in(lower, lane))
        m = quintic_in(bounds, lane)
        first, second = larger(high[1], -low[1]) + m[1], larger(high[2], -low[2]) + m[2]
        third, fourth = larger(high[3], -low[3]) + m[3], larger(high[4], -low[4]) + m[4]
        bounds[LEFT + lane] = larger(high[0], -low[0]) + m[0]
        bounds[RIGHT + lane] = larger(high[5], -low[5]) + m[5]
        bounds[CEILING + lane] = larger(larger(first, second), larger(third, fourth))
        bounds[MISSED + lane] = m[0] + m[1] + m[2] + m[3] + m[4] + m[5]


@inner
def _fill_sets(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """The steady loads into a piece's upper curve, and each patterned set into its own."""
    spare = 3 * (len(tables.stations) - 1)
    clear(tile.curves[2 * piece], count)
    for index in range(len(tables.loads.sets)):
        if tables.loads.sets[index, ls.CASE] >= 0:
            clear(tile.curves[spare + index], count)
    combine_states(tables, quantity, piece, tile, 2 * piece, spare, count)


@inlined
def _keep(rows: np.ndarray, lane: int, height: float, position: float) -> None:
    higher = height > rows[PEAK + lane] * TIE
    rows[POSITION + lane] = position if higher else rows[POSITION + lane]
    rows[PEAK + lane] = larger(height, rows[PEAK + lane])


@inner
def _cuts(
    sets: np.ndarray,
    curves: np.ndarray,
    lane: int,
    small: float,
    roots: np.ndarray,
    cuts: np.ndarray,
) -> int:
    """Put 0, the sets' roots and 1 into `cuts`, in order, and return how many they are."""
    cuts[0], cuts[1], count = 0.0, 1.0, 2
    for index in range(len(sets)):
        c = quintic_in(curves[index], lane)
        if sets[index, ls.CASE] >= 0 and abs(c[0]) + inner_bound(c) + abs(value_at(c, 1.0)) > small:
            for root in range(find_roots(c, 0, roots)):
                place = count
                while cuts[place - 1] > roots[root]:
                    cuts[place], place = cuts[place - 1], place - 1
                cuts[place], count = roots[root], count + 1
    return count


@inner
def _settle(tables: Tables, piece: int, tile: Tile, lane: int, cuts: np.ndarray) -> None:
    """Try the patterns of every stretch of a piece, in one lane."""
    x, sets, rows = tables.stations, tables.loads.sets, tile.rows
    curves = tile.curves[3 * (len(x) - 1) :]
    for cut in range(_cuts(sets, curves, lane, 1e-16 * rows[PEAK + lane], tile.roots, cuts) - 1):
        middle = (cuts[cut] + cuts[cut + 1]) / 2
        for sign in range(-1, 2 if cuts[cut + 1] - cuts[cut] > 1e-14 else -1, 2):
            c = quintic_in(tile.curves[2 * piece], lane)
            for index in range(len(sets)):
                own = quintic_in(curves[index], lane)
                if sets[index, ls.CASE] >= 0 and sign * value_at(own, middle) > 0:
                    c = _sum(c, own)
            if inner_bound(c) > rows[PEAK + lane]:
                t = highest_point(c, tile.roots)
                _keep(rows, lane, abs(value_at(c, t)), x[piece] + t * (x[piece + 1] - x[piece]))


@inlined
def _in_doubt(bounds: np.ndarray, rows: np.ndarray, lane: int) -> bool:
    peak = rows[PEAK + lane]
    return (bounds[CEILING + lane] > peak * PROVEN) & (bounds[MISSED + lane] > peak * (PROVEN - 1))


@inner
def find_worst(tables: Tables, quantity: int, tile: Tile, count: int) -> None:
    """Set PEAK, and POSITION in spans, over all patterns."""
    x, sets, curves, rows = tables.stations, tables.loads.sets, tile.curves, tile.rows
    pieces, cuts = len(x) - 1, np.empty(TERMS * len(sets) + 2)
    for piece in range(pieces):
        upper, lower, bounds = curves[2 * piece], curves[2 * piece + 1], curves[2 * pieces + piece]
        _fill_sets(tables, quantity, piece, tile, count)
        clear(bounds, count)
        for place in range(TERMS * LANES):
            lower[place] = upper[place]
        for index in range(len(sets)):
            if sets[index, ls.CASE] >= 0:
                _sort_in(curves[3 * pieces + index], upper, lower, bounds, count)
        _set_bounds(upper, lower, bounds, count)
    find_peaks(x, curves, 2, rows, tile.roots, count)
    for piece in range(pieces):
        bounds, start, end = curves[2 * pieces + piece], x[piece], x[piece + 1]
        for lane in range(count):
            _keep(rows, lane, bounds[LEFT + lane], start)
            _keep(rows, lane, bounds[RIGHT + lane], end)
    for piece in range(pieces):
        bounds, filled = curves[2 * pieces + piece], False
        for lane in range(count):
            if _in_doubt(bounds, rows, lane):
                if not filled:
                    _fill_sets(tables, quantity, piece, tile, count)
                    filled = True
                _settle(tables, piece, tile, lane, cuts)
