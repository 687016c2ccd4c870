"""One column of a schedule: numbers in SI, or text. Each distinct cell is read once."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Numeral
from sweep.inputs.readers.schedule.headings import Stated
from sweep.inputs.readers.tables.cells import cell_value, is_blank, split
from sweep.study import size_limits
from sweep.units.arrays import in_si, read_array, stated_unit, states_unit
from sweep.units.exponents import NUMBER, Exponents, exponents_of
from sweep.units.names import Unit

Mask = NDArray[np.bool_]
Settle = Callable[[str], str]  # the decimal mark of a cell such as 1,250

_BARE: Stated = Unit("", Fraction(1)), NUMBER
_FEET = re.compile(r"(?:ft\.?|feet|foot|') ?[-,]? ?\d", re.IGNORECASE)
_LONE_FRACTION = re.compile(r"[-+]?(\d{1,9}) ?/ ?(\d{1,9}) ?(\D.*)?")
_INCH = Fraction(254, 10_000)


@dataclass(frozen=True)
class Cells:
    """A column as its `distinct` cells, and for each row the place of its own among them."""

    distinct: Sequence[str]
    codes: NDArray[np.intp]


@dataclass(frozen=True)
class NumberColumn:
    """`values` are in SI, and NaN where a cell is `empty` or `faulty`. `unit` is for display."""

    heading: str
    values: NDArray[np.float64]
    exponents: Exponents
    unit: str
    empty: Mask
    faulty: Mask
    cells: Cells | None = None

    def fault(self, row: int) -> str:
        """What is wrong with the cell of a `faulty` row."""
        if self.cells is None:
            return f"{self.heading} is out of range"
        cell = self.cells.distinct[self.cells.codes[row]]
        if self.exponents != NUMBER and _may_be_two_values(cell, None):
            cure = "write one number, and give any other a column of its own"
            return f'{self.heading}: "{cell:.30}" may be two values; {cure}'
        numeral, rest = split(cell)
        fault = "lacks a unit, or is out of range" if numeral and not rest else ""
        return f'{self.heading}: "{cell:.30}" {fault or "is not " + self.exponents.phrase}'


@dataclass(frozen=True)
class TextColumn:
    """`texts` are in the order of their first rows. `codes` has each row's, or -1 for none."""

    heading: str
    texts: tuple[str, ...]
    codes: NDArray[np.intp]

    @property
    def empty(self) -> Mask:
        """Which rows have no text."""
        return self.codes < 0

    @property
    def values(self) -> NDArray[np.object_]:
        """The text of each row, or ""."""
        return np.array([*self.texts, ""], dtype=object)[self.codes]


def is_empty(cell: str) -> bool:
    """A failed look-up or a question mark is no empty cell, for which a default would stand."""
    return is_blank(cell) and not cell.startswith("#") and "?" not in cell


def text_column(heading: str, cells: Cells) -> TextColumn:
    """The cells as they are, with single spaces. A workbook's 3.0 is "3"."""
    places: dict[str, int] = {}
    codes = []
    for cell in cells.distinct:
        text = cell.removesuffix(".0") if isinstance(cell, Numeral) else " ".join(cell.split())
        codes.append(-1 if is_empty(cell) else places.setdefault(text, len(places)))
    return TextColumn(heading, tuple(places), np.array(codes, dtype=np.intp)[cells.codes])


def array_column(heading: str, raw: Any, stated: Stated | None, wanted: str | None) -> NumberColumn:
    """An array, in which NaN is an empty cell. Its own unit outweighs the one that is `stated`."""
    found = read_array(raw, stated[1].name if stated else wanted)
    values, exponents, unit = found.values, found.exponents, found.unit
    if stated and not states_unit(raw):
        values, exponents, unit = in_si(values, stated[0].size), stated[1], _shown(stated[0])
    elif stated and stated[1] != exponents:
        raise SweepError(
            f"the heading is for {stated[1].phrase}, and each value is {exponents.phrase}"
        )
    faulty = _out_of_range(values)
    kept = np.where(faulty, np.nan, values) if faulty.any() else values
    return NumberColumn(heading, kept, exponents, unit, np.isnan(values), faulty)


def _shown(unit: Unit) -> str:
    """Without a scale such as 1e6."""
    return unit.text.rpartition(" ")[2]


def _out_of_range(values: NDArray[np.float64]) -> Mask:
    sizes = np.abs(values)
    return (sizes > size_limits.LARGEST) | ((sizes < size_limits.SMALLEST) & (sizes > 0))


def unit_of_cells(cells: Cells, wanted: str | None) -> Stated | None:
    """The commonest dimension that the cells state, or else none; None if most are text."""
    counts = np.bincount(cells.codes, minlength=len(cells.distinct)).tolist()
    rows: Counter[Exponents | None] = Counter()
    first: dict[Exponents, Stated] = {}
    for cell, count in zip(cells.distinct, counts, strict=True):
        if not is_empty(cell):
            own = _own_unit(cell, wanted)
            rows[own and first.setdefault(own[1], own)[1]] += count
    if wanted is None and 2 * rows[None] > rows.total():
        return None
    stated = [exponents for exponents, _ in rows.most_common() if exponents not in (None, NUMBER)]
    if wanted and exponents_of(wanted) in first:
        return first[exponents_of(wanted)] if wanted != "number" else _BARE
    return first[stated[0]] if stated and stated[0] else _BARE


def _own_unit(cell: str, wanted: str | None) -> Stated | None:
    numeral, rest = split(cell)
    with suppress(SweepError):
        if numeral and rest != "1" and rest != "-":
            return stated_unit("ft" if _FEET.match(rest) else rest, wanted)
    return None


def number_column(
    heading: str, cells: Cells, stated: Stated, in_heading: bool, settle: Settle
) -> NumberColumn:
    """The cells as values of the dimension `stated`. A unit `in_heading` is that of bare cells."""
    unit, exponents = stated
    size = unit.size if in_heading or exponents == NUMBER else None
    empty = np.array([is_empty(cell) for cell in cells.distinct], dtype=bool)
    values = np.array([_value(cell, exponents, size, settle) for cell in cells.distinct], float)
    values[_out_of_range(values)] = np.nan
    faulty, codes = np.isnan(values) & ~empty, cells.codes
    shown = _shown(unit)
    return NumberColumn(
        heading, values[codes], exponents, shown, empty[codes], faulty[codes], cells
    )


def _may_be_two_values(cell: str, size: Fraction | None) -> bool:
    """As 6/4 is for two bays. Only an inch is commonly cut into a fraction that stands alone."""
    if not (parts := _LONE_FRACTION.fullmatch(cell)):
        return False
    in_inches = parts[3].lower().startswith(("in", '"', "''")) if parts[3] else size == _INCH
    return not in_inches or int(parts[1]) >= int(parts[2])


def _value(cell: str, exponents: Exponents, size: Fraction | None, settle: Settle) -> float:
    """NaN if `cell` is no such value. Without the `size` of a unit, only zero may be bare."""
    if exponents != NUMBER and _may_be_two_values(cell, size):
        return math.nan
    try:
        if size is not None and (exponents.name or "number") != "number":
            return cell_value(cell, exponents.name or "", lambda: size, settle)[0]
        numeral, rest = split(cell)
        if not numeral or not rest:
            number = cell_value(cell, "number", lambda: size or Fraction(1), settle)[0]
            return number if size or not number else math.nan
        if exponents.name == "length":
            return cell_value(cell, "length", Fraction, settle)[0]
        unit, own = stated_unit(rest, exponents.name)
        digits = type(cell)(numeral[0])
        number = cell_value(digits, "number", lambda: unit.size, lambda _: settle(cell))[0]
        return number if own == exponents and rest not in ("1", "-") else math.nan
    except SweepError:
        return math.nan


def distinct_cells(cells: Sequence[Any]) -> Cells:
    """A workbook's number 1.125 stays apart from that text."""
    places: dict[tuple[str, type], int] = {}
    codes = [places.setdefault((cell, type(cell)), len(places)) for cell in cells]
    return Cells([cell for cell, _ in places], np.array(codes, dtype=np.intp))
