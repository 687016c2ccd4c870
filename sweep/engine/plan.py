"""How a study is cut into blocks. A block is one chunk of each variable in a store."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.engine.costs import affordable_cases
from sweep.mechanics.scratch import CACHE_LINE
from sweep.study.study import Study

Slices = tuple[slice, ...]

BLOCK_CASES = 2**18  # so that a block is still in the cache when it is searched
MOST_BLOCKS = 2**22  # so that a table with a row for each block fits in memory
# Shear's share changes most along the span, so blocks that cut this axis let queries skip most.
SPAN_CUTS = 8
SHORTEST_SPAN_RUN = 16
DESIGNS_A_BLOCK = 2**14  # each has its own members, and perhaps its own layout
LINE_VALUES = CACHE_LINE // 8  # rows of whole lines are quicker to fill, and may waste 2% for that


@dataclass(frozen=True)
class Plan:
    """Blocks of shape `block` over `shape`, in C order. The last on an axis may be short."""

    shape: tuple[int, ...]
    block: tuple[int, ...]

    @cached_property
    def grid(self) -> tuple[int, ...]:
        """The number of blocks along each axis."""
        return tuple(
            -(-length // step) for length, step in zip(self.shape, self.block, strict=True)
        )

    def __len__(self) -> int:
        return math.prod(self.grid)

    def place(self, number: int) -> tuple[int, ...]:
        """A block's position in the grid."""
        place = []
        for count in reversed(self.grid):
            number, index = divmod(number, count)
            place.append(index)
        return tuple(reversed(place))

    def slices(self, number: int) -> Slices:
        """The part of each axis that a block covers."""
        return tuple(
            slice(index * step, min((index + 1) * step, length))
            for index, step, length in zip(self.place(number), self.block, self.shape, strict=True)
        )

    def starts(self, axis: int) -> NDArray[np.int64]:
        """Where each block along one axis begins."""
        return np.arange(0, self.shape[axis], self.block[axis])


def extent(slices: Slices) -> tuple[int, ...]:
    """The shape of a block."""
    return tuple(part.stop - part.start for part in slices)


def along(values: NDArray[Any], axis: int, axes: int = 5) -> NDArray[Any]:
    """A vector as an array that lies along one of so many axes."""
    return values.reshape([-1 if other == axis else 1 for other in range(axes)])


def _even(length: int, longest: int, padded: bool) -> int:
    """A step of at most `longest`. If the last is `padded` to full size, it wastes little."""
    if length <= longest:
        return length
    fewest = -(-length // max(longest, 1))
    tried = min(2 * fewest, 50) if padded else 0
    steps = (-(-length // count) for count in range(fewest, fewest + tried + 1))
    return min(steps, key=lambda step: (-length % step) * 50 // length)  # the first within 2%


def _lined(length: int, step: int, longest: int) -> int:
    """The step in whole cache lines, unless that is too long or wasteful."""
    lined = -(-step // LINE_VALUES) * LINE_VALUES
    return lined if lined <= min(longest, length) and -length % lined * 50 < length else step


def block_cases(study: Study, wanted: int | None = None) -> int:
    """Fewer cases a block where each is costly, so that Ctrl-C is prompt and work is shared."""
    return max(affordable_cases(study, wanted or BLOCK_CASES), 4 * study.cases // MOST_BLOCKS)


def plan_blocks(
    study: Study, cases: int | None = None, cut_spans: bool = True, padded: bool = False
) -> Plan:
    """Blocks of at most about `cases` cases. Without `cut_spans` each is contiguous in C order.

    A store's are `padded`: the last chunk on each axis takes as much room as the others.
    """
    if study.designs:
        return _plan_designs(study, len(study.designs.dims), cases, padded)
    return plan_shape(study.shape, cases or block_cases(study), cut_spans, padded)


def _plan_designs(study: Study, dims: int, cases: int | None, padded: bool) -> Plan:
    """Blocks of one beam. They cut the last `dims` axes first, since designs share no work."""
    shape, block = study.shape, [1] * len(study.shape)
    room, designs = cases or block_cases(study), DESIGNS_A_BLOCK
    designs = max(designs, 4 * math.prod(shape[-dims:]) * shape[0] // MOST_BLOCKS)
    for axis in range(len(shape) - dims - 1, 0, -1):
        block[axis] = _even(shape[axis], max(1, room // math.prod(block)), padded)
    room = min(room, designs * math.prod(block))
    for axis in range(len(shape) - 1, len(shape) - dims - 1, -1):
        block[axis] = _even(shape[axis], max(1, room // math.prod(block)), padded)
    return Plan(shape, tuple(block))


def plan_shape(shape: tuple[int, ...], room: int, cut_spans: bool, padded: bool = False) -> Plan:
    """`plan_blocks` for any shape, with blocks of at most about `room` cases."""
    if cut_spans:
        cuts = min(SPAN_CUTS, max(1, shape[4] // SHORTEST_SPAN_RUN))
        longest = min(room, max(-(-shape[4] // cuts), room // math.prod(shape[:4])))
        block = [_lined(shape[4], _even(shape[4], longest, padded), room)]
    else:
        block = [_even(shape[4], room, padded)]
    for length in reversed(shape[:4]):
        whole = cut_spans or tuple(block) == shape[-len(block) :]
        block.insert(0, _even(length, room // math.prod(block) if whole else 1, padded))
    return Plan(shape, tuple(block))


def widened(plan: Plan, longest: int) -> Plan:
    """A padded plan with the same rows in a block, and runs of up to `longest` spans."""
    spans = plan.shape[4]
    run = _lined(spans, _even(spans, longest, padded=True), longest)
    return Plan(plan.shape, (*plan.block[:4], max(run, plan.block[4])))
