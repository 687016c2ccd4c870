"""The steps of writing a store. A kill between any two leaves a store that the next run resumes."""

import math
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any

from sweep.display.progress import Progress
from sweep.engine.cluster import on_cluster
from sweep.engine.cluster_watch import LostCluster
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import BLOCK_CASES, extent
from sweep.engine.routes import routes_of
from sweep.engine.source import Array
from sweep.engine.threads import on_threads, ticker
from sweep.errors import SweepError
from sweep.store.blocks import Writer
from sweep.store.checker import Checker
from sweep.store.faults import damaged_arrays
from sweep.store.journal import JOURNAL, Journal
from sweep.store.layout import Layout
from sweep.store.manifest import INDEX, INDEX_GROUP, Manifest
from sweep.store.metadata import orphans, publish, write_members
from sweep.store.places import Place
from sweep.store.reader import Store

RESUME_ADVICE = "; the finished blocks are kept, and the same command resumes"
TOGETHER = 8  # blocks in a task, where they are large: only cases that cost little get those


@dataclass(frozen=True)
class Crew:
    """Who computes: `workers` threads, or the cluster of `client`."""

    workers: int | None = None
    progress: Progress | None = None
    client: Any = None


def create(place: Place, old: Manifest | None, layout: Layout, evaluator: Evaluator) -> Store:
    """Replace `old`, if there is one, by a store that has everything but its blocks."""
    attributes = evaluator.attributes
    manifest = Manifest("running", attributes, layout.arrays)
    for beam, route in enumerate(routes_of(evaluator.study).values()):
        manifest.routes.setdefault(route, []).append(beam)
    ours = old.top_names() | set(orphans(place, old)) if old else set()
    if old and old.status == "lost":
        ours |= manifest.top_names()
    there = set(place.entries() or ())
    if strangers := (manifest.top_names() - ours) & there:
        raise SweepError(f"{place.name}: {min(strangers)} in it is not ours; move that away first")
    leftovers = tuple(sorted(ours | manifest.top_names()))
    publish(place, Manifest("creating", attributes, leftovers=leftovers))
    if old:
        for key in (*sorted(ours & there - {INDEX_GROUP}), INDEX, JOURNAL):
            place.remove(key)
    store = _write_known(place, manifest, layout.known, mending=False)
    store.remember({"span": layout.known["span"]})  # which every block needs
    return store


def restore(place: Place, manifest: Manifest, layout: Layout) -> Store:
    """Mend the arrays that need no computing, and all metadata."""
    damaged = damaged_arrays(Store(place, manifest))
    for name in orphans(place, manifest):
        place.remove(name)
    known = {path: layout.known[path] for path in damaged if path != INDEX}
    return _write_known(place, manifest, known, mending=True)


def _write_known(place: Place, manifest: Manifest, known: dict[str, Array], mending: bool) -> Store:
    written = place.each(lambda path: manifest.arrays[path].write(place, known[path]), known)
    checksums = manifest.checksums | dict(zip(known, written, strict=True))
    manifest = replace(manifest, checksums=checksums)
    write_members(place, manifest, mending)
    publish(place, manifest)
    return Store(place, manifest)


def fill(store: Store, evaluator: Evaluator, resume: bool, crew: Crew) -> int:
    """Write the blocks and then the index, and mark the store complete.

    Return the number of cases in the blocks that had to be written.
    """
    witness = evaluator if store.manifest.format_version == 1 else None
    writer = Writer(store, evaluator, Checker(store, witness) if resume else None)
    journal = Journal(store)
    try:
        written = _write_blocks(writer, journal, crew)
        checksums = {INDEX: store.manifest.arrays[INDEX].write(store.place, journal.index)}
    except BaseException:
        with suppress(OSError, SweepError):  # those blocks are then computed again
            journal.save()
        raise
    checksums = store.manifest.checksums | checksums
    publish(store.place, replace(store.manifest, status="complete", checksums=checksums))
    with suppress(OSError):  # it does no harm
        store.place.remove(JOURNAL)
    return written


def _write_blocks(writer: Writer, journal: Journal, crew: Crew) -> int:
    plan = writer.store.plan
    numbers, tick = range(len(plan)), ticker(crew.progress, len(plan))

    def noted(number: int, row: Array, was_written: bool) -> int:
        journal.add(number, row)
        return was_written * math.prod(extent(plan.slices(number)))

    def write(number: int) -> int:
        return noted(number, *writer(number))

    def finished() -> None:
        journal.save_if_due()
        if tick:
            tick()

    if crew.client is None:
        together = TOGETHER if math.prod(plan.block) > BLOCK_CASES else 1
        return sum(on_threads(write, numbers, crew.workers, finished, together=together))
    try:
        with closing(on_cluster(crew.client, writer, numbers, finished)) as results:
            return sum(noted(number, *result) for number, result in results)
    except LostCluster as error:
        raise SweepError(f"{error}{RESUME_ADVICE}") from None
