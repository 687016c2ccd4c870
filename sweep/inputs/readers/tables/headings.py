"""What a column's heading says: which quantity, and in which unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain, pairwise

from sweep.errors import SweepError
from sweep.inputs.readers.tables.cells import is_blank
from sweep.inputs.readers.tables.joined_headings import (
    Words,
    camel_endings,
    is_joined,
    is_symbol,
    words_of,
)
from sweep.units.names import Unit, is_unit, read_unit
from sweep.units.typography import plain

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_BEFORE_UNIT = re.compile(r"[ _,/:-]+")
# A raised power often comes down in a copy, so "x106" and "106 mm4" stand for 10^6; "106 mm" not.
_SCALE = re.compile(
    r"(?:(?:[x*] ?)?(?:(?:10 ?(?:\^|\*\*)|1e)\+?(-?\d\d?)|1((?:[, ]?000)+))"
    r"|(?:[x*] ?|(?<![\w^.,])(?!\d[\d ]*(?:mm|cm|m|in|ft)\b(?!\^)))10 ?(-?[2-9]|12)(?![.,]))"
    r"(?!\d) ?\*?",
    re.IGNORECASE,
)
# Over a heading, each makes it that of another quantity, unless the field's own names have it.
_QUALIFIERS = re.compile(
    "web|flange|lip|bottom|gyration|ratio|slender|notch|hole|bolt|clear|between|inner|inside"
    "|internal|shear|torsion|warping|surface|effective|centr|toler|detail|plastic|minimum|minor"
)
_SYMBOL = 4  # letters at most
_LONGEST = 120


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """`text` without case, spaces or punctuation, but for the signs of a ratio, and a prime."""
    return re.sub(r"[^\w/*%+=']|_|'(?!$)", "", plain(text).casefold()).rstrip("*")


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
    """A heading taken as one field. `doubt` is a part of it that was not understood.

    A `loose` one is no usual heading, but is put together from some.
    """

    stem: str
    unit: Unit | None = None
    doubt: str = ""
    loose: bool = False


@dataclass(frozen=True)
class Column:
    """`index` counts from 0. The other fields are its cells in the header's other rows.

    `extras` are in rows of units, and `above` and `below` in rows of names. `group` is a heading
    to the left, in the row above, that may span this column too.
    """

    index: int
    heading: str
    extras: tuple[str, ...] = ()
    above: tuple[str, ...] = ()
    below: tuple[str, ...] = ()
    group: str = ""

    def __str__(self) -> str:
        title = " ".join((self.heading, *self.below)).strip() or " ".join(self.above)
        return f'"{plain(title):.60}"' if title else f"column {self.index + 1}"

    @cached_property
    def titles(self) -> list[str]:
        """Its names in each row of the header, from the top down."""
        return [title for title in (*self.above, self.heading, *self.below) if title]

    @cached_property
    def splits(self) -> list[tuple[str, list[str]]]:
        """Each way to part the heading into a name and remarks: "b_f_mm" is "b_f" with "mm"."""
        own = [_pieces(title) for title in (self.heading, *self.below) if title]
        upper = [_pieces(title) for title in (self.group, *self.above) if title]
        remarks = [piece for _, *rest in own for piece in rest]
        remarks += [piece for extra in self.extras for piece in _pieces(extra)]
        remarks = [remark for remark in remarks if not is_blank(remark) and remark != "1"]
        names = [stem for stem, *_ in upper + own]
        stems = [" ".join(pair) for pair in pairwise(names)]
        stems += [stem for stem, *_ in own[::-1] or upper[bool(self.group) :]] or [""]
        endings = [(name, [unit, *remarks]) for s in stems for name, unit in _unit_endings(s)]
        return [(stem, remarks) for stem in stems] + endings

    @cached_property
    def symbol(self) -> str:
        """The last of its names as typed, without unit or subscript marks: "t_1 [mm]" is "t1"."""
        stem = _pieces(self.titles[-1])[0] if self.titles else ""
        return re.sub("[ _,]", "", next(_unit_endings(stem), (stem,))[0])

    def recognised(self, field: Field) -> Reading | None:
        """The heading as `field`, if it is one of its usual ones or joins some.

        A reading without a doubt goes first: "tf_mm" ends in a symbol and a unit, not in a moment.
        """
        doubtful = None
        for reading in chain(self._usual_readings(field), self._loose_readings(field)):
            if not reading.doubt and (reading.unit or not doubtful or reading.loose):
                return self._under_unit(reading, field)
            doubtful = doubtful or (None if reading.loose else reading)
        return doubtful

    def _usual_readings(self, field: Field) -> Iterator[Reading]:
        for stem, remarks in self.splits:
            if field.is_named(stem) and not self._is_qualified(stem, field):
                yield _reading(stem, remarks, field)

    def _loose_readings(self, field: Field) -> Iterator[Reading]:
        """Those with a unit come first, so that the m of "depth_m" is never taken for a symbol."""
        if field.dimension == "text":
            return
        found = []
        for stem, words, remarks in self._worded_splits:
            is_size = field.dimension == "length" and "radius" not in stem.lower()
            is_spelt = is_joined(words, field.is_named, is_size)
            if (is_spelt or field.is_named(stem)) and not self._is_qualified(stem, field):
                kept = [one for one in remarks if not (is_spelt and is_size and _is_letter(one))]
                found.append(replace(_reading(stem, kept, field), loose=True))
        yield from sorted(found, key=lambda reading: reading.unit is None)

    @cached_property
    def _worded_splits(self) -> list[tuple[str, Words, list[str]]]:
        """`splits`, also those in camel case, each with its words, and "h, mm" as two remarks."""
        splits = [one for one in self.splits if re.search("[A-Za-z]{2}", one[0]) or one[1]]
        splits += [
            (name, [unit, *remarks])
            for stem, remarks in splits
            for name, unit in camel_endings(stem)
            if is_unit_text(unit) and (stem[3:] or not is_unit_text(stem))  # kN is not K in N
        ]
        return [
            (stem, words_of(stem), [part for one in remarks for part in re.split("[,;] ", one)])
            for stem, remarks in splits
        ]

    def taken_as(self, field: Field) -> Reading:
        """The heading as `field`, because the user says that it is."""
        if reading := self.recognised(field):
            return reading
        readings = [_reading(stem, remarks, field) for stem, remarks in self.splits]
        return self._under_unit(next((one for one in readings if one.unit), readings[0]), field)

    def _under_unit(self, reading: Reading, field: Field) -> Reading:
        """A heading with no unit takes one that suits it from above, as in "Dimensions (mm)"."""
        if reading.unit or reading.doubt:
            return reading
        for title in (*self.above[::-1], self.group):
            if unit := _reading(reading.stem, _pieces(title)[1:], field).unit:
                return Reading(reading.stem, unit)
        return reading

    def _is_qualified(self, stem: str, field: Field) -> bool:
        """Whether another row of the header changes the meaning, as "Web" does over "Depth"."""
        others = [*self.titles, self.group] if len(spelling(stem)) > _SYMBOL else self.titles
        if len(others) < 2 or field.dimension == "text":
            return False
        words = _QUALIFIERS.findall(" ".join(_pieces(title)[0] for title in others).casefold())
        return any(word not in field.usual for word in words)


@lru_cache(maxsize=4096)
def is_unit_text(text: str) -> bool:
    """Whether `text` is a unit, a scale such as x10^4, or both, in brackets or not."""
    pieces = [rest for piece in _pieces(text) if (rest := _SCALE.sub("", piece).strip())]
    if text.strip().isdigit() or len(pieces) > 1:  # in "tf [mm]", tf is no tonne
        return False
    rest = "".join(pieces)
    return is_unit(_bare(rest)) if rest else bool(_SCALE.search(plain(text)))


def _is_letter(remark: str) -> bool:
    return is_symbol(remark) and remark.lower() != "m"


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
            scale += power[2].count("0") if power[2] else int(power[1] or power[3])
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
