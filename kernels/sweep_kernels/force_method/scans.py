"""The loops over cases. Each is compiled by itself, so a study waits only for those it uses."""

from collections.abc import Callable
from operator import getitem

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.closed import span_terms
from sweep_kernels.force_method.envelopes import find_worst
from sweep_kernels.force_method.lanes import combine_states, sets_of, solve_lanes, weight_row
from sweep_kernels.force_method.peaks import find_peaks
from sweep_kernels.force_method.quintics import larger
from sweep_kernels.force_method.tiles import (
    LANES,
    NOISE,
    PEAK,
    POSITION,
    SPAN,
    Cases,
    Tile,
    case_count,
    padded,
    tile_in,
)
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, expect_store, load, store, where

SPAN_STRIP = 4096  # so many spans' terms stay in the cache
AHEAD = 256  # values before a store at which its cache line is asked for
ROUNDING = 1e-14  # a deflection below this share of the loads' own is what their cancelling left

# Total, bending and shear deflection, and shear's share.
Deflections = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
# Of a closed form: the terms of some spans, their count, the first member's first case, the number
# of all spans, and whether the beam carries its weight.
Strip = tuple[np.ndarray, int, int, int, bool]


@inner(inline=True)
def _share(shear: float, total: float) -> float:
    return where(total > 0, shear / total, 0.0)


@inner(allocates=False)
def _deliver(
    rows: np.ndarray,
    quantity: int,
    start: int,
    stride: int,
    count: int,
    peak: np.ndarray,
    position: np.ndarray,
) -> None:
    """Copy a tile's peaks to the results. What is undefined in the weights stays so."""
    floor = ROUNDING if quantity == it.DEFLECTION else 0.0
    for lane in range(0, count, VECTOR):
        found, noise = load(rows, PEAK + lane), load(rows, NOISE + lane)
        found = where(found > floor * noise, found, 0.0 * noise)
        if stride == 1 and lane + VECTOR <= count:
            store(peak, start + lane, found)
            continue
        store(rows, PEAK + lane, found)
        for own in range(lane, lane + VECTOR if lane + VECTOR < count else count):
            peak[np.uint64(start + own * stride)] = rows[np.uint64(PEAK + own)]
    for lane in range(count if len(position) else 0):
        position[np.uint64(start + lane * stride)] = rows[POSITION + lane] * rows[SPAN + lane]


@kernel(allocates=False)
def scan_steady(
    tables: Tables,
    cases: Cases,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    """The peak of a quantity where all loads act, and its position unless that array is empty.

    The tile is in `spare`, where the last one stays for `rivals`.
    """
    total, pieces, tile = case_count(cases), len(tables.stations) - 1, tile_in(spare, tables)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_lanes(tables, cases, quantity, rigid, first, count, tile)
        for piece in range(pieces):
            combine_states(tables, quantity, piece, tile, piece, pieces, padded(count))
        find_peaks(tables.stations, tile.curves, 1, tile.rows, tile.roots, padded(count))
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, position)


@kernel(allocates=False)
def scan_patterns(
    tables: Tables,
    cases: Cases,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Like `scan_steady`, for the worst pattern."""
    total, tile = case_count(cases), tile_in(spare, tables)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_lanes(tables, cases, quantity, rigid, first, count, tile)
        find_worst(tables, quantity, tile, padded(count))
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, position)


@inner(allocates=False)
def _worst_reaction(tables: Tables, joint: int, tile: Tile, count: int) -> None:
    """Raise PEAK to the upward force at a joint under its worst pattern."""
    (loads, sets, _), redundants, sums = tables.loads, len(tables.reach), tile.curves
    for index in range(len(sets) + 1):
        for lane in range(count):
            sums[index, lane] = 0.0
    for state in range(redundants + len(loads)):
        force = tables.states.reactions[state, joint, 0]
        for index in sets_of(state, redundants, loads, len(sets)) if force != 0 else range(0):
            weight = tile.weights[weight_row(state, redundants, len(loads), index)]
            for lane in range(count):
                sums[index + 1, lane] += force * weight[lane]
    for index in range(len(sets)):
        least = -np.inf if sets[index, ls.CASE] < 0 else 0.0
        for lane in range(count):
            sums[0, lane] += larger(sums[index + 1, lane], least)
    for lane in range(count):
        tile.rows[PEAK + lane] = larger(sums[0, lane], tile.rows[PEAK + lane])


@kernel(allocates=False)
def scan_reactions(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, peak: np.ndarray, spare: np.ndarray
) -> None:
    """The largest upward force at the outermost supports, or at the others; 0 if there is none."""
    total, bearings, tile = case_count(cases), tables.bearings, tile_in(spare, tables)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_lanes(tables, cases, quantity, rigid, first, count, tile)
        tile.rows[PEAK : PEAK + LANES] = 0.0
        for index in range(len(bearings)):
            if (index == 0 or index == len(bearings) - 1) == (quantity == it.END_REACTION):
                _worst_reaction(tables, bearings[index], tile, count)
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, peak[:0])


@kernel(allocates=False)
def spread(
    cases: Cases, by_span: np.ndarray, factor: float, divisors: np.ndarray, out: np.ndarray
) -> None:
    """Give each case its span's value times `factor`, over its member's divisor if it has one."""
    if len(by_span) == 1 and len(divisors):  # as for each span of a beam that has lengths
        for member in range(cases.high - cases.low):
            case = np.uint64(cases.start + member * cases.stride)
            out[case] = factor * by_span[0] / divisors[np.uint64(cases.low + member)]
        return
    for member in range(cases.high - cases.low):
        start = cases.start + member * len(by_span) * cases.stride
        divisor = divisors[cases.low + member] if len(divisors) else 1.0
        for column in range(len(by_span)):
            out[np.uint64(start + column * cases.stride)] = factor * by_span[column] / divisor


@kernel(allocates=False)
def rescale(
    cases: Cases, source: np.ndarray, factors: np.ndarray, length: float, out: np.ndarray
) -> None:
    """Multiply each case by its member's factor, or without those divide it by `length` spans."""
    each = 1 if cases.paired else len(cases.spans)
    for member in range(cases.high - cases.low):
        start, spans = (
            cases.start + member * each * cases.stride,
            cases.spans[member * cases.paired :],
        )
        for column in range(each):
            case = np.uint64(start + column * cases.stride)
            if len(factors):
                out[case] = source[case] * factors[cases.low + member]
            else:
                out[case] = source[case] / (length * spans[column])


@kernel(allocates=False)
def fill_shares(cases: Cases, out: Deflections) -> None:
    """The last two of `out` from the first two, which differ by no rounding if GA is infinite.

    The cases must follow one another in the results.
    """
    (total, bending, shear, fraction), each = out, 1 if cases.paired else len(cases.spans)
    for member in range(cases.high - cases.low):
        if cases.properties[0, it.GA, cases.low + member] == np.inf:
            for index in range(cases.start + member * each, cases.start + (member + 1) * each):
                bending[index] = total[index]
    for index in range(case_count(cases)):
        case = np.uint64(cases.start + index)
        whole, bent = total[case], bending[case]
        bent = bent if whole != 0 else 0.0
        bending[case], shear[case], fraction[case] = bent, whole - bent, _share(whole - bent, whole)


@inner(inline=True)
def _closed_parts(read: Callable, strip: Strip, column: int, member: tuple) -> tuple:
    """Bending and shear deflection, as floats or vectors. `member` is 1/EI, 1/GA and the weight."""
    terms, weighed = strip[0], strip[4]
    bent, slid = read(terms, column), read(terms, SPAN_STRIP + column)
    if weighed:  # the compiler makes one loop with this and one without
        bent = bent + member[2] * read(terms, 2 * SPAN_STRIP + column)
        slid = slid + member[2] * read(terms, 3 * SPAN_STRIP + column)
    return bent * member[0], slid * member[1]


@inner(inline=True)
def _closed_result(read: Callable, strip: Strip, column: int, member: tuple, which: int) -> float:
    bent, slid = _closed_parts(read, strip, column, member)
    if which == 3:
        return _share(slid, bent + slid)
    return bent + slid if which == 0 else bent if which == 1 else slid


@inner(inline=True)
def _closed_member(own: np.ndarray, member: int) -> tuple:
    return 1 / own[it.EI, member], 1 / own[it.GA, member], own[it.WEIGHT, member]


@inner(allocates=False)
def fill_strip(strip: Strip, own: np.ndarray, members: tuple[int, int], out: Deflections) -> None:
    """The innermost loop of a closed form: the members at a strip of spans."""
    (_, count, start, spans, _), (total, bending, shear, fraction) = strip, out
    for member in range(members[0], members[1]):
        factors, first = _closed_member(own, member), start + (member - members[0]) * spans
        for column in range(count):
            bent, slid = _closed_parts(getitem, strip, column, factors)
            case = np.uint64(first + column)
            bending[case], shear[case], fraction[case] = bent, slid, _share(slid, bent + slid)
            total[case] = bent + slid


@inner(allocates=False)
def fill_strip_of_one(
    strip: Strip, own: np.ndarray, members: tuple[int, int], which: int, out: np.ndarray
) -> None:
    """`fill_strip` for one of the four results, in memory that is not in the cache.

    The stores drive the terms out of the nearest cache, so each load of them serves four members.
    """
    (_, count, start, spans, _), low, last = strip, members[0], members[1] - 1
    for member in range(low, last + 1, 4):
        four = member, min(member + 1, last), min(member + 2, last), min(member + 3, last)
        a, b = _closed_member(own, four[0]), _closed_member(own, four[1])
        c, d = _closed_member(own, four[2]), _closed_member(own, four[3])
        for column in range(0, count - VECTOR + 1, VECTOR):
            vectors = (
                _closed_result(load, strip, column, a, which),
                _closed_result(load, strip, column, b, which),
                _closed_result(load, strip, column, c, which),
                _closed_result(load, strip, column, d, which),
            )
            ahead = AHEAD if column + AHEAD < count else AHEAD + 4 * spans - count
            for line in range(4):
                case = start + (four[line] - low) * spans + column
                expect_store(out, case + ahead)
                store(out, case, vectors[line])
        for line, factors in enumerate((a, b, c, d)):
            for column in range(count - count % VECTOR, count):
                case = start + (four[line] - low) * spans + column
                out[np.uint64(case)] = _closed_result(getitem, strip, column, factors, which)


@kernel
def fill_closed(
    peaks: np.ndarray,
    weighed: bool,
    own: np.ndarray,
    spans: np.ndarray,
    start: int,
    members: tuple[int, int],
    out: Deflections,
) -> bool:
    """A closed form, for a run of members at every span. Three of `out` may be empty.

    Like the kernels of curves, it tells whether it left a case out, which it never does.
    """
    terms = np.empty(4 * SPAN_STRIP)
    for first in range(0, len(spans), SPAN_STRIP):
        count = min(SPAN_STRIP, len(spans) - first)
        for column in range(count):
            found = span_terms(peaks, spans[first + column])
            for term in range(4):
                terms[term * SPAN_STRIP + column] = found[term]
        strip = terms, count, start + first, len(spans), weighed
        if len(out[0]) and len(out[1]):
            fill_strip(strip, own, members, out)
            continue
        for which in range(4):
            if len(out[which]):
                fill_strip_of_one(strip, own, members, which, out[which])
    return False
