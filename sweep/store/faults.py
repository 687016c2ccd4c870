"""Finding every missing and damaged file of a store."""

import json
from collections.abc import Iterator

from sweep.engine.threads import Progress, on_threads, ticker
from sweep.store.arrays import Damage, ZarrArray
from sweep.store.blocks import Checker
from sweep.store.manifest import METADATA
from sweep.store.places import reaching
from sweep.store.reader import Store

Fault = tuple[int | None, Damage]  # the block, if the file belongs to one


def find_damage(store: Store, workers: int | None, progress: Progress | None) -> list[Fault]:
    """Read the whole store, and list what is wrong with it."""
    total = len(store.plan)
    with reaching(store.place):
        faults: list[Fault] = [(None, damage) for damage in _outside_blocks(store)]
        blocks = on_threads(Checker(store), range(total), workers, ticker(progress, total))
        return faults + [(number, one) for number, found in enumerate(blocks) for one in found]


def _outside_blocks(store: Store) -> Iterator[Damage]:
    for path in store.manifest.checksums:
        try:
            store.read_whole(path)
        except Damage as damage:
            yield damage
    for path in store.manifest.members():
        key = f"{path}/{METADATA}"
        content = store.place.read(key)
        if content is None:
            yield Damage(store.place.name, key, "missing")
        elif not _agrees(content.tobytes(), store.manifest.arrays.get(path)):
            yield Damage(store.place.name, key, "damaged")


def _agrees(content: bytes, array: ZarrArray | None) -> bool:
    """Whether a member's own metadata is what the root has for it. A group's need only be JSON."""
    try:
        metadata = json.loads(content)
        return array is None or ZarrArray.from_metadata(array.path, metadata) == array
    except (ValueError, KeyError, TypeError):
        return False
