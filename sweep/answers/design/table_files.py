"""Lookup tables as Markdown, CSV and XLSX, written as their rows arrive."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from sweep.answers.design.frame_stream import Answer
from sweep.display.frames import in_units, write_frames
from sweep.display.text import printable
from sweep.errors import SweepError

LABELS = ("shear_model", "material", "section")
SUFFIXES = {".md": "markdown", ".csv": "csv", ".xlsx": "xlsx"}
MOST_COLUMNS, MOST_SHEET_ROWS = 16_380, 1_048_575  # a worksheet's, less the labels and the header

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$@]|:(?=//)|(?<=www)\.")
_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def check_columns(count: int, axis: str) -> None:
    """Refuse a table that is wider than a worksheet."""
    if count > MOST_COLUMNS:
        raise SweepError(
            f"a table holds at most {MOST_COLUMNS:,} columns, not {count:,}; "
            f"choose fewer {axis}s with --where"
        )


@dataclass(frozen=True)
class Table:
    """An answer whose numbers people read to `decimals` places.

    With `pairs`, each beam has two columns, with and without shear, which Markdown joins in one.
    """

    answer: Answer
    decimals: int
    pairs: bool = False

    def save(self, path: Path) -> None:
        """Write a file of the format that its suffix names."""
        form = SUFFIXES[path.suffix.lower()]
        if form == "xlsx":
            _write_workbook(self, path)
            return
        with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            self.write(form, file)

    def write(self, form: str, stream: TextIO) -> None:
        """Write "markdown" or "csv"."""
        if form == "csv":
            write_frames(self.answer.pages(), "csv", None, stream)
        else:
            _write_markdown(self, stream)

    def notes(self) -> list[str]:
        """What the table shows, and the labels that all of it shares."""
        shared = self.answer.shared_labels().items()
        labels = [f"{axis.replace('_', ' ').capitalize()}: {name}." for axis, name in shared]
        return [*self.answer.about, *labels]


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text).replace("\n", " "))


def _markdown_columns(table: Table, frame: pd.DataFrame) -> Iterator[tuple[str, str, list[str]]]:
    """Each column's heading, alignment and cells. The units and shared labels are in the notes."""
    shared, numeric = table.answer.shared_labels(), list(frame.attrs["kinds"])
    for name in frame.columns[: -len(numeric)]:
        if name not in shared:
            yield name.replace("_", " "), "<", [_escaped(label) for label in frame[name].tolist()]
    columns = [
        ["-" if math.isnan(value) else f"{value:z.{table.decimals}f}" for value in values]
        for values in in_units(frame[numeric], percent=True).to_numpy().T.tolist()
    ]
    if table.pairs:
        numeric = list(table.answer.study.beams.labels)
        pairs = zip(columns[::2], columns[1::2], strict=True)
        columns = [list(map("{} ({})".format, *pair)) for pair in pairs]
    for name, cells in zip(numeric, columns, strict=True):
        yield _escaped(name), ">", cells


def _write_markdown(table: Table, stream: TextIO) -> None:
    """A pipe table whose columns line up in a terminal too. The first frame sets the widths."""
    layout: list[str] = []
    for frame in table.answer.pages():
        headings, sides, columns = zip(*_markdown_columns(table, frame), strict=True)
        rows = list(zip(*columns, strict=True))
        if not layout:
            widths = [max(3, *map(len, [h, *c])) for h, c in zip(headings, columns, strict=True)]
            layout = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
            rows[:0] = headings, tuple(format(":" if s[0] == ">" else "", f"-{s}") for s in layout)
            notes = table.notes() + ["The span without shear is in brackets."] * table.pairs
            stream.write("".join(f"{_escaped(note)}\n" for note in notes) + "\n")
        stream.writelines(f"| {' | '.join(map(format, row, layout))} |\n" for row in rows)


def _write_workbook(table: Table, path: Path) -> None:
    """The table on one sheet, under a frozen header, and its notes on a second."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet, notes = book.create_sheet("Table"), book.create_sheet("Notes")
    try:
        _fill_sheet(table, sheet)
    except BaseException:
        sheet.close()
        raise
    for note in table.notes():
        notes.append([_cell(notes, note)])
    book.save(path)


def _fill_sheet(table: Table, sheet: Any) -> None:
    number_format, written = f"0.{'0' * table.decimals}", 0
    for index, frame in enumerate(table.answer.pages()):
        shown = in_units(frame, percent=True)
        if index == 0:
            _start_sheet(sheet, shown, len(frame.columns) - len(frame.attrs["kinds"]))
        if (written := written + len(frame)) > MOST_SHEET_ROWS:
            raise SweepError(
                f"a worksheet holds at most {MOST_SHEET_ROWS:,} rows; write a .csv file, "
                "or choose fewer sections with --where"
            )
        for row in shown.itertuples(index=False, name=None):
            sheet.append([_cell(sheet, value, number_format) for value in row])


def _start_sheet(sheet: Any, shown: pd.DataFrame, labels: int) -> None:
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    headings = [_cell(sheet, name) for name in shown.columns]
    for index, (name, values) in enumerate(shown.items()):
        texts = [name, *values] if index < labels else [name[:20]]
        width = min(max(map(len, texts)), 60) + 2
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
        headings[index].font = Font(bold=True)
        side = "left" if index < labels else "right"
        headings[index].alignment = Alignment(horizontal=side, wrap_text=True)
    sheet.freeze_panes = f"{get_column_letter(labels + 1)}2"
    sheet.append(headings)


def _cell(sheet: Any, value: str | float, number_format: str = "General") -> Any:
    """A cell that holds text as text, whatever it starts with; None for NaN."""
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", printable(value)))
        cell.data_type, cell.quotePrefix = "s", value[:1] in "=+-@"
    elif math.isnan(value):
        return None
    else:
        cell = WriteOnlyCell(sheet, float(f"{value:.15g}"))
        cell.number_format = number_format
    return cell
