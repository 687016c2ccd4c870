"""Where the table is in a file: its sheet or delimiter, its header, its units and its rows."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

from sweep.errors import SweepError, either
from sweep.inputs.readers.formats.grid_rows import Grid, Row
from sweep.inputs.readers.formats.grids import check_quotes
from sweep.inputs.readers.tables.cells import is_blank, is_number, split
from sweep.inputs.readers.tables.header_rows import (
    COLUMNS,
    Wanted,
    count_numbers,
    header_columns,
    holds_units,
    rows_above,
    rows_below,
)
from sweep.inputs.readers.tables.headings import Column, spelling

HEADER_WITHIN = 100  # rows


@dataclass(frozen=True)
class Layout:
    """`rows` are those below the header, without repeats of it. `header` is None if it has none."""

    grid: Grid
    header: Row | None
    columns: list[Column]
    rows: list[Row]


def find_layout(grids: list[Grid], wanted: Wanted, numbered: Collection[int] = ()) -> Layout:
    """The table whose header names the most quantities. The user has `numbered` some columns."""
    grid, start = _best_grid(grids, wanted)
    rows = list(grid.rows())
    if grid.delimiter:
        check_quotes(rows, grid.delimiter)
    header = rows[start]
    if any(header.cells[COLUMNS:]):
        raise SweepError(f"the table has more than the limit of {COLUMNS:,} columns")
    width = min(max(len(row.cells) for row in rows[start:][:HEADER_WITHIN]), COLUMNS)
    if _has_no_header(header, wanted, numbered, width):
        columns = [Column(index, "") for index in range(width)]
        return Layout(grid, None, columns, [row for row in rows if not _counts_columns(row, "0")])
    above, below = rows_above(rows, start), rows_below(rows, start, wanted)
    # A workbook's rows end at their last cell, and its last columns may have no heading.
    columns = header_columns(above, header, below, 0 if grid.delimiter else width)
    rest = rows[start + 1 + len(below) :]
    rest = rest[1:] if rest and _counts_columns(rest[0], "01") else rest
    heads = [*above, header, *(row for row, _ in below)]
    return Layout(grid, header, columns, _body(rest, heads, columns, wanted))


def _has_no_header(best: Row, wanted: Wanted, numbered: Collection[int], width: int) -> bool:
    """Whether even the likeliest header is a row of data, or a title over `width` columns."""
    filled = sum(map(bool, best.cells))
    if numbered:
        is_data = all(is_number(cell) or is_blank(cell) for cell in (best[n - 1] for n in numbered))
        is_data = is_data and count_numbers(best) > 0
    else:
        is_data = 2 * count_numbers(best) >= filled > 1
    return _score(best, wanted) < 2 and (is_data or (filled == 1 and width > 2))


def _counts_columns(row: Row, starts: str) -> bool:
    """Whether `row` only numbers the columns, from one of `starts`."""
    if len(row.cells) < 5 or not row[0] or row[0] not in starts:
        return False
    return row.cells == [str(int(row[0]) + index) for index in range(len(row.cells))]


def _best_grid(grids: list[Grid], wanted: Wanted) -> tuple[Grid, int]:
    found = []
    for grid in grids:
        if top := list(islice(grid.rows(), HEADER_WITHIN)):
            start = _header_index(top, wanted)
            has_data = any(map(count_numbers, top[start + 1 :]))
            merit = (
                _score(top[start], wanted),
                has_data,
                _plain_numbers(top),
                len(top[start].cells),
            )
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
        score, numbers = _score(row, wanted), count_numbers(row)
        is_below = (numbers and score < 2) or holds_units(row)
        if is_below and max(merits, default=(0, 0))[0] > 1:
            break
        words = sum(map(bool, row.cells)) - numbers
        merits.append((score, words) if score > numbers or score > 2 or not numbers else (0, 0))
    return merits.index(max(merits))


def _score(row: Row, wanted: Wanted) -> int:
    """How many different quantities it names. A row of units repeats m, which is also a symbol."""
    cells = set(filter(None, row.cells[:COLUMNS]))
    named = {cell for cell in cells if not is_number(cell) and wanted(Column(-1, cell))}
    return len(named) + sum(
        wanted(Column(i, ""))
        for i, cell in enumerate(row.cells[:COLUMNS])
        if cell and cell not in named and not is_number(cell)
    )


def _plain_numbers(rows: list[Row]) -> int:
    """How many cells are numbers and nothing else, as few are under a wrong delimiter."""
    return sum(
        is_number(cell) and not split(cell)[1] for row in rows[:12] for cell in row.cells[:50]
    )


def _heads(row: Row, wanted: Wanted) -> bool:
    """Whether `row` is part of a header."""
    return holds_units(row) or (not count_numbers(row) and _score(row, wanted) > 1)


def _body(rows: list[Row], heads: list[Row], columns: list[Column], wanted: Wanted) -> list[Row]:
    """Drop repeats of the header. Refuse any other header: its columns or units may differ."""
    used = [column.index for column in columns if wanted(column)]
    repeats = [[spelling(head[index]) for index in used] for head in heads]
    body = []
    for place, row in enumerate(rows):
        cells = [row[index] for index in used]
        if not any(cells) or any(cell[:1].isdigit() for cell in cells) or not _heads(row, wanted):
            body.append(row)
        elif list(map(spelling, cells)) not in repeats:
            if not any(map(count_numbers, rows[place:])):
                break  # a legend of the symbols
            raise SweepError(
                f"line {row.line} starts another table, with other columns or units; "
                "give each table a file or a sheet of its own"
            )
    return body
