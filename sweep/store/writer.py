"""The steps of writing a store. A kill between any two leaves a store that the next run resumes."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sweep.engine.cluster import on_cluster
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import extent
from sweep.engine.source import Array
from sweep.engine.threads import Progress, on_threads, ticker
from sweep.errors import SweepError
from sweep.store.blocks import Checker, ClusterWriter, Writer
from sweep.store.layout import Layout
from sweep.store.manifest import INDEX, METADATA, Manifest, json_bytes
from sweep.store.places import Place
from sweep.store.reader import Store
from sweep.version import __version__

RESUME_ADVICE = "; the finished blocks are kept, and the same command resumes"


@dataclass(frozen=True)
class Crew:
    """Who computes: `workers` threads, or the cluster of `client`, which has seen `probe`."""

    workers: int | None = None
    progress: Progress | None = None
    client: Any = None
    probe: str = ""


def create(place: Place, old: Manifest | None, layout: Layout, attributes: dict[str, Any]) -> Store:
    """Replace `old`, if there is one, by a store that has everything but its blocks."""
    manifest, ours = (
        Manifest("running", attributes, layout.arrays),
        old.top_names() if old else set(),
    )
    if strangers := (manifest.top_names() - ours) & set(place.entries() or ()):
        raise SweepError(f"{place.name}: {min(strangers)} in it is not ours; move that away first")
    leftovers = tuple(sorted(ours | manifest.top_names()))
    Manifest("creating", attributes, leftovers=leftovers).write(place)
    for name in ours:
        place.remove(name)
    return restore(place, manifest, layout)


def restore(place: Place, manifest: Manifest, layout: Layout) -> Store:
    """Write the arrays that need no computing, and all metadata."""
    checksums = {
        path: layout.arrays[path].write(place, values) for path, values in layout.known.items()
    }
    manifest = replace(manifest, arrays=layout.arrays, checksums=manifest.checksums | checksums)
    manifest.write_members(place)
    manifest.write(place)
    return Store(place, manifest)


def fill(store: Store, evaluator: Evaluator, resume: bool, crew: Crew) -> int:
    """Write the blocks and then the index, and mark the store complete.

    Return the number of cases that were computed.
    """
    plan = store.plan
    finished = ticker(crew.progress, len(plan))
    if crew.client is None:
        writer = Writer(Checker(store), evaluator, resume)
        results: Any = enumerate(on_threads(writer, range(len(plan)), crew.workers, finished))
    else:
        task = ClusterWriter(store.place.address, crew.probe, __version__, resume)
        results = on_cluster(crew.client, task, range(len(plan)), finished)
    index, computed = np.empty(store.manifest.arrays[INDEX].shape), 0
    for number, (row, was_computed) in results:
        index[number] = row
        computed += was_computed * math.prod(extent(plan.slices(number)))
    _complete(store, index)
    return computed


def _complete(store: Store, index: Array) -> None:
    checksums = {INDEX: store.manifest.arrays[INDEX].write(store.place, index)}
    manifest = replace(
        store.manifest, status="complete", checksums=store.manifest.checksums | checksums
    )
    store.place.write(f"index/{METADATA}", [json_bytes(manifest.members()["index"])])
    manifest.write(store.place)
