"""Numbers as people write them: either decimal mark, thousands marks, fractions, powers of ten."""

import re
from fractions import Fraction

from sweep.errors import SweepError

_NUMERAL = re.compile(
    r"""(?P<sign>[-+]?)\ ?(?:
        (?:(?P<whole>\d+)(?:\ ?-\ ?|\ ))?(?P<top>\d+)\ ?/\ ?(?P<bottom>\d+)
      | (?P<digits>[.,]?\d(?:[\d.,_]|[ '](?=\d{3}(?!\d)))*)
        (?:(?:[eE]|\ ?[xX*]\ ?10(?:\^|\*\*))(?P<power>[-+]?\d+))?
    )""",
    re.VERBOSE | re.ASCII,
)
# Digits, for each decimal mark. The thousands mark must be the same throughout.
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<group>[ _'{other}])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}](?P<decimals>\d*))?"
    )
    for mark, other in (".,", ",.")
}
_LARGEST_POWER = 400


def split(text: str) -> tuple[re.Match[str] | None, str]:
    """The numeral at the start of plain `text`, if there is one, and what follows it."""
    numeral = _NUMERAL.match(text)
    return numeral, text[numeral.end() :].strip() if numeral else text


def marks(numeral: re.Match[str]) -> str:
    """The decimal marks under which `numeral` makes sense: "." for 2.5, ".," for 1,250 or 12."""
    digits = numeral["digits"] or "0"
    return "".join(mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(digits))


def value(numeral: re.Match[str], mark: str = "") -> Fraction:
    """The exact value. Without `mark`, 1.250 is a decimal and 1,250 is refused as ambiguous."""
    size = _decimal(numeral, mark or _own_mark(numeral)) if numeral["digits"] else _ratio(numeral)
    return -size if numeral["sign"] == "-" else size


def _own_mark(numeral: re.Match[str]) -> str:
    possible, typed = marks(numeral), numeral[0]
    if len(possible) == 2 and "," in typed:
        raise SweepError(
            f'"{typed}" is ambiguous: the comma may mark thousands or decimals; '
            f"write {typed.replace(',', '')} or {typed.replace(',', '.')}"
        )
    return possible[:1] or "."


def _decimal(numeral: re.Match[str], mark: str) -> Fraction:
    parts = _DIGITS[mark].fullmatch(numeral["digits"])
    if not parts:
        raise SweepError(f'"{numeral[0]}" is not a number; write it like 1250{mark}5')
    power = int(numeral["power"] or 0)
    if abs(power) > _LARGEST_POWER:
        raise SweepError(f'"{numeral[0]}" is out of range; check its exponent')
    decimals = parts["decimals"] or ""
    digits = int(parts["whole"].replace(parts["group"] or " ", "") + decimals)
    power -= len(decimals)
    return Fraction(digits * 10**power) if power >= 0 else Fraction(digits, 10**-power)


def _ratio(numeral: re.Match[str]) -> Fraction:
    top, bottom = int(numeral["top"]), int(numeral["bottom"])
    if not bottom or (numeral["whole"] and top >= bottom):
        raise SweepError(f'"{numeral[0]}" is not a number; write a fraction like 1 3/4')
    return int(numeral["whole"] or 0) + Fraction(top, bottom)
