"""A study: a config resolved to SI arrays, from which everything else is computed."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.study.beams import Beams
from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.variables import DEFAULT_VARIABLES
from sweep.units.kinds import Coordinate, UnitSystem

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
    """The five axes and the output. `config`, as JSON, and `notes` are only for people."""

    beams: Beams
    shear_models: tuple[str, ...]
    materials: Materials
    sections: Sections
    spans: NDArray[np.float64]
    output: Output = Output()
    units: UnitSystem = "si"
    config: str = "{}"
    notes: tuple[str, ...] = ()

    def labels(self) -> dict[str, NDArray[Any]]:
        """The labels of each axis, in the dataset's order; those of `span` are metres."""
        return {
            "beam": self.beams.labels,
            "shear_model": np.array(self.shear_models, dtype=object),
            "material": self.materials.labels,
            "section": self.sections.labels,
            "span": self.spans,
        }

    def coordinates(self) -> dict[str, tuple[str, Coordinate]]:
        """The parameters behind the labels, by name, each with its axis."""
        axes = {
            "beam": self.beams.coordinates(),
            "material": self.materials.coordinates(),
            "section": self.sections.coordinates(),
        }
        return {name: (axis, one) for axis, found in axes.items() for name, one in found.items()}

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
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
