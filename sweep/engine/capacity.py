"""Refusing work that memory cannot hold."""

from contextlib import suppress
from pathlib import Path

import psutil

from sweep.display.text import size_text
from sweep.errors import SweepError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """Bytes that this process can still take, under the machine's, container's and own limits."""
    process = psutil.Process()
    used, room = process.memory_info(), [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no container, or no limit
            room.append(int(Path(path).read_text()) - used.rss)
    if hasattr(psutil, "RLIMIT_AS") and (cap := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        room.append(cap - used.vms)
    return max(0, min(room))


def require_memory(needed: int, what: str, cure: str) -> None:
    """Raise a SweepError if `needed` bytes, for `what`, would leave almost no memory."""
    available = available_memory()
    if needed > 0.9 * available:
        raise SweepError(
            f"{what} need {size_text(needed)} of memory and {size_text(available)} is free; {cure}"
        )
