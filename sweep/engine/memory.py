"""A study computed into memory."""

import math

import numpy as np
import xarray as xr

from sweep.engine.capacity import require_memory
from sweep.engine.costs import relative_work
from sweep.engine.datasets import dataset, lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import BLOCK_CASES, Plan, block_cases, plan_blocks
from sweep.engine.threads import on_threads, worker_count
from sweep.inputs.config import load_study
from sweep.study.study import ConfigLike, Study

ALWAYS_FREE = 2**24  # bytes; asking the system would take longer than computing so few
_CURE = (
    "use sweep.evaluate(config, lazy=True), write a store with sweep.run, "
    "or ask sweep.count or sweep.query, which keep nothing"
)


def evaluate(config: ConfigLike, *, workers: int | None = None, lazy: bool = False) -> xr.Dataset:
    """Compute a study, given as the path of a config or as a dict, into an xarray Dataset.

    `workers` is the number of threads, by default one a usable core. With `lazy` nothing is
    computed yet: the variables are Dask arrays, so the study may be larger than memory.
    """
    study = load_study(config)
    if lazy:
        return lazy_dataset(Evaluator(study), together=study.output.variables)
    return compute(study, workers)


def _plan(study: Study, workers: int) -> Plan:
    """Few blocks, but enough to keep the threads equally busy.

    Threads that touch the same fresh page both clear it, and where positions are lengths every
    block builds tables for each span.
    """
    (cases, tables), most = relative_work(study), block_cases(study, 8 * BLOCK_CASES)
    threads = max(1, min(workers, math.isqrt(int(cases + tables))))

    def time(plan: Plan) -> float:
        work = cases + tables * math.prod(plan.grid[1:4])
        return work * -(-len(plan) // threads) / len(plan) + len(plan)

    sizes = {min(most, -(-study.cases // (each * threads))) for each in range(1, 5)}
    plans = [plan_blocks(study, size, cut_spans=False) for size in sorted(sizes)]
    return min(plans, key=time)


def compute(study: Study, workers: int | None = None, plan: Plan | None = None) -> xr.Dataset:
    """`evaluate` for a resolved study. The blocks of `plan` must be contiguous in C order."""
    source = Evaluator(study, plan or _plan(study, worker_count(workers)), workers)
    layout = {
        name: (field.own(study.shape), np.dtype(source.dtype if len(field.dims) == 5 else float))
        for name, field in source.fields.items()
        if not field.is_coordinate
    }
    needed = sum(math.prod(shape) * dtype.itemsize for shape, dtype in layout.values())
    if needed > ALWAYS_FREE:
        require_memory(needed, f"{study.cases:,} cases", _CURE)
    arrays = {name: np.empty(shape, dtype) for name, (shape, dtype) in layout.items()}
    statics = {name: source.fields[name] for name in arrays if name not in study.output.variables}

    blocks = len(source.plan)

    def fill(number: int) -> xr.Dataset | None:
        if number == blocks:  # labelling the arrays need not wait for their values
            return dataset(source, arrays)
        slices, place = source.plan.slices(number), source.plan.place(number)
        source.fill(slices, {name: arrays[name][slices] for name in study.output.variables})
        owned = [name for name, field in statics.items() if field.belongs_to(place)]
        for name, values in source.read(number, owned).items():
            arrays[name][statics[name].own(slices)] = values
        return None

    tasks = range(blocks + (blocks > 1))
    labelled = [found for found in on_threads(fill, tasks, workers) if found is not None]
    return labelled[0] if labelled else dataset(source, arrays)
