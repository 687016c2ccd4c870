"""Units that do not combine with others: of frequency, temperature, expansion and angle.

Each is known only where its dimension is asked for, since elsewhere "K" is a kip and "C" a heading.
"""

import math
import re
from fractions import Fraction

from sweep.units.typography import plain

Named = tuple[str, Fraction]  # the standard spelling, and the SI value of one unit

_DEGREE = r"(?:°|o|deg\.?|degrees?|delta_deg)? ?"
_TEMPERATURES = {
    rf"{_DEGREE}k|kelvins?": ("K", Fraction(1)),
    rf"{_DEGREE}(?:c|celsius)": ("degC", Fraction(1)),
    rf"{_DEGREE}(?:f|fahrenheit)": ("degF", Fraction(5, 9)),
}
_STRAINS = {
    r"1?|(m|mm|in|ft) ?/ ?\1": ("1", Fraction(1)),
    r"mm ?/ ?m": ("mm/m", Fraction(1, 10**3)),
    r"ppm|[uμ]m ?/ ?m|[uμ]in ?/ ?in": ("ppm", Fraction(1, 10**6)),
}
_ANGLES = {
    r"rad|radians?": ("rad", Fraction(1)),
    r"mrad": ("mrad", Fraction(1, 1000)),
    r"°|deg|degrees?": ("deg", Fraction(math.pi) / 180),
}
_FREQUENCIES = {r"hz|hertz|1? ?/ ?s": ("Hz", Fraction(1))}
_QUOTIENT = re.compile(r"(.*?) ?(?:/|\bper\b) ?([^/]+)")
_OVER_A_PRODUCT = re.compile(r"/ ?\(?(mm|m|in|ft) ?[-*.]? ?([^/()]+)\)?$")  # as in "um/(m K)"
_INVERSE = re.compile(r"()(.+?) ?(?:\^|\*\*)? ?-1")


def _find(text: str, spellings: dict[str, Named]) -> Named | None:
    found = (unit for pattern, unit in spellings.items() if re.fullmatch(pattern, text, re.I))
    return next(found, None)


def frequency(text: str) -> Named | None:
    """Hertz."""
    return _find(plain(text), _FREQUENCIES)


def temperature(text: str) -> Named | None:
    """A unit of temperature difference, so that a degree Celsius is one kelvin."""
    return _find(plain(text), _TEMPERATURES)


def expansion(text: str) -> Named | None:
    """A strain for each degree: "1/K", "/°F", "K^-1" or "µm/m/K"."""
    text = _OVER_A_PRODUCT.sub(r"/\1/\2", plain(text))
    parts = _QUOTIENT.fullmatch(text) or _INVERSE.fullmatch(text)
    if parts and (strain := _find(parts[1], _STRAINS)) and (degree := temperature(parts[2])):
        return f"{strain[0]}/{degree[0]}", strain[1] / degree[1]
    return None


def angle(text: str) -> Named | None:
    """A radian or a degree."""
    return _find(plain(text), _ANGLES)


def per_angle(text: str) -> tuple[str, Named] | None:
    """What stands over an angle, and that angle: "kN*m" and the radian for "kN*m/rad"."""
    parts = _QUOTIENT.fullmatch(plain(text))
    return (parts[1], unit) if parts and (unit := angle(parts[2])) else None


READERS = {"frequency": frequency, "temperature": temperature, "expansion": expansion}
