"""Running one task a block on a dask.distributed cluster."""

import logging
import pickle
import sys
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from sweep.engine.cluster_watch import LostCluster, Watch
from sweep.errors import SweepError
from sweep.version import __version__

Result = TypeVar("Result")

TASKS_A_THREAD = 16
CONNECT_SECONDS = 10
POLL_SECONDS = 0.005
TASKS_KEPT = 2  # unpickled, by a worker


@contextmanager
def cluster_client(scheduler: str | None, workers: int | None) -> Iterator[Any]:
    """A Client for `scheduler`, or else the active one, unless `workers` asks for threads."""
    if scheduler is not None:
        if workers is not None:
            raise SweepError("give either workers, for this machine's threads, or a scheduler")
        with _hushed(), _connect(scheduler) as client:
            yield client
    else:
        yield _active_client() if workers is None else None


@contextmanager
def _hushed() -> Iterator[None]:
    """A client logs tracebacks and retries when its cluster goes. Ours has one message for that."""
    logs = [logging.getLogger(name) for name in ("distributed.client", "tornado.application")]

    def is_told(record: logging.LogRecord) -> bool:
        is_broken_link = record.exc_info and isinstance(record.exc_info[1], OSError)
        return record.name != "distributed.client" and not is_broken_link

    for log in logs:
        log.addFilter(is_told)
    try:
        yield
    finally:
        for log in logs:
            log.removeFilter(is_told)


def _active_client() -> Any:
    if "distributed" not in sys.modules:  # there is none then, and importing it is slow
        return None
    try:
        return sys.modules["distributed"].Client.current()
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
    client: Any,
    task: Callable[[int], Result],
    numbers: Iterable[int],
    finished: Callable[[], None] | None = None,
    *,
    ordered: bool = False,
    tasks_a_thread: int = TASKS_A_THREAD,
) -> Generator[tuple[int, Result], None, None]:
    """Each number with its result: as they end, or with `ordered` as `numbers` has them.

    `task` is sent once, and a worker's threads share one copy. At most `tasks_a_thread` results
    for each thread are in flight or held back. The scheduler repeats the calls of a worker that
    dies; losing the scheduler or all workers is a SweepError.
    """
    watch, waiting = Watch(client), enumerate(map(int, numbers))
    held: dict[int, tuple[int, Result]] = {}
    given = 0
    with _submitting(watch, task) as flight:
        while True:
            room = max(1, watch.threads()) * tasks_a_thread - len(flight.calls) - len(held)
            flight.submit(list(islice(waiting, max(0, room))))
            if not flight.calls:
                return
            for position, number, result in flight.ended():
                held[position if ordered else given] = number, result
                if finished:
                    finished()
                while given in held:
                    yield held.pop(given)
                    given += 1


class _Flight:
    """The calls of one task that are on the cluster."""

    def __init__(self, watch: Watch, task: Callable[[int], Any]) -> None:
        import cloudpickle
        from distributed import as_completed

        self.watch, self.name = watch, f"sweep-{uuid.uuid4().hex}"
        self.calls: dict[Any, tuple[int, int]] = {}  # position and number, by future
        with watch.client.as_current():
            self._ended = as_completed(with_results=True, raise_errors=False)
        pickled = cloudpickle.dumps(task)
        # Unlike scattered data, the result of a call can be made again if its worker dies.
        with watch.reaching(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self.sent = watch.client.submit(bytes, pickled, key=f"task-{self.name}")

    def submit(self, batch: list[tuple[int, int]]) -> None:
        """Start a call for each position and number."""
        if not batch:
            return
        keys = [(self.name, position) for position, _ in batch]
        shared = {"name": self.name, "pickled": self.sent, "version": __version__}
        with self.watch.reaching():
            futures = self.watch.client.map(_call, [n for _, n in batch], key=keys, **shared)
        self.calls.update(zip(futures, batch, strict=True))
        self._ended.update(futures)

    def ended(self) -> Iterator[tuple[int, int, Any]]:
        """The position, number and result of each call that has ended, after a short wait."""
        if not self._ended.has_ready():
            time.sleep(POLL_SECONDS)
        for future, result in self._ended.next_batch(block=False):
            if future.status == "error":
                raise _explained(result[1].with_traceback(result[2]))
            if future.status == "cancelled":
                raise self.watch.lost()
            yield *self.calls.pop(future), result
            future.release()


@contextmanager
def _submitting(watch: Watch, task: Callable[[int], Any]) -> Iterator[_Flight]:
    flight = _Flight(watch, task)
    try:
        yield flight
    finally:
        # The scheduler drops what nobody wants. Unlike cancelling, this waits for no answer.
        for future in (*flight.calls, flight.sent):
            with suppress(Exception):
                future.release()


def _explained(error: BaseException) -> BaseException:
    from distributed import KilledWorker

    if isinstance(error, KilledWorker):
        return LostCluster("the cluster's workers keep dying on one block; give them more memory")
    if isinstance(error, ImportError):
        return SweepError(f"a worker cannot run shear-sweep ({error}); install it on every worker")
    if type(error).__name__ == "NoWorkerError":  # older releases of Dask lack the class
        return LostCluster("the cluster has no workers; start some")
    return error


_UNPICKLING = threading.Lock()
_TASKS: dict[str, Callable[[int], Any]] = {}


def _call(number: int, name: str, pickled: bytes, version: str) -> Any:
    """What a worker runs."""
    if complaint := release_complaint(version):
        raise SweepError(f"a worker {complaint}")
    with _UNPICKLING:
        task = _TASKS[name] = _TASKS.pop(name) if name in _TASKS else pickle.loads(pickled)
        for oldest in list(_TASKS)[:-TASKS_KEPT]:
            del _TASKS[oldest]
    return task(number)


def release_complaint(version: str) -> str:
    """What is wrong with this worker for a client of that version; "" if nothing is."""
    if version == __version__:
        return ""
    return f"has shear-sweep {__version__} and not {version}; install the same on all"
