"""Timing each kind of work at each number of workers."""

import itertools
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

import sweep
from sweep.cli.bench import workloads
from sweep.cli.bench.machine import describe_machine
from sweep.cli.bench.results import RESULT_FORMAT
from sweep.display.progress import Progress
from sweep.engine.evaluator import Evaluator
from sweep.engine.threads import ticker
from sweep.engine.warm_up import warm_up
from sweep.inputs.config import load_study
from sweep.store.strips import plan_store
from sweep.study.study import Study
from sweep_kernels.progress import seconds_waited

THRESHOLD = 0.05


def worker_counts(most: int) -> list[int]:
    """Every count up to 8; beyond that, powers of two and `most` itself."""
    powers = (2**power for power in range(most.bit_length()))
    return sorted({*range(1, min(most, 8) + 1), *powers, most})


def _study(cases: int, beam: dict[str, Any]) -> Study:
    return load_study(workloads.benchmark_config(cases, beam))


def _works(cases: int, folder: Path) -> tuple[dict[str, Callable[[int], object]], int]:
    """Each kind of work as a function of the number of workers, and the cases that each covers."""
    config = workloads.benchmark_config(cases)
    simple = Evaluator(load_study(config))
    general = {
        name: partial(workloads.run_kernels, Evaluator(_study(cases, beam)))
        for name, beam in workloads.GENERAL_BEAMS.items()
    }
    stored = plan_store(simple.study)
    asked, written = folder / "asked.zarr", folder / "written"
    sweep.run(config, asked, workers=1)
    return {
        "fill": lambda workers: workloads.fill_buffers(simple.plan, workers),
        "kernel": lambda workers: workloads.run_kernels(simple, workers),
        **general,
        "allocate": lambda workers: workloads.fill_fresh(simple.study.cases, workers),
        "memory": lambda workers: sweep.evaluate(config, workers=workers),
        "write": lambda workers: workloads.write_in_steps(stored, workers, written),
        "store": lambda workers: sweep.run(config, written, workers=workers),
        "query": lambda workers: sweep.count(asked, THRESHOLD, workers=workers),
    }, simple.study.cases


def _seconds(work: Callable[[int], object], workers: int, folder: Path) -> float:
    start = time.perf_counter()
    result = work(workers)
    seconds = time.perf_counter() - start
    del result  # freeing it is not part of the work
    shutil.rmtree(folder / "written", ignore_errors=True)
    return seconds


def _compile(cases: int) -> dict[str, Any]:
    start, config = time.perf_counter(), workloads.benchmark_config(cases)
    beams = [workloads.SIMPLE, *workloads.GENERAL_BEAMS.values()]
    waited = seconds_waited()
    warm_up(load_study(config | {"beam": beams}))
    return {"seconds": time.perf_counter() - start, "from_cache": seconds_waited() == waited}


def measure(
    cases: int, counts: Sequence[int], rounds: int, folder: Path, progress: Progress | None = None
) -> dict[str, Any]:
    """Median rates over `rounds`, after one that is not counted. Worker counts take turns.

    Stores are written in a temporary folder within `folder`.
    """
    compiling = _compile(cases)
    with tempfile.TemporaryDirectory(prefix="sweep-bench-", dir=folder) as scratch:
        works, cases = _works(cases, Path(scratch))
        times: dict[tuple[str, int], list[float]] = {(w, n): [] for w in works for n in counts}
        finished = ticker(progress, len(times) * (rounds + 1))
        # One kind of work at a time: memory that another kind left idle may be slow to wake.
        for name, _, workers in itertools.product(works, range(rounds + 1), counts):
            times[name, workers].append(_seconds(works[name], workers, Path(scratch)))
            if finished:
                finished()
    return {
        "format": RESULT_FORMAT,
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "machine": describe_machine(),
        "cases": cases,
        "compile": compiling,
        "rates": [
            {
                "work": name,
                "workers": workers,
                "cases_per_second": cases / statistics.median(seconds[1:]),
                "seconds": seconds[1:],
            }
            for (name, workers), seconds in times.items()
        ],
    }
