"""What a store, a config and a dataset have in common: labelled arrays, read block by block."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from numpy.typing import NDArray

from sweep.engine.plan import Plan
from sweep.study.section_dimensions import dimensions
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES, SECTION_VARIABLES
from sweep.units.kinds import KINDS
from sweep.version import __version__

Array = NDArray[Any]
Bounds = tuple[Array, Array]
# Runs a task, which can be pickled, for each number, and gives the results in any order.
Spread = Callable[[Callable[[int], Any], Iterable[int]], Iterable[Any]]


@cache
def _numbers_of(dims: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(map(AXES.index, dims))


@dataclass(frozen=True)
class Field:
    """One array of a result. `kind` is a key of `quantities.KINDS`, or "text"."""

    dims: tuple[str, ...]
    kind: str
    long_name: str
    is_coordinate: bool = False

    def attributes(self) -> dict[str, str]:
        """Its attributes in a dataset."""
        units = {} if self.kind == "text" else {"units": KINDS[self.kind].stored}
        return {"long_name": self.long_name, **units, "kind": self.kind}

    def own(self, per_axis: Sequence[Any]) -> tuple[Any, ...]:
        """Of one entry for each of the five axes, those for the axes that this array has."""
        if self.dims == AXES:
            return tuple(per_axis)
        return tuple([per_axis[axis] for axis in _numbers_of(self.dims)])

    def belongs_to(self, place: Sequence[int]) -> bool:
        """Whether the block at `place` is the first of those that share a chunk of this array."""
        return sum(place) == sum(self.own(place))

    def spread(self, values: Array) -> Array:
        """Values over this array's axes, as a five-dimensional array that broadcasts."""
        return values[tuple(slice(None) if axis in self.dims else None for axis in AXES)]


class Source(ABC):
    """Results that can be read in any order, from any thread."""

    plan: Plan
    fields: dict[str, Field]
    attributes: dict[str, Any]
    dtype: str  # of the variables that have a value for each case
    reuses_arrays = False  # whether a thread's next read overwrites the last

    @abstractmethod
    def coordinate(self, name: str) -> Array:
        """The whole of a coordinate, or the labels of an axis."""

    @abstractmethod
    def read(self, number: int, names: Sequence[str]) -> dict[str, Array]:
        """Variables in one block, each over its own axes."""

    def bounds(self, name: str) -> Bounds | None:
        """Limits below and above a variable in each block, if known; NaN where they are not."""
        return None

    def count_above(
        self, threshold: float, masks: Mapping[str, Array], spread: Spread
    ) -> int | None:
        """The cases within `masks` above a shear fraction, if they can be counted unread."""
        return None

    @cached_property
    def variables(self) -> dict[str, Field]:
        """The fields that are not coordinates, which may be known at less cost than all."""
        return {name: field for name, field in self.fields.items() if not field.is_coordinate}

    @property
    def case_variables(self) -> list[str]:
        """The variables that have a value for each case."""
        return [name for name, field in self.variables.items() if field.dims == AXES]


def study_fields(study: Study) -> tuple[dict[str, Field], dict[str, Array]]:
    """Every array of a study's result, and the values of those that are coordinates."""
    values = study.labels()
    fields = {
        axis: Field((axis,), "span" if axis == "span" else "text", axis.replace("_", " "), True)
        for axis in AXES
    }
    for name, (axis, coordinate) in study.coordinates().items():
        fields[name] = Field((axis,), coordinate.kind, coordinate.long_name, True)
        values[name] = coordinate.values
    return fields | study_variables(study), values


def study_variables(study: Study) -> dict[str, Field]:
    """The arrays of a study's result that are computed."""
    fields = {}
    for name in study.output.variables:
        fields[name] = Field(AXES, CASE_VARIABLES[name].kind, CASE_VARIABLES[name].long_name)
    for name, dims in dimensions(study.sections, study.materials, study.shear_models).items():
        fields[name] = Field(dims, SECTION_VARIABLES[name].kind, SECTION_VARIABLES[name].long_name)
    return fields


def study_attributes(study: Study) -> dict[str, Any]:
    """The attributes of a study's dataset."""
    return {
        "product": "shear-sweep",
        "product_version": __version__,
        "unit_system": study.units,
        "config": study.config,
    }
