"""What stands for the value of a key: a number with its unit, arithmetic, or an array."""

import re
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep import units
from sweep.errors import SweepError, SweepWarning
from sweep.units.arrays import read_array
from sweep.units.exponents import NUMBER, Exponents, exponents_of
from sweep.units.expressions import Expression, parse_expression
from sweep.units.typography import plain

# Keys that take either of two dimensions. The first is assumed in a message.
EITHER = {"position": ("number", "length"), "spread_load": ("force_per_length", "pressure")}

_ARITHMETIC = re.compile(r"[$(]|(?<![eE])\+|[*/] ?[\d.]|[\d ]\*|\d\^|[a-z ]- ?\d| - | x ")
_TWO_SIZES = re.compile(r"[\d.,]+ ?[xX×] ?[\d.,]+ ?[a-zA-Z\"]*")
_SPACED_HYPHEN = re.compile(r"\d+ - \d+ ?/ ?\d+|[\d.]+ ?(?:ft|feet|foot) - \d.*")


def dimension_among(found: Exponents, dimension: str) -> str:
    """The one of a key's dimensions that `found` is, or else the first."""
    choices = EITHER.get(dimension, (dimension,))
    return next((name for name in choices if name == found.name), choices[0])


def dimension_typed(raw: object, dimension: str) -> str:
    """The one of a key's dimensions that a number with its unit is meant as."""
    text = raw if isinstance(raw, str) else ""
    if dimension == "position":
        return "length" if text and units.has_unit(text) else "number"
    if dimension == "spread_load":
        return "pressure" if units.typed_dimension(text) == "pressure" else "force_per_length"
    return dimension


def typed_value(raw: object, dimension: str) -> tuple[float, str]:
    """A number, a value or a constant expression in SI, and a unit to show it in."""
    try:
        value = units.parse(raw, dimension_typed(raw, dimension))
    except SweepError:
        if not isinstance(raw, str) or not _ARITHMETIC.search(plain(raw[:1000])):
            raise
    else:
        if isinstance(raw, str) and " - " in raw and _SPACED_HYPHEN.fullmatch(raw.strip()):
            _warn_of_hyphen(raw)
        return value
    expression = key_expression(raw, dimension)
    dimension = dimension_among(expression.dimension(), dimension)
    expression.check(dimension)
    return expression.evaluate(), expression.unit(dimension)


def key_expression(text: str, dimension: str) -> Expression:
    """`text` parsed for a key of `dimension`. A position may name L."""
    if _TWO_SIZES.fullmatch(text.strip()):
        raise SweepError(f'"{text}" looks like two sizes; give one, or write * for a product')
    names = ("L",) if dimension == "position" else ()
    return parse_expression(text, names, EITHER.get(dimension, (dimension,))[-1])


def _warn_of_hyphen(text: str) -> None:
    first, second = text.split(" - ", 1)
    warnings.warn(
        f'"{text}" is read as the sum, "{first} {second}"; write it so, '
        f'or write "{first} - ({second})" for the difference',
        SweepWarning,
        stacklevel=2,
    )


def typed_array(raw: Any, dimension: str) -> tuple[NDArray[np.float64], str]:
    """The values of an array or a quantity in SI, in a row of their own, and their unit."""
    found = read_array(raw, EITHER.get(dimension, (dimension,))[-1])
    wanted = exponents_of(dimension_among(found.exponents, dimension))
    if found.exponents == NUMBER != wanted:
        unit = units.DIMENSIONS[wanted.name or "length"].examples[0]
        raise SweepError(f'an array needs a unit; give it as {{"values": array, "unit": "{unit}"}}')
    if found.exponents != wanted:
        raise SweepError(f'"{found.unit}" is for {found.exponents.phrase}, not {wanted.phrase}')
    if found.values.ndim > 1 or not found.values.size:
        raise SweepError(f"expected one row of values, not an array of shape {found.values.shape}")
    return np.atleast_1d(found.values + 0.0), found.unit
