"""Filling the results of a block: beams by rows by spans, flat, with the span fastest.

A row is one (shear model, material, section). `rows` holds EI, GA and weight per length, one
line each. With `paired`, row i goes with span i alone.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams.closed import ClosedForm, closed_form, span_terms
from sweep_kernels.beams.lanes import (
    EI,
    GA,
    LANES,
    PEAK,
    POSITION,
    SPAN,
    WEIGHT,
    combine_states,
    new_tile,
    solve_weights,
)
from sweep_kernels.beams.layout import has_kind, moves_with_span
from sweep_kernels.beams.peaks import find_peaks
from sweep_kernels.beams.unit_states import Tables, build_tables
from sweep_kernels.jit import inlined, inner, kernel, spliced

SPAN_STRIP = 4096  # so many spans' terms stay in the cache


class Results(NamedTuple):
    """Where the results go. Each of the last three may be empty, and is then not computed."""

    deflection: np.ndarray
    bending_deflection: np.ndarray
    shear_deflection: np.ndarray
    shear_fraction: np.ndarray
    position: np.ndarray
    bending_moment: np.ndarray
    shear_force: np.ndarray


class Cases(NamedTuple):
    """Every row with every span. Case n goes to `start + n * stride` in the results."""

    rows: np.ndarray
    spans: np.ndarray
    start: int
    stride: int
    paired: bool


@inlined
def _share(shear: float, total: float) -> float:
    return shear / total if total > 0 else 0.0


@inner
def _load_lanes(cases: Cases, first: int, count: int, lanes: np.ndarray) -> None:
    rows, spans = cases.rows, cases.spans
    row, column = (first, first) if cases.paired else divmod(first, len(spans))
    done = 0
    while done < count:
        run = 1 if cases.paired else min(count - done, len(spans) - column)
        bending, shear, weight = rows[0, row], rows[1, row], rows[2, row]
        for step in range(run):
            lane = np.uint64(done + step)
            lanes[np.uint64(SPAN) + lane] = spans[np.uint64(column + step)]
            lanes[np.uint64(EI) + lane] = bending
            lanes[np.uint64(GA) + lane] = shear
            lanes[np.uint64(WEIGHT) + lane] = weight
        done, row, column = done + run, row + 1, column + 1 if cases.paired else 0


@inner
def _to_si(quantity: int, lanes: np.ndarray, count: int) -> None:
    if quantity == it.DEFLECTION:
        for lane in range(count):
            span = lanes[SPAN + lane]
            lanes[PEAK + lane] = lanes[PEAK + lane] * (span * span * span) / lanes[EI + lane]
            lanes[POSITION + lane] *= span
    elif quantity == it.BENDING_MOMENT:
        for lane in range(count):
            lanes[PEAK + lane] *= lanes[SPAN + lane]


@inner
def _scan(
    tables: Tables, quantity: int, cases: Cases, peak: np.ndarray, position: np.ndarray
) -> None:
    """The peak of one quantity in every case, and its position unless that array is empty."""
    total = cases.rows.shape[1] * (1 if cases.paired else len(cases.spans))
    tile = new_tile(tables)
    for first in range(0, total if len(peak) else 0, LANES):
        count = min(LANES, total - first)
        _load_lanes(cases, first, count, tile.rows)
        solve_weights(tables, tile, count)
        combine_states(tables, quantity, tile, count)
        find_peaks(tables.stations, tile, count)
        _to_si(quantity, tile.rows, count)
        start = cases.start + first * cases.stride
        for lane in range(count):
            peak[np.uint64(start + lane * cases.stride)] = tile.rows[PEAK + lane]
        for lane in range(count if len(position) else 0):
            position[np.uint64(start + lane * cases.stride)] = tile.rows[POSITION + lane]


@spliced
def _scan_once_a_span(
    tables: Tables, quantity: int, cases: Cases, divisors: np.ndarray, peak: np.ndarray
) -> None:
    """Like `_scan` without shear, where a row's only effect is to divide the peak."""
    unit, spans = np.zeros((3, 1)), len(cases.spans)
    unit[0, 0], unit[1, 0] = 1.0, np.inf
    once = np.empty(spans)
    _scan(tables, quantity, Cases(unit, cases.spans, 0, 1, False), once, once[:0])
    for row in range(len(divisors)):
        start, divisor = cases.start + row * spans * cases.stride, divisors[row]
        for column in range(spans):
            peak[np.uint64(start + column * cases.stride)] = once[column] / divisor


@spliced
def _fill_general(tables: Tables, cases: Cases, alike: bool, out: Results) -> None:
    """Total and bending deflection. Rows are `alike` if, without shear, they only scale a beam."""
    quantity, bending = it.DEFLECTION, out.bending_deflection
    _scan(tables, quantity, cases, out.deflection, out.position)
    if alike:
        _scan_once_a_span(tables, quantity, cases, cases.rows[0], bending)
    else:
        rigid = cases.rows.copy()
        rigid[1] = np.inf
        without_shear = Cases(rigid, cases.spans, cases.start, cases.stride, cases.paired)
        _scan(tables, quantity, without_shear, bending, bending[:0])


@spliced
def _fill_forces(tables: Tables, cases: Cases, alike: bool, out: Results) -> None:
    """Largest moment and shear force. Rows are `alike` if they all have the same."""
    for quantity in range(it.BENDING_MOMENT, it.SHEAR_FORCE + 1):
        peak = out.bending_moment if quantity == it.BENDING_MOMENT else out.shear_force
        if len(peak) and alike:
            _scan_once_a_span(tables, quantity, cases, np.full(cases.rows.shape[1], 1.0), peak)
        elif len(peak):
            _scan(tables, quantity, cases, peak, peak[:0])


@inner
def _fill_shares(out: Results, start: int, count: int) -> None:
    total, bending = out.deflection[start:], out.bending_deflection[start:]
    shear, fraction = out.shear_deflection[start:], out.shear_fraction[start:]
    for case in range(count):
        added = total[case] - bending[case]
        shear[case], fraction[case] = added, _share(added, total[case])


@inner
def fill_strip(terms: np.ndarray, count: int, cases: Cases, weighed: bool, out: Results) -> None:
    """The innermost loop of a closed form: every row at `count` spans with known `terms`."""
    total, bending = out.deflection, out.bending_deflection
    shear, fraction = out.shear_deflection, out.shear_fraction
    for row in range(cases.rows.shape[1]):
        per_ei, per_ga = 1 / cases.rows[0, row], 1 / cases.rows[1, row]
        weight, start = cases.rows[2, row], cases.start + row * len(cases.spans)
        for column in range(count):
            bent, slid = terms[column], terms[SPAN_STRIP + column]
            if weighed:  # the compiler makes one loop with this and one without
                bent += weight * terms[2 * SPAN_STRIP + column]
                slid += weight * terms[3 * SPAN_STRIP + column]
            bent, slid, case = bent * per_ei, slid * per_ga, np.uint64(start + column)
            total[case], bending[case], shear[case] = bent + slid, bent, slid
            fraction[case] = _share(slid, bent + slid)


@inner
def _fill_closed(form: ClosedForm, cases: Cases, weighed: bool, out: Results) -> None:
    spans, terms = cases.spans, np.empty(4 * SPAN_STRIP)
    for first in range(0, len(spans), SPAN_STRIP):
        count = min(SPAN_STRIP, len(spans) - first)
        for column in range(count):
            found = span_terms(form.peaks, spans[first + column])
            for term in range(4):
                terms[term * SPAN_STRIP + column] = found[term]
        fill_strip(
            terms, count, Cases(cases.rows, spans, cases.start + first, 1, False), weighed, out
        )
    for row in range(cases.rows.shape[1] if len(out.position) else 0):
        for column in range(len(spans)):
            out.position[cases.start + row * len(spans) + column] = form.position * spans[column]


@spliced
def _fill_beam(items: np.ndarray, cases: Cases, out: Results) -> None:
    weighed = has_kind(items, it.SELF_WEIGHT)
    scalable = not (weighed or cases.paired or has_kind(items, it.SPRING))
    moves = moves_with_span(items)
    for column in range(len(cases.spans) if moves else 1):
        tables, part = build_tables(items, cases.spans[column]), cases
        if moves:
            rows = cases.rows[:, column : column + 1].copy() if cases.paired else cases.rows
            spans = cases.spans[column : column + 1]
            part = Cases(rows, spans, cases.start + column, len(cases.spans), False)
        elif not cases.paired:
            form = closed_form(tables)
            if form.holds:
                _fill_closed(form, cases, weighed, out)
                _fill_forces(tables, cases, scalable, out)
                return
        _fill_general(tables, part, scalable, out)
        _fill_forces(tables, part, scalable and tables.flexibility.shape[1] == 0, out)
    _fill_shares(out, cases.start, cases.rows.shape[1] * (1 if cases.paired else len(cases.spans)))


@kernel
def fill_block(
    offsets: np.ndarray,
    all_items: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    paired: bool,
    out: Results,
) -> None:
    """Every result of the sound beams whose items lie between consecutive `offsets`."""
    each = rows.shape[1] * (1 if paired else len(spans))
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        _fill_beam(items, Cases(rows, spans, beam * each, 1, paired), out)


@kernel
def fill_shear_ratios(
    offsets: np.ndarray, all_items: np.ndarray, spans: np.ndarray, ratios: np.ndarray
) -> None:
    """Set `ratios[beam, span]` so that shear over bending deflection is that times EI/GA.

    They stay as they are for a beam of which that is not true.
    """
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        if moves_with_span(items) or has_kind(items, it.SELF_WEIGHT):
            continue
        form = closed_form(build_tables(items, spans[0]))
        for column in range(len(spans) if form.holds else 0):
            bending, shear, _, _ = span_terms(form.peaks, spans[column])
            ratios[beam, column] = _share(shear, bending)
