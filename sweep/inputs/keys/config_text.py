"""A config as the JSON that datasets and stores carry."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.units.arrays import is_array, read_array

LISTED = 1000  # values; of a longer array only its length and a checksum are kept


def config_text(raw: Mapping[str, Any]) -> str:
    """`raw`, with what Python may put there and JSON cannot hold made plain."""
    return json.dumps(raw, default=_plain, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "columns"):
        columns = {str(heading): np.asarray(column) for heading, column in value.items()}
        return {"columns": columns, "units": value.attrs.get("units", {})}
    if hasattr(value, "to_root_units"):
        measured = read_array(value)
        return {"values": measured.values, "unit": measured.exponents.unit}
    if is_array(value) and isinstance(unit := getattr(value, "attrs", {}).get("units"), str):
        return {"values": np.asarray(value), "unit": unit}
    if not isinstance(value, range) and not hasattr(value, "__array__"):
        return str(value)
    values = np.asarray(value)
    return values.tolist() if values.size <= LISTED else _summary(values)


def _summary(values: np.ndarray) -> dict[str, Any]:
    if values.dtype == object:
        import pandas as pd

        values = pd.util.hash_array(values.ravel())
    digest = hashlib.sha256(np.ascontiguousarray(values).view(np.uint8).data).hexdigest()
    return {"count": values.size, "sha256": digest[:16]}
