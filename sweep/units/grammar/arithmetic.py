"""The value of a tree: exact where it is constant, and on NumPy arrays where it is not."""

import decimal
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from sweep.errors import SweepError
from sweep.units.grammar.tree import Name, Node, Operation, Value, names_in
from sweep.units.parsing import rounded

_EXACT_BITS = 4000  # a longer fraction is rounded, so that no text can take long
# Decimal powers are the same on every processor, and a store knows its study by value.
_PRECISE = decimal.Context(prec=40, Emax=999, Emin=-999, traps=[])


def _power(base: Fraction, power: Fraction) -> Fraction:
    if power.denominator == 1 and abs(power) <= 12:
        return base ** int(power)
    result = _PRECISE.power(*(_PRECISE.divide(*x.as_integer_ratio()) for x in (base, power)))
    if base and not result:
        raise OverflowError
    return Fraction(result)


_EXACT: dict[str, Callable[..., Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "of": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negative": operator.neg,
    "min": min,
    "max": max,
    "sqrt": lambda value: _power(value, Fraction(1, 2)),
}
_ON_ARRAYS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "of": np.multiply,
    "/": np.divide,
    "^": np.float_power,
    "negative": np.negative,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "sqrt": np.sqrt,
}


def folded(node: Node) -> Node:
    """`node` with every constant part worked out. The values that result have no dimension."""
    if isinstance(node, Value):
        rounded(node.size, f'"{node.text}"')
    if not isinstance(node, Operation):
        return node
    operands = tuple(map(folded, node.operands))
    sizes = [operand.size for operand in operands if isinstance(operand, Value)]
    if node.operator == "/" and isinstance(operands[1], Value) and not operands[1].size:
        raise SweepError(f'"{node.text}" divides by zero')
    if len(sizes) < len(operands):
        return Operation(node.text, node.operator, operands)
    try:
        size = _EXACT[node.operator](*sizes)
    except (ArithmeticError, ValueError):
        raise SweepError(f'"{node.text}" is not a real number of ordinary size') from None
    nearest = rounded(size, f'"{node.text}"')
    is_long = size.numerator.bit_length() + size.denominator.bit_length() > _EXACT_BITS
    return Value(node.text, Fraction(nearest) if is_long else size)


def value_of(node: Node, values: Mapping[str, Any]) -> Any:
    """The value in SI, broadcast over those of the names."""
    if isinstance(node, Value):
        return float(node.size)
    if isinstance(node, Name):
        return values[node.text]
    return _ON_ARRAYS[node.operator](*(value_of(operand, values) for operand in node.operands))


_ZERO, _ONE = Value("0", Fraction(0)), Value("1", Fraction(1))


def linear_parts(node: Node, name: str) -> tuple[Node, Node] | None:
    """Trees of a and b, where `node` is a * name + b; None if it is not of that form."""
    if name not in names_in(node):
        return _ZERO, node
    if not isinstance(node, Operation):
        return _ONE, _ZERO
    parts = [part for operand in node.operands if (part := linear_parts(operand, name))]
    holds = [name in names_in(operand) for operand in node.operands]
    if len(parts) < len(holds):
        return None
    if node.operator in ("*", "of", "/") and holds == [True, False]:
        parts[1] = (node.operands[1],) * 2
    elif node.operator in ("*", "of") and holds == [False, True]:
        parts[0] = (node.operands[0],) * 2
    elif node.operator not in ("+", "-", "negative"):
        return None
    slope, rest = (Operation(node.text, node.operator, own) for own in zip(*parts, strict=True))
    return slope, rest


def factors(node: Node, power: int = 1) -> list[tuple[float, str, int]] | None:
    """Each factor of a plain product, as its number, its name or "", and 1 or -1 for a divisor."""
    if isinstance(node, Value):
        return [(float(node.size), "", power)]
    if isinstance(node, Name):
        return [(1.0, node.text, power)]
    if node.operator not in ("*", "of", "/"):
        return None
    left = factors(node.operands[0], power)
    right = factors(node.operands[1], -power if node.operator == "/" else power)
    return left + right if left and right else None
