"""Writing a file that a user asked for, whole or not at all."""

import os
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sweep.display.paths import is_remote, local_path
from sweep.errors import SweepError

# Windows' codes for access denied, a sharing violation and a lock violation.
_HELD = (5, 32, 33)
RETRY_SECONDS = (0.001, 0.005, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)


def replace_file(source: str | os.PathLike[str], target: str | os.PathLike[str]) -> None:
    """`os.replace`, tried again for three seconds while Windows says that a file is held.

    Virus scanners and indexers open each new file for a moment, and it cannot be renamed then.
    """
    for seconds in RETRY_SECONDS:
        try:
            return os.replace(source, target)
        except OSError as error:
            if not _is_held(error):
                raise
        time.sleep(seconds)
    return os.replace(source, target)


def _is_held(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and isinstance(error, PermissionError)
    return on_windows or getattr(error, "winerror", None) in _HELD


def output_path(path: str | os.PathLike[str]) -> Path:
    """The file that a user names, by a path or a file URL."""
    if is_remote(path):
        raise SweepError(f"{path}: only a store can be written to a URL; name a file")
    return Path(local_path(path))


@contextmanager
def replacing(
    path: str | os.PathLike[str], overwrite: bool, make_folder: bool = False
) -> Iterator[Path]:
    """Yield a path with the same suffix to write to; on success it becomes `path`.

    A file that is already there is refused unless `overwrite`, and survives any failure.
    """
    target = output_path(path)
    if target.is_dir():
        raise SweepError(f"{path}: this is a folder; name a file")
    if target.exists() and not overwrite:
        raise SweepError(f"{path}: the file exists; use --overwrite, or choose another name")
    if not (make_folder or target.parent.is_dir()):
        raise SweepError(f"{path}: there is no folder {target.parent}")
    partial = target.with_name(f".{uuid.uuid4().hex}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        replace_file(partial, target)
    except OSError as error:
        cure = "; close it if another program has it open" if _is_held(error) else ""
        raise SweepError(f"{path}: {error.strerror or error}{cure}") from error
    finally:
        with suppress(OSError):
            partial.unlink()
