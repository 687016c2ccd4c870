"""What makes the sizes of each shape fit together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Sizes = Mapping[str, Floats]

# Rounding may put an elastic section modulus this far over 2 I / depth. A plastic one is more.
MODULUS_ROUNDING = 1.05


@dataclass(frozen=True)
class Rule:
    """The value of `key` must leave `room`, as a length, of zero or more; above zero if `strict`.

    Else it is said to be `fault`, with the size named by `against` in brackets.
    """

    key: str
    fault: str
    against: str
    room: Callable[[Sizes], Floats]
    strict: bool = False


def _web_rule(width: str, webs: int = 1) -> Rule:
    fault = "is wider than the flange" if webs == 1 else "leaves no hollow in the width"
    return Rule(
        "web_thickness", fault, width, lambda s: s[width] - webs * s["web_thickness"], webs > 1
    )


def _fillet_rule(width: str, sides: int) -> Rule:
    return Rule(
        "root_radius",
        "does not fit beside the web under the flange",
        width,
        lambda s: s[width] - s["web_thickness"] - sides * s["root_radius"],
    )


def _clear_depth(sizes: Sizes, flanges: int) -> Floats:
    top = sizes["flange_thickness"]
    return sizes["depth"] - top - (flanges - 1) * sizes.get("bottom_flange_thickness", top)


def _depth_rule(flanges: int) -> Rule:
    fault = "leaves no web in the depth"
    return Rule("flange_thickness", fault, "depth", lambda s: _clear_depth(s, flanges), True)


def _open_rules(flanges: int, sides: int) -> tuple[Rule, ...]:
    fillets = Rule(
        "root_radius",
        "does not fit along the web in the depth",
        "depth",
        lambda s: _clear_depth(s, flanges) - flanges * s["root_radius"],
    )
    return _web_rule("width"), _depth_rule(flanges), _fillet_rule("width", sides), fillets


def _half_rule(key: str, whole: str) -> Rule:
    return Rule(key, f"is more than half the {whole}", whole, lambda s: s[whole] - 2 * s[key])


def _hollow_rule(whole: str, wall: str) -> Rule:
    fault = f"does not fit the hollow in the {whole}"
    return Rule("inner_radius", fault, whole, lambda s: s[whole] / 2 - s[wall] - s["inner_radius"])


def _corner_wall(sizes: Sizes) -> Floats:
    """The thickness of a box at its corner, if the corner is its thinnest place."""
    between = sizes["corner_radius"] - sizes["inner_radius"]
    across, up = (np.maximum(between - sizes[key], 0) for key in _WALLS)
    return np.where((across > 0) & (up > 0), between - np.hypot(across, up), sizes["depth"])


def _leg_rules(leg: str) -> tuple[Rule, ...]:
    def outstand(sizes: Sizes) -> Floats:
        return sizes[leg] - sizes["thickness"]

    def flat(sizes: Sizes) -> Floats:
        return outstand(sizes) - sizes["root_radius"] - sizes["toe_radius"]

    along = f"does not fit along the leg in the {leg}"
    return (
        Rule("thickness", f"leaves no leg in the {leg}", leg, outstand, True),
        Rule("root_radius", along, leg, lambda s: outstand(s) - s["root_radius"]),
        Rule("toe_radius", along, leg, flat),
    )


def _folded_rules(lips_in_depth: int) -> tuple[Rule, ...]:
    """A cee or a zed. A flange has one bend, or two if it has a lip."""

    def flange(key: str) -> Callable[[Sizes], Floats]:
        return lambda s: s["width"] - np.where(s["lip"] > 0, 2, 1) * s[key]

    def lip(key: str) -> Callable[[Sizes], Floats]:
        return lambda s: np.where(s["lip"] > 0, s["lip"] - s[key], s["depth"])

    def gap(sizes: Sizes) -> Floats:
        return sizes["depth"] - lips_in_depth * sizes["lip"]

    def web(sizes: Sizes) -> Floats:
        return sizes["depth"] - 2 * sizes["thickness"]

    return (
        Rule("thickness", "leaves no web in the depth", "depth", web, True),
        Rule("thickness", "leaves no flange in the width", "width", flange("thickness"), True),
        Rule("lip", "must be 0, or more than the thickness", "thickness", lip("thickness"), True),
        Rule("lip", "is too long for the depth", "depth", gap, True),
        _half_rule("corner_radius", "depth"),
        Rule("corner_radius", "does not fit in the width", "width", flange("corner_radius")),
        Rule("corner_radius", "is more than the lip", "lip", lip("corner_radius")),
    )


_WALLS = ("web_thickness", "flange_thickness")
TUBE = (_half_rule("thickness", "diameter"),)
I_SHAPE = (*_open_rules(2, 2), _web_rule("bottom_width"), _fillet_rule("bottom_width", 2))
TEE = _open_rules(1, 2)
CHANNEL = _open_rules(2, 1)
BOX = (
    _web_rule("width", 2),
    _depth_rule(2),
    _half_rule("corner_radius", "width"),
    _half_rule("corner_radius", "depth"),
    _hollow_rule("width", "web_thickness"),
    _hollow_rule("depth", "flange_thickness"),
    Rule("inner_radius", "cuts through the corner", "corner_radius", _corner_wall, True),
)
ANGLE = (
    *_leg_rules("depth"),
    *_leg_rules("width"),
    Rule(
        "toe_radius",
        "is more than the thickness",
        "thickness",
        lambda s: s["thickness"] - s["toe_radius"],
    ),
)
CEE = _folded_rules(2)
ZED = _folded_rules(1)
