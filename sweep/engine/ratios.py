"""What is known of the shear fraction without computing each case.

For a closed-form beam without self-weight, shear over bending deflection is a ratio that depends
on the span alone, times the row's EI/GA. So the fraction exceeds t where that product exceeds
t / (1 - t). Rounding is left to the block function: these shortcuts only decide clear cases.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from sweep.beams.solving import solve_rows
from sweep.engine.plan import Plan, Slices, extent, plan_blocks
from sweep.engine.source import Array, Bounds
from sweep.study import Study
from sweep_kernels.beams.blocks import fill_shear_ratios

if TYPE_CHECKING:
    from sweep.engine.evaluator import Evaluator


def _margin(dtype: str) -> float:
    """Far more than the relative rounding error of a fraction."""
    return 1e-6 if dtype == "float32" else 1e-13


def _span_ratios(study: Study, slices: Slices) -> Array:
    """By beam and span; NaN for a beam that has no such ratio."""
    ratios = np.full(extent((slices[0], slices[4])), np.nan)
    offsets = study.beams.offsets[slices[0].start : slices[0].stop + 1]
    fill_shear_ratios(offsets, study.beams.items, study.spans[slices[4]], ratios)
    return ratios


def _row_ratios(evaluator: "Evaluator", slices: Slices) -> Array:
    stiffness = evaluator.rows(slices).stiffness
    return stiffness[0] / stiffness[1]


def fraction_bounds(evaluator: "Evaluator") -> Bounds:
    """Limits below and above the shear fraction in each block; NaN where they are not known."""
    plan = evaluator.plan
    numbers = np.arange(len(plan)).reshape(plan.grid)
    spans = (
        _span_ratios(evaluator.study, plan.slices(int(n))) for n in numbers[:, 0, 0, 0, :].flat
    )
    rows = (_row_ratios(evaluator, plan.slices(int(n))) for n in numbers[0, :, :, :, 0].flat)
    by_span = np.array([(r.min(), r.max()) for r in spans]).T.reshape(2, plan.grid[0], 1, 1, 1, -1)
    by_row = np.array([(r.min(), r.max()) for r in rows]).T.reshape(2, 1, *plan.grid[1:4], 1)
    odds = (by_span * by_row).reshape(2, -1)
    low, high = odds / (1 + odds)
    return low * (1 - _margin(evaluator.dtype)), high * (1 + _margin(evaluator.dtype))


def counting_plan(study: Study) -> Plan:
    """Large blocks where counting needs no array of cases, and the usual ones otherwise."""
    usual = plan_blocks(study, cut_spans=False)
    if np.isnan(_span_ratios(study, (slice(0, len(study.beams)), *[slice(0, 1)] * 4))).any():
        return usual
    rows = plan_blocks(study.take(beam=[0]).with_spans([1.0]), 2**17, cut_spans=False).block[1:4]
    spans = min(study.shape[4], 2**17)
    return replace(usual, block=(min(study.shape[0], 2**17 // spans), *rows, spans))


def count_in_block(evaluator: "Evaluator", threshold: float, number: int) -> int:
    """How many cases of a block have a shear fraction above `threshold`, between 0 and 1."""
    slices, margin = evaluator.plan.slices(number), _margin(evaluator.dtype)
    by_span = _span_ratios(evaluator.study, slices)
    if np.isnan(by_span).any():
        fractions = evaluator.read(number, ["shear_fraction"])["shear_fraction"]
        return int(np.count_nonzero(fractions > threshold))
    by_row = _row_ratios(evaluator, slices)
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
        rows = np.ascontiguousarray(evaluator.rows(slices).stiffness[:, close])
        fractions = _fractions(
            evaluator.study, slices[0].start + beam, slices[4].start + span, rows
        )
        count += int(np.count_nonzero(fractions.astype(evaluator.dtype) > threshold))
    return count


def _fractions(study: Study, beam: int, span: int, rows: Array) -> Array:
    """The block function's own value for some rows at one beam and span."""
    return solve_rows(study.beams, beam, rows, study.spans[span : span + 1]).shear_fraction
