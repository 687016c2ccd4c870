"""The options with which kernels are compiled, and the guard around `numba_internals`.

Kernels are serial and release the GIL, because Dask owns the cores. They follow IEEE arithmetic
(no fastmath), so a vector lane, a scalar and the interpreter give the same bits.

If the internals cannot be imported, or fail a trial before the first kernel is compiled, kernels
are plain `njit` functions. Those are not kept on disk, where an edit might go unnoticed.
"""

import glob
import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic, register_jitable

from sweep_kernels import progress

internals: Any = None
with suppress(Exception):
    from sweep_kernels import numba_internals

    internals = numba_internals

Entry = tuple[str, str, Any]  # a kernel's module and name, and the types of its arguments

# Python's error model tests each divisor for zero, which stops SIMD division.
_PUBLIC: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
_SHARED = "compiler", "numba_internals", "vectors", "vector_code", "powers", "items"

_lock, _prepared = threading.RLock(), threading.Event()
_waiting: list[tuple[Callable[..., Any], dict[str, bool]]] = []


class _Thread(threading.local):
    is_compiling = is_asking = False


_thread = _Thread()


class NotCompiled(BaseException):
    """A kernel is not on disk for some types. This passes Numba's handlers of errors."""


class _Missing(BaseException):
    """Carries an Entry out, past any handler of errors."""


@cache
def source_digest(folder: Path) -> str:
    """A digest of what decides how kernels are compiled, and of every source in `folder`."""
    digest = hashlib.sha256(numba.__version__.encode())
    shared = [Path(__file__).with_name(f"{name}.py") for name in _SHARED]
    for source in [*shared, *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


def _options(**declared: bool) -> dict[str, Any]:
    return _PUBLIC | (internals.options(**declared) if internals else {})


def declare_inner(function: Callable[..., Any], **declared: bool) -> None:
    """Let kernels call a function, once the trial has settled the options."""
    with _lock:
        if _prepared.is_set():
            register_jitable(**_options(**declared))(function)
        else:
            _waiting.append((function, declared))


class MachineCode:
    """Numba's side of one kernel. `files` is how the paths of its files start, if it can have any.

    Calling `dispatcher` may load the code, but raises NotCompiled in place of compiling it.
    """

    def __init__(self, function: Any, allocates: bool) -> None:
        self._function, self._internals = function, internals
        self.files: Path | None = None
        try:
            self.dispatcher: Any = numba.njit(**_options(allocates=allocates))(function)
            self.files = internals.keep_on_disk(self.dispatcher, _on_miss)
        except Exception:
            self.dispatcher = numba.njit(**_PUBLIC)(function)
        self.is_at_hand = bool(self.files and glob.glob(f"{glob.escape(str(self.files))}.*.nbc"))

    def settled(self) -> Any:
        """The dispatcher, ready to compile."""
        _prepare()
        if self._internals is not internals:
            self._internals, self.files = internals, None
            self.dispatcher = numba.njit(**_PUBLIC)(self._function)
        return self.dispatcher

    def compile(self, types: tuple[Any, ...]) -> None:
        """Compile it for arguments of these types, unless another process has done so."""
        if _thread.is_asking:
            raise _Missing(self._function.__module__, self._function.__name__, types)
        dispatcher, _thread.is_compiling = self.settled(), True
        try:
            with progress.announcing(is_kept=self.files is not None):
                dispatcher.compile(types)
        finally:
            _thread.is_compiling = False
        self.is_at_hand = True


def _on_miss() -> None:
    if not _thread.is_compiling:
        raise NotCompiled


def first_missing(work: Callable[[], object]) -> Entry | None:
    """Do `work` as far as the first kernel that it would have to compile, and name that."""
    _thread.is_asking = True
    try:
        work()
    except _Missing as missing:
        return missing.args
    finally:
        _thread.is_asking = False
    return None


def _prepare() -> None:
    """Try the internals, and then tell Numba of vectors and inner functions. It acts only once."""
    global internals
    from sweep_kernels import vector_code

    with _lock:
        if _prepared.is_set():
            return
        if internals and _passes_trial():
            vector_code.define_direct_access(internals.first_element)
        else:
            internals = None
            vector_code.define_public_access()
        for function, declared in _waiting:
            register_jitable(**_options(**declared))(function)
        _prepared.set()


def _passes_trial() -> bool:
    """Whether a small kernel that uses each of the internals gives the right answer."""

    def first(typing: Any, values: Any) -> Any:
        return numba.float64(values), lambda context, builder, _, given: builder.load(
            internals.first_element(context, builder, values, given[0])
        )

    try:
        read: Any = intrinsic(first)
        inlined = register_jitable(**_options(inline=True))(lambda values: read(values))
        wide = register_jitable(**_options(allocates=False, wide=True))(lambda row: inlined(row))
        return bool(numba.njit(**_options())(lambda values: wide(values))(np.full(1, 7.0)) == 7)
    except Exception:
        return False


def between_passes(call: Callable[[], None]) -> None:
    """Have the compiler make a call now and then, if it can."""
    with suppress(Exception):
        internals.between_passes(call)
