"""A study: a config resolved to SI arrays, from which everything else is computed."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.study.beams import Beams
from sweep.study.combinations import listed_shares
from sweep.study.designs import COLUMN, Described, Designs
from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.variables import AXES, DEFAULT_VARIABLES
from sweep.units.kinds import Coordinate, UnitSystem
from sweep_kernels import items as it

ConfigLike = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Output:
    """What a run keeps, and how. `method` says which shortcuts may stand in for the solver."""

    variables: tuple[str, ...] = DEFAULT_VARIABLES
    dtype: str = "float64"
    compression: str = "none"
    method: str = "auto"


@dataclass(frozen=True, eq=False)
class Study:
    """The five axes and the output. `config`, as JSON, and `notes` are only for people.

    With `designs`, the study has parameters or rows, whose dimensions follow those axes. Its
    `materials` and `sections` are then all that any design picks, and its `beams` are templates.
    `one_design.py` makes plain studies of it.
    """

    beams: Beams
    shear_models: tuple[str, ...]
    materials: Materials
    sections: Sections
    spans: NDArray[np.float64]
    output: Output = Output()
    units: UnitSystem = "si"
    config: str = "{}"
    notes: tuple[str, ...] = ()
    designs: Designs | None = None

    @property
    def axes(self) -> tuple[str, ...]:
        """The dataset's dimensions."""
        if self.designs is None:
            return AXES
        return (*(AXES if self.designs.spans is None else AXES[:4]), *self.designs.dims)

    def labels(self) -> dict[str, NDArray[Any]]:
        """The labels of each axis, in the dataset's order; those of `span` are metres."""
        entries = self.designs or self
        found = {
            "beam": self.beams.labels,
            "shear_model": np.array(self.shear_models, dtype=object),
            "material": entries.materials.labels,
            "section": entries.sections.labels,
            "span": self.spans,
        }
        if self.designs:
            found |= {dim: self.designs.labels(dim) for dim in self.designs.dims}
        return {axis: found[axis] for axis in self.axes}

    def coordinates(self) -> dict[str, tuple[str, Coordinate]]:
        """The parameters behind the labels, by name, each with its axis. For a plain study."""
        axes = {
            "beam": self.beams.coordinates(),
            "material": self.materials.coordinates(),
            "section": self.sections.coordinates(),
        }
        return {name: (axis, one) for axis, found in axes.items() for name, one in found.items()}

    def all_coordinates(self) -> Described:
        """`coordinates` for any study, each with all of its dimensions."""
        if self.designs is None:
            return {name: ((axis,), one) for name, (axis, one) in self.coordinates().items()}
        entries = {"material": self.materials.coordinates(), "section": self.sections.coordinates()}
        of_beams: Described = {n: (("beam",), one) for n, one in self.beams.coordinates().items()}
        return of_beams | self.designs.coordinates(entries)

    def sustained_shares(self) -> NDArray[np.float64]:
        """The share that creeps of each part of each beam, in any design and combination."""
        shares = np.append(self.beams.items[:, it.SUSTAINED], listed_shares(self.beams))
        if self.designs and (varied := self.designs.cells[:, COLUMN] == it.SUSTAINED).any():
            return np.append(shares, self.designs.cell_values[varied])
        return shares

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        if designs := self.designs:
            entries = len(designs.materials.labels), len(designs.sections.labels)
            spans = [len(self.spans)] * (designs.spans is None)
            return len(self.beams), len(self.shear_models), *entries, *spans, *designs.shape
        members = len(self.shear_models), len(self.materials), len(self.sections)
        return len(self.beams), *members, len(self.spans)

    @property
    def cases(self) -> int:
        """The number of combinations."""
        return math.prod(self.shape)

    def take(self, **indices: ArrayLike) -> "Study":
        """A smaller study: ``study.take(beam=[0], section=[3, 7])``. Other axes stay whole."""
        study = self
        for axis, chosen in indices.items():
            picks = np.atleast_1d(np.asarray(chosen, dtype=np.int64))
            if (designs := study.designs) and axis in designs.dims:
                study = replace(study, designs=designs.take(axis, picks))
                continue
            if designs:
                study = replace(study, designs=designs.take_entries(axis, picks))
                if axis in ("material", "section"):
                    continue
            whole = getattr(self, f"{axis}s")
            part: Any = (
                tuple(whole[i] for i in picks) if axis == "shear_model" else whole.take(picks)
            )
            study = replace(study, **{f"{axis}s": part})
        return study

    def with_spans(self, spans: ArrayLike) -> "Study":
        """The same study over other spans, in metres."""
        return replace(self, spans=np.atleast_1d(np.asarray(spans, dtype=np.float64)))

    def with_variables(self, variables: Sequence[str]) -> "Study":
        """The same study with other variables, in float64."""
        return replace(self, output=Output(tuple(variables), method=self.output.method))
