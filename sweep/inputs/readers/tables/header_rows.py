"""A header of several rows: groups of columns, names, symbols and units."""

from collections.abc import Callable
from itertools import pairwise

from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.cells import is_blank, is_number
from sweep.inputs.readers.tables.headings import Column, is_unit_text, spelling

COLUMNS = 1000
_HEADER_ROWS = 4  # at most, on either side of the main one

# Whether a column holds one of the quantities that the caller wants.
Wanted = Callable[[Column], bool]


def rows_above(rows: list[Row], start: int) -> list[Row]:
    """The rows of the header over its main one: units, and headings of groups of columns."""
    found: list[Row] = []
    for index in range(start - 1, max(start - _HEADER_ROWS, -1), -1):
        row = rows[index]
        has_headings = any(row.cells[1:]) and not row[0].startswith("#")
        words = sum(map(bool, row.cells)) - 2 * count_numbers(row)
        if not (holds_units(row) and not found) and not (has_headings and words > 0):
            break
        found.insert(0, row)
    return found


def rows_below(rows: list[Row], start: int, wanted: Wanted) -> list[tuple[Row, bool]]:
    """The rows of the header under its main one, each with whether it holds units."""
    used = [i for i, cell in enumerate(rows[start].cells) if cell and wanted(Column(i, cell))]
    found: list[tuple[Row, bool]] = []
    for row in rows[start + 1 : start + 1 + _HEADER_ROWS]:
        own = Row(row.line, [row[index] for index in used])
        if count_numbers(own) and not holds_units(row):
            break
        has_units = holds_units(row) or (holds_units(own) and sum(map(bool, own.cells)) > 1)
        found.append((row, has_units))
    # A row of words that names no quantity is a heading only if another row of the header follows.
    while (
        found
        and not found[-1][1]
        and (count_numbers(found[-1][0]) or not _names(found[-1][0], rows[start], wanted))
    ):
        found.pop()
    return found


def _names(row: Row, header: Row, wanted: Wanted) -> bool:
    """Whether `row` names quantities, by itself or with `header`. Its first cell may be a mark."""
    cells = list(enumerate(row.cells[:COLUMNS]))
    named = [
        index
        for index, cell in cells
        if cell
        and (wanted(Column(index, cell)) or wanted(Column(index, cell, above=(header[index],))))
    ]
    return len(named) > 1 or (any(named) and not row[0])


def header_columns(
    above: list[Row], header: Row, below: list[tuple[Row, bool]], least: int
) -> list[Column]:
    """The columns that a header of several rows names, at `least` so many."""
    units = [row for row in above if holds_units(row)] + [row for row, unit in below if unit]
    upper = [row for row in above if not holds_units(row)]
    lower = [row for row, unit in below if not unit and row.cells != header.cells]
    names = [*upper, header, *lower]
    width = min(max(least, *(len(row.cells) for row in names)), COLUMNS)
    groups = _groups(names, width)
    columns = []
    for index in range(width):
        heading = header[index]
        over, under = (
            tuple(dict.fromkeys(row[index] for row in rows if row[index] not in ("", heading)))
            for rows in (upper, lower)
        )
        extras = tuple(row[index] for row in units if row[index] not in (heading, *over, *under))
        extras += tuple(filter(_is_plain_unit, under))
        under = tuple(title for title in under if not _is_plain_unit(title))
        columns.append(Column(index, heading, extras, over, under, groups[index]))
    return columns


def _is_plain_unit(text: str) -> bool:
    """Whether `text` is a unit, and not also a symbol such as t, tf or K."""
    return is_unit_text(text) and spelling(text) not in ("t", "tf", "k", "g", "n", "m")


def _groups(names: list[Row], width: int) -> list[str]:
    """For each column with nothing over its first name, the heading that spans it from the left."""
    groups = [""] * width
    for upper, lower in pairwise(names):
        spanning = ""
        for index in range(width):
            if upper[index] or not lower[index]:
                spanning = upper[index] if lower[index] and index else ""
            else:
                groups[index] = spanning or groups[index]
    return groups


def count_numbers(row: Row) -> int:
    """How many cells start like a number."""
    return sum(map(is_number, filter(None, row.cells[:COLUMNS])))


def holds_units(row: Row) -> bool:
    """Whether most cells are units, and none is a number."""
    filled = [cell for cell in row.cells[:COLUMNS] if not is_blank(cell) and cell != "1"]
    units = sum(map(is_unit_text, filled))
    numbers = any(is_number(cell) and not is_unit_text(cell) for cell in filled)
    return 2 * units >= len(filled) > 0 and not numbers and any(map(_is_unit_alone, filled))


def _is_unit_alone(text: str) -> bool:
    """t and tf are likelier symbols than tonnes, and "105 GPa" is a value."""
    return is_unit_text(text) and not is_number(text) and spelling(text) not in ("t", "tf")
