"""Labels for beams, and coordinates for their swept keys."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.key_types import Grid, KeyPath
from sweep.inputs.keys.swept_values import Swept

_KINDS = {
    "number": "number",
    "length": "span",
    "force": "force",
    "force_per_length": "line_load",
    "moment": "moment",
}
_SIZES = ("value", "total", "start", "end")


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
            if len(values) > 1 or path[-1] in ("spans", *_SIZES)
        ]
    for path, values in shown:
        key = _parameter_name(table, path).removesuffix("_value").replace("_", " ")
        labels = labels + f", {key} " + grid.texts(values) + f" {values.unit}".rstrip()
    if not table.name and any(load.type == "self_weight" for load in table.loads):
        labels = labels + ", self weight"
    return labels


def _parameter_name(table: BeamTable, path: KeyPath) -> str:
    """`uniform_value`, `point2_at`, `hinge_at`: parts of one type are counted from the second."""
    group, *rest = path
    if not rest:
        return {"spans": "span_count", "length": "beam_length"}[str(group)]
    parts: list[Any] = getattr(table, str(group))[: int(rest[0]) + 1]
    types = [getattr(part, "type", str(group).removesuffix("s")) for part in parts]
    count = types.count(types[-1])
    key = str(rest[1]).rstrip("_") if len(rest) > 1 else "at"
    return f"{types[-1]}{count if count > 1 else ''}_{key}"


def _described(table: BeamTable, path: KeyPath, values: Swept) -> tuple[str, str]:
    """A coordinate's name and kind. Positions in spans and in metres do not share one."""
    name = _parameter_name(table, path) + ("_distance" if values.dimension == "length" else "")
    return name, "stiffness" if path[-1] == "stiffness" else _KINDS[values.dimension]


def swept_parameters(
    tables: Sequence[tuple[BeamTable, Grid]],
) -> tuple[NDArray[np.float64], NDArray[np.object_], NDArray[np.object_]]:
    """Values, names and kinds of the keys that some table sweeps. Other tables add their value."""
    swept = [_described(table, *entry) for table, grid in tables for entry in grid.varying()]
    kinds = dict(swept)
    parts = []
    for table, grid in tables:
        own = {_described(table, path, values)[0]: values for path, values in grid.entries}
        columns = [grid.column(own.get(name)) for name in kinds]
        parts.append(np.array(columns).reshape(len(kinds), grid.size).T)
    names = np.array(list(kinds), dtype=object)
    return np.concatenate(parts), names, np.array(list(kinds.values()), dtype=object)
