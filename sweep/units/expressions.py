"""Arithmetic on values with units: "0.3 * $h", "L/2 + 8 ft" or "min(bay/360, 20 mm)".

A text is parsed once, and never run as code. Its dimension is checked when those of its names are
known, and it is then evaluated in SI, on floats or arrays:

    width = parse_expression("max(0.3 * $h, 200 mm)", wanted="length")
    width.check("length", {"$h": "length"})
    width.evaluate({"$h": depths})

Parameters keep their dollar sign in every mapping, so `$depth` and `depth` are two names.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from sweep.errors import SweepError
from sweep.units.exponents import DimensionLike, Exponents, exponents_of
from sweep.units.grammar import arithmetic, dimensions
from sweep.units.grammar.dimensions import Known
from sweep.units.grammar.parser import parse_tree
from sweep.units.grammar.tree import Node, Value, leaves, names_in
from sweep.units.names import DIMENSIONS, system_of

_NONE: Mapping[str, Any] = {}


@dataclass(frozen=True)
class Expression:
    """`names` are those that it uses, in order. `parse_expression` of its fields restores it."""

    text: str
    names: tuple[str, ...]
    wanted: str | None
    _tree: Node = field(compare=False, repr=False)
    _folded: Node = field(compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return parse_expression, (self.text, self.names, self.wanted)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The parameters that it uses, without their dollar signs."""
        return tuple(name[1:] for name in self.names if name.startswith("$"))

    def dimension(self, known: Known = _NONE) -> Exponents:
        """Its dimension, given that of each name, as exponents or as a key of `DIMENSIONS`."""
        return dimensions.dimension_of(self._tree, known)

    def check(self, wanted: DimensionLike, known: Known = _NONE) -> None:
        """Refuse any dimension but `wanted`."""
        found, wanted = self.dimension(known), exponents_of(wanted)
        if found != wanted:
            cure = dimensions.cure(self._tree, found, wanted, known)
            raise SweepError(f'"{self.text}" is {found.phrase}, not {wanted.phrase}{cure}')

    def evaluate(self, values: Mapping[str, Any] = _NONE) -> Any:
        """Its value in SI, broadcast over `values`. What has no value is NaN or infinite."""
        with np.errstate(all="ignore"):
            return arithmetic.value_of(self._folded, values)

    def linear(self, name: str, values: Mapping[str, Any] = _NONE) -> tuple[Any, Any]:
        """The a and b of a * name + b, given the other names. Any other form is refused."""
        with np.errstate(all="ignore"):
            slope, rest = (arithmetic.value_of(part, values) for part in _linear(self, name))
        return slope, rest

    def check_linear(self, name: str) -> None:
        """Refuse what `linear` would, before the other names have values."""
        _linear(self, name)

    def product(self) -> tuple[float, tuple[str, ...]] | None:
        """A factor and the names that it multiplies, if it is no more than that.

        The factor is rounded at each step from left to right, as stores have it for a limit.
        """
        factors = arithmetic.factors(self._tree)
        if not factors or any(name and power < 0 for _, name, power in factors):
            return None
        product = 1.0
        for size, _, power in factors:
            product = product * size if power > 0 else product / size
        return product, tuple(name for _, name, _ in factors if name)

    def unit(self, dimension: str) -> str:
        """A unit to show it in: the first typed of `dimension`, or one of the system typed."""
        typed = [leaf for leaf in leaves(self._tree) if isinstance(leaf, Value) and leaf.unit]
        usual = DIMENSIONS[dimension].examples
        if not usual:
            return ""
        own = (leaf.unit for leaf in typed if leaf.exponents.name == dimension)
        system = system_of(typed[0].unit) if typed else "si"
        return next(own, "") or next((u for u in usual if system_of(u) == system), usual[0])


def parse_expression(
    text: str, names: Collection[str] = (), wanted: str | None = None
) -> Expression:
    """Parse `text`, in which any `$parameter` may stand, and `names` bare and in any case.

    `wanted` is the key of `DIMENSIONS` that the result is for, where that is known. It only tells
    a pound of force from one of mass and a kip from a kelvin; `Expression.check` does the checking.
    """
    return _parsed(" ".join(text.split()), tuple(names), wanted)


@lru_cache(maxsize=4096)
def _parsed(text: str, names: tuple[str, ...], wanted: str | None) -> Expression:
    try:
        tree = parse_tree(text, names, wanted)
        return Expression(text, names_in(tree), wanted, tree, arithmetic.folded(tree))
    except SweepError as error:
        is_quoted = str(error).startswith(f'"{text}"')
        raise SweepError(error if is_quoted else f'in "{text:.60}": {error}') from None


@lru_cache(maxsize=4096)
def _linear(expression: Expression, name: str) -> tuple[Node, ...]:
    parts = arithmetic.linear_parts(expression._folded, name)
    if parts is None:
        raise SweepError(
            f'"{expression.text}" is not a multiple of {name} plus a length, such as '
            f'"{name}/2 + 0.6 m"; {name} cannot be in a divisor, a power, min, max or sqrt here'
        )
    return tuple(map(arithmetic.folded, parts))
