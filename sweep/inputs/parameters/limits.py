"""Limits that name parameters. Those reach the checks as properties of the members."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.beams.limit_text import check_dimension
from sweep.inputs.keys.key_types import KeyPath, key_text
from sweep.inputs.parameters.definitions import exponents_by_name, names_in
from sweep.inputs.parameters.reading import Reading
from sweep.inputs.parameters.scope import Codes, Faults, Parameter, Scope
from sweep.study.beams import Beams
from sweep.study.checks import Limit
from sweep.study.designs import Array


class LimitParameters:
    """`units` has the SI unit of each, by names such as "$ratio"."""

    def __init__(self, texts: Mapping[KeyPath, str], reading: Reading) -> None:
        self._known: dict[str, Any] = exponents_by_name(reading.parameters)
        self.units = {}
        for path, text in texts.items():
            for name in names_in(text):
                with located(key_text(path)):
                    _refuse_span_ratios(name, reading.parameters[name])
                    reading.definitions.require_number(name, reading.parameters[name])
                self.units[f"${name}"] = self._known[f"${name}"].unit

    def values(self, scope: Scope) -> dict[str, Array]:
        """Theirs in the designs of `scope`."""
        return {name: scope.parameters[name[1:]].values for name in self.units}

    def faults(self, beams: Beams, scope: Scope) -> Codes | None:
        """By design. A limit of the wrong dimension is refused."""
        if not self.units:
            return None
        faults = Faults(scope, scope.shape_of(name[1:] for name in self.units))
        for number, check in enumerate(beams.checks, 1):
            for limit in check.limits:
                if self.units.keys() & limit.properties:
                    with located(key := f"check[{number}].{limit.variable}"):
                        check_dimension(limit, self._known)
                    reason = f'{key}: "{limit.text}" must be above zero'
                    faults.flag(_is_void(limit, self.values(scope)), reason)
        return faults.codes


def _refuse_span_ratios(name: str, parameter: Parameter) -> None:
    for text in parameter.values if parameter.exponents is None else ():
        if ratio := re.fullmatch(r"(?:L|span|bay) ?/ ?(\d+)", text, re.IGNORECASE):
            raise SweepError(
                f'"${name}" holds "{text}", and a limit takes a number; put {ratio[1]} there, '
                f'and write "bay/${name}" here'
            )


def _is_void(limit: Limit, values: Mapping[str, Array]) -> Array:
    """Where its parameters alone show that a limit has no value above zero."""
    value = limit.value({**dict.fromkeys(limit.properties, 1.0), **values})
    if limit.formula and not values.keys() >= set(limit.properties):
        return np.isinf(value)
    return ~np.isfinite(value) | (value <= 0)
