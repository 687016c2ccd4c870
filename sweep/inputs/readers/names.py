"""The column that names a table's rows."""

from collections.abc import Sequence

from sweep.inputs.readers.cells import is_blank, split
from sweep.inputs.readers.grids import Row
from sweep.inputs.readers.headings import Column
from sweep.inputs.readers.table_reader import UserTable


def name_column(table: UserTable, near: Column | None = None) -> Column | None:
    """The column that tells the most rows apart; of equals, the last one before `near`.

    If no heading is recognised, it is a column of text that is not a quantity.
    """
    rows = table.rows
    found = table.candidates("name", rows)
    if "name" not in table.options.columns and not any(_tells_apart(c, rows) for c in found):
        found += [c for c in table.columns if not table.is_wanted(c) and _is_text(c, rows)][:1]
    if not found:
        return None
    most = max(_distinct(column, rows) for column in found)
    best = [column for column in found if _distinct(column, rows) >= 0.95 * most]
    before = [column for column in best if near and column.index < near.index]
    # Where a table repeats its columns in other units, so does it its names.
    twins = [c for c in before if sum(c.heading == other.heading for other in best) > 1]
    return twins[-1] if twins else best[0]


def names_in(column: Column | None, rows: Sequence[Row], prefix: str | None) -> list[str]:
    """The name in each row, on one line and after `prefix`; "" where there is neither."""
    cells = (row[column.index] if column else "" for row in rows)
    names = ["" if is_blank(cell) else " ".join(cell.split()) for cell in cells]
    if not prefix:
        return names
    return [f"{prefix} {name or f'line {row.line}'}" for name, row in zip(names, rows, strict=True)]


def _distinct(column: Column, rows: Sequence[Row]) -> int:
    return len({row[column.index] for row in rows} - {""})


def _tells_apart(column: Column, rows: Sequence[Row]) -> bool:
    return 2 * _distinct(column, rows) > len(rows)


def _is_text(column: Column, rows: Sequence[Row]) -> bool:
    cells = [row[column.index] for row in rows[:100]]
    worded = sum(bool(split(cell)[1]) and not is_blank(cell) for cell in cells)
    return 2 * worded > len(cells) and _tells_apart(column, rows)
