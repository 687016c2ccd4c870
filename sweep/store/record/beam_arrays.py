"""The beam axis in a store's record."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sweep.engine.source import Array
from sweep.study.beams import Beams
from sweep.study.checks import Check, Limit
from sweep.units.expressions import parse_expression
from sweep_kernels import items as it

_FIRST = ("labels", "offsets", "items", "keys", "parameters", "parameter_names", "parameter_kinds")
# Each array, and the first format that has it. `actions` has the items' columns from FACTOR on.
SINCE = dict.fromkeys(_FIRST, 1) | dict.fromkeys(
    ("actions", "base_labels", "check_index", "checks", "case_names"), 2
)
SINCE["slip_factors"] = 3


def arrays_of(beams: Beams) -> dict[str, Array]:
    """The arrays of the current format. Most are fields of `Beams` as they are."""
    apart = {
        "items": np.ascontiguousarray(beams.items[:, : it.FACTOR]),
        "actions": np.ascontiguousarray(beams.items[:, it.FACTOR :]),
        "checks": np.array([_check_text(check) for check in beams.checks], dtype=object),
        "slip_factors": np.array([check.slip_factor for check in beams.checks], dtype=float),
        "case_names": np.array(beams.case_names, dtype=object),
    }
    return {name: apart[name] if name in apart else getattr(beams, name) for name in SINCE}


def beams_from(arrays: Mapping[str, Array]) -> Beams:
    """The axis, from the arrays of any format. `Beams.unchecked` has the defaults."""
    found: dict[str, Any] = dict(arrays)
    actions = found.pop("actions", np.tile(it.PLAIN, (len(found["items"]), 1)))
    found["items"] = np.hstack([found["items"], actions])
    texts = found.get("checks", ())
    slip_factors = found.pop("slip_factors", np.ones(len(texts))).tolist()
    found["checks"] = tuple(map(_check_from, texts, slip_factors))
    if "case_names" in found:
        found["case_names"] = tuple(found["case_names"])
    plain = Beams.unchecked(*(found.pop(name) for name in _FIRST))
    return replace(plain, **found)


def _check_text(check: Check) -> str:
    """Format 3 adds entries, for lists of factors and for formulas, only where there are any."""
    limits = [
        [one.variable, one.factor, one.properties, one.text]
        + ([one.formula.names, one.formula.wanted] if one.formula else [])
        for one in check.limits
    ]
    choices = [check.choices] if check.choices else []
    return json.dumps([check.name, check.factors, check.sustained, limits, *choices])


def _check_from(text: str, slip_factor: float) -> Check:
    name, factors, sustained, limits, *choices = json.loads(text)
    return Check(
        name,
        tuple(map(tuple, factors)),
        tuple(map(tuple, sustained)),
        tuple(_limit_from(*fields) for fields in limits),
        tuple((case, tuple(each)) for listed in choices for case, each in listed),
        slip_factor,
    )


def _limit_from(variable: str, factor: float, names: list[str], text: str, *grammar: Any) -> Limit:
    formula = parse_expression(text, *grammar) if grammar else None
    return Limit(variable, factor, tuple(names), text, formula)
