"""From [[material]] tables to the material axis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep import limits
from sweep.catalogues.shipped import library_materials
from sweep.config.context import Context
from sweep.config.labels import unique_labels
from sweep.config.tables import Grid, Table, one_of
from sweep.errors import SweepError, located
from sweep.materials.axis import CONSTANTS, Materials
from sweep.materials.labelling import grid_labels, keyed, renamed
from sweep.materials.moduli import true_moduli
from sweep.materials.tables import LibraryMaterials, OwnMaterial, choose_material
from sweep.readers.material_files import MaterialFile, read_materials

MaterialEntry: Any = one_of(choose_material, OwnMaterial, LibraryMaterials, MaterialFile)


def resolve_materials(tables: Sequence[Table], context: Context) -> Materials:
    """Join the tables into one axis. Without any, it holds one entry, "own", with no values."""
    if not tables:
        return Materials.of(["own"])
    parts: list[Materials] = []
    named: list[NDArray[np.bool_]] = []
    for number, table in enumerate(tables, 1):
        key, taken = f"material[{number}]", sum(map(len, parts))
        if isinstance(table, OwnMaterial):
            part = own_materials(table, key, context, taken)
        elif isinstance(table, LibraryMaterials):
            with located(f"{key}.library"):
                part = library_materials(table.library)
            part = replace(part, labels=renamed(part.labels, table.name))
        else:
            assert isinstance(table, MaterialFile)
            with located(key):
                part = _from_file(table, context)
        with located(key):
            limits.check_axis("material", taken + len(part))
        parts.append(part)
        named.append(np.full(len(part), getattr(table, "name", None) is not None))
    whole = Materials.joined(parts)
    with located("material"):
        return replace(whole, labels=unique_labels(whole.labels, np.concatenate(named)))


def own_materials(table: OwnMaterial, key: str, context: Context, taken: int = 0) -> Materials:
    """The possible combinations of a table of constants, which is found at `key`."""
    with located(key):
        grid = Grid.of(table, "material", taken)
    values = {name: grid.column(getattr(table, name)) for name in CONSTANTS}
    ratios = grid.column(table.apparent_span_to_depth)
    values["E"], values["G"] = true_moduli(
        values["E"], values["G"], values["nu"], ratios, table.apparent_loading
    )
    possible = np.flatnonzero(~np.isnan(values["E"]))
    fault = "shear alone would deflect the test beam more than this apparent E allows"
    if not len(possible):
        raise SweepError(f"{key}.apparent_span_to_depth: {fault}; check E, G and this ratio")
    if len(possible) < grid.size:
        left_out = grid.size - len(possible)
        context.notes.append(f"{key}: left out {left_out:,} of {grid.size:,} materials: {fault}")
    return Materials.of(_labels(table, grid), **values).take(possible)


def _labels(table: OwnMaterial, grid: Grid) -> NDArray[np.object_]:
    """The name and whatever varies. Without a name, E and G or nu stand in for it."""
    always = () if table.name else ("E", "nu" if table.G is None else "G")
    pieces = [
        keyed(str(path[0]), values)
        for path, values in grid.entries
        if len(values) > 1 or path[0] in always
    ]
    if not table.name:
        pieces[0] = pieces[0][0], [text.lstrip() for text in pieces[0][1]]
    return grid_labels(grid, table.name or "", pieces)


def _from_file(table: MaterialFile, context: Context) -> Materials:
    rows = read_materials(table, context)
    absent = np.full(len(rows.names), np.nan)
    values = {name: rows.values.get(name, absent) for name in CONSTANTS}
    ratios = rows.values.get("apparent_span_to_depth", absent)
    values["E"], values["G"] = true_moduli(values["E"], values["G"], values["nu"], ratios)
    faulty = ~((values["E"] > 0) & (values["G"] > 0)) | (values["nu"] < 0) | (values["nu"] > 0.5)
    if faulty.any():
        raise SweepError(
            f"{table.file}, line {rows.lines[np.argmax(faulty)]}: a material needs E, and G or nu; "
            "the moduli must be above zero and nu from 0 to 0.5"
        )
    labels = [name or f"line {line}" for name, line in zip(rows.names, rows.lines, strict=True)]
    return Materials.of(labels, **values)
