"""Writing a new local file in as few system calls as may be. They are most of a run's time."""

import ctypes
import os
import random
import sys
from typing import Any

WORTH_RESERVING = 2**18  # bytes

_CREATE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
_NAMES = random.Random()  # seeded by the system, and apart from any seed that a user sets
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_NAMES.seed)

# os.posix_fallocate will not do: where the file system lacks it, it writes to every block.
_fallocate = getattr(ctypes.CDLL(None), "fallocate64", None) if sys.platform == "linux" else None
if _fallocate:
    _fallocate.argtypes = ctypes.c_int, ctypes.c_int, ctypes.c_int64, ctypes.c_int64


def unique_name() -> str:
    """A name that no other thread, process or machine picks."""
    return f"{_NAMES.getrandbits(128):032x}"


def create(path: str, size: int) -> int:
    """The descriptor of a new file, which will have `size` bytes."""
    file = os.open(path, _CREATE, 0o666)
    if _fallocate and size >= WORTH_RESERVING:
        # Reserving the blocks at once makes the write quicker. If that fails, the write tells.
        _fallocate(file, 0, 0, size)
    return file


def append(file: int, part: Any) -> None:
    """Write all of a buffer of bytes."""
    done = os.write(file, part)
    while done < len(part):
        done += os.write(file, memoryview(part)[done:])
