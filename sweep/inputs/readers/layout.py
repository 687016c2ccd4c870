"""Where the table is in a file: its sheet or delimiter, its header, its units and its rows."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import islice, pairwise

from sweep.errors import SweepError, either
from sweep.inputs.readers.cells import is_blank, is_number, split
from sweep.inputs.readers.grid_rows import Grid, Row
from sweep.inputs.readers.grids import check_quotes
from sweep.inputs.readers.headings import Column, is_unit_text, spelling

HEADER_WITHIN = 100  # rows
COLUMNS = 1000
_HEADER_ROWS = 4  # at most, on either side of the main one

# Whether a column holds one of the quantities that the caller wants.
Wanted = Callable[[Column], bool]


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
    above, below = _rows_above(rows, start), _rows_below(rows, start, wanted)
    # A workbook's rows end at their last cell, and its last columns may have no heading.
    columns = _columns(above, header, below, 0 if grid.delimiter else width)
    rest = rows[start + 1 + len(below) :]
    rest = rest[1:] if rest and _counts_columns(rest[0], "01") else rest
    heads = [*above, header, *(row for row, _ in below)]
    return Layout(grid, header, columns, _body(rest, heads, columns, wanted))


def _has_no_header(best: Row, wanted: Wanted, numbered: Collection[int], width: int) -> bool:
    """Whether even the likeliest header is a row of data, or a title over `width` columns."""
    filled = sum(map(bool, best.cells))
    if numbered:
        is_data = all(is_number(cell) or is_blank(cell) for cell in (best[n - 1] for n in numbered))
        is_data = is_data and _numbers(best) > 0
    else:
        is_data = 2 * _numbers(best) >= filled > 1
    return _score(best, wanted) < 2 and (is_data or (filled == 1 and width > 2))


def _counts_columns(row: Row, starts: str) -> bool:
    """Whether `row` only numbers the columns, from one of `starts`."""
    if len(row.cells) < 5 or not row[0] or row[0] not in starts:
        return False
    return row.cells == [str(int(row[0]) + index) for index in range(len(row.cells))]


def _rows_above(rows: list[Row], start: int) -> list[Row]:
    """The rows of the header over its main one: units, and headings of groups of columns."""
    found: list[Row] = []
    for index in range(start - 1, max(start - _HEADER_ROWS, -1), -1):
        row = rows[index]
        has_headings = any(row.cells[1:]) and not row[0].startswith("#")
        words = sum(map(bool, row.cells)) - 2 * _numbers(row)
        if not (_holds_units(row) and not found) and not (has_headings and words > 0):
            break
        found.insert(0, row)
    return found


def _rows_below(rows: list[Row], start: int, wanted: Wanted) -> list[tuple[Row, bool]]:
    """The rows of the header under its main one, each with whether it holds units."""
    used = [i for i, cell in enumerate(rows[start].cells) if cell and wanted(Column(i, cell))]
    found: list[tuple[Row, bool]] = []
    for row in rows[start + 1 : start + 1 + _HEADER_ROWS]:
        own = Row(row.line, [row[index] for index in used])
        if _numbers(own) and not _holds_units(row):
            break
        found.append(
            (row, _holds_units(row) or (_holds_units(own) and sum(map(bool, own.cells)) > 1))
        )
    # A row of words that names no quantity is a heading only if another row of the header follows.
    while (
        found
        and not found[-1][1]
        and (_numbers(found[-1][0]) or not _names(found[-1][0], rows[start], wanted))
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


def _columns(
    above: list[Row], header: Row, below: list[tuple[Row, bool]], least: int
) -> list[Column]:
    units = [row for row in above if _holds_units(row)] + [row for row, unit in below if unit]
    upper = [row for row in above if not _holds_units(row)]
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


def _best_grid(grids: list[Grid], wanted: Wanted) -> tuple[Grid, int]:
    found = []
    for grid in grids:
        if top := list(islice(grid.rows(), HEADER_WITHIN)):
            start = _header_index(top, wanted)
            has_data = any(map(_numbers, top[start + 1 :]))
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
        score, numbers = _score(row, wanted), _numbers(row)
        is_below = (numbers and score < 2) or _holds_units(row)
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


def _numbers(row: Row) -> int:
    return sum(map(is_number, filter(None, row.cells[:COLUMNS])))


def _plain_numbers(rows: list[Row]) -> int:
    """How many cells are numbers and nothing else, as few are under a wrong delimiter."""
    return sum(
        is_number(cell) and not split(cell)[1] for row in rows[:12] for cell in row.cells[:50]
    )


def _holds_units(row: Row) -> bool:
    filled = [cell for cell in row.cells[:COLUMNS] if not is_blank(cell) and cell != "1"]
    units = sum(map(is_unit_text, filled))
    numbers = any(is_number(cell) and not is_unit_text(cell) for cell in filled)
    return 2 * units >= len(filled) > 0 and not numbers and any(map(_is_unit_alone, filled))


def _is_unit_alone(text: str) -> bool:
    """A row of nothing but t and tf holds symbols, not tonnes."""
    return is_unit_text(text) and spelling(text) not in ("t", "tf")


def _heads(row: Row, wanted: Wanted) -> bool:
    """Whether `row` is part of a header."""
    return _holds_units(row) or (not _numbers(row) and _score(row, wanted) > 1)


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
            if not any(map(_numbers, rows[place:])):
                break  # a legend of the symbols
            raise SweepError(
                f"line {row.line} starts another table, with other columns or units; "
                "give each table a file or a sheet of its own"
            )
    return body
