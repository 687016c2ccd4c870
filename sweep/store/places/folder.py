"""A store in a folder, on a local or shared file system."""

import os
import shutil
import socket
import stat
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from sweep.display.output_files import replace_file
from sweep.errors import SweepError
from sweep.store.places.place import WORKSPACE, Bytes, Draft, Place
from sweep.store.places.raw_files import append, create, unique_name

RUN, TRASH, PARTIAL = ".run", ".trash", ".partial"  # the endings of names in the workspace
_JUNCTION = 0xA0000003  # Windows' tag for a link to a folder
MOST_OPEN = 128  # drafts on the disk at once, since some systems let a process open only 256 files
_STAGED: set[str] = set()


class Folder(Place):
    """A run writes each file in `staging`, and renames it. Without that folder it cannot write."""

    def __init__(self, name: str, address: str, token: str = "") -> None:
        self.name, self.address, self.token = name, address, token
        self.staging = f"{address}/{WORKSPACE}" + (f"/{token}{RUN}" if token else "")
        self._made = {""}

    def read(self, key: str) -> Bytes | None:
        path = f"{self.address}/{key}"
        try:
            with open(path, "rb", buffering=0) as file:
                data = np.empty(os.fstat(file.fileno()).st_size, np.uint8)
                done = 0
                while done < len(data) and (count := file.readinto(data[done:].data)):
                    done += count
                return data[:done]
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            return None
        except PermissionError:
            if os.path.isdir(path):  # as Windows has it
                return None
            raise

    def write(self, key: str, parts: Sequence[Any]) -> None:
        views = [memoryview(part) for part in parts]
        with closing(_StagedFile(self, key, sum(map(len, views)))) as file:
            for view in views:
                file.add(view)
            file.finish()

    def draft(self, key: str, size: int) -> Draft:
        return _StagedFile(self, key, size) if len(_STAGED) < MOST_OPEN else Draft(self, key)

    def put(self, key: str, partial: str) -> None:
        """Rename a whole file from `staging` into the store."""
        self.make_folder(key.rpartition("/")[0])
        replace_file(partial, f"{self.address}/{key}")

    def make_folder(self, key: str) -> None:
        """Make a folder in the store, and its parents. A link would lead out, and is refused."""
        if key in self._made:
            return
        self.make_folder(key.rpartition("/")[0])
        try:
            os.mkdir(f"{self.address}/{key}")
        except FileExistsError:
            if not _is_real_folder(f"{self.address}/{key}"):
                raise SweepError(
                    f"{self.name}: {key} in it is a link or a file, where the store needs a folder "
                    "of its own; move that away first"
                ) from None
        self._made.add(key)

    def require_staging(self) -> None:
        """Say why a path was not found, if the store or this run's right to it has gone."""
        if not os.path.isdir(self.address):
            raise SweepError(
                f"{self.name}: the store has gone, or {socket.gethostname()} cannot see it"
            )
        if not os.path.isdir(self.staging):
            raise self.taken_over()

    def remove(self, key: str) -> None:
        if not os.path.lexists(f"{self.address}/{key}"):
            return
        self.require_staging()
        self.make_folder(key.rpartition("/")[0])
        self._made = {""}
        discard(Path(self.address, key), Path(self.address, WORKSPACE))

    def entries(self, key: str = "") -> list[str] | None:
        path = os.path.join(self.address, key) if key else self.address
        if not os.path.lexists(path):
            return []
        return os.listdir(path) if os.path.isdir(path) else None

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


class _StagedFile(Draft):
    """A draft in a folder's `staging`."""

    def __init__(self, folder: Folder, key: str, size: int) -> None:
        self._folder, self._key = folder, key
        self._partial = f"{folder.staging}/{unique_name()}{PARTIAL}"
        try:
            self._descriptor = create(self._partial, size)
        except FileNotFoundError:
            folder.require_staging()
            raise
        _STAGED.add(self._partial)

    def add(self, part: Any) -> None:
        if self._descriptor < 0:
            raise ValueError("the draft is closed")
        append(self._descriptor, part)

    def finish(self) -> None:
        self._shut()
        try:
            self._folder.put(self._key, self._partial)
        except FileNotFoundError:
            self._folder.require_staging()
            raise
        _STAGED.discard(self._partial)

    def close(self) -> None:
        if self._partial in _STAGED:
            _STAGED.discard(self._partial)
            with suppress(OSError):
                self._shut()
            with suppress(OSError):
                os.unlink(self._partial)

    def _shut(self) -> None:
        file, self._descriptor = self._descriptor, -1
        if file >= 0:
            os.close(file)


def _is_real_folder(path: str | Path) -> bool:
    status = os.lstat(path)
    return stat.S_ISDIR(status.st_mode) and getattr(status, "st_reparse_tag", 0) != _JUNCTION


def discard(path: Path, workspace: Path) -> None:
    """Take a file or a folder out of use in one step, and then delete what can be. No link is
    followed."""
    trash = workspace / f"{unique_name()}{TRASH}"
    replace_file(path, trash)
    with suppress(OSError):
        if _is_real_folder(trash):
            shutil.rmtree(trash, ignore_errors=True)
        else:
            trash.unlink()
