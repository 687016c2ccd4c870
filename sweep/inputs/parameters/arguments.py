"""The values that a call gives a config's parameters, broadcast against each other."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from sweep.errors import SweepError, located, suggestion
from sweep.inputs.parameters.scope import Parameter, Scope, spread
from sweep.inputs.parameters.template import Template
from sweep.study.designs import ROW, Array
from sweep.units.arrays import is_array, read_array, states_unit
from sweep.units.expressions import parse_expression

FIRST_ROWS = 100


@dataclass(frozen=True)
class Arguments:
    """`given` has a value for each place in `shape`, flat, or else one for all."""

    template: Template
    given: dict[str, Array]
    shape: tuple[int, ...]

    @classmethod
    def of(cls, template: Template, values: Mapping[str, Any]) -> Self:
        """Check them against the template's parameters."""
        known, arrays = template.defaults, {}
        for name, raw in values.items():
            if name not in known:
                raise SweepError(f'no parameter "{name}"{suggestion(name, known)}')
            if isinstance(raw, float) and known[name].exponents:
                arrays[name] = np.array(raw)
                continue
            with located(name):
                arrays[name] = _read(raw, known[name])
        for name, parameter in known.items():
            if len(parameter.values) > 1 and name not in arrays:
                raise SweepError(f"{name} has several values in the config, so give it in the call")
        shapes = {one.shape for one in arrays.values()}
        try:
            shape = np.broadcast_shapes(*shapes) if len(shapes) != 1 else shapes.pop()
        except ValueError:
            listed = ", ".join(f"{name} {one.shape}" for name, one in arrays.items())
            raise SweepError(f"these shapes do not broadcast together: {listed}") from None
        if not math.prod(shape):
            raise SweepError("the arrays are empty; give at least one value")
        flat = {
            n: (one if one.size == 1 else spread(one, shape)).ravel() for n, one in arrays.items()
        }
        return cls(template, flat, shape)

    @classmethod
    def first(cls, template: Template) -> Self:
        """The first value of each of the config's lists, with its first few rows."""
        columns = template.rows.used if template.rows else {}
        known = template.parameters.items()
        given = {name: one.values[: FIRST_ROWS if name in columns else 1] for name, one in known}
        given = {
            n: one
            for n, one in given.items()
            if n not in template.definitions.formulas or n in columns
        }
        return cls(template, given, (max(map(len, given.values()), default=1),))

    @property
    def count(self) -> int:
        """The number of designs."""
        return math.prod(self.shape)

    def scope(self, part: slice) -> Scope:
        """A run of the designs, as rows."""
        parameters = dict(self.template.defaults)
        for name, values in self.given.items():
            own = parameters[name]
            values = values if len(values) == 1 else values[part]
            parameters[name] = Parameter(values, own.exponents, own.unit)
        if self.template.definitions.formulas:
            parameters |= dict(self.template.definitions.derived(parameters, self.given))
        return Scope((ROW,), (len(range(self.count)[part]),), parameters)


def _read(raw: Any, parameter: Parameter) -> Array:
    """Bare numbers are in SI."""
    if parameter.exponents is None:
        texts = np.asarray(raw)
        if texts.dtype.kind not in "UTO":
            raise SweepError(f"expected a name, or an array of names, not {raw!r:.60}")
        return texts.astype(str).astype(object)
    if isinstance(raw, str):
        typed = parse_expression(raw, wanted=parameter.exponents.name)
        typed.check(parameter.exponents)
        return np.array(float(typed.evaluate()))
    found = read_array(raw, parameter.exponents.name)
    if is_array(raw) and states_unit(raw) and found.exponents != parameter.exponents:
        raise SweepError(f"this is {found.exponents.phrase}, not {parameter.exponents.phrase}")
    return found.values
