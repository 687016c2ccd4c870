"""The joints and the insulation of a table's sections."""

from dataclasses import replace
from typing import Any

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.keys.key_types import Grid, KeyPath
from sweep.inputs.sections.section_keys import Joint, Layer
from sweep.study.sections import GAP, JOINT_COLUMN, JOINT_KEYS, Sections
from sweep_kernels.sections import codes


def counted_apart(table: Any) -> dict[KeyPath, KeyPath]:
    """For each entry of a stack, its place among the layers alone or among the joints alone."""
    counts, places = {"layers": 0, "joints": 0}, {}
    for index, entry in enumerate(getattr(table, "layers", ())):
        name = "joints" if isinstance(entry, Joint) else "layers"
        places["layers", index] = name, counts[name]
        counts[name] += 1
    return places  # type: ignore[return-value]


def with_joints(sections: Sections, table: Any, grid: Grid) -> Sections:
    """A stack table's sections, with each joint under the layer that follows it."""
    entries = getattr(table, "layers", ())
    joints = [(index, entry) for index, entry in enumerate(entries) if isinstance(entry, Joint)]
    if not joints:
        return sections
    rows, swept = np.full((grid.size, len(entries) - len(joints), len(JOINT_KEYS)), np.nan), []
    for number, (index, joint) in enumerate(joints):
        for column, values in enumerate(getattr(joint, name) for name in JOINT_KEYS):
            rows[:, index - number, column] = grid.column(values, 0.0 if column == GAP else np.nan)
            swept += [(number, JOINT_COLUMN + column)] * (values is not None and len(values) > 1)
    sizes = sections.sizes.copy()
    sizes[:, codes.DEPTH] += np.nansum(rows[..., GAP], axis=1)
    all_swept = np.array([*sections.swept_layers.tolist(), *swept], np.int64).reshape(-1, 2)
    joined = rows.reshape(-1, len(JOINT_KEYS))
    return replace(sections, sizes=sizes, joints=joined, swept_layers=all_swept)


def with_insulation(sections: Sections, table: Any, key: str) -> Sections:
    """A table's sections, whose `insulating` regions are checked here."""
    layers = [entry for entry in getattr(table, "layers", ()) if isinstance(entry, Layer)]
    marks = np.array([part.insulating for part in layers or getattr(table, "regions", None) or ()])
    if not marks.any():
        return sections
    if not layers:
        _check_regions(sections, marks, key)
    return replace(sections, insulating=np.tile(marks, len(sections)))


def _check_regions(sections: Sections, marks: Any, key: str) -> None:
    from sweep.mechanics.sections.warping.insulation import SeparatesNothingError, check_insulation

    regions = sections.regions_of(0)
    try:
        check_insulation(regions, marks[regions.materials()])
    except SeparatesNothingError as error:
        number = regions.materials()[error.region] + 1
        raise SweepError(f"{key}.regions[{number}].insulating: {error}") from None
