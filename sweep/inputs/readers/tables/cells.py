"""What one cell of a table holds."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Numeral
from sweep.units import numerals
from sweep.units.parsing import LONGEST, exact_quantity, rounded
from sweep.units.typography import plain

_BLANK = re.compile(r"[-−‐‑‒–—―_.?]*|#?n[/.]? ?a\.?|nan|null|none|\\n", re.IGNORECASE)
_SIMPLE = re.compile(r"(\d{1,17})(?:[.,](\d{1,2}|\d{4,20}))?", re.ASCII)
# How people keep a spreadsheet from changing a cell: '3/4 and ="3/4".
_PROTECTED = re.compile(r"""^'(?=\d)|^="(.*)"$""")


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds a dash or another sign for nothing."""
    return _BLANK.fullmatch(cell) is not None


def split(cell: str) -> tuple[re.Match[str] | None, str]:
    """The numeral that starts the cell, if any, and the text after it."""
    return numerals.split(_unwrapped(cell)) if len(cell) <= LONGEST else (None, cell)


def _unwrapped(cell: str) -> str:
    return _PROTECTED.sub(r"\1", plain(cell))


def is_number(cell: str) -> bool:
    """Whether the cell starts like a number. A scale such as 10^6 does not count."""
    numeral, rest = split(cell)
    return bool(numeral) and not rest.startswith("^")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that `cells` prove: 2,5 and 1.250,0 prove a comma, 1,250 nothing."""
    typed = {cell for cell in cells if not isinstance(cell, Numeral)}
    found = (numerals.marks(numeral) for numeral, _ in map(split, typed) if numeral)
    return {marks for marks in found if len(marks) == 1}


def cell_value(
    cell: str, dimension: str, size: Callable[[], Fraction], settle: Callable[[str], str]
) -> tuple[float, str]:
    """The SI value of a cell, and its own unit if it has one.

    `size` gives the SI value of the column's unit, and `settle` the decimal mark of a cell such
    as 1,250. Each is called only if the cell needs it.
    """
    if simple := _SIMPLE.fullmatch(cell):  # nearly every cell, at a tenth of the cost
        decimals, unit_size = simple[2] or "", size()
        above = int(simple[1] + decimals) * unit_size.numerator
        return above / (10 ** len(decimals) * unit_size.denominator), ""
    numeral, rest = split(cell)
    if not numeral:
        raise SweepError("not a number")
    mark = "." if isinstance(cell, Numeral) else numerals.marks(numeral)
    if len(mark) == 2:
        mark = settle(cell) if re.search("[.,]", numeral[0]) else ""
    if rest:
        exact, unit = exact_quantity(_unwrapped(cell), dimension, mark)
        return rounded(exact, cell), unit
    return rounded(numerals.value(numeral, mark) * size(), cell), ""
