"""What a user can say about a table, to settle what the file leaves open."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from sweep.errors import SweepError
from sweep.inputs.keys.key_types import Table, checked
from sweep.inputs.readers.formats.frames import is_frame, read_frame

Place = str | int  # a heading, or a column's number from 1
_Places = dict[str, Place | list[Place]]


def _read_unit(raw: Any) -> str | dict[str, str]:
    if isinstance(raw, Mapping) and all(isinstance(unit, str) for unit in raw.values()):
        return dict(raw)
    if not isinstance(raw, str):
        raise SweepError('expected a unit in quotes, or one for each key, as in { depth = "mm" }')
    return raw


def _read_columns(raw: Any) -> _Places:
    """Only a name may be spread over several columns."""
    if isinstance(raw, Mapping) and all(
        type(place) in (str, int)
        for key, one in raw.items()
        for place in (one if key == "name" and isinstance(one, list) else [one])
    ):
        return dict(raw)
    raise SweepError('expected a heading or a column number for each key: { depth = "Hoehe" }')


def _read_path(raw: Any) -> str:
    if is_frame(raw):
        return read_frame(raw)
    if not (isinstance(raw, str) or hasattr(raw, "__fspath__")) or not str(raw).strip():
        raise SweepError("expected the name of a file, in quotes")
    return str(raw)


class TableFile(Table):
    """A table: delimited text, a workbook or JSON records; in Python also a DataFrame."""

    file: Annotated[str, checked(_read_path, json_schema_input_type=str)]
    unit: Annotated[
        str | dict[str, str], checked(_read_unit, json_schema_input_type=str | dict[str, str])
    ] = ""
    columns: Annotated[_Places, checked(_read_columns, json_schema_input_type=_Places)] = Field(
        default_factory=dict
    )
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
