"""The options with which every kernel is compiled.

Kernels are serial and release the GIL, because Dask owns the cores. They follow IEEE arithmetic
(no fastmath), so a vector lane and a scalar give the same bits whatever the block shape.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from sweep_kernels import progress
from sweep_kernels.cache import keep_on_disk
from sweep_kernels.compilers import Compiler, WideCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Python's error model tests each divisor for zero, which stops SIMD division.
OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "pipeline_class": Compiler,
}
WIDE_OPTIONS = OPTIONS | {"pipeline_class": WideCompiler}


@cache
def source_digest(folder: Path) -> str:
    """A digest of what decides how kernels are compiled, and of every source in `folder`."""
    digest = hashlib.sha256()
    shared = [Path(__file__).with_name(name) for name in ("jit.py", "compilers.py", "vectors.py")]
    for source in [*shared, *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


def kernel(function: Function, counts_references: bool = True) -> Function:
    """Compile `function` on its first call, and keep the result on disk where that is possible.

    Numba's cache overlooks options and callees in other files. It files its entries under the
    qualified name, so a digest in that name makes any edit a miss. A kernel may therefore only
    call kernels in its own folder.
    """
    function.__qualname__ += "_" + source_digest(Path(function.__code__.co_filename).parent)
    options: dict[str, Any] = OPTIONS | {"_nrt": counts_references}
    dispatcher = numba.njit(**options)(function)
    keep_on_disk(dispatcher)
    return cast(Function, dispatcher)


def borrowing_kernel(function: Function) -> Function:
    """A `kernel` that is `borrowing`."""
    return kernel(function, counts_references=False)


def inner(function: Function) -> Function:
    """Compile a function that only kernels call. Without an entry from Python that is quicker."""
    return cast(Function, register_jitable(_nrt=True, **OPTIONS)(function))


def borrowing(function: Function) -> Function:
    """Like `inner`, for one that neither makes nor returns an array. It counts no references."""
    return cast(Function, register_jitable(_nrt=False, **OPTIONS)(function))


def wide(function: Function) -> Function:
    """Like `borrowing`, where the compiler is to turn loops over floats into the widest vectors."""
    return cast(Function, register_jitable(_nrt=False, **WIDE_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a small function into its callers, so that their loops can be vectorised."""
    return cast(Function, register_jitable(forceinline=True, **OPTIONS)(function))


progress.listen()
