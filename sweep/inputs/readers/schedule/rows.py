"""Which rows of a file are a schedule's members."""

import math
import re
from collections.abc import Collection
from pathlib import Path

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Grid, Row
from sweep.inputs.readers.formats.grids import read_grids
from sweep.inputs.readers.schedule.headings import has_unit, namings, parameter_name
from sweep.inputs.readers.tables.cells import is_blank, is_number
from sweep.inputs.readers.tables.header_rows import count_numbers
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.layout import Layout, find_layout
from sweep.inputs.readers.tables.notes import Report, lines_text
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.rows import data_rows

_TOTAL = re.compile(r"(?:grand |sub[- ]?)?totals?\b.*|(?:sum|summe|gesamt|somme|Σ|∑)[.:]?", re.I)
_STATISTIC = re.compile(r"(?:average|mean|max|min|maximum|minimum)[.:]?", re.I)


def find_schedule(options: TableFile, folder: Path, used: Collection[str]) -> Layout:
    """The table under the header that has the most of the `used` names, and of units."""
    headings = [place for place in options.columns.values() if isinstance(place, str)]
    names = {parameter_name(name).lower() for name in (*used, *headings)}

    def is_wanted(column: Column) -> bool:
        return has_unit(column) or any(one.name.lower() in names for one in namings(column))

    grids: list[Grid] = read_grids(folder / options.file, options.sheet, options.encoding)
    layout = find_layout(grids, is_wanted)
    if len(layout.columns) == 1 and layout.grid.delimiter == ",":  # its commas are decimal marks
        layout = find_layout([grid for grid in grids if grid.delimiter != ","], is_wanted)
    if layout.header is None:
        raise SweepError('the table has no header; name its columns, such as "Span [m]"')
    return layout


def member_rows(layout: Layout, report: Report) -> list[Row]:
    """The rows without titles, notes and totals. Those in `report.faults` keep their places."""
    totals = _totals(layout.rows)
    rows = [row for row in layout.rows if row.line not in totals]
    if len(layout.columns) > 1:
        own = Report(report.file)
        body = Layout(layout.grid, layout.header, layout.columns, rows)
        kept = {row.line for row in data_rows(body, number_columns(layout), own)} | set(own.faults)
        if len(kept) < len(rows):
            marks = {_pattern(row[0]) for row in rows if row.line in kept and row[0]}
            kept |= {row.line for row in rows if _pattern(row[0]) in marks}  # only not filled in
        report.cautions += own.cautions
        report.faults |= own.faults
        if skipped := [row.line for row in rows if row.line not in kept]:
            report.notes.append(f"skipped the text on {lines_text(skipped)}")
        rows = [row for row in rows if row.line in kept]
    if totals:
        report.notes.append(f"skipped the totals on {lines_text(list(totals))}")
    if not rows:
        raise SweepError("the table has no rows below its header")
    return rows


def number_columns(layout: Layout) -> list[int]:
    """The places of the columns that have a unit, or mostly numbers in their first rows."""
    found = []
    for column in layout.columns:
        cells = [cell for row in layout.rows[:100] if not is_blank(cell := row[column.index])]
        if has_unit(column) or 2 * sum(map(is_number, cells)) > len(cells):
            found.append(column.index)
    return found


def _totals(rows: list[Row]) -> set[int]:
    """The lines that sum up others. "Mean" does so only below them: it may name a scenario."""
    firsts = {row.line: next(filter(None, row.cells), "") for row in rows}
    totals = {line for line, cell in firsts.items() if _TOTAL.fullmatch(cell)}
    statistics = {line for line, cell in firsts.items() if _STATISTIC.fullmatch(cell)}
    others = firsts.keys() - totals - statistics
    members = (row.line for row in reversed(rows) if row.line in others and count_numbers(row))
    last = next(members, math.inf)
    return totals | {line for line in statistics if line > last}


def _pattern(mark: str) -> str:
    return re.sub(r"\d+", "0", mark)
