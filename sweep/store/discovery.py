"""Telling what is at a place: nothing, a store of ours in some format and state, or neither."""

import re
from dataclasses import replace
from functools import lru_cache

from sweep.errors import SweepError
from sweep.store import format_1
from sweep.store.arrays import json_bytes
from sweep.store.manifest import (
    FORMAT_VERSION,
    INDEX_GROUP,
    METADATA,
    PRODUCT,
    Json,
    Manifest,
    unsealed,
)
from sweep.store.metadata import consolidated, inner, own_metadata, parsed
from sweep.store.places import WORKSPACE, Place, reaching
from sweep.store.record.study_arrays import GROUP
from sweep.version import __version__

_LITTER = {WORKSPACE, ".DS_Store", "Thumbs.db", "desktop.ini"}
_IN_EVERY_RECORD = {"beams_items", "sections_sizes", "shear_models", "spans", "encoding"}
_SIGNATURE = json_bytes({"product": PRODUCT})[1:-1]  # Zarr's own writer puts a space in it


def find_manifest(place: Place, mending: bool = False) -> Manifest | None:
    """The manifest, or None where there is nothing yet. Anything but a store is refused.

    With `mending`, a newer format that no newer release wrote is taken for damage.
    """
    with reaching(place):
        content = place.read(METADATA)
        root, sealed = _read_root(b"" if content is None else content.tobytes())
        _refuse_newer(place, inner(root, "attributes"), mending)
        if manifest := _sealed(place, root, sealed) or format_1.find(place, root):
            _refuse_newer(place, manifest.root_attributes(), False)
            return manifest
        entries = place.entries()
        if entries is not None and not set(entries) - _LITTER:
            return None
        is_signed = content is not None and _SIGNATURE in content.tobytes()
        if is_signed or (entries and set(place.entries(GROUP) or ()) >= _IN_EVERY_RECORD):
            return Manifest("lost", {})
    if content is not None:
        raise SweepError(f"{place.name}: this is not a store of shear-sweep")
    what = "a file" if entries is None else f"a folder without {METADATA}"
    raise SweepError(f"{place.name}: this is {what}, not a store of shear-sweep")


@lru_cache(maxsize=1)  # a command opens its store several times
def _read_root(content: bytes) -> tuple[Json, Manifest | None]:
    root = parsed(memoryview(content))
    return root, unsealed(consolidated(root).get(INDEX_GROUP))


def _sealed(place: Place, root: Json, manifest: Manifest | None) -> Manifest | None:
    """The root's copy decides, and the index's own stands in for it."""
    attributes = inner(root, "attributes")
    if not manifest and "checksums" not in inner(consolidated(root), INDEX_GROUP, "attributes"):
        manifest = unsealed(own_metadata(place, INDEX_GROUP))
    if not manifest or attributes.get("status") != "running" or manifest.status == "creating":
        return manifest
    # What the root says to other programs can lower our trust in a store, but never raise it.
    release = {"product_version": str(attributes.get("product_version"))}
    return replace(manifest, status="running", attributes=manifest.attributes | release)


def _refuse_newer(place: Place, attributes: Json, mending: bool) -> None:
    version, release = attributes.get("format_version"), str(attributes.get("product_version"))
    if attributes.get("product") != PRODUCT or not isinstance(version, int):
        return
    is_newer = _numbers(release) > _numbers(__version__)
    if version > FORMAT_VERSION and (is_newer or not mending):
        cure = f" to {release}" if is_newer else ", or run its config again if it is damaged"
        raise SweepError(
            f"{place.name}: the store has format {version}, and this release reads up to "
            f"{FORMAT_VERSION}; upgrade shear-sweep{cure}"
        )


def _numbers(release: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d{1,9}", release)]
