"""Eight floats that a kernel treats as one number, so that it uses vector instructions for certain.

The compiler's own vectoriser wraps each loop in tests for overlap and in a loop for the rest, which
take longer than the work on a tile's short rows, and most of the time to compile.

A vector mixes with numbers in arithmetic and comparisons. Each lane gets the bits that a float
would, and LLVM splits a vector that is wider than the processor's. In Python it is an array.
"""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

VECTOR = 8  # values in a cache line, and in the widest registers
Vector: TypeAlias = Any
Mask: TypeAlias = Any  # what comparing vectors gives. It has &, | and ~

_FLOATS, _BITS = ir.VectorType(ir.DoubleType(), VECTOR), ir.VectorType(ir.IntType(1), VECTOR)


def load(values: np.ndarray, start: int) -> Vector:
    """The vector at `start` in a contiguous array of float64."""
    return values[start : start + VECTOR].copy()


def store(values: np.ndarray, start: int, vector: Vector) -> None:
    """The reverse of `load`. A number goes to every lane."""
    values[start : start + VECTOR] = vector


def expect_store(values: np.ndarray, start: int) -> None:
    """Hint that a `store` at `start` is to come. It does no harm past the end of the array."""


def spread(number: float) -> Vector:
    """A number in every lane."""
    return np.full(VECTOR, number)


def where(mask: Mask, one: Vector, other: Vector) -> Vector:
    """`one` in the lanes of `mask`, and `other` in the rest. It also takes a bool and floats."""
    return np.where(mask, one, other) if np.ndim(mask) else one if mask else other


def first_of(mask: Mask) -> int:
    """The first lane of a mask; VECTOR if it has none."""
    return int(np.append(mask, True).argmax())


def fma(a: Vector, b: Vector, c: Vector) -> Vector:
    """a b + c, of vectors or floats, rounded once if the processor can, which is also quicker.

    Python rounds twice, so what may also run uncompiled, such as building tables, must not use it.
    """
    return a * b + c


class _Lanes(types.Type):
    """Numba's type of a vector or a mask."""


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, _FLOATS if kind == _VECTOR else _BITS)


_VECTOR, _MASK = _Lanes("sweep_vector"), _Lanes("sweep_mask")


def _widest(*kinds: Any) -> Any:
    """The type in which numbers and vectors meet; None for anything else."""
    if all(kind == _VECTOR or isinstance(kind, types.Integer | types.Float) for kind in kinds):
        return _VECTOR if _VECTOR in kinds else types.float64
    return None


def _define(function: Any, result: Callable[..., Any], code: Callable[..., Any]) -> None:
    """Let kernels call `function`, wherever `result` gives a type for those of its arguments.

    `code` takes a builder and the arguments. Beside a vector or a mask, numbers come as vectors.
    """

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = list(arguments)
        for index, kind in enumerate(signature.args):
            if _widest(kind) == types.float64:
                given[index] = context.cast(builder, given[index], kind, types.float64)
                if {_VECTOR, _MASK} & set(signature.args):
                    given[index] = _in_every_lane(builder, given[index])
        return code(builder, *given)

    type_callable(function)(lambda context: result)
    for kinds in product((types.Number, types.Boolean, _Lanes), repeat=result.__code__.co_argcount):
        if _Lanes in kinds or function.__module__ == __name__:  # the rest are Numba's own
            lower_builtin(function, *kinds)(lower)


def _in_every_lane(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_FLOATS(ir.Undefined), number, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, VECTOR)(None))


def _intrinsic(name: str) -> Callable[..., Any]:
    def call(builder: Any, *given: Any) -> Any:
        suffix = f"v{VECTOR}f64" if given[0].type == _FLOATS else "f64"
        kind = ir.FunctionType(given[0].type, [one.type for one in given])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.{suffix}")
        return builder.call(function, given)

    return call


def _first(builder: Any, mask: Any) -> Any:
    bits = builder.zext(builder.bitcast(mask, ir.IntType(VECTOR)), ir.IntType(64))
    return builder.cttz(builder.or_(bits, bits.type(2**VECTOR)), cgutils.true_bit)


def _of_vectors(result: Any) -> Callable[..., Any]:
    return lambda a, b: result if _widest(a, b) == _VECTOR else None


def _comparison(sign: str) -> Callable[..., Any]:
    compare = ir.IRBuilder.fcmp_unordered if sign == "!=" else ir.IRBuilder.fcmp_ordered
    return lambda builder, a, b: compare(builder, sign, a, b)


for _name in ("add", "sub", "mul"):
    _define(getattr(operator, _name), _of_vectors(_VECTOR), getattr(ir.IRBuilder, f"f{_name}"))
for _name, _sign in {"gt": ">", "ge": ">=", "lt": "<", "le": "<=", "eq": "==", "ne": "!="}.items():
    _define(getattr(operator, _name), _of_vectors(_MASK), _comparison(_sign))
_define(operator.truediv, _of_vectors(_VECTOR), ir.IRBuilder.fdiv)
_define(operator.neg, lambda a: a if a == _VECTOR else None, ir.IRBuilder.fneg)
_define(operator.and_, lambda a, b: a if a == b == _MASK else None, ir.IRBuilder.and_)
_define(operator.or_, lambda a, b: a if a == b == _MASK else None, ir.IRBuilder.or_)
_define(operator.invert, lambda a: a if a == _MASK else None, ir.IRBuilder.not_)
_define(abs, lambda a: a if a == _VECTOR else None, _intrinsic("fabs"))
_define(fma, lambda a, b, c: _widest(a, b, c), _intrinsic("fmuladd"))
_define(where, lambda mask, a, b: _VECTOR if mask == _MASK else _widest(a, b), ir.IRBuilder.select)
_define(spread, lambda number: _VECTOR, _in_every_lane)
_define(first_of, lambda mask: types.int64, _first)


def _is_row(values: Any) -> bool:
    return isinstance(values, types.Array) and values.copy(readonly=False) == types.float64[::1]


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values = context.make_array(signature.args[0])(context, builder, arguments[0])
    start = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(values.data, [start]), _FLOATS.as_pointer())


type_callable(load)(lambda _: lambda values, start: _VECTOR if _is_row(values) else None)
type_callable(store)(lambda _: lambda values, start, new: types.none if _is_row(values) else None)
type_callable(expect_store)(lambda _: lambda values, start: types.none if _is_row(values) else None)


@lower_builtin(load, types.Array, types.Integer)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, arguments), align=8)


@lower_builtin(store, types.Array, types.Integer, types.Float)
@lower_builtin(store, types.Array, types.Integer, _Lanes)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    vector = arguments[2] if signature.args[2] == _VECTOR else _in_every_lane(builder, arguments[2])
    builder.store(vector, _address(context, builder, signature, arguments), align=8)


@lower_builtin(expect_store, types.Array, types.Integer)
def _expect_store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    line = _address(context, builder, signature, arguments)
    to_write, nearest, of_data = (cgutils.int32_t(option) for option in (1, 3, 1))
    given = [builder.bitcast(line, cgutils.voidptr_t), to_write, nearest, of_data]
    kind = ir.FunctionType(ir.VoidType(), [one.type for one in given])
    builder.call(builder.module.declare_intrinsic("llvm.prefetch", kind.args[:1], kind), given)
