"""A store in object storage, or anywhere else that fsspec reaches."""

import glob
import json
import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from sweep.errors import SweepError
from sweep.store.places.place import LOCK, Bytes, Item, Place, Result

REQUESTS_AT_ONCE = 16
DELETES_A_REQUEST = 1000
LEASE_TRUSTED_SECONDS = 0.1  # for a new file, which cannot harm one that another run wrote
ONE_REQUEST_BYTES = 100 * 2**20  # s3fs sends more in parts, and then takes no If-Match


class Remote(Place):
    """A URL such as s3://bucket/study.zarr. Credentials come from fsspec's own configuration.

    A run looks for its token in the lock before it changes anything. Its writes are conditional
    too, so one that is held up after that look cannot replace what another run has since written.
    """

    def __init__(self, url: str, token: str = "") -> None:
        import fsspec

        self.name = self.address = url
        self.token, self._lease_seen = token, -math.inf
        # Otherwise s3fs asks for each file's size first, to read a large one in parts.
        options = {"max_concurrency": 1} if url.startswith(("s3://", "s3a://")) else {}
        try:
            self.files, root = fsspec.url_to_fs(url, use_listings_cache=False, **options)
        except ImportError as error:
            cure = "install the extra [s3]" if url.startswith("s3") else str(error)
            raise SweepError(f"{url}: a package for this kind of URL is missing; {cure}") from None
        except ValueError as error:
            raise SweepError(f"{url}: {error}") from None
        self.root = root.rstrip("/")

    def __reduce__(self) -> tuple[Any, ...]:
        return Remote, (self.address, self.token)  # a worker has credentials of its own

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        """Each service's client has errors of its own; callers need only know OSError."""
        try:
            yield
        except (OSError, SweepError):
            raise
        except Exception as error:
            raise OSError(f"{type(error).__name__}: {error}") from error

    def read(self, key: str) -> Bytes | None:
        with self._reaching(), suppress(FileNotFoundError, IsADirectoryError, NotADirectoryError):
            return np.frombuffer(bytearray(self.files.cat_file(f"{self.root}/{key}")), np.uint8)
        return None

    def lease(self) -> dict[str, Any] | None:
        """What the lock says: nothing if it is damaged, and None if there is none."""
        content = self.read(LOCK)
        if content is None:
            return None
        with suppress(ValueError):
            if isinstance(lease := json.loads(content.tobytes()), dict):
                return lease
        return {}

    def _require_lease(self, trusted_seconds: float = 0) -> None:
        if self.token and time.monotonic() - self._lease_seen >= trusted_seconds:
            asked = time.monotonic()
            if (self.lease() or {}).get("token") != self.token:
                self._lease_seen = -math.inf
                raise self.taken_over()
            self._lease_seen = asked

    def write(self, key: str, parts: Sequence[Any]) -> None:
        content = b"".join(parts)
        self._require_lease(LEASE_TRUSTED_SECONDS)
        try:
            self.create(key, content)
        except FileExistsError:
            self.replace(key, content)

    def create(self, key: str, content: bytes) -> None:
        """Write a new file, or raise FileExistsError."""
        with self._reaching():
            self.files.pipe_file(f"{self.root}/{key}", content, mode="create")

    def replace(self, key: str, content: bytes) -> None:
        """Write over a file; on S3, only if it is as it was while the lock was still ours."""
        path = f"{self.root}/{key}"
        with self._reaching():
            if "s3" in self.files.protocol and len(content) < ONE_REQUEST_BYTES:
                # It fails for a file that has changed, and on a service without If-Match.
                with suppress(Exception):
                    version = self.files.info(path)["ETag"]
                    self._require_lease()
                    self.files.pipe_file(path, content, IfMatch=version)
                    return
            self._require_lease()
            self.files.pipe_file(path, content)

    def remove(self, key: str) -> None:
        """fsspec's `rm` takes a name such as run[1] for a pattern, and drops S3's refusals."""
        with self._reaching():
            paths = self._below(key)
            for start in range(0, len(paths), DELETES_A_REQUEST):
                batch = paths[start : start + DELETES_A_REQUEST]
                self._require_lease()
                if any(map(glob.has_magic, batch)):
                    self.each(self._delete, batch)
                else:
                    with suppress(FileNotFoundError):
                        self.files.rm(batch)
            if paths and (left := self._below(key)):
                self._require_lease()
                self.each(self._delete, left)
                if self._below(key):
                    raise OSError(f"{key} in it could not be deleted")

    def _below(self, key: str) -> list[str]:
        path = f"{self.root}/{key}"
        with suppress(FileNotFoundError):
            return [one for one in self.files.find(path) if f"{one}/".startswith(f"{path}/")]
        return []

    def _delete(self, path: str) -> None:
        with suppress(FileNotFoundError):
            self.files.rm_file(path)

    def entries(self, key: str = "") -> list[str] | None:
        folder = f"{self.root}/{key}".rstrip("/")
        with self._reaching(), suppress(FileNotFoundError):
            if self.files.isfile(folder):
                return None
            paths = (path.rstrip("/") for path in self.files.ls(folder, detail=False))
            return [path.rpartition("/")[2] for path in paths if path != folder]
        return []

    def used_bytes(self) -> int:
        with self._reaching():
            return sum(one["size"] for one in self.files.find(self.root, detail=True).values())

    def each(self, action: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        pool = ThreadPoolExecutor(REQUESTS_AT_ONCE, thread_name_prefix="sweep")
        try:
            return list(pool.map(action, items))
        finally:
            pool.shutdown(cancel_futures=True)
