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
from sweep_kernels.beams.tiles import Cases, part_of, properties_at
from sweep_kernels.beams.unit_states import build_frame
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
    end_reaction: np.ndarray
    inner_reaction: np.ndarray
    bending_deflection: np.ndarray
    shear_deflection: np.ndarray
    shear_fraction: np.ndarray
    position: np.ndarray


@inner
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


@inner
def _own(tables: Tables, cases: Cases) -> np.ndarray:
    """The members' properties, for a beam with one level of creep at most."""
    return properties_at(cases, tables.loads.levels[0] if len(tables.loads.levels) else 0.0)


@inner
def _is_closed(tables: Tables, cases: Cases) -> bool:
    return not (cases.paired or math.isnan(tables.traits.position))


@inner
def _depends_on_span_alone(tables: Tables, cases: Cases, quantity: int, rigid: bool) -> bool:
    """Whether every member has the same value, or for a deflection the same times 1/EI."""
    if cases.paired or not tables.traits.same_loads:
        return False
    if quantity == it.DEFLECTION:
        return rigid and not tables.traits.springs and len(tables.loads.levels) <= 1
    is_force = quantity <= it.SHEAR_FORCE or quantity >= it.END_REACTION
    return is_force and (len(tables.reach) == 0 or _is_closed(tables, cases))


@inner
def _fill_quantity(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, peak: np.ndarray, position: np.ndarray
) -> None:
    alone, part, found = _depends_on_span_alone(tables, cases, quantity, rigid), cases, peak
    if alone:
        unit, found = np.ones((len(cases.levels), it.LOAD_SCALES, 1)), np.empty(len(cases.spans))
        part = Cases(unit, cases.levels, cases.spans, 0, 1, 0, 1, False)
    scan(tables, part, quantity, rigid or alone, found, position)
    if alone:
        divisors = _own(tables, cases)[it.EI] if quantity == it.DEFLECTION else peak[:0]
        scans.spread(cases, found, divisors, peak)


@inner
def _fill_closed(
    tables: Tables, cases: Cases, out: scans.Deflections, position: np.ndarray
) -> None:
    own = _own(tables, cases)
    scans.fill_closed(tables.peaks, tables.traits.weighed, own, cases.spans, cases.start, out)
    if len(position):
        scans.spread(cases, tables.traits.position * cases.spans, position[:0], position)


@inner
def _fill_deflections(tables: Tables, cases: Cases, total: np.ndarray, out: Results) -> None:
    """The deflection into `total`, and those of its companions that `out` has."""
    shares = len(out.shear_fraction) > 0
    four = (total, out.bending_deflection, out.shear_deflection, out.shear_fraction)
    if _is_closed(tables, cases):
        _fill_closed(tables, cases, four if shares else (total, total, total, total), out.position)
        return
    for rigid in range(1 + shares):
        position = total[:0] if rigid else out.position
        _fill_quantity(tables, cases, it.DEFLECTION, rigid == 1, four[rigid], position)
    if shares:
        scans.fill_shares(cases, four)


@inner
def _simpler(tables: Tables, quantity: int) -> int:
    """The quantity of which this one is a multiple; itself if there is none."""
    if quantity == it.DEFLECTION_OVER_BAY and tables.traits.even_bays:
        return it.DEFLECTION
    is_stress = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if is_stress and not tables.traits.tapered and len(tables.loads.levels) <= 1:
        return quantity - it.BENDING_STRESS + it.BENDING_MOMENT
    return quantity


@inner
def fill_beam(tables: Tables, cases: Cases, out: Results) -> None:
    """Every result of one beam, at spans that share its tables."""
    for quantity in range(it.INNER_REACTION + 1):
        peak = out[quantity]
        if len(peak):
            simpler = _simpler(tables, quantity)
            source = out[simpler] if len(out[simpler]) else peak
            if simpler == quantity or not len(out[simpler]):
                if simpler == it.DEFLECTION:
                    _fill_deflections(tables, cases, peak, out)
                else:
                    _fill_quantity(tables, cases, simpler, quantity < 0, peak, peak[:0])
            if simpler != quantity:
                column = it.STRESS_PER_MOMENT + simpler - it.BENDING_MOMENT
                factors = peak[:0] if simpler == it.DEFLECTION else _own(tables, cases)[column]
                scans.rescale(cases, source, factors, tables.bay_lengths[0], peak)


@kernel
def fill_block(
    offsets: np.ndarray,
    all_items: np.ndarray,
    alike: np.ndarray,
    scaled: np.ndarray,
    cases: Cases,
    out: Results,
) -> None:
    """Every result of the beams `alike`, which differ only in their loads' values.

    Beam b has the items from `offsets[b]` to `offsets[b + 1]`.
    """
    first = all_items[offsets[alike[0]] : offsets[alike[0] + 1]]
    moves = moves_with_span(first)
    for column in range(len(cases.spans) if moves else 1):
        frame = build_frame(first, cases.spans[column])
        for beam in alike:
            tables = build_tables(frame, all_items[offsets[beam] : offsets[beam + 1]], scaled)
            fill_beam(tables, part_of(cases, beam, column if moves else -1), out)


def fill_shear_ratios(offsets, all_items, spans, ratios):  # type: ignore  # until engine/ratios moves on
    from importlib import import_module
    from types import SimpleNamespace

    beams = SimpleNamespace(offsets=offsets, items=all_items)
    solver = import_module("sweep.mechanics.beam_solver")
    ratios[:] = solver.shear_ratios(beams, slice(0, len(offsets) - 1), spans)
