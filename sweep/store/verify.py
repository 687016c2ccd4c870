"""Checking a whole store, and repairing it from its own record."""

import pandas as pd

from sweep.display.frames import described
from sweep.display.progress import Progress, ProgressLike, reporting
from sweep.errors import SweepError
from sweep.store.arrays import Damage
from sweep.store.faults import Fault, find_damage
from sweep.store.manifest import METADATA
from sweep.store.places import PathLike
from sweep.store.reader import Store, existing_store


def verify(
    store: PathLike,
    *,
    repair: bool = False,
    workers: int | None = None,
    progress: ProgressLike = None,
) -> pd.DataFrame:
    """Read a whole store and list its faults, with the columns `block`, `file` and `state`.

    The list is empty only for a store that is complete and sound. With `repair`, what is listed
    has been recomputed from the store's own record of the study. `progress` is True for a bar, or
    a function that is called with (blocks done, all).
    """
    with reporting(progress, "checking") as tick:
        found = existing_store(store)
        faults = find_damage(found, workers, tick)
        if found.manifest.status != "complete":
            faults.append((None, Damage(found.place.name, METADATA, "unfinished")))
        if repair and faults:
            _repair(found, workers, tick)
    return _listed(faults)


def _repair(store: Store, workers: int | None, progress: Progress | None) -> None:
    from sweep.store.run import prepare, write_store
    from sweep.store.writer import Crew

    try:
        study = store.study
    except Damage as damage:
        raise SweepError(
            f"{store.place.name}: it cannot be repaired, since {damage.key}, in its record of the "
            f"study, is {damage.state}; run its config again, if need be with --overwrite"
        ) from None
    write_store(prepare(study, store.place, overwrite=False), Crew(workers, progress))


def _listed(faults: list[Fault]) -> pd.DataFrame:
    columns = {
        "block": pd.array([number for number, _ in faults], dtype="Int64"),
        "file": [damage.key for _, damage in faults],
        "state": [damage.state for _, damage in faults],
    }
    return described(pd.DataFrame(columns), {}, "si")
