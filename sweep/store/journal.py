"""The checksums of the blocks that are known to be a store's own.

A complete store has them in its index. Until then its runs note them in a journal, whose pages are
sealed with the store's identity. A chunk that neither names is computed again.
"""

import hashlib
import time
from collections import deque
from contextlib import suppress

import numpy as np

from sweep.engine.source import Array
from sweep.store.arrays import Damage
from sweep.store.manifest import INDEX
from sweep.store.places import WORKSPACE
from sweep.store.places.raw_files import unique_name
from sweep.store.reader import Store

JOURNAL = f"{WORKSPACE}/journal"
PAGE_SECONDS = 5
_SEAL_BYTES = 32
_ROW = np.dtype("<f8")


def _seal(identity: str, rows: bytes) -> bytes:
    return hashlib.sha256(identity.encode() + rows).digest()


def known_rows(store: Store) -> Array:
    """The index as far as it is known, with NaN for the other blocks."""
    if INDEX in store.manifest.checksums:
        with suppress(Damage):
            return store.coordinate(INDEX)
    place, identity = store.place, store.manifest.identity()
    known = np.full(store.manifest.arrays[INDEX].shape, np.nan)
    for page in place.each(place.read, [f"{JOURNAL}/{n}" for n in place.entries(JOURNAL) or ()]):
        content = b"" if page is None else page.tobytes()
        if content[:_SEAL_BYTES] == _seal(identity, content[_SEAL_BYTES:]):
            rows = np.frombuffer(content, _ROW, offset=_SEAL_BYTES).reshape(-1, known.shape[1] + 1)
            known[rows[:, 0].astype(np.int64)] = rows[:, 1:]
    return known


class Journal:
    """The index that a run builds. Any thread may add to it, and one saves it."""

    def __init__(self, store: Store) -> None:
        self.store, self.index = store, np.full(store.manifest.arrays[INDEX].shape, np.nan)
        self._unsaved: deque[int] = deque()
        self._saved_at = time.monotonic()

    def add(self, number: int, row: Array) -> None:
        """Note a block whose chunks are all in place."""
        self.index[number] = row
        self._unsaved.append(number)

    def save_if_due(self) -> None:
        """Save every few seconds, which is all the work that a kill then costs."""
        if time.monotonic() - self._saved_at >= PAGE_SECONDS:
            self.save()

    def save(self) -> None:
        """Write a page with the blocks that are new since the last."""
        numbers = [self._unsaved.popleft() for _ in range(len(self._unsaved))]
        if numbers:
            rows = np.column_stack([numbers, self.index[numbers]]).astype(_ROW).tobytes()
            seal = _seal(self.store.manifest.identity(), rows)
            self.store.place.write(f"{JOURNAL}/{unique_name()}", [seal, rows])
        self._saved_at = time.monotonic()
