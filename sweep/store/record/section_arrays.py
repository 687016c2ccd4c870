"""The section axis in a store's record."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.engine.source import Array
from sweep.study import regions
from sweep.study.sections import DESIGN_VALUES, JOINT_KEYS, STATED_MASS, Sections
from sweep_kernels.sections import codes

# Each array, and the first format that has it.
SINCE = {
    "labels": 1,
    "shape": 1,
    "sizes": 1,
    "layer_count": 1,
    "layers": 1,
    "swept_layers": 1,
    "design_values": 2,
    "stated_mass": 2,
    "layer_creep": 2,
    "outline": 2,
    "vertex_count": 2,
    "vertices": 2,
    "layer_strengths": 3,
    "joints": 3,
    "insulating": 3,
}
_OF_LAYERS = ("layers", "layer_creep", "layer_strengths")  # which hold its columns in turn


def arrays_of(sections: Sections) -> dict[str, Array]:
    """The arrays of the current format."""
    columns = np.hsplit(sections.layers, [codes.LAYER_CREEP, codes.LAYER_STRENGTHS])
    apart = {name: own.copy() for name, own in zip(_OF_LAYERS, columns, strict=True)}
    apart["insulating"] = sections.insulating.astype(np.int64)
    return {name: apart[name] if name in apart else getattr(sections, name) for name in SINCE}


def sections_from(arrays: Mapping[str, Array]) -> Sections:
    """The axis, from the arrays of any format."""
    count, layers = len(arrays["labels"]), arrays["layers"]
    found: dict[str, Any] = {
        "design_values": np.full((count, len(DESIGN_VALUES)), np.nan),
        "stated_mass": np.full((count, len(STATED_MASS)), np.nan),
        "layer_creep": np.full((len(layers), 2), np.nan),
        "layer_strengths": np.full((len(layers), 4), np.nan),
        "joints": np.full((len(layers), len(JOINT_KEYS)), np.nan),
        "insulating": np.zeros(len(layers)),
        "outline": np.full(count, -1, dtype=np.int64),
        "vertex_count": np.empty(0, dtype=np.int64),
        "vertices": np.empty((0, regions.COLUMNS)),
        **arrays,
    }
    found["layers"] = np.hstack([found.pop(name) for name in _OF_LAYERS])
    found["insulating"] = found["insulating"].astype(bool)
    return Sections(**found)
