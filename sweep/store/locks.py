"""One writer at a time. A lock that a dead process left never blocks for long."""

import json
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

from sweep.errors import SweepError
from sweep.store.places import Folder, Place, Remote
from sweep.store.places.folder import PARTIAL, RUN, TRASH, discard
from sweep.store.places.place import LOCK, WORKSPACE
from sweep.store.places.raw_files import unique_name

RENEW_SECONDS, LEASE_SECONDS = 15, 120

_ENDED: set[str] = set()  # tokens of this process's leases that it could not give back


def locked(place: Place) -> AbstractContextManager[Place]:
    """Hold the right to write `place`, or raise a SweepError if another run does.

    The context gives the place to write through, which refuses once the right has ended.
    """
    if isinstance(place, Remote):
        return _lease(Remote(place.address, unique_name()))
    return _file_lock(Folder(place.name, place.address, unique_name()))


def _busy(place: Place, who: str = "") -> SweepError:
    return SweepError(f"{place.name}: another run{who} is writing this store; wait for it to end")


@contextmanager
def _file_lock(place: Folder) -> Iterator[Place]:
    """The operating system's lock, which ends with its process."""
    import filelock

    workspace, is_new = Path(place.address, WORKSPACE), not os.path.exists(place.address)
    os.makedirs(place.address, exist_ok=True)
    place.make_folder(WORKSPACE)
    lock = filelock.FileLock(Path(place.address, LOCK), blocking=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise _busy(place) from None
    try:
        for path in list(workspace.iterdir()):
            if path.suffix == RUN:  # of a killed run, whose workers may live on
                discard(path, workspace)
            elif path.suffix in (TRASH, PARTIAL):
                with suppress(OSError):
                    discard(path, workspace)
        os.mkdir(place.staging)
        yield place
    finally:
        with suppress(OSError):  # the next run tries again, before it changes anything
            discard(Path(place.staging), workspace)
            Path(place.address, LOCK).unlink()  # Windows does not delete an open file
        lock.release()
        with suppress(OSError):  # each goes only if it is empty
            workspace.rmdir()
            if is_new:
                os.rmdir(place.address)


def _is_alive(lease: dict[str, Any]) -> bool:
    try:
        if lease["token"] in _ENDED or time.time() - lease["renewed"] >= LEASE_SECONDS:
            return False
        if lease["host"] == socket.gethostname():
            return bool(psutil.Process(lease["pid"]).status() != psutil.STATUS_ZOMBIE)
        return "pid" in lease
    except (KeyError, TypeError, ValueError, psutil.NoSuchProcess):  # damaged, or dead
        return False


@contextmanager
def _lease(place: Remote) -> Iterator[Place]:
    """Object storage has no locks, so the writer creates a file and keeps renewing it."""
    identity = {"host": socket.gethostname(), "pid": os.getpid(), "token": place.token}

    def claim() -> bytes:
        return json.dumps(identity | {"renewed": time.time()}).encode()

    def renew() -> None:
        with suppress(SweepError):  # it is lost, as the run's next write finds
            while not ended.wait(RENEW_SECONDS):
                with suppress(OSError):  # the next try comes well within the lease
                    place.replace(LOCK, claim())

    if (holder := place.lease()) is not None:
        if _is_alive(holder):
            raise _busy(place, f" (process {holder['pid']} on {holder['host']})")
        Remote(place.address).replace(LOCK, claim())  # of two that do so, the first soon stops
    else:
        try:
            place.create(LOCK, claim())
        except FileExistsError:
            raise _busy(place) from None
    ended, renewer = threading.Event(), threading.Thread(target=renew, daemon=True)
    renewer.start()
    try:
        yield place
    finally:
        ended.set()
        renewer.join()
        try:
            place.remove(LOCK)
        except (OSError, SweepError):  # it lapses by itself, or is another's
            _ENDED.add(place.token)
