"""The worst of all patterns, exactly, without trying each.

With s the steady loads' effect at a point, and p_k that of patterned set k, the envelope is

    s + sum of max(p_k, 0) above, and s + sum of min(p_k, 0) below,

as when loads are placed on an influence line. On most pieces no set changes its sign, so two curves
are the envelope: the upper has the sets whose mean is positive, and the lower has the others. The
Bernstein coefficients of the opposite sign prove that, or bound the excess: first on the piece, and
then on its quarters. Where the bound could still hold the peak, the piece is cut at the sets'
roots, and each stretch has its own pattern.
"""

import numpy as np

from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.peaks import PROVEN, TIE, find_peaks, raise_peak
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
from sweep_kernels.force_method.superposition import superpose
from sweep_kernels.force_method.tiles import (
    AT_LEFT,
    AT_RIGHT,
    EXCESS,
    INNER_BOUND,
    LANES,
    LOWER_BOUND,
    OPPOSED,
    PEAK,
    POSITION,
    STEADY,
    UNPROVEN,
    Tile,
    add_datum,
    add_quintics,
    clear_curve,
    clear_row,
    quintic_in,
    quintics_in,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Mask, Vector, first_of, load, store, where


@inner(inline=True)
def _bernstein(c: Quintic) -> Quintic:
    first, second, third, fourth = inner_bernstein(c)
    return c[0], first, second, third, fourth, value_at(c, 1.0)


@inner(inline=True)
def _sum(a: Quintic, b: Quintic) -> Quintic:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]


@inner(inline=True)
def _is_positive(b: Quintic) -> Vector:
    """1 if the mean of a polynomial with these Bernstein coefficients is positive, and else 0."""
    return where(b[0] + b[1] + b[2] + b[3] + b[4] + b[5] > 0, 1.0, 0.0)


@inner(inline=True)
def _opposed(b: Quintic, positive: float) -> Quintic:
    """The sizes of the coefficients whose sign is not that of the mean."""
    s = 1 - 2 * positive
    first, second, third = larger(s * b[0], 0.0), larger(s * b[1], 0.0), larger(s * b[2], 0.0)
    return first, second, third, larger(s * b[3], 0.0), larger(s * b[4], 0.0), larger(s * b[5], 0.0)


@inner(inline=True)
def _inner_bound(high: Quintic, low: Quintic, m: Quintic) -> float:
    """The largest inner Bernstein coefficient of the envelope; `m` are the opposed ones."""
    first, second = larger(high[1], -low[1]) + m[1], larger(high[2], -low[2]) + m[2]
    third, fourth = larger(high[3], -low[3]) + m[3], larger(high[4], -low[4]) + m[4]
    return larger(larger(first, second), larger(third, fourth))


@inner(inline=True)
def _may_exceed(bound: Vector, excess: Vector, peak: Vector) -> Mask:
    return (bound > peak * PROVEN) & (excess > peak * (PROVEN - 1))


@inner(allocates=False)
def _add_by_sign(
    curve: np.ndarray, upper: np.ndarray, lower: np.ndarray, opposed: np.ndarray, count: int
) -> None:
    """Add a set to the curve of its mean sign, and its coefficients of the other to `opposed`."""
    for lane in range(0, count, VECTOR):
        c = quintics_in(curve, lane)
        b = _bernstein(c)
        positive = _is_positive(b)
        add_quintics(upper, lane, positive, c)
        add_quintics(lower, lane, 1 - positive, c)
        add_quintics(opposed, lane, 1.0, _opposed(b, positive))


@inner(allocates=False)
def _set_bounds(tile: Tile, piece: int, count: int) -> None:
    """Fill a piece's row of `envelopes`, and raise LOWER_BOUND to the values at its ends."""
    upper, lower = tile.curves[2 * piece], tile.curves[2 * piece + 1]
    envelope, opposed, rows = tile.envelopes[piece], tile.set_curves[OPPOSED], tile.rows
    for lane in range(0, count, VECTOR):
        high, low = _bernstein(quintics_in(upper, lane)), _bernstein(quintics_in(lower, lane))
        m = quintics_in(opposed, lane)
        left, right = larger(high[0], -low[0]) + m[0], larger(high[5], -low[5]) + m[5]
        store(envelope, AT_LEFT + lane, left)
        store(envelope, AT_RIGHT + lane, right)
        store(envelope, INNER_BOUND + lane, _inner_bound(high, low, m))
        store(envelope, EXCESS + lane, m[0] + m[1] + m[2] + m[3] + m[4] + m[5])
        store(rows, LOWER_BOUND + lane, larger(larger(left, right), load(rows, LOWER_BOUND + lane)))


@inner(inline=True)
def _on_quarter(c: Quintic, start: float) -> Quintic:
    return _bernstein(stretched(shifted(c, start), 0.25))


@inner(allocates=False)
def _oppose_on_quarter(curve: np.ndarray, start: float, opposed: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        c = quintics_in(curve, lane)
        add_quintics(
            opposed, lane, 1.0, _opposed(_on_quarter(c, start), _is_positive(_bernstein(c)))
        )


@inner(allocates=False)
def _bound_quarter(
    upper: np.ndarray,
    lower: np.ndarray,
    opposed: np.ndarray,
    start: float,
    rows: np.ndarray,
    count: int,
) -> None:
    """Set UNPROVEN where a quarter of the piece may be higher than PEAK."""
    for lane in range(0, count, VECTOR):
        high = _on_quarter(quintics_in(upper, lane), start)
        low, m = _on_quarter(quintics_in(lower, lane), start), quintics_in(opposed, lane)
        ends = larger(larger(high[0], -low[0]) + m[0], larger(high[5], -low[5]) + m[5])
        bound = larger(_inner_bound(high, low, m), ends)
        excess = m[0] + m[1] + m[2] + m[3] + m[4] + m[5]
        unproven = _may_exceed(bound, excess, load(rows, PEAK + lane))
        store(rows, UNPROVEN + lane, where(unproven, 1.0, load(rows, UNPROVEN + lane)))


@inner(allocates=False)
def fill_sets(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """A piece's steady loads, and each of its patterned sets, into their curves."""
    for index in range(len(tables.loads.sets)):
        clear_curve(tile.set_curves[index], count)
    superpose(tables, quantity, piece, tile, tile.set_curves[STEADY], count)
    add_datum(tile.set_curves[STEADY], tile.rows, count)


@inner(allocates=False)
def cut_at_roots(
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
def under_worst_pattern(
    sets: np.ndarray, curves: np.ndarray, lane: int, t: float, sign: int
) -> Quintic:
    """The steady loads, with each set whose effect at `t` has this sign."""
    total = quintic_in(curves[STEADY], lane)
    for index in range(len(sets)):
        of_set = quintic_in(curves[index], lane)
        if sign * value_at(of_set, t) > 0:
            total = _sum(total, of_set)
    return total


@inner(allocates=False)
def _try_patterns(
    sets: np.ndarray,
    curves: np.ndarray,
    lane: int,
    start: float,
    end: float,
    rows: np.ndarray,
    roots: np.ndarray,
    cuts: np.ndarray,
) -> None:
    """Try the patterns of every stretch of a piece, in one lane. `curves` are the sets'."""
    for cut in range(cut_at_roots(sets, curves, lane, 1e-16 * rows[PEAK + lane], roots, cuts) - 1):
        low, width = cuts[cut], cuts[cut + 1] - cuts[cut]
        for sign in range(-1, 2 if width > 1e-14 else -1, 2):
            c = under_worst_pattern(sets, curves, lane, low + width / 2, sign)
            c = stretched(shifted(c, low), width)
            if larger(inner_bound(c), abs(c[0])) > rows[PEAK + lane]:
                t = highest_point(c, roots)
                value = abs(value_at(c, t))
                if value > rows[PEAK + lane] * TIE:
                    rows[POSITION + lane] = start + (low + t * width) * (end - start)
                rows[PEAK + lane] = larger(value, rows[PEAK + lane])


@inner(allocates=False)
def _look_closer(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """Raise PEAK to a piece's envelope, where that may be higher than its two curves."""
    x, sets, rows, any_unproven = tables.stations, tables.loads.sets, tile.rows, False
    envelope, curves = tile.envelopes[piece], tile.set_curves
    for lane in range(0, count, VECTOR):
        bound, excess = load(envelope, INNER_BOUND + lane), load(envelope, EXCESS + lane)
        any_unproven |= first_of(_may_exceed(bound, excess, load(rows, PEAK + lane))) < VECTOR
    if not any_unproven:
        return
    clear_row(rows, UNPROVEN, count)
    fill_sets(tables, quantity, piece, tile, count)
    upper, lower = tile.curves[2 * piece], tile.curves[2 * piece + 1]
    for quarter in range(4):
        clear_curve(curves[OPPOSED], count)
        for index in range(len(sets)):
            if sets[index, ls.CASE] >= 0:
                _oppose_on_quarter(curves[index], quarter / 4, curves[OPPOSED], count)
        _bound_quarter(upper, lower, curves[OPPOSED], quarter / 4, rows, count)
    for lane in range(count):
        if rows[UNPROVEN + lane] and _may_exceed(
            envelope[INNER_BOUND + lane], envelope[EXCESS + lane], rows[PEAK + lane]
        ):
            _try_patterns(sets, curves, lane, x[piece], x[piece + 1], rows, tile.roots, tile.cuts)


@inner(allocates=False)
def _fill_two_curves(tables: Tables, quantity: int, piece: int, tile: Tile, count: int) -> None:
    """A piece's upper and lower curve, and the OPPOSED coefficients that they leave out."""
    upper, lower = tile.curves[2 * piece], tile.curves[2 * piece + 1]
    steady, opposed, sets = tile.set_curves[STEADY], tile.set_curves[OPPOSED], tables.loads.sets
    fill_sets(tables, quantity, piece, tile, count)
    clear_curve(opposed, count)
    for lane in range(0, count, VECTOR):
        for place in range(lane, TERMS * LANES, LANES):
            store(lower, place, load(steady, place))
            store(upper, place, load(steady, place))
    for index in range(len(sets)):
        if sets[index, ls.CASE] >= 0:
            _add_by_sign(tile.set_curves[index], upper, lower, opposed, count)


@inner(allocates=False)
def find_worst(tables: Tables, quantity: int, tile: Tile, count: int) -> None:
    """Set PEAK, and POSITION in spans, over all patterns."""
    x, rows, pieces = tables.stations, tile.rows, tables.searched
    clear_row(rows, LOWER_BOUND, count)
    for piece in range(pieces):
        _fill_two_curves(tables, quantity, piece, tile, count)
        _set_bounds(tile, piece, count)
    find_peaks(x, tile.curves, 2, rows, tile.roots, count)
    for piece in range(pieces):
        for lane in range(0, count, VECTOR):
            raise_peak(rows, lane, load(tile.envelopes[piece], AT_LEFT + lane), x[piece])
            raise_peak(rows, lane, load(tile.envelopes[piece], AT_RIGHT + lane), x[piece + 1])
    for piece in range(pieces):
        _look_closer(tables, quantity, piece, tile, count)
