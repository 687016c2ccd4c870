"""A check's limit as typed: an expression of numbers, quantities and named properties."""

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from sweep.errors import SweepError
from sweep.study import size_limits
from sweep.study.checks import Limit
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.sections import DESIGN_VALUES
from sweep.study.variables import CASE_VARIABLES
from sweep.units.arrays import as_typed
from sweep.units.expressions import Expression, parse_expression
from sweep.units.kinds import KINDS

_LENGTHS = ("L", "span", "bay")
# The dimension of each name that a limit may hold.
_NAMES = (
    dict.fromkeys((*_LENGTHS, "depth"), "length")
    | {"EI": "rigidity", "GA": "force", "mass_per_length": "mass_per_length"}
    | dict.fromkeys(ALL_STRENGTHS, "pressure")
    | {name: KINDS[kind].dimension for name, kind in DESIGN_VALUES.items()}
)
_EXAMPLES = {
    "deflection": '"L/360", "bay/360" or "20 mm"',
    "bending_stress": '"24 MPa" or "0.8 * bending_strength"',
    "shear_stress": '"2 MPa" or "0.8 * shear_strength"',
    "bending_moment": '"12 kN*m" or "moment_capacity"',
    "shear_force": '"15 kN" or "shear_capacity"',
    "end_reaction": '"10 kN" or "end_reaction_capacity"',
    "inner_reaction": '"20 kN" or "inner_reaction_capacity"',
    "uplift": '"2 kN"',
    "connector_force": '"6 kN"',
    "frequency": '"8 Hz"',
    "span": '"24 * depth" or "0.11 m * (EI / (1 N*m2))^0.29 / (mass_per_length / (1 kg/m))^0.12"',
}
_EXTREMES = 1e-6, 1e12
_MINIMUM = re.compile(r"min ?\((.*)\)", re.I)


def read_limits(variable: str, raw: object) -> tuple[Limit, ...]:
    """One limit on `variable`, or a list of them."""
    entries = list(raw) if isinstance(raw, list | tuple) else [raw]
    if not entries:
        raise SweepError("the list is empty; give at least one limit")
    limits = (read_limit(variable, entry) for entry in entries)
    return tuple(dict.fromkeys(one for limit in limits for one in _apart(limit)))


def read_limit(variable: str, raw: object) -> Limit:
    """A limit such as "bay/360" or "1.15 * size_factor * bending_strength". It is never run.

    One that names a `$parameter` still needs `check_dimension`.
    """
    if not isinstance(raw := as_typed(raw), str) or not raw.strip():
        raise SweepError(f"write it like {_EXAMPLES[variable]}, not {raw!r:.60}")
    formula = parse_expression(raw, _NAMES, _dimension(variable))
    _check_lengths(variable, formula)
    factor, names = formula.product() or (1.0, None)
    if names is None or sum(name in _LENGTHS for name in names) > (variable == "deflection"):
        limit = Limit(variable, 1.0, _properties(formula.names), formula.text, formula)
    else:
        limit = Limit(variable, factor, _properties(names), formula.text)
    if not formula.parameters:
        check_dimension(limit)
        _check_size(limit)
    return limit


def _check_size(limit: Limit) -> None:
    """A formula must be above zero for some of the tiny and huge values that its names may take."""
    if limit.formula and limit.properties:
        trials = np.meshgrid(*[_EXTREMES] * len(limit.properties), sparse=True)
        is_sound = bool((limit.value(dict(zip(limit.properties, trials, strict=True))) > 0).any())
    else:
        size = float(limit.value(dict.fromkeys(limit.properties, 1.0)))
        is_sound = size_limits.SMALLEST <= size <= size_limits.LARGEST
    if not is_sound:
        cure = '; to allow none, write "1 N"' if limit.variable == "uplift" else ""
        raise SweepError(f'"{limit.text}" must be above zero and of ordinary size{cure}')


def check_dimension(limit: Limit, parameters: Mapping[str, str] | None = None) -> None:
    """Refuse a limit of the wrong dimension. `parameters` has theirs, by names such as "$h"."""
    wanted = _dimension(limit.variable)
    try:
        parse_expression(limit.text, _NAMES, wanted).check(wanted, {**_NAMES, **(parameters or {})})
    except SweepError as error:
        raise SweepError(f"{error}; write it like {_EXAMPLES[limit.variable]}") from None


def _dimension(variable: str) -> str:
    return "length" if variable == "span" else KINDS[CASE_VARIABLES[variable].kind].dimension


def _properties(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple("span" if name == "L" else name for name in names)


def _check_lengths(variable: str, formula: Expression) -> None:
    if variable == "span" and (named := [name for name in formula.names if name in _LENGTHS]):
        raise SweepError(
            f"a limit on the span holds every bay, and cannot itself name {named[0]}; "
            f"write it like {_EXAMPLES[variable]}"
        )
    if variable != "deflection" and "bay" in formula.names:
        raise SweepError("bay may stand only in a limit on deflection; for the span, write L")


def _apart(limit: Limit) -> list[Limit]:
    """A deflection within "min(bay/360, 20 mm)" as two limits, which different bays may govern."""
    inside = _MINIMUM.fullmatch(limit.text)
    if inside and "bay" in limit.properties:
        with suppress(SweepError):  # as for "min(bay, 6 m) / max(240, 360)"
            terms = (read_limit(limit.variable, text) for text in _terms(inside[1]))
            return [one for term in terms for one in _apart(term)]
    return [limit]


def _terms(text: str) -> list[str]:
    """The text between the commas that are in no brackets."""
    terms, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character in ",;" and not depth:
            terms.append("")
        else:
            terms[-1] += character
    return terms
