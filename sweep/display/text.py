"""Numbers and names as text for people."""

import math
import re
from collections.abc import Sequence

from sweep.units.kinds import KINDS

STATED_DIGITS = 6

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """`text` with the characters that would command a terminal spelt out."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def inert(text: str) -> str:
    """`printable` for a CSV cell, with an apostrophe where a spreadsheet would see a formula."""
    text = printable(text)
    return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") else text


def figure(value: float, digits: int = 4) -> str:
    """`value` to `digits` significant digits, without an exponent where that is readable."""
    if math.isnan(value):
        return "-"
    if value and not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    return f"{value:.0f}" if abs(value) >= 10**digits - 1 else f"{value + 0.0:.{digits}g}"


def quantity(value: float, kind: str, system: str) -> str:
    """An SI value with its unit, as it is read in `system`: "4.5 m", "12.3%"."""
    if kind == "fraction":
        return f"{figure(100 * value, 3)}%"
    return f"{figure(value / KINDS[kind].scale(system))} {KINDS[kind].unit(system)}".rstrip()


def stated(value: float, kind: str, system: str) -> str:
    """Like `quantity`, for an input: in enough digits to compute from."""
    shown = figure(value / KINDS[kind].scale(system), STATED_DIGITS)
    return f"{shown} {KINDS[kind].unit(system)}".rstrip()


def joined(texts: Sequence[str], word: str) -> str:
    """Texts as "a, b and c", where `word` is "and"."""
    return f" {word} ".join([", ".join(texts[:-1]), texts[-1]] if len(texts) > 1 else texts)


def shown_as(name: str, kind: str | None, system: str) -> tuple[str, float | None]:
    """A column's header, such as "span [ft]", and what divides its SI values if it has a unit."""
    if kind in KINDS and (unit := KINDS[kind].unit(system)):
        return f"{name} [{unit}]", KINDS[kind].scale(system)
    return name, None


def size_text(size: float) -> str:
    """A number of bytes, in decimal units."""
    power = min(int(math.log10(max(size, 1)) // 3), 5)
    return f"{figure(size / 1000**power, 3)} {['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'][power]}"
