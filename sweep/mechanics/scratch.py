"""Arrays that spare page faults: on huge pages, or reused by a thread from block to block."""

import math
import threading
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

CACHE_LINE, HUGE_PAGE = 64, 2**21  # bytes


class Scratch(threading.local):
    """Each thread's own buffers. A fresh array costs more in page faults than it does to fill."""

    def __init__(self) -> None:
        self._buffers: dict[tuple[str, DTypeLike], NDArray[Any]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), ()

    def buffer(self, name: str, shape: tuple[int, ...], dtype: Any = "float64") -> NDArray[Any]:
        """A contiguous array that lasts until this thread asks for the same name again."""
        size = math.prod(shape)
        if (name, dtype) not in self._buffers or len(self._buffers[name, dtype]) < size:
            self._buffers[name, dtype] = aligned(size, np.dtype(dtype), long=HUGE_PAGE)
        return self._buffers[name, dtype][:size].reshape(shape)


def aligned(size: int, dtype: np.dtype[Any], long: int = 8 * HUGE_PAGE) -> NDArray[Any]:
    """A new vector that starts on a cache line, so that no store of a register straddles two.

    From `long` bytes it lies wholly within huge pages, each of which spares 500 page faults.
    """
    step = HUGE_PAGE if size * dtype.itemsize >= long else CACHE_LINE
    spare = np.empty(size + 2 * step // dtype.itemsize, dtype)
    return spare[-spare.ctypes.data % step // dtype.itemsize :][:size]
