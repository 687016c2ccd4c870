"""The dimension of any quantity, as exponents of the base units, and of any unit that is typed."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from sweep.errors import SweepError
from sweep.units import simple_units
from sweep.units.names import DIMENSIONS, Unit, compound_unit, read_unit


@dataclass(frozen=True)
class Exponents:
    """Of kg, m, s, K and rad. The radian counts, so that a moment is no rotational stiffness."""

    powers: tuple[Fraction | int, ...] = (0, 0, 0, 0, 0)

    def __mul__(self, other: "Exponents") -> "Exponents":
        return Exponents(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Exponents") -> "Exponents":
        return self * other**-1

    def __pow__(self, power: Fraction | int) -> "Exponents":
        return Exponents(tuple(own * power for own in self.powers))

    @property
    def name(self) -> str | None:
        """Its key in `DIMENSIONS`, if it has one."""
        return _NAMES.get(self)

    @property
    def is_whole(self) -> bool:
        """Whether no exponent is a fraction."""
        return all(power.denominator == 1 for power in self.powers)

    @property
    def unit(self) -> str:
        """Its SI unit, such as "N*m2"; "1" for a bare number."""
        if self.name == "frequency":
            return "Hz"
        mass, length, time, temperature, angle = self.powers
        force = mass if time == -2 * mass else 0
        powers = {"N": force, "kg": mass - force, "m": length - force, "s": time + 2 * force}
        powers |= {"K": temperature, "rad": angle}
        above = "*".join(_raised(name, power) for name, power in powers.items() if power > 0)
        below = [_raised(name, -power) for name, power in powers.items() if power < 0]
        return "/".join([above or "1", *below])

    @property
    def phrase(self) -> str:
        """For a message: "a length", or "a quantity in m3"."""
        return DIMENSIONS[self.name].phrase if self.name else f"a quantity in {self.unit}"


def _raised(name: str, power: Fraction | int) -> str:
    if power.denominator > 1:
        return f"{name}^{float(power):.4g}"
    return f"{name}{power}" if power > 1 else name


def _mechanical(force: int, mass: int, length: int) -> Exponents:
    return Exponents((force + mass, force + length, -2 * force, 0, 0))


NUMBER = Exponents()
ANGLE = Exponents((0, 0, 0, 0, 1))
_SECOND = Exponents((0, 0, 1, 0, 0))
_EXPONENTS = {name: _mechanical(*own.powers) for name, own in DIMENSIONS.items() if own.powers} | {
    "rotational_stiffness": _mechanical(1, 0, 1) / ANGLE,
    "frequency": _SECOND**-1,
    "temperature": Exponents((0, 0, 0, 1, 0)),
    "expansion": Exponents((0, 0, 0, -1, 0)),
}
_NAMES = {exponents: name for name, exponents in _EXPONENTS.items()}
_ACCELERATION = re.compile(r"(m|ft|in) ?/ ?s(?:\^|\*\*)?2")
_MASSES = ("density", "mass_per_length")
_SIMPLE = ("temperature", "expansion", "frequency", "rotational_stiffness")

DimensionLike = str | Exponents  # a key of `DIMENSIONS` stands for its exponents


def exponents_of(dimension: DimensionLike) -> Exponents:
    """The exponents of a key of `DIMENSIONS`."""
    return _EXPONENTS[dimension] if isinstance(dimension, str) else dimension


@lru_cache(maxsize=4096)
def any_unit(text: str, wanted: str | None = None) -> tuple[Unit, Exponents] | None:
    """The unit that plain `text` names, of whatever dimension; None if it names none.

    `wanted` is the dimension of the value that the unit is part of. It decides whether "lb" is a
    force or a mass, and "K" a kip or a kelvin. Without it, "lb" is a mass only in a density.
    """
    compound = _compound(text, wanted)
    has_force = wanted is not None and exponents_of(wanted).powers[0]
    if compound and not (text.endswith("K") and not has_force) and wanted not in _SIMPLE[:2]:
        return compound
    for dimension in _SIMPLE:
        with suppress(SweepError):
            return read_unit(text, dimension), _EXPONENTS[dimension]
    if angle := simple_units.angle(text):
        return Unit(*angle), ANGLE
    if per_second := _ACCELERATION.fullmatch(text):
        size = read_unit(per_second[1], "length").size
        return Unit(f"{per_second[1]}/s2", size), _EXPONENTS["length"] / _SECOND**2
    return compound


def _compound(text: str, wanted: str | None) -> tuple[Unit, Exponents] | None:
    as_mass = compound_unit(text, pound_is_mass=True)
    is_density = as_mass is not None and as_mass[1] == DIMENSIONS["density"].powers
    is_mass = wanted in _MASSES or (wanted is None and is_density)
    found = as_mass if is_mass else compound_unit(text, pound_is_mass=False)
    return (found[0], _mechanical(*found[1])) if found else None
