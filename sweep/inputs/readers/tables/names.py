"""The columns that name a table's rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.cells import is_blank, split
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.table_reader import UserTable

_GAIN = 1.25  # how many times as many rows a second column must tell apart, to join the name


@dataclass(frozen=True)
class Names:
    """The name on each line, on one line of text; "" where there is none."""

    columns: list[Column]
    by_line: dict[int, str]

    def __str__(self) -> str:
        return " and ".join(map(str, self.columns))

    def __bool__(self) -> bool:
        return bool(self.columns)

    def labels(self, rows: Sequence[Row], prefix: str | None) -> list[str]:
        """The name of each row, after `prefix`."""
        if not prefix:
            return [self.by_line[row.line] for row in rows]
        return [f"{prefix} {self.by_line[row.line] or f'line {row.line}'}" for row in rows]


def find_names(table: UserTable, near: Column | None = None) -> Names:
    """Names from the column that tells the most rows apart, and a second where it needs one.

    If no heading is recognised, it is a column of text that is not a quantity.
    """
    rows, found = table.rows, table.candidates("name", table.rows)
    if isinstance(table.options.columns.get("name"), list):
        return _joined(found, rows)
    if "name" in table.options.columns:
        return _joined([_best(found, rows, near)] if found else [], rows)
    if found and _is_whole(main := _best(found, rows, near), rows):
        return _joined([main], rows)
    texts = [c for c in table.columns if not table.is_wanted(c) and _is_text(c, rows)]
    choices = found.copy()
    if not any(_tells_apart(column, rows) for column in found):
        choices += [column for column in texts if _tells_apart(column, rows)][:1]
    choices = choices or [column for column in texts[:1] if _distinct(column, rows) > 1]
    if not choices and not texts:
        return _joined([], rows)
    main = _best(choices or texts[:1], rows, near)
    names = _joined([main], rows)
    partners = [c for c in texts if abs(c.index - main.index) == 1] + found
    longer = _with_partner(names, partners, rows)
    return longer if choices or len(longer.columns) > 1 else _joined([], rows)


def _best(found: list[Column], rows: Sequence[Row], near: Column | None) -> Column:
    """The column that tells the most rows apart; of equals, the last one before `near`."""
    most = max(_distinct(column, rows) for column in found)
    best = [column for column in found if _distinct(column, rows) >= 0.95 * most]
    before = [column for column in best if near and column.index < near.index]
    # Where a table repeats its columns in other units, so does it its names.
    twins = [c for c in before if sum(c.heading == other.heading for other in best) > 1]
    return twins[-1] if twins else best[0]


def _with_partner(names: Names, partners: list[Column], rows: Sequence[Row]) -> Names:
    """Join a column that tells more rows apart, or that says of what a bare number is the size."""
    (main,), count = names.columns, _count(names)
    if _is_whole(main, rows):
        return names
    pairs = [
        _joined(sorted([main, other], key=lambda column: column.index), rows)
        for other in partners
        if other != main
    ]
    best = max(pairs, key=_count, default=names)
    leads = best.columns[0] != main and _is_ending(main, rows)
    return best if _count(best) >= _GAIN * count or leads else names


def _is_whole(column: Column, rows: Sequence[Row]) -> bool:
    return _distinct(column, rows) == len(rows) and not _is_ending(column, rows)


def _is_ending(column: Column, rows: Sequence[Row]) -> bool:
    """Whether the cells are the ends of names, such as 300 after IPE, or "x 74"."""
    return not _is_text(column, rows) or all(
        re.match(r"[x×] ?\d", row[column.index]) for row in rows
    )


def _joined(columns: list[Column], rows: Sequence[Row]) -> Names:
    """The first of several columns often names a group of rows, and only in the first of them."""
    by_line, lead = {}, ""
    for row in rows:
        parts = ["" if is_blank(row[c.index]) else row[c.index] for c in columns]
        if len(parts) > 1:
            parts[0] = lead = parts[0] or lead
        by_line[row.line] = " ".join(" ".join(parts).split())
    return Names(columns, by_line)


def _count(names: Names) -> int:
    return len(set(names.by_line.values()) - {""})


def _distinct(column: Column, rows: Sequence[Row]) -> int:
    return len({row[column.index] for row in rows} - {""})


def _tells_apart(column: Column, rows: Sequence[Row]) -> bool:
    return 2 * _distinct(column, rows) > len(rows)


def _is_text(column: Column, rows: Sequence[Row]) -> bool:
    cells = [row[column.index] for row in rows[:100] if not is_blank(row[column.index])]
    return 2 * sum(bool(split(cell)[1]) for cell in cells) > len(cells)
