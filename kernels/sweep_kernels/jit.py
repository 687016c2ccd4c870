"""The options with which every kernel is compiled.

Kernels are serial and release the GIL, because Dask owns the cores. They follow IEEE arithmetic
(no fastmath), so a vector lane and a scalar give the same bits whatever the block shape.
"""

import hashlib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, overload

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
    names = "jit.py", "compilers.py", "vectors.py", "items.py"
    shared = [Path(__file__).with_name(name) for name in names]
    for source in [*shared, *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True) -> Any:
    """Compile `function` on its first call, and keep the result on disk where that is possible.

    Numba's cache overlooks options and callees in other files. It files its entries under the
    qualified name, so a digest in that name makes any edit a miss. A kernel may therefore only
    call kernels in its own folder.

    One that neither makes nor returns an array says `allocates=False`, and counts no references.
    """
    if function is None:
        return partial(kernel, allocates=allocates)
    function.__qualname__ += "_" + source_digest(Path(function.__code__.co_filename).parent)
    options: dict[str, Any] = OPTIONS | {"_nrt": allocates}
    dispatcher = numba.njit(**options)(function)
    keep_on_disk(dispatcher)
    return dispatcher


@overload
def inner(function: Function, /) -> Function: ...
@overload
def inner(
    *, allocates: bool = True, inline: bool = False, wide: bool = False
) -> Callable[[Function], Function]: ...
def inner(
    function: Any = None, /, *, allocates: bool = True, inline: bool = False, wide: bool = False
) -> Any:
    """Compile a function that only kernels call. Without an entry from Python that is quicker.

    With `inline` it goes into its callers, so that their loops can be vectorised. With `wide`, its
    loops over floats become the widest vectors.
    """
    options = {"forceinline": True} if inline else {"_nrt": allocates}
    register = register_jitable(**options, **(WIDE_OPTIONS if wide else OPTIONS))
    return register if function is None else register(function)


progress.listen()
