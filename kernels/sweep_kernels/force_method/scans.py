"""The loops over cases. Each is compiled by itself, so a study waits only for those it uses."""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method.beam_tables import Tables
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
from sweep_kernels.vectors import VECTOR, load, store, where

ROUNDING = 1e-14  # a deflection below this share of the loads' own is what their cancelling left

# Total, bending and shear deflection, and shear's share.
Deflections = tuple[np.ndarray, ...]


@inner(inline=True)
def share_of(shear: float, total: float) -> float:
    """Shear's share of a deflection; 0 where nothing deflects."""
    return where(total == 0, 0.0, shear / total)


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
        bending[case], shear[case] = bent, whole - bent
        fraction[case] = share_of(whole - bent, whole)
