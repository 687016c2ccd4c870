"""The sheets of an XLSX, XLS or ODS workbook, read by calamine."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import (
    Grid,
    Row,
    cell_text,
    check_cells,
    check_rows,
    sheet_named,
)
from sweep.inputs.readers.formats.xlsx_sheets import prepared

UNPACKED_BYTES = 100_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "save it as .xlsx, without a password, or as CSV"


def is_workbook(content: bytes) -> bool:
    """Whether `content` starts like a workbook, whatever the file's name."""
    return content.startswith((_ZIP, _OLD_OFFICE))


def workbook_grids(content: bytes, sheet: str | None) -> list[Grid]:
    """The sheet that is asked for, or else each visible one."""
    import python_calamine as calamine

    with _refusing("this is not a workbook, or it is damaged or locked"):
        if content.startswith(_ZIP):
            content = _checked_archive(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [one for one in book.sheets_metadata if one.typ == calamine.SheetTypeEnum.WorkSheet]
    if sheet is None:
        names = [one.name for one in sheets if one.visible == calamine.SheetVisibleEnum.Visible]
    else:
        names = [sheet_named(sheet, [one.name for one in sheets])]
    loaded = cache(partial(_load, book))
    return [Grid(partial(_sheet_rows, partial(loaded, name)), name) for name in names]


@contextmanager
def _refusing(fault: str) -> Iterator[None]:
    """A damaged file can raise any error, and a panic in calamine is no Exception."""
    try:
        yield
    except (SweepError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise SweepError(f"{fault}; {_SAVE_AGAIN}") from None


def _checked_archive(content: bytes) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > UNPACKED_BYTES:
        raise SweepError(
            f"the workbook unpacks to more than the limit of {UNPACKED_BYTES / 1e6:g} MB; "
            "save the one sheet as CSV"
        )
    if "xl/workbook.bin" in archive.namelist():
        raise SweepError(f"a binary workbook (.xlsb) is not read; {_SAVE_AGAIN}")
    return prepared(archive) or content


def _load(book: Any, name: str) -> list[list[Any]]:
    """A sheet's values. A cell that is merged down a column gives its value to each row."""
    with _refusing(f'sheet "{name}" is damaged'):
        sheet, merged = _sheet_and_merged_cells(book, name)
        last_row, last_column = sheet.end or (0, 0)
        check_cells((last_row + 1) * (last_column + 1))
        values: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in merged:
        if left == right <= last_column and top < len(values):
            for row in values[top + 1 : bottom + 1]:
                row[left] = values[top][left] if row[left] == "" else row[left]
    return values


def _sheet_and_merged_cells(book: Any, name: str) -> tuple[Any, list[Any]]:
    from python_calamine import MergedCellsNotSupported

    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:  # in ODS
        return book.get_sheet_by_name(name, load_merged_cells=False), []
    return sheet, sheet.merged_cell_ranges


def _sheet_rows(load: Any) -> Iterator[Row]:
    count = 0
    for line, values in enumerate(load(), 1):
        if values.count("") < len(values) and any(cells := list(map(cell_text, values))):
            check_rows(count := count + 1)
            while not cells[-1]:
                cells.pop()
            yield Row(line, cells)
