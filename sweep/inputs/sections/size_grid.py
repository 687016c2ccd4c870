"""Multiplying out a [[section]] table that gives a shape and its sizes."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys.combination_labels import Piece, grid_labels, keyed
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Grid, KeyPath, key_text
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.materials.material_axis import warn_of_impossible
from sweep.inputs.sections.feasibility import find_faults, possible
from sweep.inputs.sections.joints import counted_apart, with_insulation, with_joints
from sweep.inputs.sections.outline_sections import read_outline, with_outline
from sweep.inputs.sections.parts import part_materials
from sweep.inputs.sections.section_keys import Joint, OutlineTable, PartMaterials, ShapeTable
from sweep.study import size_limits
from sweep.study.materials import CREEP, Materials
from sweep.study.sections import DESIGN_VALUES, LAYER_KEYS, Sections
from sweep.study.shapes import SHAPES, STATED, WITHOUT_FORMULA
from sweep_kernels.sections import codes

T = TypeVar("T")
Values = Mapping[KeyPath, Swept]
Parts = Mapping[KeyPath, Materials]
_BESIDE_SIZES = (*DESIGN_VALUES, *CREEP)  # they are in a label only where they vary
_PLAIN = SHAPES.keys() - {"stack", *WITHOUT_FORMULA}  # the shapes that no note names
_PART_LISTS = {"layers": "layer", "regions": "region"}


def expand(
    table: ShapeTable, key: str, materials: Materials, context: Context, taken: int
) -> Sections:
    """The possible sections of the table at `key`, which follows `taken` others on the axis."""
    drawn = None
    if isinstance(table, OutlineTable):
        table, drawn = read_outline(table, key, context)
    values = dict(table.swept())
    parts = {
        path: part_materials(choices, key_text(path, key), materials, context)
        for path, choices in values.items()
        if isinstance(choices, PartMaterials)
    }
    for path, found in parts.items():
        designs = values[path].designs
        values[path] = Swept(found.labels[::designs], designs=designs)
    places = counted_apart(table)
    values, parts = _moved(values, places), _moved(parts, places)
    typed = {place: entry for entry, place in places.items()}
    grid = Grid.over(list(values.items()))
    with located(key):
        size_limits.check_axis("section", taken + grid.combinations)
    keys = (*SHAPES[table.shape].required, *SHAPES[table.shape].optional, *_BESIDE_SIZES)
    sections = Sections.of(
        table.shape,
        _labels(table, grid, values) if _needs_labels(table, context) else _blanks(table, grid),
        {name: grid.column(values[name,]) for name in keys if (name,) in values},
        _layers(table, grid, values, parts),
        _swept_layers(grid),
    )
    if drawn is not None:
        sections = with_outline(sections, drawn)
    sections = with_insulation(with_joints(sections, table, grid), table, key)
    if table.shape == "properties" and (mass := values.get(("mass_per_length",))) is not None:
        masses = np.stack([grid.column(None), grid.column(mass)], axis=1)
        sections = replace(sections, stated_mass=masses)
    _check_moduli(sections, key, values, typed)
    if not context.rigid_in_shear:
        _require_shear(table, sections, key)
    if context.keeps_impossible:
        return sections
    return _without_impossible(sections, key, values, context)


def _moved(by_path: Mapping[KeyPath, T], places: Mapping[KeyPath, KeyPath]) -> dict[KeyPath, T]:
    return {(*places.get(path[:2], path[:2]), *path[2:]): own for path, own in by_path.items()}


def _check_moduli(
    sections: Sections, key: str, values: Values, typed: Mapping[KeyPath, KeyPath]
) -> None:
    """Warn of a layer or a region whose own E and G no material has."""
    for path in values:
        if path[0] in _PART_LISTS and path[2] == "E":
            part = sections.layers[int(path[1]) :: sections.layer_count[0]]
            moduli = part[:, codes.LAYER_E], part[:, codes.LAYER_G]
            warn_of_impossible(*moduli, key_text(typed.get(path[:2], path[:2]), key))


def _require_shear(table: ShapeTable, sections: Sections, key: str) -> None:
    """Refuse a section that leaves out its stiffness in shear."""
    unless = 'unless the only shear_model is "none"'
    if table.shape == "rigidity" and np.isnan(sections.sizes[:, codes.GIVEN_GA]).any():
        raise SweepError(f"{key}.GA: give either GA or an I-joist's K, {unless}")
    if table.shape == "properties" and np.isnan(sections.sizes[:, codes.GIVEN_SHEAR_AREA]).any():
        raise SweepError(f"{key}.shear_area: this key is required, {unless}")
    for name, word in _PART_LISTS.items():
        for number, part in enumerate(getattr(table, name, None) or (), 1):
            if isinstance(part, Joint):
                continue
            if part.E is not None and part.G is None and part.E_over_G is None:
                raise SweepError(
                    f"{key}.{name}[{number}].G: this key is required in a {word} that has its "
                    f"own E, {unless}"
                )


def _layers(table: ShapeTable, grid: Grid, values: Values, parts: Parts) -> NDArray[np.float64]:
    """By section, layer and column: layers, regions, or the one row of a web's material."""
    listed = [len(getattr(table, name) or [None]) for name in _PART_LISTS if hasattr(table, name)]
    count = listed[0] if listed else len(parts)  # a drawing without regions is of one material
    count -= sum(isinstance(entry, Joint) for entry in getattr(table, "layers", ()))
    layers = np.full((grid.size, count, codes.LAYER_COLUMNS), np.nan)
    columns = list(LAYER_KEYS)
    for path, found in parts.items():
        constants = np.stack([getattr(found, name) for name in columns[codes.LAYER_E :]], axis=1)
        layer = int(path[1]) if path[0] in _PART_LISTS else 0
        layers[:, layer, codes.LAYER_E :] = grid.picked(values[path], constants)
    for path, swept in values.items():
        if path[-1] == "E_over_G":
            moduli = grid.column(values[(*path[:2], "E")])
            layers[:, int(path[1]), codes.LAYER_G] = moduli / grid.column(swept)
        elif path[0] in _PART_LISTS and path not in parts:
            layers[:, int(path[1]), columns.index(str(path[2]))] = grid.column(swept)
            if path[2] == "creep" and (*path[:2], "shear_creep") not in values:
                layers[:, int(path[1]), codes.LAYER_SHEAR_CREEP] = grid.column(swept)
    tops = layers[:, :, codes.TOP_WIDTH]
    np.copyto(tops, layers[:, :, codes.LAYER_WIDTH], where=np.isnan(tops))
    return layers


def _swept_layers(grid: Grid) -> list[tuple[int, int]]:
    return sorted(
        {
            (int(path[1]), list(LAYER_KEYS).index(str(name)))
            for path, _ in grid.varying()
            if path[0] in _PART_LISTS
            for name in {"material": ("E", "G"), "E_over_G": ("G",)}.get(str(path[2]), (path[2],))
        }
    )


def _needs_labels(table: ShapeTable, context: Context) -> bool:
    """Whether a table's labels may be read. Making them is most of the cost of a large grid."""
    is_plain = not table.name and table.shape in _PLAIN
    return context.labelled or not is_plain or getattr(table, "web_material", None) is not None


def _blanks(table: ShapeTable, grid: Grid) -> NDArray[np.object_]:
    return np.broadcast_to(np.array(table.shape, dtype=object), grid.size)


def _labels(table: ShapeTable, grid: Grid, values: Values) -> NDArray[np.object_]:
    """The shape and its sizes, or the name and whatever varies."""
    pieces: list[Piece] = []
    rest = dict(values)
    if not table.name and table.shape not in ("stack", "outline", *STATED):
        pieces = _main_sizes([rest.pop((name,)) for name in SHAPES[table.shape].required])
    shows_all = not table.name and table.shape not in ("stack", "outline")
    for path, swept in rest.items():
        name = _key_name(path)
        if (shows_all and name not in _BESIDE_SIZES) or len(swept) > 1:
            pieces.append(keyed(name, swept))
    drawing = PureWindowsPath(getattr(table, "drawing", None) or "").stem  # it takes / and \\ alike
    return grid_labels(grid, table.name or drawing or table.shape, pieces)


def _key_name(path: KeyPath) -> str:
    """The key in a label: "depth", or "layer2_thickness"."""
    word = (_PART_LISTS | {"joints": "joint"}).get(str(path[0]))
    return f"{word}{int(path[1]) + 1}_{path[2]}" if word else str(path[0])


def _main_sizes(sizes: list[Swept]) -> list[Piece]:
    """Pieces that read " 90x200 mm", or " 90 mm x 8 in" where the units differ."""
    one_unit = len({size.unit for size in sizes}) == 1
    pieces: list[Piece] = []
    for size in sizes:
        before = " " if size is sizes[0] else "x" if one_unit else " x "
        after = f" {size.unit}" if size is sizes[-1] or not one_unit else ""
        pieces.append((size, size.texts(before, after)))
    return pieces


def _without_impossible(sections: Sections, key: str, values: Values, context: Context) -> Sections:
    faults = find_faults(sections)
    if not faults:
        return sections

    def show(name: str, size: float) -> str:
        typed = values[name if (name,) in values else "depth",]
        return f"{size / units.factor(typed.unit, typed.dimension):.6g} {typed.unit}"

    broken, describe = faults[0]
    example = describe(int(np.argmax(broken)), show)
    kept, total = possible(sections, faults), len(sections)
    if not len(kept):
        others = f"; none of the table's {total:,} sections is possible" if total > 1 else ""
        raise SweepError(f"{key}.{example}{others}")
    context.notes.append(
        f"{key}: left out {total - len(kept):,} of {total:,} sections as impossible, "
        f"such as {example}"
    )
    return sections.take(kept)
