"""Paired cases in equal runs, of which each has a beam of its own.

The beam of a run is the items between two consecutive `offsets`. If a position in it is a length,
all cases of the run have one span.
"""

from typing import Any

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.beam_tables import build_tables
from sweep_kernels.force_method.blocks import (
    Means,
    Results,
    _scan_steadily,
    fill_beam,
    scan,
    spare_size,
)
from sweep_kernels.force_method.layout import lay_out
from sweep_kernels.force_method.released_structure import release
from sweep_kernels.force_method.tiles import CaseRange
from sweep_kernels.force_method.vibration import fill_frequencies
from sweep_kernels.force_method.virtual_work import build_frame
from sweep_kernels.jit import inner, kernel


@inner(inline=True)
def run_of(cases: CaseRange, run: int, runs: int) -> CaseRange:
    """The cases of one of so many equal runs."""
    each = cases.high // runs
    low, high = run * each, (run + 1) * each
    return CaseRange(cases.properties, cases.levels, cases.spans[low:high], low, high, low, 1, True)


@inner
def _fill_runs(
    offsets: np.ndarray, all_items: np.ndarray, cases: CaseRange, out: Results, scan: Any
) -> None:
    spare, unscaled = np.empty(0), offsets[:0]
    for run in range(len(offsets) - 1):
        items = all_items[offsets[run] : offsets[run + 1]]
        part = run_of(cases, run, len(offsets) - 1)
        tables = build_tables(build_frame(items, part.spans[0]), items, unscaled)
        if spare_size(tables, part) > len(spare):
            spare = np.empty(spare_size(tables, part))
        _fill_run(tables, part, out, scan, spare)


@inner(allocates=False)
def _fill_run(tables: Any, part: CaseRange, out: Results, scan: Any, spare: np.ndarray) -> None:
    fill_beam(tables, part, out, Means(scan, spare))


@kernel
def fill_layouts(offsets: np.ndarray, items: np.ndarray, cases: CaseRange, out: Results) -> None:
    """Every result of each run, on its own sound beam."""
    _fill_runs(offsets, items, cases, out, scan)


@kernel
def fill_steady_layouts(
    offsets: np.ndarray, items: np.ndarray, cases: CaseRange, out: Results
) -> None:
    """`fill_layouts` without patterns or reactions, which is quicker to compile."""
    _fill_runs(offsets, items, cases, out, _scan_steadily)


@kernel
def fill_layout_frequencies(
    offsets: np.ndarray, items: np.ndarray, cases: CaseRange, out: np.ndarray
) -> None:
    """The frequency of each run, on its own sound beam."""
    each = cases.high // (len(offsets) - 1)
    for run in range(len(offsets) - 1):
        own = slice(run * each, (run + 1) * each)
        properties = np.ascontiguousarray(cases.properties[:, :, own])
        part = CaseRange(properties, cases.levels, cases.spans[own], 0, each, 0, 1, True)
        fill_frequencies(offsets[run : run + 2], items, offsets[:0], part, out[own])


@kernel
def find_layout_faults(
    offsets: np.ndarray, all_items: np.ndarray, spans: np.ndarray, found: np.ndarray
) -> None:
    """Set `found[beam]` to what is wrong with each beam at its own span, and the item at fault."""
    for beam in range(len(offsets) - 1):
        layout = lay_out(all_items[offsets[beam] : offsets[beam + 1]], spans[beam])
        fault = layout.fault
        if fault == it.SOUND and not release(layout).stable:
            fault = it.MECHANISM
        found[beam, 0], found[beam, 1] = fault, layout.culprit
