"""Writing a block's chunks as they are computed, a strip of rows at a time.

A strip is computed, summarised, checksummed and written while it is still in the cache. So chunks
can be large, and their files few.
"""

import math
from collections.abc import Mapping
from contextlib import ExitStack, closing
from dataclasses import replace

import numpy as np
from fastcrc.crc32 import iscsi as crc32c

from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import BLOCK_CASES, Plan, Slices, block_cases, extent, plan_blocks, widened
from sweep.engine.source import Array
from sweep.mechanics.models.timoshenko.tables import moves
from sweep.mechanics.scratch import Scratch
from sweep.store.reader import Store
from sweep.store.summaries import Summary
from sweep.study.study import Study

# A strip is the rows that hold so many values. Larger ones leave the cache, and smaller cost more
# calls.
STEP = 2**17
LONGEST_SIDE = 2**17  # of a block that is larger than usual, in rows or spans
MOST_CHUNK_CASES = 8 * BLOCK_CASES
FEWEST_BLOCKS = 8  # of a store with larger ones than usual, for workers and queries to choose from


def plan_store(study: Study) -> Plan:
    """A store's blocks. They are larger in a large study that can be written in strips."""
    if study.designs:
        return plan_blocks(study, padded=True)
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
    rows = {name: scratch.buffer(name, (beams, most, width), store.dtype) for name in chunks}
    fill = evaluator.filler(cases, rows)
    with ExitStack() as stack:
        files = {
            name: stack.enter_context(closing(_ChunkFile(store, name, chunk, spans)))
            for name, chunk in chunks.items()
        }
        for low in range(0, members, most):
            high = min(low + most, members)
            fill(low, high)
            for name, file in files.items():
                file.add(rows[name].reshape(-1)[: beams * (high - low) * width])
        return {column: value for file in files.values() for column, value in file.finish().items()}


class _ChunkFile:
    """An uncompressed chunk on its way to the store. It is dropped if it is closed unfinished."""

    def __init__(self, store: Store, name: str, chunk: tuple[int, ...], spans: Array) -> None:
        array = self._array = store.manifest.arrays[name]
        self._summary, self._used = Summary(name, spans, array.numpy_dtype), len(spans)
        self._checksum, self._lacking = 0, math.prod(array.chunk)
        size = self._lacking * array.numpy_dtype.itemsize + 4
        self._draft = store.place.draft(array.key(chunk), size)

    def add(self, strip: Array) -> None:
        """Summarise, pad, checksum and write some whole rows, which lie end to end."""
        width = self._array.chunk[-1]
        self._summary.add(strip, width)
        if self._used < width:
            strip.reshape(-1, width)[:, self._used :] = np.nan
        content = strip.data.cast("B")
        self._checksum = crc32c(content, self._checksum)
        self._draft.add(content)
        self._lacking -= len(strip)

    def finish(self) -> dict[str, float]:
        """Pad the chunk, put it in its place, and return its columns of the index."""
        padding = self._array.fill_bytes * self._lacking
        checksum = crc32c(padding, self._checksum)
        self._draft.add(padding + checksum.to_bytes(4, "little"))
        self._draft.finish()
        return self._summary.columns(checksum)

    def close(self) -> None:
        """Let go of the draft."""
        self._draft.close()
