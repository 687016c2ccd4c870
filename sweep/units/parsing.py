"""A number followed by its unit."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from numbers import Real

from sweep.errors import SweepError, either
from sweep.units import numerals
from sweep.units.names import DIMENSIONS, dimension_of, read_unit
from sweep.units.typography import plain

LONGEST = 100
_SIMPLE = re.compile(r"([0-9]{1,17})(?:\.([0-9]{1,20}))? ([A-Za-z]+(?:[/*][A-Za-z]+2?)?)")
_FEET_THEN_INCHES = re.compile(r"(?:ft\.?|feet|foot|') ?[-,]? ?(?=\d)(.*(?:[a-z]\.?|[\"']))", re.I)


def parse(raw: object, dimension: str) -> tuple[float, str]:
    """The SI value of `raw`, and its unit in standard spelling ("" for a bare number)."""
    if isinstance(raw, str):
        return _parsed(raw, dimension)
    wanted = DIMENSIONS[dimension]
    if isinstance(raw, bool) or not isinstance(raw, Real):
        example = f', such as "5 {wanted.examples[0]}"' if wanted.examples else ""
        raise SweepError(f"expected {wanted.phrase}{example}, not {raw!r:.60}")
    number = rounded(raw, "the number")
    if dimension != "number":
        raise _needs_unit(f"{number:.12g}", dimension)
    return number, ""


@lru_cache(maxsize=1024)
def _parsed(text: str, dimension: str) -> tuple[float, str]:
    if (simple := _SIMPLE.fullmatch(text)) and dimension != "number":  # at a tenth of the cost
        own, decimals = read_unit(simple[3], dimension), simple[2] or ""
        above = int(simple[1] + decimals) * own.size.numerator
        return above / (10 ** len(decimals) * own.size.denominator), own.text
    exact, unit = exact_quantity(text, dimension)
    return rounded(exact, text), unit


def has_unit(text: str) -> bool:
    """Whether anything follows the number in `text`."""
    numeral, rest = numerals.split(plain(text[:LONGEST]))
    return bool(numeral and rest)


def typed_dimension(text: str) -> str | None:
    """The dimension of the unit that follows the number in `text`; see `dimension_of`."""
    if simple := _SIMPLE.fullmatch(text):
        return dimension_of(simple[3])
    return dimension_of(numerals.split(plain(text[:LONGEST]))[1])


def exact_quantity(text: str, dimension: str, mark: str = "") -> tuple[Fraction, str]:
    """Like `parse`, before rounding. `mark` is the decimal mark, where that is known."""
    wanted = DIMENSIONS[dimension]
    numeral, rest = numerals.split(plain(text)) if len(text) <= LONGEST else (None, "")
    if not numeral or (rest and dimension == "number"):
        example = f'"2.5 {wanted.examples[0]}"' if wanted.examples else "0.25"
        raise SweepError(f'expected {wanted.phrase}, such as {example}, not "{text:.60}"')
    number = numerals.value(numeral, mark)
    if dimension == "number":
        return number, ""
    if not rest:
        raise _needs_unit(numeral[0], dimension)
    if dimension == "length" and (inches := _FEET_THEN_INCHES.fullmatch(rest)):
        return _feet_and_inches(abs(number), inches[1], mark) * int(f"{numeral['sign']}1"), "ft"
    unit = read_unit(rest, dimension)
    return number * unit.size, unit.text


def rounded(exact: Real | Fraction, typed: str) -> float:
    """The nearest float, unless that is not finite or has lost the value altogether."""
    try:
        number = float(exact)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number) or (exact and not number):
        raise SweepError(f"{typed} is out of range; give a finite number of ordinary size")
    return number + 0.0  # no negative zero


def _feet_and_inches(feet: Fraction, inches: str, mark: str) -> Fraction:
    rest, unit = exact_quantity(inches, "length", mark)
    if unit != "in":
        raise SweepError(f'only inches can follow feet, as in "12 ft 6 in", not "{inches}"')
    return feet * read_unit("ft", "length").size + rest


def _needs_unit(number: str, dimension: str) -> SweepError:
    examples = DIMENSIONS[dimension].examples
    written = dict.fromkeys(f"{number} {unit}" for unit in (examples[0], examples[-1]))
    return SweepError(f"{number} needs a unit; write it like {either(written)}")
