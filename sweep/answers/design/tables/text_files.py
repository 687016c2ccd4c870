"""Tables as Markdown and CSV, written as their rows arrive."""

import re
from collections.abc import Iterator
from string import ascii_lowercase
from typing import TextIO

import numpy as np

from sweep.answers.design.frame_stream import shared_labels
from sweep.answers.design.tables.layout import (
    GOVERNS,
    RANGE,
    SHARE,
    WITH_SHEAR,
    WITHOUT_SHEAR,
    Page,
    Table,
)
from sweep.display.csv_dialects import csv_dialect
from sweep.display.csv_rows import csv_header, csv_lines
from sweep.display.frames import csv_column
from sweep.display.text import printable

MOST_NAMED_COLUMNS = 4  # in a wider table, letters stand for what governs

_MARKUP = re.compile(
    r"[\\`\[\]<>|&~$@]|:(?=//)|(?<=www)\.|(?<! )\*|\*(?! )|(?<![^\W_])_|_(?![^\W_])"
)


def write_csv(table: Table, stream: TextIO, excel: bool, decimal: str | None) -> None:
    """Every label, and a column for each part of a cell."""
    dialect = csv_dialect(excel, decimal)
    for number, page in enumerate(table.full_pages()):
        parts = table.shown_parts(page)
        if number == 0:
            names = (column + ending for column in table.columns for ending in parts)
            stream.write(csv_header([*page.labels, *names], dialect).decode())
        if len(page):
            labels = [csv_column(values) for values in page.labels.values()]
            across = [csv_column(values.ravel()) for values in parts.values()]
            stream.write(csv_lines(labels, dialect, across).decode())


def write_markdown(table: Table, stream: TextIO) -> None:
    """A pipe table whose columns line up in a terminal too. The first page sets the widths."""
    layout: list[str] = []
    for page in table.full_pages():
        if not layout:
            marks, key = _marks(table, page)
        headings, sides, columns = zip(*_columns(table, page, marks), strict=True)
        rows = list(zip(*columns, strict=True))
        if not layout:
            widths = [max(3, *map(len, [h, *c])) for h, c in zip(headings, columns, strict=True)]
            layout = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
            rows[:0] = headings, tuple(format(":" if s[0] == ">" else "", f"-{s}") for s in layout)
            notes = [*table.notes, *_reading_notes(table, page), *key]
            stream.write("  \n".join(map(_escaped, notes)) + "\n\n")
        stream.writelines(f"| {' | '.join(map(format, row, layout))} |\n" for row in rows)


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text).replace("\n", " "))


def _marks(table: Table, first: Page) -> tuple[list[str], list[str]]:
    """What stands in a cell for each rule, and a sentence that explains it.

    Where rules have causes, which are many, only those on the `first` page get a letter.
    """
    if not table.checklist:
        return [], []
    *names, _ = table.checklist.rule_names()
    marks, keyed = [*map(_escaped, names), ""], list(range(len(names)))
    has_causes = len(names) > len(table.checklist.rules)
    if has_causes:
        rules = (own.ravel() for part, own in first.cells.items() if part.endswith(GOVERNS))
        keyed = sorted({int(rule) for own in rules for rule in np.unique(own)} - {-1})
    is_narrow = len(table.columns) <= MOST_NAMED_COLUMNS and not has_causes
    if is_narrow or not 0 < len(keyed) <= len(ascii_lowercase):
        return marks, ["Each cell names what governs it with shear."]
    for letter, rule in zip(ascii_lowercase, keyed, strict=False):
        marks[rule] = letter
    key = "; ".join(f"{marks[rule]} = {names[rule]}" for rule in keyed)
    return marks, [f"What governs with shear: {key}."]


def _reading_notes(table: Table, page: Page) -> list[str]:
    what = "span" if table.rounding.kind == "span" else "load"
    return [] if SHARE in page.cells else [f"The {what} without shear is in brackets."]


def _columns(table: Table, page: Page, marks: list[str]) -> Iterator[tuple[str, str, list[str]]]:
    """Each column's heading, alignment and cells. The units and shared labels are in the notes."""
    shared = shared_labels(table.study)
    for axis, labels in page.labels.items():
        if axis not in shared:
            yield axis.replace("_", " "), "<", [_escaped(label) for label in labels]
    cells = np.array(_cell_texts(table, page, marks), dtype=object)
    columns = cells.reshape(len(page), len(table.columns)).T.tolist()
    side = "<" if max(map(len, marks), default=0) > 1 else ">"
    for name, column in zip(table.columns, columns, strict=True):
        yield _escaped(name), side, column


def _cell_texts(table: Table, page: Page, marks: list[str]) -> list[str]:
    """Every cell, row by row."""
    texts = {
        part: [marks[rule] for rule in values.ravel().tolist()]
        if part.endswith(GOVERNS)
        else table.rounding.texts(values.ravel())
        for part, values in page.cells.items()
    }
    if SHARE in texts:
        return texts[SHARE]
    if RANGE[0] in texts:
        parts = (texts[part] for part in (WITH_SHEAR, WITHOUT_SHEAR, GOVERNS, *RANGE))
        return [_with_range(*cell) for cell in zip(*parts, strict=True)]
    parts = (texts[part] for part in (WITH_SHEAR, WITHOUT_SHEAR, GOVERNS) if part in texts)
    return [_cell(*cell) for cell in zip(*parts, strict=True)]


def _cell(real: str, rigid: str, mark: str = "") -> str:
    return f"{real} ({rigid}) {mark}".rstrip()


def _with_range(real: str, rigid: str, mark: str, *later: str) -> str:
    """A cell that may have a range beyond its first figure, with shear or without."""
    start, end, rigid_start, rigid_end, later_mark = later
    first, rigid_first = ([figure] * (figure != "-") for figure in (real, rigid))
    rigid = " and ".join(rigid_first + [f"{rigid_start} to {rigid_end}"] * (rigid_end != "-"))
    if end == "-":
        return _cell(real, rigid or "-", mark)
    governs = f"{mark}, then {later_mark}" if first and later_mark != mark else later_mark
    return _cell(" and ".join([*first, f"{start} to {end}"]), rigid or "-", governs)
