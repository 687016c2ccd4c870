"""Finding every missing and damaged file of a store."""

from contextlib import suppress
from typing import TYPE_CHECKING

from sweep.display.progress import Progress
from sweep.engine.threads import on_threads, ticker
from sweep.store.arrays import Damage
from sweep.store.checker import Checker
from sweep.store.metadata import damaged_metadata
from sweep.store.places import reaching
from sweep.store.reader import Store

if TYPE_CHECKING:
    from sweep.engine.evaluator import Evaluator

Fault = tuple[int | None, Damage]  # the block, if the file belongs to one


def find_damage(store: Store, workers: int | None, progress: Progress | None) -> list[Fault]:
    """Read the whole store, and list what is wrong with it."""
    total = len(store.plan)
    with reaching(store.place):
        outside = [*damaged_arrays(store).values(), *damaged_metadata(store.place, store.manifest)]
        checker = Checker(store, _witness(store, workers))
        blocks = on_threads(checker, range(total), workers, ticker(progress, total))
        faults: list[Fault] = [(None, damage) for damage in outside]
        return faults + [(number, one) for number, found in enumerate(blocks) for one in found]


def damaged_arrays(store: Store) -> dict[str, Damage]:
    """What is wrong with the arrays that are not written block by block, by path."""

    def fault(path: str) -> Damage | None:
        try:
            store.read_whole(path)
        except Damage as damage:
            return damage
        return None

    paths = list(store.manifest.checksums)
    found = zip(paths, store.place.each(fault, paths), strict=True)
    return {path: damage for path, damage in found if damage}


def _witness(store: Store, workers: int | None) -> "Evaluator | None":
    """In format 1, the index may list chunks that another study left."""
    if store.manifest.format_version == 1:
        from sweep.engine.evaluator import Evaluator

        with suppress(Damage):  # which is listed
            return Evaluator(store.study, store.plan, workers)
    return None
