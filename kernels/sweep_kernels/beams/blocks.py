"""Filling the results of a block: beams by members by spans, flat, with the span fastest.

These functions only choose among the loops of `scans`. For a few beams Python runs them as they
stand, and `fill_block` is compiled only for many.
"""

import math
from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams import scans
from sweep_kernels.beams.beam_tables import Tables, build_tables
from sweep_kernels.beams.layout import moves_with_span
from sweep_kernels.beams.tiles import Cases, level_index, part_of
from sweep_kernels.beams.unit_states import build_frame
from sweep_kernels.jit import borrowing, inner, kernel, spliced


class Results(NamedTuple):
    """Where the results go, starting with the quantities of `items`. An empty one is left out.

    The last four need `deflection`, and the three before `position` go together.
    """

    deflection: np.ndarray
    bending_moment: np.ndarray
    shear_force: np.ndarray
    bending_stress: np.ndarray
    shear_stress: np.ndarray
    deflection_over_bay: np.ndarray
    end_reaction: np.ndarray
    inner_reaction: np.ndarray
    bending_deflection: np.ndarray
    shear_deflection: np.ndarray
    shear_fraction: np.ndarray
    position: np.ndarray


@spliced
def scan(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, peak: np.ndarray, position: np.ndarray
) -> None:
    """The peak of a quantity in every case. If `rigid`, shear does not deform the beam."""
    if quantity >= it.END_REACTION:
        scans.scan_reactions(tables, cases, quantity, rigid, peak)
    elif tables.traits.patterned:
        scans.scan_patterns(tables, cases, quantity, rigid, peak, position)
    else:
        scans.scan_steady(tables, cases, quantity, rigid, peak, position)


@borrowing
def _level(tables: Tables, cases: Cases) -> int:
    """Where the members' properties are, for a beam with one level of creep at most."""
    return level_index(cases.levels, tables.loads.levels[0]) if len(tables.loads.levels) else 0


@borrowing
def _is_closed(tables: Tables, cases: Cases) -> bool:
    return not (cases.paired or math.isnan(tables.traits.position))


@borrowing
def _depends_on_span_alone(tables: Tables, cases: Cases, quantity: int, rigid: bool) -> bool:
    """Whether every member has the same value, or for a deflection the same times 1/EI."""
    if cases.paired or not tables.traits.same_loads:
        return False
    if quantity == it.DEFLECTION:
        return rigid and not tables.traits.springs and len(tables.loads.levels) <= 1
    is_force = quantity <= it.SHEAR_FORCE or quantity >= it.END_REACTION
    return is_force and (len(tables.reach) == 0 or _is_closed(tables, cases))


@spliced
def _fill_once_a_span(tables: Tables, cases: Cases, quantity: int, peak: np.ndarray) -> None:
    unit, found = np.ones((len(cases.levels), it.LOAD_SCALES, 1)), np.empty(len(cases.spans))
    scan(
        tables,
        Cases(unit, cases.levels, cases.spans, 0, 1, 0, 1, False),
        quantity,
        True,
        found,
        found[:0],
    )
    divisors = cases.properties[_level(tables, cases), it.EI]
    scans.spread(cases, found, 1.0, divisors if quantity == it.DEFLECTION else found[:0], peak)


@spliced
def _fill_quantity(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, peak: np.ndarray, position: np.ndarray
) -> None:
    if _depends_on_span_alone(tables, cases, quantity, rigid):
        _fill_once_a_span(tables, cases, quantity, peak)
    else:
        scan(tables, cases, quantity, rigid, peak, position)


@borrowing
def finish_shares(cases: Cases, out: Results) -> None:
    """Shear's part, where it is wanted, from the two deflections at all spans of one beam."""
    if len(out.shear_fraction):
        four = out.deflection, out.bending_deflection, out.shear_deflection, out.shear_fraction
        scans.fill_shares(cases, four)


@spliced
def _fill_deflections(tables: Tables, cases: Cases, total: np.ndarray, out: Results) -> None:
    """The deflection into `total`, and those of its companions that `out` has."""
    shares, traits = len(out.shear_fraction) > 0, tables.traits
    if _is_closed(tables, cases):
        four = total, out.bending_deflection, out.shear_deflection, out.shear_fraction
        own, four = (
            cases.properties[_level(tables, cases)],
            four if shares else (total, total, total, total),
        )
        run = cases.low, cases.high
        scans.fill_closed(tables.peaks, traits.weighed, own, run, cases.spans, cases.start, four)
        if len(out.position):
            scans.spread(cases, cases.spans, traits.position, total[:0], out.position)
        return
    _fill_quantity(tables, cases, it.DEFLECTION, False, total, out.position)
    if shares:
        _fill_quantity(tables, cases, it.DEFLECTION, True, out.bending_deflection, total[:0])
    if cases.stride == 1:
        finish_shares(cases, out)


@borrowing
def _simpler(tables: Tables, quantity: int) -> int:
    """The quantity of which this one is a multiple; itself if there is none."""
    if quantity == it.DEFLECTION_OVER_BAY and tables.traits.even_bays:
        return it.DEFLECTION
    is_stress = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if is_stress and not tables.traits.tapered and len(tables.loads.levels) <= 1:
        return quantity - it.BENDING_STRESS + it.BENDING_MOMENT
    return quantity


@spliced
def fill_beam(tables: Tables, cases: Cases, out: Results) -> None:
    """Every result of one beam, at spans that share its tables.

    A beam that is filled span by span then needs `finish_shares`.
    """
    for quantity in range(it.INNER_REACTION + 1):
        peak = out[quantity]
        if len(peak):
            simpler = _simpler(tables, quantity)
            source = out[simpler] if len(out[simpler]) else peak
            if simpler == quantity or not len(out[simpler]):
                if simpler == it.DEFLECTION:
                    _fill_deflections(tables, cases, peak, out)
                else:
                    _fill_quantity(tables, cases, simpler, False, peak, peak[:0])
            if simpler != quantity:
                column = it.STRESS_PER_MOMENT + simpler - it.BENDING_MOMENT
                factors = (
                    peak[:0]
                    if simpler == it.DEFLECTION
                    else cases.properties[_level(tables, cases), column]
                )
                scans.rescale(cases, source, factors, tables.bay_lengths[0], peak)


@kernel
def fill_block(
    offsets: np.ndarray,
    all_items: np.ndarray,
    order: np.ndarray,
    starts: np.ndarray,
    scaled: np.ndarray,
    cases: Cases,
    out: Results,
) -> None:
    """Every result of the beams whose items lie between consecutive `offsets`.

    The beams of `order` between consecutive `starts` differ only in their loads' values.
    """
    for group in range(len(starts) - 1):
        alike = order[starts[group] : starts[group + 1]]
        first = all_items[offsets[alike[0]] : offsets[alike[0] + 1]]
        moves = moves_with_span(first)
        for column in range(len(cases.spans) if moves else 1):
            frame = build_frame(first, cases.spans[column])
            for beam in alike:
                tables = build_tables(frame, all_items[offsets[beam] : offsets[beam + 1]], scaled)
                fill_beam(tables, part_of(cases, beam, column if moves else -1), out)
        for beam in alike if moves else alike[:0]:
            finish_shares(part_of(cases, beam, -1), out)


@inner
def plain_peaks(tables: Tables, peaks: np.ndarray) -> None:
    """Set `peaks` to those of a closed form without self-weight or creep, if the beam has one."""
    creeps = len(tables.loads.levels) and tables.loads.levels[-1] > 0
    for part in range(
        0 if math.isnan(tables.traits.position) or tables.traits.weighed or creeps else 2
    ):
        for channel in range(peaks.shape[1]):
            peaks[part, channel] = tables.peaks[part, channel]


@kernel
def fill_plain_peaks(
    offsets: np.ndarray,
    all_items: np.ndarray,
    order: np.ndarray,
    starts: np.ndarray,
    peaks: np.ndarray,
) -> None:
    """`plain_peaks` of many beams, which are given as for `fill_block`."""
    for group in range(len(starts) - 1):
        alike = order[starts[group] : starts[group + 1]]
        first = all_items[offsets[alike[0]] : offsets[alike[0] + 1]]
        if not moves_with_span(first):
            frame = build_frame(first, 1.0)
            for beam in alike:
                items = all_items[offsets[beam] : offsets[beam + 1]]
                plain_peaks(build_tables(frame, items, order[:0]), peaks[beam])
