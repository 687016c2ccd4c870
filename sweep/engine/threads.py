"""Running one task a block on threads, with Dask's local scheduler, in bounded batches."""

import inspect
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache, partial
from itertools import islice
from numbers import Integral
from operator import itemgetter
from typing import Any, TypeVar

import dask.threaded

from sweep.display.progress import Progress
from sweep.errors import SweepError
from sweep.mechanics.cancelling import cancel_with
from sweep.mechanics.cancelling import stop_if_cancelled as stop_if_cancelled

Result = TypeVar("Result")

TASKS_A_WORKER = 64  # in a batch
IN_FLIGHT = 4  # a worker


@lru_cache(maxsize=1)
def _usable_cores(second: int) -> int:
    """Asked once a second at most, since reading a container's quota takes half a millisecond."""
    with suppress(ImportError):
        from dask.system import cpu_count  # which knows of quotas, but is not public

        return cpu_count()
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count(workers: int | None) -> int:
    """`workers`, or every core that CPU affinity and the container's quota allow."""
    if workers is None:
        return _usable_cores(int(time.monotonic()))
    if isinstance(workers, bool) or not isinstance(workers, Integral) or workers < 1:
        raise SweepError(f"workers must be a whole number, at least 1, not {workers!r}")
    return int(workers)


def on_threads(
    task: Callable[[int], Result],
    numbers: Iterable[int],
    workers: int | None = None,
    finished: Callable[[], None] | None = None,
    tasks_a_worker: int = TASKS_A_WORKER,
    together: int = 1,
) -> Iterator[Result]:
    """The result of `task` for each number, in order. `finished` is called as each one ends.

    The graph and the results of one batch are all that is held, and `numbers` is read a batch at
    a time. No task is still running once this ends, even by an exception.

    Up to `together` numbers go in one task of Dask's, and end together. That is for brief ones:
    whenever the scheduler wakes it holds up every thread.
    """
    count, waiting = worker_count(workers), iter(numbers)

    def ended(results: list[Result]) -> None:
        for _ in results:
            if finished:
                finished()

    cancelled = threading.Event()
    pool = ThreadPoolExecutor(count, "sweep", partial(cancel_with, cancelled))
    try:
        while batch := list(islice(waiting, count * tasks_a_worker)):
            if len(batch) == 1:  # a thread would take longer to start than many tasks do
                result = task(int(batch[0]))
                if finished:
                    finished()
                yield result
                continue
            runs = deque(enumerate(_runs(list(map(int, batch)), count, together)))
            graph = {("run", key): (partial(_next_run, task, runs),) for key in range(len(runs))}
            for _, results in sorted(_compute(graph, pool, count, ended), key=itemgetter(0)):
                yield from results
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)


def _compute(
    graph: dict[Any, Any], pool: ThreadPoolExecutor, workers: int, ended: Callable[[Any], None]
) -> Iterable[tuple[int, Any]]:
    """The position and results of each run of a graph. `ended` gets the results, on this thread.

    Dask's `get_async` keeps more tasks in flight than there are threads, so that none waits for the
    scheduler to wake. It is not public. Without it, runs are reported when their batch ends.
    """
    if get_async := _get_async():
        callbacks = [(None, None, None, lambda key, run, *state: ended(run[1]), None)]
        return get_async(pool.submit, IN_FLIGHT * workers, graph, list(graph), callbacks=callbacks)
    runs = dask.threaded.get(graph, list(graph), pool=pool)
    for _, results in runs:
        ended(results)
    return runs


def _get_async() -> Any:
    """That function of Dask's, if it is there and still takes the arguments that it did."""
    try:
        from dask.local import get_async
    except ImportError:
        return None
    names = list(inspect.signature(get_async).parameters)
    is_known = names[:4] == ["submit", "num_workers", "dsk", "result"] and "callbacks" in names
    return get_async if is_known else None


def _runs(numbers: list[int], workers: int, longest: int) -> Iterator[list[int]]:
    """The numbers in runs, which get shorter so that all workers end at the same time."""
    start = 0
    while start < len(numbers):
        length = max(1, min(longest, (len(numbers) - start) // (2 * workers)))
        yield numbers[start : start + length]
        start += length


def _next_run(
    task: Callable[[int], Result], runs: deque[tuple[int, list[int]]]
) -> tuple[int, list[Result]]:
    """Dask starts tasks in an order of its own, and neighbouring blocks have work in common."""
    (position, numbers), results = runs.popleft(), []
    for number in numbers:
        stop_if_cancelled()
        results.append(task(number))
    return position, results


def ticker(progress: Progress | None, total: int) -> Callable[[], None] | None:
    """A `finished` for `on_threads` that counts up to `total` for `progress`."""
    if progress is None:
        return None
    progress(0, total)
    done = iter(range(1, total + 1))
    return lambda: progress(next(done), total)
