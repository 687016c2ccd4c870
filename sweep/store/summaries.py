"""Working out a block's row of the index from its values."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from sweep.engine.source import Array
from sweep.store.index import THRESHOLDS, TOO_FAR, above, is_summarised
from sweep_kernels.store.limits import add_summary

_ABOVE = [above(threshold) for threshold in THRESHOLDS]
_COUNTS = {"shear_fraction": _ABOVE, "deflection": [TOO_FAR]}


class Summaries:
    """The limits and counts of variables in a block over `spans`, in `arrays` for `send_strip`."""

    def __init__(self, names: Sequence[str], spans: Array, dtype: np.dtype[np.floating]) -> None:
        self._names = names
        thresholds = np.array(THRESHOLDS, dtype).astype(np.float64)  # rounded as in a query
        counted = {"shear_fraction": (len(thresholds), 0), "deflection": (0, len(spans))}
        taken = [counted.get(name, (0, 0)) if is_summarised(name) else (-1, -1) for name in names]
        found = np.array([[math.inf, -math.inf, *[0.0] * len(thresholds)]] * len(names))
        self.arrays = thresholds, spans / 10, np.array(taken, np.int64), found

    def columns(self) -> dict[str, float]:
        """By the names of the index's columns. The limits are NaN if any value is."""
        columns: dict[str, float] = {}
        for name, found in zip(self._names, self.arrays[-1].tolist(), strict=True):
            if is_summarised(name):
                own = f"{name}:min", f"{name}:max", *_COUNTS.get(name, ())
                columns |= zip(own, found, strict=False)
        return columns


def summarise(name: str, values: Array, checksum: int, spans: Array) -> dict[str, float]:
    """The columns for one whole chunk, without its padding."""
    columns: dict[str, float] = {f"{name}:crc32c": checksum}
    if is_summarised(name):
        flat, width = np.require(values, None, ["C", "W", "A"]).ravel(), len(spans)
        summaries = Summaries([name], spans, values.dtype)
        thresholds, by_span, taken, found = summaries.arrays
        own = thresholds[: taken[0, 0]], by_span[: taken[0, 1]]
        add_summary(flat, len(flat) // width, width, width, *own, found[0])
        columns |= summaries.columns()
    return columns


def index_row(columns: list[str], summary: Mapping[str, float]) -> Array:
    """A block's row. A chunk that another block owns has no checksum here."""
    return np.array([summary.get(column, math.nan) for column in columns])
