"""Labels for beams, and coordinates for their swept keys."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.formulas import Formula
from sweep.inputs.keys.key_types import Grid, KeyPath
from sweep.inputs.keys.positions import MixedPositions, position_text, spans_and_metres
from sweep.inputs.keys.swept_values import Floats, Swept

# The kind of a coordinate, where that is not the name of its dimension.
_KINDS = {
    "length": "span",
    "force_per_length": "line_load",
    "pressure": "area_load",
}
_KINDS_BY_KEY = {"stiffness": "stiffness", "spacing": "size", "settlement_value": "size"}
_OWN_KEYS = {"spans": "span_count", "length": "beam_length", "spacing": "spacing"}
_EXTENTS = ("bays", "overhangs")
_ALWAYS_SHOWN = ("spans", "spacing", "value", "total", "start", "end", "difference")


def beam_labels(table: BeamTable, grid: Grid) -> NDArray[np.object_]:
    """The name and the swept values, or for a beam without a name its supports and loads."""
    if table.name:
        labels = np.full(grid.size, table.name, dtype=object)
        shown = grid.varying()
    else:
        supports = table.supports if isinstance(table.supports, str) else "beam"
        labels = _bay_labels(table, grid) if table.bays else np.full(grid.size, supports, object)
        shown = [
            (path, values)
            for path, values in grid.entries
            if path[0] not in _EXTENTS and (len(values) > 1 or _is_always_shown(path))
        ]
    for path, values in shown:
        key = _label_key(table, path)
        labels = labels + f", {key} " + grid.texts(values) + f" {values.unit}".rstrip()
    for load in () if table.name else table.loads:
        if load.type == "moving" and load.gaps:
            labels = labels + f", {len(load.axles)} axles"
    if not table.name and table.taper:
        labels = labels + ", tapered"
    if not table.name and any(load.type == "self_weight" for load in table.loads):
        labels = labels + ", self weight"
    return labels


def _is_always_shown(path: KeyPath) -> bool:
    """Of a moving load, that is the first axle."""
    return path[-1] in _ALWAYS_SHOWN or path[-2:] == ("axles", 0)


def _bay_labels(table: BeamTable, grid: Grid) -> NDArray[np.object_]:
    """Such as "bays (L, 0.8 L, 4 m), overhangs (0.6 m, 0)"."""
    labels = np.full(grid.size, "", dtype=object)
    for start, extents in (("bays (", table.bays), (", overhangs (", table.overhangs)):
        for place, values in enumerate(extents or ()):
            unit = getattr(values, "length_unit", values.unit)
            pairs = zip(*spans_and_metres(values), strict=True)
            texts = np.array([position_text(*pair, unit) for pair in pairs], dtype=object)
            texts = np.array(values.typed, dtype=object) if isinstance(values, Formula) else texts
            labels = labels + (", " if place else start) + texts[grid.indices(values)]
        labels = labels + ")" * bool(extents)
    return labels


def _label_key(table: BeamTable, path: KeyPath) -> str:
    """A key in words. A load goes by its case, and by its type too if the case has others."""
    key = _parameter_name(table, path).removesuffix("_value").removesuffix("_difference")
    words = key.split("_")
    if path[0] == "loads" and (load := table.loads[int(path[1])]).case:
        types = [one.type for one in table.loads if one.case == load.case]
        if len(types) - types.count("self_weight") == 1:
            words[0] = load.case
        else:
            words[0] = f"{load.case} {load.type if types.count(load.type) == 1 else words[0]}"
    return " ".join(words)


def _parameter_name(table: BeamTable, path: KeyPath) -> str:
    """`uniform_value`, `point2_at`, `hinge_at`: parts of one type are counted from the second."""
    group, *rest = path
    if not rest:
        return _OWN_KEYS[str(group)]
    if group == "overhangs":
        return "right_overhang" if rest[0] else "left_overhang"
    if group == "bays":
        return f"bay{int(rest[0]) + 1 if rest[0] else ''}_length"
    parts: list[Any] = getattr(table, str(group))[: int(rest[0]) + 1]
    types = [getattr(part, "type", str(group).removesuffix("s")) for part in parts]
    count = types.count(types[-1])
    key = str(rest[1]).rstrip("_") if len(rest) > 1 else "at"
    if key in ("axles", "gaps"):
        key = f"{key[:-1]}{int(rest[2]) + 1 if rest[2] else ''}"
    return f"{types[-1]}{count if count > 1 else ''}_{key}"


def _kind(table: BeamTable, path: KeyPath, values: Swept) -> str:
    key = str(path[-1])
    if path[0] == "loads" and table.loads[int(path[1])].type == "settlement":
        key = f"settlement_{key}"
    return _KINDS_BY_KEY.get(key) or _KINDS.get(values.dimension, values.dimension)


def _described(table: BeamTable, grid: Grid) -> Iterator[tuple[str, str, bool, Floats]]:
    """The name and kind of each key, whether it is swept, and its value in each combination."""
    for path, values in grid.entries:
        name, is_swept = _parameter_name(table, path), len(values) > 1
        if isinstance(values, Formula):  # it has no one value
            continue
        if isinstance(values, MixedPositions):
            for kind, column in zip(("number", "span"), grid.positions(values), strict=True):
                yield name, kind, is_swept, column
        else:
            yield name, _kind(table, path, values), is_swept, grid.column(values)


def swept_parameters(
    tables: Sequence[tuple[BeamTable, Grid]],
) -> tuple[NDArray[np.float64], NDArray[np.object_], NDArray[np.object_]]:
    """Values, names and kinds of the keys that some table sweeps. Other tables add their value.

    Positions in spans and in metres do not share a coordinate, nor do line and area loads.
    A position of both has both coordinates, and is their sum.
    """
    is_swept = any(grid.size > 1 for _, grid in tables)
    found = [list(_described(*pair)) if is_swept else [] for pair in tables]
    per_length = {name for keys in found for name, kind, *_ in keys if kind == "line_load"}

    def named(name: str, kind: str) -> str:
        if kind == "area_load" and name in per_length:
            return f"{name}_per_area"
        return f"{name}_distance" if kind == "span" else name

    kinds = {named(name, kind): kind for keys in found for name, kind, varies, _ in keys if varies}
    places = {name: place for place, name in enumerate(kinds)}
    values, start = np.full((sum(grid.size for _, grid in tables), len(kinds)), np.nan), 0
    for keys, (_, grid) in zip(found, tables, strict=True):
        for name, kind, _, column in keys:
            if (place := places.get(named(name, kind))) is not None:
                values[start : start + grid.size, place] = column
        start += grid.size
    return values, np.array(list(kinds), dtype=object), np.array(list(kinds.values()), dtype=object)
