"""What a column's heading says: which quantity, and in which unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from sweep.errors import SweepError
from sweep.inputs.readers.cells import is_blank
from sweep.units.names import Unit, is_unit, read_unit
from sweep.units.typography import plain

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_BEFORE_UNIT = re.compile(r"[ _,/:-]+")
_SCALE = re.compile(r"(?:[x*] ?)?(?:(?:10 ?\^|1e)\+?(-?\d\d?)|1((?:[, ]?000)+))(?!\d) ?\*?", re.I)
_LONGEST = 120


def spelling(text: str) -> str:
    """`text` without case, spaces or punctuation, but with the signs that make it a ratio."""
    return re.sub(r"[^\w/*%+=]|_", "", plain(text).casefold()).rstrip("*")


@dataclass(frozen=True)
class Field:
    """A quantity that a table may hold. `usual` is its usual headings, between bars.

    `dimension` is one of `units.DIMENSIONS`, or "text".
    """

    dimension: str
    usual: str

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        # Twice, for a name beside its symbol, as in "Depth h"; "hb" is not two symbols.
        usual = self.usual.replace(" ", "").casefold()
        return re.compile(rf"(?:{usual})|(?=.{{5}})(?:{usual}){{2}}")

    def is_named(self, text: str) -> bool:
        """Whether `text` is one of the usual headings."""
        return self._pattern.fullmatch(spelling(text)) is not None


@dataclass(frozen=True)
class Reading:
    """A heading taken as one field. `doubt` is a part of it that was not understood."""

    stem: str
    unit: Unit | None = None
    doubt: str = ""


@dataclass(frozen=True)
class Column:
    """`index` counts from 0. `extras` are its cells in the header's other rows, such as units."""

    index: int
    heading: str
    extras: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f'"{plain(self.heading):.60}"' if self.heading else f"column {self.index + 1}"

    @cached_property
    def splits(self) -> list[tuple[str, list[str]]]:
        """Each way to part the heading into a name and remarks: "b_f_mm" is "b_f" with "mm"."""
        stem, *remarks = _pieces(self.heading)
        remarks += [piece for extra in self.extras for piece in _pieces(extra)]
        remarks = [remark for remark in remarks if not is_blank(remark) and remark != "1"]
        return [(stem, remarks), *((name, [unit, *remarks]) for name, unit in _unit_endings(stem))]

    def recognised(self, field: Field) -> Reading | None:
        """The heading as `field`, if it is one of its usual ones."""
        for stem, remarks in self.splits:
            if field.is_named(stem):
                return _reading(stem, remarks, field)
        return None

    def taken_as(self, field: Field) -> Reading:
        """The heading as `field`, because the user says that it is."""
        readings = [_reading(stem, remarks, field) for stem, remarks in self.splits]
        return self.recognised(field) or next((r for r in readings if r.unit), readings[0])


def is_unit_text(text: str) -> bool:
    """Whether `text` is a unit, a scale such as x10^4, or both, in brackets or not."""
    rest = _SCALE.sub("", " ".join(_pieces(text))).strip()
    return is_unit(_bare(rest)) if rest else bool(_SCALE.search(plain(text)))


def _pieces(text: str) -> list[str]:
    """The text outside brackets, and then that inside each pair."""
    text = plain(text[:_LONGEST])
    return [piece.strip() for piece in (_BRACKETS.sub(" ", text), *_BRACKETS.findall(text))]


def _unit_endings(stem: str) -> Iterator[tuple[str, str]]:
    for gap in _BEFORE_UNIT.finditer(stem):
        if gap.start() and is_unit_text(stem[gap.end() :]):
            yield stem[: gap.start()], stem[gap.end() :]


def _bare(unit: str) -> str:
    """A unit without its lead-in, and with underscores as in kN_per_m spelt out."""
    return re.sub(r"^in (?=[a-z]{2}|m$|N)", "", unit.replace("_", " ").strip(), flags=re.I)


def _reading(stem: str, remarks: list[str], field: Field) -> Reading:
    if field.dimension == "text":
        return Reading(stem)
    found: list[Unit] = []
    scale, doubt = 0, ""
    for remark in (remark for remark in remarks if not field.is_named(remark)):
        if power := _SCALE.search(remark):
            scale += int(power[1]) if power[1] else power[2].count("0")
            if "-" in power[0] and power[0][0] in "xX*":
                # Some mean by "E x 10^-6" that the cells are millions, and some millionths.
                return Reading(stem, None, remark)
        try:
            if text := _bare(_SCALE.sub("", remark, count=1)):
                found.append(read_unit(text, field.dimension))
        except SweepError:
            doubt = remark
    if len({unit.size for unit in found}) > 1 or (scale and not found):
        return Reading(stem, None, " ".join(remarks))
    if scale:
        found = [Unit(f"1e{scale} {found[0].text}", found[0].size * Fraction(10) ** scale)]
    return Reading(stem, found[0] if found else None, doubt)
