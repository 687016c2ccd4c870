"""Who reads a query's blocks: this machine's threads, or a dask.distributed cluster."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from sweep.engine.cluster import cluster_client, on_cluster, release_complaint
from sweep.engine.cluster_watch import Watch
from sweep.engine.source import Array
from sweep.engine.threads import TASKS_A_WORKER, on_threads, worker_count
from sweep.errors import SweepError
from sweep.store.discovery import find_manifest
from sweep.store.places import place_of
from sweep.store.reader import Store
from sweep.version import __version__

log = logging.getLogger("sweep")

Result = TypeVar("Result")

# A block takes about as long as a cluster needs to schedule a call, so a call takes several.
BLOCKS_A_CALL = 16
CALLS_A_THREAD = 4


@dataclass(frozen=True)
class Workers:
    """The cluster of `client`, or without one `threads` threads, by default one a usable core."""

    threads: int | None = None
    client: Any = None

    def count(self) -> int:
        """The number of blocks that can be read at once."""
        if self.client is None:
            return worker_count(self.threads)
        return max(1, Watch(self.client).threads())

    def map(
        self, task: Callable[[int], Result], numbers: Iterable[int], held: int = TASKS_A_WORKER
    ) -> Iterator[Result]:
        """The result of `task` for each number, in order. About `held` a thread are in memory."""
        if self.client is None:
            yield from on_threads(task, numbers, self.threads, tasks_a_worker=held)
            return
        blocks = np.fromiter(numbers, np.int64)
        if not len(blocks):
            return
        fair = len(blocks) // (self.count() * CALLS_A_THREAD)
        size = max(1, min(BLOCKS_A_CALL, held // CALLS_A_THREAD, fair))
        call, starts = partial(_several, task, blocks, size), range(0, len(blocks), size)
        calls = max(2, held // size)
        for _, results in on_cluster(self.client, call, starts, ordered=True, tasks_a_thread=calls):
            yield from results


def _several(task: Callable[[int], Result], blocks: Array, size: int, start: int) -> list[Result]:
    return [task(number) for number in blocks[start : start + size].tolist()]


@contextmanager
def workers_for(
    store: Store | None, workers: int | None, scheduler: str | None
) -> Iterator[Workers]:
    """The cluster at `scheduler`; else `workers` threads; else the active Client; else all cores.

    A Client may be there for other work: one that cannot run this, or see `store`, is passed over.
    """
    worker_count(workers)
    with cluster_client(scheduler, workers) as client:
        complaint = "" if client is None else _unfit(client, store, named=scheduler is not None)
        if complaint and scheduler is not None:
            raise SweepError(complaint)
        if complaint:
            log.info("this machine answers the query, since %s", complaint)
        yield Workers(workers, None if complaint else client)


def _unfit(client: Any, store: Store | None, named: bool) -> str:
    """Why a cluster cannot answer; "" if it can. Only a `named` one is waited for."""
    seen = (store.place.address, store.manifest.checksums) if store else ()
    try:
        answers = Watch(client).ask(client.run, _complaint, __version__, *seen, on_error="return")
    except SweepError as error:
        return str(error)
    for worker, answer in answers.items():
        if isinstance(answer, BaseException):
            answer = f"cannot run shear-sweep ({answer}); install it on every worker"
        if answer:
            return f"the worker at {worker} {answer}"
    return "" if answers or named else "the cluster has no workers"


def _complaint(version: str, address: str | None = None, checksums: object = None) -> str:
    """What a worker says for itself."""
    if (complaint := release_complaint(version)) or address is None:
        return complaint
    try:
        found = find_manifest(place_of(address))
    except SweepError as error:
        return f"cannot read the store: {error}"
    if found is None or found.checksums != checksums:
        return f"cannot see {address}; use a shared file system or a URL such as s3://"
    return ""
