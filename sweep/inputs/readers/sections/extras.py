"""What a section table gives beside sizes: capacities, a size factor, mass and creep."""

from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column, Field, is_unit_text
from sweep.inputs.readers.tables.notes import lines_text
from sweep.inputs.readers.tables.table_reader import UnsettledError, UserTable, Values
from sweep.study.materials import CREEP
from sweep.study.sections import DESIGN_VALUES, STATED_MASS

# These mean a mass only over a unit of mass per length.
_MASS_SYMBOLS = Field("mass_per_length", "m|G|W|wt|masse|massa( linear)?|gewicht|peso")


def read_extras(
    table: UserTable, shape: str, rows: list[Row], needs_mass: bool
) -> dict[str, Values]:
    """The file's mass is that of some material, so a shape with a geometry takes it only if the
    study `needs_mass` from it, or `columns` names it."""
    named = table.options.columns.keys()
    keys = [*DESIGN_VALUES, *(CREEP if shape == "rigidity" else ())]
    masses: tuple[str, ...] = ("mass_per_length",) if shape == "rigidity" else STATED_MASS[::-1]
    if named & set(masses):
        masses = tuple(key for key in masses if key in named)
    elif not needs_mass and shape != "rigidity":
        masses = ()
    found = {key: values for key in keys if (values := _read(table, key, rows))}
    for key in masses:
        if values := _read(table, key, rows):
            return found | {key: values}
    return found


def _read(table: UserTable, key: str, rows: list[Row]) -> Values | None:
    """A column that the user has not named is passed over, with a note, if it is in doubt."""
    found = [column for column in table.candidates(key, rows) if is_filled(column, rows)]
    if key == "mass_per_length" and not found:
        found = [
            c for c in table.candidates(key, rows, _MASS_SYMBOLS) if table.reading(key, c).unit
        ]
    if key == "end_reaction_capacity" and not found and key not in table.options.columns:
        found = _under_heading(table, key, rows)
    try:
        if key == "end_reaction_capacity" and len(found) > 1:
            found = _least(table, key, found, rows)
        values = table.pick(key, rows, found) if found else _mention_doubt(table, key)
    except (SweepError, UnsettledError) as doubt:
        if key in table.options.columns:
            raise
        table.report.notes.append(f"{key} was not read: {doubt}")
        return None
    return values and _sound(table, key, values, rows)


def _mention_doubt(table: UserTable, key: str) -> Values | None:
    """A symbol in a unit of another kind, as m in kg/m, is simply another quantity."""
    for column in table.columns if key not in table.options.columns else ():
        reading = column.recognised(table.fields[key])
        if reading and reading.doubt and not is_unit_text(reading.doubt):
            raise table.missing(key)
    return None


def _under_heading(table: UserTable, key: str, rows: list[Row]) -> list[Column]:
    """The columns that one heading for `key` spans, each named for its length of bearing."""
    field = table.fields[key]
    return [
        column
        for column in table.columns
        if any(map(field.is_named, (*column.above, column.group))) and is_filled(column, rows)
        if not table.is_wanted(column)
        and (table.reading(key, column).unit or not any(column.extras))
    ]


def _least(table: UserTable, key: str, found: list[Column], rows: list[Row]) -> list[Column]:
    """Makers list an end reaction for several bearings. The least holds for all of them."""
    first, *others = (table.as_written(key, column, rows).numbers for column in found)
    units = {table.reading(key, column).unit for column in found} - {None}
    if len(units) > 1 or any((other < first).any() for other in others):
        return found
    table.report.notes.append(
        f"{key} is the least of {len(found)} columns; choose another with columns"
    )
    return found[:1]


def _sound(table: UserTable, key: str, values: Values, rows: list[Row]) -> Values:
    """A cell that cannot be used costs the row that value, and not its sizes."""
    bad = [row.line for row, number in zip(rows, values.numbers, strict=True) if number < 0]
    if lines := [*bad, *values.faults]:
        table.report.cautions.append(
            f"{lines_text(lines)}: {key} is not a number above zero, and was left empty"
        )
    good = values.numbers >= 0 if key in CREEP else values.numbers > 0
    return replace(values, numbers=np.where(good, values.numbers, np.nan))
