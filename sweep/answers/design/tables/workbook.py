"""Tables as XLSX, written as their rows arrive.

A table that names what governs is laid out to be handed on, under its heading. Any other has the
columns of the CSV from its first row, and its heading on a second sheet.
"""

import math
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from sweep.answers.design.frame_stream import shared_labels
from sweep.answers.design.tables.layout import GOVERNS, WITH_SHEAR, Page, Table
from sweep.display.text import printable
from sweep.errors import SweepError

MOST_SHEET_ROWS = 1_048_575  # a worksheet's, less the header
MOST_HEADING_LINES = 20  # more would leave no room to scroll under them
NOTE_WIDTHS = 110, 190  # characters, at least and at most
WIDEST_COLUMN, WIDEST_PRINT = 60, 200  # characters
LINE_HEIGHT, NOTE_HEIGHT = 15, 12  # points

_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")

Column = tuple[str, str, list[Any]]  # its heading, the style of its cells, and their values


def write_workbook(table: Table, path: Path) -> None:
    """The table on one sheet, under frozen headings."""
    book = Workbook(write_only=True)
    for style in _styles(table.rounding.decimals):
        book.add_named_style(style)
    sheet = book.create_sheet("Table")
    try:
        has_heading = _fill_sheet(table, sheet)
    except BaseException:
        sheet.close()
        raise
    if not has_heading:
        notes = book.create_sheet("Notes")
        notes.column_dimensions["A"].width = NOTE_WIDTHS[0]
        _set_page(notes, NOTE_WIDTHS[0])
        for note in table.notes:
            notes.append([_cell(notes, note, "paragraph")])
    book.save(path)


def _styles(decimals: int) -> list[NamedStyle]:
    def style(name: str, side: str, font: dict[str, Any], wrap: bool = False, **more: Any) -> Any:
        aligned = Alignment(horizontal=side, vertical="center", wrap_text=wrap)
        font = {"name": "Calibri", "size": 11} | font
        return NamedStyle(f"table {name}", Font(**font), alignment=aligned, **more)

    line, hair = Side("thin", color="808080"), Side("hair", color="BFBFBF")
    number: dict[str, Any] = {"number_format": f"0.{'0' * decimals}".rstrip(".")}
    row, opening = {"border": Border(bottom=hair)}, {"border": Border(line, bottom=hair)}
    head = {"fill": PatternFill("solid", "E7ECF2"), "border": Border(line, line, line, line)}
    return [
        style("title", "left", {"bold": True, "size": 13}),
        style("note", "left", {"size": 9}),
        style("paragraph", "left", {}, wrap=True),
        style("heading", "center", {"bold": True}, wrap=True, **head),
        style("label", "left", {}, **row),
        style("number", "right", {}, **number, **row),
        style("answer", "right", {"bold": True}, **number, **opening),
        style("rule", "center", {"size": 9}, **row),
    ]


def _fill_sheet(table: Table, sheet: Any) -> bool:
    """Write all rows, and tell whether the whole heading stands above them."""
    written, has_heading = 0, False
    names = table.checklist.rule_names() if table.checklist else []
    for index, page in enumerate(table.full_pages()):
        columns = _issued_columns(table, page, names) if names else _csv_columns(table, page)
        if index == 0:
            written, has_heading = _start_sheet(table, sheet, columns, len(page.cells))
        if (written := written + len(page)) > MOST_SHEET_ROWS + 1:
            raise SweepError(
                f"a worksheet holds at most {MOST_SHEET_ROWS:,} rows; write a .csv file, "
                "or choose fewer sections with --where"
            )
        _, styles, values = zip(*columns, strict=True)
        for row in zip(*values, strict=True):
            sheet.append([_cell(sheet, *cell) for cell in zip(row, styles, strict=True)])
    return has_heading


def _csv_columns(table: Table, page: Page) -> list[Column]:
    return [
        (name, "label" if name in page.labels else "number", values.tolist())
        for name, values in table.shown_columns(page, percent=True).items()
    ]


def _issued_columns(table: Table, page: Page, rule_names: list[str]) -> list[Column]:
    shared, names = shared_labels(table.study), np.array(rule_names, dtype=object)
    columns = [
        (axis.replace("_", " "), "label", labels.tolist())
        for axis, labels in page.labels.items()
        if axis not in shared
    ]
    for index in range(len(table.columns)):
        for part, values in page.cells.items():
            if part.endswith(GOVERNS):
                columns.append((part, "rule", names[values[:, index]].tolist()))
            else:
                style = "answer" if part == WITH_SHEAR else "number"
                unit = "" if table.rounding.feet_inches else f" [{table.rounding.unit}]"
                shown = table.rounding.shown(values[:, index]).astype(object)
                shown[np.isnan(values[:, index])] = "-"
                columns.append((part + unit, style, shown.tolist()))
    return columns


def _start_sheet(table: Table, sheet: Any, columns: list[Column], parts: int) -> tuple[int, bool]:
    """Write what is frozen above the rows. Tell how many rows that is, and if it has every note."""
    labels = sum(style == "label" for _, style, _ in columns)
    widths = [_width(table, *column) for column in columns]
    for index, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width
    lines, whole = _heading_lines(table, sum(widths)) if table.checklist else ([], False)
    rows = [[(line, "note" if number else "title")] for number, line in enumerate(lines)]
    for number in range(2, len(lines) + 1):
        sheet.row_dimensions[number].height = NOTE_HEIGHT
    if table.checklist:
        rows.append(_group_row(table, sheet, len(rows) + 1, labels, parts, widths))
    rows.append([(heading, "heading") for heading, _, _ in columns])
    sheet.row_dimensions[len(rows)].height = _height([c[0] for c in columns], widths)
    sheet.freeze_panes = f"{get_column_letter(labels + 1)}{len(rows) + 1}"
    sheet.print_title_rows = f"{len(lines) + 1}:{len(rows)}"
    sheet.print_title_cols = f"A:{get_column_letter(labels)}"
    _set_page(sheet, sum(widths))
    for row in rows:
        sheet.append([_cell(sheet, *cell) for cell in row])
    return len(rows), whole


def _width(table: Table, heading: str, style: str, values: list[Any]) -> float:
    if style == "rule":
        return min(0.8 * max(map(len, [heading, *values])), WIDEST_COLUMN) + 3
    if style == "label":
        return min(max(map(len, [heading, *values])), WIDEST_COLUMN) + 3
    return 11 if table.checklist else max(min(len(heading), 20), 9) + 2


def _height(texts: Sequence[str], widths: Sequence[float]) -> float:
    """Room for bold texts, each wrapped to its width."""
    pairs = zip(texts, widths, strict=True)
    lines = max(len(textwrap.wrap(text, max(1, int(0.9 * width)))) for text, width in pairs)
    return LINE_HEIGHT * max(lines, 1) + 2


def _heading_lines(table: Table, width: float) -> tuple[list[str], bool]:
    """The lines above the table, and whether they hold every note."""
    title, *notes = table.notes
    characters = int(np.clip(1.2 * width, *NOTE_WIDTHS))
    lines = [
        line for note in notes for line in textwrap.wrap(note, characters, subsequent_indent="    ")
    ]
    if len(lines) > MOST_HEADING_LINES:
        return [title, 'The sheet "Notes" states the loads, factors and limits.', ""], False
    return [title, *lines, ""], True


def _group_row(
    table: Table, sheet: Any, row: int, labels: int, parts: int, widths: Sequence[float]
) -> list[tuple[str, str]]:
    """The name of each column of the table, across the parts of its cells."""
    texts = [""] * len(widths)
    for index, name in enumerate(table.columns):
        first = labels + index * parts
        texts[first] = name
        ends = (f"{get_column_letter(place)}{row}" for place in (first + 1, first + parts))
        sheet.merged_cells.ranges.add(CellRange(":".join(ends)))
    room = [sum(widths[labels : labels + parts])] * len(table.columns)
    sheet.row_dimensions[row].height = _height(table.columns, room)
    return [(text, "heading") for text in texts]


def _set_page(sheet: Any, width: float) -> None:
    """Landscape, on as few pages across as stay legible."""
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape"
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.6, bottom=0.7, footer=0.3)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = math.ceil(width / WIDEST_PRINT), 0
    sheet.oddFooter.center.text = "Page &P of &N"


def _cell(sheet: Any, value: str | float | None, style: str) -> Any:
    """A cell that holds text as text, whatever it starts with, and nothing for NaN."""
    if isinstance(value, float):
        value = "no limit" if math.isinf(value) else None if math.isnan(value) else value
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", printable(value)) or None)
    else:
        cell = WriteOnlyCell(sheet, value and float(f"{value:.15g}"))
    cell.style = f"table {style}"
    if value and isinstance(value, str):
        cell.data_type, cell.quotePrefix = "s", value != "-" and value[0] in "=+-@"
    return cell
