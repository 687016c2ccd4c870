"""The designs of a study: every combination of its parameters, with every row.

Each array here has the designs' dimensions last, with a length of 1 for those that it does not
depend on. So nothing is held once for each design unless it differs from one to the next.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sweep.study.variables import AXES
from sweep.units.kinds import Coordinate

Array = NDArray[Any]
Described = dict[str, tuple[tuple[str, ...], Coordinate]]  # by name: dimensions and values

ROW = "row"
BEAM, PART, COLUMN = range(3)  # of `Designs.cells`


@dataclass(frozen=True, eq=False)
class Choices:
    """An axis whose entries change with the design. `picks[entry, *design]` is a place among the
    study's sections or materials, or -1 where that entry cannot exist."""

    labels: NDArray[np.object_]
    picks: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Designs:
    """What parameters and rows change in a study.

    `parameters` has the labels of each of `dims`, and the other parameters that vary. `spans` is
    None if the span is an axis. `limit_values` has the parameters that limits name, such as
    "$ratio", in `limit_units`.

    The study's beams are templates. `cells[n]` is a beam, one of its parts and a column of
    `sweep_kernels.items`, which in each design holds `cell_values[n]`. A kind of -1 is absent.

    Each of `faults` lies over the five axes and the designs. It is 0 where a case can exist, and
    else counts from 1 in `reasons`. `lines` are those of the rows in their file, if any.
    """

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    parameters: dict[str, Coordinate]
    spans: NDArray[np.float64] | None
    materials: Choices
    sections: Choices
    cells: NDArray[np.int64]
    cell_values: NDArray[np.float64]
    limit_values: dict[str, Array] = field(default_factory=dict)
    faults: tuple[Array, ...] = ()
    reasons: tuple[str, ...] = ()
    lines: NDArray[np.int64] | None = None
    limit_units: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return math.prod(self.shape)

    def labels(self, dim: str) -> Array:
        """The values along one of `dims`."""
        return self.parameters[dim].values.ravel()

    def dims_of(self, values: Array) -> tuple[str, ...]:
        """The dimensions along which one of the arrays here varies."""
        lengths = values.shape[values.ndim - len(self.dims) :]
        return tuple(dim for dim, length in zip(self.dims, lengths, strict=True) if length > 1)

    def changed(self, change: Callable[[Array], Array], **fields: Any) -> Self:
        """With `change` made to every array that lies over the designs, and with new `fields`."""
        new: dict[str, Any] = {
            "parameters": {
                name: replace(one, values=change(one.values))
                for name, one in self.parameters.items()
            },
            "spans": None if self.spans is None else change(self.spans),
            "materials": replace(self.materials, picks=change(self.materials.picks)),
            "sections": replace(self.sections, picks=change(self.sections.picks)),
            "cell_values": change(self.cell_values),
            "limit_values": {name: change(one) for name, one in self.limit_values.items()},
            "faults": tuple(map(change, self.faults)),
            "lines": None if self.lines is None else change(self.lines),
        }
        return replace(self, **new | fields)

    def take(self, dim: str, picks: NDArray[np.int64]) -> Self:
        """A part of one of `dims`."""
        place = self.dims.index(dim)
        shape = (*self.shape[:place], len(picks), *self.shape[place + 1 :])
        return self.changed(lambda one: taken(one, picks, place - len(self.dims)), shape=shape)

    def take_entries(self, axis: str, picks: NDArray[np.int64]) -> Self:
        """What goes with a part of one of the five axes."""
        new: dict[str, Any] = {
            "faults": tuple(taken(f, picks, AXES.index(axis)) for f in self.faults)
        }
        if axis in ("material", "section"):
            whole = getattr(self, f"{axis}s")
            new[f"{axis}s"] = Choices(whole.labels[picks], whole.picks[picks])
        elif axis == "beam":
            starts, stops = (np.searchsorted(self.cells[:, BEAM], picks + n) for n in (0, 1))
            counts = stops - starts
            kept = np.arange(counts.sum()) + np.repeat(stops - np.cumsum(counts), counts)
            new |= {"cells": self.cells[kept], "cell_values": self.cell_values[kept]}
            new["cells"][:, BEAM] = np.repeat(np.arange(len(picks)), counts)
        return replace(self, **new)

    def cells_of(self, beam: int) -> slice:
        """Which of `cells` are those of one beam."""
        return slice(*np.searchsorted(self.cells[:, BEAM], [beam, beam + 1]).tolist())

    def impossible(self) -> NDArray[np.bool_]:
        """The designs in which some case cannot exist."""
        found = np.zeros(self.shape, dtype=bool)
        for codes in self.faults:
            found |= codes.any(axis=tuple(range(len(AXES))))
        return found

    def reason(self, design: Sequence[int]) -> str:
        """Why some case of the design with these indices cannot exist; "" if all can."""
        codes = (int(at_design(one, design).max()) for one in self.faults)
        return next((self.reasons[code - 1] for code in codes if code), "")

    def coordinates(self, of_entries: Mapping[str, Mapping[str, Coordinate]]) -> Described:
        """The parameters, and the coordinates of the materials and sections that are picked."""
        found: Described = {}
        for axis, coordinates in of_entries.items():
            picks = getattr(self, f"{axis}s").picks
            for name, one in coordinates.items():
                found |= dict(self._picked(name, one, axis, picks))
        for name, one in self.parameters.items():
            found[name] = self._described(one, (name,) if name in self.dims else ())
        if self.spans is not None and "span" not in self.dims:
            found["span"] = self._described(Coordinate(self.spans, "span", "span"), ())
        return found

    def _described(self, one: Coordinate, dims: tuple[str, ...]) -> tuple[Any, Coordinate]:
        """One that is the same in every design lies along the last dimension."""
        dims = dims or self.dims_of(one.values) or self.dims[-1:]
        shape = [n for dim, n in zip(self.dims, self.shape, strict=True) if dim in dims]
        flat = one.values.ravel()
        values = flat.reshape(shape) if len(flat) == math.prod(shape) else flat.repeat(shape[0])
        return dims, replace(one, values=values)

    def _picked(self, name: str, one: Coordinate, axis: str, picks: Array) -> Iterator[Any]:
        """Over the dimensions that it varies along. Text must lie along a single one."""
        texts, values = None, one.values
        if one.kind == "text":
            texts, values = _numbered(values)
        values = _without_repeats(
            np.append(values, np.nan)[picks], picks >= 0, range(1, picks.ndim)
        )
        dims = self.dims_of(values)
        if dims and len(values) > 1:
            values = _without_repeats(values, picks >= 0, [0])
        dims = dims if dims and len(values) == 1 else (axis, *dims)
        values = values.reshape([length for length in values.shape if length > 1] or 1)
        if texts is None:
            yield name, (dims, replace(one, values=values))
        elif len(dims) == 1:
            places = np.nan_to_num(values, nan=-1).astype(np.int64)
            yield name, (dims, replace(one, values=np.append(texts, "")[places]))


def _numbered(texts: Array) -> tuple[Array, Array]:
    """The distinct texts, of which there are few, and the place of each among them."""
    distinct = np.array(list(dict.fromkeys(texts.tolist())), dtype=object)
    places = np.zeros(len(texts))
    for place, text in enumerate(distinct[1:], 1):
        places[texts == text] = place
    return distinct, places


def _without_repeats(values: Array, exists: Array, axes: Iterable[int]) -> Array:
    """Shorten to 1 each of `axes` along which the values that exist are the same."""
    for axis in axes:
        if values.shape[axis] > 1:
            first = np.fmax.reduce(values, axis, keepdims=True)
            if (~exists | (values == first) | np.isnan(first)).all():
                values, exists = first, np.asarray(exists.any(axis, keepdims=True))
    return values


def taken(values: Array, picks: NDArray[np.int64], axis: int) -> Array:
    """`values.take`, unless they are the same all along that axis."""
    return values if values.shape[axis] == 1 else values.take(picks, axis)


def cut(values: Array, slices: Sequence[slice]) -> Array:
    """The part of an array in a block. `slices` are those of its last dimensions."""
    lengths = values.shape[values.ndim - len(slices) :]
    own = [part if n > 1 else slice(None) for part, n in zip(slices, lengths, strict=True)]
    return values[(slice(None),) * (values.ndim - len(own)) + tuple(own)]


def at_design(values: Array, design: Sequence[int]) -> Array:
    """The part of an array that belongs to the design with these indices."""
    lengths = values.shape[values.ndim - len(design) :]
    return values[..., *(index * (n > 1) for index, n in zip(design, lengths, strict=True))]
