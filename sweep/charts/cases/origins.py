"""Where cases come from: a study, which computes those that are asked for, or a dataset."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import cast

import numpy as np
import xarray as xr

from sweep.charts.captions import entry_details
from sweep.charts.values import evenly, loaded
from sweep.engine.memory import compute
from sweep.engine.source import Array, Field, study_fields
from sweep.errors import SweepError
from sweep.study.designs import Designs
from sweep.study.one_design import one_design
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES, VARIABLES
from sweep.units.kinds import KINDS

Picks = Mapping[str, Array]  # indices, by dimension


class Origin(ABC):
    """`fields` has every coordinate and variable, and `coordinates` the values of the first.

    Each of `dims` has a coordinate of its own name.
    """

    dims: tuple[str, ...]
    fields: dict[str, Field]
    coordinates: dict[str, xr.Variable]
    system: str

    @abstractmethod
    def read(self, picks: Picks, names: Sequence[str]) -> dict[str, xr.Variable]:
        """Variables, in SI."""

    def details(self, dim: str, index: int, picks: Picks, system: str) -> str:
        """What the label of an entry may hide."""
        return ""

    def suitable(self, dim: str, picks: Picks) -> Array:
        """Which of the `picks` of a dimension are worth holding a chart at."""
        return np.asarray(self.coordinates[dim].values[picks[dim]] != "none")


class StudyCases(Origin):
    """Any variable at a study's own cases."""

    def __init__(self, study: Study) -> None:
        self.study, self.dims, self.system = study, tuple(study.labels()), study.units
        self.fields, values = study_fields(study.with_variables(list(CASE_VARIABLES)))
        self.coordinates = {n: xr.Variable(self.fields[n].dims, one) for n, one in values.items()}

    def read(self, picks: Picks, names: Sequence[str]) -> dict[str, xr.Variable]:
        """Only these cases are computed."""
        solved = [name for name in CASE_VARIABLES if name in names] or ["deflection"]
        found = compute(self.study.take(**picks).with_variables(solved))
        return {name: found.variables[name] for name in names}

    def details(self, dim: str, index: int, picks: Picks, system: str) -> str:
        """A beam's supports and loads, or a material's moduli, unless the designs change them."""
        if self.study.designs is None or dim not in ("beam", "material"):
            return entry_details(self.study, dim, index, system)
        part = self.study.take(**{**picks, dim: np.array([index])})
        designs = cast(Designs, part.designs)
        own = designs.materials.picks if dim == "material" else designs.cell_values
        flat, impossible = own.reshape(len(own), math.prod(own.shape[1:])), designs.impossible()
        if (flat != flat[:, :1]).any() or impossible.all():
            return ""
        first = np.argwhere(~impossible)[0].tolist()
        return entry_details(one_design(part, first), dim, 0, system)

    def suitable(self, dim: str, picks: Picks) -> Array:
        """Beams need a load, and designs must be able to exist."""
        if (designs := self.study.designs) and dim in designs.dims:
            possible = ~designs.impossible()[np.ix_(*(picks[own] for own in designs.dims))]
            others = tuple(place for place, own in enumerate(designs.dims) if own != dim)
            return np.asarray(possible.any(axis=others))
        return loaded(self.study)[picks[dim]] if dim == "beam" else super().suitable(dim, picks)


class DatasetCases(Origin):
    """A dataset's own values, however it was cut or added to. Its own variables are not scaled."""

    def __init__(self, dataset: xr.Dataset) -> None:
        if dataset.attrs.get("status", "complete") != "complete":
            raise SweepError("the dataset is of an unfinished store; resume its run first")
        chosen = [n for n in (*AXES, "row") if n in dataset.coords and not dataset[n].dims]
        dataset = dataset.expand_dims(chosen)
        if len(dataset.dims) < 2:  # one is needed to name the line
            dataset = dataset.expand_dims(line=["values"])
        bare = {dim: np.arange(n) for dim, n in dataset.sizes.items() if dim not in dataset.coords}
        self.dataset = dataset.assign_coords(bare)
        self.dims = (*(a for a in AXES if a in dataset.dims),)
        self.dims += tuple(str(dim) for dim in dataset.dims if dim not in AXES)
        self.system = dataset.attrs.get("unit_system", "si")
        self.fields = {str(name): self._field(str(name)) for name in self.dataset.variables}
        self.coordinates = {
            name: self._values(name) for name, field in self.fields.items() if field.is_coordinate
        }

    def suitable(self, dim: str, picks: Picks) -> Array:
        """Rows and values of parameters need a case that exists. A few cases tell."""
        names = [
            name for name in CASE_VARIABLES if name in self.fields and dim in self.fields[name].dims
        ]
        if dim in AXES or not names:
            return super().suitable(dim, picks)
        few = {d: own if d == dim else own[evenly(len(own), 3)] for d, own in picks.items()}
        found = self.read(few, names[:1])[names[0]].notnull()
        return np.asarray(found.any([other for other in found.dims if other != dim]).values)

    def _field(self, name: str) -> Field:
        array = self.dataset.variables[name]
        is_coordinate, stated = name in self.dataset.coords, array.attrs.get("kind")
        if name in VARIABLES and not is_coordinate:
            kind, title = VARIABLES[name].kind, VARIABLES[name].long_name
        elif array.dtype.kind not in "biuf":
            kind, title = "text", name
        elif is_coordinate and (stated in KINDS or name == "span"):
            kind, title = stated or "span", name
        else:  # arithmetic hands on the attributes of what it began with
            unit = None if stated else array.attrs.get("units")
            kind, title = "number", f"{name} [{unit}]" if unit else name
        return Field(tuple(map(str, array.dims)), kind, title, is_coordinate)

    def _values(self, name: str) -> xr.Variable:
        values = self.dataset[name].to_numpy()
        is_text = self.fields[name].kind == "text"
        return xr.Variable(
            self.fields[name].dims, np.frompyfunc(str, 1, 1)(values) if is_text else values
        )

    def read(self, picks: Picks, names: Sequence[str]) -> dict[str, xr.Variable]:
        """A lazy dataset reads only the chunks of these cases."""
        arrays = {name: self.dataset.variables[name] for name in names}
        return {n: one.isel(picks, missing_dims="ignore").compute() for n, one in arrays.items()}
