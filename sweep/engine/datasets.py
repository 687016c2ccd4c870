"""A source as an xarray dataset."""

import math
import uuid
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import dask.array
import numpy as np
import xarray as xr

from sweep.engine.source import Array, Field, Source

FEW_BLOCKS = 128  # whose tasks are quicker to list than `map_blocks` is to set up


def dataset(source: Source, variables: Mapping[str, Any]) -> xr.Dataset:
    """Label `variables`, NumPy or Dask arrays by name, with the source's coordinates."""
    arrays = {
        name: _labelled(field, source.coordinate(name) if field.is_coordinate else variables[name])
        for name, field in source.fields.items()
    }
    coordinates = {name: arrays.pop(name) for name in list(arrays) if name not in variables}
    return xr.Dataset(arrays, coordinates, source.attributes)


def _labelled(field: Field, values: Any) -> xr.Variable:
    """xarray's `fastpath` is not public. Without it, pandas looks through every label for dates."""
    try:
        return xr.Variable(field.dims, values, field.attributes(), fastpath=True)
    except TypeError:
        return xr.Variable(field.dims, values, field.attributes())


class _BlockReader:
    """A Dask task: one block of variables that have the same axes, stacked along a first one."""

    def __init__(self, source: Source, names: Sequence[str], stacked: bool) -> None:
        self.source, self.names, self.stacked = source, names, stacked
        self.token = uuid.uuid4().hex

    def __dask_tokenize__(self) -> str:
        return self.token

    def __call__(self, block_id: tuple[int, ...]) -> Array:
        field, grid = self.source.fields[self.names[0]], self.source.plan.grid
        strides = field.own([int(np.prod(grid[axis + 1 :])) for axis in range(len(grid))])
        number = int(np.dot(strides, block_id[self.stacked :]))
        found = self.source.read(number, self.names)
        if self.stacked:
            return np.stack([found[name] for name in self.names])
        values = found[self.names[0]]
        return values.copy() if self.source.reuses_arrays else values


def _lazy(source: Source, names: Sequence[str], stacked: bool = False) -> Any:
    field = source.fields[names[0]]
    dtype = source.dtype if names[0] in source.case_variables else "float64"
    lead = (len(names),) * stacked
    shape, block = lead + field.own(source.plan.shape), lead + field.own(source.plan.block)
    reader = _BlockReader(source, names, stacked)
    name, chunks = f"sweep-{reader.token}", dask.array.core.normalize_chunks(block, shape)
    meta = np.empty((0,) * len(shape), dtype)
    if math.prod(grid := tuple(map(len, chunks))) > FEW_BLOCKS:
        return dask.array.map_blocks(reader, name=name, chunks=chunks, dtype=dtype, meta=meta)
    graph = {(name, *place): (partial(reader, place),) for place in np.ndindex(grid)}
    return dask.array.Array(graph, name, chunks, meta=meta)


def lazy_dataset(source: Source, together: Sequence[str] = ()) -> xr.Dataset:
    """A Dask-backed dataset. The variables named in `together` come from one task a block."""
    variables = dict(zip(together, _lazy(source, together, True), strict=True)) if together else {}
    for name, field in source.fields.items():
        if not field.is_coordinate and name not in variables:
            variables[name] = _lazy(source, [name])
    return dataset(source, variables)
