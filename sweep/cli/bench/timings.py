"""Timing each kind of work at each number of workers.

Each is one fixed study, by a fixed route, which a timing repeats as often as it takes. So a rate
means the same at any size.
"""

import math
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import sweep
from sweep.cli.bench import workloads
from sweep.cli.bench.machine import describe_machine
from sweep.cli.bench.noise import Others
from sweep.cli.bench.results import RESULT_FORMAT
from sweep.display.progress import Progress
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.engine.threads import ticker
from sweep.engine.warm_up import warm_up
from sweep.inputs.config import load_study
from sweep.store.strips import plan_store
from sweep_kernels.progress import seconds_waited

THRESHOLD = 0.05
BLOCK, BLOCKS = (1, 1, 1, 256, 1024), 5  # of the study on which the block function is timed
WHOLE_CASES = 5_000_000  # of the study on which `evaluate`, `run` and `count` are
SHORTEST = 0.05  # s, of a timing, so that starting the threads does not count
LONGEST = 1.0  # s; slow work does fewer cases than were asked for


@dataclass(frozen=True)
class Work:
    """`run(workers, passes)` does `cases` so many times, and gives the seconds that count."""

    run: Callable[[int, int], float]
    cases: int


def worker_counts(most: int) -> list[int]:
    """Every count up to 8; beyond that, powers of two and `most` itself."""
    powers = (2**power for power in range(most.bit_length()))
    return sorted({*range(1, min(most, 8) + 1), *powers, most})


def _seconds(work: Callable[..., object], *arguments: int) -> float:
    start = time.perf_counter()
    result = work(*arguments)
    seconds = time.perf_counter() - start
    del result  # freeing it is not part of the work
    return seconds


def _block_config(beam: dict[str, Any], method: str) -> dict[str, Any]:
    config = workloads.benchmark_config(BLOCKS * math.prod(BLOCK), beam, sections=BLOCK[3])
    return config | {"output": {"method": method}}


def _block_works() -> dict[str, Work]:
    beams = {"kernel": (workloads.SIMPLE, "auto")} | workloads.GENERAL_BEAMS
    studies = {name: load_study(_block_config(*beam)) for name, beam in beams.items()}
    plan = Plan(studies["kernel"].shape, BLOCK)
    runs = {"fill": partial(workloads.fill_buffers, plan)}
    runs |= {n: partial(workloads.run_kernels, Evaluator(one, plan)) for n, one in studies.items()}
    return {name: Work(partial(_seconds, run), math.prod(plan.shape)) for name, run in runs.items()}


def _whole_works(folder: Path) -> dict[str, Work]:
    config = workloads.benchmark_config(WHOLE_CASES)
    study, asked, written = load_study(config), folder / "asked.zarr", folder / "written"
    stored = plan_store(study)
    sweep.run(config, asked, workers=1)

    def repeated(call: Callable[[int], object], workers: int, passes: int) -> float:
        seconds = 0.0
        for _ in range(passes):
            seconds += _seconds(call, workers)
            shutil.rmtree(written, ignore_errors=True)
        return seconds

    calls: dict[str, Callable[[int], object]] = {
        "allocate": lambda workers: workloads.fill_fresh(study.cases, workers),
        "memory": lambda workers: sweep.evaluate(config, workers=workers),
        "write": lambda workers: workloads.write_in_steps(stored, workers, written),
        "store": lambda workers: sweep.run(config, written, workers=workers),
        "query": lambda workers: sweep.count(asked, THRESHOLD, workers=workers),
    }
    return {name: Work(partial(repeated, call), study.cases) for name, call in calls.items()}


def _compile() -> dict[str, Any]:
    start, waited = time.perf_counter(), seconds_waited()
    beams = [workloads.SIMPLE, *(beam for beam, _ in workloads.GENERAL_BEAMS.values())]
    warm_up(load_study(workloads.benchmark_config(WHOLE_CASES) | {"beam": beams}))
    return {"seconds": time.perf_counter() - start, "from_cache": seconds_waited() == waited}


def _passes(work: Work, cases: int, counts: Sequence[int]) -> dict[int, int]:
    """By workers. The trials are the warm-up, and the first fits what is interpolated."""
    seconds = min(work.run(1, 1) for _ in range(2))
    asked = math.ceil(cases / work.cases)
    return {
        n: max(math.ceil(n * SHORTEST / seconds), min(asked, math.ceil(n * LONGEST / seconds)))
        for n in counts
    }


def measure(
    cases: int, counts: Sequence[int], rounds: int, folder: Path, progress: Progress | None = None
) -> dict[str, Any]:
    """Median rates over `rounds`. Stores are written in a temporary folder within `folder`."""
    compiling, others = _compile(), Others()
    passes: dict[str, dict[int, int]] = {}
    with tempfile.TemporaryDirectory(prefix="sweep-bench-", dir=folder) as scratch:
        blocks, wholes = _block_works(), _whole_works(Path(scratch))
        works = blocks | wholes
        times: dict[tuple[str, int], list[float]] = {(w, n): [] for w in works for n in counts}
        finished = ticker(progress, len(times) * rounds)
        # Taking turns spreads a figure's rounds over time. But memory that has been left idle may
        # be slow to wake, so the kinds that need much of it go one by one.
        turns = [*blocks] * rounds + [name for name in wholes for _ in range(rounds)]
        for name, workers in product(turns, counts):
            if name not in passes:
                passes[name] = _passes(works[name], cases, counts)
            with others.watching(workers if name in workloads.SOLVED else 0):
                times[name, workers].append(works[name].run(workers, passes[name][workers]))
            if finished:
                finished()
    rates = []
    for (name, workers), seconds in times.items():
        done = works[name].cases * passes[name][workers]
        rate = {"cases": done, "cases_per_second": done / statistics.median(seconds)}
        rates.append({"work": name, "workers": workers, **rate, "seconds": seconds})
    return {
        "format": RESULT_FORMAT,
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "machine": describe_machine(),
        "cases": cases,
        "compile": compiling,
        "busy": others.share(),
        "rates": rates,
    }
