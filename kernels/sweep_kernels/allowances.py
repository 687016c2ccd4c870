"""How long a kernel may be interpreted before compiling it is the better bargain.

One process may spend a third of what compiling would take. All processes together may spend the
whole, so that someone who only runs small jobs gets compiled kernels too, in the end.
"""

import atexit
from contextlib import suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

SECONDS_A_KERNEL, SECONDS_A_BYTE = 0.3, 3e-4  # to compile; the bytes are Python's bytecode
SHARE_A_PROCESS = 1 / 3
SECONDS_IN_A_LARGE_JOB = 0.4


class Allowance:
    """The account of one kernel. What earlier processes spent is in a file beside its code."""

    def __init__(self, function: FunctionType, files: Path | None) -> None:
        size = sum(len(one.__code__.co_code) for one in _reached_from(function))
        compiling = SECONDS_A_KERNEL + SECONDS_A_BYTE * size
        self._record, self._spent = files and Path(f"{files}.seconds"), 0.0
        self._limit = SHARE_A_PROCESS * compiling if self._earlier() < compiling else 0.0
        atexit.register(self._write)

    def is_left(self) -> bool:
        """Whether interpreting may go on."""
        return self._spent < self._limit

    def shorten(self) -> None:
        """For a large job, which may well need the compiled kernel in the end."""
        self._limit = min(self._limit, SECONDS_IN_A_LARGE_JOB)

    def charge(self, seconds: float) -> bool:
        """Count time spent on interpreting, and tell whether any `is_left`."""
        self._spent += seconds
        return self.is_left()

    def _earlier(self) -> float:
        with suppress(OSError, ValueError):
            return float(self._record.read_text()) if self._record else 0.0
        return 0.0

    def _write(self) -> None:
        if self._record and self._spent:
            with suppress(OSError):
                self._record.write_text(str(self._earlier() + self._spent))


def _reached_from(start: FunctionType) -> set[FunctionType]:
    """A function, and all of its package that it names, directly or through others."""
    found, waiting, package = {start}, [start], start.__globals__.get("__package__")
    while waiting:
        function = waiting.pop()
        names = function.__code__.co_names
        named: list[Any] = [function.__globals__.get(name) for name in names]
        modules = [one for one in named if isinstance(one, ModuleType)]
        named += [vars(module).get(name) for module in modules for name in names]
        for one in named:
            one = getattr(one, "__wrapped__", one)
            is_own = isinstance(one, FunctionType) and one.__globals__.get("__package__") == package
            if is_own and one not in found:
                found.add(one)
                waiting.append(one)
    return found
