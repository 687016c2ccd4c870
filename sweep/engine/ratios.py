"""What is known of the shear fraction without computing each case.

For a closed-form beam without self-weight, shear over bending deflection is a ratio that depends
on the span alone, times the row's EI/GA. So the fraction exceeds t where that product exceeds
t / (1 - t). Rounding is left to the block function: these shortcuts only decide clear cases.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sweep.engine.plan import Plan, Slices, plan_blocks
from sweep.engine.source import Array, Bounds
from sweep.mechanics.beam_solver import Cases
from sweep.mechanics.case_variables import solve_variables
from sweep.study.beams import Beams
from sweep.study.study import Study
from sweep_kernels.beams.blocks import fill_shear_ratios


def _margin(dtype: str) -> float:
    """Far more than the relative rounding error of a fraction."""
    return 1e-6 if dtype == "float32" else 1e-13


def _span_ratios(beams: Beams, chosen: slice, spans: Array) -> Array:
    """By beam and span; NaN for a beam that has no such ratio."""
    ratios = np.full((chosen.stop - chosen.start, len(spans)), np.nan)
    fill_shear_ratios(beams.offsets[chosen.start : chosen.stop + 1], beams.items, spans, ratios)
    return ratios


def _row_ratios(cases: Cases) -> Array:
    return cases.members.properties["EI"] / cases.members.properties["GA"]


def fraction_bounds(plan: Plan, cases_of: Callable[[Slices], Cases], dtype: str) -> Bounds:
    """Limits below and above the shear fraction in each block; NaN where they are not known."""
    numbers = np.arange(len(plan)).reshape(plan.grid)
    columns = (cases_of(plan.slices(int(n))) for n in numbers[:, 0, 0, 0, :].flat)
    spans = (_span_ratios(cases.beams, cases.chosen, cases.spans) for cases in columns)
    rows = (_row_ratios(cases_of(plan.slices(int(n)))) for n in numbers[0, :, :, :, 0].flat)
    by_span = np.array([(r.min(), r.max()) for r in spans]).T.reshape(2, plan.grid[0], 1, 1, 1, -1)
    by_row = np.array([(r.min(), r.max()) for r in rows]).T.reshape(2, 1, *plan.grid[1:4], 1)
    odds = (by_span * by_row).reshape(2, -1)
    low, high = odds / (1 + odds)
    return low * (1 - _margin(dtype)), high * (1 + _margin(dtype))


def counting_plan(study: Study) -> Plan:
    """Large blocks where counting needs no array of cases, and the usual ones otherwise."""
    usual = plan_blocks(study, cut_spans=False)
    if np.isnan(_span_ratios(study.beams, slice(0, len(study.beams)), study.spans[:1])).any():
        return usual
    rows = plan_blocks(study.take(beam=[0]).with_spans([1.0]), 2**17, cut_spans=False).block[1:4]
    spans = min(study.shape[4], 2**17)
    return replace(usual, block=(min(study.shape[0], 2**17 // spans), *rows, spans))


def count_by_ratios(cases: Cases, threshold: float, dtype: str) -> int | None:
    """How many cases have a shear fraction above `threshold`, between 0 and 1, if ratios tell."""
    by_span, margin = _span_ratios(cases.beams, cases.chosen, cases.spans), _margin(dtype)
    if np.isnan(by_span).any():
        return None
    by_row = _row_ratios(cases)
    order = np.sort(by_row)
    with np.errstate(divide="ignore", invalid="ignore"):
        low, high = (
            t / np.maximum(1 - t, 0.0) / by_span
            for t in threshold * np.array([1 - margin, 1 + margin])
        )
    first, last = np.searchsorted(order, low), np.searchsorted(order, high, side="right")
    count = int((len(order) - last).sum())
    for beam, span in np.argwhere(first < last):
        close = (by_row >= low[beam, span]) & (by_row <= high[beam, span])
        index = cases.chosen.start + beam
        spans = cases.spans[span : span + 1]
        doubtful = Cases(cases.beams, slice(index, index + 1), cases.members[close], spans)
        fractions = solve_variables(doubtful, ["shear_fraction"])["shear_fraction"]
        count += int(np.count_nonzero(fractions.astype(dtype) > threshold))
    return count
