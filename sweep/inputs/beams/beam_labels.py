"""Labels for beams, and coordinates for their swept keys."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.key_types import Grid, KeyPath
from sweep.inputs.keys.swept_values import Swept

# The kind of a coordinate, where that is not the name of its dimension.
_KINDS = {
    "length": "span",
    "force_per_length": "line_load",
    "pressure": "area_load",
}
_KINDS_BY_KEY = {"stiffness": "stiffness", "spacing": "size", "settlement_value": "size"}
_OWN_KEYS = {"spans": "span_count", "length": "beam_length", "spacing": "spacing"}
_ALWAYS_SHOWN = ("spans", "spacing", "value", "total", "start", "end", "difference")


def beam_labels(table: BeamTable, grid: Grid) -> NDArray[np.object_]:
    """The name and the swept values, or for a beam without a name its supports and loads."""
    if table.name:
        labels = np.full(grid.size, table.name, dtype=object)
        shown = grid.varying()
    else:
        supports = table.supports if isinstance(table.supports, str) else "beam"
        labels = np.full(grid.size, supports, dtype=object)
        shown = [
            (path, values)
            for path, values in grid.entries
            if len(values) > 1 or path[-1] in _ALWAYS_SHOWN
        ]
    for path, values in shown:
        key = _label_key(table, path)
        labels = labels + f", {key} " + grid.texts(values) + f" {values.unit}".rstrip()
    if not table.name and table.taper:
        labels = labels + ", tapered"
    if not table.name and any(load.type == "self_weight" for load in table.loads):
        labels = labels + ", self weight"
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
    parts: list[Any] = getattr(table, str(group))[: int(rest[0]) + 1]
    types = [getattr(part, "type", str(group).removesuffix("s")) for part in parts]
    count = types.count(types[-1])
    key = str(rest[1]).rstrip("_") if len(rest) > 1 else "at"
    return f"{types[-1]}{count if count > 1 else ''}_{key}"


def _kind(table: BeamTable, path: KeyPath, values: Swept) -> str:
    key = str(path[-1])
    if path[0] == "loads" and table.loads[int(path[1])].type == "settlement":
        key = f"settlement_{key}"
    return _KINDS_BY_KEY.get(key) or _KINDS.get(values.dimension, values.dimension)


def _coordinates(tables: Sequence[tuple[BeamTable, Grid]]) -> list[dict[str, tuple[str, Swept]]]:
    """For each table, the kind and values of each key, by the name of its coordinate.

    Positions in spans and in metres do not share a coordinate, nor do line and area loads.
    """
    described = [
        [(_parameter_name(table, path), _kind(table, path, own), own) for path, own in grid.entries]
        for table, grid in tables
    ]
    per_length = {name for keys in described for name, kind, _ in keys if kind == "line_load"}

    def ending(name: str, kind: str) -> str:
        if kind == "area_load" and name in per_length:
            return "_per_area"
        return "_distance" if kind == "span" else ""

    return [
        {name + ending(name, kind): (kind, values) for name, kind, values in keys}
        for keys in described
    ]


def swept_parameters(
    tables: Sequence[tuple[BeamTable, Grid]],
) -> tuple[NDArray[np.float64], NDArray[np.object_], NDArray[np.object_]]:
    """Values, names and kinds of the keys that some table sweeps. Other tables add their value."""
    found = _coordinates(tables)
    kinds = {name: kind for own in found for name, (kind, values) in own.items() if len(values) > 1}
    parts = []
    for own, (_, grid) in zip(found, tables, strict=True):
        columns = [grid.column(own[name][1] if name in own else None) for name in kinds]
        parts.append(np.array(columns).reshape(len(kinds), grid.size).T)
    names = np.array(list(kinds), dtype=object)
    return np.concatenate(parts), names, np.array(list(kinds.values()), dtype=object)
