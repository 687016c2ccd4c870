"""Materials from a user's table."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from sweep.display.counts import counted
from sweep.errors import SweepError
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.headings import Field
from sweep.inputs.readers.names import name_column, names_in
from sweep.inputs.readers.options import TableFile
from sweep.inputs.readers.table_reader import Floats, UserTable, Values, open_table

MATERIAL_FIELDS = {
    "E": Field(
        "pressure", "(mean )?(young s? modulus|modulus of elasticity|elastic modulus|E modulus)"
        "|MOE|E|E m? 0? mean|Ecm",
    ),
    "G": Field("pressure", "(mean )?(shear modulus|modulus of rigidity|G modulus)|G|G 0? mean"),
    "nu": Field("number", "poisson s?( ratio)?|nu|ν|v"),
    "density": Field("density", "(mean |mass )?density|(rho|ρ)( mean)?"),
    "bending_strength": Field(
        "pressure", "(bending|flexural|yield) (strength|stress)|modulus of rupture|MOR|fmk?|fb|fyk?"
    ),
    "shear_strength": Field("pressure", "shear strength|fvk?"),
    "name": Field("text", "(material )?(name|grade)|material|species|(strength )?class"),
}  # fmt: skip
_QUANTITIES = [key for key in MATERIAL_FIELDS if key != "name"]


@dataclass(frozen=True)
class MaterialRows:
    """`values` has every key of a material, in SI, with NaN where the file gives none."""

    names: list[str]
    values: dict[str, Floats]
    lines: NDArray[np.int64]


def read_materials(
    table: TableFile, context: Context, prefix: str | None = None, needs_shear: bool = True
) -> MaterialRows:
    """The rows that give E and, if the study `needs_shear` from them, G or nu."""
    with open_table(table, context.folder, MATERIAL_FIELDS) as source:
        rows = source.rows
        taken = {key: found for key in _QUANTITIES if (found := _read(source, key))}
        blank = np.full(len(rows), np.nan)
        values = {key: taken[key].numbers if key in taken else blank for key in _QUANTITIES}
        if needs_shear and not taken.keys() & {"G", "nu"}:
            raise source.missing("G", ", or that of nu")
        for row in compress(rows, needs_shear & np.isnan(values["G"]) & np.isnan(values["nu"])):
            source.report.leave_out(row.line, "G and nu are both empty")
        _check_units_alike(source, taken)
        usable, names = source.usable(rows), name_column(source)
        kept = list(compress(rows, usable))
        parts = [f"{key} from {found}" for key, found in ({"name": names} | taken).items() if found]
        source.report.notes.append(f"{counted(len(kept), 'material')}: {', '.join(parts)}")
        source.report.deliver(len(kept), context.notes)
    return MaterialRows(
        names_in(names, kept, prefix),
        {key: column[usable] for key, column in values.items()},
        np.array([row.line for row in kept], dtype=np.int64),
    )


def _read(source: UserTable, key: str) -> Values | None:
    rows = source.rows
    if key == "E":
        return source.require(key, rows, source.candidates(key, rows))
    found = source.pick(key, rows, source.candidates(key, rows))
    if found and key == "nu":
        bad = (found.numbers <= -1) | (found.numbers > 0.5)
        source.accept(key, found, rows, ~bad, "above -1 and at most 0.5")
    elif found:
        source.accept(key, found, rows, ~(found.numbers <= 0), "above zero")
    return found


def _check_units_alike(source: UserTable, taken: dict[str, Values]) -> None:
    """Tables often have E in GPa and the rest in MPa, so one `unit` for all may be wrong."""
    if isinstance(source.options.unit, dict) or not source.options.unit:
        return
    for key, most in (("G", 2.0), ("bending_strength", 0.1), ("shear_strength", 0.1)):
        bare = key in taken and not source.reading(key, taken[key].column).unit
        if bare and np.any(taken[key].numbers > most * taken["E"].numbers):
            raise SweepError(
                f"{taken[key]} is too large beside E, so their units seem to differ; "
                f'give each, as in unit = {{ E = "GPa", {key} = "MPa" }}'
            )
