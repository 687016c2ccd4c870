"""The peaks of many cases, from curves where a beam has them and from the solver elsewhere."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.fillers import NOTHING, Arrays, Filler, KernelFiller
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import DEFLECTIONS, Cases, fill_peaks, peak_filler
from sweep.mechanics.models.timoshenko.tables import is_closed
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary
from sweep.mechanics.shortcuts.interpolation.like_beams import closed_ratios
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.sheet_tables import cells_met
from sweep.mechanics.shortcuts.interpolation.terms import (
    SPAN_POWERS,
    row_terms,
    sheet_terms,
    span_terms,
)
from sweep.study.beams import Beams
from sweep_kernels import items as it
from sweep_kernels.force_method.rivals import fill_leads
from sweep_kernels.interpolation.blocks import fill_from_sheets, fill_in_runs, fill_one_by_one
from sweep_kernels.store.relays import Bound

SHORTEST_RUN = 100  # with fewer spans than these, few share a polynomial
SOLVED_AT_ONCE = 2**13  # cases that curves leave out, between two looks for Ctrl-C
PARTS_AT_ONCE = 2**19  # or for a static peak, if more: such cases times the beam's parts

# A kernel of `sweep_kernels.interpolation.blocks`, and all but its last two arguments.
Kernel = tuple[Callable[..., bool], tuple[Any, ...]]


def filler_by_curves(library: CurveLibrary, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """`peak_filler` for cases of the library's study. The arrays are by beam, member and span."""
    if library.is_idle or _are_all_closed(cases, peaks):
        return peak_filler(cases, peaks)
    first = cases.chosen.start

    def route(place: int) -> tuple[ScaledBeam, list[str]] | None:
        beam = library.scaled(cases.beams, first + place)
        names = curved_peaks(library, beam, peaks) if beam else []
        return (beam, names) if beam and names else None

    def fillers(curved: tuple[ScaledBeam, list[str]] | None, start: int, stop: int) -> list[Filler]:
        part, out = cases, peaks
        if stop - start < cases.shape[0]:
            part = replace(cases, chosen=slice(first + start, first + stop))
            out = {name: values[start:stop] for name, values in peaks.items()}
        return _beam_fillers(library, *curved, part, out) if curved else [peak_filler(part, out)]

    found: list[Filler] = []
    for curved, run in groupby(range(cases.shape[0]), route):
        places = list(run)
        for group in [[place] for place in places] if curved else [places]:
            found += fillers(curved, group[0], group[-1] + 1)

    def fill(low: int, high: int) -> None:
        for one in found:
            one(low, high)

    return found[0] if len(found) == 1 else fill


def _are_all_closed(cases: Cases, names: Iterable[str]) -> bool:
    """Whether curves have nothing to add for these beams, which then need not be examined each."""
    if not {*DEFLECTIONS, "position"}.issuperset(names):
        return False
    if cases.shape[0] == 1:
        items = cases.beams.items_of(cases.chosen.start)
        return is_closed(items) and not np.count_nonzero(items[:, it.SUSTAINED])
    first = slice(cases.chosen.start, cases.chosen.start + 1)
    found = (closed_ratios(cases.beams, part, cases.spans[:1]) for part in (first, cases.chosen))
    return not any(np.isnan(ratios).any() for ratios in found)


def curved_peaks(library: CurveLibrary, beam: ScaledBeam, names: Iterable[str]) -> list[str]:
    """Those of `names` that curves give. "deflection" stands for all of DEFLECTIONS."""
    if not library.repays(beam):
        return []
    barred = beam.lacks | ({"deflection"} if library.is_closed(beam) else set())
    return [name for name in names if name in (*SPAN_POWERS, "frequency") and name not in barred]


def compile_curves(library: CurveLibrary, beams: Beams, indices: Iterable[int]) -> None:
    """Compile or load the kernels of curves, if any of these beams has them."""
    found = (library.scaled(beams, index) for index in indices)
    curved = [beam for beam in found if beam and curved_peaks(library, beam, ["deflection"])]
    lines, out, index = np.empty((3, 0)), (NOTHING,) * 4, np.empty((0, 0), np.int32)
    if curved:
        fill_leads(lines, 0, NOTHING, NOTHING, NOTHING)
    if any(not (beam.is_mixed or beam.may_turn) for beam in curved):
        fill_in_runs(index, lines, lines, lines, (0, 0), out)
    mixed = {library.keeps_sheets(beam) for beam in curved if beam.is_mixed}
    if False in mixed or any(beam.may_turn for beam in curved):
        fill_one_by_one(index, lines, np.empty(0, np.int64), lines, lines, (0, 0), out)
    if True in mixed:
        fill_from_sheets(index, lines, lines, lines, (0, 0), out)


def _beam_fillers(
    library: CurveLibrary,
    beam: ScaledBeam,
    names: list[str],
    cases: Cases,
    peaks: Mapping[str, Floats],
) -> list[Filler]:
    served: dict[str, tuple[str, ...]] = {name: (name,) for name in names}
    if "deflection" in served and "shear_fraction" in peaks:
        served["deflection"] = DEFLECTIONS
    rest = set(peaks).difference(*served.values())
    found = [peak_filler(cases, {name: peaks[name] for name in rest})] if rest else []
    kernel_for = _sheet_kernel if library.keeps_sheets(beam) else _curve_kernel
    for creep, run in creep_runs(cases.members, beam.creeps):
        part = cases.of_run(run.start, run.stop)
        for name, results in served.items():
            out = {result: peaks[result].reshape(-1) for result in results}
            kernel = None if creep is None else kernel_for(library, beam, name, creep, part)
            found.append(_run_filler(kernel, part, run, out, part is cases))
    return found


def _run_filler(
    kernel: Kernel | None, cases: Cases, run: slice, out: Mapping[str, Floats], is_all: bool
) -> Filler:
    """For those of a block's members that are in `run`. The solver does what `kernel` leaves."""
    arrays, width = (*out.values(), NOTHING, NOTHING, NOTHING)[:4], len(cases.spans)

    def solve(own: Arrays, low: int, high: int) -> None:
        results = {name: one[: (high - low) * width] for name, one in zip(out, own, strict=False)}
        (_solve_missing if kernel else fill_peaks)(cases.of_run(low, high), results)

    def fill(low: int, high: int) -> None:
        skipped = max(run.start - low, 0) * width
        low, high = max(low, run.start) - run.start, min(high, run.stop) - run.start
        own = tuple(values[skipped:] for values in arrays) if skipped else arrays
        if low < high and (not kernel or Bound(*kernel, own)(low, high)):
            solve(own, low, high)

    if kernel and is_all:
        return KernelFiller(Bound(*kernel, arrays), solve)
    return fill


def _sheet_kernel(
    library: CurveLibrary, beam: ScaledBeam, name: str, creep: Creep, cases: Cases
) -> Kernel | None:
    if (table := library.sheets(beam, name, creep)).is_blank:
        return None
    terms = sheet_terms(beam, name, cases)
    return fill_from_sheets, (*table.covering(cells_met(*terms)), *terms)


def _curve_kernel(
    library: CurveLibrary, beam: ScaledBeam, name: str, creep: Creep, cases: Cases
) -> Kernel | None:
    if (table := library.table(beam, name, creep)).is_blank:
        return None
    shared, count = not beam.is_mixed, len(cases.spans)
    curves = np.zeros(count, np.int64) if shared else table.places_of(cases.spans)
    notes = cases.members.notes
    if name not in notes or notes[name][0] is not beam:
        rows = row_terms(beam, name, cases.members)
        notes[name] = beam, rows, (rows[0].min(), rows[0].max())
    _, rows, ratios = notes[name]
    spans = span_terms(beam, name, cases.spans, table.rigid[curves])
    index, cells = table.covering_block(curves, ratios, spans[0])
    in_runs = shared and count >= SHORTEST_RUN and not beam.may_turn
    if in_runs and (spans[0, 1:] <= spans[0, :-1]).all():
        return fill_in_runs, (index, cells, rows, spans)
    return fill_one_by_one, (index, cells, curves, rows, spans)


def _solve_missing(cases: Cases, out: Mapping[str, Floats]) -> None:
    missing = np.flatnonzero(np.isnan(next(iter(out.values()))))
    parts = len(cases.beams.items_of(cases.chosen.start))
    step = max(SOLVED_AT_ONCE, 0 if "frequency" in out else PARTS_AT_ONCE // parts)
    for start in range(0, len(missing), step):
        stop_if_cancelled()
        own = missing[start : start + step]
        rows, columns = np.divmod(own, len(cases.spans))
        pairs = replace(cases, members=cases.members[rows], spans=cases.spans[columns], paired=True)
        solved = {name: np.empty(pairs.shape) for name in out}
        fill_peaks(pairs, solved)
        for name, values in solved.items():
            out[name][own] = values.ravel()
