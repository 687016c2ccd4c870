"""From [[material]] tables to the material axis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.inputs.catalogues.shipped import library_materials
from sweep.inputs.keys.combination_labels import grid_labels, keyed, renamed
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Grid, Table, one_of
from sweep.inputs.materials.material_keys import LibraryMaterials, OwnMaterial, choose_material
from sweep.inputs.readers.material_files import MaterialFile, read_materials
from sweep.study import size_limits
from sweep.study.labels import unique_labels
from sweep.study.materials import CONSTANTS, Materials
from sweep.study.moduli import true_moduli

MaterialEntry: Any = one_of(choose_material, OwnMaterial, LibraryMaterials, MaterialFile)


def resolve_materials(tables: Sequence[Table], context: Context) -> Materials:
    """Join the tables into one axis. Without any, it holds one entry, "own", with no values."""
    if not tables:
        return Materials.of(["own"])
    parts: list[Materials] = []
    named: list[NDArray[np.bool_]] = []
    for number, table in enumerate(tables, 1):
        key, taken = f"material[{number}]", sum(map(len, parts))
        part = _table_materials(table, key, context, taken)
        with located(key):
            size_limits.check_axis("material", taken + len(part))
        parts.append(part)
        named.append(np.full(len(part), getattr(table, "name", None) is not None))
    whole = Materials.joined(parts)
    with located("material"):
        return replace(whole, labels=unique_labels(whole.labels, np.concatenate(named)))


def _table_materials(table: Table, key: str, context: Context, taken: int) -> Materials:
    if isinstance(table, OwnMaterial):
        return own_materials(table, key, context, taken)
    if isinstance(table, MaterialFile):
        with located(key):
            return _from_file(table, context)
    assert isinstance(table, LibraryMaterials)
    with located(f"{key}.library"):
        found = library_materials(table.library)
    return replace(found, labels=renamed(found.labels, table.name))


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
    values = {name: rows.values[name] for name in CONSTANTS}
    ratios = np.full(len(rows.names), np.nan)
    values["E"], values["G"] = true_moduli(values["E"], values["G"], values["nu"], ratios)
    if (negative := values["nu"] < 0).any():
        line = rows.lines[np.argmax(negative)]
        raise SweepError(f"{table.file}, line {line}: nu is below zero; give G alone")
    labels = [name or f"line {line}" for name, line in zip(rows.names, rows.lines, strict=True)]
    return Materials.of(labels, **values)
