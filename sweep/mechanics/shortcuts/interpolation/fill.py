"""One beam's peaks from its interpolants, and from the solver where no polynomial fits."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import DEFLECTIONS, NOTHING, Cases, Filler, in_turn
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.factors import member_factors, span_factors
from sweep.mechanics.shortcuts.interpolation.interpolants import Interpolants
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.surface_table import cells_met
from sweep_kernels.interpolation.cells import Factors
from sweep_kernels.interpolation.fill import fill_any_spans, fill_rising_spans
from sweep_kernels.interpolation.surface_fill import fill_from_surface, fill_mixed_by_span

SHORTEST_RUN = 100  # with fewer spans than these, few share a polynomial
SOLVED_AT_ONCE = 2**13  # cases that no polynomial fits, between two looks for Ctrl-C
PARTS_AT_ONCE = 2**19  # or for a static peak, if more: such cases times the beam's parts

# A kernel of `sweep_kernels.interpolation.fill` that lacks only its last two arguments.
Kernel = Callable[[tuple[int, int], tuple[Floats, ...]], bool]


def interpolating_filler(
    interpolants: Interpolants, beam: ScaledBeam, cases: Cases, peaks: Mapping[str, Floats]
) -> Filler:
    """For one beam. `peaks` has all of DEFLECTIONS, or at most the first."""
    together = [DEFLECTIONS] if "shear_fraction" in peaks else []
    alone = [(name,) for name in peaks if not (together and name in DEFLECTIONS)]
    kernel_for, fillers = _surface_kernel if beam.is_mixed else _curve_kernel, []
    for creep, run in creep_runs(cases.members, beam.creeps):
        part = cases.of_run(run.start, run.stop)
        for names in (*together, *alone):
            out = {name: peaks[name].reshape(-1) for name in names}
            kernel = (
                None if creep is None else kernel_for(interpolants, beam, names[0], creep, part)
            )
            fillers.append(partial(_fill_run, interpolants.model, kernel, part, run, out))
    return in_turn(fillers)


def compile_reading(beam: ScaledBeam) -> None:
    """Compile or load the kernel that will most likely read a beam's interpolants."""
    on_curve = fill_any_spans if beam.may_turn else fill_rising_spans
    on_surface = fill_from_surface if beam.blend else fill_mixed_by_span
    kernel, nothing = on_surface if beam.is_mixed else on_curve, (NOTHING,) * 4
    index = np.empty((0, 0) if beam.is_mixed else 0, np.int32)
    kernel(index, np.empty((0, 0)), Factors(*nothing), Factors(*nothing), (0, 0), nothing)


def _fill_run(
    model: BeamModel,
    kernel: Kernel | None,
    cases: Cases,
    run: slice,
    out: Mapping[str, Floats],
    low: int,
    high: int,
) -> None:
    """Fill those of a block's members from `low` to `high` that are in `run`, and so in `cases`."""
    start, width = max(run.start - low, 0) * len(cases.spans), len(cases.spans)
    low, high = max(low, run.start) - run.start, min(high, run.stop) - run.start
    if low >= high:
        return
    own = {name: values[start : start + (high - low) * width] for name, values in out.items()}
    if not kernel:
        shaped = {name: values.reshape(1, -1, width) for name, values in own.items()}
        model.fill(cases.of_run(low, high), shaped)
    elif kernel((low, high), (*own.values(), NOTHING, NOTHING, NOTHING)[:4]):
        _solve_missing(model, cases.of_run(low, high), own)


def _surface_kernel(
    interpolants: Interpolants, beam: ScaledBeam, name: str, creep: Creep, cases: Cases
) -> Kernel | None:
    if (table := interpolants.surface(beam, name, creep)).is_blank:
        return None
    factors = member_factors(beam, name, cases.members), span_factors(beam, name, cases.spans)
    kernel = fill_from_surface if beam.blend else fill_mixed_by_span
    return partial(kernel, *table.covering(cells_met(*factors)), *factors)


def _curve_kernel(
    interpolants: Interpolants, beam: ScaledBeam, name: str, creep: Creep, cases: Cases
) -> Kernel | None:
    if (table := interpolants.curve(beam, name, creep)).is_blank:
        return None
    notes = cases.members.notes
    if name not in notes or notes[name][0] is not beam:
        members = member_factors(beam, name, cases.members)
        notes[name] = beam, members, np.fmin.reduce(members.phi), np.fmax.reduce(members.phi)
    _, members, least, most = notes[name]
    spans = span_factors(beam, name, cases.spans, table.rigid)
    fitted = table.covering(least * spans.phi.min(), most * spans.phi.max())
    rising = len(spans.phi) >= SHORTEST_RUN and (spans.phi[1:] <= spans.phi[:-1]).all()
    kernel = fill_rising_spans if rising and not beam.may_turn else fill_any_spans
    return partial(kernel, *fitted, members, spans)


def _solve_missing(model: BeamModel, cases: Cases, out: Mapping[str, Floats]) -> None:
    missing = np.flatnonzero(np.isnan(next(iter(out.values()))))
    parts = len(cases.beams.items_of(cases.chosen.start))
    step = max(SOLVED_AT_ONCE, 0 if "frequency" in out else PARTS_AT_ONCE // parts)
    for start in range(0, len(missing), step):
        stop_if_cancelled()
        own = missing[start : start + step]
        rows, columns = np.divmod(own, len(cases.spans))
        pairs = replace(cases, members=cases.members[rows], spans=cases.spans[columns], paired=True)
        for name, values in model.solved(pairs, out).items():
            out[name][own] = values.ravel()
