"""A store as a source. Whatever it returns has been checked against its checksums."""

import socket
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from sweep.display.hints import shell_word
from sweep.engine.plan import Plan
from sweep.engine.source import Array, Bounds, Field, Source
from sweep.errors import SweepError
from sweep.store.arrays import Damage
from sweep.store.discovery import find_manifest
from sweep.store.manifest import INDEX, METADATA, Manifest
from sweep.store.places import PathLike, Place, place_of, reaching
from sweep.store.record.study_arrays import study_from
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES, VARIABLES


class Store(Source):
    """A store that is running or complete."""

    def __init__(self, place: Place, manifest: Manifest) -> None:
        self.place, self.manifest, self.attributes = place, manifest, manifest.root_attributes()
        arrays = {name: array for name, array in manifest.arrays.items() if "/" not in name}
        order = [*(name for name in arrays if name not in VARIABLES), *VARIABLES]
        first = next(arrays[name] for name in CASE_VARIABLES if name in arrays)
        self.fields = {
            name: Field(
                arrays[name].dims or (),
                arrays[name].attributes["kind"],
                arrays[name].attributes["long_name"],
                name not in VARIABLES,
                first.dims or (),
            )
            for name in order
            if name in arrays
        }
        self.plan, self.dtype = Plan(first.shape, first.chunk), first.dtype
        self.columns: list[str] = manifest.arrays[INDEX].attributes["columns"]
        self._whole: dict[str, Array] = {}

    def read_whole(self, path: str) -> Array:
        """An array that is not written block by block, read afresh."""
        if path not in self.manifest.checksums:
            raise Damage(self.place.name, path, "missing")
        with reaching(self.place):
            return self.manifest.arrays[path].read(self.place, self.manifest.checksums[path])

    def remember(self, arrays: Mapping[str, Array]) -> None:
        """Take the coordinates among these as its own, to spare reading what was just written."""
        self._whole |= {name: values for name, values in arrays.items() if name in self.fields}

    def coordinate(self, name: str) -> Array:
        if name not in self._whole:
            self._whole[name] = self.read_whole(name)
        return self._whole[name]

    @cached_property
    def study(self) -> Study:
        """The study, from the store's own record."""
        return study_from(self.read_whole, self.attributes)

    def column(self, name: str) -> Array:
        """One column of the index of a complete store."""
        return self.coordinate(INDEX)[:, self.columns.index(name)]

    def bounds(self, name: str) -> Bounds | None:
        if f"{name}:min" not in self.columns:
            return None
        return self.column(f"{name}:min"), self.column(f"{name}:max")

    def read(self, number: int, names: Sequence[str]) -> dict[str, Array]:
        return {name: self._chunk(name, self.plan.place(number)) for name in names}

    def _chunk(self, name: str, place: tuple[int, ...]) -> Array:
        field, array = self.fields[name], self.manifest.arrays[name]
        owner = [
            index * (axis in field.dims) for axis, index in zip(field.axes, place, strict=True)
        ]
        expected = self.column(f"{name}:crc32c")[np.ravel_multi_index(owner, self.plan.grid)]
        with reaching(self.place):
            try:
                return array.read_chunk(self.place, field.own(place), expected)[0]
            except Damage:
                self._require_sight()
                raise

    def _require_sight(self) -> None:
        if not self.place.entries():
            raise SweepError(
                f"{self.place.name}: the store has gone, or {socket.gethostname()} cannot see it; "
                "a cluster needs a shared file system or a URL such as s3://"
            )


def existing_store(path: PathLike) -> Store:
    """The store at `path`, finished or not."""
    place = place_of(path)
    manifest = find_manifest(place)
    if manifest is None:
        raise SweepError(f"{place.name}: there is no store here; `sweep run` writes one")
    if manifest.status == "creating":
        raise SweepError(f"{place.name}: the store is unfinished and empty; repeat its `sweep run`")
    if manifest.status == "lost":
        raise SweepError(f"{place.name}: its {METADATA} files are damaged; run its config again")
    return Store(place, manifest)


def finished_store(path: PathLike) -> Store:
    """The store at `path`, which must be complete."""
    store = existing_store(path)
    if store.manifest.status != "complete":
        raise SweepError(
            f"{store.place.name}: the store is unfinished; wait for its run, or resume it with "
            f"the same `sweep run` or with `sweep verify --repair {shell_word(store.place.name)}`"
        )
    store.coordinate(INDEX)
    return store
