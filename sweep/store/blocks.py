"""The task for one block of a store: writing what is not known to be right."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.mechanics.scratch import Scratch
from sweep.store.arrays import Damage, Encoded
from sweep.store.checker import Checker, Chunks, owned
from sweep.store.reader import Store
from sweep.store.strips import fits_strips, write_strips
from sweep.store.summaries import index_row, summarise
from sweep.study.variables import CASE_VARIABLES


@dataclass(frozen=True)
class Writer:
    """With a `checker`, a chunk is kept if it has the checksum that is known, or is computed."""

    store: Store
    evaluator: Evaluator
    checker: Checker | None
    scratch: Scratch = field(default_factory=Scratch)

    def __call__(self, number: int) -> tuple[Array, bool]:
        """The block's row of the index, and whether anything had to be written."""
        store = self.store
        wanted, slices = owned(store, number), store.plan.slices(number)
        spans = store.spans_in(slices)
        summary: dict[str, float] = {}
        for name, (values, checksum) in self._kept(number, wanted).items():
            summary |= summarise(name, values, checksum, spans)
            del wanted[name]
        by_case = {name: chunk for name, chunk in wanted.items() if name in CASE_VARIABLES}
        if written := self._goes_in_strips(slices, by_case):
            summary |= write_strips(store, self.evaluator, slices, by_case, self.scratch)
        whole = [name for name in wanted if not (written and name in by_case)]
        for name, values in self.evaluator.read(number, whole).items() if whole else ():
            array = store.manifest.arrays[name]
            encoded = array.encode(values, self.scratch)
            summary |= summarise(name, values, encoded.checksum, spans)
            if not (self.checker and self._is_there(name, wanted[name], encoded)):
                array.write_chunk(store.place, wanted[name], encoded)
                written = True
        return index_row(store.columns, summary), written

    def _goes_in_strips(self, slices: Slices, chunks: Chunks) -> bool:
        """Not if a file is there, which may turn out to be right once the chunk is known."""
        arrays, place = self.store.manifest.arrays, self.store.place
        if not chunks or self.evaluator.study.designs:
            return False
        if not fits_strips(self.store, slices, next(iter(chunks))):
            return False
        keys = (arrays[name].key(chunk) for name, chunk in chunks.items())
        return not self.checker or all(place.read(key) is None for key in keys)

    def _kept(self, number: int, chunks: Chunks) -> dict[str, tuple[Array, int]]:
        if not (checker := self.checker):
            return {}
        known = {n: one for n, one in chunks.items() if not math.isnan(checker.expected(number, n))}
        found = checker.read(number, known)
        return {name: one for name, one in found.items() if not isinstance(one, Damage)}

    def _is_there(self, name: str, chunk: tuple[int, ...], encoded: Encoded) -> bool:
        with suppress(Damage):
            array = self.store.manifest.arrays[name]
            return array.read_chunk(self.store.place, chunk)[1] == encoded.checksum
        return False
