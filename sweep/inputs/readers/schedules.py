"""A schedule: one member a row, from a file, a DataFrame or a dict of arrays.

    schedule = read_schedule(table, context, used=["span", "section"])
    schedule.column("span")             # a NumberColumn, in SI
    schedule.column("section", "text")  # a TextColumn

Rows keep their order and their repeats. A column is read when it is asked for, so a fault in any
other costs nothing.
"""

from collections.abc import Collection, Mapping
from functools import cache, cached_property
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, either, located, suggestion
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Name, checked
from sweep.inputs.readers.formats.frames import Frame, is_frame
from sweep.inputs.readers.schedule import columns
from sweep.inputs.readers.schedule.columns import NumberColumn, TextColumn
from sweep.inputs.readers.schedule.headings import (
    Naming,
    Stated,
    heading_unit,
    namings,
    parameter_name,
)
from sweep.inputs.readers.schedule.sources import FileSource, FrameSource
from sweep.inputs.readers.tables.cells import decimal_marks
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.table_reader import in_config, settled_mark, settling
from sweep.units.arrays import is_array, stated_unit
from sweep.units.exponents import NUMBER
from sweep.units.names import DIMENSIONS

_USUAL_NAMES = ("mark", "name", "member", "label", "id", "ref", "reference")


class RowsTable(TableFile):
    """A schedule. `name` is the column of its names. `columns` and `unit` go by parameter."""

    name: Name | None = None


def _read_rows(raw: Any) -> RowsTable:
    """A file, a DataFrame, a table with either as its `file`, a dict of columns, or of each row."""
    if isinstance(raw, list | tuple) and raw and all(isinstance(row, Mapping) for row in raw):
        headings = dict.fromkeys(heading for row in raw for heading in row)
        raw = {"file": {heading: [row.get(heading) for row in raw] for heading in headings}}
        return RowsTable.model_validate(raw)
    if not isinstance(raw, Mapping):
        return RowsTable.model_validate({"file": raw})
    if not any(isinstance(own, list | tuple | range) or _is_column(own) for own in raw.values()):
        return RowsTable.model_validate(raw)
    settings = {
        key: own
        for key, own in raw.items()
        if key in RowsTable.model_fields and isinstance(own, str | Mapping) and not is_array(own)
    }
    listed = {key: own for key, own in raw.items() if key not in settings}
    return RowsTable.model_validate({"file": listed} | settings if "file" not in settings else raw)


def _is_column(raw: object) -> bool:
    return is_array(raw) or (getattr(raw, "ndim", 0) > 0 and not is_frame(raw))


# The type of the config's key `rows`.
Rows = Annotated[
    RowsTable,
    checked(
        _read_rows, json_schema_input_type=RowsTable | dict[str, list[Any]] | list[dict[str, Any]]
    ),
]


def read_schedule(table: RowsTable, context: Context, used: Collection[str] = ()) -> "Schedule":
    """Find the header and the rows. The names of the parameters that are `used` help in that."""
    with located(table.file):
        if isinstance(table.file, Frame):
            return Schedule(table, FrameSource(table.file))
        return Schedule(table, FileSource(table, context, [*used, table.name or "mark"]))


class Schedule:
    """`lines` has each row's line in the file; the rows of a DataFrame count from 1.

    `faults` says, by the place of a row, why it cannot be used whichever columns are.
    """

    def __init__(self, table: RowsTable, source: FileSource | FrameSource) -> None:
        self.table, self._source, self._headings = table, source, source.headings
        self.lines, self.faults = source.lines, source.faults
        for name in table.columns:
            self._find(name)
        if isinstance(table.unit, dict):
            for name in table.unit:
                with located("unit"):
                    self._find(name)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def is_file(self) -> bool:
        """Whether `lines` are those of a file."""
        return isinstance(self._source, FileSource)

    def __contains__(self, name: str) -> bool:
        return bool(self._candidates(name))

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The usual name of each column. `column` also takes others, and any case."""
        usual = (found[0].name.lower() for one in self._headings if (found := namings(one)))
        return tuple(dict.fromkeys([*self.table.columns, *usual]))

    @cached_property
    def names(self) -> NDArray[np.object_] | None:
        """Each row's name, or "" if its cell is empty; None if no column names the rows."""
        name = self.table.name or next((one for one in _USUAL_NAMES if one in self), None)
        if name is None or (not self.table.name and len(self._candidates(name)) > 1):
            return None
        return np.asarray(self.column(name, "text").values, dtype=object)

    def place(self, row: int) -> str:
        """For a message: "line 7 (B3)"."""
        name = "" if self.names is None else self.names[row]
        return f"{self._source.counted_in} {self.lines[row]}" + (f" ({name})" if name else "")

    def column(self, name: str, wanted: str | None = None) -> NumberColumn | TextColumn:
        """Read a column as "text", as a key of `DIMENSIONS`, or else as what it seems to hold.

        A dimension only guides the reading, so the caller checks that of the result.
        """
        with located(self.table.file), settling():
            heading, naming = self._find(name)
            if wanted == "text":
                return columns.text_column(str(heading), self._source.cells(heading))
            wanted = wanted if wanted in DIMENSIONS else None
            found = self._read(heading, self._unit(name, heading, naming, wanted), wanted)
            is_bare = isinstance(found, NumberColumn) and found.exponents == NUMBER
            if is_bare and wanted and wanted != "number":
                example = DIMENSIONS[wanted].examples[0]
                raise SweepError(
                    f'{heading} states no unit that is known; write it like "{naming.name} '
                    f"""[{example}]", or give it as in {in_config("unit", name, f'"{example}"')}"""
                )
            return found

    def _unit(
        self, name: str, heading: Column, naming: Naming, wanted: str | None
    ) -> Stated | None:
        given = self.table.unit
        typed = given if isinstance(given, dict) else {name: given} if wanted == "length" else {}
        text = next((unit for key, unit in typed.items() if key.lower() == name.lower()), "")
        return heading_unit(heading, naming, wanted) or (
            stated_unit(text, wanted) if text else None
        )

    def _read(
        self, heading: Column, stated: Stated | None, wanted: str | None
    ) -> NumberColumn | TextColumn:
        if (numbers := self._source.numbers(heading)) is not None:
            with located(str(heading)):
                return columns.array_column(str(heading), numbers, stated, wanted)
        cells = self._source.cells(heading)
        found = stated or columns.unit_of_cells(cells, wanted)
        if not found:
            return columns.text_column(str(heading), cells)
        marks = cache(lambda: decimal_marks(cells.distinct) or self._source.marks)

        def settle(cell: str) -> str:
            return self.table.decimal or settled_mark(
                cell,
                marks(),
                self._source.delimiter,
                lambda: self.place(int(np.argmax(cells.codes == cells.distinct.index(cell)))),
            )

        return columns.number_column(str(heading), cells, found, bool(stated), settle)

    def _candidates(self, name: str) -> list[tuple[Column, Naming]]:
        """The columns that have the best claim to `name`."""
        place = next((v for k, v in self.table.columns.items() if k.lower() == name.lower()), name)
        typed = parameter_name(str(place))
        if isinstance(place, int):
            found = [one for one in self._headings if one.index + 1 == place]
        else:
            found = [one for one in self._headings if one.heading == place != typed]
        if found:
            return [(one, (*namings(one), Naming(name, (), 0))[0]) for one in found]
        claims = [
            ((max(naming.rank, 0), naming.name != typed), one, naming)
            for one in self._headings
            for naming in namings(one)[::-1]
            if naming.name.lower() == typed.lower()
        ]
        best = min((merit for merit, *_ in claims), default=None)
        return list({one: naming for merit, one, naming in claims if merit == best}.items())

    def _find(self, name: str) -> tuple[Column, Naming]:
        found = self._candidates(name)
        if not found:
            typed = str(self.table.columns.get(name, name))
            others = [one for one in self.parameters if one not in self.table.columns]
            raise SweepError(f'no column "{typed}"{suggestion(typed, others)}')
        if len(found) > 1:
            places = either(f"{one.heading} (column {one.index + 1})" for one, _ in found)
            setting = in_config("columns", name, str(found[0][0].index + 1))
            raise SweepError(f"{name} could be {places}; say which, as in {setting}")
        return found[0]
