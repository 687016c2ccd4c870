"""The arrays that a study's store consists of."""

import math
from dataclasses import dataclass
from typing import Self

from sweep.engine.plan import Plan
from sweep.engine.source import Array, Field, study_fields
from sweep.errors import SweepError
from sweep.store.arrays import CHUNK_VALUES, ZarrArray
from sweep.store.index import index_columns
from sweep.store.manifest import INDEX, INDEX_GROUP
from sweep.store.record.study_arrays import GROUP, record_of
from sweep.study.study import Study


@dataclass(frozen=True)
class Layout:
    """`known` holds the values of the arrays that need no computing: coordinates and the record."""

    arrays: dict[str, ZarrArray]
    known: dict[str, Array]

    @classmethod
    def of(cls, study: Study, plan: Plan) -> Self:
        """The layout of `study`, cut as `plan` says."""
        fields, coordinates = study_fields(study)
        _check_names(fields)
        record = record_of(study)
        arrays = {path: _recorded(path, values) for path, values in record.items()}
        for name, field in fields.items():
            if field.is_coordinate:
                about = {"dims": field.dims, "attributes": field.attributes()}
                arrays[name] = ZarrArray.holding(name, coordinates[name], **about)
            else:
                arrays[name] = _variable(name, fields, study, plan)
        columns = index_columns(fields)
        chunk = (min(len(plan), CHUNK_VALUES // len(columns)), len(columns))
        shape, dims = (len(plan), len(columns)), ("block", "column")
        arrays[INDEX] = ZarrArray(INDEX, shape, chunk, "float64", dims, {"columns": columns})
        return cls(arrays, record | coordinates)

    def file_count(self) -> int:
        """The number of files."""
        return sum(math.prod(array.grid) + 1 for array in self.arrays.values()) + 3

    def file_bytes(self) -> int:
        """The size of the store without compression, to within its few kB of metadata."""
        texts = (values for values in self.known.values() if values.dtype == object)
        characters = sum(sum(map(len, values.flat)) for values in texts)
        return characters + sum(array.file_bytes() + 1000 for array in self.arrays.values())


def _check_names(fields: dict[str, Field]) -> None:
    """Each array has a folder, and to Windows and macOS "g" and "G" are one name."""
    taken = {name: name for name in (GROUP, INDEX_GROUP)}
    for name in fields:
        if (other := taken.setdefault(name.casefold(), name)) != name or name in (
            GROUP,
            INDEX_GROUP,
        ):
            both = f'"{name}"' if other == name else f'"{other}" beside "{name}"'
            raise SweepError(f"a store cannot hold an array named {both}; rename that parameter")


def _recorded(path: str, values: Array) -> ZarrArray:
    """xarray needs a name for every dimension, and one length for each name."""
    dims = tuple(f"{path.rpartition('/')[2]}_{axis}" for axis in range(values.ndim))
    return ZarrArray.holding(path, values, dims=dims)


def _variable(name: str, fields: dict[str, Field], study: Study, plan: Plan) -> ZarrArray:
    field = fields[name]
    # xarray takes the arrays named here as coordinates, not as variables.
    coordinates = [
        other
        for other, about in fields.items()
        if about.is_coordinate and about.dims != (other,) and {*about.dims} <= {*field.dims}
    ]
    return ZarrArray(
        name,
        field.own(plan.shape),
        field.own(plan.block),
        study.output.dtype if name in study.output.variables else "float64",
        field.dims,
        field.attributes() | {"coordinates": " ".join(coordinates)},
        study.output.compression == "zstd",
    )
