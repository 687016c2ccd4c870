"""The one reader of users' tables. It takes what a file states and asks about the rest."""

import copy
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, either, located, suggestion
from sweep.inputs.readers.formats.frames import Frame, frame_grids
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.formats.grids import read_grids
from sweep.inputs.readers.tables.cells import cell_value, decimal_marks, is_blank
from sweep.inputs.readers.tables.column_finder import ColumnFinder, Phrase
from sweep.inputs.readers.tables.headings import Column, Field, is_unit_text
from sweep.inputs.readers.tables.layout import find_layout
from sweep.inputs.readers.tables.notes import Report
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.rows import data_rows
from sweep.study import size_limits
from sweep.units.names import DIMENSIONS, Unit, read_unit

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class UnsettledError(Exception):
    """A doubt about a whole column, on its way past the handling of faults in single cells."""


@dataclass(frozen=True)
class Values:
    """One column in SI: NaN where a cell is blank, or has a fault. `faults` are by line."""

    column: Column
    numbers: Floats
    unit: str
    faults: dict[int, str]

    def __str__(self) -> str:
        return f"{self.column} ({self.unit})" if self.unit else str(self.column)


def in_config(setting: str, key: str, value: str) -> str:
    """A setting as a config has it."""
    return f"{setting} = {{ {key} = {value} }}" if key else f"{setting} = {value}"


@contextmanager
def open_table(
    options: TableFile, folder: Path, fields: Mapping[str, Field], phrase: Phrase = in_config
) -> Iterator["UserTable"]:
    """Read the table. Any error inside the block names the file."""
    with located(options.file), settling():
        yield UserTable(options, folder, fields, phrase)


@contextmanager
def settling() -> Iterator[None]:
    """Where a doubt about a whole column becomes an error."""
    try:
        yield
    except UnsettledError as error:
        raise SweepError(str(error)) from None


def settled_mark(
    cell: str,
    proven: set[str],
    delimiter: str,
    place: Callable[[], str],
    phrase: Phrase = in_config,
) -> str:
    """The decimal mark of a cell such as 1,250, from the marks that other cells have `proven`."""
    marks = proven | {"."} if delimiter == "," and "." in cell else proven
    if len(marks) == 1:
        return next(iter(marks))
    point, comma = (phrase("decimal", "", f'"{mark}"') for mark in ".,")
    raise UnsettledError(
        f'{place()}: "{cell}" is ambiguous: its mark may be for thousands or for decimals; '
        f"set {point} or {comma}"
    )


class UserTable(ColumnFinder):
    """The rows of a file, and its columns by the keys of `fields`."""

    def __init__(
        self, options: TableFile, folder: Path, fields: Mapping[str, Field], phrase: Phrase
    ) -> None:
        super().__init__(options, fields, phrase)
        self.report = Report(options.file)
        self._check_options()
        if isinstance(options.file, Frame):
            grids = frame_grids(options.file)
        else:
            grids = read_grids(folder / options.file, options.sheet, options.encoding)
        named = [options.columns.get(key) for key in fields if fields[key].dimension != "text"]
        numbered = [place for place in named if isinstance(place, int) and place > 0]
        # This keeps the rows too, so that the id of a list stays its own.
        self._values: dict[tuple[object, ...], tuple[Sequence[Row], Values]] = {}
        self.layout = find_layout(grids, self.is_wanted, numbered)
        self.columns = self.layout.columns
        self._used = [column.index for column in self.columns if self.is_wanted(column)]
        self.rows = data_rows(self.layout, self._used, self.report)
        if not self.rows:
            raise self.report.refusal()
        if self.layout.grid.sheet:
            self.report.notes.append(f'read sheet "{self.layout.grid.sheet}"')

    def on_trial(self) -> "UserTable":
        """The same table with a report of its own, for a reading that may be dropped."""
        trial = copy.copy(self)
        trial.report = Report(self.options.file)
        return trial

    def pick(self, key: str, rows: Sequence[Row], found: list[Column]) -> Values | None:
        """The values of `key` from the column in `found`, or the first of several that agree."""
        if not found:
            self.report.cautions += self._doubts(key)
            return None
        if len(found) > 1 and not self._agree(key, found, rows):
            raise self._two_candidates(key, found)
        return self.values(key, found[0], rows)

    def require(self, key: str, rows: Sequence[Row], found: list[Column], hint: str = "") -> Values:
        """Like `pick`, for a key that every row needs above zero."""
        values = self.pick(key, rows, found)
        if values is None:
            raise self.missing(key, hint)
        self.accept(key, values, rows, values.numbers > 0, "above zero")
        return values

    def accept(
        self, key: str, values: Values, rows: Sequence[Row], good: NDArray[np.bool_], need: str
    ) -> None:
        """Leave out the rows where `values` has a fault or is not `good`."""
        for line, fault in values.faults.items():
            self.report.leave_out(line, fault)
        for index in np.flatnonzero(~good).tolist():
            fault = "is empty" if math.isnan(values.numbers[index]) else f"must be {need}"
            self.report.leave_out(rows[index].line, f"{key} {fault}")

    def usable(self, rows: Sequence[Row]) -> NDArray[np.bool_]:
        """Which of `rows` have not been left out."""
        return np.array([row.line not in self.report.faults for row in rows], dtype=np.bool_)

    def missing(self, key: str, hint: str = "") -> SweepError:
        """The error for a key that has no column."""
        if doubts := self._doubts(key):
            return SweepError(doubts[0])
        if self.layout.header is None:
            return SweepError(
                f"the table has no header; give the number of each column, counted from 1, as in "
                f"{self.phrase('columns', key, 'NUMBER')}{hint}"
            )
        headings = [str(column) for column in self.columns if column.titles]
        return SweepError(
            f"no column of numbers for {key}; name it with "
            f"""{self.phrase("columns", key, '"HEADING"')}{hint}. """
            f"The header on line {self.layout.header.line} has {', '.join(headings[:20])}"
            + (", ..." if headings[20:] else "")
        )

    def as_written(self, key: str, column: Column, rows: Sequence[Row]) -> Values:
        """The numbers of a column, whatever its unit. A cell with a unit of its own is in SI."""
        return self.values(key, column, rows, Unit("", Fraction(1)))

    def given_unit(self, key: str) -> Unit | None:
        """The unit that the user gave for `key`, for use where the file states none."""
        given, dimension = self.options.unit, self.fields[key].dimension
        if dimension == "number":
            return Unit("", Fraction(1))
        if isinstance(given, dict):
            return read_unit(given[key], dimension) if key in given else None
        return read_unit(given, dimension) if given and dimension == self._main_dimension else None

    def values(
        self, key: str, column: Column, rows: Sequence[Row], unit: Unit | None = None
    ) -> Values:
        """Read `column` as `key`. `unit` overrides that of the heading and that of the user."""
        unit = unit or self._column_unit(key, column)
        known = (key, column, id(rows), unit)
        if known not in self._values:
            self._values[known] = rows, self._read(key, column, rows, unit)
        return self._values[known][1]

    def _read(self, key: str, column: Column, rows: Sequence[Row], unit: Unit | None) -> Values:
        dimension, seen = self.fields[key].dimension, {}

        def size() -> Fraction:
            if unit is None:
                raise self._no_unit(key, column)
            seen[unit.text] = True
            return unit.size

        @cache
        def read(cell: str, _: type) -> float | str:
            """The value or the fault. The type keeps a workbook's 1.125 apart from the text."""
            if is_blank(cell):
                return math.nan
            try:
                number, own = cell_value(cell, dimension, size, self._decimal_mark)
            except SweepError:
                return f'{key} "{cell:.30}" is not {DIMENSIONS[dimension].phrase}'
            seen[own] = True
            in_range = not number or size_limits.SMALLEST <= abs(number) <= size_limits.LARGEST
            return number if in_range else f'{key} "{cell:.30}" is out of range'

        found = [read(row[column.index], type(row[column.index])) for row in rows]
        faults = {
            row.line: one for row, one in zip(rows, found, strict=True) if isinstance(one, str)
        }
        numbers = np.array([math.nan if isinstance(one, str) else one for one in found])
        return Values(column, numbers, " and ".join(filter(None, seen)), faults)

    @cached_property
    def _main_dimension(self) -> str:
        """That of the first field: a single `unit` is for the columns of this dimension."""
        return next(iter(self.fields.values())).dimension

    def _check_options(self) -> None:
        unit = self.options.unit
        measured = [key for key, field in self.fields.items() if field.dimension != "text"]
        for setting, keys, known in (
            ("columns", self.options.columns, list(self.fields)),
            ("unit", unit if isinstance(unit, dict) else (), measured),
        ):
            for key in keys:
                if key not in known:
                    raise SweepError(f'{setting}: no key "{key}"{suggestion(str(key), known)}')
        with located("unit"):
            for key in measured:
                self.given_unit(key)

    def _column_unit(self, key: str, column: Column) -> Unit | None:
        reading, given = self.reading(key, column), self.given_unit(key)
        if not reading.unit and is_unit_text(reading.doubt):
            raise SweepError(f'{column} is in "{reading.doubt}", which is not a unit of {key}')
        if reading.unit and given and reading.unit.size != given.size:
            self.report.notes.append(f"{column} states its unit, so {given.text} does not apply")
        return reading.unit or given

    def _no_unit(self, key: str, column: Column) -> UnsettledError:
        dimension = self.fields[key].dimension
        example, *others = (
            ("mm", "cm", "in") if dimension == "length" else DIMENSIONS[dimension].examples
        )
        alone = dimension == self._main_dimension and not isinstance(self.options.unit, dict)
        setting = self.phrase("unit", "" if alone else key, f'"{example}"')
        return UnsettledError(
            f"{column} states no unit for {key}; put it in the heading, or give it as in {setting}"
            f" (or {either(others)}, whichever it is in)"
        )

    def _agree(self, key: str, found: list[Column], rows: Sequence[Row]) -> bool:
        """Whether columns are copies, or the same but for the rounding of a conversion."""
        stated = [self.reading(key, column).unit for column in found]
        if len(set(stated)) == 1:
            return len({tuple(row[column.index] for row in rows) for column in found}) == 1
        if not all(stated):
            return False
        first, *others = (self.values(key, column, rows).numbers for column in found)
        return all(np.allclose(first, other, 0.02, 0, equal_nan=True) for other in others)

    def _two_candidates(self, key: str, found: list[Column]) -> SweepError:
        headings = [str(column).strip('"') for column in found]
        distinct = len(set(headings)) == len(headings) and all(c.titles for c in found)
        choice = str(found[0]) if distinct else str(found[0].index + 1)
        places = (
            either(headings) if distinct else " or ".join(f"column {c.index + 1}" for c in found)
        )
        return SweepError(
            f"{key} could be {places}, and they differ; "
            f"say which, as in {self.phrase('columns', key, choice)}"
        )

    @cached_property
    def _proven_marks(self) -> set[str]:
        return decimal_marks(row[index] for row in self.rows for index in self._used)

    def _decimal_mark(self, cell: str) -> str:
        """The decimal mark of a cell such as 1,250 or 1.250, from the file's other numbers."""

        def place() -> str:
            return f"line {next(row.line for row in self.rows if cell in row.cells)}"

        return self.options.decimal or settled_mark(
            cell, self._proven_marks, self.layout.grid.delimiter, place, self.phrase
        )
