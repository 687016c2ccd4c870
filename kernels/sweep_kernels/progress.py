"""Telling the user of the wait while kernels are compiled."""

import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE = 2.0  # seconds of compiling, in all, that pass without a word


def seconds_waited() -> float:
    """For the compiler, by this process so far."""
    return _Wait.seconds


class _Wait:
    seconds = 0.0
    untold = threading.Lock()


def _tell(is_kept: bool) -> None:
    """As a warning, which Python shows even where no logging has been set up."""
    if os.environ.get("SWEEP_COMPILE") != "quietly" and _Wait.untold.acquire(blocking=False):
        outlook = "later runs reuse them" if is_kept else "they cannot be kept for later runs"
        logging.getLogger(__package__).warning(
            "compiling the kernels, which can take a minute; %s", outlook
        )


@contextmanager
def announcing(is_kept: bool = True) -> Iterator[None]:
    """Around compiling. A process says so once, when its patience ends."""
    timer, start = threading.Timer(PATIENCE - _Wait.seconds, _tell, [is_kept]), time.monotonic()
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        _Wait.seconds += time.monotonic() - start
        if _Wait.seconds > PATIENCE:
            _tell(is_kept)
