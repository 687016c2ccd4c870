"""A beam that is given by its `bays` and `overhangs`, as pins and a length."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.keys.key_types import Grid, Mistake
from sweep.inputs.keys.positions import spans_and_metres
from sweep.inputs.keys.swept_values import Floats, Swept
from sweep_kernels import items as it

# A key, a kind of item, and for each combination its spans and metres and whether it is there.
Placed = tuple[str, int, Floats, NDArray[np.bool_]]


def check_bays(bays: list[Swept], overhangs: list[Swept] | None) -> None:
    """Refuse bays that make no beam, or whose pins could pass each other unnoticed.

    A pin that passes an end of the beam is refused at that span, as any other part would be.
    """
    parts = [np.stack(spans_and_metres(bay), 1) for bay in bays]
    if not any(part.any(axis=1).all() for part in parts):
        raise Mistake('no bay has a length; give at least one, such as bays = ["L"]', "bays")
    left, right = (np.any(spans_and_metres(one)) for one in overhangs) if overhangs else (0, 0)
    for number, part in enumerate(parts, 1):
        ends_the_beam = (number == 1 and not left) or (number == len(parts) and not right)
        if (part < 0).any() and not ends_the_beam:
            raise Mistake(
                "this is below zero at some spans, which only a bay at an end of the beam may be; "
                "let L be the shortest bay and add to it, or place the pins with supports",
                f"bays[{number}]",
            )


def bay_parts(bays: list[Swept], overhangs: list[Swept] | None, grid: Grid) -> Iterator[Placed]:
    """The right end, and the pins from left to right. A bay of no length has no pin."""
    left, right = (_columns(grid, one) for one in overhangs or (None, None))
    lengths = np.stack([_columns(grid, bay) for bay in bays])
    pins = left + np.cumsum(lengths, axis=0)
    # Without a row of its own, a beam ends at its furthest pin or at one span.
    is_plain = ~right.any(axis=1) & (pins[-1, :, 0] >= 1) & (lengths >= 0).all(axis=(0, 2))
    is_plain &= (left >= 0).all(axis=1)
    yield "overhangs[2]" if overhangs else "bays", it.LENGTH, pins[-1] + right, ~is_plain
    yield "overhangs[1]" if overhangs else "bays[1]", it.PIN, left, np.ones(grid.size, bool)
    for number, (pin, length) in enumerate(zip(pins, lengths, strict=True), 1):
        yield f"bays[{number}]", it.PIN, pin, length.any(axis=1)


def _columns(grid: Grid, lengths: Swept | None) -> NDArray[Any]:
    """The spans and the metres of each combination, in a row."""
    if lengths is None:
        return np.zeros((grid.size, 2))
    return np.stack(grid.positions(lengths), 1)
