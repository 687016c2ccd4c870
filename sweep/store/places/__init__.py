"""Where a store lies: a folder, or anything that fsspec reaches. Every write is atomic."""

import os

from sweep.display.paths import is_remote, local_path
from sweep.errors import SweepError
from sweep.store.places.folder import Folder
from sweep.store.places.place import WORKSPACE, Place, reaching
from sweep.store.places.remote import Remote

__all__ = ["WORKSPACE", "Folder", "PathLike", "Place", "Remote", "is_url", "place_of", "reaching"]

PathLike = str | os.PathLike[str]


def is_url(path: PathLike) -> bool:
    """Whether `path` is a URL, be it of a local file. C://folder is none."""
    return is_remote(path) or os.fspath(path).lower().startswith("file://")


def place_of(path: PathLike) -> Place:
    """The place that a path or a URL names."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise SweepError(f"a store is a path or a URL, not {path!r:.60}")
    name = os.fspath(path)
    return Remote(name) if is_remote(name) else Folder(name, os.path.abspath(local_path(name)))
