"""Writing a block's chunks as they are computed, a strip of rows at a time.

A strip is computed, summarised, checksummed and written while it is still in the cache. So chunks
can be large, and their files few.
"""

import math
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import BLOCK_CASES, Plan, Slices, block_cases, extent, plan_blocks, widened
from sweep.mechanics.fillers import Filler, KernelFiller
from sweep.mechanics.models.timoshenko.tables import moves
from sweep.mechanics.scratch import Scratch
from sweep.store.outlets import Outlets, strips_of
from sweep.store.reader import Store
from sweep.study.study import Study
from sweep_kernels.store.relays import Relay

# Files grow by whole steps of so many values, which the system can cache in large pages. A strip
# is the rows that complete a step. Larger ones leave the cache, and smaller cost more calls.
STEP = 2**16
LONGEST_SIDE = 2**17  # of a block that is larger than usual, in rows or spans
FEW_STRIPS = 3  # do not repay setting up a relay
MOST_CHUNK_CASES = 8 * BLOCK_CASES
FEWEST_BLOCKS = 8  # of a store with larger ones than usual, for workers and queries to choose from


def plan_store(study: Study) -> Plan:
    """A store's blocks. They are larger in a large study that can be written in strips."""
    wanted = min(MOST_CHUNK_CASES, study.cases // max(FEWEST_BLOCKS, len(study.beams)))
    if wanted > BLOCK_CASES and study.output.compression != "zstd" and not moves(study.beams.items):
        room = block_cases(study, wanted)
        plan = plan_blocks(study, room, padded=True)
        rows = math.prod(plan.block[:4])
        # A strip is at least one row, and a block's rows are all held, with their properties.
        if max(plan.block[4], rows) <= LONGEST_SIDE:
            # Five materials go into blocks by one or by five, which may leave most of the room.
            return widened(plan, min(LONGEST_SIDE, room // rows))
    return plan_blocks(study, padded=True)


def fits_strips(store: Store, slices: Slices, name: str) -> bool:
    """Whether a variable's chunk is the block's rows end to end, with any others after them."""
    array = store.manifest.arrays[name]
    return not array.compressed and array.is_prefix((*extent(slices[:4]), array.chunk[4]))


def write_strips(
    store: Store,
    evaluator: Evaluator,
    slices: Slices,
    chunks: Mapping[str, tuple[int, ...]],
    scratch: Scratch,
) -> dict[str, float]:
    """Write chunks of variables that `fits_strips`, and return their columns of the index."""
    cases, width = evaluator.cases(slices), store.plan.block[4]
    spans, (beams, members, used) = cases.spans, cases.shape
    if used < width:  # the padding is computed too, which saves moving the rows apart
        cases = replace(cases, spans=np.append(spans, np.full(width - used, spans[-1])))
    # Tables that are built for each beam or each span would be built again for each strip.
    at_once = beams > 1 or moves(cases.beams.items_of(cases.chosen.start))
    most = members if at_once else min(members, math.ceil(STEP / width))
    strips, ends = strips_of(beams, members, width, used, STEP), _ends(members, width, most)
    with ExitStack() as stack:
        outlets = Outlets(store, chunks, strips, most, spans, scratch, stack)
        _pass_on(evaluator.filler(cases, outlets.rows), outlets, ends)
        return outlets.finish()


def _ends(members: int, width: int, most: int) -> list[int]:
    """The first member of each strip, and then their number."""
    steps = range(0, 1 if most == members else (members - 1) * width + 1, STEP)
    return [*sorted({-(-start // width) for start in steps}), members]


def _pass_on(fill: Filler, outlets: Outlets, ends: list[int]) -> None:
    """Fill and send each strip. Where one kernel fills, Python does only what that leaves."""
    if not isinstance(fill, KernelFiller) or len(ends) - 1 <= FEW_STRIPS:
        for low, high in pairwise(ends):
            fill(low, high)
            if outlets.send(low, high):
                outlets.complete(low, high)
        return
    relay, turn = Relay(fill.kernel, outlets.send, ends), -1
    while (turn := relay.advance(turn + 1)) < 2 * (len(ends) - 1):
        strip, has_sent = divmod(turn, 2)
        (outlets.complete if has_sent else fill.complete)(ends[strip], ends[strip + 1])
