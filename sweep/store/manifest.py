"""The root zarr.json, which says that a folder is a store of ours, what it holds, and its state."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from sweep.errors import SweepError
from sweep.store.arrays import ZarrArray
from sweep.store.places import WORKSPACE, Place, reaching
from sweep.store.record import study_arrays
from sweep.study.variables import VARIABLES

FORMAT_VERSION = 2
METADATA = "zarr.json"
INDEX = "index/blocks"
GROUPS = (study_arrays.GROUP, "index")
_LITTER = {WORKSPACE, ".DS_Store"}

Status = Literal["creating", "running", "complete"]


def group_metadata(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """The content of a group's zarr.json."""
    return {"zarr_format": 3, "node_type": "group", "attributes": dict(attributes)}


def json_bytes(metadata: Mapping[str, Any]) -> bytes:
    """Metadata as a file's content."""
    return json.dumps(metadata, separators=(",", ":")).encode()


@dataclass(frozen=True)
class Manifest:
    """`checksums` lists, by chunk, those of the arrays that are not written block by block.

    While a store is "creating" it has no arrays, and `leftovers` names what may be deleted.
    """

    status: Status
    attributes: dict[str, Any]
    arrays: dict[str, ZarrArray] = field(default_factory=dict)
    checksums: dict[str, list[int]] = field(default_factory=dict)
    leftovers: tuple[str, ...] = ()

    def members(self) -> dict[str, dict[str, Any]]:
        """The metadata of every group and array below the root, by path."""
        own = {"checksums": self.checksums, "leftovers": list(self.leftovers)}
        groups = {name: group_metadata(own if name == "index" else {}) for name in GROUPS}
        return groups | {path: array.metadata() for path, array in self.arrays.items()}

    def top_names(self) -> set[str]:
        """What this store may have put at the top of its folder, apart from the manifest."""
        return {path.partition("/")[0] for path in self.members()} | set(self.leftovers)

    def write_members(self, place: Place) -> None:
        """Write each member's own zarr.json, for readers that ignore consolidated metadata."""
        for path, metadata in self.members().items():
            place.write(f"{path}/{METADATA}", [json_bytes(metadata)])

    def write(self, place: Place) -> None:
        """Write the root zarr.json. This one step changes a store's state."""
        attributes = self.attributes | {"format_version": FORMAT_VERSION, "status": self.status}
        inline = {"kind": "inline", "must_understand": False, "metadata": self.members()}
        root = group_metadata(attributes) | {"consolidated_metadata": inline}
        place.write(METADATA, [json_bytes(root)])


def find_manifest(place: Place) -> Manifest | None:
    """The manifest, or None where there is nothing yet. Anything else there is refused."""
    with reaching(place):
        entries = place.entries()
        if entries is not None and not set(entries) - _LITTER:
            return None
        content = place.read(METADATA) if entries else None
    if content is None:
        what = "a file" if entries is None else f"a folder without {METADATA}"
        raise SweepError(f"{place.name}: this is {what}, not a store of shear-sweep")
    try:
        return _parse(json.loads(content.tobytes()), place.name)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise SweepError(
            f"{place.name}: this is not a store of shear-sweep, or its {METADATA} is damaged"
        ) from None


def _parse(root: dict[str, Any], name: str) -> Manifest:
    attributes = root["attributes"]
    if attributes["product"] != "shear-sweep":
        raise ValueError("another product")
    if attributes["format_version"] > FORMAT_VERSION:
        raise SweepError(
            f"{name}: the store has format {attributes['format_version']}, and this release reads "
            f"up to {FORMAT_VERSION}; upgrade shear-sweep to {attributes['product_version']}"
        )
    members = root["consolidated_metadata"]["metadata"]
    own = members["index"]["attributes"]  # xarray's copy of a store has the attributes but not this
    arrays = {
        path: ZarrArray.from_metadata(path, metadata)
        for path, metadata in members.items()
        if path == INDEX or path in VARIABLES or path in own["checksums"]  # not users' additions
    }
    leftovers = tuple(own["leftovers"])
    if not all(top.isidentifier() for top in (*leftovers, *(p.split("/")[0] for p in arrays))):
        raise ValueError("a path leaves the store")
    return Manifest(attributes["status"], attributes, arrays, own["checksums"], leftovers)
