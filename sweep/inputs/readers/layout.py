"""Where the table is in a file: its sheet or delimiter, its header, its units and its rows."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from sweep.errors import SweepError, either
from sweep.inputs.readers.cells import is_blank, is_number
from sweep.inputs.readers.grids import Grid, Row, check_quotes
from sweep.inputs.readers.headings import Column, is_unit_text, spelling

HEADER_WITHIN = 100  # rows
COLUMNS = 1000

# Whether a column holds one of the quantities that the caller wants.
Wanted = Callable[[Column], bool]


@dataclass(frozen=True)
class Layout:
    """`rows` are those below the header, without repeats of it."""

    grid: Grid
    header: Row
    columns: list[Column]
    rows: list[Row]


def find_layout(grids: list[Grid], wanted: Wanted) -> Layout:
    """The table whose header names the most quantities."""
    grid, start = _best_grid(grids, wanted)
    rows = list(grid.rows())
    if grid.delimiter:
        check_quotes(rows, grid.delimiter)
    header, end = rows[start], start + 1
    if any(header.cells[COLUMNS:]):
        raise SweepError(f"the table has more than the limit of {COLUMNS:,} columns")
    while end < len(rows) and _heads(rows[end], wanted):
        end += 1
    others = [row for row in rows[max(start - 1, 0) : start] if _holds_units(row)]
    others += rows[start + 1 : end]
    columns = [
        Column(index, heading, tuple(row[index] for row in others))
        for index, heading in enumerate(header.cells[:COLUMNS])
    ]
    return Layout(grid, header, columns, _body(rows[end:], [header, *others], columns, wanted))


def _best_grid(grids: list[Grid], wanted: Wanted) -> tuple[Grid, int]:
    found = []
    for grid in grids:
        if top := list(islice(grid.rows(), HEADER_WITHIN)):
            start = _header_index(top, wanted)
            has_data = any(map(_numbers, top[start + 1 :]))
            merit = (_score(top[start], wanted), has_data, sum(map(bool, top[start].cells)))
            found.append((merit, grid, start))
    if not found:
        raise SweepError("the file is empty")
    sheets = [entry for entry in found if entry[1].sheet and entry[0][0] > 1 and entry[0][1]]
    if len(sheets) > 1:
        names = either(grid.sheet for _, grid, _ in sheets)
        raise SweepError(f'several sheets hold such a table; choose {names} with "sheet"')
    return max(sheets or found, key=lambda entry: entry[0])[1:]


def _header_index(top: list[Row], wanted: Wanted) -> int:
    """The best row of the first header. If none is recognised, the fullest row of words."""
    merits: list[tuple[int, int]] = []
    for row in top:
        score, numbers = _score(row, wanted), _numbers(row)
        if numbers and score < 2 and max(merits, default=(0, 0))[0] > 1:
            break
        words = sum(map(bool, row.cells)) - numbers
        merits.append((score, words) if score > numbers or score > 2 or not numbers else (0, 0))
    return merits.index(max(merits))


def _score(row: Row, wanted: Wanted) -> int:
    cells = enumerate(row.cells[:COLUMNS])
    return sum(wanted(Column(i, cell)) for i, cell in cells if cell and not is_number(cell))


def _numbers(row: Row) -> int:
    return sum(map(is_number, filter(None, row.cells[:COLUMNS])))


def _holds_units(row: Row) -> bool:
    filled = [cell for cell in row.cells[:COLUMNS] if not is_blank(cell) and cell != "1"]
    units = sum(map(is_unit_text, filled))
    return 2 * units >= len(filled) > 0 and not any(map(is_number, filled))


def _heads(row: Row, wanted: Wanted) -> bool:
    """Whether `row` is part of a header."""
    return _holds_units(row) or (not _numbers(row) and _score(row, wanted) > 1)


def _body(rows: list[Row], heads: list[Row], columns: list[Column], wanted: Wanted) -> list[Row]:
    """Drop repeats of the header. Refuse any other header: its columns or units may differ."""
    used = [column.index for column in columns if wanted(column)]
    repeats = [[spelling(head[index]) for index in used] for head in heads]
    body = []
    for row in rows:
        cells = [row[index] for index in used]
        if not any(cells) or any(cell[:1].isdigit() for cell in cells) or not _heads(row, wanted):
            body.append(row)
        elif list(map(spelling, cells)) not in repeats:
            raise SweepError(
                f"line {row.line} starts another table, with other columns or units; "
                "give each table a file or a sheet of its own"
            )
    return body
