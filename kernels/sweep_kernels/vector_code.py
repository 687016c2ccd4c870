"""The instructions for `vectors`, through Numba's public interface for extensions."""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    overload,
    register_model,
    type_callable,
)

from sweep_kernels.vectors import FUSES, VECTOR, first_of, fma, load, spread, store, where

_FLOATS, _BITS = ir.VectorType(ir.DoubleType(), VECTOR), ir.VectorType(ir.IntType(1), VECTOR)
_INT32 = ir.IntType(32)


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
                given[index] = _as_float(builder, given[index], kind)
                if {_VECTOR, _MASK} & set(signature.args):
                    given[index] = _in_every_lane(builder, given[index])
        return code(builder, *given)

    type_callable(function)(lambda context: result)
    for kinds in product((types.Number, types.Boolean, _Lanes), repeat=result.__code__.co_argcount):
        if _Lanes in kinds or function.__module__ == fma.__module__:  # the rest are Numba's own
            lower_builtin(function, *kinds)(lower)


def _as_float(builder: Any, number: Any, kind: Any) -> Any:
    if isinstance(number.type, ir.IntType):
        return (builder.sitofp if kind.signed else builder.uitofp)(number, ir.DoubleType())
    return number if kind.bitwidth == 64 else builder.fpext(number, ir.DoubleType())


def _unfused(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return builder.fadd(builder.fmul(a, b), c)


def _in_every_lane(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_FLOATS(ir.Undefined), number, _INT32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INT32, VECTOR)(None))


def _intrinsic(name: str) -> Callable[..., Any]:
    def call(builder: Any, *given: Any) -> Any:
        suffix = f"v{VECTOR}f64" if given[0].type == _FLOATS else "f64"
        kind = ir.FunctionType(given[0].type, [one.type for one in given])
        function = builder.module.declare_intrinsic(f"llvm.{name}.{suffix}", fnty=kind)
        return builder.call(function, given)

    return call


def _first(builder: Any, mask: Any) -> Any:
    bits = builder.zext(builder.bitcast(mask, ir.IntType(VECTOR)), ir.IntType(64))
    return builder.cttz(builder.or_(bits, bits.type(2**VECTOR)), ir.IntType(1)(1))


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
_define(fma, lambda a, b, c: _widest(a, b, c), _intrinsic("fma") if FUSES else _unfused)
_define(where, lambda mask, a, b: _VECTOR if mask == _MASK else _widest(a, b), ir.IRBuilder.select)
_define(spread, lambda number: _VECTOR, _in_every_lane)
_define(first_of, lambda mask: types.int64, _first)


def _is_row(values: Any) -> bool:
    return isinstance(values, types.Array) and values.copy(readonly=False) == types.float64[::1]


def _address(builder: Any, data: Any, start: Any) -> Any:
    return builder.bitcast(builder.gep(data, [start]), _FLOATS.as_pointer())


def _load(builder: Any, data: Any, start: Any) -> Any:
    return builder.load(_address(builder, data, start), align=8)


def _store(builder: Any, data: Any, start: Any, new: Any) -> None:
    vector = new if new.type == _FLOATS else _in_every_lane(builder, new)
    builder.store(vector, _address(builder, data, start), align=8)


def define_direct_access(first_element: Callable[..., Any]) -> None:
    """Let kernels `load` and `store`, given the way to an array's data."""

    def lower(code: Callable[..., Any]) -> Callable[..., Any]:
        return lambda context, builder, signature, given: code(
            builder, first_element(context, builder, signature.args[0], given[0]), *given[1:]
        )

    type_callable(load)(lambda _: lambda row, start: _VECTOR if _is_row(row) else None)
    type_callable(store)(lambda _: lambda row, start, new: types.none if _is_row(row) else None)
    lower_builtin(load, types.Array, types.Integer)(lower(_load))
    for kind in (types.Float, _Lanes):
        lower_builtin(store, types.Array, types.Integer, kind)(lower(_store))


def define_public_access() -> None:
    """The same by way of `ndarray.ctypes`, which is slower."""
    place = types.CPointer(types.float64), types.intp

    def _read(typing: Any, data: Any, start: Any) -> Any:
        return _VECTOR(*place), lambda context, builder, _, given: _load(builder, *given)

    def _write(typing: Any, data: Any, start: Any, new: Any) -> Any:
        return types.none(*place, new), lambda context, builder, _, given: _store(builder, *given)

    read, write = cast(Any, intrinsic(_read)), cast(Any, intrinsic(_write))

    @overload(load, strict=False)
    def _(row: Any, start: Any) -> Any:
        return (lambda row, start: read(row.ctypes, start)) if _is_row(row) else None

    @overload(store, strict=False)
    def _(row: Any, start: Any, new: Any) -> Any:
        return (lambda row, start, new: write(row.ctypes, start, new)) if _is_row(row) else None
