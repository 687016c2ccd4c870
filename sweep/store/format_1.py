"""Stores of format 1, whose metadata has no checksum and whose index vouches for any chunk.

Their metadata is there twice, in the root and in each array's own file. Where the two differ, the
store's record of its study tells which is right.
"""

import json
from contextlib import suppress
from dataclasses import replace
from typing import get_args

import numpy as np

from sweep.engine.plan import Plan
from sweep.engine.source import Array
from sweep.store.arrays import Damage, ZarrArray
from sweep.store.index import TOO_FAR
from sweep.store.layout import Layout
from sweep.store.manifest import INDEX, INDEX_GROUP, PRODUCT, Json, Manifest, Status, is_inside
from sweep.store.metadata import consolidated, inner, own_metadata
from sweep.store.places import Place
from sweep.store.record.study_arrays import study_from
from sweep.units.kinds import UnitSystem

RELEASE = "0.1.0"  # the only one that wrote this format
UNKNOWN_CONFIG = "{}"
# Far above what separates two releases' kernels, and far below what separates two studies.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-5, 1e-9

_MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def find(place: Place, root: Json) -> Manifest | None:
    """The manifest of a store of format 1, if one copy of its metadata is right."""
    attributes = inner(root, "attributes")
    from_root = _parse(attributes, consolidated(root))
    if from_root and from_root.status == "creating":
        return from_root
    from_members = _parse(attributes, _own_members(place))
    if from_root == from_members:
        return from_root
    scored = [(_score(place, one), one) for one in (from_root, from_members) if one]
    score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    return best if score else None


def _paths(members: Json) -> list[str]:
    """Our arrays, as against a user's: the index has a checksum for each."""
    columns = members[INDEX]["attributes"]["columns"]
    variables = [name.removesuffix(":crc32c") for name in columns if name.endswith(":crc32c")]
    known = [path for path in members[INDEX_GROUP]["attributes"]["checksums"] if path != INDEX]
    return [*known, *variables, INDEX]


def _own_members(place: Place) -> Json:
    members = {path: own_metadata(place, path) for path in (INDEX_GROUP, INDEX)}
    try:
        paths = list(filter(is_inside, _paths(members)))
    except _MALFORMED:
        return members
    found = place.each(lambda path: own_metadata(place, path), paths)
    return members | dict(zip(paths, found, strict=True))


def _parse(attributes: Json, members: Json) -> Manifest | None:
    try:
        own = members[INDEX_GROUP]["attributes"]
        status: Status = "complete" if INDEX in own["checksums"] else "running"
        if attributes.get("status") in ("creating", "running"):
            status = attributes["status"]
        elif attributes.get("status") == "complete" != status:
            return None
        paths = [] if status == "creating" else _paths(members)
        arrays = {path: ZarrArray.from_metadata(path, members[path]) for path in paths}
        leftovers = tuple(own["leftovers"])
        return Manifest(status, _attributes(attributes), arrays, own["checksums"], leftovers, 1)
    except _MALFORMED:
        return None


def _attributes(found: Json) -> Json:
    """These are in the root alone, which xarray may have erased. No result depends on them."""
    config, units = UNKNOWN_CONFIG, "si"
    if found.get("unit_system") in get_args(UnitSystem):
        units = found["unit_system"]
        with suppress(*_MALFORMED):
            json.loads(found["config"])
            config = found["config"]
    return {"product": PRODUCT, "product_version": RELEASE, "unit_system": units, "config": config}


def _score(place: Place, manifest: Manifest) -> int:
    """0 if a manifest would misread the store; else, the more of it is borne out the higher."""
    arrays, whole = manifest.arrays, {}
    try:
        for path, checksums in manifest.checksums.items():
            with suppress(Damage):  # which matters only in the record
                whole[path] = arrays[path].read(place, checksums)
        study = study_from(whole.__getitem__, manifest.root_attributes())
        first = arrays[study.output.variables[0]]
        expected = Layout.of(study, Plan(study.shape, first.chunk)).arrays
    except _MALFORMED:
        return 0
    columns = [name for name in expected[INDEX].attributes["columns"] if name != TOO_FAR]
    shared = [path for path in arrays if "/" not in path and path in expected]
    if (
        arrays[INDEX].attributes["columns"] != columns
        or arrays[INDEX].shape != (expected[INDEX].shape[0], len(columns))
        or any(_meaning(arrays[path]) != _meaning(expected[path]) for path in shared)
    ):
        return 0
    return len(whole) + sum(arrays[path] == expected[path] for path in shared)


def _meaning(array: ZarrArray) -> ZarrArray:
    units = {key: array.attributes.get(key) for key in ("kind", "units")}
    return replace(array, attributes=units | {"named": "long_name" in array.attributes})


def is_result(name: str, stored: Array, computed: Array) -> bool:
    """Whether a chunk is what its study gives, within rounding."""
    if name == "position":  # of two equal peaks, either may be given
        return True
    largest = np.max(np.abs(computed), initial=1, where=np.isfinite(computed))
    least = ABSOLUTE_ROUNDING * float(largest)
    return bool(np.allclose(stored, computed, RELATIVE_ROUNDING, least, equal_nan=True))
