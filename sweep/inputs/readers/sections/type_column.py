"""The column that says of what kind each section is, by its heading or by what it holds."""

import re
from collections.abc import Callable

from sweep.inputs.readers.sections.families import (
    Family,
    family_of_name,
    family_of_type,
    family_of_words,
)
from sweep.inputs.readers.sections.options import FILE_SHAPES
from sweep.inputs.readers.tables.headings import Column, spelling
from sweep.inputs.readers.tables.names import Names
from sweep.inputs.readers.tables.table_reader import UserTable

# Under these, letters such as T or RHS are a family. Under others, only words are.
_KIND = re.compile("(form|kind|shape|type|family|category|series|geometry)(of.*)?$")
_ABOUT_OTHERS = re.compile(
    "note|remark|comment|use|usage|applic|replac|altern|equiv|connect|support|bracket|cleat|fit"
    "|mate|fix|end|stiffen|brac|hanger|hole|cut|from"
)
_SAMPLE = 200  # rows


def family_of_kind(kind: str) -> Family | None:
    """The family that a cell of a type column names, which may be one of our shapes."""
    if spelling(kind) in FILE_SHAPES:
        return Family((spelling(kind),))
    return family_of_type(kind) if kind else None


def type_column(table: UserTable, names: Names) -> tuple[Column | None, bool]:
    """The column that gives the most rows a family, and whether it gives most of them one."""
    counts = {
        column: sum(family_of_kind(row[column.index]) is not None for row in table.rows)
        for column in table.candidates("shape", table.rows)
    }
    best = max(counts, key=counts.__getitem__, default=None)
    if "shape" in table.options.columns or (best and 2 * counts[best] >= len(table.rows)):
        return best, best is not None
    others = (column for column in table.columns if column not in counts)
    found = next((column for column in others if _tells_kinds(table, column, names)), None)
    return (found, True) if found else (best, False)


def _tells_kinds(table: UserTable, column: Column, names: Names) -> bool:
    """Whether most cells name a family, and the rows' names do not say the same."""
    heading = spelling(" ".join(column.titles))
    if table.is_wanted(column) or column in table.named_columns or _ABOUT_OTHERS.search(heading):
        return False
    read: Callable[[str], Family | None] = family_of_kind if _KIND.search(heading) else _spelt_out
    rows = table.rows[:: max(len(table.rows) // _SAMPLE, 1)]
    told = [(family, row) for row in rows if (family := read(row[column.index]))]
    return 2 * len(told) > len(rows) and not all(
        (named := family_of_name(names.by_line[row.line]))
        and set(named.shapes) <= set(family.shapes)
        for family, row in told
    )


def _spelt_out(cell: str) -> Family | None:
    is_word = len(cell) > 1 and spelling(cell) in FILE_SHAPES
    return family_of_kind(cell) if is_word or family_of_words(cell) else None
