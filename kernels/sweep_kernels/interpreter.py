"""Running a kernel as plain Python, with the arithmetic that it has when it is compiled."""

import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.lib.array_utils import byte_bounds

_CALLS_A_LOOK = 200  # at the clock
_CACHE_LINE = 64  # bytes. A copy starts at the same place in one, since kernels align their rows

checks: list[Callable[[], None]] = []  # called at each look


class _Thread(threading.local):
    is_interpreting = False


thread = _Thread()


class GivenUpError(Exception):
    """The interpreter is not to finish a call."""


def interpret(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Call a kernel's function. Dividing by zero gives an infinity or NaN, without a warning."""
    thread.is_interpreting = True
    try:
        with np.errstate(all="ignore"):
            return _mapped(_as_result, function(*_mapped(_as_argument, arguments)))
    finally:
        thread.is_interpreting = False


def attempt(
    function: Callable[..., Any], arguments: tuple[Any, ...], charge: Callable[[float], bool]
) -> Any:
    """`interpret`, for as long as `charge` accepts the seconds that pass.

    After that, or at an error such as the root of a negative number, it raises GivenUpError and has
    changed nothing. For it works on copies, and only at the end writes what differs in them.
    """
    try:
        with _metered(charge):
            drafts = _Drafts(arrays_in(arguments))
            result = interpret(function, _mapped(drafts.of, arguments))
    except Exception as error:
        raise GivenUpError from error
    drafts.write_back()
    return result


class _Drafts:
    """Copies of the writable ones of some arrays, which overlap wherever those do."""

    def __init__(self, arrays: list[np.ndarray]) -> None:
        self._copies: dict[int, np.ndarray] = {}
        self._stretches: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        by_owner = defaultdict(list)
        for array in arrays:
            if array.flags.writeable and array.size:
                by_owner[id(_owner(array))].append(array)
        for views in by_owner.values():
            self._copy(views, _owner(views[0]))

    def _copy(self, views: list[np.ndarray], owner: np.ndarray) -> None:
        bounds, start = np.array([byte_bounds(view) for view in views]), owner.ctypes.data
        low, high = int(bounds.min()), int(bounds.max())
        real = np.ndarray(high - low, np.uint8, owner, low - start)
        draft = np.empty(len(real) + _CACHE_LINE, np.uint8)
        draft = draft[(low - draft.ctypes.data) % _CACHE_LINE :][: len(real)]
        draft[:] = real
        self._stretches.append((real, draft.copy(), draft))
        for view in views:
            place = view.ctypes.data - low
            self._copies[id(view)] = np.ndarray(view.shape, view.dtype, draft, place, view.strides)

    def of(self, value: Any) -> Any:
        return self._copies.get(id(value), value)

    def write_back(self) -> None:
        """Only the changes, since other threads may be at work beside them."""
        for real, before, draft in self._stretches:
            np.copyto(real, draft, where=draft != before)


def _owner(array: np.ndarray) -> np.ndarray:
    return _owner(array.base) if isinstance(array.base, np.ndarray) else array


@contextmanager
def _metered(charge: Callable[[float], bool]) -> Iterator[None]:
    calls, last, usual = 0, time.thread_time(), sys.gettrace()

    def on_call(*_: object) -> None:
        nonlocal calls, last
        calls += 1
        if calls % _CALLS_A_LOOK == 0 and thread.is_interpreting:
            before, last = last, time.thread_time()
            for check in checks:
                check()
            if not charge(last - before):
                raise GivenUpError

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(usual)
        charge(time.thread_time() - last)


def arrays_in(value: Any) -> list[np.ndarray]:
    """The arrays in tuples of any depth."""
    if isinstance(value, tuple):
        return [array for part in value for array in arrays_in(part)]
    return [value] if isinstance(value, np.ndarray) else []


def _mapped(change: Callable[[Any], Any], value: Any) -> Any:
    if not isinstance(value, tuple):
        return change(value)
    return getattr(value, "_make", tuple)(_mapped(change, part) for part in value)


def _as_argument(value: Any) -> Any:
    """NumPy's floats follow IEEE where Python's raise errors."""
    if isinstance(value, np.ndarray) and value.dtype.names:
        return value.view(_with_attributes(value.dtype))
    return np.float64(value) if isinstance(value, float) else value


def _as_result(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


@cache
def _with_attributes(dtype: np.dtype) -> np.dtype:
    """Records whose fields are attributes, as in Numba. NumPy's own `record` is far slower."""

    def field(name: str) -> property:
        return property(itemgetter(name), lambda record, value: record.__setitem__(name, value))

    fields = {name: field(name) for name in dtype.names or ()}
    return np.dtype((type("Record", (np.void,), fields), dtype))
