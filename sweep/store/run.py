"""Writing a study to a store, or resuming it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from sweep.display.deferred import Deferred
from sweep.display.paths import local_path
from sweep.display.progress import ProgressLike, reporting
from sweep.engine.cluster import cluster_client
from sweep.engine.evaluator import Evaluator
from sweep.engine.section_solves import solve_sections
from sweep.engine.threads import worker_count
from sweep.errors import SweepError
from sweep.inputs.config import load_study
from sweep.store.discovery import find_manifest
from sweep.store.faults import find_damage
from sweep.store.job import Job
from sweep.store.job import check_room as check_room
from sweep.store.job import prepare as prepare
from sweep.store.locks import locked
from sweep.store.metadata import has_attributes
from sweep.store.places import PathLike, place_of, reaching
from sweep.store.reader import finished_store
from sweep.store.workers import check_workers
from sweep.store.writer import RESUME_ADVICE, Crew, create, fill, restore
from sweep.study.study import ConfigLike

if TYPE_CHECKING:
    import xarray as xr
else:
    xr = Deferred("xarray")


def run(
    config: ConfigLike,
    store: PathLike | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    overwrite: bool = False,
    progress: ProgressLike = None,
) -> "xr.Dataset":
    """Write a study to a Zarr store, or resume it, and return the store, opened lazily.

    `store` is a path or an fsspec URL; by default it is named after the config, in the current
    folder. The work is done by `workers` threads, or on the dask.distributed cluster at
    `scheduler`; with neither, on the active Client if there is one, and else on all cores.
    `overwrite` lets this study replace another. `progress` is True for a bar, or a function that
    is called with (blocks done, all).
    """
    from sweep.engine.datasets import lazy_dataset

    shown = reporting(progress, "computing")
    place = place_of(default_store(config) if store is None else store)
    job = prepare(load_study(config), place, overwrite)
    with shown as tick:
        write_store(job, Crew(workers, tick), scheduler)
    written = finished_store(place.address if store is None else store)
    if not job.kept and written.attributes["config"] == job.study.config:
        written.remember(job.layout.known)
    return lazy_dataset(written)


def default_store(config: ConfigLike) -> str:
    """floor.toml is written to floor.zarr."""
    if not isinstance(config, str | os.PathLike):
        kind = "a dict" if isinstance(config, Mapping) else type(config).__name__
        raise SweepError(f"name the store to write, since the config is {kind} and not a file")
    return Path(local_path(config)).stem + ".zarr"


def write_store(job: Job, crew: Crew, scheduler: str | None = None) -> int:
    """Bring a store to completion. Return the number of cases that had to be written."""
    worker_count(crew.workers)
    with reaching(job.place):
        finished = job.finished if job.finished and has_attributes(job.place) else None
        if finished and not find_damage(finished, crew.workers, crew.progress):
            return 0
        check_room(job)
    with cluster_client(scheduler, crew.workers) as client:
        solve_sections(job.study, crew.workers, client)
        return _write(
            job, Evaluator(job.study, job.plan, crew.workers), replace(crew, client=client)
        )


def _write(job: Job, evaluator: Evaluator, crew: Crew) -> int:
    with reaching(job.place, RESUME_ADVICE), locked(job.place) as place:
        if find_manifest(place, mending=True) != job.found:
            raise SweepError(f"{place.name}: another run has just changed this store; try again")
        if crew.client is not None:
            check_workers(place, crew.client)
        if job.kept:
            store = restore(place, job.kept.manifest, job.layout)
        else:
            store = create(place, job.found, job.layout, evaluator)
        return fill(store, evaluator, job.kept is not None, crew)
