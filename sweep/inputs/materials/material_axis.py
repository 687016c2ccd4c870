"""From [[material]] tables to the material axis."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, SweepWarning, located
from sweep.inputs.catalogues.shipped import library_materials
from sweep.inputs.keys.combination_labels import grid_labels, keyed, renamed
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Grid, Table, one_of
from sweep.inputs.materials.material_keys import (
    LibraryMaterials,
    MaterialFile,
    OwnMaterial,
    ShearKeys,
    choose_material,
    gives_shear_modulus,
    require_shear_modulus,
)
from sweep.inputs.readers.material_files import read_materials
from sweep.study import size_limits
from sweep.study.labels import unique_labels
from sweep.study.material_sense import LARGEST_RATIO, SOFTEST, modulus_faults
from sweep.study.materials import CONSTANTS, OPTIONAL, Materials
from sweep.study.moduli import Floats, modulus_ratio, true_moduli

MaterialEntry: Any = one_of(choose_material, OwnMaterial, LibraryMaterials, MaterialFile)
Labels = NDArray[np.object_]
Columns = dict[str, Floats]

NO_TRUE_E = "shear alone would deflect the test beam more than this apparent E allows"
_KEYS = (*CONSTANTS, *OPTIONAL, "E_over_G")


def resolve_materials(tables: Sequence[Table], context: Context) -> Materials:
    """Join the tables into one axis. Without any, it holds one entry, "own", with no values."""
    if not tables:
        return Materials.of(["own"])
    parts: list[Materials] = []
    named: list[NDArray[np.bool_]] = []
    taken = 0
    for number, table in enumerate(tables, 1):
        key = f"material[{number}]"
        part = table_materials(table, key, context, taken)
        with located(key):
            size_limits.check_axis("material", taken := taken + len(part))
        parts.append(part)
        named.append(np.full(len(part), getattr(table, "name", None) is not None))
    whole = Materials.joined(parts)
    with located("material"):
        return replace(whole, labels=unique_labels(whole.labels, np.concatenate(named)))


def table_materials(table: Table, key: str, context: Context, taken: int = 0) -> Materials:
    """The materials of the table at `key`, which follows `taken` others on the axis."""
    if isinstance(table, OwnMaterial):
        return own_materials(table, key, context, taken)
    if isinstance(table, MaterialFile):
        with located(key):
            return _from_file(table, context, taken)
    assert isinstance(table, LibraryMaterials)
    with located(f"{key}.library"):
        found = library_materials(table.library)
    with located(key):
        return _from_library(table, found, taken)


def own_materials(table: OwnMaterial, key: str, context: Context, taken: int = 0) -> Materials:
    """The possible combinations of a table of constants, which is found at `key`."""
    require_shear_modulus(table, key, context)
    with located(key):
        grid = Grid.of(table, "material", taken)
    values = {name: grid.column(getattr(table, name)) for name in _KEYS}
    ratio = modulus_ratio(values.pop("E_over_G"), values["nu"])
    tested_at = grid.column(table.apparent_span_to_depth)
    values["E"], values["G"] = true_moduli(
        values["E"], values["G"], ratio, tested_at, table.apparent_loading
    )
    found = Materials.of(_labels(table, grid), **values)
    if not context.keeps_impossible:
        found = _without_impossible(found, key, context)
    warn_of_impossible(found.E, found.G, key)
    return found


def _without_impossible(found: Materials, key: str, context: Context) -> Materials:
    possible, total = np.flatnonzero(~np.isnan(found.E)), len(found)
    if not len(possible):
        raise SweepError(f"{key}.apparent_span_to_depth: {NO_TRUE_E}; check E, G and this ratio")
    if left_out := total - len(possible):
        context.notes.append(f"{key}: left out {left_out:,} of {total:,} materials: {NO_TRUE_E}")
    return found.take(possible)


def warn_of_impossible(modulus: Floats, shear: Floats, key: str) -> None:
    """Warn of moduli in a config that no material has. They are used, as a study of limits may.

    An E of zero is a cross ply's, and a G far above E is the usual way to leave shear out.
    """
    is_meant = (modulus == 0) | ((shear >= LARGEST_RATIO * modulus) & (modulus >= SOFTEST))
    for broken, reason in modulus_faults(modulus, shear):
        if (broken := broken & ~is_meant).any():
            first = int(np.argmax(broken))
            pair = {"E": modulus[first], "G": shear[first]}
            values = ", ".join(
                f"{name} = {one / 1e6:,.6g} MPa" for name, one in pair.items() if one > 0
            )
            message = f"{key}: {reason} ({values}); check the numbers and their units"
            warnings.warn(message, SweepWarning, stacklevel=2)
            return


def _labels(table: OwnMaterial, grid: Grid) -> NDArray[np.object_]:
    """The name and whatever varies. Without a name, E and what gives G stand in for it."""
    shear = [key for key in ShearKeys.model_fields if getattr(table, key) is not None]
    always = () if table.name else ("E", *shear[:1])
    pieces = [
        keyed(str(path[0]), values)
        for path, values in grid.entries
        if len(values) > 1 or path[0] in always
    ]
    if not table.name:
        pieces[0] = pieces[0][0], [text.lstrip() for text in pieces[0][1]]
    return grid_labels(grid, table.name or "", pieces)


def _crossed(table: Table, labels: Labels, taken: int) -> tuple[Labels, Columns, NDArray[np.int64]]:
    """Each of `labels` with each combination of the table's keys.

    Gives the new labels, the keys' values, and the place in `labels` that each comes from.
    """
    grid = Grid.of(table, "material", taken)
    size_limits.check_axis("material", taken + grid.combinations * len(labels))
    endings = grid_labels(grid, "", [keyed(str(path[0]), one) for path, one in grid.varying()])
    columns = np.array([grid.column(getattr(table, key, None)) for key in _KEYS])
    given = dict(zip(_KEYS, np.tile(columns, len(labels)), strict=True))
    return (labels[:, None] + endings).ravel(), given, np.arange(len(labels)).repeat(grid.size)


def _first_given(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first)


def _from_library(table: LibraryMaterials, found: Materials, taken: int) -> Materials:
    labels, given, places = _crossed(table, renamed(found.labels, table.name), taken)
    values = {key: _first_given(given[key], getattr(found, key)[places]) for key in CONSTANTS}
    return Materials.of(labels, **values, **{key: given[key] for key in OPTIONAL})


def _from_file(table: MaterialFile, context: Context, taken: int) -> Materials:
    needs_shear = not gives_shear_modulus(table) and not context.rigid_in_shear
    rows = read_materials(table, context, table.name, needs_shear)
    names = [name or f"line {line}" for name, line in zip(rows.names, rows.lines, strict=True)]
    labels, given, places = _crossed(table, np.array(names, dtype=object), taken)
    own = {key: rows.values.get(key, np.full(len(names), np.nan))[places] for key in _KEYS}
    values = {key: _first_given(own[key], given[key]) for key in (*CONSTANTS, *OPTIONAL)}
    values["G"] = _first_given(_shear_modulus(own["E"], own), _shear_modulus(own["E"], given))
    warn_of_impossible(values["E"], values["G"], table.file)
    return Materials.of(labels, **values)


def _shear_modulus(modulus: Floats, keys: Columns) -> Floats:
    return _first_given(keys["G"], modulus / modulus_ratio(keys["E_over_G"], keys["nu"]))
