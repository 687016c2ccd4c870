"""A DataFrame, or a dict of arrays, in the place of a file."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.readers.formats.grid_rows import Grid, Numeral, Row, cell_text, check_rows
from sweep.units.arrays import is_array, read_array, states_unit


class Frame(str):
    """What messages call such a table. `columns` are its headings, each with its array."""

    columns: list[tuple[str, Any]]
    size: int


def is_frame(raw: object) -> bool:
    """Whether `raw` holds columns."""
    return isinstance(raw, Mapping) or hasattr(raw, "columns")


def read_frame(raw: Any) -> Frame:
    """The columns of `raw`, uncopied. An index of names is the first of them."""
    frame = Frame("columns" if isinstance(raw, Mapping) else "DataFrame")
    frame.columns = [(_heading(key), column) for key, column in raw.items()]
    if not isinstance(raw, Mapping):
        levels = map(raw.index.get_level_values, range(raw.index.nlevels))
        named = [level for level in levels if level.name or level.dtype.kind == "O"]
        frame.columns[:0] = [
            (str(level.name or "name"), _as_column(level, raw.attrs))
            for level in named
            if (level.name or "name") not in raw.columns
        ]
    sizes = {_length(heading, column): heading for heading, column in frame.columns}
    if len(sizes) > 1:
        found = " and ".join(f'"{heading}" has {size:,}' for size, heading in sizes.items())
        raise SweepError(f"give each column the same number of values; {found}")
    frame.size = next(iter(sizes), 0)
    if not frame.size:
        raise SweepError("the table has no rows")
    return frame


def _heading(key: object) -> str:
    """A heading of several levels, such as ("span", "m"), has its last in brackets."""
    if isinstance(key, tuple) and len(key) > 1:
        return f"{' '.join(map(str, key[:-1]))} [{key[-1]}]"
    return str(key)


def _as_column(level: Any, attrs: Mapping[str, Any]) -> Any:
    column = level.to_series()
    column.attrs = attrs
    return column


def _length(heading: str, column: Any) -> int:
    values = column.get("values") if isinstance(column, Mapping) else column
    if isinstance(values, list | tuple | range) or getattr(values, "ndim", 0) == 1:
        return len(values)  # type: ignore[arg-type]
    raise SweepError(f'the column "{heading}" must be a list, or an array of one dimension')


def frame_cell(value: Any) -> str:
    """One value as a cell, with all its digits."""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else Numeral(float(value))
    if hasattr(value, "to_root_units"):
        measured = read_array(value)
        return Numeral(f"{float(measured.values)!r} {measured.exponents.unit}".removesuffix(" 1"))
    text = cell_text(value.item() if isinstance(value, np.generic) else value)
    return "" if text in ("<NA>", "NaT") else text


def frame_grids(frame: Frame) -> list[Grid]:
    """For the readers of files. Its lines are its rows, counted from 1."""
    check_rows(frame.size)
    return [Grid(partial(_rows, frame))]


def _rows(frame: Frame) -> Iterator[Row]:
    headings, columns = [], []
    for heading, column in frame.columns:
        with located(heading):
            measured = read_array(column) if is_array(column) and states_unit(column) else None
        has_unit = measured is not None and measured.unit
        headings.append(
            f"{heading} [{measured.exponents.unit}]" if measured and has_unit else heading
        )
        columns.append(measured.values if measured else column)
    yield Row(0, headings)
    for line, values in enumerate(zip(*map(frame_values, columns), strict=True), 1):
        if any(cells := list(map(frame_cell, values))):
            yield Row(line, cells)


def frame_values(column: Any) -> np.ndarray:
    """A column's values as they are, one object each."""
    if isinstance(column, list | tuple):
        return np.fromiter(column, object, len(column))
    return np.asarray(column["values"] if isinstance(column, Mapping) else column, dtype=object)
