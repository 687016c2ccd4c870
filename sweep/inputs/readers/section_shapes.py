"""Which shape each row of a section table has."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from sweep.display.counts import counted
from sweep.errors import SweepError, either
from sweep.inputs.readers.cells import is_blank, is_number
from sweep.inputs.readers.grids import Row
from sweep.inputs.readers.headings import Column, Field, is_unit_text, spelling
from sweep.inputs.readers.table_reader import UserTable
from sweep.study.shapes import SHAPES
from sweep.units.typography import plain

FILE_SHAPES = tuple(name for name in SHAPES if name != "stack")
_SOLID = ("rectangle", "triangle", "diamond", "circle", "rigidity")


@dataclass(frozen=True)
class Family:
    """`shape` is "" for one that is not modelled; `label` is for messages.

    `tapered` flanges are taken as parallel. `bent` corners have a radius of two thicknesses.
    """

    shape: str
    label: str = ""
    tapered: bool = False
    bent: bool = False


_HSS_BOX = Family("box", bent=True)
# By the letters of a type or of a name. A short one counts in a name only before sizes, as in
# C15X50, because "C1" or "L2" is as likely to be a mark on a drawing.
_FAMILIES = {
    "w|m|hp|ipe[aorv]?|he(aa|a|b|c|m)?|hd|hl|ubp?|uk?c|ukb|wideflange|i(beam|section)?": Family(
        "i"
    ),
    "s|ipn|inp": Family("i", tapered=True),
    "upe|uap|pfc|channel": Family("channel"),
    "c|mc|upn|unp": Family("channel", tapered=True),
    "wt|mt|tee": Family("tee"),
    "st": Family("tee", tapered=True),
    "rhs|shs": Family("box"),
    "chs|pipe": Family("tube"),
    "hss": _HSS_BOX,
    "l|ea|ua|angle": Family("", "angle"),
    "2l|doubleangle": Family("", "double angle"),
    "z|zed": Family("", "Z section"),
}
_LETTERS = re.compile(
    r"(?P<long>[a-z]{3,}|he|ub|uc|hd|hl)(?=\d)|(?P<short>2?[a-z]{1,2})(?=[\d.]+x\d)"
)


@lru_cache(maxsize=256)
def _family(letters: str) -> Family | None:
    return next((one for usual, one in _FAMILIES.items() if re.fullmatch(usual, letters)), None)


def _family_of_name(name: str) -> Family | None:
    letters = _LETTERS.match(re.sub("[ _-]", "", plain(name).lower().replace("*", "x")))
    return _family(letters[0]) if letters else None


def group_rows(
    table: UserTable, names: Column | None, shape: str | None
) -> dict[Family, list[Row]]:
    """The rows of each family that is modelled and, if `shape` is given, has that shape."""
    kinds = _type_column(table)
    groups: dict[Family | None, list[Row]] = defaultdict(list)
    for row in table.rows:
        kind, name = (row[column.index] if column else "" for column in (kinds, names))
        groups[_row_family(table, row, kind, name, shape)].append(row)
    if unknown := groups.pop(None, None):
        family = Family(shape or _shape_from_columns(table, unknown))
        groups[family] = sorted(groups[family] + unknown, key=lambda row: row.line)
    found = {family: rows for family, rows in groups.items() if family}
    kept = {one: rows for one, rows in found.items() if one.shape and shape in (None, one.shape)}
    _mention_others(table, {one: found[one] for one in found if one not in kept}, names, bool(kept))
    return kept


def _type_column(table: UserTable) -> Column | None:
    """The column in which most rows name a shape or a family, if there is one."""
    for column in table.candidates("shape", table.rows):
        kinds = [spelling(row[column.index]) for row in table.rows]
        known = sum(kind in SHAPES or _family(kind) is not None for kind in kinds)
        if 2 * known >= len(kinds) or "shape" in table.options.columns:
            return column
    return None


def _row_family(
    table: UserTable, row: Row, kind: str, name: str, shape: str | None
) -> Family | None:
    letters = spelling(kind)
    if letters in FILE_SHAPES:
        return Family(letters)
    if shape in _SOLID:  # timber has grades and marks that look like steel families
        return None
    family = _family(letters) or _family_of_name(name)
    if family is _HSS_BOX and _is_round(table, row, name):
        return Family("tube")
    return family or (None if shape or is_blank(kind) else Family("", f'"{kind:.30}" section'))


def _is_round(table: UserTable, row: Row, name: str) -> bool:
    if name.lower().startswith("hss") and (crosses := len(re.findall("[xX×]", name))):
        return crosses == 1
    return not table.candidates("width", [row])


def _shape_from_columns(table: UserTable, rows: list[Row]) -> str:
    has = {key for key in table.fields if table.candidates(key, rows)}
    walls = table.candidates("thickness", rows, Field("length", "(design )?wall( thickness)?|tdes"))
    if "EI" in has and (has & {"GA", "K"} or "width" not in has):
        return "rigidity"
    if has & {"web_thickness", "flange_thickness"}:
        return "box" if "corner_radius" in has and "root_radius" not in has else "i"
    if "thickness" in has and "width" not in has and "diameter" in has:
        return "tube"
    if "thickness" in has and "width" in has and walls:
        return "box"
    # A column that is not understood may be a thickness, so a solid needs all to be understood.
    if "thickness" not in has and not any(_may_be_size(table, one, rows) for one in table.columns):
        if {"depth", "width"} <= has:
            return "rectangle"
        if "diameter" in has and not has & {"depth", "width"}:
            return "circle"
    if not has & {"depth", "diameter"}:
        raise table.missing("depth", ", and set shape")
    raise SweepError(f"the columns do not tell the shape; set shape to {either(FILE_SHAPES)}")


def _may_be_size(table: UserTable, column: Column, rows: list[Row]) -> bool:
    if re.search("flange|web|bf", spelling(column.heading)):
        return True
    reading = column.taken_as(table.fields["depth"])
    known = table.is_wanted(column) or column in table.candidates("name", rows)
    if known or (is_unit_text(reading.doubt) and not reading.unit):
        return False
    cells = {row[column.index] for row in rows}
    return any(is_number(cell) and not re.search("[A-Za-z]", cell) for cell in cells)


def _mention_others(
    table: UserTable, others: dict[Family, list[Row]], names: Column | None, any_kept: bool
) -> None:
    labelled: dict[tuple[bool, str], list[Row]] = defaultdict(list)
    for family, rows in others.items():
        labelled[bool(family.shape), family.label or f'"{family.shape}" section'] += rows
    for modelled, why in ((False, "that are not modelled"), (True, "other than the one asked for")):
        parts = [
            f"{counted(len(rows), label)} (from line {rows[0].line}"
            + (f", {rows[0][names.index]:.40})" if names else ")")
            for (is_modelled, label), rows in labelled.items()
            if is_modelled == modelled
        ]
        text = f"shapes {why}: {', '.join(parts[:12])}"
        if parts and not any_kept:
            raise SweepError(f"no row can be used, since it holds {text}")
        if parts:
            (table.report.notes if modelled else table.report.cautions).append(f"left out {text}")
