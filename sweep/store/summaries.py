"""Working out a block's row of the index from its values."""

import math
from collections.abc import Mapping

import numpy as np

from sweep.engine.source import Array
from sweep.store.index import THRESHOLDS, TOO_FAR, above, is_summarised
from sweep_kernels.store.limits import add_summary

_NONE = np.empty(0)


class Summary:
    """The limits and counts of one variable in a block over `spans`, taken a few rows at a time."""

    def __init__(self, name: str, spans: Array, dtype: np.dtype[np.floating]) -> None:
        self._name, self._used = name, len(spans)
        self._columns = [f"{name}:min", f"{name}:max"] * is_summarised(name)
        self._thresholds = self._by_span = _NONE
        if name == "shear_fraction":
            self._thresholds = np.array(THRESHOLDS, dtype).astype(np.float64)  # as in a query
            self._columns += map(above, THRESHOLDS)
        elif name == "deflection":
            self._by_span = spans / 10
            self._columns.append(TOO_FAR)
        self._found = np.array([math.inf, -math.inf, *[0.0] * len(THRESHOLDS)])

    def add(self, values: Array, width: int) -> None:
        """Take in flat rows of `width` values. Those beyond the spans must repeat the last."""
        if self._columns:
            sizes = len(values) // width, width, self._used
            add_summary(values, *sizes, self._thresholds, self._by_span, self._found)

    def columns(self, checksum: int) -> dict[str, float]:
        """By the names of the index's columns. The limits are NaN if any value is."""
        found = zip(self._columns, self._found.tolist(), strict=False)
        return {f"{self._name}:crc32c": checksum, **dict(found)}


def summarise(name: str, values: Array, checksum: int, spans: Array) -> dict[str, float]:
    """The columns for one whole chunk, without its padding."""
    if not is_summarised(name):
        return {f"{name}:crc32c": checksum}
    if spans.ndim > 1:  # with designs, where the span is not the last axis
        spans = np.broadcast_to(spans, values.shape).ravel()
    summary = Summary(name, spans, values.dtype)
    summary.add(np.require(values, None, ["C", "W", "A"]).ravel(), len(spans))
    return summary.columns(checksum)


def index_row(columns: list[str], summary: Mapping[str, float]) -> Array:
    """A block's row. A chunk that another block owns has no checksum here."""
    return np.array([summary.get(column, math.nan) for column in columns])
