"""Working out a block's row of the index from its values."""

import math
from collections.abc import Mapping

import numpy as np

from sweep.engine.source import Array
from sweep.store.index import THRESHOLDS, TOO_FAR, above, is_summarised
from sweep_kernels.summaries.limits import add_summary

_NONE = np.empty(0)
_ABOVE = [above(threshold) for threshold in THRESHOLDS]


class Summary:
    """The limits and counts of one such variable in a block over `spans`, as its rows come."""

    def __init__(self, name: str, spans: Array, dtype: np.dtype[np.floating]) -> None:
        self._columns, self._used = [f"{name}:min", f"{name}:max"], len(spans)
        self._thresholds = self._by_span = _NONE
        if name == "shear_fraction":  # rounded like the values, as in a query
            self._thresholds = np.array(THRESHOLDS, dtype).astype(np.float64)
            self._columns += _ABOVE
        if name == "deflection":
            self._by_span = spans / 10
            self._columns.append(TOO_FAR)
        self._found = np.array([math.inf, -math.inf, *[0.0] * (len(self._columns) - 2)])

    def add(self, values: Array, rows: int, width: int) -> None:
        """Take in so many rows of flat `values`. Beyond the spans, a row repeats its last."""
        add_summary(values, rows, width, self._used, self._thresholds, self._by_span, self._found)

    def columns(self) -> dict[str, float]:
        """By the names of the index's columns. The limits are NaN if any value is."""
        return dict(zip(self._columns, self._found.tolist(), strict=True))


def summarise(name: str, values: Array, checksum: int, spans: Array) -> dict[str, float]:
    """The columns for one whole chunk, without its padding."""
    columns: dict[str, float] = {f"{name}:crc32c": checksum}
    if is_summarised(name):
        flat = np.require(values, None, ["C", "W", "A"]).ravel()
        summary = Summary(name, spans, values.dtype)
        summary.add(flat, len(flat) // len(spans), len(spans))
        columns |= summary.columns()
    return columns


def index_row(columns: list[str], summary: Mapping[str, float]) -> Array:
    """A block's row. A chunk that another block owns has no checksum here."""
    return np.array([summary.get(column, math.nan) for column in columns])
