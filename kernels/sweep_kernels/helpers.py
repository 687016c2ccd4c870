"""Compiling a kernel in another process, which hands it over through the cache.

Numba compiles on one core at a time. A helper is a plain interpreter that imports only the kernels,
so it never runs the user's script, as a spawned process of `multiprocessing` would.
"""

import gc
import importlib
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

import numba

from sweep_kernels import progress
from sweep_kernels.compiler import Entry


def can_start() -> bool:
    """Whether there is an interpreter to start. In a host program, `sys.executable` is the host."""
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    return is_python and not getattr(sys, "frozen", False)


class Helper:
    """A process that compiles one entry. If it fails, the kernel is compiled on its first call."""

    def __init__(self, entry: Entry) -> None:
        self._process = None
        settings = {
            "PYTHONPATH": os.pathsep.join(os.path.abspath(path) for path in sys.path),
            "NUMBA_CACHE_DIR": getattr(numba.config, "CACHE_DIR"),  # noqa: B009
        }
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | settings,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            with cast(IO[bytes], self._process.stdin) as pipe:
                pickle.dump(entry, pipe)

    def wait(self) -> None:
        """Until it has ended, in short waits, which Ctrl-C can interrupt on Windows too."""
        while self._process and self._process.poll() is None:
            with progress.announcing(), suppress(subprocess.TimeoutExpired):
                self._process.wait(0.1)

    def stop(self) -> None:
        """End it, if it still runs."""
        if self._process:
            self._process.kill()
            self._process.wait()


if __name__ == "__main__":
    gc.disable()  # the compiler makes millions of objects, and this process is short-lived
    module, name, signature = pickle.load(sys.stdin.buffer)
    getattr(importlib.import_module(module), name).code.compile(signature)
    os._exit(0)  # the entry is on disk, and a tidy exit would only keep the user waiting
