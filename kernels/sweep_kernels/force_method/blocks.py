"""Filling the results of a block: beams by members by spans, flat, with the span fastest.

These functions only choose among the loops of `scans`. For a few beams Python runs them as they
stand, and a whole block's loop is compiled only for many.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import scans
from sweep_kernels.force_method.beam_tables import Groups, Tables, build_tables
from sweep_kernels.force_method.layout import moves_with_span
from sweep_kernels.force_method.tiles import CaseRange, level_index, part_of, tile_size
from sweep_kernels.force_method.virtual_work import build_frame
from sweep_kernels.jit import inner, kernel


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
    sagging_moment: np.ndarray
    hogging_moment: np.ndarray
    sagging_stress: np.ndarray
    hogging_stress: np.ndarray
    end_reaction: np.ndarray
    inner_reaction: np.ndarray
    uplift: np.ndarray
    bending_deflection: np.ndarray
    shear_deflection: np.ndarray
    shear_fraction: np.ndarray
    position: np.ndarray


class Means(NamedTuple):
    """What the loops work with: `scan` or `_scan_steadily`, and an array of `spare_size`."""

    scan: Callable[..., None]
    spare: np.ndarray


@inner(allocates=False)
def spare_size(tables: Tables, cases: CaseRange) -> int:
    """Room for a tile, and after it for one member's properties and its value at each span."""
    return tile_size(tables) + len(cases.levels) * it.LOAD_SCALES + len(cases.spans)


@inner(allocates=False)
def scan(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    """The peak of a quantity in every case. If `rigid`, shear does not deform the beam."""
    if quantity >= it.END_REACTION:
        scans.scan_reactions(tables, cases, quantity, rigid, peak, spare)
    elif tables.traits.patterned:
        scans.scan_patterns(tables, cases, quantity, rigid, peak, position, spare)
    else:
        scans.scan_steady(tables, cases, quantity, rigid, peak, position, spare)


@inner(allocates=False)
def _scan_steadily(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    spare: np.ndarray,
) -> None:
    scans.scan_steady(tables, cases, quantity, rigid, peak, position, spare)


@inner(allocates=False)
def level_of(tables: Tables, cases: CaseRange) -> int:
    """Where the members' properties are, for a beam with one level of creep at most."""
    return level_index(cases.levels, tables.loads.levels[0]) if len(tables.loads.levels) else 0


@inner(allocates=False)
def _depends_on_span_alone(tables: Tables, cases: CaseRange, quantity: int, rigid: bool) -> bool:
    """Whether every member has the same value, or for a deflection the same times 1/EI."""
    if cases.paired or not tables.traits.same_loads or not len(tables.loads.levels):
        return False
    if quantity == it.DEFLECTION:
        return rigid and not tables.traits.springs and len(tables.loads.levels) <= 1
    whole = scans.magnitude_and_sign(quantity)[0]
    is_force = whole <= it.SHEAR_FORCE or whole >= it.END_REACTION
    return is_force and len(tables.skyline) == 0


@inner(allocates=False)
def _fill_quantity(
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: np.ndarray,
    position: np.ndarray,
    means: Means,
) -> None:
    if not _depends_on_span_alone(tables, cases, quantity, rigid):
        means.scan(tables, cases, quantity, rigid, peak, position, means.spare)
        return
    levels, spans, rest = cases.levels, cases.spans, means.spare[tile_size(tables) :]
    found, unit = rest[: len(spans)], rest[len(spans) :][: len(levels) * it.LOAD_SCALES]
    unit[:] = 1.0
    one = CaseRange(unit.reshape(len(levels), it.LOAD_SCALES, 1), levels, spans, 0, 1, 0, 1, False)
    means.scan(tables, one, quantity, True, found, found[:0], means.spare)
    properties = cases.properties[level_of(tables, cases)]
    scans.fill_by_span(cases, found, properties, quantity == it.DEFLECTION, peak)


@inner(allocates=False)
def finish_shares(cases: CaseRange, out: Results) -> None:
    """Shear's part, where it is wanted, from the two deflections at all spans of one beam."""
    if len(out.shear_fraction):
        four = out.deflection, out.bending_deflection, out.shear_deflection, out.shear_fraction
        scans.fill_shares(cases, four)


@inner(allocates=False)
def _fill_deflections(
    tables: Tables, cases: CaseRange, total: np.ndarray, out: Results, means: Means
) -> None:
    """The deflection into `total`, and those of its companions that `out` has."""
    _fill_quantity(tables, cases, it.DEFLECTION, False, total, out.position, means)
    if len(out.shear_fraction):
        _fill_quantity(tables, cases, it.DEFLECTION, True, out.bending_deflection, total[:0], means)
    if cases.stride == 1:
        finish_shares(cases, out)


@inner(allocates=False)
def _simpler(tables: Tables, quantity: int) -> int:
    """The quantity of which this one is a multiple; itself if there is none."""
    if quantity == it.DEFLECTION_OVER_BAY and tables.traits.even_bays:
        return it.DEFLECTION
    is_stress = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if is_stress and not tables.traits.tapered and len(tables.loads.levels) <= 1:
        return quantity - it.BENDING_STRESS + it.BENDING_MOMENT
    return quantity


@inner(allocates=False)
def fill_beam(tables: Tables, cases: CaseRange, out: Results, means: Means) -> None:
    """Every result of one beam, at spans that share its tables.

    A beam that is filled span by span then needs `finish_shares`.
    """
    for quantity in range(it.QUANTITIES):
        peak = out[quantity]
        if len(peak):
            simpler = _simpler(tables, quantity)
            source = out[simpler] if len(out[simpler]) else peak
            if simpler == quantity or not len(out[simpler]):
                if simpler == it.DEFLECTION:
                    _fill_deflections(tables, cases, peak, out, means)
                else:
                    _fill_quantity(tables, cases, simpler, False, peak, peak[:0], means)
            if simpler != quantity:
                column = it.STRESS_PER_MOMENT + simpler - it.BENDING_MOMENT
                factors = (
                    peak[:0]
                    if simpler == it.DEFLECTION
                    else cases.properties[level_of(tables, cases), column]
                )
                scans.rescale(cases, source, factors, tables.bay_lengths[0], peak)


@inner
def _fill_groups(
    beams: Groups, scaled: np.ndarray, cases: CaseRange, out: Results, scan: Any
) -> None:
    (offsets, all_items, order, starts), spare = beams, np.empty(0)
    for group in range(len(starts) - 1):
        alike = order[starts[group] : starts[group + 1]]
        first = all_items[offsets[alike[0]] : offsets[alike[0] + 1]]
        moves = moves_with_span(first)
        for column in range(len(cases.spans) if moves else 1):
            frame = build_frame(first, cases.spans[column])
            for beam in alike:
                tables = build_tables(frame, all_items[offsets[beam] : offsets[beam + 1]], scaled)
                if spare_size(tables, cases) > len(spare):
                    spare = np.empty(spare_size(tables, cases))
                _fill_part(tables, cases, beam, column if moves else -1, out, scan, spare)
        for beam in alike if moves else alike[:0]:
            finish_shares(part_of(cases, beam, -1), out)


@inner(allocates=False)
def _fill_part(
    tables: Tables,
    cases: CaseRange,
    beam: int,
    column: int,
    out: Results,
    scan: Any,
    spare: np.ndarray,
) -> None:
    fill_beam(tables, part_of(cases, beam, column), out, Means(scan, spare))


@kernel
def fill_block(beams: Groups, scaled: np.ndarray, cases: CaseRange, out: Results) -> None:
    """Every result of many beams."""
    _fill_groups(beams, scaled, cases, out, scan)


@kernel
def fill_steady_block(beams: Groups, scaled: np.ndarray, cases: CaseRange, out: Results) -> None:
    """`fill_block` without patterns or reactions, which take a third of the time to compile."""
    _fill_groups(beams, scaled, cases, out, _scan_steadily)
