"""Whether two studies are the same."""

import re

import numpy as np

from sweep.engine.source import Array
from sweep.store.record.study_arrays import GROUP, record_of
from sweep.study.study import Study

_ONLY_FOR_MESSAGES = {f"{GROUP}/beams_keys"}
_ONLY_FOR_CHECKS = {f"{GROUP}/sections_design_values"}  # which format 1 never has
_PARTS = {"shear_models": "shear models", "variables": "output", "encoding": "output"}

# Format 1's log ranges carry their processor's rounding, and labels have ten digits of them.
VALUE_ROUNDING, LABEL_ROUNDING = 1e-13, 2e-9
_LONG_NUMBER = re.compile(r"(\d+\.\d+)")


def differences(one: Study, other: Study, format_version: int = 2) -> list[str]:
    """The parts in which a study differs from `other`, as a store of that format records it.

    They are such as "sections", and there are none if the two are the same.
    """
    is_first = format_version == 1
    ignored = _ONLY_FOR_MESSAGES | (_ONLY_FOR_CHECKS if is_first else set())
    theirs = record_of(other)
    changed = [
        path.removeprefix(f"{GROUP}/")
        for path, ours in record_of(one).items()
        if path not in ignored
        and not np.array_equal(ours, theirs[path], equal_nan=ours.dtype != object)
        and not (is_first and _is_close(ours, theirs[path]))
    ]
    return list(dict.fromkeys(_PARTS.get(path, path.partition("_")[0]) for path in changed))


def _is_close(ours: Array, theirs: Array) -> bool:
    if ours.shape != theirs.shape:
        return False
    if ours.dtype == object:
        return all(
            a == b or _is_close_text(a, b) for a, b in zip(ours.flat, theirs.flat, strict=True)
        )
    return bool(np.allclose(ours, theirs, rtol=VALUE_ROUNDING, atol=0, equal_nan=True))


def _is_close_text(ours: str, theirs: str) -> bool:
    mine, other = _LONG_NUMBER.split(ours), _LONG_NUMBER.split(theirs)
    if mine[::2] != other[::2]:
        return False
    numbers = (np.array(parts[1::2], dtype=float) for parts in (mine, other))
    return bool(np.allclose(next(numbers), next(numbers), rtol=LABEL_ROUNDING, atol=0))
