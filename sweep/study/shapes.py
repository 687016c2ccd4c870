"""The shapes: their keys, and where each is kept among a section's sizes."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sweep.study import shape_rules as rules
from sweep.study.shape_rules import Floats, Rule
from sweep.study.shape_rules import Sizes as Sizes
from sweep_kernels.sections import codes

# The values of `lateral`. A section keeps the place of its own in this list.
LATERAL = ("restrained", "free")


@dataclass(frozen=True)
class Key:
    """`column` is its place in `Sections.sizes`.

    `default` is a number, the key that it follows, or a function of the sizes.
    """

    column: int
    long_name: str
    kind: str = "size"
    default: float | str | Callable[[Floats], Floats] = np.nan
    may_be_zero: bool = False


def _concentric(sizes: Floats) -> Floats:
    """A box's inner radius: the outer one less the thicker wall."""
    wall = np.maximum(sizes[:, codes.WEB], sizes[:, codes.FLANGE])
    return np.fmax(sizes[:, codes.RADIUS] - wall, 0.0)


KEYS = {
    "depth": Key(codes.DEPTH, "overall depth"),
    "width": Key(codes.WIDTH, "width"),
    "diameter": Key(codes.DEPTH, "outer diameter"),
    "thickness": Key(codes.WEB, "wall thickness"),
    "web_thickness": Key(codes.WEB, "thickness of one web"),
    "flange_thickness": Key(codes.FLANGE, "flange thickness"),
    "root_radius": Key(codes.RADIUS, "root radius", default=0.0, may_be_zero=True),
    "corner_radius": Key(codes.RADIUS, "outer corner radius", default=0.0, may_be_zero=True),
    "bottom_width": Key(codes.BOTTOM_WIDTH, "width of the bottom flange", default="width"),
    "bottom_flange_thickness": Key(
        codes.BOTTOM_FLANGE, "thickness of the bottom flange", default="flange_thickness"
    ),
    "inner_radius": Key(
        codes.INNER_RADIUS, "inner corner radius", default=_concentric, may_be_zero=True
    ),
    "toe_radius": Key(codes.TOE_RADIUS, "toe radius", default=0.0, may_be_zero=True),
    "lip": Key(codes.LIP, "overall length of a lip", default=0.0, may_be_zero=True),
    "scale": Key(codes.SCALE, "scale of the outline", "number", default=1.0),
    "lateral": Key(codes.LATERAL, "lateral restraint", "text"),
    "EI": Key(codes.GIVEN_EI, "stated bending rigidity", "rigidity"),
    "GA": Key(codes.GIVEN_GA, "stated shear rigidity", "force"),
    "mass_per_length": Key(codes.GIVEN_MASS, "stated mass per length", "mass_per_length"),
    "area": Key(codes.GIVEN_AREA, "stated area", "area"),
    "second_moment": Key(codes.GIVEN_SECOND_MOMENT, "stated second moment", "second_moment"),
    "shear_area": Key(codes.GIVEN_SHEAR_AREA, "stated shear area", "area"),
    "section_modulus": Key(codes.GIVEN_MODULUS, "least elastic section modulus", "section_modulus"),
    "centroid": Key(
        codes.GIVEN_CENTROID, "height of the centroid", default=lambda s: s[:, codes.DEPTH] / 2
    ),
}


@dataclass(frozen=True)
class Shape:
    """One shape's code in the kernels, its size keys in a config, and its rules."""

    code: int
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = field(default=(), repr=False)


_SOLID = ("width", "depth")
_FLANGED = ("depth", "width", "web_thickness", "flange_thickness")
_WALLED = ("depth", "width", "thickness")

SHAPES = {
    "rectangle": Shape(codes.RECTANGLE, _SOLID),
    "triangle": Shape(codes.TRIANGLE, _SOLID),
    "diamond": Shape(codes.DIAMOND, _SOLID),
    "circle": Shape(codes.CIRCLE, ("diameter",)),
    "tube": Shape(codes.TUBE, ("diameter", "thickness"), rules=rules.TUBE),
    "i": Shape(
        codes.I_SHAPE,
        _FLANGED,
        ("root_radius", "bottom_width", "bottom_flange_thickness"),
        rules.I_SHAPE,
    ),
    "tee": Shape(codes.TEE, _FLANGED, ("root_radius",), rules.TEE),
    "channel": Shape(codes.CHANNEL, _FLANGED, ("root_radius",), rules.CHANNEL),
    "box": Shape(codes.BOX, _FLANGED, ("corner_radius", "inner_radius"), rules.BOX),
    "stack": Shape(codes.STACK, ("layers",)),
    "rigidity": Shape(codes.RIGIDITY, ("EI",), ("GA", "K", "depth", "mass_per_length")),
    "angle": Shape(codes.ANGLE, _WALLED, ("root_radius", "toe_radius", "lateral"), rules.ANGLE),
    "cee": Shape(codes.CEE, _WALLED, ("lip", "corner_radius", "lateral"), rules.CEE),
    "zed": Shape(codes.ZED, _WALLED, ("lip", "corner_radius", "lateral"), rules.ZED),
    "outline": Shape(codes.OUTLINE, (), ("scale", "lateral")),
    "properties": Shape(
        codes.PROPERTIES,
        ("second_moment",),
        ("area", "shear_area", "depth", "centroid", "section_modulus"),
    ),
}
SHAPE_NAMES = {shape.code: name for name, shape in SHAPES.items()}
# Shapes that only the elasticity solve covers, and those that state their stiffness in shear.
WITHOUT_FORMULA = ("angle", "cee", "zed", "outline")
STATED = ("rigidity", "properties")


def is_among(shapes: NDArray[np.int64], names: tuple[str, ...]) -> NDArray[np.bool_]:
    """Which of the codes in `shapes` belong to the shapes in `names`."""
    return np.array([name in names for name in SHAPES]).take(shapes)


def size_keys(shape: Shape) -> list[str]:
    """The keys of `shape` that have a column in `Sections.sizes`."""
    return [key for key in shape.required + shape.optional if key in KEYS]


def with_default(sizes: Floats, key: str) -> Floats:
    """The column of `key`, with its default where it was left out."""
    values, default = sizes[:, KEYS[key].column], KEYS[key].default
    if isinstance(default, str):
        return np.where(np.isnan(values), sizes[:, KEYS[default].column], values)
    return np.where(np.isnan(values), default(sizes) if callable(default) else default, values)
