"""Laying a worksheet out on landscape A4 or Letter, so that no column and no note is cut."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import Any

from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from sweep.display.workbooks.cells import Column

# Widths are in digits of 11 points. Letter, the shorter paper, holds 140 between its margins as
# a screen draws them, and printers draw them up to a tenth wider.
PAPER = 124
WIDEST_PAGE = 190  # which is printed at two thirds of its size


@dataclass(frozen=True)
class PagesAcross:
    """Columns of these `widths`, of which the first `labels` stand on every page.

    `starts` has the first of each page's own columns, and `groups` the columns of each group.
    """

    widths: Sequence[float]
    labels: int
    groups: Sequence[range]
    starts: Sequence[int]

    @classmethod
    def of(cls, columns: Sequence[Column]) -> "PagesAcross":
        """As few pages as stay legible, evenly filled, with breaks between groups only."""
        widths = [column.width for column in columns]
        labels = len(list(takewhile(lambda column: column.style == "label", columns)))
        runs = groupby(range(labels, len(columns)), lambda index: columns[index].group or index)
        groups = [range(own[0], own[-1] + 1) for own in (list(run) for _, run in runs)]
        room = max(WIDEST_PAGE - sum(widths[:labels]), PAPER / 2)
        fewest = len(_starts(groups, widths, room))
        rooms = range(math.ceil(sum(widths[labels:]) / fewest), math.ceil(room))
        trials = (_starts(groups, widths, trial) for trial in (*rooms, room))
        return cls(widths, labels, groups, next(own for own in trials if len(own) <= fewest))

    @property
    def room(self) -> float:
        """The width that a page has for its own columns."""
        ends = [*self.starts[1:], len(self.widths)]
        return max(sum(self.widths[a:b]) for a, b in zip(self.starts, ends, strict=True))

    def note_places(self) -> tuple[Sequence[int], float]:
        """The columns in which notes start, and the width that they may fill.

        Each page across gets them whole, beside the labels, which would repeat only a piece.
        """
        if len(self.starts) == 1:
            return [0], max(sum(self.widths), 1.25 * PAPER)
        pairs = zip(self.starts, self.starts[1:], strict=False)
        return self.starts, min(sum(self.widths[a:b]) for a, b in pairs)

    def set_up(self, sheet: Any) -> None:
        """Excel ignores page breaks on a sheet that is fitted, so several pages get a scale."""
        set_page(sheet, fitted=len(self.starts) == 1)
        if len(self.starts) > 1:
            widest = sum(self.widths[: self.labels]) + self.room
            sheet.page_setup.scale = max(10, min(100, int(100 * PAPER / widest)))
            for start in self.starts[1:]:
                sheet.col_breaks.append(Break(id=start, max=1_048_575))


def _starts(groups: Sequence[range], widths: Sequence[float], room: float) -> list[int]:
    starts, filled = [], math.inf
    for group in groups:
        width = sum(widths[group.start : group.stop])
        if (filled := filled + width) > room:
            starts.append(group.start)
            filled = width
    return starts or [len(widths)]


def set_page(sheet: Any, fitted: bool = True) -> None:
    """Landscape with numbered pages; if `fitted`, shrunk to the width of one."""
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape"
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.6, bottom=0.7, footer=0.3)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=fitted)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.oddFooter.center.text = "Page &P of &N"


def wrapped(text: str, width: float, size: float, indent: str = "") -> list[str]:
    """Lines of `text`, in letters of `size` points, that fit in `width`."""
    wide = sum(
        1 if unicodedata.east_asian_width(letter) in "WF" else 0.3 * letter.isupper()
        for letter in text
    )
    letters = 0.97 * width * 11 / size / (1 + wide / max(len(text), 1))
    return textwrap.wrap(text, max(len(indent) + 1, int(letters)), subsequent_indent=indent)
