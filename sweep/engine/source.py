"""What a store, a config and a dataset have in common: labelled arrays, read block by block."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from numpy.typing import NDArray

from sweep.engine.plan import Plan, Slices
from sweep.study.section_dimensions import dimensions
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES, VARIABLES
from sweep.units.kinds import KINDS
from sweep.version import __version__

Array = NDArray[Any]
Bounds = tuple[Array, Array]
# Runs a task, which can be pickled, for each number, and gives the results in any order.
Spread = Callable[[Callable[[int], Any], Iterable[int]], Iterable[Any]]


@cache
def _numbers_of(dims: tuple[str, ...], axes: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(map(axes.index, dims))


@dataclass(frozen=True)
class Field:
    """One array of a result. `kind` is a key of `quantities.KINDS`, or "text".

    `axes` are the dimensions of the whole result, among which `dims` keep their order.
    """

    dims: tuple[str, ...]
    kind: str
    long_name: str
    is_coordinate: bool = False
    axes: tuple[str, ...] = AXES

    def attributes(self) -> dict[str, str]:
        """Its attributes in a dataset."""
        units = {} if self.kind == "text" else {"units": KINDS[self.kind].stored}
        return {"long_name": self.long_name, **units, "kind": self.kind}

    def own(self, per_axis: Sequence[Any]) -> tuple[Any, ...]:
        """Of one entry for each of `axes`, those for the axes that this array has."""
        if self.dims == self.axes:
            return tuple(per_axis)
        return tuple([per_axis[axis] for axis in _numbers_of(self.dims, self.axes)])

    def belongs_to(self, place: Sequence[int]) -> bool:
        """Whether the block at `place` is the first of those that share a chunk of this array."""
        return sum(place) == sum(self.own(place))

    def spread(self, values: Array) -> Array:
        """Values over this array's axes, as an array that broadcasts over all."""
        return values[tuple(slice(None) if axis in self.dims else None for axis in self.axes)]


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

    def spans_in(self, slices: Slices) -> Array:
        """The spans of a block, as an array that broadcasts over it; a vector on five axes."""
        if self.axes == AXES:
            return self.coordinate("span")[slices[4]]
        field = self.fields["span"]
        return field.spread(self.coordinate("span")[field.own(slices)])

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
        return [name for name in self.variables if name in CASE_VARIABLES]

    @cached_property
    def axes(self) -> tuple[str, ...]:
        """The dimensions of those: the five axes, and any of parameters and rows."""
        return self.variables[self.case_variables[0]].dims


def study_fields(study: Study) -> tuple[dict[str, Field], dict[str, Array]]:
    """Every array of a study's result, and the values of those that are coordinates."""
    values, axes = study.labels(), study.axes
    fields = {
        one: Field((one,), "span" if one == "span" else "text", one.replace("_", " "), True, axes)
        for one in axes
    }
    for name, (dims, coordinate) in study.all_coordinates().items():
        fields[name] = Field(dims, coordinate.kind, coordinate.long_name, True, axes)
        values[name] = coordinate.values
    return fields | study_variables(study), values


def study_variables(study: Study) -> dict[str, Field]:
    """The arrays of a study's result that are computed."""
    axes, of_sections = study.axes, dimensions(study.sections, study.materials, study.shear_models)
    if designs := study.designs:
        for name, dims in of_sections.items():
            picked = [designs.sections, *[designs.materials] * ("material" in dims)]
            more = {dim for choices in picked for dim in designs.dims_of(choices.picks)}
            of_sections[name] = (*dims, *(dim for dim in designs.dims if dim in more))
    return {
        name: Field(dims, VARIABLES[name].kind, VARIABLES[name].long_name, False, axes)
        for name, dims in (dict.fromkeys(study.output.variables, axes) | of_sections).items()
    }


def study_attributes(study: Study) -> dict[str, Any]:
    """The attributes of a study's dataset."""
    return {
        "product": "shear-sweep",
        "product_version": __version__,
        "unit_system": study.units,
        "config": study.config,
    }
