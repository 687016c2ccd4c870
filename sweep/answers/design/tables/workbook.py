"""Tables as XLSX.

A table that names what governs is laid out to be handed on, under its heading. Any other has the
columns of the CSV from its first row, and its heading on a second sheet.
"""

from pathlib import Path

import numpy as np

from sweep.answers.design.frame_stream import shared_labels
from sweep.answers.design.tables.layout import GOVERNS, WITH_SHEAR, Page, Table
from sweep.display.workbooks import writer
from sweep.display.workbooks.cells import Column


def write_workbook(table: Table, path: Path) -> None:
    """The table on one sheet, written as its rows arrive."""
    names = table.checklist.rule_names() if table.checklist else []
    batches = (
        _issued_columns(table, page, names) if names else _csv_columns(table, page)
        for page in table.full_pages()
    )
    writer.write_workbook(path, table.notes, batches, issued=bool(names))


def _csv_columns(table: Table, page: Page) -> list[Column]:
    columns = [Column(name, "label", labels.tolist()) for name, labels in page.labels.items()]
    parts = table.shown_parts(page, percent=True).items()
    return columns + [
        Column(name + ending, "number", values[:, index].tolist(), table.rounding.decimals, name)
        for index, name in enumerate(table.columns)
        for ending, values in parts
    ]


def _issued_columns(table: Table, page: Page, rule_names: list[str]) -> list[Column]:
    shared, names = shared_labels(table.study), np.array(rule_names, dtype=object)
    rounding = table.rounding
    unit = "" if rounding.feet_inches else f" [{rounding.unit}]"
    columns = [
        Column(axis.replace("_", " "), "label", labels.tolist())
        for axis, labels in page.labels.items()
        if axis not in shared
    ]
    for index, group in enumerate(table.columns):
        for part, values in page.cells.items():
            if part.endswith(GOVERNS):
                columns.append(Column(part, "rule", names[values[:, index]].tolist(), group=group))
            else:
                style = "answer" if part == WITH_SHEAR else "number"
                shown = rounding.shown(values[:, index]).astype(object)
                shown[np.isnan(values[:, index])] = "-"
                columns.append(Column(part + unit, style, shown.tolist(), rounding.decimals, group))
    return columns
