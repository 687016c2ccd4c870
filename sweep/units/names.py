"""The units that are known, and how they combine."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from sweep.errors import SweepError, either, suggestion
from sweep.units import simple_units
from sweep.units.typography import plain

Powers = tuple[int, int, int]  # of force, mass and length


@dataclass(frozen=True)
class Dimension:
    """`phrase` and `examples` are for messages. `powers` is None where `simple_units` reads it."""

    powers: Powers | None
    phrase: str
    examples: tuple[str, ...]


DIMENSIONS = {
    "number": Dimension((0, 0, 0), "a bare number", ()),
    "length": Dimension((0, 0, 1), "a length", ("m", "mm", "ft", "in")),
    "area": Dimension((0, 0, 2), "an area", ("mm2", "cm2", "in2")),
    "section_modulus": Dimension((0, 0, 3), "a section modulus", ("mm3", "cm3", "in3")),
    "second_moment": Dimension((0, 0, 4), "a second moment of area", ("mm4", "cm4", "in4")),
    "force": Dimension((1, 0, 0), "a force", ("kN", "N", "kip", "lbf")),
    "force_per_length": Dimension((1, 0, -1), "a force per length", ("kN/m", "plf", "kip/ft")),
    "moment": Dimension((1, 0, 1), "a moment", ("kN*m", "kip*ft")),
    "pressure": Dimension((1, 0, -2), "a stress or modulus", ("MPa", "GPa", "psi", "ksi")),
    "rigidity": Dimension((1, 0, 2), "a bending rigidity", ("kN*m2", "lbf*in2")),
    "density": Dimension((0, 1, -3), "a density", ("kg/m3", "lb/ft3")),
    "mass_per_length": Dimension((0, 1, -1), "a mass per length", ("kg/m", "lb/ft")),
    "rotational_stiffness": Dimension(None, "a rotational stiffness", ("kN*m/rad", "kip*ft/rad")),
    "frequency": Dimension(None, "a frequency", ("Hz",)),
    "temperature": Dimension(None, "a temperature difference", ("K", "degC", "degF")),
    "expansion": Dimension(None, "an expansion coefficient", ("1/K", "1/degF")),
}

# Exact by definition.
_INCH, _POUND, _GRAVITY = Fraction("0.0254"), Fraction("0.45359237"), Fraction("9.80665")
_FOOT, _POUND_FORCE = 12 * _INCH, _POUND * _GRAVITY
_MILLI, _KIP = Fraction(1, 1000), 1000 * _POUND_FORCE

_Sizes = dict[str, Fraction | int]
_METRIC: dict[Powers, _Sizes] = {
    (0, 0, 1): {"mm": _MILLI, "cm": 10 * _MILLI, "dm": 100 * _MILLI, "m": 1, "km": 1000},
    (1, 0, 0): {
        "N": 1, "daN": 10, "kN": 1000, "MN": 10**6, "GN": 10**9,
        "kgf": _GRAVITY, "tf": 1000 * _GRAVITY,
    },
    (1, 0, -2): {"Pa": 1, "kPa": 1000, "MPa": 10**6, "GPa": 10**9},
    (0, 1, 0): {"g": _MILLI, "kg": 1, "t": 1000},
}  # fmt: skip
_US: dict[Powers, _Sizes] = {
    (0, 0, 1): {"in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT},
    (1, 0, 0): {"lb": _POUND_FORCE, "lbf": _POUND_FORCE, "kip": _KIP},
    (1, 0, -1): {"plf": _POUND_FORCE / _FOOT, "pli": _POUND_FORCE / _INCH, "klf": _KIP / _FOOT},
    (1, 0, -2): {
        "psi": _POUND_FORCE / _INCH**2, "ksi": _KIP / _INCH**2, "Msi": 1000 * _KIP / _INCH**2,
        "psf": _POUND_FORCE / _FOOT**2, "ksf": _KIP / _FOOT**2,
    },
    (0, 1, 0): {"lbm": _POUND},
    (0, 1, -3): {"pcf": _POUND / _FOOT**3},
}  # fmt: skip
_Known = dict[str, tuple[Fraction, Powers]]
UNITS: _Known = {
    name: (Fraction(size), powers)
    for system in (_METRIC, _US)
    for powers, sizes in system.items()
    for name, size in sizes.items()
}
_WHERE_MASS_IS_ASKED: _Known = UNITS | {"lb": UNITS["lbm"], "plf": (_POUND / _FOOT, (0, 1, -1))}
_US_NAMES = {name for sizes in _US.values() for name in sizes}

_WORDS = {
    "in": 'inch inches ins "',
    "ft": "foot feet '",
    "yd": "yard yards",
    "t": "tonne tonnes",
    "lb": "lbs pound pounds",
    "kip": "kips k klbf",
    "Msi": "mpsi megapsi",
    "ksi": "kpsi kilopsi",
}
_PREFIXES = {
    "": "", "m": "milli", "c": "centi", "d": "deci", "da": "deca", "k": "kilo", "M": "mega",
    "G": "giga",
}  # fmt: skip
_STEMS = {"m": ("metre", "meter"), "N": ("newton",), "Pa": ("pascal",), "g": ("gram", "gramme")}
_WORDS |= {
    letter + symbol: " ".join(f"{prefix}{stem} {prefix}{stem}s" for stem in stems)
    for letter, prefix in _PREFIXES.items()
    for symbol, stems in _STEMS.items()
    if letter + symbol in UNITS
}
_SPELLINGS = {name.lower(): name for name in UNITS} | {
    word: name for name, words in _WORDS.items() for word in words.split()
}
# Case is free, except where it would turn milli into mega or mega into milli.
_WRONG_CASE = re.compile(r"Mm$|mPa$|m[Nn]")
_JOINED = re.compile(r"(n|dan|kn|mn|gn|kgf|tf|lbf?|kips?)(mm|cm|m|in|ft)|(in|ft)(lb[fs]?|kips?)")
_TERM = re.compile(
    r"""(?P<joint>\ ?/\ ?|\ per\ |\ ?[-*.]\ ?|\ |^)(?P<area>square\ |sq\.?\ ?)?(?P<cube>cubic\ )?
        (?P<word>[A-Za-z]+|["'])
        (?:\.(?![A-Za-z]))?(?:(?:\ ?(?:\^|\*\*)\ ?)?(?P<power>-?[1-4]))?""",
    re.VERBOSE,
)
_FORCE_WORDS = re.compile(r"force_(pound|kilogram)|(pound|kilogram)s?[-_ ]force", re.I)
_LONGEST = 40

Terms = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Unit:
    """`text` is the standard spelling, and `size` the exact value of one unit in SI."""

    text: str
    size: Fraction


@lru_cache(maxsize=1024)
def read_unit(text: str, dimension: str) -> Unit:
    """The unit that `text` names, which must be of `dimension`."""
    wanted = DIMENSIONS[dimension]
    if wanted.powers is None:
        return _simple_unit(text, dimension)
    terms = _terms(text)
    if terms is None:
        raise SweepError(f'unknown unit "{text:.{_LONGEST}}"{_cure(text, wanted)}')
    size, powers = _combine(terms, _WHERE_MASS_IS_ASKED if wanted.powers[1] else UNITS)
    if powers != wanted.powers:
        found = next((kind.phrase for kind in DIMENSIONS.values() if kind.powers == powers), "")
        fault = f"is for {found}, not" if found and terms else "is not a unit for"
        raise SweepError(f'"{text}" {fault} {wanted.phrase}{_examples(wanted)}')
    return Unit(_spelled(terms), size)


def compound_unit(text: str, pound_is_mass: bool) -> tuple[Unit, tuple[int, ...]] | None:
    """A unit made of force, mass and length, with its powers; None if `text` is none."""
    if not (terms := _terms(text)):
        return None
    size, powers = _combine(terms, _WHERE_MASS_IS_ASKED if pound_is_mass else UNITS)
    return Unit(_spelled(terms), size), powers


def _simple_unit(text: str, dimension: str) -> Unit:
    if len(text) <= _LONGEST:
        if dimension in simple_units.READERS:
            if found := simple_units.READERS[dimension](text):
                return Unit(*found)
        elif parts := simple_units.per_angle(text):
            moment, (angle, radians) = read_unit(parts[0], "moment"), parts[1]
            return Unit(f"{moment.text}/{angle}", moment.size / radians)
    wanted = DIMENSIONS[dimension]
    raise SweepError(f'"{text:.{_LONGEST}}" is not a unit for {wanted.phrase}{_examples(wanted)}')


def factor(unit: str, dimension: str) -> float:
    """The SI value of one `unit`. "lb" is a force or a mass, as `dimension` needs."""
    return float(read_unit(unit, dimension).size)


def system_of(unit: str) -> Literal["si", "us"]:
    """The system that `unit`, in standard spelling, belongs to; "si" for no unit."""
    if unit.endswith(("K", "degC", "degF")):
        return "us" if unit.endswith("degF") else "si"
    terms = _terms(parts[0] if (parts := simple_units.per_angle(unit)) else unit) or ()
    return "us" if any(name in _US_NAMES for name, _ in terms) else "si"


@lru_cache(maxsize=1024)
def dimension_of(text: str) -> str | None:
    """The dimension of a unit made of force, mass and length, if it has a known one."""
    powers = _combine(terms, UNITS)[1] if (terms := _terms(text)) else ()
    return next((name for name, kind in DIMENSIONS.items() if kind.powers == powers), None)


def is_unit(text: str) -> bool:
    """Whether `text` is a unit made of force, mass and length, of whatever dimension."""
    return bool(_terms(text))


@lru_cache(maxsize=1024)
def _terms(text: str) -> Terms | None:
    """Each unit in `text` with its power; None if anything in it is not understood."""
    if len(text) > _LONGEST:
        return None
    text = _FORCE_WORDS.sub(_force_symbol, plain(text).replace("''", '"'))
    terms: list[tuple[str, int]] = []
    position, below = 0, False
    while position < len(text):
        term = _TERM.match(text, position)
        if not term or not (names := _names(term["word"])):
            return None
        divides = term["joint"].strip() in ("/", "per")
        if (term["joint"] and not position) or (below and not divides) or (divides and names[1:]):
            return None  # people disagree on what "kN/m*m" means
        power = int(term["power"] or 1) * (2 if term["area"] else 3 if term["cube"] else 1)
        terms += [(name, 1) for name in names[:-1]] + [(names[-1], -power if divides else power)]
        position, below = term.end(), divides
    return tuple(terms)


def _force_symbol(words: re.Match[str]) -> str:
    return "lbf" if "pound" in words[0].lower() else "kgf"


def _names(word: str) -> list[str]:
    """The one unit that `word` spells, or the two that it joins, as in kNm."""
    if _WRONG_CASE.match(word):
        return []
    if word.lower() in _SPELLINGS:
        return [_SPELLINGS[word.lower()]]
    joined = _JOINED.fullmatch(word.lower())
    return [_SPELLINGS[part] for part in joined.groups() if part] if joined else []


def _combine(terms: Terms, known: _Known) -> tuple[Fraction, tuple[int, ...]]:
    size, powers = Fraction(1), [0, 0, 0]
    for name, power in terms:
        size *= known[name][0] ** power
        powers = [total + power * own for total, own in zip(powers, known[name][1], strict=True)]
    return size, tuple(powers)


def _spelled(terms: Terms) -> str:
    def written(name: str, power: int) -> str:
        return f"{name}{power if power > 1 else ''}"

    above = "*".join(written(name, power) for name, power in terms if power > 0)
    return "/".join([above, *(written(name, -power) for name, power in terms if power < 0)])


def _examples(wanted: Dimension) -> str:
    return f"; use a unit such as {either(wanted.examples)}" if wanted.examples else ""


def _cure(text: str, wanted: Dimension) -> str:
    near = suggestion(text, wanted.examples)
    return near if near.endswith("?") else _examples(wanted)
