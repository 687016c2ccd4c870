"""What a store needs of the place where it lies."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError

Bytes = NDArray[np.uint8]
Item = TypeVar("Item")
Result = TypeVar("Result")

# Holds the lock, half-written files and the journal, until the store is complete.
WORKSPACE = ".sweep"
LOCK = f"{WORKSPACE}/lock"


class Place(ABC):
    """Files by key, such as "deflection/c/0/0/0/0/0". `name` is as the user gave it.

    The place that a lock gives has the `token` of its run. Once that run has ended or lost its
    lock, neither it nor a straggling task of its can change the store through that place.
    """

    name: str
    address: str  # names the same place from any folder
    token: str

    @abstractmethod
    def read(self, key: str) -> Bytes | None:
        """A file's bytes, or None if it is missing."""

    @abstractmethod
    def write(self, key: str, parts: Sequence[Any]) -> None:
        """Write buffers, end to end, as one file that appears whole or not at all."""

    def draft(self, key: str, size: int) -> "Draft":
        """`write`, for a file of `size` bytes that come in parts."""
        return Draft(self, key)

    @abstractmethod
    def remove(self, key: str) -> None:
        """Delete a file or a folder, if it is there."""

    @abstractmethod
    def entries(self, key: str = "") -> list[str] | None:
        """The names in a folder; none if nothing is there, and None if it is a file."""

    @abstractmethod
    def used_bytes(self) -> int:
        """The size of all files."""

    def free_bytes(self) -> int | None:
        """The room that is left, where that is known."""
        return None

    def each(self, action: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """`action` for each item; several at once where each waits for a network."""
        return [action(item) for item in items]

    def taken_over(self) -> SweepError:
        """The error for a run that may no longer write."""
        return SweepError(
            f"{self.name}: this run has lost its lock on the store, and has stopped; another run "
            "may have taken it over"
        )


class Draft:
    """A file that appears whole when it is finished, or not at all. This kind waits in memory."""

    def __init__(self, place: Place, key: str) -> None:
        self._place, self._key = place, key
        self._parts: list[bytes] = []

    def add(self, part: Any) -> None:
        """Append a buffer of bytes, which may be reused at once."""
        self._parts.append(bytes(part))

    def finish(self) -> None:
        """Put the file in its place."""
        self._place.write(self._key, self._parts)

    def close(self) -> None:
        """Let go of what is left, whether it is finished or not."""
        self._parts = []


@contextmanager
def reaching(place: Place, advice: str = "") -> Iterator[None]:
    """Turn a failure of the disk or the network into a SweepError."""
    try:
        yield
    except OSError as error:
        raise SweepError(f"{place.name}: {error.strerror or error}{advice}") from error
