"""Running one task a block on a dask.distributed cluster."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from sweep.errors import SweepError

Result = TypeVar("Result")

TASKS_A_THREAD = 16
CONNECT_SECONDS = 10


@contextmanager
def cluster_client(scheduler: str | None, workers: int | None) -> Iterator[Any]:
    """A Client for `scheduler`, or else the active one, unless `workers` asks for threads."""
    if scheduler is not None:
        if workers is not None:
            raise SweepError("give either workers, for this machine's threads, or a scheduler")
        with _connect(scheduler) as client:
            yield client
    else:
        yield _active_client() if workers is None else None


def _active_client() -> Any:
    if "distributed" not in sys.modules:  # there is none then, and importing it is slow
        return None
    try:
        return sys.modules["distributed"].default_client()
    except ValueError:
        return None


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise SweepError("a cluster needs dask.distributed; install the extra [cluster]") from None
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SweepError(f"no Dask scheduler answers at {scheduler}: {error}") from None


def on_cluster(
    client: Any, task: Callable[[int], Result], total: int, finished: Callable[[], None] | None
) -> Iterator[tuple[int, Result]]:
    """Each number below `total` with its result, as they end. A bounded number are in flight.

    Tasks hold no data, so the scheduler can repeat those of a worker that dies.
    """
    from distributed import KilledWorker, as_completed

    waiting, running = iter(range(total)), as_completed(loop=client.loop)
    numbers: dict[Any, int] = {}
    try:
        while True:
            threads = max(1, sum(client.nthreads().values()))
            batch = list(islice(waiting, max(0, threads * TASKS_A_THREAD - len(numbers))))
            futures = client.map(task, batch, pure=False)
            numbers.update(zip(futures, batch, strict=True))
            running.update(futures)
            if not numbers:
                return
            ended = running.next_batch()
            for future, result in zip(ended, client.gather(ended), strict=True):
                yield numbers.pop(future), result
                if finished:
                    finished()
    except KilledWorker:
        raise SweepError(
            "workers keep dying on one block; give them more memory, and run again to resume"
        ) from None
    finally:
        client.cancel(list(numbers))
