"""Rows of cells, whatever kind of file they come from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from sweep.errors import SweepError, suggestion

ROWS = 500_000
CELLS = 20_000_000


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


def cell_text(value: object) -> str:
    """A value of a workbook or of JSON as a cell."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeral(value if isinstance(value, int) else f"{value:.15g}")
    return "" if value is None else str(value).strip()


def check_rows(count: int) -> None:
    """Refuse a table of too many rows."""
    if count > ROWS:
        raise SweepError(f"the file has more than the limit of {ROWS:,} rows; split it")


def check_cells(count: int) -> None:
    """Refuse a table of too many cells."""
    if count > CELLS:
        raise SweepError(f"the table has more than the limit of {CELLS:,} cells; split it")


def sheet_named(wanted: str, names: Sequence[str]) -> str:
    """The one of `names` that the user means."""
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise SweepError(f'no sheet "{wanted}"{suggestion(wanted, names)}')
