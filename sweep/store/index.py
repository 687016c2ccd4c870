"""The index of a store: one row of summaries for each block."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.engine.source import Array, Field
from sweep.study.variables import AXES

THRESHOLDS = (0.05, 0.1, 0.2)
# Finding limits costs a run 3% a variable, and queries seldom test these parts of the deflection.
UNBOUNDED = ("bending_deflection", "shear_deflection")
TOO_FAR = "deflection:above:L/10"  # the cases that deflect beyond the theory; since format 2


def above(threshold: float) -> str:
    """The column that counts the cases whose shear fraction exceeds one of THRESHOLDS."""
    return f"shear_fraction:above:{threshold}"


def index_columns(fields: Mapping[str, Field]) -> list[str]:
    """The names of the index's columns, such as "deflection:max"."""
    columns = [f"{name}:crc32c" for name, field in fields.items() if not field.is_coordinate]
    for name, field in fields.items():
        if field.dims == AXES and name not in UNBOUNDED:
            columns += [f"{name}:min", f"{name}:max"]
    columns += [above(t) for t in THRESHOLDS if "shear_fraction" in fields]
    return columns + [TOO_FAR] * ("deflection" in fields)


def summarise(name: str, values: Array, checksum: int, spans: Array) -> dict[str, float]:
    """The columns for one chunk, which lies over `spans`. The limits are NaN if any value is."""
    summary: dict[str, Any] = {f"{name}:crc32c": checksum}
    if values.ndim == len(AXES) and name not in UNBOUNDED:
        low, high = values.min(), values.max()
        summary |= {f"{name}:min": low, f"{name}:max": high}
        for t in THRESHOLDS if name == "shear_fraction" else ():
            settled = low > t or high <= t
            summary[above(t)] = values.size * (low > t) if settled else np.count_nonzero(values > t)
        if name == "deflection":
            settled = high <= spans.min() / 10
            summary[TOO_FAR] = 0 if settled else np.count_nonzero(values > spans / 10)
    return summary


def index_row(columns: list[str], summary: Mapping[str, float]) -> Array:
    """A block's row. A chunk that another block owns has no checksum here."""
    return np.array([summary.get(column, math.nan) for column in columns])
