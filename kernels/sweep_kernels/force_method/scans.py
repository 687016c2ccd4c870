"""The loops over cases. Each is compiled by itself, so a study waits only for those it uses.

The searches find magnitudes. With P the largest magnitude of M, M + P is nowhere negative, so the
largest sagging moment is the peak of that, less P. A second search finds it, and M - P serves for
hogging.
"""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.compatibility import solve_tile
from sweep_kernels.force_method.envelopes import find_worst
from sweep_kernels.force_method.peaks import find_peaks
from sweep_kernels.force_method.superposition import raise_to_reaction, superpose
from sweep_kernels.force_method.tiles import (
    DATUM,
    LANES,
    LOAD_BOUND,
    LOWER_BOUND,
    PEAK,
    POSITION,
    SPAN,
    CaseRange,
    add_datum,
    case_count,
    clear_row,
    padded,
    tile_in,
)
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, load, store, where

ROUNDING = 1e-14  # a deflection below this share of the loads' own is what their cancelling left
NO_SIGN = 1e-12  # a peak of one sign below this share of the other's is rounding

# Total, bending and shear deflection, and shear's share.
Deflections = tuple[np.ndarray, ...]


@inner(inline=True)
def share_of(shear: float, total: float) -> float:
    """Shear's share of a deflection; 0 where nothing deflects."""
    return where(total == 0, 0.0, shear / total)


@inner(allocates=False)
def magnitude_and_sign(quantity: int) -> tuple[int, float]:
    """The magnitude of which a quantity is one side, and 1 or -1; else the quantity and 0."""
    if not it.SAGGING_MOMENT <= quantity <= it.HOGGING_STRESS:
        return quantity, 0.0
    sags = quantity == it.SAGGING_MOMENT or quantity == it.SAGGING_STRESS
    whole = it.BENDING_MOMENT if quantity <= it.HOGGING_MOMENT else it.BENDING_STRESS
    return whole, 1.0 if sags else -1.0


@inner(allocates=False)
def _set_datum(rows: np.ndarray, sign: float, count: int) -> None:
    for lane in range(0, count, VECTOR):
        store(rows, DATUM + lane, sign * load(rows, PEAK + lane))


@inner(allocates=False)
def _remove_datum(rows: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        datum = abs(load(rows, DATUM + lane))
        beyond = load(rows, PEAK + lane) - datum
        store(rows, PEAK + lane, where(beyond > NO_SIGN * datum, beyond, 0.0))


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
    """Copy a tile's peaks to the results.

    A search passes over NaN, but LOAD_BOUND has every property that the case used. Where that is
    NaN, so are the peak and its position.
    """
    floor = ROUNDING if quantity == it.DEFLECTION or quantity == it.UPLIFT else 0.0
    for lane in range(0, count, VECTOR):
        found, bound = load(rows, PEAK + lane), load(rows, LOAD_BOUND + lane)
        found = where(found > floor * bound, found, 0.0 * bound)
        if stride == 1 and lane + VECTOR <= count:
            store(peak, start + lane, found)
            continue
        store(rows, PEAK + lane, found)
        for own in range(lane, lane + VECTOR if lane + VECTOR < count else count):
            peak[np.uint64(start + own * stride)] = rows[np.uint64(PEAK + own)]
    for lane in range(count if len(position) else 0):
        at = rows[POSITION + lane] * rows[SPAN + lane]
        position[np.uint64(start + lane * stride)] = at + 0.0 * rows[LOAD_BOUND + lane]


@kernel(allocates=False)
def scan_steady(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    """The peak of a quantity where all loads act, and its position unless that array is empty.

    The tile is in `spare`, where the last one stays for `second_peak`.
    """
    total, pieces, tile = case_count(cases), tables.searched, tile_in(spare, tables)
    quantity, sign = magnitude_and_sign(quantity)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_tile(tables, cases, quantity, rigid, first, count, tile)
        for piece in range(pieces):
            superpose(tables, quantity, piece, tile, tile.curves[piece], padded(count))
        clear_row(tile.rows, LOWER_BOUND, count)
        find_peaks(tables.stations, tile.curves, 1, tile.rows, tile.roots, padded(count))
        if sign:
            _set_datum(tile.rows, sign, count)
            for piece in range(pieces):
                add_datum(tile.curves[piece], tile.rows, count)
            clear_row(tile.rows, LOWER_BOUND, count)
            find_peaks(tables.stations, tile.curves, 1, tile.rows, tile.roots, padded(count))
            _remove_datum(tile.rows, count)
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, position)


@kernel(allocates=False)
def scan_patterns(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Like `scan_steady`, for the worst pattern."""
    total, tile = case_count(cases), tile_in(spare, tables)
    quantity, sign = magnitude_and_sign(quantity)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_tile(tables, cases, quantity, rigid, first, count, tile)
        clear_row(tile.rows, DATUM, count)
        find_worst(tables, quantity, tile, padded(count))
        if sign:
            _set_datum(tile.rows, sign, count)
            find_worst(tables, quantity, tile, padded(count))
            _remove_datum(tile.rows, count)
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, position)


@kernel(allocates=False)
def scan_reactions(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    spare: np.ndarray,
) -> None:
    """The largest upward force at the outermost supports or at the others, or downward at any.

    It is 0 if there is none.
    """
    sign = -1.0 if quantity == it.UPLIFT else 1.0
    total, bearings, tile = case_count(cases), tables.bearings, tile_in(spare, tables)
    for first in range(0, total, LANES):
        count, start = min(LANES, total - first), cases.start + first * cases.stride
        solve_tile(tables, cases, quantity, rigid, first, count, tile)
        clear_row(tile.rows, PEAK, count)
        for index in range(len(bearings)):
            is_end = index == 0 or index == len(bearings) - 1
            if quantity == it.UPLIFT or is_end == (quantity == it.END_REACTION):
                raise_to_reaction(tables, bearings[index], sign, tile, count)
        _deliver(tile.rows, quantity, start, cases.stride, count, peak, peak[:0])


@kernel(allocates=False)
def fill_by_span(
    cases: CaseRange, by_span: np.ndarray, properties: np.ndarray, per_EI: bool, out: np.ndarray
) -> None:
    """Give each case its span's deflection over its member's EI, or else its span's force.

    A member without an EI or a GA has no forces either, as on every other route.
    """
    for member in range(cases.high - cases.low):
        start, own = (
            cases.start + member * len(by_span) * cases.stride,
            np.uint64(cases.low + member),
        )
        rigidity = properties[it.EI, own]
        divisor = rigidity if per_EI else 1.0 + 0.0 * rigidity / properties[it.GA, own]
        if len(by_span) == 1:  # as for each span of a beam that has lengths
            out[np.uint64(start)] = by_span[0] / divisor
            continue
        for column in range(len(by_span)):
            out[np.uint64(start + column * cases.stride)] = by_span[column] / divisor


@kernel(allocates=False)
def rescale(
    cases: CaseRange, source: np.ndarray, factors: np.ndarray, length: float, out: np.ndarray
) -> None:
    """Multiply each case by its member's factor, or without those divide it by `length` spans."""
    width = 1 if cases.paired else len(cases.spans)
    for member in range(cases.high - cases.low):
        start, spans = (
            cases.start + member * width * cases.stride,
            cases.spans[member * cases.paired :],
        )
        for column in range(width):
            case = np.uint64(start + column * cases.stride)
            if len(factors):
                out[case] = source[case] * factors[cases.low + member]
            else:
                out[case] = source[case] / (length * spans[column])


@kernel(allocates=False)
def fill_shares(cases: CaseRange, out: Deflections) -> None:
    """The last two of `out` from the first two, which differ by no rounding if GA is infinite.

    The cases must follow one another in the results.
    """
    (total, bending, shear, fraction), width = out, 1 if cases.paired else len(cases.spans)
    for member in range(cases.high - cases.low):
        if cases.properties[0, it.GA, cases.low + member] == np.inf:
            for index in range(cases.start + member * width, cases.start + (member + 1) * width):
                bending[index] = total[index]
    for index in range(case_count(cases)):
        case = np.uint64(cases.start + index)
        whole, by_bending = total[case], bending[case]
        by_bending = by_bending if whole != 0 else 0.0
        bending[case], shear[case] = by_bending, whole - by_bending
        fraction[case] = share_of(whole - by_bending, whole)
