"""Two kernels that take turns over runs of members, without the interpreter in between.

A thread that comes back to the interpreter and finds it taken sleeps, and on a virtual machine its
core may then be lost for milliseconds. The kernels are called by their addresses, so they can be of
any folder, and are not compiled again.
"""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from sweep_kernels.jit import kernel

_RUN = types.UniTuple(types.int64, 2)
_ADDRESSES: dict[Hashable, int] = {}


class Bound(NamedTuple):
    """`kernel(*given, run, out)`, which tells whether it has left its caller something to do."""

    kernel: Any
    given: tuple[Any, ...]
    out: Any

    def __call__(self, low: int, high: int) -> bool:
        """On the members from `low` up to `high`."""
        return bool(self.kernel(*self.given, (low, high), self.out))


class Relay:
    """`first` and then `second`, on each run between consecutive `ends`."""

    def __init__(self, first: Bound, second: Bound, ends: Sequence[int]) -> None:
        self._given = _linked(first), _linked(second), np.array(ends, np.int64)

    def advance(self, turn: int) -> int:
        """Go on from a turn, of which each run has two, up to one that leaves something to do.

        Return that turn, or the number of all.
        """
        return _take_turns(*self._given, turn)


def _linked(bound: Bound) -> tuple[int, tuple[Any, ...], Any]:
    """The address of the code for these very arguments, and those."""
    key = bound.kernel, _traits(bound.given), _traits(bound.out)
    if key not in _ADDRESSES:
        kinds = (*map(numba.typeof, bound.given), _RUN, numba.typeof(bound.out))
        bound.kernel.compile(kinds)
        code = bound.kernel.overloads[kinds]
        if not isinstance(code.signature.return_type, types.Boolean):
            raise TypeError(f"{bound.kernel.__name__} must return a bool")
        _ADDRESSES[key] = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
    return _ADDRESSES[key], bound.given, bound.out


def _traits(value: Any) -> Any:
    """All that decides Numba's type for a value. Asking for that takes ten times as long."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return (type(value), *map(_traits, value)) if isinstance(value, tuple) else type(value)


@intrinsic
def _call(context: Any, address: Any, given: Any, run: Any, out: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kinds, rules = (*given, run, out), context.call_conv
        kind = rules.get_function_type(types.boolean, kinds)
        values = *cgutils.unpack_tuple(builder, arguments[1]), *arguments[2:]
        code = builder.inttoptr(arguments[0], kind.as_pointer())
        status, result = rules.call_function(builder, code, types.boolean, kinds, values)
        with builder.if_then(status.is_error, likely=False):
            rules.return_status_propagate(builder, status)
        return result

    return types.boolean(address, given, run, out), lower


@kernel
def _take_turns(first: tuple, second: tuple, ends: np.ndarray, start: int) -> int:
    for turn in range(start, 2 * (len(ends) - 1)):
        run = ends[turn // 2], ends[turn // 2 + 1]
        if turn % 2 == 0 and _call(first[0], first[1], run, first[2]):  # type: ignore[call-arg]
            return turn
        if turn % 2 == 1 and _call(second[0], second[1], run, second[2]):  # type: ignore[call-arg]
            return turn
    return 2 * (len(ends) - 1)
