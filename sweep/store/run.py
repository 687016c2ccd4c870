"""Writing a study to a store, or resuming it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from sweep.display.text import size_text
from sweep.engine.cluster import cluster_client
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan, plan_blocks
from sweep.engine.threads import Progress, worker_count
from sweep.errors import SweepError
from sweep.inputs.config import load_study
from sweep.store.arrays import Damage
from sweep.store.blocks import check_workers
from sweep.store.faults import find_damage
from sweep.store.layout import Layout
from sweep.store.locks import locked
from sweep.store.manifest import Manifest, find_manifest
from sweep.store.places import PathLike, Place, place_of, reaching
from sweep.store.reader import Store, store_of
from sweep.store.record import study_arrays
from sweep.store.writer import RESUME_ADVICE, Crew, create, fill, restore
from sweep.study.study import ConfigLike, Study
from sweep.version import __version__

if TYPE_CHECKING:
    import xarray as xr


def run(
    config: ConfigLike,
    store: PathLike | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> "xr.Dataset":
    """Write a study to a Zarr store, or resume it, and return the store, opened lazily.

    `store` is a path or an fsspec URL; by default it is named after the config, in the current
    folder. The work is done by `workers` threads, or on the dask.distributed cluster at
    `scheduler`; with neither, on the active Client if there is one, and else on all cores.
    `overwrite` lets this study replace another. `progress` is called with (blocks done, all).
    """
    from sweep.store.dataset import open

    place = place_of(default_store(config) if store is None else store)
    write_store(prepare(load_study(config), place, overwrite), Crew(workers, progress), scheduler)
    return open(place.address if store is None else store)


def default_store(config: ConfigLike) -> str:
    """floor.toml is written to floor.zarr."""
    if not isinstance(config, str | os.PathLike):
        kind = "a dict" if isinstance(config, Mapping) else type(config).__name__
        raise SweepError(f"name the store to write, since the config is {kind} and not a file")
    return Path(config).stem + ".zarr"


@dataclass(frozen=True)
class Job:
    """A study and what is already at its place. `kept` is the store there, if it is resumed."""

    study: Study
    place: Place
    found: Manifest | None
    kept: Store | None
    plan: Plan
    layout: Layout

    @property
    def finished(self) -> Store | None:
        """The store that is there, if it holds this study and says that it is complete."""
        return self.kept if self.kept and self.kept.manifest.status == "complete" else None


def prepare(study: Study, place: Place, overwrite: bool, plan: Plan | None = None) -> Job:
    """Decide, without writing, between starting and resuming; or refuse."""
    try:
        found = find_manifest(place)
    except SweepError as error:
        raise SweepError(f"{error}. Nothing was written; choose another path") from None
    kept = None
    if found and found.status != "creating":
        kept = _same_study(study, store_of(place, found), overwrite)
    plan = kept.plan if kept else plan or plan_blocks(study)
    return Job(study, place, found, kept, plan, Layout.of(study, plan))


def _same_study(study: Study, store: Store, overwrite: bool) -> Store | None:
    try:
        changed = study_arrays.differences(study, store.study)
        why = f"it holds a different study (other {', '.join(changed)})" if changed else ""
    except Damage as damage:
        why = f"its study is unknown, since {damage.key} is {damage.state}"
    if why and not overwrite:
        raise SweepError(f"{store.place.name}: {why}; use --overwrite, or choose another path")
    # Blocks from two releases are never mixed in a run: one of them may correct the other.
    current = store.attributes["product_version"] == __version__
    finished = store.manifest.status == "complete"
    return store if not why and (current or (finished and not overwrite)) else None


def check_room(job: Job) -> None:
    """Refuse a store that the disk cannot hold. Compression is not counted on: it saves little."""
    needed, free = job.layout.file_bytes(), job.place.free_bytes()
    if free is None or needed <= free or job.finished:
        return
    free += job.place.used_bytes()
    if needed > free:
        raise SweepError(
            f"{job.place.name}: {job.study.cases:,} cases need {size_text(needed)}, and the disk "
            f"has room for {size_text(free)}. Give the config to `sweep query`, which stores "
            'nothing; keep fewer variables or dtype = "float32" in [output]; use coarser ranges; '
            "or write to another disk or to object storage with -o"
        )


def write_store(job: Job, crew: Crew, scheduler: str | None = None) -> int:
    """Bring a store to completion. Return the number of cases that were computed."""
    study, place = job.study, job.place
    worker_count(crew.workers)
    if job.finished and not find_damage(job.finished, crew.workers, crew.progress):
        return 0
    with reaching(place):
        check_room(job)
    evaluator = Evaluator(study, job.plan)
    with (
        cluster_client(scheduler, crew.workers) as client,
        reaching(place, RESUME_ADVICE),
        locked(place),
    ):
        if find_manifest(place) != job.found:
            raise SweepError(f"{place.name}: another run has just changed this store; try again")
        if client is not None:
            crew = replace(crew, client=client, probe=check_workers(place, client))
        if job.kept:
            store = restore(place, job.kept.manifest, job.layout)
        else:
            store = create(place, job.found, job.layout, evaluator.attributes)
        return fill(store, evaluator, job.kept is not None, crew)
