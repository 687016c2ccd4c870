"""Refusing work that memory cannot hold."""

import psutil

from sweep.display.text import size_text
from sweep.engine.cgroups import room_in_groups
from sweep.errors import SweepError


def available_memory() -> int:
    """Bytes that this process can still take, under the machine's, job's and own limits."""
    process = psutil.Process()
    used, room = process.memory_info(), [psutil.virtual_memory().available]
    room += room_in_groups(used.rss)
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
