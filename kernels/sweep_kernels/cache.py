"""Compiled kernels on disk: Numba's cache, in files that prove themselves sound.

Numba's own files have no checksum, so a damaged one ends every run or is executed, and they share
an index, which two processes can confuse. Here each signature has one file, with a digest.
"""

import hashlib
import os
import pickle
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from numba.core.serialize import dumps

DIGEST_BYTES = 32
Entry = tuple[str, str, Any]  # a kernel's module and name, and a signature

_thread = threading.local()  # `asking`, while a miss is to be reported and not compiled


class _Missing(BaseException):
    """Carries an Entry out through the compiler, past any handler of errors."""


def first_missing(work: Callable[[], object]) -> Entry | None:
    """Do `work` as far as the first kernel that it would have to compile, and name that."""
    _thread.asking = True
    try:
        work()
    except _Missing as missing:
        return missing.args
    finally:
        _thread.asking = False
    return None


class _Probing:
    """Tries a folder once. On Windows `tempfile` retries a read-only one two billion times."""

    def ensure_cache_path(self: Any) -> None:
        folder = Path(self.get_cache_path())
        folder.mkdir(parents=True, exist_ok=True)
        probe = folder / f"{uuid.uuid4().hex[:16]}.tmp"
        probe.write_bytes(b"")
        with suppress(OSError):  # a virus scanner may hold it
            probe.unlink()


class _Located(caching.CompileResultCacheImpl):
    _locator_classes: Any = [  # noqa: RUF012
        type(locator.__name__, (_Probing, locator), {})
        for locator in caching.CompileResultCacheImpl._locator_classes
    ]


class _CheckedFiles:
    """A function's entries. One that is damaged is a miss, and one that cannot be kept is lost."""

    def __init__(self, folder: str, stem: str) -> None:
        self._folder, self._stem = Path(folder), stem

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()
        return self._folder / f"{self._stem}.{digest[:10]}.nbc"

    def load(self, key: Any) -> Any:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        digest, payload = content[:DIGEST_BYTES], content[DIGEST_BYTES:]
        if hashlib.sha256(payload).digest() != digest:
            return None
        saved_key, data = pickle.loads(payload)
        return data if saved_key == key else None

    def save(self, key: Any, data: Any) -> None:
        payload, draft = dumps((key, data)), self._folder / f"{uuid.uuid4().hex[:16]}.tmp"
        try:
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            os.replace(draft, self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._stem}.*.nbc"):
            path.unlink(missing_ok=True)


class KernelCache(caching.FunctionCache):
    """The cache of one kernel. Making it raises RuntimeError where no folder is writable."""

    _impl_class = _Located

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None."""
        compiled = super().load_overload(signature, context)
        if compiled is None and getattr(_thread, "asking", False):
            raise _Missing(self._py_func.__module__, self._py_func.__name__, signature)
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a compiled kernel if the disk allows. The run needs only the one in memory."""
        with suppress(OSError):
            super().save_overload(signature, compiled)


def keep_on_disk(dispatcher: Any) -> None:
    """Give a kernel its cache, if some folder is writable."""
    if hasattr(dispatcher, "py_func"):  # it has none under NUMBA_DISABLE_JIT
        with suppress(RuntimeError):
            dispatcher._cache = KernelCache(dispatcher.py_func)
