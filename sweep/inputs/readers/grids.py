"""The cells of a CSV, TSV or XLSX file, as text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sweep.errors import SweepError, suggestion
from sweep.inputs.readers.text import decode, read_bytes

FILE_BYTES = 32_000_000
UNPACKED_BYTES = 100_000_000
ROWS = 500_000
CELLS = 20_000_000

_DELIMITERS = ",;\t|"
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "save it as .xlsx, without a password, or as CSV"


class Numeral(str):
    """A number that a workbook stores as one, so that its point is a decimal point."""


@dataclass(frozen=True, slots=True)
class Row:
    """`line` counts from 1, as an editor or a spreadsheet does."""

    line: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or text cut at a delimiter."""

    rows: Callable[[], Iterator[Row]]
    sheet: str = ""
    delimiter: str = ""


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """Each visible sheet, or the text under each delimiter. Empty rows are left out."""
    content = read_bytes(path, FILE_BYTES)
    if content.startswith(_OLD_OFFICE):
        raise SweepError(f"this is an old or a locked workbook; {_SAVE_AGAIN}")
    if content.startswith(_ZIP):
        return [Grid(partial(_sheet_rows, content, name), name) for name in _sheets(content, sheet)]
    if sheet is not None:
        raise SweepError("only a workbook has sheets; leave sheet out")
    text = decode(content, encoding)
    _check_rows(text.count("\n"))
    return [Grid(partial(_text_rows, text, mark), delimiter=mark) for mark in _DELIMITERS]


def _check_rows(count: int) -> None:
    if count > ROWS:
        raise SweepError(f"the file has more than the limit of {ROWS:,} rows; split it")


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error:
        raise SweepError(f'line {line}: a cell has no end; look for a stray quote (")') from None


def check_quotes(rows: Iterable[Row], delimiter: str) -> None:
    """Refuse a cell that has swallowed the rows after it, as one stray quote makes it do."""
    number = re.compile(re.escape(delimiter) + r' ?"?\d')
    for row in rows:
        for cell in row.cells:
            if "\n" in cell and len(number.findall(cell)) > 1:
                raise SweepError(f'line {row.line}: a quote (") is not closed; close or remove it')


def _workbook(content: bytes, results: bool) -> Any:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and other parts not needed
        return openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=results, keep_links=False
        )


def _sheets(content: bytes, wanted: str | None) -> list[str]:
    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        sheets = _workbook(content, False).worksheets if size <= UNPACKED_BYTES else None
    except Exception:  # openpyxl has no error class of its own for a damaged file
        raise SweepError(f"this is not an XLSX workbook, or it is damaged; {_SAVE_AGAIN}") from None
    if sheets is None:
        raise SweepError(
            f"the workbook unpacks to more than the limit of {UNPACKED_BYTES / 1e6:g} MB; "
            "save the one sheet as CSV"
        )
    if wanted is None:
        return [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
    names = [sheet.title for sheet in sheets]
    found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not found:
        raise SweepError(f'no sheet "{wanted}"{suggestion(wanted, names)}')
    return found[:1]


def _sheet_values(content: bytes, name: str, results: bool) -> Iterator[tuple[Any, ...]]:
    try:
        sheet = _workbook(content, results)[name]
        sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table
        yield from sheet.iter_rows(values_only=True)
    except Exception:
        raise SweepError(f'sheet "{name}" is damaged; {_SAVE_AGAIN}') from None


def _sheet_rows(content: bytes, name: str) -> Iterator[Row]:
    """A formula gives its saved result. With none saved it stays a formula, not an empty cell."""
    results = enumerate(_sheet_values(content, name, True), 1)
    count = 0
    for line, values in enumerate(_sheet_values(content, name, False), 1):
        count += len(values) + 1
        if count > CELLS:
            raise SweepError(f"the sheet has more than the limit of {CELLS:,} cells; split it")
        if any(map(_is_formula, values)):
            saved = next(row for number, row in results if number == line)
            values = tuple(old if new is None else new for old, new in zip_longest(values, saved))
        if any(cells := [_cell_text(value) for value in values]):
            _check_rows(line)
            yield Row(line, cells)


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeral(value if isinstance(value, int) else f"{value:.15g}")
    return "" if value is None else str(value).strip()
