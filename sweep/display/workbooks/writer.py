"""Writing a table and its notes as a workbook."""

import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from sweep.display.workbooks.cells import STYLES, Cells, Column
from sweep.display.workbooks.printing import PagesAcross, set_page, wrapped
from sweep.errors import SweepError

MOST_SHEET_ROWS = 1_048_575  # a worksheet's, less the header
MOST_FROZEN_LINES = 20  # more would leave no room to scroll under them
MOST_HEADING_LINES = 30  # with more, the headings of the columns might not fit on the first page
NOTES_WIDTH, LONGEST_PARAGRAPH = 110, 1500  # characters; a row cannot be high enough for more
LINE_HEIGHT, NOTE_HEIGHT = 15, 12  # points

Line = tuple[str, str]  # a text and its style


def write_workbook(
    path: Path, notes: Sequence[str], batches: Iterable[Sequence[Column]], issued: bool = True
) -> None:
    """Write the sheet "Table". Each of `batches` has the same columns, with further rows.

    The first of `notes` is the title. A table that is `issued` stands under its notes and the
    names of its groups. Any other starts in the first row, and has a second sheet, "Notes".
    """
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Table")
    try:
        has_notes = _fill(Cells(sheet), notes, batches, issued)
    except BaseException:
        sheet.close()
        raise
    if not has_notes:
        _write_notes(Cells(book.create_sheet("Notes")), notes)
    book.save(path)


def _fill(
    cell: Cells, notes: Sequence[str], batches: Iterable[Sequence[Column]], issued: bool
) -> bool:
    """Write all rows, and tell whether every note stands above them."""
    written, has_notes = 0, False
    for columns in batches:
        if not written:
            pages = PagesAcross.of(columns)
            lines, has_notes = _heading(notes, pages) if issued else ([], False)
            written = _start(cell, columns, pages, lines)
        if (written := written + len(columns[0].values)) > MOST_SHEET_ROWS + 1:
            raise SweepError(
                f"a worksheet holds at most {MOST_SHEET_ROWS:,} rows; write a .csv file, "
                "or choose fewer sections with --where"
            )
        _make_room(cell.sheet, columns, pages.widths, written - len(columns[0].values) + 1)
        for row in zip(*(column.values for column in columns), strict=True):
            pairs = zip(row, columns, strict=True)
            cell.sheet.append([cell(value, own.style, own.decimals) for value, own in pairs])
    return has_notes


def _make_room(sheet: Any, columns: Sequence[Column], widths: Sequence[float], first: int) -> None:
    """Raise the rows, from the one numbered `first`, whose texts wrap. Not every program would."""
    for column, width in zip(columns, widths, strict=True):
        size = STYLES[column.style][2].get("size", 11)
        for number, text in enumerate(column.values if width > column.widest else (), first):
            if (lines := len(wrapped(str(text or ""), width - 2, size))) > 1:
                row = sheet.row_dimensions[number]
                row.height = max(row.height or 0, lines * (size + 3) + 3)


def _heading(notes: Sequence[str], pages: PagesAcross) -> tuple[list[Line], bool]:
    """The lines above the table, and whether they hold every note."""
    width = pages.note_places()[1]
    title = [(line, "title") for line in wrapped(notes[0], width, 13)]
    lines = [line for note in notes[1:] for line in wrapped(note, width, 9, "    ")]
    whole = len(lines) <= MOST_HEADING_LINES
    lines = lines if whole else ['The sheet "Notes" states all that this table rests on.']
    return [*title, *((line, "note") for line in (*lines, ""))], whole


def _start(cell: Cells, columns: Sequence[Column], pages: PagesAcross, lines: list[Line]) -> int:
    """Set the sheet up, write what stands above the rows, and tell how many rows that is."""
    sheet, rows = cell.sheet, _note_rows(cell, pages, lines)
    for index, width in enumerate(pages.widths, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width
    if lines and any(column.group for column in columns):
        rows.append(_group_row(cell, columns, pages, len(rows) + 1))
    rows.append([cell(column.heading, "heading") for column in columns])
    sheet.row_dimensions[len(rows)].height = _height([c.heading for c in columns], pages.widths)
    first_free = len(rows) + 1 if len(lines) <= MOST_FROZEN_LINES + 2 else 1
    sheet.freeze_panes = f"{get_column_letter(pages.labels + 1)}{first_free}"
    sheet.print_title_rows = f"{len(lines) + 1}:{len(rows)}"
    if pages.labels:
        sheet.print_title_cols = f"A:{get_column_letter(pages.labels)}"
    pages.set_up(sheet)
    for row in rows:
        sheet.append(row)
    return len(rows)


def _note_rows(cell: Cells, pages: PagesAcross, lines: list[Line]) -> list[list[Any]]:
    places, rows = set(pages.note_places()[0]), []
    for number, (text, style) in enumerate(lines, 1):
        rows.append([cell(text, style) if n in places else None for n in range(max(places) + 1)])
        if style == "note":
            cell.sheet.row_dimensions[number].height = NOTE_HEIGHT
    return rows


def _group_row(cell: Cells, columns: Sequence[Column], pages: PagesAcross, row: int) -> list[Any]:
    """The name of each group, across its columns."""
    texts, widths = [""] * len(columns), list(pages.widths)
    for group in pages.groups:
        texts[group.start] = columns[group.start].group
        widths[group.start] = sum(widths[group.start : group.stop])
        if len(group) > 1:
            cell.sheet.merged_cells.ranges.add(
                CellRange(None, group.start + 1, row, group.stop, row)
            )
    cell.sheet.row_dimensions[row].height = _height(texts, widths)
    return [cell(text, "heading") for text in texts]


def _height(texts: Sequence[str], widths: Sequence[float]) -> float:
    """Room for bold texts, each wrapped to its width."""
    lines = max(len(wrapped(text, width, 11.8)) for text, width in zip(texts, widths, strict=True))
    return LINE_HEIGHT * max(lines, 1) + 2


def _write_notes(cell: Cells, notes: Sequence[str]) -> None:
    cell.sheet.column_dimensions["A"].width = NOTES_WIDTH
    set_page(cell.sheet)
    for note in notes:
        for paragraph in textwrap.wrap(note, LONGEST_PARAGRAPH, break_on_hyphens=False):
            cell.sheet.append([cell(paragraph, "paragraph")])
