"""What a store holds and what state it is in, and the sealed text that says so."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from sweep.store.arrays import ZarrArray, json_bytes
from sweep.store.record import study_arrays

FORMAT_VERSION = 3
PRODUCT = "shear-sweep"
METADATA = "zarr.json"
INDEX_GROUP = "index"
INDEX = f"{INDEX_GROUP}/blocks"

# "lost" is never written: it is a store of ours of which no copy of the manifest can be read.
Status = Literal["creating", "running", "complete", "lost"]
Json = dict[str, Any]
_PLAIN_PATH = re.compile(r"\w+(/\w+)?")


def group_metadata(attributes: Mapping[str, Any]) -> Json:
    """The content of a group's zarr.json."""
    return {"zarr_format": 3, "node_type": "group", "attributes": dict(attributes)}


def is_inside(path: str) -> bool:
    """Whether a path names something within a store, on any system."""
    return _PLAIN_PATH.fullmatch(path) is not None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class Manifest:
    """`checksums` lists, by chunk, those of the arrays that are not written block by block.

    While a store is "creating" it has no arrays, and `leftovers` names what may be deleted.
    `routes` lists the beams that take each route; an older store does not say.
    """

    status: Status
    attributes: Json
    arrays: dict[str, ZarrArray] = field(default_factory=dict)
    checksums: dict[str, list[int]] = field(default_factory=dict)
    leftovers: tuple[str, ...] = ()
    format_version: int = FORMAT_VERSION
    routes: dict[str, list[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not all(map(is_inside, (*self.arrays, *self.leftovers))):
            raise ValueError("a path leaves the store")

    def root_attributes(self) -> Json:
        """The attributes of the root group, and of the store's dataset."""
        return self.attributes | {"format_version": self.format_version, "status": self.status}

    def members(self) -> dict[str, Json]:
        """The metadata of every group and array below the root, by path."""
        return self._groups() | {path: array.metadata() for path, array in self.arrays.items()}

    @cached_property
    def member_texts(self) -> dict[str, bytes]:
        """`members`, as the content of their files."""
        groups = {path: json_bytes(group) for path, group in self._groups().items()}
        return groups | {path: array.text for path, array in self.arrays.items()}

    def _groups(self) -> dict[str, Json]:
        return {study_arrays.GROUP: group_metadata({}), INDEX_GROUP: self.index_group}

    @cached_property
    def index_group(self) -> Json:
        """The metadata that holds the manifest. xarray leaves it alone, unlike the root's."""
        own: Json = {"checksums": self.checksums, "leftovers": list(self.leftovers)}
        if self.format_version == 1:
            return group_metadata(own)
        own |= {"attributes": self.root_attributes(), "arrays": self._listed_arrays()}
        text = json_bytes(own | ({"routes": self.routes} if self.routes else {}))
        return group_metadata({"manifest": text.decode(), "sha256": _digest(text)})

    def _listed_arrays(self) -> Json:
        return {
            path: [one.shape, one.chunk, one.dtype, one.dims, one.attributes, one.compressed]
            for path, one in self.arrays.items()
        }

    def identity(self) -> str:
        """What decides the bytes of the blocks: the study, how it is cut, and the release."""
        record = {path: one for path, one in self.checksums.items() if path != INDEX}
        return _digest(json_bytes([self.attributes, self._listed_arrays(), record]))

    def top_names(self) -> set[str]:
        """What this store may have put at the top of its folder, apart from its zarr.json."""
        paths = (study_arrays.GROUP, INDEX_GROUP, *self.arrays, *self.leftovers)
        return {path.partition("/")[0] for path in paths}


def unsealed(index_group: Any) -> Manifest | None:
    """The inverse of `Manifest.index_group` from format 2 on; None for anything else."""
    try:
        text = index_group["attributes"]["manifest"]
        if _digest(text.encode()) != index_group["attributes"]["sha256"]:
            return None
        own = json.loads(text)
        attributes = own["attributes"]
        status, version = attributes.pop("status"), attributes.pop("format_version")
        arrays = {
            path: ZarrArray(path, tuple(shape), tuple(chunk), dtype, tuple(dims), *more)
            for path, (shape, chunk, dtype, dims, *more) in own["arrays"].items()
        }
        leftovers, routes = tuple(own["leftovers"]), own.get("routes", {})
        return Manifest(status, attributes, arrays, own["checksums"], leftovers, version, routes)
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
