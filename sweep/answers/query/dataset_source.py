"""A dataset from `sweep.evaluate`, `sweep.run` or `sweep.open`, or a part of one, as a source."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr

from sweep.engine.plan import BLOCK_CASES, Plan
from sweep.engine.source import Array, Field, Source
from sweep.errors import SweepError
from sweep.study.variables import AXES, CASE_VARIABLES


class DatasetSource(Source):
    """Reads whole blocks through xarray. It has no index, so a store's path is quicker to ask."""

    def __init__(self, dataset: xr.Dataset) -> None:
        names = [name for name in CASE_VARIABLES if name in dataset]
        dims = [str(dim) for dim in dataset[names[0]].dims] if names else []
        axes = (*(axis for axis in AXES if axis in dims), *(dim for dim in dims if dim not in AXES))
        has_all = axes[:4] == AXES[:4] and "span" in dataset.coords and dataset["span"].dims
        if not has_all or any(set(dataset[name].dims) != set(axes) for name in names):
            raise SweepError(
                f"a dataset must keep all of the dimensions {', '.join(AXES)}; "
                "select with lists, as in sel(span=[6.0])"
            )
        if dataset.attrs.get("status", "complete") != "complete":
            raise SweepError("the dataset is of an unfinished store; resume its run first")
        self._dataset = dataset.transpose(*axes, ...)
        self.attributes = {"unit_system": "si"} | dataset.attrs
        self.fields = {
            str(name): Field(
                tuple(map(str, array.dims)),
                array.attrs["kind"],
                array.attrs.get("long_name", name),
                name in dataset.coords,
                axes,
            )
            for name, array in self._dataset.variables.items()
            if "kind" in array.attrs and array.dims and set(array.dims) <= set(axes)
        }
        first = self._dataset[names[0]]
        self.plan, self.dtype = Plan(first.shape, _block(first)), first.dtype.name

    def coordinate(self, name: str) -> Array:
        values = self._dataset[name].to_numpy()
        return values.astype(object) if self.fields[name].kind == "text" else values

    def read(self, number: int, names: Sequence[str]) -> dict[str, Array]:
        slices = self.plan.slices(number)
        parts = {
            name: self._dataset.variables[name][self.fields[name].own(slices)] for name in names
        }
        found = {name: part.compute(scheduler="synchronous").values for name, part in parts.items()}
        may_lack = self.axes != AXES  # a design that cannot exist is NaN
        if not may_lack and "shear_fraction" in found and np.isnan(found["shear_fraction"]).any():
            raise SweepError(
                "the dataset has gaps; give the store's path, whose chunks are checked"
            )
        return found


def _block(array: xr.DataArray) -> tuple[int, ...]:
    if array.chunks:
        return tuple(max(1, *chunks) for chunks in array.chunks)
    block: list[int] = []
    for length in reversed(array.shape):
        block.insert(0, max(1, min(length, BLOCK_CASES // math.prod(block))))
    return tuple(block)
