"""The fused multiply-add, for the loops over cases. It is nearly twice as quick as the two steps.

It is written out, so that a vector lane and a scalar round alike. Python rounds twice, so what may
also run uncompiled, such as building tables, must not use it.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable


def fma(a: float, b: float, c: float) -> float:
    """a b + c, rounded once if the processor can."""
    return a * b + c


@type_callable(fma)
def _type(context: Any) -> Any:
    return lambda a, b, c: types.float64 if a == b == c == types.float64 else None


@lower_builtin(fma, types.float64, types.float64, types.float64)
def _lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    double = ir.DoubleType()
    kind = ir.FunctionType(double, [double] * 3)
    return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [double], kind), arguments)
