"""Zarr format 3 arrays, read and written directly.

Zarr's own codec pipeline copies each chunk several times and reads a missing one as the fill
value. Here a chunk goes between its buffer and its file in one step, and a missing one is an
error. The files are the same, byte for byte.
"""

import itertools
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from fastcrc.crc32 import iscsi as crc32c
from numpy.typing import NDArray

from sweep.display.hints import shell_word
from sweep.errors import SweepError
from sweep.mechanics.scratch import Scratch
from sweep.store.places import Place

_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)
CHUNK_VALUES = 2**20  # of an array that is written whole
_FILL: dict[str, Any] = {
    "float64": "NaN",
    "float32": "NaN",
    "int64": 0,
    "bool": False,
    "string": "",
}
_ZSTD = {"name": "zstd", "configuration": {"level": 1, "checksum": False}}


def json_bytes(metadata: Any) -> bytes:
    """Metadata as a file's content."""
    return _ENCODER.encode(metadata).encode()


class Damage(SweepError):
    """A file of a store that is missing or is not what was written."""

    def __init__(self, store: str, key: str, state: str) -> None:
        super().__init__(store, key, state)
        self.store, self.key, self.state = store, key, state

    def __str__(self) -> str:
        cure = f"run `sweep verify --repair {shell_word(self.store)}`"
        return f"{self.store}: {self.key} is {self.state}; {cure}"


class Encoded(NamedTuple):
    """A chunk's bytes, and the checksum that follows them in its file."""

    parts: list[Any]
    checksum: int


@dataclass(frozen=True)
class ZarrArray:
    """An array whose chunks end in a CRC-32C. `dtype` is Zarr's name for the type."""

    path: str
    shape: tuple[int, ...]
    chunk: tuple[int, ...]
    dtype: str
    dims: tuple[str, ...] | None = None
    attributes: Mapping[str, Any] = field(default_factory=dict)
    compressed: bool = False

    @classmethod
    def holding(cls, path: str, values: NDArray[Any], **more: Any) -> Self:
        """An array for `values`, in chunks along the first axis."""
        rest = tuple(max(1, length) for length in values.shape[1:])
        chunks = max(1, -(-values.size // CHUNK_VALUES))
        dtype = "string" if values.dtype == object else values.dtype.name
        return cls(path, values.shape, (max(1, -(-len(values) // chunks)), *rest), dtype, **more)

    @classmethod
    def from_metadata(cls, path: str, metadata: Mapping[str, Any]) -> Self:
        """The inverse of `metadata`."""
        dims = metadata.get("dimension_names")
        return cls(
            path,
            tuple(metadata["shape"]),
            tuple(metadata["chunk_grid"]["configuration"]["chunk_shape"]),
            metadata["data_type"],
            tuple(dims) if dims else None,
            dict(metadata["attributes"]),
            any(codec["name"] == "zstd" for codec in metadata["codecs"]),
        )

    def metadata(self) -> dict[str, Any]:
        """The content of its zarr.json."""
        plain = {"name": "bytes", "configuration": {"endian": "little"}}
        special = {"string": {"name": "vlen-utf8", "configuration": {}}, "bool": {"name": "bytes"}}
        first = special.get(self.dtype, plain)
        return {
            "zarr_format": 3,
            "node_type": "array",
            "shape": list(self.shape),
            "data_type": self.dtype,
            "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": list(self.chunk)}},
            "chunk_key_encoding": {"name": "default", "configuration": {"separator": "/"}},
            "fill_value": _FILL[self.dtype],
            "codecs": [first, *[_ZSTD] * self.compressed, {"name": "crc32c"}],
            "attributes": dict(self.attributes),
            **({"dimension_names": list(self.dims)} if self.dims else {}),
        }

    @cached_property
    def text(self) -> bytes:
        """`metadata`, as that file has it."""
        return json_bytes(self.metadata())

    @cached_property
    def numpy_dtype(self) -> np.dtype[Any]:
        """The type of its values in memory."""
        return (
            np.dtype(object) if self.dtype == "string" else np.dtype(self.dtype).newbyteorder("<")
        )

    @cached_property
    def fill_bytes(self) -> bytes:
        """One value of its padding, if it holds numbers."""
        return np.array(_FILL[self.dtype], self.numpy_dtype).tobytes()

    @property
    def grid(self) -> tuple[int, ...]:
        """The number of chunks along each axis."""
        return tuple(
            -(-length // step) for length, step in zip(self.shape, self.chunk, strict=True)
        )

    def file_bytes(self) -> int:
        """The size of its chunks, without compression. Text counts as its lengths alone."""
        width = 4 if self.dtype == "string" else self.numpy_dtype.itemsize
        return math.prod(self.grid) * (math.prod(self.chunk) * width + 4)

    def key(self, index: Sequence[int]) -> str:
        """The file of one chunk."""
        return f"{self.path}/c/{'/'.join(map(str, index))}"

    def _region(self, index: Sequence[int]) -> tuple[slice, ...]:
        steps = zip(index, self.chunk, self.shape, strict=True)
        return tuple(slice(i * step, min((i + 1) * step, length)) for i, step, length in steps)

    def _indices(self) -> Iterator[tuple[int, ...]]:
        return itertools.product(*map(range, self.grid))

    def _padded(self, values: NDArray[Any], scratch: Scratch) -> NDArray[Any]:
        padded = scratch.buffer(self.path, self.chunk, self.numpy_dtype)
        padded[tuple(map(slice, values.shape))] = values
        for axis, length in enumerate(values.shape):
            padded[(*[slice(None)] * axis, slice(length, None))] = _FILL[self.dtype]
        return padded

    def encode(self, values: NDArray[Any], scratch: Scratch) -> Encoded:
        """One chunk, padded with the fill value at an edge. It may share the arguments' memory."""
        if self.dtype == "string" or self.compressed or not self.is_prefix(values.shape):
            values = values if values.shape == self.chunk else self._padded(values, scratch)
        data = np.ascontiguousarray(values, self.numpy_dtype).reshape(-1)
        parts = [_codec("VLenUTF8").encode(data) if self.dtype == "string" else data.data.cast("B")]
        if missing := math.prod(self.chunk) - data.size:
            parts.append(self.fill_bytes * missing)
        if self.compressed:
            parts = [_codec("Zstd", level=1).encode(parts[0])]
        checksum = 0
        for part in parts:
            checksum = crc32c(part, checksum)
        return Encoded(parts, checksum)

    def is_prefix(self, shape: tuple[int, ...]) -> bool:
        """Whether all the padding comes after the values, which then need no copy."""
        outer = next((axis for axis, length in enumerate(shape) if length > 1), len(shape))
        return shape[outer + 1 :] == self.chunk[outer + 1 :]

    def write_chunk(self, place: Place, index: Sequence[int], chunk: Encoded) -> int:
        """Write one chunk, and return its checksum."""
        place.write(self.key(index), [*chunk.parts, chunk.checksum.to_bytes(4, "little")])
        return chunk.checksum

    def read_chunk(
        self, place: Place, index: Sequence[int], expected: float = math.nan
    ) -> tuple[NDArray[Any], int]:
        """One chunk without its padding, and its checksum.

        Raise Damage unless it is sound and has the `expected` checksum, where that is known.
        """
        inside = tuple(slice(part.stop - part.start) for part in self._region(index))
        stored = place.read(self.key(index))
        if stored is None:
            # When xarray adds a variable it rewrites the rest, and deletes chunks of blanks.
            if (
                "/" not in self.path
                and not math.isnan(expected)
                and expected == self._blank_checksum
            ):
                return self._blank()[inside], self._blank_checksum
            raise Damage(place.name, self.key(index), "missing")
        data: Any = stored[:-4]
        checksum = crc32c(data)
        if len(data) == 0 or checksum != int.from_bytes(stored[-4:].tobytes(), "little"):
            raise Damage(place.name, self.key(index), "damaged")
        if checksum != expected and not math.isnan(expected):
            raise Damage(place.name, self.key(index), "from another store")
        try:
            data = bytearray(_codec("Zstd").decode(data)) if self.compressed else data
            if self.dtype == "string":
                values = _codec("VLenUTF8").decode(data).reshape(self.chunk)
            else:
                values = np.frombuffer(data, self.numpy_dtype).reshape(self.chunk)
        except (ValueError, RuntimeError):  # a sound file, but of another array
            raise Damage(place.name, self.key(index), "damaged") from None
        return values[inside], checksum

    def _blank(self) -> NDArray[Any]:
        return np.full(self.chunk, _FILL[self.dtype], self.numpy_dtype)

    @cached_property
    def _blank_checksum(self) -> int:
        return self.encode(self._blank(), Scratch()).checksum

    def _encoded(self, values: NDArray[Any]) -> Iterator[tuple[tuple[int, ...], Encoded]]:
        scratch = Scratch()
        return ((i, self.encode(values[self._region(i)], scratch)) for i in self._indices())

    def checksums(self, values: NDArray[Any]) -> list[int]:
        """What `write` would return."""
        return [chunk.checksum for _, chunk in self._encoded(values)]

    def write(self, place: Place, values: NDArray[Any]) -> list[int]:
        """Write every chunk, and return their checksums."""
        return [self.write_chunk(place, *chunk) for chunk in self._encoded(values)]

    def read(self, place: Place, checksums: Sequence[int] | None) -> NDArray[Any]:
        """The whole array. Its chunks must have the `checksums` that `write` returned, if given."""
        values = np.empty(self.shape, self.numpy_dtype)
        for count, index in enumerate(self._indices()):
            expected = math.nan if checksums is None else checksums[count]
            values[self._region(index)] = self.read_chunk(place, index, expected)[0]
        return values


def _codec(name: str, **options: Any) -> Any:
    import numcodecs  # slow to import, and most reads need none

    return getattr(numcodecs, name)(**options)
