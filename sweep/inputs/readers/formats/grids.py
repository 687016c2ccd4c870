"""The cells of a text file, a workbook or JSON records, as text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Grid, Row, check_rows
from sweep.inputs.readers.formats.json_records import is_json, json_grids
from sweep.inputs.readers.formats.text import decode, read_bytes
from sweep.inputs.readers.formats.workbooks import is_workbook, workbook_grids

FILE_BYTES = 32_000_000

_DELIMITERS = ",;\t|"


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """Each visible sheet, or the text under each delimiter. Empty rows are left out."""
    content = read_bytes(path, FILE_BYTES)
    if is_workbook(content):
        return workbook_grids(content, sheet)
    text = decode(content, encoding)
    if is_json(text):
        return json_grids(text, sheet)
    if sheet is not None:
        raise SweepError("only a workbook has sheets; leave sheet out")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise SweepError("this is a web page or XML; open it and save it as .xlsx or CSV")
    check_rows(text.count("\n"))
    return [Grid(partial(_text_rows, text, mark), delimiter=mark) for mark in _DELIMITERS]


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
