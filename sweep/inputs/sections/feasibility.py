"""Finding the sections that cannot exist, and saying why."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from sweep.study.sections import Sections
from sweep.study.shapes import SHAPE_NAMES, SHAPES, Rule, Sizes, size_keys, with_default
from sweep_kernels.sections import codes

ShowLength = Callable[[str, float], str]  # from a key and its value in metres to text
Fault = tuple[NDArray[np.bool_], Callable[[int, ShowLength], str]]

ROUNDING = 1e-12  # sizes this close, relative to the depth, are equal
FINEST = 1e-8  # a size below this fraction of the depth is lost in the arithmetic


def find_faults(sections: Sections) -> list[Fault]:
    """For each rule that some of `sections`, all of one shape, break: which, and a message maker.

    A message starts with the key. A section counts under the first rule that it breaks.
    """
    shape = SHAPE_NAMES[int(sections.shape[0])]
    if shape == "rigidity":
        return []
    faults, sound = [], np.ones(len(sections), dtype=bool)
    for broken, describe in _stack_faults(sections) if shape == "stack" else _size_faults(sections):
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


def _size_faults(sections: Sections) -> Iterator[Fault]:
    shape = SHAPES[SHAPE_NAMES[int(sections.shape[0])]]
    sizes = {key: with_default(sections.sizes, key) for key in size_keys(shape)}
    depth = sections.sizes[:, codes.DEPTH]

    def message(key: str, fault: str, against: str) -> Callable[[int, ShowLength], str]:
        return lambda row, show: (
            f"{key}: {show(key, sizes[key][row])} {fault} ({show(against, sizes[against][row])})"
        )

    for rule in shape.rules:
        yield _breaks(rule, sizes, depth), message(rule.key, rule.fault, rule.against)
    overall = "depth" if "depth" in sizes else "diameter"
    for key, values in sizes.items():
        too_fine = ~(values > FINEST * depth) & ~((values == 0) & key.endswith("radius"))
        yield too_fine, message(key, f"is vanishingly small beside the {overall}", overall)


def _breaks(rule: Rule, sizes: Sizes, depth: NDArray[np.float64]) -> NDArray[np.bool_]:
    return rule.room(sizes) < (ROUNDING if rule.strict else -ROUNDING) * depth


def _stack_faults(sections: Sections) -> Iterator[Fault]:
    layers = sections.layers.reshape(len(sections), -1, codes.LAYER_COLUMNS)
    finest, last = FINEST * sections.sizes[:, codes.DEPTH], layers.shape[1] - 1

    def message(layer: int, key: str, fault: str) -> Callable[[int, ShowLength], str]:
        return lambda row, show: f"layers[{layer + 1}].{key}: {fault}"

    tip = "only the bottom and the top of a stack can come to a point"
    for layer in range(last + 1):
        thin, no_foot, no_head = (layers[:, layer, : codes.LAYER_E] <= finest[:, None]).T
        yield thin, message(layer, "thickness", "it is vanishingly small beside the depth")
        yield no_foot & no_head, message(layer, "width", "the layer has no width")
        yield no_foot & (layer > 0), message(layer, "width", tip)
        yield no_head & (layer < last), message(layer, "top_width", tip)
    limp = (layers[:, :, codes.LAYER_E] == 0).all(axis=1)
    yield limp, message(0, "E", "every layer has an E of zero, so the section carries nothing")
