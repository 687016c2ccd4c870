"""A study's parameters and rows in a store's record.

They have any number of arrays, which are kept end to end in two: one of numbers and one of texts.
The first text is JSON that says where each belongs. A study without designs leaves both empty.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.engine.source import Array
from sweep.study.designs import Choices, Designs
from sweep.units.kinds import Coordinate

SINCE = {"numbers": 3, "texts": 3}


def arrays_of(designs: Designs | None) -> dict[str, Array]:
    """The arrays of the current format."""
    numbers, texts = [np.empty(0)], [np.empty(0, dtype=object)]

    def kept(values: Array | None) -> Any:
        if values is None:
            return None
        (texts if values.dtype == object else numbers).append(values.ravel())
        return [values.dtype.name, values.shape]

    if designs:
        contents = {
            "dims": designs.dims,
            "shape": designs.shape,
            "parameters": {
                name: [kept(one.values), one.kind, one.long_name]
                for name, one in designs.parameters.items()
            },
            "spans": kept(designs.spans),
            "materials": [kept(designs.materials.labels), kept(designs.materials.picks)],
            "sections": [kept(designs.sections.labels), kept(designs.sections.picks)],
            "cells": [kept(designs.cells), kept(designs.cell_values)],
            "limit_values": {name: kept(one) for name, one in designs.limit_values.items()},
            "faults": [kept(one) for one in designs.faults],
            "reasons": designs.reasons,
            "lines": kept(designs.lines),
            "limit_units": designs.limit_units,
        }
        texts.insert(0, np.array([json.dumps(contents)], dtype=object))
    return {"numbers": np.concatenate(numbers), "texts": np.concatenate(texts)}


def designs_from(arrays: Mapping[str, Array]) -> Designs | None:
    """The inverse of `arrays_of`, for any format. It reads in the order in which that wrote."""
    if not len(arrays.get("texts", ())):
        return None
    contents, starts = json.loads(arrays["texts"][0]), {"numbers": 0, "texts": 1}

    def read(entry: Any) -> Any:
        if entry is None:
            return None
        dtype, shape = entry
        name = "texts" if dtype == "object" else "numbers"
        start = starts[name]
        starts[name] += math.prod(shape)
        return arrays[name][start : starts[name]].astype(dtype).reshape(shape)

    return Designs(
        tuple(contents["dims"]),
        tuple(contents["shape"]),
        {name: Coordinate(read(at), *more) for name, (at, *more) in contents["parameters"].items()},
        read(contents["spans"]),
        Choices(*map(read, contents["materials"])),
        Choices(*map(read, contents["sections"])),
        read(contents["cells"][0]),
        read(contents["cells"][1]),
        {name: read(entry) for name, entry in contents["limit_values"].items()},
        tuple(map(read, contents["faults"])),
        tuple(contents["reasons"]),
        read(contents["lines"]),
        contents["limit_units"],
    )
