"""Writing a file that a user asked for, whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sweep.errors import SweepError


@contextmanager
def replacing(
    path: str | os.PathLike[str], overwrite: bool, make_folder: bool = False
) -> Iterator[Path]:
    """Yield a path with the same suffix to write to; on success it becomes `path`.

    A file that is already there is refused unless `overwrite`, and survives any failure.
    """
    target = Path(path).expanduser()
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
        partial.replace(target)
    except OSError as error:
        raise SweepError(f"{path}: {error.strerror or error}") from error
    finally:
        with suppress(FileNotFoundError, NotADirectoryError):
            partial.unlink()
