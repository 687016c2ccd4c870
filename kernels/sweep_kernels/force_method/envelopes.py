"""The worst of all patterns, exactly, without trying each.

At any point the highest value takes every patterned set that is positive there, and the lowest
every one that is negative. On most pieces no set changes its sign, so two curves are the envelope.
Bernstein coefficients prove that, or bound what the two curves miss: first on the piece, and then
on its quarters. Where the bound could still hold the peak, the piece is cut at the sets' roots,
and each stretch has its own pattern.

The tile's curves are the upper and the lower one of each piece, a row of bounds for each piece,
one curve for each set, and last the steady loads and a scratch curve.
"""

import numpy as np

from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.lanes import combine_states
from sweep_kernels.force_method.peaks import PROVEN, TIE, find_peaks, keep
from sweep_kernels.force_method.quintics import (
    TERMS,
    Quintic,
    find_roots,
    highest_point,
    inner_bernstein,
    inner_bound,
    larger,
    shifted,
    stretched,
    value_at,
)
from sweep_kernels.force_method.tiles import (
    DOUBT,
    FLOOR,
    LANES,
    PEAK,
    POSITION,
    Tile,
    add_quintics,
    clear,
    quintic_in,
    quintics_in,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Mask, Vector, first_of, load, store, where

# In a piece's row of bounds: the envelope at each end, a ceiling on it between them, and the most
# by which it exceeds the two curves.
LEFT, RIGHT, CEILING, MISSED = range(0, 4 * LANES, LANES)


@inner(inline=True)
def _bernstein(c: Quintic) -> Quintic:
    first, second, third, fourth = inner_bernstein(c)
    return c[0], first, second, third, fourth, value_at(c, 1.0)


@inner(inline=True)
def _sum(a: Quintic, b: Quintic) -> Quintic:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]


@inner(inline=True)
def _rises(b: Quintic) -> Vector:
    """1 if the mean of a polynomial with these Bernstein coefficients is positive, and else 0."""
    return where(b[0] + b[1] + b[2] + b[3] + b[4] + b[5] > 0, 1.0, 0.0)


@inner(inline=True)
def _against(b: Quintic, rises: float) -> Quintic:
    """The sizes of the coefficients whose sign is not that of the mean."""
    s = 1 - 2 * rises
    first, second, third = larger(s * b[0], 0.0), larger(s * b[1], 0.0), larger(s * b[2], 0.0)
    return first, second, third, larger(s * b[3], 0.0), larger(s * b[4], 0.0), larger(s * b[5], 0.0)


@inner(inline=True)
def _ceiling(high: Quintic, low: Quintic, m: Quintic) -> float:
    """The largest inner Bernstein coefficient of the envelope."""
    first, second = larger(high[1], -low[1]) + m[1], larger(high[2], -low[2]) + m[2]
    third, fourth = larger(high[3], -low[3]) + m[3], larger(high[4], -low[4]) + m[4]
    return larger(larger(first, second), larger(third, fourth))


@inner(inline=True)
def _exceeds(ceiling: Vector, missed: Vector, peak: Vector) -> Mask:
    return (ceiling > peak * PROVEN) & (missed > peak * (PROVEN - 1))


@inner(allocates=False)
def _sort_in(
    own: np.ndarray, upper: np.ndarray, lower: np.ndarray, missed: np.ndarray, count: int
) -> None:
    """Add a set to the curve of its mean sign, and its coefficients of the other to `missed`."""
    for lane in range(0, count, VECTOR):
        c = quintics_in(own, lane)
        b = _bernstein(c)
        rises = _rises(b)
        add_quintics(upper, lane, rises, c)
        add_quintics(lower, lane, 1 - rises, c)
        add_quintics(missed, lane, 1.0, _against(b, rises))


@inner(allocates=False)
def _set_bounds(
    upper: np.ndarray, lower: np.ndarray, bounds: np.ndarray, rows: np.ndarray, count: int
) -> None:
    """Turn the missed coefficients in `bounds` into LEFT, RIGHT, CEILING and MISSED."""
    for lane in range(0, count, VECTOR):
        high, low = _bernstein(quintics_in(upper, lane)), _bernstein(quintics_in(lower, lane))
        m = quintics_in(bounds, lane)
        left, right = larger(high[0], -low[0]) + m[0], larger(high[5], -low[5]) + m[5]
        store(bounds, LEFT + lane, left)
        store(bounds, RIGHT + lane, right)
        store(bounds, CEILING + lane, _ceiling(high, low, m))
        store(bounds, MISSED + lane, m[0] + m[1] + m[2] + m[3] + m[4] + m[5])
        store(rows, FLOOR + lane, larger(larger(left, right), load(rows, FLOOR + lane)))


@inner(inline=True)
def _on_quarter(c: Quintic, start: float) -> Quintic:
    return _bernstein(stretched(shifted(c, start), 0.25))


@inner(allocates=False)
def _miss_on_quarter(own: np.ndarray, start: float, missed: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        c = quintics_in(own, lane)
        add_quintics(missed, lane, 1.0, _against(_on_quarter(c, start), _rises(_bernstein(c))))


@inner(allocates=False)
def _doubt_quarter(
    upper: np.ndarray,
    lower: np.ndarray,
    missed: np.ndarray,
    start: float,
    rows: np.ndarray,
    count: int,
) -> None:
    """Set DOUBT where a quarter of the piece may be higher than PEAK."""
    for lane in range(0, count, VECTOR):
        high = _on_quarter(quintics_in(upper, lane), start)
        low, m = _on_quarter(quintics_in(lower, lane), start), quintics_in(missed, lane)
        ends = larger(larger(high[0], -low[0]) + m[0], larger(high[5], -low[5]) + m[5])
        ceiling, total = (
            larger(_ceiling(high, low, m), ends),
            m[0] + m[1] + m[2] + m[3] + m[4] + m[5],
        )
        doubt = _exceeds(ceiling, total, load(rows, PEAK + lane))
        store(rows, DOUBT + lane, where(doubt, 1.0, load(rows, DOUBT + lane)))


@inner(allocates=False)
def _fill_sets(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """A piece's steady loads, and each of its patterned sets, into their curves."""
    spare, steady = 3 * (len(tables.stations) - 1), len(tile.curves) - 2
    for index in range(spare, steady):
        clear(tile.curves[index], count)
    combine_states(tables, quantity, piece, tile, steady, spare, count)


@inner(allocates=False)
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
        if abs(c[0]) + inner_bound(c) + abs(value_at(c, 1.0)) > small:
            for root in range(find_roots(c, 0, roots)):
                place = count
                while cuts[place - 1] > roots[root]:
                    cuts[place], place = cuts[place - 1], place - 1
                cuts[place], count = roots[root], count + 1
    return count


@inner(allocates=False)
def _settle(
    sets: np.ndarray,
    curves: np.ndarray,
    lane: int,
    start: float,
    end: float,
    rows: np.ndarray,
    roots: np.ndarray,
    cuts: np.ndarray,
) -> None:
    """Try the patterns of every stretch of a piece, in one lane. `curves` start with the sets."""
    for cut in range(_cuts(sets, curves, lane, 1e-16 * rows[PEAK + lane], roots, cuts) - 1):
        low, width = cuts[cut], cuts[cut + 1] - cuts[cut]
        for sign in range(-1, 2 if width > 1e-14 else -1, 2):
            c = quintic_in(curves[-2], lane)
            for index in range(len(sets)):
                own = quintic_in(curves[index], lane)
                if sign * value_at(own, low + width / 2) > 0:
                    c = _sum(c, own)
            c = stretched(shifted(c, low), width)
            if larger(inner_bound(c), abs(c[0])) > rows[PEAK + lane]:
                t = highest_point(c, roots)
                height = abs(value_at(c, t))
                if height > rows[PEAK + lane] * TIE:
                    rows[POSITION + lane] = start + (low + t * width) * (end - start)
                rows[PEAK + lane] = larger(height, rows[PEAK + lane])


@inner(allocates=False)
def _look_closer(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """Raise PEAK to a piece's envelope, where that may be higher than its two curves."""
    x, sets, rows, doubts = tables.stations, tables.loads.sets, tile.rows, 0
    bounds, curves = tile.curves[2 * (len(x) - 1) + piece], tile.curves[3 * (len(x) - 1) :]
    for lane in range(0, count, VECTOR):
        ceiling, missed = load(bounds, CEILING + lane), load(bounds, MISSED + lane)
        doubts += first_of(_exceeds(ceiling, missed, load(rows, PEAK + lane))) < VECTOR
        store(rows, DOUBT + lane, 0.0)
    if not doubts:
        return
    _fill_sets(tables, quantity, piece, tile, count)
    upper, lower = tile.curves[2 * piece], tile.curves[2 * piece + 1]
    for quarter in range(4):
        clear(curves[-1], count)
        for index in range(len(sets)):
            if sets[index, ls.CASE] >= 0:
                _miss_on_quarter(curves[index], quarter / 4, curves[-1], count)
        _doubt_quarter(upper, lower, curves[-1], quarter / 4, rows, count)
    for lane in range(count):
        exceeds = _exceeds(bounds[CEILING + lane], bounds[MISSED + lane], rows[PEAK + lane])
        if exceeds and rows[DOUBT + lane]:
            _settle(sets, curves, lane, x[piece], x[piece + 1], rows, tile.roots, tile.cuts)


@inner(allocates=False)
def find_worst(tables: Tables, quantity: int, tile: Tile, count: int) -> None:
    """Set PEAK, and POSITION in spans, over all patterns."""
    x, sets, curves, rows = tables.stations, tables.loads.sets, tile.curves, tile.rows
    pieces, steady = len(x) - 1, curves[-2]
    for piece in range(pieces):
        upper, lower, bounds = curves[2 * piece], curves[2 * piece + 1], curves[2 * pieces + piece]
        _fill_sets(tables, quantity, piece, tile, count)
        clear(bounds, count)
        for place in range(0, TERMS * LANES, VECTOR):
            store(lower, place, load(steady, place))
            store(upper, place, load(steady, place))
        for index in range(len(sets)):
            if sets[index, ls.CASE] >= 0:
                _sort_in(curves[3 * pieces + index], upper, lower, bounds, count)
        _set_bounds(upper, lower, bounds, rows, count)
    find_peaks(x, curves, 2, rows, tile.roots, count)
    for piece in range(pieces):
        bounds, start, end = curves[2 * pieces + piece], x[piece], x[piece + 1]
        for lane in range(0, count, VECTOR):
            keep(rows, lane, load(bounds, LEFT + lane), start)
            keep(rows, lane, load(bounds, RIGHT + lane), end)
    for piece in range(pieces):
        _look_closer(tables, quantity, piece, tile, count)
