"""Materials from a user's table."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from sweep.display.counts import counted
from sweep.errors import SweepError
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.material_units import check_units_alike, no_modulus
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Field
from sweep.inputs.readers.tables.names import find_names
from sweep.inputs.readers.tables.notes import lines_text
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.table_reader import Floats, UserTable, Values, open_table
from sweep.study.material_sense import constant_faults, is_unusual
from sweep.study.materials import CREEP

MATERIAL_FIELDS = {
    "E": Field(
        "pressure", "(mean )?(young s? modulus|modulus of elasticity|elastic modulus|E modul(us)?)"
        "|MOE|E|E m? 0? g? mean|Ecm",
    ),
    "G": Field(
        "pressure", "(mean )?(shear modulus|modulus of rigidity|G modul(us)?)|G|G (0|g)? mean"
    ),
    "E_over_G": Field("number", "E over G|E/G"),
    "nu": Field("number", "poisson s?( ratio)?|nu|ν|v"),
    "density": Field("density", "(mean |mass )?density|(rho|ρ)( g? mean)?"),
    "bending_strength": Field(
        "pressure",
        "(bending|flexural|yield) (strength|stress)|modulus of rupture|MOR|fm(g?k)?|fb|fyk?",
    ),
    "shear_strength": Field("pressure", "shear strength|fv(g?k)?"),
    "creep": Field("number", "creep( factor| coefficient)?|kdef"),
    "shear_creep": Field("number", "shear creep( factor| coefficient)?|kdef (v|shear)"),
    "name": Field("text", "(material )?(name|grade)|material|species|(strength )?class"),
}  # fmt: skip
_QUANTITIES = [key for key in MATERIAL_FIELDS if key != "name"]
_SHEAR_KEYS = ("G", "E_over_G", "nu")
_FOR_ALL_ROWS = "give G, E_over_G or nu beside file"


@dataclass(frozen=True)
class MaterialRows:
    """`values` has every key of a material, in SI, with NaN where the file gives none."""

    names: list[str]
    values: dict[str, Floats]
    lines: NDArray[np.int64]


def read_materials(
    table: TableFile, context: Context, prefix: str | None = None, needs_shear: bool = True
) -> MaterialRows:
    """The possible rows. Each gives E and, if the study `needs_shear` from it, a way to G."""
    with open_table(table, context.folder, MATERIAL_FIELDS) as source:
        rows = source.rows
        taken = _read_columns(source, needs_shear)
        blank = np.full(len(rows), np.nan)
        values = {key: taken[key].numbers if key in taken else blank for key in _QUANTITIES}
        if needs_shear:
            _require_shear(source, taken, values)
        check_units_alike(source, taken)
        _leave_out_impossible(source, values)
        usable, names = source.usable(rows), find_names(source)
        kept = list(compress(rows, usable))
        parts = [f"{key} from {found}" for key, found in ({"name": names} | taken).items() if found]
        source.report.notes.append(f"{counted(len(kept), 'material')}: {', '.join(parts)}")
        source.report.deliver(len(kept), context.notes)
    return MaterialRows(
        names.labels(kept, prefix),
        {key: column[usable] for key, column in values.items()},
        np.array([row.line for row in kept], dtype=np.int64),
    )


def _read_columns(source: UserTable, needs_shear: bool) -> dict[str, Values]:
    rows = source.rows
    taken = {"E": source.require("E", rows, source.candidates("E", rows))}
    for key in _QUANTITIES[1:]:
        found = source.candidates(key, rows)
        if key not in ("nu", *CREEP):  # a column of zeros stands for an empty one
            found = [column for column in found if is_filled(column, rows)]
        if key == "G" and len(found) == 1 and (fault := no_modulus(source, found[0], taken["E"])):
            has_other = any(source.candidates(other, rows) for other in _SHEAR_KEYS[1:])
            if needs_shear and not has_other:
                raise SweepError(f"{fault}; {_FOR_ALL_ROWS}")
            source.report.notes.append(f"{fault}, so it was not read")
        elif values := source.pick(key, rows, found):
            taken[key] = _accepted(source, key, values)
    return taken


def _accepted(source: UserTable, key: str, values: Values) -> Values:
    numbers = values.numbers
    if key == "nu":
        source.accept(key, values, source.rows, ~((numbers < 0) | (numbers > 0.5)), "from 0 to 0.5")
        return values
    source.accept(key, values, source.rows, ~(numbers < 0), "zero or more")
    return (
        values if key in CREEP else replace(values, numbers=np.where(numbers > 0, numbers, np.nan))
    )


def _require_shear(source: UserTable, taken: dict[str, Values], values: dict[str, Floats]) -> None:
    if not taken.keys() & set(_SHEAR_KEYS):
        raise source.missing("G", f", or {_FOR_ALL_ROWS}")
    lacking = np.logical_and.reduce([np.isnan(values[key]) for key in _SHEAR_KEYS])
    for row in compress(source.rows, lacking.tolist()):
        source.report.leave_out(row.line, f"G and nu are both empty; {_FOR_ALL_ROWS}")


def _leave_out_impossible(source: UserTable, values: dict[str, Floats]) -> None:
    shear = np.where(np.isnan(values["G"]), values["E"] / values["E_over_G"], values["G"])
    for broken, reason in constant_faults(values | {"G": shear}):
        for row in compress(source.rows, broken):
            source.report.leave_out(row.line, reason)
    unusual = is_unusual(values["E"], shear) & source.usable(source.rows)
    if lines := [row.line for row in compress(source.rows, unusual)]:
        source.report.cautions.append(
            f"{lines_text(lines)}: G is over half of E, as only in honeycombs and some laminates"
        )
