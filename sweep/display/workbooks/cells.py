"""The columns of a worksheet, and the look of their cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

from sweep.display.text import printable

WIDEST_COLUMN = 60  # characters; longer texts wrap
_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_LINE, _HAIR = Side("thin", color="808080"), Side("hair", color="BFBFBF")
_ROW, _OPENING = {"border": Border(bottom=_HAIR)}, {"border": Border(_LINE, bottom=_HAIR)}
_HEAD = {"fill": PatternFill("solid", "E7ECF2"), "border": Border(_LINE, _LINE, _LINE, _LINE)}
# Each style's side, whether it wraps, its font, and its borders and fill.
STYLES: dict[str, tuple[str, bool, dict[str, Any], dict[str, Any]]] = {
    "title": ("left", False, {"bold": True, "size": 13}, {}),
    "note": ("left", False, {"size": 9}, {}),
    "paragraph": ("left", True, {}, {}),
    "heading": ("center", True, {"bold": True}, _HEAD),
    "label": ("left", True, {}, _ROW),
    "number": ("right", False, {}, _ROW),
    "answer": ("right", False, {"bold": True}, _OPENING),
    "rule": ("center", True, {"size": 9}, _ROW),
}


@dataclass(frozen=True)
class Column:
    """`style` is "label", "number", "answer" for a bold number, or "rule" for small text.

    The labels at the left are frozen, and repeated on each page. Neighbours of one `group` are
    printed on one page. NaN is an empty cell, and infinity is "no limit".
    """

    heading: str
    style: str
    values: Sequence[Any]
    decimals: int = 0
    group: str = ""
    widest: int = WIDEST_COLUMN

    @property
    def width(self) -> float:
        """In widths of a digit."""
        if self.style in ("label", "rule"):
            longest = max(len(str(text or "")) for text in (self.heading, *self.values))
            return min(longest * (0.8 if self.style == "rule" else 1), self.widest) + 3
        return 11 if len(self.heading) <= 26 else 22


class Cells:
    """Makes the cells of one write-only sheet, and gives its workbook the styles that they use."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self._styles = sheet, set(sheet.parent.named_styles)

    def __call__(self, value: str | float | None, style: str, decimals: int = 0) -> Any:
        """A cell that holds text as text, whatever it starts with."""
        if isinstance(value, float):
            value = "no limit" if math.isinf(value) else None if math.isnan(value) else value
        if isinstance(value, str):
            cell = WriteOnlyCell(self.sheet, _NOT_IN_XML.sub("\ufffd", printable(value)) or None)
        else:
            cell = WriteOnlyCell(self.sheet, value and float(f"{value:.15g}"))
        cell.style = self._named(style, decimals)
        if value and isinstance(value, str):
            cell.data_type, cell.quotePrefix = "s", value != "-" and value[0] in "=+-@"
        return cell

    def _named(self, style: str, decimals: int) -> str:
        side, wraps, font, more = STYLES[style]
        name = f"table {style} {decimals}" if side == "right" else f"table {style}"
        if name not in self._styles:
            aligned = Alignment(horizontal=side, vertical="center", wrap_text=wraps)
            form = f"0.{'0' * decimals}".rstrip(".") if side == "right" else "General"
            typeface = Font(**{"name": "Calibri", "size": 11} | font)
            made = NamedStyle(name, typeface, alignment=aligned, number_format=form, **more)
            self.sheet.parent.add_named_style(made)
            self._styles.add(name)
        return name
