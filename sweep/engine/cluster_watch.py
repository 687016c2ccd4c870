"""Telling a cluster that is lost from one that is busy, or whose jobs are still queued."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from typing import Any

import dask.config
import dask.utils

from sweep.errors import SweepError

ASK_EVERY_SECONDS = 0.5
ANSWER_SECONDS = 30
LOOK_EVERY_SECONDS = 0.01
WORKERLESS_SECONDS = 20  # long enough for a worker to be restarted
WORKERLESS_SETTING = "distributed.scheduler.no-workers-timeout"


class LostCluster(SweepError):
    """The work has stopped for want of a scheduler or of workers, and may be tried again."""


class Watch:
    """A client, and what has been seen of its cluster."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.address = getattr(getattr(client, "scheduler", None), "address", None) or "its address"
        self._threads, self._asked, self._staffed = 0, -math.inf, time.monotonic()
        self._had_workers = self._told = False

    def lost(self) -> SweepError:
        """The error for a scheduler that has gone, or has dropped our tasks."""
        return LostCluster(
            f"the cluster was lost: the Dask scheduler at {self.address} has stopped, has been "
            "restarted or does not answer"
        )

    def _is_cut_off(self) -> bool:
        """A client's `status` is not public. Without it, a loss shows as an error or a silence."""
        return getattr(self.client, "status", "running") != "running"

    @contextmanager
    def reaching(self) -> Iterator[None]:
        """Turn the errors of a client without its scheduler into one."""
        if self._is_cut_off():
            raise self.lost()
        try:
            yield
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._is_cut_off():
                raise self.lost() from None
            raise

    def ask(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Call a method of the client, but wait only while its scheduler may still answer."""
        answer: Future[Any] = Future()

        def call() -> None:
            try:
                answer.set_result(method(*arguments, **options))
            except BaseException as error:  # which the caller raises
                answer.set_exception(error)

        with self.reaching():
            # A daemon, since a call that is never answered must not keep the process alive.
            threading.Thread(target=call, name="sweep-ask", daemon=True).start()
            deadline = time.monotonic() + ANSWER_SECONDS
            while not wait([answer], LOOK_EVERY_SECONDS).done:
                if self._is_cut_off() or time.monotonic() > deadline:
                    raise self.lost()
            return answer.result()

    def threads(self) -> int:
        """The threads of all workers. Raise a SweepError once there have been none for long."""
        if time.monotonic() - self._asked >= ASK_EVERY_SECONDS:
            first_miss = self._threads > 0
            self._threads = sum(self.ask(self.client.nthreads).values())
            self._asked = time.monotonic()
            if self._threads or first_miss:
                self._had_workers, self._staffed = True, self._asked
            else:
                self._bear_no_workers(self._asked - self._staffed)
        return self._threads

    def _bear_no_workers(self, seconds: float) -> None:
        limit = dask.utils.parse_timedelta(dask.config.get(WORKERLESS_SETTING, None))
        if seconds < (limit or WORKERLESS_SECONDS):
            return
        if limit or not self._expects_workers():
            state = "was lost: it has had" if self._had_workers else "has had"
            raise LostCluster(
                f"the cluster at {self.address} {state} no workers for {seconds:.0f} s; start "
                f"some, or set Dask's {WORKERLESS_SETTING} to wait longer"
            )
        if not self._told:
            self._told = True
            print(f"waiting for the workers of the cluster at {self.address}", file=sys.stderr)

    def _expects_workers(self) -> bool:
        """Whether this process manages the cluster, and has jobs in a queue or adds them itself.

        Dask has no public way to tell. Without these names, WORKERLESS_SETTING alone makes us wait.
        """
        from distributed import LocalCluster

        cluster = getattr(self.client, "cluster", None)
        if getattr(getattr(cluster, "_adaptive", None), "periodic_callback", None):
            return True
        return not (cluster is None or self._had_workers or isinstance(cluster, LocalCluster))
