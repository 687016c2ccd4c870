"""`kernel` and `inner`, and the choice between interpreting a kernel and compiling it.

A kernel that is neither loaded nor on disk is interpreted, until that has cost a share of what
compiling would. Both ways must give the same bits, so that no result depends on the choice. So a
kernel writes its powers as products, and takes its functions from `math`.

With SWEEP_COMPILE=always in the environment nothing is interpreted, and with `quietly` the wait is
not announced either. With NUMBA_DISABLE_JIT=1 everything is interpreted.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, overload
from weakref import WeakSet

import numba
from numba.extending import typeof_impl

from sweep_kernels import compiler, interpreter
from sweep_kernels.allowances import Allowance

Function = TypeVar("Function", bound=Callable[..., Any])

SMALL_BYTES = 2**20  # a call with more in its arrays is not interpreted
_large_jobs: WeakSet["LargeJob"] = WeakSet()


class LargeJob:
    """While one exists, small calls compile their kernels too, since many are to follow."""

    def __init__(self) -> None:
        _large_jobs.add(self)


class _Kernel:
    """A function that is interpreted, loaded or compiled, whichever gives its result soonest."""

    def __init__(self, function: Any, allocates: bool, brief: bool) -> None:
        folder = Path(function.__code__.co_filename).parent
        function.__qualname__ += "_" + compiler.source_digest(folder)
        update_wrapper(self, function)
        self.function, self._allocates, self._brief = function, allocates, brief

    def __reduce__(self) -> str:
        """It is pickled by name, like a function."""
        return str(self.function.__name__)

    @cached_property
    def code(self) -> compiler.MachineCode:
        return compiler.MachineCode(self.function, self._allocates)

    @cached_property
    def _allowance(self) -> Allowance:
        return Allowance(self.function, self.code.files)

    def __call__(self, *arguments: Any) -> Any:
        if interpreter.thread.is_interpreting:
            return self.function(*arguments)
        if is_disabled():
            return interpreter.interpret(self.function, arguments)
        if self.code.is_at_hand:
            try:
                return self.code.dispatcher(*arguments)
            except compiler.NotCompiled:  # for these types, or this processor
                pass
        if self._is_worth_interpreting(arguments):
            with suppress(interpreter.GivenUpError):
                return interpreter.attempt(self.function, arguments, self._allowance.charge)
        compile_for(self, *arguments)
        return self.code.dispatcher(*arguments)

    def _is_worth_interpreting(self, arguments: tuple[Any, ...]) -> bool:
        if _is_always_compiled() or (_large_jobs and not self._brief):
            return False
        if _large_jobs:
            self._allowance.shorten()
        size = sum(array.nbytes for array in interpreter.arrays_in(arguments))
        return size <= SMALL_BYTES and self._allowance.is_left()


@typeof_impl.register(_Kernel)
def _type_of(called: _Kernel, context: Any) -> Any:
    """A kernel may call another."""
    return numba.typeof(called.code.settled())


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool = True, brief: bool = False) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True, brief: bool = False) -> Any:
    """Declare a function that Python calls. What is compiled is kept on disk, where it can be.

    Numba's cache overlooks options and callees in other files. It files its entries under the
    qualified name, so a digest in that name makes any edit a miss. A kernel may therefore only
    call kernels in its own folder.

    One that neither makes nor returns an array says `allocates=False`, and counts no references.
    One whose work does not grow with the cases says `brief=True`, and a large job may interpret it.
    """
    if function is None:
        return partial(kernel, allocates=allocates, brief=brief)
    return _Kernel(function, allocates, brief)


@overload
def inner(function: Function, /) -> Function: ...
@overload
def inner(
    *, allocates: bool = True, inline: bool = False, wide: bool = False
) -> Callable[[Function], Function]: ...
def inner(
    function: Any = None, /, *, allocates: bool = True, inline: bool = False, wide: bool = False
) -> Any:
    """Declare a function that kernels call. To Python it stays a plain one.

    With `inline` it goes into its callers, so that their loops can be vectorised. With `wide`, its
    loops over floats become the widest vectors.
    """
    if function is None:
        return partial(inner, allocates=allocates, inline=inline, wide=wide)
    compiler.declare_inner(function, allocates=allocates, inline=inline, wide=wide)
    return function


def is_disabled() -> bool:
    """Whether NUMBA_DISABLE_JIT is set."""
    return bool(numba.config.DISABLE_JIT)  # type: ignore[attr-defined]


def _is_always_compiled() -> bool:
    return os.environ.get("SWEEP_COMPILE") in ("always", "quietly")


def is_at_hand(called: Any) -> bool:
    """Whether a kernel is loaded or on disk, or is to be compiled in any case."""
    return not is_disabled() and (called.code.is_at_hand or _is_always_compiled())


def is_loaded(called: Any) -> bool:
    """Whether a call of a kernel would neither compile it nor read it from the disk."""
    return bool(called.code.dispatcher.signatures) if not is_disabled() else False


def compile_for(called: Any, *arguments: Any) -> None:
    """Compile or load a kernel for a call with arguments like these."""
    called.code.compile(tuple(map(numba.typeof, arguments)))


def interrupt_with(check: Callable[[], None]) -> None:
    """Have `check` called now and then while a kernel is interpreted or compiled. It may raise."""
    interpreter.checks.append(check)
    compiler.between_passes(check)
