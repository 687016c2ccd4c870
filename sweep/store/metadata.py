"""The zarr.json files, which describe a store to other programs: writing and checking them."""

import json
from collections.abc import Iterator
from typing import Any

from sweep.store.arrays import Damage, ZarrArray, json_bytes
from sweep.store.manifest import INDEX_GROUP, METADATA, Json, Manifest, group_metadata
from sweep.store.places import WORKSPACE, Place
from sweep.study.variables import VARIABLES

_STATE = {"format_version", "status"}  # a dataset from `evaluate` has our attributes but these
_ATTRIBUTES = {"product", "product_version", "unit_system", "config"} | _STATE
_INLINE = {"kind": "inline", "must_understand": False}
_DEEPEST_GROUP = 8


def parsed(content: Any) -> Json:
    """The object in a file of JSON, as a place reads it; empty if there is none."""
    try:
        found = json.loads(content.tobytes())
    except (AttributeError, ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def inner(metadata: Json, *keys: str) -> Json:
    """An object within another; empty if there is none."""
    for key in keys:
        found = metadata.get(key)
        metadata = found if isinstance(found, dict) else {}
    return metadata


def consolidated(root: Json) -> Json:
    """The root's copy of the metadata of all below it, by path."""
    return inner(root, "consolidated_metadata", "metadata")


def own_metadata(place: Place, path: str) -> Json:
    """What a group's or an array's own zarr.json says."""
    return parsed(place.read(f"{path}/{METADATA}"))


def publish(place: Place, manifest: Manifest) -> None:
    """Write both copies of the manifest. The root is the last to say "complete", and the first to
    take that back. It keeps the attributes and the variables that a user added."""
    index = f"{INDEX_GROUP}/{METADATA}", [manifest.member_texts[INDEX_GROUP]]
    theirs = inner(parsed(place.read(METADATA)), "attributes")
    attributes = (theirs if _is_whole(theirs) else {}) | manifest.root_attributes()
    added = {path: json_bytes(one) for path, one in _users_members(place, manifest).items()}
    writes = [index, (METADATA, [_root_text(attributes, manifest.member_texts | added)])]
    for key, parts in writes if manifest.status == "complete" else reversed(writes):
        place.write(key, parts)


def _root_text(attributes: Json, members: dict[str, bytes]) -> bytes:
    """The members' texts are set into the innermost object, which is the last."""
    root = group_metadata(attributes) | {"consolidated_metadata": _INLINE | {"metadata": {}}}
    listed = b",".join(json_bytes(path) + b":" + text for path, text in members.items())
    return json_bytes(root)[:-3] + listed + b"}}}"


def write_members(place: Place, manifest: Manifest, mending: bool) -> None:
    """Write the own zarr.json of each member that `publish` leaves; or only the unsound ones."""
    texts = manifest.member_texts

    def write(path: str) -> None:
        if not (mending and _agrees(own_metadata(place, path), json.loads(texts[path]))):
            place.write(f"{path}/{METADATA}", [texts[path]])

    place.each(write, [path for path in texts if path != INDEX_GROUP])


def damaged_metadata(place: Place, manifest: Manifest) -> Iterator[Damage]:
    """Each zarr.json that does not say what the manifest does."""
    members = manifest.members()
    keys = [f"{path}/{METADATA}" for path in members] + [METADATA]
    for key, path, content in zip(keys, [*members, ""], place.each(place.read, keys), strict=True):
        found = parsed(content)
        if not (_agrees(found, members[path]) if path else _is_root(found, place, manifest)):
            yield Damage(place.name, key, "missing" if content is None else "damaged")
    for name in orphans(place, manifest):
        yield Damage(place.name, name, "from another store")


def has_attributes(place: Place) -> bool:
    """Whether the root still has our attributes, which xarray erases when it adds a variable."""
    return inner(parsed(place.read(METADATA)), "attributes").keys() >= _ATTRIBUTES


def _is_whole(attributes: Json) -> bool:
    """Whether attributes are as we or xarray leave them, with no name of ours misspelt."""
    return _ATTRIBUTES - attributes.keys() in (set(), _STATE, _ATTRIBUTES)


def _agrees(found: Any, expected: Json) -> bool:
    """Other programs may add attributes to a node, and spell out defaults."""
    if not isinstance(found, dict) or not isinstance(found.get("attributes"), dict):
        return False
    added = found.keys() - expected.keys() - {"consolidated_metadata"}
    described = expected.keys() - {"attributes", "consolidated_metadata"}
    return (
        all(found.get(key) == expected[key] for key in described)
        and all(key == "storage_transformers" and not found[key] for key in added)
        and inner(expected, "attributes").items() <= found["attributes"].items()
    )


def _is_root(root: Json, place: Place, manifest: Manifest) -> bool:
    attributes, members = inner(root, "attributes"), manifest.members()
    ours = {key: one for key, one in manifest.root_attributes().items() if key in attributes}
    if not (_is_whole(attributes) and _agrees(root, group_metadata(ours))):
        return False
    if root.get("consolidated_metadata") is None:  # a user appended with consolidated=False
        return True
    listed = consolidated(root)
    return (
        _INLINE.items() <= inner(root, "consolidated_metadata").items()
        and members.keys() <= listed.keys()
        and all(
            _agrees(found, members.get(path) or own_metadata(place, path))
            for path, found in listed.items()
        )
    )


def _other_names(place: Place, manifest: Manifest) -> list[str]:
    return sorted(set(place.entries() or ()) - manifest.top_names() - {METADATA, WORKSPACE})


def orphans(place: Place, manifest: Manifest) -> list[str]:
    """Arrays that we wrote for another study, as when one store is copied over another."""
    return [name for name in _other_names(place, manifest) if _is_orphan(place, name)]


def _is_orphan(place: Place, name: str) -> bool:
    """Ours are told by their very bytes. A variable under another name is a user's copy."""
    content = place.read(f"{name}/{METADATA}")
    if content is None:
        return name in VARIABLES and place.entries(name) == ["c"]
    try:
        array = ZarrArray.from_metadata(name, parsed(content))
        is_ours = "kind" in array.attributes and array.text == content.tobytes()
    except (KeyError, TypeError):
        return False
    return is_ours and name.isidentifier() and (name in VARIABLES or _is_coordinate(array))


def _is_coordinate(array: ZarrArray) -> bool:
    return "coordinates" not in array.attributes


def _users_members(place: Place, manifest: Manifest) -> dict[str, Json]:
    """What a user added, but no array that does not fit the axes: xarray would open nothing."""
    lengths = {name: array.shape[0] for name, array in manifest.arrays.items()}

    def fits(metadata: Json) -> bool:
        axes = zip(metadata.get("dimension_names") or (), metadata.get("shape", ()), strict=False)
        return all(lengths.get(axis, length) == length for axis, length in axes)

    found: dict[str, Json] = {}
    waiting = [name for name in _other_names(place, manifest) if not _is_orphan(place, name)]
    for path in waiting:
        metadata = own_metadata(place, path)
        if metadata.get("node_type") == "array" and ("/" in path or fits(metadata)):
            found[path] = metadata
        elif metadata.get("node_type") == "group" and path.count("/") < _DEEPEST_GROUP:
            found[path] = group_metadata(inner(metadata, "attributes"))
            waiting += [f"{path}/{name}" for name in sorted(place.entries(path) or ())]
    return found
