"""Finding the sections that cannot exist, and saying why."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from sweep.study.sections import GAP, Sections
from sweep.study.shape_rules import MODULUS_ROUNDING, Rule
from sweep.study.shapes import KEYS, SHAPE_NAMES, SHAPES, Sizes, size_keys, with_default
from sweep_kernels.sections import codes

ShowLength = Callable[[str, float], str]  # from a key and its value in SI to text
Describe = Callable[[int, ShowLength], str]
Fault = tuple[NDArray[np.bool_], Describe]

ROUNDING = 1e-12  # sizes this close, relative to the depth, are equal
FINEST = 1e-8  # a size below this fraction of the depth is lost in the arithmetic
_LIMP = "has an E of zero, so the section carries nothing"


def find_faults(sections: Sections) -> list[Fault]:
    """For each rule that some of `sections`, all of one shape, break: which, and a message maker.

    A message starts with the key. A section counts under the first rule that it breaks.
    """
    shape = SHAPE_NAMES[int(sections.shape[0])]
    finders = {"stack": _stack_faults, "outline": _outline_faults, "properties": _stated_faults}
    if shape == "rigidity":
        return []
    faults, sound = [], np.ones(len(sections), dtype=bool)
    for broken, describe in finders.get(shape, _size_faults)(sections):
        if (broken := broken & sound).any():
            faults.append((broken, describe))
            sound &= ~broken
    return faults


def possible(sections: Sections, faults: list[Fault]) -> NDArray[np.int64]:
    """The places of the sections that have none of `faults`."""
    sound = np.ones(len(sections), dtype=bool)
    for broken, _ in faults:
        sound &= ~broken
    return np.flatnonzero(sound)


def _sizes(sections: Sections) -> Sizes:
    keys = size_keys(SHAPES[SHAPE_NAMES[int(sections.shape[0])]])
    return {key: with_default(sections.sizes, key) for key in keys if key != "lateral"}


def _message(sizes: Sizes, key: str, fault: str, against: str) -> Describe:
    return lambda row, show: (
        f"{key}: {show(key, sizes[key][row])} {fault} ({show(against, sizes[against][row])})"
    )


def _size_faults(sections: Sections) -> Iterator[Fault]:
    sizes, depth = _sizes(sections), sections.sizes[:, codes.DEPTH]
    for rule in SHAPES[SHAPE_NAMES[int(sections.shape[0])]].rules:
        yield _breaks(rule, sizes, depth), _message(sizes, rule.key, rule.fault, rule.against)
    overall, finest = "depth" if "depth" in sizes else "diameter", FINEST * depth
    for key, values in sizes.items():
        too_fine = ~(values > finest)
        if KEYS[key].may_be_zero:
            too_fine &= values != 0
        if key == "inner_radius":  # its default is a difference, which may be mere rounding
            too_fine &= ~np.isnan(sections.sizes[:, codes.INNER_RADIUS])
        yield too_fine, _message(sizes, key, f"is vanishingly small beside the {overall}", overall)


def _stated_faults(sections: Sections) -> Iterator[Fault]:
    """No section has more than its area in shear, or more I than with its area in its faces."""
    sizes, slack = _sizes(sections), 1 + ROUNDING
    area, depth, centroid = sizes["area"], sizes["depth"], sizes["centroid"]
    faults = (
        (sizes["shear_area"] > slack * area, "shear_area", "is more than the area", "area"),
        (centroid >= depth, "centroid", "is not within the depth", "depth"),
        (
            sizes["second_moment"] > slack * area * centroid * (depth - centroid),
            *("second_moment", "is more than this area can have in the depth", "depth"),
        ),
        (
            sizes["section_modulus"] * depth > 2 * MODULUS_ROUNDING * sizes["second_moment"],
            "section_modulus",
            "is no least elastic modulus, being over twice the second moment over the depth",
            "depth",
        ),
    )
    for broken, key, fault, against in faults:
        yield broken, _message(sizes, key, fault, against)


def _outline_faults(sections: Sections) -> Iterator[Fault]:
    limp = ~sections.any_layer(sections.layers[:, codes.LAYER_E] != 0)
    yield limp, lambda row, show: f"regions[1].E: every region {_LIMP}"


def _breaks(rule: Rule, sizes: Sizes, depth: NDArray[np.float64]) -> NDArray[np.bool_]:
    return rule.room(sizes) < (ROUNDING if rule.strict else -ROUNDING) * depth


def _stack_faults(sections: Sections) -> Iterator[Fault]:
    layers = sections.layers.reshape(len(sections), -1, codes.LAYER_COLUMNS)
    finest, last = FINEST * sections.sizes[:, codes.DEPTH], layers.shape[1] - 1

    def message(layer: int, key: str, fault: str) -> Describe:
        joints = np.count_nonzero(~np.isnan(sections.joints[: layer + 1, GAP]))
        return lambda row, show: f"layers[{layer + joints + 1}].{key}: {fault}"

    tip = "only the bottom and the top of a stack can come to a point"
    for layer in range(last + 1):
        thin, no_foot, no_head = (layers[:, layer, : codes.LAYER_E] <= finest[:, None]).T
        yield thin, message(layer, "thickness", "it is vanishingly small beside the depth")
        yield no_foot & no_head, message(layer, "width", "the layer has no width")
        yield no_foot & (layer > 0), message(layer, "width", tip)
        yield no_head & (layer < last), message(layer, "top_width", tip)
    limp = (layers[:, :, codes.LAYER_E] == 0).all(axis=1)
    yield limp, message(0, "E", f"every layer {_LIMP}")
