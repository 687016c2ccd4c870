"""What a section table says of each row's shape: by a type, by a name, or by its columns."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from enum import Enum, auto

from sweep.errors import SweepError, either
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.sections.families import HSS, Family, family_of_name, family_of_type
from sweep.inputs.readers.sections.letters import lettered
from sweep.inputs.readers.sections.options import FILE_SHAPES
from sweep.inputs.readers.sections.section_modulus import is_far_from_solid, modulus_columns
from sweep.inputs.readers.sections.type_column import type_column
from sweep.inputs.readers.tables.cells import is_blank, is_number
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column, Field, is_unit_text, spelling
from sweep.inputs.readers.tables.names import Names
from sweep.inputs.readers.tables.table_reader import UserTable

WITHOUT_WALLS = ("rectangle", "triangle", "diamond", "circle", "rigidity", "properties")

_WALLS = {"web_thickness", "flange_thickness", "thickness", "lip", "inner_radius", "toe_radius"}
# Types that tell a member's use or make, and leave its shape open.
_NO_SHAPE = re.compile(
    "((hot|cold)?(rolled|formed|finished)|welded|beam|column|girder|joist|rafter|purlin|steel"
    "|standard|stock|special|custom|primary|secondary|light|medium|heavy|section|profile"
    "|regular|normal|structural)+s?"
)


class Basis(Enum):
    """The grounds for a shape. The file's own area and second moment overrule all but the first."""

    STATED = auto()
    NAMED = auto()
    TOLD_BY_COLUMNS = auto()
    ASSUMED = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Group:
    """Rows that are read alike. Without any shape in `family`, only proof lets them be read."""

    family: Family
    basis: Basis
    rows: list[Row]


def group_rows(table: UserTable, names: Names, shape: str | None) -> list[Group]:
    """The rows of each family. `shape` is the user's, for the rows that tell none."""
    kinds, trusted = type_column(table, names)
    filled = filled_keys(table, table.rows)
    # Timber has grades and marks that look like steel families.
    is_solid = shape in WITHOUT_WALLS or (not shape and "EI" in filled and not filled & _WALLS)
    has_walls = bool(filled & _WALLS) or has_unknown_size(table, table.rows)
    found: dict[tuple[Family | None, Basis], list[Row]] = defaultdict(list)
    for row in table.rows:
        kind, name = row[kinds.index] if kinds else "", names.by_line[row.line]
        family, basis = _stated_family(kind, "" if is_solid else name, is_solid)
        if family is HSS and _is_round(table, row, name):
            family = Family(("tube",))
        elif family and basis is Basis.NAMED and _is_mere_mark(family, shape, has_walls):
            family = None
        if not family and not shape and _is_odd_type(kind, trusted):
            family, basis = Family((), f'"{kind:.30}" section'), Basis.UNKNOWN
        found[family, basis if family else Basis.ASSUMED].append(row)
    return [_group(table, *key, rows, shape, trusted) for key, rows in found.items()]


def filled_keys(table: UserTable, rows: list[Row]) -> set[str]:
    """The quantities that have a number in some of `rows`."""
    return {
        key for key in table.fields if any(is_filled(c, rows) for c in table.candidates(key, rows))
    }


def _group(
    table: UserTable,
    family: Family | None,
    basis: Basis,
    rows: list[Row],
    shape: str | None,
    trusted: bool,
) -> Group:
    if shape and (not family or shape in family.shapes):
        return Group(replace(family or Family(()), shapes=(shape,)), Basis.STATED, rows)
    if family and not {"angle", "zed"} & set(family.shapes) and _has_only_moduli(table, rows):
        return Group(Family(("properties",)), Basis.TOLD_BY_COLUMNS, rows)
    family = family and _as_columns_say(family, basis, filled_keys(table, rows))
    if family and (basis is not Basis.UNKNOWN or trusted):
        return Group(family, basis, rows)
    told, grounds = _shape_from_columns(table, rows)
    if family and grounds is not Basis.TOLD_BY_COLUMNS:
        return Group(family, basis, rows)
    return Group(Family((told,) if told else ()), grounds, rows)


def _as_columns_say(family: Family, basis: Basis, has: set[str]) -> Family:
    """The sizes that a table has outweigh the letters of a name."""
    is_named = basis is Basis.NAMED
    is_folded = is_named and "channel" in family.shapes and "flange_thickness" not in has
    if "lip" in has and ("cee" in family.shapes or is_folded):
        return replace(family, shapes=("cee",))
    if is_named and family.shapes == ("cee",) and {"web_thickness", "flange_thickness"} <= has:
        return replace(family, shapes=("cee", "channel"))
    if is_named and family.shapes and "diameter" in has and not has & {"depth", "width"}:
        return Family(("tube",)) if "thickness" in has else family
    return family


def _has_only_moduli(table: UserTable, rows: list[Row]) -> bool:
    """Whether the rows have a second moment and a section modulus, and no sizes to give a shape."""
    has = filled_keys(table, rows)
    if has & _WALLS or "second_moment" not in has or not modulus_columns(table, rows):
        return False
    if any(lettered(table, shape, rows).keys() & _WALLS for shape in ("i", "box")):
        return False
    if "width" in has:
        return is_far_from_solid(table, rows) and not has_unknown_size(table, rows)
    return "diameter" not in has or "depth" in has


def _stated_family(kind: str, name: str, is_solid: bool) -> tuple[Family | None, Basis]:
    if spelling(kind) in FILE_SHAPES:
        return Family((spelling(kind),)), Basis.STATED
    if kind and not is_solid and (family := family_of_type(kind)):
        return family, Basis.STATED
    return family_of_name(name), Basis.NAMED


def _is_mere_mark(family: Family, shape: str | None, has_walls: bool) -> bool:
    """HW 100x50 is an I in a table with thicknesses, and hardwood in one without."""
    return (family.faint and bool(shape)) or (not has_walls and (family.faint or not family.shapes))


def _is_odd_type(kind: str, trusted: bool) -> bool:
    """Whether `kind` is a type that is not known. One with digits is likelier a product's name."""
    if is_blank(kind) or (is_number(kind) and not trusted):
        return False
    return not _NO_SHAPE.fullmatch(spelling(kind)) and (trusted or not re.search(r"\d", kind))


def _is_round(table: UserTable, row: Row, name: str) -> bool:
    if name.lower().startswith("hss") and (crosses := len(re.findall("[xX×]", name))):
        return crosses == 1
    return not any(is_filled(column, [row]) for column in table.candidates("width", table.rows))


def _shape_from_columns(table: UserTable, rows: list[Row]) -> tuple[str, Basis]:
    """The shape that the columns suggest, or "", and how firmly."""
    has = filled_keys(table, rows)

    def named(key: str, usual: str) -> bool:
        return bool(table.candidates(key, rows, Field("length", usual)))

    if "EI" in has and (has & {"GA", "K"} or "width" not in has):
        return "rigidity", Basis.TOLD_BY_COLUMNS
    if "lip" in has:
        return "cee", Basis.ASSUMED
    if has & {"web_thickness", "flange_thickness"} or lettered(table, "i", rows):
        is_box = "corner_radius" in has and "root_radius" not in has
        return "box" if is_box else "i", Basis.ASSUMED
    if "thickness" in has and "width" not in has and "diameter" in has:
        is_round = "depth" not in has or named("thickness", "(design )?wall( thickness)?|tdes")
        return "tube", Basis.TOLD_BY_COLUMNS if is_round else Basis.ASSUMED
    if {"thickness", "width"} <= has:
        if "lip" in lettered(table, "cee", rows):
            return "cee", Basis.ASSUMED
        if named("thickness", "(design )?wall( thickness)?|tdes"):
            return "box", Basis.TOLD_BY_COLUMNS
    if _has_only_moduli(table, rows):
        return "properties", Basis.TOLD_BY_COLUMNS
    if {"area", "second_moment"} <= has and (
        "shear_area" in has or not has & {"width", "diameter", *_WALLS}
    ):
        return "properties", Basis.TOLD_BY_COLUMNS
    # A column that is not understood may be a thickness, so a solid needs all to be understood.
    if not has & _WALLS and not has_unknown_size(table, rows):
        if {"depth", "width"} <= has:
            return "rectangle", Basis.TOLD_BY_COLUMNS
        if "diameter" in has and not has & {"depth", "width"}:
            return "circle", Basis.TOLD_BY_COLUMNS
    return "", Basis.ASSUMED


def untold_shape(table: UserTable, rows: list[Row]) -> SweepError:
    """The error for rows whose shape nothing tells."""
    if not filled_keys(table, rows) & {"depth", "diameter", "width"} or table.has_doubt("depth"):
        return table.missing("depth", ", and set shape")
    return SweepError(f"the columns do not tell the shape; set shape to {either(FILE_SHAPES)}")


def has_unknown_size(table: UserTable, rows: list[Row]) -> bool:
    """Whether a column that is not understood may hold a size."""
    return any(_may_be_size(table, column, rows) for column in table.columns)


def has_unread_size(table: UserTable, rows: list[Row]) -> bool:
    """The same, of the columns that are taken for no quantity."""
    return any(_may_be_size(table, c, rows) for c in table.columns if not table.is_wanted(c))


def _may_be_size(table: UserTable, column: Column, rows: list[Row]) -> bool:
    if re.search("flange|web|bf", spelling(column.heading)):
        return True
    reading = column.taken_as(table.fields["depth"])
    known = table.is_wanted(column) or column in table.candidates("name", rows)
    if known or (is_unit_text(reading.doubt) and not reading.unit):
        return False
    cells = {row[column.index] for row in rows}
    return any(is_number(cell) and not re.search("[A-Za-z]", cell) for cell in cells)
