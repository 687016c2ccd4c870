"""The two kinds of CSV: one for scripts, and one that Excel opens rightly on a double click."""

import locale
import re
import sys
from contextlib import suppress
from dataclasses import dataclass

from sweep.display.text import inert
from sweep.errors import SweepError

EXCEL_ROWS = 1_048_576  # in a sheet, the header among them

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# Names that Excel would turn into a number, a date or a truth value: 1.4301, 2-4, 1E5, MAR-12.
_MISREAD = re.compile(
    rf"true|false|(?=.*\d)[-\d.,/:%() ]*(?:(?:{_MONTH}|(?<=\d)e\+?)[-\d.,/ ]*)?", re.IGNORECASE
)
_LONGEST_MISREAD = 40


@dataclass(frozen=True)
class Dialect:
    """How cells are separated and written."""

    separator: str = ","
    point: str = "."
    for_excel: bool = False

    @property
    def start(self) -> str:
        """Without a byte-order mark Excel reads the file in the machine's code page."""
        return "\ufeff" if self.for_excel else ""

    def cell(self, value: object) -> str:
        """A name or a whole number, quoted if it needs to be, and never run as a formula."""
        text = inert(value) if isinstance(value, str) else str(value)
        if self.for_excel and isinstance(value, str) and _is_misread(text):
            text = f'="{text}"'
        if self.separator in text or '"' in text or "\n" in text:
            return '"' + text.replace('"', '""') + '"'
        return text


def _is_misread(text: str) -> bool:
    return len(text) <= _LONGEST_MISREAD and bool(_MISREAD.fullmatch(text))


def csv_dialect(excel: bool = False, decimal: str | None = None) -> Dialect:
    """Plain CSV, or that for Excel: with `decimal` as its mark, or else as this machine is set."""
    if decimal not in (None, ".", ","):
        raise SweepError(f'decimal is "." or ",", not {decimal!r:.60}')
    if not excel:
        if decimal == ",":
            raise SweepError(
                "a decimal comma is only for Excel; add --format excel-csv, or excel=True"
            )
        return Dialect()
    point, separator = (decimal, "") if decimal else _regional_marks()
    point = "," if point == "," else "."
    if separator not in (",", ";", "\t", "|") or separator == point:
        separator = ";" if point == "," else ","
    return Dialect(separator, point, for_excel=True)


def _regional_marks() -> tuple[str, str]:
    """The user's decimal mark, and the list separator where the system has one."""
    if sys.platform == "win32":
        import winreg

        with (
            suppress(OSError),
            winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key,
        ):
            return winreg.QueryValueEx(key, "sDecimal")[0], winreg.QueryValueEx(key, "sList")[0]
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        with suppress(locale.Error):  # the environment names a locale that is not installed
            locale.setlocale(locale.LC_NUMERIC, "")
        return str(locale.localeconv()["decimal_point"]), ""
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
