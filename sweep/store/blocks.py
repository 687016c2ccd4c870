"""The task for one block of a store: keep it if it is sound, and otherwise compute and write it."""

import threading
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sweep.engine.scratch import Scratch
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.store.arrays import Damage
from sweep.store.index import index_row, summarise
from sweep.store.manifest import INDEX
from sweep.store.places import WORKSPACE, Place, place_of
from sweep.store.raw_files import partial_name
from sweep.store.reader import Store, existing_store
from sweep.version import __version__

if TYPE_CHECKING:
    from sweep.engine.evaluator import Evaluator


class Checker:
    """Reads blocks back. The chunks are their own journal: a sound one is a finished one."""

    def __init__(self, store: Store) -> None:
        self.store, self.index = store, None
        if INDEX in store.manifest.checksums:
            with suppress(Damage):
                self.index = store.coordinate(INDEX)

    def owned(self, number: int) -> dict[str, tuple[int, ...]]:
        """The chunks that a block writes, by variable."""
        place = self.store.plan.place(number)
        return {
            name: about.own(place)
            for name, about in self.store.fields.items()
            if not about.is_coordinate and about.belongs_to(place)
        }

    def read(self, number: int, name: str, chunk: tuple[int, ...]) -> tuple[Array, int]:
        """One chunk's values and checksum. Raise Damage unless its file is sound."""
        array, place = self.store.manifest.arrays[name], self.store.place
        values, checksum = array.read_chunk(place, chunk)
        column = self.store.columns.index(f"{name}:crc32c")
        if self.index is not None and checksum != self.index[number, column]:
            raise Damage(place.name, array.key(chunk), "from another store")
        return values, checksum

    def __call__(self, number: int) -> list[Damage]:
        """What is wrong with one block."""
        faults = []
        for name, chunk in self.owned(number).items():
            try:
                self.read(number, name, chunk)
            except Damage as damage:
                faults.append(damage.with_traceback(None))
        return faults


@dataclass(frozen=True)
class Writer:
    """With `resume`, chunks that are already there are kept."""

    checker: Checker
    evaluator: "Evaluator"
    resume: bool
    scratch: Scratch = field(default_factory=Scratch)

    def __call__(self, number: int) -> tuple[Array, bool]:
        """The block's row of the index, and whether anything had to be computed."""
        store, wanted = self.checker.store, self.checker.owned(number)
        summary: dict[str, float] = {}
        for name, chunk in list(wanted.items()) if self.resume else ():
            with suppress(Damage):
                summary |= summarise(name, *self.checker.read(number, name, chunk))
                del wanted[name]
        arrays, chunks = store.manifest.arrays, {}
        for name, values in self.evaluator.read(number, list(wanted)).items():
            chunks[name] = arrays[name].encode(values, self.scratch)
            summary |= summarise(name, values, chunks[name].checksum)
        for name, encoded in chunks.items():  # last, since writing drives a block out of the cache
            arrays[name].write_chunk(store.place, wanted[name], encoded)
        return index_row(store.columns, summary), bool(wanted)


@dataclass(frozen=True)
class ClusterWriter:
    """A Writer for workers, which load the study from the store, so that a task is a few bytes."""

    address: str
    probe: str
    version: str
    resume: bool

    def __call__(self, number: int) -> tuple[Array, bool]:
        with _LOADING:
            writer = _load_writer(self)
        return writer(number)


_LOADING = threading.Lock()


@lru_cache(maxsize=1)
def _load_writer(job: ClusterWriter) -> Writer:
    from sweep.engine.evaluator import Evaluator

    if complaint := _try_place(job.address, job.probe, job.version):  # it may have joined late
        raise SweepError(f"{job.address}: a worker {complaint}")
    store = existing_store(job.address)
    return Writer(Checker(store), Evaluator(store.study, store.plan), job.resume)


def _try_place(address: str, probe: str, version: str) -> str:
    """What keeps this process from writing the store; "" if nothing does."""
    if version != __version__:
        return f"has shear-sweep {__version__} and not {version}; install the same on all"
    try:
        place = place_of(address)
        if place.read(probe) is None:
            return "cannot see the store; use a shared file system or a URL such as s3://"
        place.write(probe, [b"seen"])
    except (OSError, SweepError) as error:
        return f"cannot write the store: {error}"
    return ""


def check_workers(place: Place, client: Any) -> str:
    """Refuse unless every worker sees a file that is written here now. Return that file's key."""
    probe = f"{WORKSPACE}/{partial_name()}"
    place.write(probe, [b"probe"])
    answers = client.run(_try_place, place.address, probe, __version__, on_error="return")
    for worker, answer in answers.items():
        if isinstance(answer, BaseException):
            answer = f"cannot run shear-sweep ({answer}); install it on every worker"
        if answer:
            raise SweepError(f"{place.name}: the worker at {worker} {answer}")
    return probe
