"""The shapes: their keys, where each is kept among a section's sizes, and what makes one fit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sweep_kernels.sections import codes

Sizes = Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True)
class Key:
    """`column` is its place in `Sections.sizes`. `default` is a number, or the key it follows."""

    column: int
    long_name: str
    kind: str = "size"
    default: float | str = np.nan


KEYS = {
    "depth": Key(codes.DEPTH, "overall depth"),
    "width": Key(codes.WIDTH, "width"),
    "diameter": Key(codes.DEPTH, "outer diameter"),
    "thickness": Key(codes.WEB, "wall thickness"),
    "web_thickness": Key(codes.WEB, "thickness of one web"),
    "flange_thickness": Key(codes.FLANGE, "flange thickness"),
    "root_radius": Key(codes.RADIUS, "root radius", default=0.0),
    "corner_radius": Key(codes.RADIUS, "outer corner radius", default=0.0),
    "bottom_width": Key(codes.BOTTOM_WIDTH, "width of the bottom flange", default="width"),
    "bottom_flange_thickness": Key(
        codes.BOTTOM_FLANGE, "thickness of the bottom flange", default="flange_thickness"
    ),
    "EI": Key(codes.GIVEN_EI, "stated bending rigidity", "rigidity"),
    "GA": Key(codes.GIVEN_GA, "stated shear rigidity", "force"),
    "mass_per_length": Key(codes.GIVEN_MASS, "stated mass per length", "mass_per_length"),
}


@dataclass(frozen=True)
class Rule:
    """The value of `key` must leave `room`, as a length, of zero or more; above zero if `strict`.

    Else it is said to be `fault`, with the size named by `against` in brackets.
    """

    key: str
    fault: str
    against: str
    room: Callable[[Sizes], NDArray[np.float64]]
    strict: bool = False


@dataclass(frozen=True)
class Shape:
    """One shape's code in the kernels, its size keys in a config, and its rules."""

    code: int
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = field(default=(), repr=False)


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


def _clear_depth(sizes: Sizes, flanges: int) -> NDArray[np.float64]:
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


_SOLID = ("width", "depth")
_FLANGED = ("depth", "width", "web_thickness", "flange_thickness")
_I_RULES = (*_open_rules(2, 2), _web_rule("bottom_width"), _fillet_rule("bottom_width", 2))
_BOX_RULES = (
    _web_rule("width", 2),
    _depth_rule(2),
    _half_rule("corner_radius", "width"),
    _half_rule("corner_radius", "depth"),
)

SHAPES = {
    "rectangle": Shape(codes.RECTANGLE, _SOLID),
    "triangle": Shape(codes.TRIANGLE, _SOLID),
    "diamond": Shape(codes.DIAMOND, _SOLID),
    "circle": Shape(codes.CIRCLE, ("diameter",)),
    "tube": Shape(
        codes.TUBE, ("diameter", "thickness"), rules=(_half_rule("thickness", "diameter"),)
    ),
    "i": Shape(
        codes.I_SHAPE,
        _FLANGED,
        ("root_radius", "bottom_width", "bottom_flange_thickness"),
        _I_RULES,
    ),
    "tee": Shape(codes.TEE, _FLANGED, ("root_radius",), _open_rules(1, 2)),
    "channel": Shape(codes.CHANNEL, _FLANGED, ("root_radius",), _open_rules(2, 1)),
    "box": Shape(codes.BOX, _FLANGED, ("corner_radius",), _BOX_RULES),
    "stack": Shape(codes.STACK, ("layers",)),
    "rigidity": Shape(codes.RIGIDITY, ("EI",), ("GA", "K", "depth", "mass_per_length")),
}
SHAPE_NAMES = {shape.code: name for name, shape in SHAPES.items()}


def size_keys(shape: Shape) -> list[str]:
    """The keys of `shape` that have a column in `Sections.sizes`."""
    return [key for key in shape.required + shape.optional if key in KEYS]


def with_default(sizes: NDArray[np.float64], key: str) -> NDArray[np.float64]:
    """The column of `key`, with its default where it was left out."""
    values, default = sizes[:, KEYS[key].column], KEYS[key].default
    fallback = sizes[:, KEYS[default].column] if isinstance(default, str) else default
    return np.where(np.isnan(values), fallback, values)
