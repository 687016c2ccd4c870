"""The beam axis in a store's record."""

import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sweep.engine.source import Array
from sweep.study.beams import Beams
from sweep.study.checks import Check, Limit
from sweep_kernels import items as it

_FIRST = ("labels", "offsets", "items", "keys", "parameters", "parameter_names", "parameter_kinds")
# Each array, and the first format that has it. `actions` has the items' columns from FACTOR on.
SINCE = dict.fromkeys(_FIRST, 1) | dict.fromkeys(
    ("actions", "base_labels", "check_index", "checks", "case_names"), 2
)


def arrays_of(beams: Beams) -> dict[str, Array]:
    """The arrays of the current format."""
    return {name: getattr(beams, name) for name in (*_FIRST, "base_labels", "check_index")} | {
        "items": np.ascontiguousarray(beams.items[:, : it.FACTOR]),
        "actions": np.ascontiguousarray(beams.items[:, it.FACTOR :]),
        "checks": np.array([_check_text(check) for check in beams.checks], dtype=object),
        "case_names": np.array(beams.case_names, dtype=object),
    }


def beams_from(arrays: Mapping[str, Array]) -> Beams:
    """The axis, from the arrays of any format."""
    actions = arrays.get("actions", np.tile(it.PLAIN, (len(arrays["items"]), 1)))
    first = {**arrays, "items": np.hstack([arrays["items"], actions])}
    beams = Beams.unchecked(*(first[name] for name in _FIRST))
    if "checks" not in arrays:
        return beams
    return replace(
        beams,
        base_labels=arrays["base_labels"],
        check_index=arrays["check_index"],
        checks=tuple(map(_check_from, arrays["checks"])),
        case_names=tuple(arrays["case_names"]),
    )


def _check_text(check: Check) -> str:
    limits = [[one.variable, one.factor, one.properties, one.text] for one in check.limits]
    return json.dumps([check.name, check.factors, check.sustained, limits])


def _check_from(text: str) -> Check:
    name, factors, sustained, limits = json.loads(text)
    return Check(
        name,
        tuple(map(tuple, factors)),
        tuple(map(tuple, sustained)),
        tuple(Limit(what, factor, tuple(of), typed) for what, factor, of, typed in limits),
    )
