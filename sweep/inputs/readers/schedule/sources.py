"""Where a schedule's cells come from: a file, or arrays."""

import warnings
from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepWarning
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.formats.frames import Frame, frame_cell, frame_values
from sweep.inputs.readers.schedule.columns import Cells, distinct_cells
from sweep.inputs.readers.schedule.headings import has_unit
from sweep.inputs.readers.schedule.rows import find_schedule, member_rows
from sweep.inputs.readers.tables.cells import decimal_marks
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.notes import Report
from sweep.inputs.readers.tables.options import TableFile
from sweep.units.arrays import is_array

_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal")


class FileSource:
    """`faults` are by the place of a row."""

    counted_in = "line"

    def __init__(self, table: TableFile, context: Context, used: Collection[str]) -> None:
        layout, report = find_schedule(table, context.folder, used), Report(table.file)
        self.rows, self.headings = member_rows(layout, report), layout.columns
        self.delimiter = layout.grid.delimiter
        self.lines = np.array([row.line for row in self.rows], dtype=np.int64)
        places = self.lines.searchsorted(list(report.faults)).tolist()
        self.faults = dict(zip(places, report.faults.values(), strict=True))
        if layout.grid.sheet:
            report.notes.append(f'read sheet "{layout.grid.sheet}"')
        context.notes.extend(f"{table.file}: {note}" for note in report.notes)
        for caution in report.cautions:
            warnings.warn(f"{table.file}: {caution}", SweepWarning, stacklevel=2)

    def cells(self, heading: Column) -> Cells:
        """The cells under `heading`."""
        return distinct_cells([row[heading.index] for row in self.rows])

    def numbers(self, heading: Column) -> Any:
        """A file has only cells."""
        return None

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the columns with a unit prove."""
        places = [heading.index for heading in self.headings if has_unit(heading)]
        return decimal_marks(row[place] for row in self.rows for place in places)


class FrameSource:
    """No Python runs for each row, but for each distinct text."""

    counted_in, delimiter = "row", ""

    def __init__(self, frame: Frame) -> None:
        self.arrays = [column for _, column in frame.columns]
        self.headings = [Column(index, text) for index, (text, _) in enumerate(frame.columns)]
        self.lines: NDArray[np.int64] = np.arange(1, frame.size + 1)
        self.faults: dict[int, str] = {}
        self.marks: set[str] = set()

    def cells(self, heading: Column) -> Cells:
        """The values under `heading`, as cells."""
        import pandas as pd

        column = self.arrays[heading.index]
        values = column if isinstance(column, pd.Series) else frame_values(column)
        try:
            codes, distinct = pd.factorize(values)
        except TypeError:  # it holds lists or the like
            return distinct_cells(list(map(frame_cell, values)))
        return Cells([*map(frame_cell, distinct), ""], np.where(codes < 0, len(distinct), codes))

    def numbers(self, heading: Column) -> Any:
        """The column as something for `read_array`; None if it holds any text."""
        import pandas as pd

        column = self.arrays[heading.index]
        if is_array(column):
            return column
        values = pd.Series(frame_values(column), copy=False)
        return values if pd.api.types.infer_dtype(values) in _NUMBERS else None
