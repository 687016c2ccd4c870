"""The studies that are timed, and the bare work that limits how fast they can go."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.engine.threads import on_threads
from sweep.study.variables import DEFAULT_VARIABLES

UNIFORM = {"type": "uniform", "value": "5 kN/m"}
SIMPLE = {"supports": "simple", "loads": [UNIFORM]}


def continuous(spans: int, *loads: dict[str, Any]) -> dict[str, Any]:
    """A beam over equal spans."""
    return {"supports": "continuous", "spans": spans, "loads": list(loads)}


TWO_SPANS = continuous(2, UNIFORM, {"type": "point", "value": "20 kN", "at": 0.4})
WEIGHED = continuous(3, UNIFORM, {"type": "self_weight"})
PATTERNED = continuous(
    3,
    UNIFORM | {"case": "dead"},
    {"type": "uniform", "value": "8 kN/m", "case": "live", "pattern": True},
)
TAPERED = SIMPLE | {
    "taper": [{"at": 0, "factor": 0.5}, {"at": 0.5, "factor": 1}, {"at": 1, "factor": 0.5}]
}
ON_A_SPRING = SIMPLE | {
    "supports": [{"type": "fixed", "at": 0}, {"type": "spring", "at": 1, "stiffness": "5 MN/m"}]
}
# The kinds of work that time the block function on a general beam, each with its route.
GENERAL_BEAMS = {
    "continuous": (TWO_SPANS, "interpolation"),
    "self-weight": (WEIGHED, "interpolation"),
    "twenty spans": (continuous(20, UNIFORM), "interpolation"),
    "patterned": (PATTERNED, "interpolation"),
    "tapered": (TAPERED, "auto"),
    "spring": (ON_A_SPRING, "solver"),
    "solved patterns": (PATTERNED, "solver"),
}
SOLVED = [name for name, (_, method) in GENERAL_BEAMS.items() if method == "solver"]
MATERIALS = ["S355", "6061-T6", "C30/37", "C24", "GL24h"]


def benchmark_config(
    cases: int, beam: dict[str, Any] = SIMPLE, sections: int | None = None
) -> dict[str, Any]:
    """At least `cases` of rectangles in five materials; by default as many sections as spans."""
    side = max(2, math.ceil(math.sqrt(cases / len(MATERIALS))))
    spans = max(2, math.ceil(cases / len(MATERIALS) / sections)) if sections else side
    depths = {"from": "100 mm", "to": "800 mm", "count": sections or side}
    return {
        "span": {"from": "1 m", "to": "20 m", "count": spans},
        "section": [{"shape": "rectangle", "width": "140 mm", "depth": depths}],
        "material": [{"library": MATERIALS}],
        "beam": [beam],
    }


def run_kernels(evaluator: Evaluator, workers: int, passes: int) -> None:
    """Compute every block so many times into each thread's own buffers, and keep nothing."""

    def compute(number: int) -> None:
        evaluator.read(number % len(evaluator.plan), DEFAULT_VARIABLES)

    for _ in on_threads(compute, range(passes * len(evaluator.plan)), workers):
        pass


def fill_buffers(plan: Plan, workers: int, passes: int) -> None:
    """The limit on `run_kernels`: store a constant in place of each result, on bare threads."""
    own = threading.local()

    def task(number: int) -> None:
        if not hasattr(own, "buffers"):
            own.buffers = [np.ones(math.prod(plan.block)) for _ in DEFAULT_VARIABLES]
        for buffer in own.buffers:
            buffer.fill(number + 0.5)

    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(task, range(passes * len(plan))))


def fill_fresh(cases: int, workers: int) -> list[Any]:
    """The limit on `sweep.evaluate`: new arrays of its results' size, filled with a constant."""
    arrays = [np.empty(cases) for _ in DEFAULT_VARIABLES]
    parts = [part for array in arrays for part in np.array_split(array, workers)]
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(lambda part: part.fill(1.5), parts))
    return arrays


def write_in_steps(plan: Plan, workers: int, folder: Path) -> None:
    """The limit on a run to a store: files of its chunks' sizes, from one small buffer."""
    step, size = np.ones(2**16).data.cast("B"), 8 * math.prod(plan.block)

    def write(number: int) -> None:
        for name in DEFAULT_VARIABLES:
            with (folder / f"{name}.{number}").open("wb") as file:
                for start in range(0, size, len(step)):
                    file.write(step[: size - start])

    folder.mkdir()
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(write, range(len(plan))))
