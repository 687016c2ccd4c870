"""The first run: other cores compile the solver while this one compiles the rest."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

import numpy as np

from sweep.display.progress import Progress, progress_bar
from sweep.engine.threads import worker_count
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.case_variables import peaks_for
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.members import unit_members
from sweep.mechanics.models.timoshenko.solver import for_kernels, takes_whole_solver
from sweep.mechanics.shortcuts.route import Router
from sweep.study.layering import has_layered_members
from sweep.study.study import Study
from sweep_kernels import helpers, jit
from sweep_kernels.compiler import Entry, first_missing
from sweep_kernels.force_method import scans
from sweep_kernels.force_method.beam_tables import build_tables
from sweep_kernels.force_method.second_peak import fill_margins
from sweep_kernels.force_method.virtual_work import build_frame

Job = Callable[[], object]
TRIED_BEAMS = 16
MANY_CASES = 5000
_tried = threading.Event()  # only a process's first large study looks for what is missing

jit.interrupt_with(stop_if_cancelled)


def large_job(cases: int) -> jit.LargeJob | None:
    """What keeps a large study from being interpreted, for as long as it is held."""
    return jit.LargeJob() if cases >= MANY_CASES and not jit.is_disabled() else None


@contextmanager
def compiling_beside(study: Study, workers: int | None, shown: bool = False) -> Iterator[None]:
    """Have helpers compile what a large study's beams need during the body, and finish it after.

    With `shown`, a terminal gets a bar.
    """
    held = large_job(study.cases)
    is_plain = held and not study.designs and not has_layered_members(study)
    missing = _missing(study) if is_plain and _may_start_helpers(workers) else {}
    if not missing:
        yield
        return
    entries, spare = list(missing), worker_count(workers) - 1
    with ExitStack() as stack:
        jobs: list[Job] = [missing[entry] for entry in entries[spare:]]
        jobs.append(partial(Router(study).compile, study.beams, _tried_beams(study)))
        if any(name.startswith("scan_") for _, name, _ in entries):
            jobs += [partial(_compile_after_scans, study), partial(_compile_margins, study)]
        if takes_whole_solver(study.beams.offsets, study.beams.items, len(study.spans)):
            jobs.append(partial(_compile_tables, study))
        for entry in entries[:spare]:
            helper = helpers.Helper(entry)
            stack.callback(helper.stop)
            jobs.append(helper.wait)
        yield
        _finish(jobs, stack.enter_context(progress_bar("compiling")) if shown else None)


def _may_start_helpers(workers: int | None) -> bool:
    """A cluster's workers compute on other threads than the main one, and have no core to spare."""
    if _tried.is_set() or threading.current_thread() is not threading.main_thread():
        return False
    _tried.set()
    return worker_count(workers) > 1 and helpers.can_start()


def _finish(jobs: list[Job], tick: Progress | None) -> None:
    for done, job in enumerate(jobs, 1):  # the body was the first step
        if tick:
            tick(done, len(jobs) + 1)
        job()


def _compile_margins(study: Study) -> None:
    """What fitting an interpolant needs beside the scans."""
    router, nothing = Router(study), np.empty(0)
    if any(router.scaled(study.beams, index) for index in _tried_beams(study)):
        jit.compile_for(fill_margins, np.empty((0, 0)), 1, nothing, nothing, nothing)


def _compile_after_scans(study: Study) -> None:
    """The short loops that follow a scan, which no job reaches until that is compiled."""
    nothing = np.empty(0)
    grid = Cases(study.beams, slice(0, 1), unit_members(study.beams, nothing, (1.0, 1.0)), nothing)
    cases = for_kernels(grid)
    scans.fill_by_span(cases, nothing, cases.properties[0], True, nothing)
    scans.fill_shares(for_kernels(grid), (nothing,) * 4)


def _compile_tables(study: Study) -> None:
    """The part of the whole solver that need not wait for the scans."""
    items, span = study.beams.items_of(0).copy(), float(study.spans[0])
    jit.compile_for(build_frame, items, span)
    jit.compile_for(build_tables, build_frame(items, span), items, np.empty(0, np.int64))


def _tried_beams(study: Study) -> list[int]:
    """The first beams, and some from all along the axis."""
    spread = np.linspace(0, len(study.beams) - 1, TRIED_BEAMS // 2).astype(int).tolist()
    return sorted({*range(min(len(study.beams), TRIED_BEAMS // 2)), *spread})


def _missing(study: Study) -> dict[Entry, Job]:
    """The solver's entries that the cache lacks, slowest first, each with a job that needs it."""
    members, jobs = unit_members(study.beams, np.ones(1), creep=(1.0, 1.0)), []
    router = Router(study, interpolates=False)
    for index in _tried_beams(study):
        cases = Cases(study.beams, slice(index, index + 1), members, study.spans[:1])
        is_open = np.isnan(router.closed_forms(study.beams, cases.chosen).position[0])
        for name in set(peaks_for(study.beams, study.output.variables, cases.chosen)) - set(
            DEFLECTIONS[1:]
        ):
            job = partial(router.solved, cases, [name])
            jobs.append((is_open or name != "deflection", job))
    jobs.sort(key=lambda pair: not pair[0])
    return {entry: job for _, job in jobs if (entry := first_missing(job))}
