"""A store in a folder, on a local or shared file system."""

import os
import shutil
import socket
import stat
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from sweep.display.output_files import replace_file
from sweep.errors import SweepError
from sweep.store.places.place import WORKSPACE, Bytes, Place
from sweep.store.places.raw_files import unique_name, write_new

RUN, TRASH, PARTIAL = ".run", ".trash", ".partial"  # the endings of names in the workspace
_JUNCTION = 0xA0000003  # Windows' tag for a link to a folder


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
        partial = f"{self.staging}/{unique_name()}{PARTIAL}"
        try:
            write_new(partial, parts)
            self.make_folder(key.rpartition("/")[0])
            replace_file(partial, f"{self.address}/{key}")
        except BaseException as error:
            with suppress(OSError):
                os.unlink(partial)
            if isinstance(error, FileNotFoundError):
                self._require_staging()
            raise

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

    def _require_staging(self) -> None:
        if not os.path.isdir(self.address):
            raise SweepError(
                f"{self.name}: the store has gone, or {socket.gethostname()} cannot see it"
            )
        if not os.path.isdir(self.staging):
            raise self.taken_over()

    def remove(self, key: str) -> None:
        if not os.path.lexists(f"{self.address}/{key}"):
            return
        self._require_staging()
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
