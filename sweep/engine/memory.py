"""A study computed into memory."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import xarray as xr

from sweep.engine.capacity import require_memory
from sweep.engine.costs import relative_work
from sweep.engine.datasets import dataset, lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import BLOCK_CASES, Plan, Slices, block_cases, extent, plan_shape
from sweep.engine.source import Array
from sweep.engine.threads import on_threads, worker_count
from sweep.inputs.config import load_study
from sweep.mechanics.cases import Cases
from sweep.mechanics.scratch import Scratch, aligned
from sweep.study.study import ConfigLike, Output, Study

ALWAYS_FREE = 2**26  # bytes; asking the system takes as long as filling a tenth of these
FEW_ROWS = 2**14  # whose properties take less time than a thread can lose to uneven blocks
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


def _plan(study: Study, shape: tuple[int, ...], workers: int) -> Plan:
    """Few blocks, but enough to keep the threads equally busy.

    Threads that touch the same fresh page both clear it, so blocks are contiguous. But where
    positions are lengths every block builds tables for each span, and may do better to take all
    rows at some spans.
    """
    # One beam takes the same time everywhere, and the default output needs no scratch arrays.
    is_plain = len(study.beams) == 1 and study.output == Output()
    most = block_cases(study, (48 if is_plain else 8) * BLOCK_CASES)
    cases, tables = relative_work(study)
    threads, rows = max(1, min(workers, math.isqrt(int(cases + tables)))), math.prod(shape[1:4])

    def time(plan: Plan) -> float:
        work = cases + tables * math.prod(plan.grid[1:4])
        return work * -(-len(plan) // threads) / len(plan) + len(plan)

    sizes = {min(most, -(-study.cases // (each * threads))) for each in range(1, 5)}
    plans = [plan_shape(shape, size, cut_spans=False) for size in sorted(sizes)]
    if tables > 1 and rows <= (size := min(max(sizes), BLOCK_CASES)):
        cuts = threads * -(-rows * shape[4] // (size * threads))
        plans.append(Plan(shape, (1, *shape[1:4], -(-shape[4] // cuts))))
    return min(plans, key=time)


def compute(study: Study, workers: int | None = None, plan: Plan | None = None) -> xr.Dataset:
    """`evaluate` for a resolved study, in the blocks of `plan` if that is given."""
    if study.designs:
        return _compute_designs(Evaluator(study, plan, workers), workers)
    rows, shape = math.prod(study.shape[1:4]), study.shape
    is_flat = plan is None and rows <= FEW_ROWS  # then blocks may end within a material's rows
    if is_flat:
        shape = (shape[0], 1, 1, rows, shape[4])
    blocks = plan or _plan(study, shape, worker_count(workers))
    source = Evaluator(study, Plan(study.shape, study.shape) if is_flat else blocks, workers)
    arrays, scratch = _empty_arrays(source), Scratch()
    by_case = {name: arrays[name].reshape(shape) for name in study.output.variables}
    cases_of: Callable[[Slices], Cases] = source.cases
    if is_flat:
        cases_of = partial(_part, source.cases(source.plan.slices(0)))
        _fill_statics(source, 0, arrays)

    def fill(number: int) -> xr.Dataset | None:
        if number == len(blocks):  # labelling the arrays need not wait for their values
            return dataset(source, arrays)
        slices = blocks.slices(number)
        targets = {name: values[slices] for name, values in by_case.items()}
        staged = {
            name: scratch.buffer(name, extent(slices), source.dtype)
            for name, target in targets.items()
            if not target.flags.c_contiguous
        }
        source.fill(cases_of(slices), targets | staged)
        for name, values in staged.items():
            targets[name][...] = values
        if not is_flat:
            _fill_statics(source, number, arrays)
        return None

    tasks = range(len(blocks) + (len(blocks) > 1))
    labelled = [found for found in on_threads(fill, tasks, workers) if found is not None]
    return labelled[0] if labelled else dataset(source, arrays)


def _compute_designs(source: Evaluator, workers: int | None) -> xr.Dataset:
    arrays = _empty_arrays(source)

    def fill(number: int) -> None:
        slices = source.plan.slices(number)
        source.fill_block(slices, {name: arrays[name][slices] for name in source.case_variables})
        _fill_statics(source, number, arrays)

    list(on_threads(fill, range(len(source.plan)), workers))
    return dataset(source, arrays)


def _empty_arrays(source: Evaluator) -> dict[str, Array]:
    study, cased = source.study, source.case_variables
    layout = {
        name: (field.own(study.shape), np.dtype(source.dtype if name in cased else float))
        for name, field in source.variables.items()
    }
    needed = sum(math.prod(shape) * dtype.itemsize for shape, dtype in layout.values())
    if needed > ALWAYS_FREE:
        require_memory(needed, f"{study.cases:,} cases", _CURE)
    return {
        name: aligned(math.prod(shape), dtype).reshape(shape)
        for name, (shape, dtype) in layout.items()
    }


def _part(cases: Cases, slices: Slices) -> Cases:
    """A block of a study's cases, where all rows lie along the axis of the sections."""
    members = cases.of_run(slices[3].start, slices[3].stop).members
    return Cases(cases.beams, slices[0], members, cases.spans[slices[4]])


def _fill_statics(source: Evaluator, number: int, arrays: Mapping[str, Array]) -> None:
    """The section properties that belong to one of the source's blocks."""
    slices, place = source.plan.slices(number), source.plan.place(number)
    statics = arrays.keys() - set(source.study.output.variables)
    owned = [name for name in statics if source.variables[name].belongs_to(place)]
    for name, values in source.read(number, owned).items():
        arrays[name][source.variables[name].own(slices)] = values
