"""The cases that a chart keeps, as some entries along each dimension."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
import xarray as xr

from sweep.answers.query.conditions import Where, clauses
from sweep.answers.query.selection import split_conditions
from sweep.charts.captions import noun, value_text
from sweep.charts.cases.origins import Origin
from sweep.charts.framing import Framing, read_threshold
from sweep.charts.values import RATIO
from sweep.engine.source import Array, Field
from sweep.errors import SweepError
from sweep.units.kinds import check_system


@dataclass(frozen=True, kw_only=True)
class Lattice(Framing):
    """`picks` has, for each dimension of `origin`, the indices that are left."""

    origin: Origin
    picks: dict[str, Array]

    @classmethod
    def of(
        cls,
        origin: Origin,
        shear_above: object,
        where: Where,
        units: str | None,
        solved: str | None = None,
    ) -> Self:
        """The cases that conditions on coordinates keep. The other conditions become `tests`.

        Those on what is `solved` for are left to that search.
        """
        check_system(units)
        found, coordinates = clauses(where), origin.coordinates
        applied = [clause for clause in found if clause.name != solved]
        fields = {name: field for name, field in origin.fields.items() if field.dims}
        masks, tests = split_conditions(applied, fields, lambda name: coordinates[name].values)
        picks = {dim: np.arange(len(coordinates[dim])) for dim in origin.dims}
        picks |= {dim: np.flatnonzero(mask) for dim, mask in masks.items()}
        for dim in (dim for dim, mask in masks.items() if not mask.any()):
            raise SweepError(f"no {noun(dim)} meets the conditions; loosen them")
        framing: dict[str, Any] = {"conditions": found, "tests": tests}
        framing |= {"threshold": read_threshold(shear_above), "system": units or origin.system}
        return cls(origin=origin, picks=picks, **framing)

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Those of the origin, and the span over the depth if it has both."""
        own = self.origin.fields
        if RATIO in own or not {"span", "depth"} <= self.origin.coordinates.keys():
            return own
        dims = tuple(d for d in self.picks if d in own["span"].dims + own["depth"].dims)
        return own | {RATIO: Field(dims, "number", "span over depth", True)}

    def count(self, dim: str) -> int:
        """How many entries of a dimension are left."""
        return len(self.picks[dim])

    def varying(self, name: str) -> list[str]:
        """The dimensions of a field that have several entries left."""
        return [dim for dim in self.fields[name].dims if self.count(dim) > 1]

    def coordinate(self, name: str) -> xr.Variable:
        """Its values at the entries that are left."""
        if name not in self.origin.coordinates:
            return self.coordinate("span") / self.coordinate("depth")
        return self.origin.coordinates[name].isel(self.picks, missing_dims="ignore")

    def parameters(self, dim: str) -> pd.DataFrame:
        """The coordinates that vary along `dim` alone, but for its own labels."""
        names = (n for n in self.origin.coordinates if n != dim and self.varying(n) == [dim])
        return pd.DataFrame({name: self.coordinate(name).values.ravel() for name in names})

    def taking(self, axis: str, picks: Array | Sequence[int]) -> Self:
        """With only those of the entries left that are at these places."""
        return replace(self, picks=self.picks | {axis: self.picks[axis][picks]})

    def holding(self, *, but: Collection[str]) -> Self:
        """Fix every other dimension at one telling entry, and say so."""
        lattice, why = self, {}
        for dim in (dim for dim in self.picks if dim not in but and dim not in self.held):
            place, which = lattice._telling(dim)
            lattice = lattice.taking(dim, [place])
            why[dim] = f", the {which} of {self.count(dim):,}" if self.count(dim) > 1 else ""
        held = {dim: lattice.entry_text(dim) + reason for dim, reason in why.items()}
        return replace(lattice, held=self.held | held)

    def entry_text(self, dim: str) -> str:
        """The first entry that is left of a dimension."""
        details = self.origin.details(dim, self.picks[dim][0], self.picks, self.system)
        label = value_text(self.coordinate(dim).values[0], self.fields[dim].kind, self.system)
        return label + (f" ({details})" if details else "")

    def _telling(self, dim: str) -> tuple[int, str]:
        """Of the suitable entries, the middle number, the section of median depth, or the first."""
        suitable = self.origin.suitable(dim, self.picks) & self._may_meet(dim)
        places = np.flatnonzero(suitable) if suitable.any() else np.arange(len(suitable))
        by_depth = dim == "section" and "depth" in self.fields and self.varying("depth") == [dim]
        if dim == "row" or (self.fields[dim].kind == "text" and not by_depth):
            return int(places[0]), "first that serves" if places[0] else "first"
        values = self.coordinate("depth" if by_depth else dim).values.ravel()[places]
        middle = (len(places) - by_depth) // 2
        return int(places[np.argsort(values, kind="stable")[middle]]), "middle one"

    def _may_meet(self, dim: str) -> Array:
        """The entries with some case that meets the tests on coordinates of several dimensions."""
        may = np.ones(self.count(dim), dtype=bool)
        for test in self.tests:
            field = self.fields[test.name]
            if test.name in self.origin.coordinates and dim in field.dims and not test.per_span:
                values = self.coordinate(test.name).transpose(dim, ...).values
                may &= test.holds(values, np.empty(0)).reshape(len(may), -1).any(axis=1)
        return may

    def values(self, names: Sequence[str]) -> list[Array]:
        """Fields over all dimensions. Variables are NaN where a case fails a test."""
        wanted = dict.fromkeys([*names, *(test.name for test in self.tests)])
        wanted |= {"span": None} if any(test.per_span for test in self.tests) else {}
        found = self.origin.read(
            self.picks, [n for n in wanted if not self.fields[n].is_coordinate]
        )
        found |= {name: self.coordinate(name) for name in wanted if name not in found}
        sizes = {dim: self.count(dim) for dim in self.picks}
        spread = {name: one.set_dims(sizes).values for name, one in found.items()}
        holds = [
            test.holds(spread[test.name], spread.get("span", np.empty(0))) for test in self.tests
        ]
        kept = np.all(holds, axis=0)
        return [
            spread[n] if self.fields[n].is_coordinate else np.where(kept, spread[n], np.nan)
            for n in names
        ]
