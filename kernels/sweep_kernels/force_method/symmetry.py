"""A beam that is its own mirror image, loads and all, has every peak in its left half.

That holds for the worst pattern too, since the mirror image of a pattern is another.
"""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.layout import Layout, takes_force
from sweep_kernels.jit import inner

MIRRORED = 1e-15  # of the beam's length: stations this close to each other's images are those


@inner(allocates=False)
def _is_image(items: np.ndarray, layout: Layout, one: int, other: int, mirrored: bool) -> bool:
    """Whether an item is the same as another, or with `mirrored` as its mirror image."""
    kind, end = items[one, it.KIND], len(layout.stations) - 1
    first, last = layout.first[other], layout.last[other]
    value, end_value = items[other, it.VALUE], items[other, it.END_VALUE]
    if mirrored:
        first, last = end - last, end - first
        if kind == it.DISTRIBUTED:
            value, end_value = end_value, value
        value = -value if kind == it.MOMENT else value
    if kind != items[other, it.KIND] or first != layout.first[one] or last != layout.last[one]:
        return False
    same = (kind == it.PIN or value == items[one, it.VALUE]) and end_value == items[
        one, it.END_VALUE
    ]
    for column in range(it.FACTOR, it.SPACING):
        same = same and items[one, column] == items[other, column]
    return bool(same)


@inner(allocates=False)
def is_symmetric(items: np.ndarray, layout: Layout) -> bool:
    """Whether each part has as many mirror images as it has equals."""
    x, end = layout.stations, len(layout.stations) - 1
    for station in range(1, end):
        if abs(x[station] + x[end - station] - x[end]) > MIRRORED * x[end]:
            return False
    for one in range(len(items)):
        kind, at = items[one, it.KIND], layout.first[one]
        if kind == it.LENGTH or kind == it.BEAM_STIFFNESS:
            continue
        # A patterned load on a support goes with the bay to its right.
        is_lopsided = items[one, it.PATTERN] > 0 and at == layout.last[one]
        if kind == it.AXLE or (is_lopsided and takes_force(layout.features, at)):
            return False
        balance = 0
        for other in range(len(items)):
            balance += int(_is_image(items, layout, other, one, True))
            balance -= int(_is_image(items, layout, other, one, False))
        if balance:
            return False
    return True
