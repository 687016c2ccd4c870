"""The peaks of many cases, from curves where a beam has them and from the solver elsewhere."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from sweep.mechanics.beam_layouts import is_closed
from sweep.mechanics.beam_solver import (
    DEFLECTIONS,
    Cases,
    Filler,
    KernelFiller,
    fill_peaks,
    peak_filler,
)
from sweep.mechanics.curves.creep_runs import creep_runs
from sweep.mechanics.curves.library import CurveLibrary
from sweep.mechanics.curves.like_beams import closed_ratios
from sweep.mechanics.curves.scaled_beams import ScaledBeam
from sweep.mechanics.curves.sheet_tables import SheetTable
from sweep.mechanics.curves.tables import CurveTable
from sweep.mechanics.members import Floats, Members
from sweep.study.beams import Beams
from sweep.study.variables import STRESSES
from sweep_kernels.beams import items as it
from sweep_kernels.beams.rivals import fill_leads
from sweep_kernels.curves.blocks import fill_from_sheets, fill_in_runs, fill_one_by_one
from sweep_kernels.summaries.relays import Bound

# Each is a force times this power of the span, and over EI if a deflection. The frequency has
# curves too: it goes as the root of EI / (force L^3).
SPAN_POWERS = {
    "deflection": 3,
    "deflection_over_bay": 2,
    "bending_moment": 1,
    "shear_force": 0,
    "bending_stress": 1,
    "shear_stress": 0,
    "end_reaction": 0,
    "inner_reaction": 0,
}
SHORTEST_RUN = 100  # with fewer spans than these, few share a polynomial
_NOTHING = np.empty(0)

# A kernel of `sweep_kernels.curves.blocks`, and all but its last two arguments.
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
    lines, out, index = np.empty((3, 0)), (_NOTHING,) * 4, np.empty((0, 0), np.int32)
    if curved:
        fill_leads(lines, 0, 0, _NOTHING, _NOTHING)
    if any(beam.power is not None and not beam.may_turn for beam in curved):
        fill_in_runs(index, lines, lines, lines, (0, 0), out)
    mixed = {library.keeps_sheets(beam) for beam in curved if beam.power is None}
    if False in mixed or any(beam.may_turn for beam in curved):
        fill_one_by_one(index, lines, np.empty(0, np.int64), lines, lines, (0, 0), out)
    if True in mixed:
        fill_from_sheets(index, lines, np.empty(0, np.int64), _NOTHING, lines, lines, (0, 0), out)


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
    for creep, run in creep_runs(cases.members, beam.creeps):
        part = cases.of_run(run.start, run.stop)
        for name, results in served.items():
            out = {result: peaks[result].reshape(-1) for result in results}
            table = None if creep is None else library.table(beam, name, creep)
            kernel = _kernel(table, beam, name, part) if table and not table.is_blank else None
            found.append(_run_filler(kernel, part, run, out, part is cases))
    return found


def _run_filler(
    kernel: Kernel | None, cases: Cases, run: slice, out: Mapping[str, Floats], is_all: bool
) -> Filler:
    """For those of a block's members that are in `run`. The solver does what `kernel` leaves."""
    arrays, width = (*out.values(), _NOTHING, _NOTHING, _NOTHING)[:4], len(cases.spans)

    def solve(own: tuple[Floats, ...], low: int, high: int) -> None:
        results = {name: one[: (high - low) * width] for name, one in zip(out, own, strict=False)}
        (_solve_missing if kernel else fill_peaks)(cases.of_run(low, high), results)

    def fill(low: int, high: int) -> None:
        skipped = max(run.start - low, 0) * width
        low, high = max(low, run.start) - run.start, min(high, run.stop) - run.start
        own = tuple(values[skipped:] for values in arrays) if skipped else arrays
        if low < high and (not kernel or Bound(*kernel, own)(low, high)):
            solve(own, low, high)

    if kernel and is_all:
        return KernelFiller(Bound(*kernel, arrays), partial(solve, arrays))
    return fill


def _kernel(table: CurveTable, beam: ScaledBeam, name: str, cases: Cases) -> Kernel:
    shared, count = beam.power is not None, len(cases.spans)
    curves = np.zeros(count, np.int64) if shared else table.places_of(cases.spans)
    notes = cases.members.notes
    if name not in notes or notes[name][0] is not beam:
        rows = _row_terms(beam, name, cases.members)
        notes[name] = beam, rows, (rows[0].min(), rows[0].max())
    _, rows, ratios = notes[name]
    spans = _span_terms(beam, name, cases.spans, table.rigid[curves])
    index, cells = table.covering_block(curves, ratios, spans[0])
    if isinstance(table, SheetTable):
        lengths = np.array(cases.spans, np.float64)
        return fill_from_sheets, (index, cells, table.bands[curves], lengths, rows, spans)
    in_runs = shared and count >= SHORTEST_RUN and not beam.may_turn
    if in_runs and (spans[0, 1:] <= spans[0, :-1]).all():
        return fill_in_runs, (index, cells, rows, spans)
    return fill_one_by_one, (index, cells, curves, rows, spans)


def _row_terms(beam: ScaledBeam, name: str, members: Members) -> Floats:
    rigidity = members.properties["EI"]
    terms = np.empty((3, len(members)))
    terms[0] = rigidity / members.properties["GA"]
    terms[1], terms[2] = beam.sizes(members), beam.spread
    if name.startswith("deflection"):
        terms[1:] /= rigidity
    elif name in STRESSES:
        terms[1:] *= members.properties[STRESSES[name][1]]
    elif name == "frequency":
        terms[1] = np.sqrt(rigidity / terms[1])
    return terms


def _span_terms(beam: ScaledBeam, name: str, spans: Floats, rigid: Floats) -> Floats:
    """Powers are taken as products, which round alike in every lane of every processor."""
    terms = np.empty((3, len(spans)))
    terms[0], terms[1:] = 1 / (spans * spans), rigid
    if beam.power is not None and name == "frequency":
        terms[1] /= spans * (spans if beam.power else np.sqrt(spans))
    elif beam.power is not None:
        for _ in range(SPAN_POWERS[name]):
            terms[1:] *= spans
        for _ in range(abs(beam.power)):
            terms[1] *= spans if beam.power > 0 else 1 / spans
    return terms


def _solve_missing(cases: Cases, out: Mapping[str, Floats]) -> None:
    missing = np.flatnonzero(np.isnan(next(iter(out.values()))))
    rows, columns = np.divmod(missing, len(cases.spans))
    paired = replace(cases, members=cases.members[rows], spans=cases.spans[columns], paired=True)
    solved = {name: np.empty(paired.shape) for name in out}
    fill_peaks(paired, solved)
    for name, values in solved.items():
        out[name][missing] = values.ravel()
