"""Where a value ends within an expression.

Values hold the signs of arithmetic themselves: "1-3/4 in", "5 kN*m", "12'-6"" and "2,5 m".
"""

import re
from dataclasses import dataclass
from fractions import Fraction

from sweep.errors import SweepError
from sweep.units import numerals
from sweep.units.exponents import any_unit, exponents_of
from sweep.units.grammar.tree import Value
from sweep.units.names import read_unit

_SEPARATOR = re.compile(r",(?!\d)")
_SEPARATOR_OUTSIDE_LISTS = re.compile(r", (?=\d)")  # there, "5, m" is 5 m
_POWER_SIGN = re.compile(r" ?(?:\^|\*\*)")
_FEET = re.compile(r" ?(?:ft\.?|feet|foot|')(?P<joint> ?[-,]? ?)(?=\d)", re.I)
_INCHES = re.compile(r""" ?(?:(?:inches|inch|ins|in)(?![\w^])\.?|"|'')""", re.I)
_UNIT_TEXT = re.compile(r" ?(?:[^\W\d]|[\"'°/]|1 ?/)[^$+,]{0,40}")
_UNIT_END = re.compile(r"""(?<=[\w"'°.)])(?![\w"']|\.\d)""")
# In "6 m-2 m" and "6 kN/m-2 kN/m" the hyphen is a minus, but in "6 kN m-2" it starts a power.
_SUBTRACTS = re.compile(r"^[a-z]+-\d|/.*[a-z]-\d|[a-z]-\d [a-z]+(?![a-z]*-\d)", re.I)


@dataclass(frozen=True)
class Place:
    """What stands around a value. `in_product`: the text has no brackets, sums or parameters."""

    wanted: str | None
    alone: bool = False
    divisor: bool = False
    in_list: bool = False
    in_product: bool = False


def read_value(text: str, place: Place) -> Value:
    """The longest value that `text`, which starts with a numeral, starts with."""
    numeral = _numeral(text, place)
    value = _with_unit(text, numeral, place)
    if numeral["whole"] and "-" in numeral[0] and not (value.unit or place.in_product):
        whole, part = numeral["whole"], f"{numeral['top']}/{numeral['bottom']}"
        raise _ambiguous(numeral[0], f'"{whole} {part}" for the sum or "{whole} - {part}"')
    return value


def _ambiguous(typed: str, cure: str) -> SweepError:
    return SweepError(f'"{typed}" is ambiguous; write {cure}')


def _numeral(text: str, place: Place) -> re.Match[str]:
    separator = _SEPARATOR if place.in_list else _SEPARATOR_OUTSIDE_LISTS
    numeral = numerals.split(text if place.alone else separator.split(text)[0])[0]
    if numeral is None:
        raise SweepError(f'"{text:.20}" is not a number')
    if place.in_list and "," in numeral[0]:
        raise _ambiguous(numeral[0], "decimals with a point, and a space after a comma")
    if place.divisor and numeral["power"] and "*10" in numeral[0].replace(" ", ""):
        raise _ambiguous(f"/ {numeral[0]}", "it with brackets, or like 2e3")
    if place.divisor and re.match(r"\d+ \d{3} ?/", numeral[0]):  # "L / 1 000/2"
        return _numeral(text[: numeral.end("top")], place)
    if numeral["top"] and not _is_fraction(numeral, text, place):
        return _numeral(text[: numeral.end("top")], place)
    return numeral


def _is_fraction(numeral: re.Match[str], text: str, place: Place) -> bool:
    """Whether the signs in a numeral such as "3/4" or "2 - 1/2" are no arithmetic."""
    rest = text[numeral.end() :]
    if re.match(r"[.,]\d|[eE][-+]?\d| \d{3}(?!\d)", rest):  # the divisor goes on: "1/2.5"
        return False
    if not numeral["whole"]:
        return not place.divisor and not _POWER_SIGN.match(rest)
    return place.alone or not (" - " in numeral[0] or ("-" in numeral[0] and place.divisor))


def _with_unit(text: str, numeral: re.Match[str], place: Place) -> Value:
    number, start = numerals.value(numeral), numeral.end()
    if length := _feet_and_inches(text, start, number, place):
        return length
    rest = found[0] if (found := _UNIT_TEXT.match(text, start)) else ""
    for end in reversed([found.start() for found in _UNIT_END.finditer(rest)]):
        typed = rest[:end].strip()
        if not _SUBTRACTS.search(typed) and (unit := any_unit(typed, place.wanted)):
            return Value(text[: start + end], number * unit[0].size, unit[1], unit[0].text)
    return Value(numeral[0], number)


def _feet_and_inches(text: str, start: int, feet: Fraction, place: Place) -> Value | None:
    mark = _FEET.match(text, start)
    if not mark or ("," in mark["joint"] and place.in_list):
        return None
    numeral = numerals.split(text[mark.end() :])[0]
    inches = numeral and _INCHES.match(text, mark.end() + numeral.end())
    if not numeral or not inches:
        return None
    typed = text[: inches.end()]
    if mark["joint"] == " - " and not place.alone:
        first, second = text[: mark.start("joint")], typed[mark.end() :]
        raise _ambiguous(typed, f"{first} {second} for the sum, or {first} - ({second})")
    foot, inch = (read_unit(unit, "length").size for unit in ("ft", "in"))
    return Value(typed, feet * foot + numerals.value(numeral) * inch, exponents_of("length"), "ft")
