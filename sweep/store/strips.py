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
from sweep.engine.scratch import CACHE_LINE, Scratch
from sweep.engine.source import Array
from sweep.mechanics.beam_layouts import moves
from sweep.store.arrays import ChunkStream
from sweep.store.index import is_summarised
from sweep.store.reader import Store
from sweep.store.summaries import Summary
from sweep.study.study import Study

# Files grow by whole steps of so many values, which the system can cache in large pages. A strip
# is the rows that complete a step. Smaller ones would have threads waiting for the interpreter.
STEP = 2**17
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
        if max(plan.block[4], rows) <= STEP:
            # Five materials go into blocks by one or by five, which may leave most of the room.
            return widened(plan, min(STEP, room // rows))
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
    shape = beams, most, width
    lead, size = (-(-count // CACHE_LINE) * CACHE_LINE for count in (width, math.prod(shape)))
    rooms = scratch.buffer("strips", (len(chunks), lead + size), store.dtype)
    with ExitStack() as stack:
        outlets = {}
        for (name, chunk), room in zip(chunks.items(), rooms, strict=True):
            stream = ChunkStream(store.manifest.arrays[name], store.place, chunk)
            stack.callback(stream.close)
            outlets[name] = _Outlet(name, stream, room, lead, shape, spans)
        fill = evaluator.filler(cases, {name: outlet.rows for name, outlet in outlets.items()})
        for low, high in pairwise([*_starts(members, width, most), members]):
            fill(low, high)
            for outlet in outlets.values():
                outlet.send(beams * (high - low), high == members)
        return {key: value for outlet in outlets.values() for key, value in outlet.finish().items()}


def _starts(members: int, width: int, most: int) -> list[int]:
    """The first member of each strip."""
    steps = range(0, (members - 1) * width + 1, STEP)
    return [0] if most == members else sorted({-(-start // width) for start in steps})


class _Outlet:
    """One variable's way from its `rows` to its chunk and the index.

    In `room` the rows start at `lead`. Before that waits the end of a row that overran a step.
    """

    def __init__(
        self,
        name: str,
        stream: ChunkStream,
        room: Array,
        lead: int,
        shape: tuple[int, ...],
        spans: Array,
    ) -> None:
        self._name, self._stream, self._view, self._lead = name, stream, room.data, lead
        self._flat = room[lead : lead + math.prod(shape)]
        self.rows, self._width, self._waiting = self._flat.reshape(shape), shape[-1], 0
        self._padding = self.rows[..., len(spans) :] if len(spans) < shape[-1] else None
        self._summary = Summary(name, spans, room.dtype) if is_summarised(name) else None

    def send(self, rows: int, is_last: bool) -> None:
        """Pass on the first so many rows."""
        if self._summary:
            self._summary.add(self._flat, rows, self._width)
        if self._padding is not None:
            self._padding.fill(math.nan)
        view, lead = self._view, self._lead
        start, end = lead - self._waiting, lead + rows * self._width
        self._waiting = left = 0 if is_last else (end - start) % STEP
        self._stream.add(view[start : end - left])
        view[lead - left : lead] = view[end - left : end]

    def finish(self) -> dict[str, float]:
        """Put the chunk in its place, and return its columns of the index."""
        columns = self._summary.columns() if self._summary else {}
        return columns | {f"{self._name}:crc32c": self._stream.finish()}
