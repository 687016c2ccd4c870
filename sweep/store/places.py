"""Where a store lies: a folder, or anything that fsspec reaches. Every write is atomic."""

import os
import shutil
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.store.raw_files import partial_name, write_new

Bytes = NDArray[np.uint8]
PathLike = str | os.PathLike[str]

# Holds the lock and half-written files while a run lasts.
WORKSPACE = ".sweep"


class Place(ABC):
    """Files by key, such as "deflection/c/0/0/0/0/0". `name` is as the user gave it."""

    name: str
    address: str  # names the same place from any folder

    @abstractmethod
    def read(self, key: str) -> Bytes | None:
        """A file's bytes, or None if it is missing."""

    @abstractmethod
    def write(self, key: str, parts: Sequence[Any]) -> None:
        """Write buffers, end to end, as one file that appears whole or not at all."""

    @abstractmethod
    def remove(self, key: str) -> None:
        """Delete a file or a folder, if it is there."""

    @abstractmethod
    def entries(self) -> list[str] | None:
        """The names at the top; none if nothing is there, and None if this is a file."""

    @abstractmethod
    def used_bytes(self) -> int:
        """The size of all files."""

    def free_bytes(self) -> int | None:
        """The room that is left, where that is known."""
        return None


class Folder(Place):
    """A folder on a local or shared file system."""

    def __init__(self, name: str, path: str) -> None:
        self.name, self.address = name, os.path.abspath(os.path.expanduser(path))

    def read(self, key: str) -> Bytes | None:
        try:
            with open(f"{self.address}/{key}", "rb", buffering=0) as file:
                data = np.empty(os.fstat(file.fileno()).st_size, np.uint8)
                done = 0
                while done < len(data) and (count := file.readinto(data[done:].data)):
                    done += count
                return data[:done]
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            return None

    def write(self, key: str, parts: Sequence[Any]) -> None:
        partial, target = f"{self.address}/{WORKSPACE}/{partial_name()}", f"{self.address}/{key}"
        try:
            write_new(partial, parts)
            try:
                os.replace(partial, target)
            except FileNotFoundError:
                os.makedirs(os.path.dirname(target), exist_ok=True)
                os.replace(partial, target)
        except BaseException:
            with suppress(OSError):
                os.unlink(partial)
            raise

    def remove(self, key: str) -> None:
        path = Path(self.address, key)
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)

    def entries(self) -> list[str] | None:
        if not os.path.lexists(self.address):
            return []
        return os.listdir(self.address) if os.path.isdir(self.address) else None

    def used_bytes(self) -> int:
        total = 0
        for folder, _, names in os.walk(self.address):
            for name in names:
                with suppress(FileNotFoundError):  # a run renames files as we look
                    total += os.lstat(f"{folder}/{name}").st_size
        return total

    def free_bytes(self) -> int:
        path = Path(self.address)
        return shutil.disk_usage(next(p for p in (path, *path.parents) if p.exists())).free


class Remote(Place):
    """A URL such as s3://bucket/study.zarr. Credentials come from fsspec's own configuration."""

    def __init__(self, url: str) -> None:
        import fsspec

        self.name = self.address = url
        try:
            self.files, root = fsspec.url_to_fs(url, use_listings_cache=False)
        except ImportError as error:
            cure = "install the extra [s3]" if url.startswith("s3") else str(error)
            raise SweepError(f"{url}: a package for this kind of URL is missing; {cure}") from None
        except ValueError as error:
            raise SweepError(f"{url}: {error}") from None
        self.root = root.rstrip("/")

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        """Each service's client has errors of its own; callers need only know OSError."""
        try:
            yield
        except OSError:
            raise
        except Exception as error:
            raise OSError(f"{type(error).__name__}: {error}") from error

    def read(self, key: str) -> Bytes | None:
        with self._reaching(), suppress(FileNotFoundError):
            return np.frombuffer(bytearray(self.files.cat_file(f"{self.root}/{key}")), np.uint8)
        return None

    def write(self, key: str, parts: Sequence[Any], mode: str = "overwrite") -> None:
        """With mode "create", raise FileExistsError in place of replacing a file."""
        with self._reaching():
            self.files.pipe_file(f"{self.root}/{key}", b"".join(parts), mode=mode)

    def remove(self, key: str) -> None:
        with self._reaching(), suppress(FileNotFoundError):
            self.files.rm(f"{self.root}/{key}", recursive=True)

    def entries(self) -> list[str] | None:
        with self._reaching(), suppress(FileNotFoundError):
            if self.files.isfile(self.root):
                return None
            paths = (path.rstrip("/") for path in self.files.ls(self.root, detail=False))
            return [path.rpartition("/")[2] for path in paths if path != self.root]
        return []

    def used_bytes(self) -> int:
        with self._reaching():
            return int(self.files.du(self.root))


def is_url(path: PathLike) -> bool:
    """Whether `path` is for fsspec."""
    return "://" in os.fspath(path)


def place_of(path: PathLike) -> Place:
    """The place that a path or a URL names."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise SweepError(f"a store is a path or a URL, not {path!r:.60}")
    name = os.fspath(path)
    if name.startswith("file://"):
        return Folder(name, name.removeprefix("file://"))
    return Remote(name) if is_url(name) else Folder(name, name)


@contextmanager
def reaching(place: Place, advice: str = "") -> Iterator[None]:
    """Turn a failure of the disk or the network into a SweepError."""
    try:
        yield
    except OSError as error:
        raise SweepError(f"{place.name}: {error.strerror or error}{advice}") from error
