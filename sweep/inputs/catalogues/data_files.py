"""The data files that are shipped. Each starts with its sources, and its headers name units."""

import csv
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep import units

_DIMENSIONS = {
    "mm": "length",
    "in": "length",
    "cm2": "area",
    "in2": "area",
    "cm4": "second_moment",
    "in4": "second_moment",
    "MPa": "pressure",
    "kg/m3": "density",
    "kN": "force",
    "lbf": "force",
    "kN*m2": "rigidity",
    "lbf*in2": "rigidity",
}
_PURE_NUMBERS = ("nu", "plies")


@cache
def read_data(name: str) -> dict[str, NDArray[Any]]:
    """The columns of one file: numbers in SI, NaN where empty, and text as it is."""
    text = (files("sweep.inputs.catalogues") / "data" / f"{name}.csv").read_text(encoding="utf-8")
    rows = csv.reader(line for line in text.splitlines() if not line.startswith("#"))
    columns = {}
    for header, *cells in zip(*rows, strict=True):
        key, _, unit = header.removesuffix("]").partition(" [")
        if unit or key in _PURE_NUMBERS:
            scale = units.factor(unit, _DIMENSIONS[unit]) if unit else 1.0
            columns[key] = np.array([float(cell or "nan") for cell in cells]) * scale
        else:
            columns[key] = np.array(cells, dtype=object)
    return columns
