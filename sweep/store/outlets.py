"""The way of a block's variables from their rows in memory to their chunks and the index."""

import math
from collections.abc import Mapping
from contextlib import ExitStack

import numpy as np
from fastcrc.crc32 import iscsi as crc32c

from sweep.engine.source import Array
from sweep.mechanics.scratch import CACHE_LINE, Scratch
from sweep.store.places import raw_files
from sweep.store.reader import Store
from sweep.store.summaries import Summaries
from sweep_kernels.store import checksums
from sweep_kernels.store.relays import Bound
from sweep_kernels.store.strips import CHECKSUM, WRITTEN, Strips, leaving, send_strip


def strips_of(beams: int, members: int, width: int, used: int, step: int) -> Strips:
    """For a block of this size. The kernel does as much as it can on this system."""
    sizes = _lined(min(width, step)), step, beams, members, width, used
    return Strips(*sizes, raw_files.WRITE_ADDRESS, checksums.WORDS > 0)


def _lined(count: int) -> int:
    return -(-count // CACHE_LINE) * CACHE_LINE


class Outlets:
    """For uncompressed chunks of one shape, which are dropped with `stack` unless finished.

    Each strip of up to `most` members is computed into `rows`. Then `send` is called, and if that
    says so, `complete`.
    """

    def __init__(
        self,
        store: Store,
        chunks: Mapping[str, tuple[int, ...]],
        strips: Strips,
        most: int,
        spans: Array,
        scratch: Scratch,
        stack: ExitStack,
    ) -> None:
        names, shape = list(chunks), (strips.beams, most, strips.width)
        end, self._array = strips.lead + math.prod(shape), store.manifest.arrays[names[0]]
        rooms = scratch.buffer("strips", (len(names), _lined(end)), store.dtype)
        self.rows = {
            name: room[strips.lead : end].reshape(shape)
            for name, room in zip(names, rooms, strict=True)
        }
        self._strips, self._views, self._drafts = strips, [room.data for room in rooms], []
        size = math.prod(self._array.chunk) * rooms.itemsize + 4
        for name, chunk in chunks.items():
            self._drafts.append(store.place.draft(store.manifest.arrays[name].key(chunk), size))
            stack.callback(self._drafts[-1].close)
        self._outlets = np.array([[draft.descriptor, 0, 0] for draft in self._drafts], np.int64)
        self._summaries = Summaries(names, spans, rooms.dtype)
        self.send = Bound(send_strip, (strips, self._outlets, self._summaries.arrays), rooms)

    def complete(self, low: int, high: int) -> None:
        """Do what `send` left of a strip. A write that failed there fails here, and says why."""
        (start, end, waiting), lead = leaving(self._strips, (low, high)), self._strips.lead
        for view, draft, outlet in zip(self._views, self._drafts, self._outlets, strict=True):
            part = view[start:end].cast("B")
            if not self._strips.checksums:
                outlet[CHECKSUM] = crc32c(part, int(outlet[CHECKSUM]))
            if outlet[WRITTEN] < len(part):
                draft.add(part[outlet[WRITTEN] :])
            view[lead - waiting : lead] = view[end : end + waiting]

    def finish(self) -> dict[str, float]:
        """Pad the chunks, put them in their places, and return their columns of the index."""
        strips, columns = self._strips, self._summaries.columns()
        lacking = math.prod(self._array.chunk) - strips.beams * strips.members * strips.width
        padding = self._array.fill_bytes * lacking
        for name, draft, outlet in zip(self.rows, self._drafts, self._outlets, strict=True):
            columns[f"{name}:crc32c"] = checksum = crc32c(padding, int(outlet[CHECKSUM]))
            draft.add(padding + checksum.to_bytes(4, "little"))
            draft.finish()
        return columns
