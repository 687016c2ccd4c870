"""Reading one block of a store back, to see whether it is right."""

from typing import TYPE_CHECKING

from sweep.engine.source import Array
from sweep.store import format_1
from sweep.store.arrays import Damage
from sweep.store.journal import known_rows
from sweep.store.reader import Store

if TYPE_CHECKING:
    from sweep.engine.evaluator import Evaluator

Chunks = dict[str, tuple[int, ...]]  # one of each variable, by name


def owned(store: Store, number: int) -> Chunks:
    """The chunks that a block writes."""
    place = store.plan.place(number)
    return {
        name: about.own(place)
        for name, about in store.fields.items()
        if not about.is_coordinate and about.belongs_to(place)
    }


class Checker:
    """Reads blocks back. With a `witness`, their values must also be what it computes."""

    def __init__(self, store: Store, witness: "Evaluator | None" = None) -> None:
        self.store, self.known, self.witness = store, known_rows(store), witness

    def expected(self, number: int, name: str) -> float:
        """The checksum that this study's chunk has; NaN if that is not known."""
        return float(self.known[number, self.store.columns.index(f"{name}:crc32c")])

    def read(self, number: int, chunks: Chunks) -> dict[str, tuple[Array, int] | Damage]:
        """Each chunk's values and checksum, or what is wrong with it."""
        found: dict[str, tuple[Array, int] | Damage] = {}
        place = self.store.place
        computed = self.witness.read(number, list(chunks)) if self.witness else {}
        for name, chunk in chunks.items():
            array, expected = self.store.manifest.arrays[name], self.expected(number, name)
            try:
                values, _ = found[name] = array.read_chunk(place, chunk, expected)
            except Damage as damage:
                found[name] = damage.with_traceback(None)
                continue
            if computed and not format_1.is_result(name, values, computed[name]):
                found[name] = Damage(place.name, array.key(chunk), "not what its study gives")
        return found

    def __call__(self, number: int) -> list[Damage]:
        """What is wrong with one block."""
        found = self.read(number, owned(self.store, number)).values()
        return [one for one in found if isinstance(one, Damage)]
