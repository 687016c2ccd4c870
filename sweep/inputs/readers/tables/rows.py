"""Which of the rows below a header hold data."""

import math
import re
from collections import Counter

from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.cells import is_blank, is_number
from sweep.inputs.readers.tables.layout import Layout
from sweep.inputs.readers.tables.notes import Report, lines_text

_SUMMARY = re.compile(r"(?:(?:grand |sub ?)?totals?|sum|average|mean):?", re.IGNORECASE)
_TOO_MANY = "more cells than the header; quote a cell that holds the delimiter"


def data_rows(layout: Layout, used: list[int], report: Report) -> list[Row]:
    """Note titles and footers, and leave out doubtful rows. `used` are the columns of numbers."""
    rows, width = layout.rows, len(layout.columns)
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
    is_text = bool(layout.grid.delimiter)
    width = width if layout.header else usual
    last = next((row.line for row in reversed(rows) if _has_number(row, used)), math.inf)
    data, remarks = [], []
    for row in rows:
        if _is_remark(row, used) or (row.line > last and _is_footnote(row, used)):
            remarks.append(row.line)
        elif _SUMMARY.fullmatch(row[0]):
            report.leave_out(row.line, f'"{row[0]}" sums up other rows')
        elif is_text and (any(row.cells[width:]) or len(row.cells) > max(width, usual)):
            report.leave_out(row.line, _TOO_MANY)
        else:
            data.append(row)
    if remarks:
        report.notes.append(f"skipped the text on {lines_text(remarks)}")
    if is_text:
        _mention_short(layout, data, report)
    return data


def _has_number(row: Row, used: list[int]) -> bool:
    return any(is_number(row[index]) and not _is_prose(row[index]) for index in used)


def _is_prose(cell: str) -> bool:
    return len(cell) > 12 and len(re.findall(r"[^\W\d]{2,}", cell)) > 2


def _is_footnote(row: Row, used: list[int]) -> bool:
    """Whether `row`, which is below the last number, is a note and not a row left unfilled."""
    marked = re.match(r"[*†‡¹²³]|\(?\w\)|(foot)?notes?\b|sources?\b", row[0], re.IGNORECASE)
    return bool(marked) or any(map(_is_prose, row.cells)) or (0 in used and bool(row[0]))


def _is_remark(row: Row, used: list[int]) -> bool:
    """Whether `row` is a title, a comment, a rule or a footer."""
    if any(row[index][:1].isdigit() and not _is_prose(row[index]) for index in used if index):
        return row[0].startswith(("# ", "//"))
    words = [cell for cell in row.cells if not is_blank(cell)]
    alone = len(words) == 1 and sum(map(bool, row.cells)) == 1
    return (
        not words
        or row[0].startswith("#")
        or (alone and (not is_number(words[0]) or _is_prose(words[0])))
    )


def _mention_short(layout: Layout, rows: list[Row], report: Report) -> None:
    width = max((column.index + 1 for column in layout.columns if column.heading), default=0)
    if short := [row.line for row in rows if len(row.cells) < width]:
        report.cautions.append(
            f"{lines_text(short)}: fewer cells than the header; the last were taken as empty"
        )
