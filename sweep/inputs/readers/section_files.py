"""Sections from a user's table."""

from dataclasses import dataclass
from itertools import compress
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import WithJsonSchema

from sweep.display.counts import counted
from sweep.errors import SweepError, suggestion
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import checked
from sweep.inputs.readers.grids import Row
from sweep.inputs.readers.names import name_column, names_in
from sweep.inputs.readers.options import TableFile
from sweep.inputs.readers.section_checks import published
from sweep.inputs.readers.section_fields import SECTION_FIELDS
from sweep.inputs.readers.section_shapes import FILE_SHAPES, Family, group_rows
from sweep.inputs.readers.section_sizes import SizeReader
from sweep.inputs.readers.table_reader import Floats, UserTable, open_table


def _read_shape(raw: object) -> str:
    if str(raw) not in FILE_SHAPES:
        raise SweepError(f'a file cannot hold the shape "{raw}"{suggestion(str(raw), FILE_SHAPES)}')
    return str(raw)


class SectionFile(TableFile):
    """Sections read from a CSV, TSV or XLSX file."""

    name: str | None = None
    shape: Annotated[
        str | None, checked(_read_shape), WithJsonSchema({"enum": list(FILE_SHAPES)})
    ] = None


@dataclass(frozen=True)
class SectionRows:
    """Rows of one shape, in SI. An optional size is absent or NaN where the file gives none.

    `area` and `second_moment` are the file's own, or NaN.
    """

    shape: str
    names: list[str]
    sizes: dict[str, Floats]
    lines: NDArray[np.int64]
    area: Floats
    second_moment: Floats


def read_sections(table: SectionFile, context: Context) -> list[SectionRows]:
    """The usable rows of the file, in groups of one shape. A shape may have several groups."""
    with open_table(table, context.folder, SECTION_FIELDS) as source:
        families = group_rows(source, name_column(source), table.shape)
        groups = [_read_group(source, *pair, table.name) for pair in families.items()]
        source.report.deliver(sum(len(group.lines) for group in groups), context.notes)
    return [group for group in groups if len(group.lines)]


def _read_group(
    source: UserTable, family: Family, rows: list[Row], prefix: str | None
) -> SectionRows:
    reader = SizeReader(source, family, rows)
    sizes = reader.read()
    checks = {key: published(reader, key) for key in ("area", "second_moment")}
    names = name_column(source, reader.taken[next(iter(sizes))].column)
    usable = source.usable(rows)
    columns = {"name": names} | dict.fromkeys(sizes) | reader.taken | checks
    parts = [f"{key} from {column}" for key, column in columns.items() if column] + reader.remarks
    source.report.notes.append(
        f'{counted(int(usable.sum()), "row")} of shape "{family.shape}": {", ".join(parts)}'
    )
    area, second_moment = (
        np.where(found.numbers > 0, found.numbers, np.nan) if found else np.full(len(rows), np.nan)
        for found in checks.values()
    )
    kept = list(compress(rows, usable))
    return SectionRows(
        family.shape,
        names_in(names, kept, prefix),
        {key: values[usable] for key, values in sizes.items()},
        np.array([row.line for row in kept], dtype=np.int64),
        area[usable],
        second_moment[usable],
    )
