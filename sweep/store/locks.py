"""One writer at a time. A lock that a dead process left never blocks for long."""

import json
import os
import socket
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

from sweep.errors import SweepError
from sweep.store.places import WORKSPACE, Folder, Place, Remote
from sweep.store.raw_files import PARTIAL

LOCK = f"{WORKSPACE}/lock"
RENEW_SECONDS, LEASE_SECONDS = 15, 120


def locked(place: Place) -> AbstractContextManager[None]:
    """Hold the right to write `place`, or raise a SweepError if another run does."""
    if isinstance(place, Remote):
        return _lease(place)
    assert isinstance(place, Folder)
    return _file_lock(place)


def _busy(place: Place, who: str = "") -> SweepError:
    return SweepError(f"{place.name}: another run{who} is writing this store; wait for it to end")


@contextmanager
def _file_lock(place: Folder) -> Iterator[None]:
    """The operating system's lock, which ends with its process."""
    import filelock

    workspace, is_new = Path(place.address, WORKSPACE), not os.path.exists(place.address)
    workspace.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(Path(place.address, LOCK), blocking=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise _busy(place) from None
    try:
        _clear(workspace)
        yield
    finally:
        _clear(workspace)
        with suppress(OSError):  # Windows does not delete an open file
            Path(place.address, LOCK).unlink()
        lock.release()
        with suppress(OSError):  # each goes only if it is empty
            workspace.rmdir()
            if is_new:
                os.rmdir(place.address)


def _clear(workspace: Path) -> None:
    """Delete the half-written files of runs that were killed."""
    for path in workspace.glob(f"*{PARTIAL}"):
        path.unlink(missing_ok=True)


def _is_alive(lease: dict[str, Any]) -> bool:
    if lease["host"] == socket.gethostname():
        try:
            if psutil.Process(lease["pid"]).status() == psutil.STATUS_ZOMBIE:
                return False
        except psutil.NoSuchProcess:
            return False
    return bool(time.time() - lease["renewed"] < LEASE_SECONDS)


def _holder(place: Remote) -> dict[str, Any] | None:
    content = place.read(LOCK)
    return None if content is None else json.loads(content.tobytes())


@contextmanager
def _lease(place: Remote) -> Iterator[None]:
    """Object storage has no locks, so the writer creates a file and keeps renewing it."""
    identity = {"host": socket.gethostname(), "pid": os.getpid(), "token": uuid.uuid4().hex}

    def claim(mode: str) -> None:
        place.write(LOCK, [json.dumps(identity | {"renewed": time.time()}).encode()], mode)

    def is_ours() -> bool:
        return (_holder(place) or {}).get("token") == identity["token"]

    def renew() -> None:
        while not ended.wait(RENEW_SECONDS):
            with suppress(OSError):  # the next try comes well within the lease
                if is_ours():
                    claim("overwrite")

    if holder := _holder(place):
        if _is_alive(holder):
            raise _busy(place, f" (process {holder['pid']} on {holder['host']})")
        place.remove(LOCK)
    try:
        claim("create")
    except FileExistsError:
        raise _busy(place) from None
    ended, renewer = threading.Event(), threading.Thread(target=renew, daemon=True)
    renewer.start()
    try:
        yield
    finally:
        ended.set()
        renewer.join()
        with suppress(OSError):  # it lapses by itself
            if is_ours():
                place.remove(WORKSPACE)
