"""The [parameters] table: single values, lists that each add a dimension, and formulas."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, Self

import numpy as np

from sweep.errors import SweepError, located, suggestion
from sweep.inputs.keys.key_types import warn_of_repeats
from sweep.inputs.keys.swept_values import entries_of, is_range, read_swept
from sweep.inputs.parameters.scope import Parameter
from sweep.units.arrays import is_array, read_array
from sweep.units.exponents import NUMBER, Exponents
from sweep.units.expressions import Expression, parse_expression

NAME = re.compile(r"\$([^\W\d]\w*)")


def names_in(text: str) -> list[str]:
    """The parameters that a text names."""
    return NAME.findall(text)


def check_known(text: str, known: Collection[str]) -> None:
    """Refuse a text that names a parameter which is not there."""
    for name in names_in(text):
        if name not in known:
            near = suggestion(f"${name}", [f"${one}" for one in known])
            cure = near if near.endswith("?") else f"; give it in [parameters] or [rows]{near}"
            raise SweepError(f'no parameter "${name}"{cure}')


@dataclass(frozen=True)
class Definitions:
    """`given` has each parameter's own values, in a row. `formulas` follow what they name.

    `unread` says why a text was not read as a value, for a key that needs one.
    """

    given: dict[str, Parameter]
    formulas: dict[str, Expression]
    unread: dict[str, str]

    @classmethod
    def of(cls, raw: Mapping[Any, Any], columns: Collection[str]) -> Self:
        """Read the table. Its formulas may also name the `columns` of the rows."""
        given, formulas, unread = {}, {}, {}
        for name, value in raw.items():
            with located(f"parameters.{name}"):
                if not isinstance(name, str) or not NAME.fullmatch(f"${name}"):
                    raise SweepError("a name starts with a letter, and has letters, digits and _")
                if isinstance(value, str) and names_in(value):
                    check_known(value, [*raw, *columns])
                    formulas[name] = parse_expression(value)
                else:
                    given[name], unread[name] = _read(name, value)
        return cls(given, {name: formulas[name] for name in _in_order(formulas)}, unread)

    def needed_for(self, names: Collection[str]) -> set[str]:
        """Those parameters, and all that they follow from."""
        needed = set(names)
        for name, formula in reversed(self.formulas.items()):
            needed |= set(formula.parameters) if name in needed else set()
        return needed

    def dimensions(self, known: Mapping[str, Parameter]) -> dict[str, Parameter]:
        """`known`, and for each formula a parameter of its dimension that has no values yet."""
        found = dict(known)
        for name, formula in self.formulas.items():
            with located(f"parameters.{name}"):
                for other in formula.parameters:
                    self.require_number(other, found[other])
                exponents = formula.dimension(exponents_by_name(found))
                units = (found[one].unit for one in formula.parameters)
                like = (found[one].exponents == exponents for one in formula.parameters)
                unit = next((unit for unit, same in zip(units, like, strict=True) if same), "")
                own = Parameter(np.full(1, np.nan), exponents, unit)
                check_default(found.setdefault(name, own), own)
        return found

    def require_number(self, name: str, parameter: Parameter) -> None:
        """Refuse text where a number is needed."""
        if parameter.exponents is None:
            why = self.unread.get(name) or f'it holds "{parameter.values.flat[0]}"'
            raise SweepError(f'"${name}" is text, and a number is needed here: {why}')

    def derived(self, known: Mapping[str, Parameter], fixed: Collection[str]) -> Iterator[Any]:
        """Each formula's name and parameter. It fills only what is missing in one of `known`.

        Those that are `fixed` are left as they are.
        """
        values = {f"${name}": one.values for name, one in known.items()}
        for name, formula in self.formulas.items():
            if name not in fixed:
                own = known[name].values
                values[f"${name}"] = np.where(np.isnan(own), formula.evaluate(values), own)
                yield name, replace(known[name], values=values[f"${name}"])


def exponents_by_name(parameters: Mapping[str, Parameter]) -> dict[str, Exponents]:
    """The dimensions of those that are numbers, as an expression takes them."""
    return {f"${name}": one.exponents for name, one in parameters.items() if one.exponents}


def check_default(column: Parameter, default: Parameter) -> None:
    """Refuse a value for empty cells that is of another dimension than their column."""
    if column.exponents != default.exponents:
        ours, theirs = (
            one.exponents.phrase if one.exponents else "text" for one in (default, column)
        )
        raise SweepError(f"this is {ours}, and its column in the rows is {theirs}; make them alike")


def _in_order(formulas: Mapping[str, Expression]) -> list[str]:
    graph = {name: set(one.parameters) & formulas.keys() for name, one in formulas.items()}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        circle = " needs ".join(f"${name}" for name in reversed(error.args[1]))
        raise SweepError(
            f"parameters: these are defined in a circle: {circle}; give one of them a value"
        ) from None


def _read(name: str, raw: Any) -> tuple[Parameter, str]:
    """A parameter, and if it is text why it is no number."""
    entries = entries_of(raw)
    texts = [one for entry in entries for one in (entry.values() if is_range(entry) else [entry])]
    if any(isinstance(text, str) and names_in(text) for text in texts):
        raise SweepError(
            "a list or a range cannot name a parameter; list bare factors here, and multiply "
            'where they are used, as in "$factor * $h"'
        )
    try:
        exponents = _dimension(entries[0])
    except SweepError as error:
        if not all(isinstance(entry, str) and entry.strip() for entry in entries):
            raise
        distinct = list(dict.fromkeys(entry.strip() for entry in entries))
        return Parameter(np.array(distinct, dtype=object), None), str(error)
    if exponents.name is None:
        if len(entries) > 1 or not isinstance(entries[0], str):
            raise SweepError(f"{exponents.phrase} can have only one value here; use [rows]")
        return Parameter(np.array([parse_expression(entries[0]).evaluate()]), exponents), ""
    found = read_swept(raw, exponents.name, "any")
    if found.repeats:
        warn_of_repeats(f"parameters.{name}", found.repeats)
    return Parameter(found.values, exponents, found.unit), ""


def _dimension(entry: Any) -> Exponents:
    if is_array(entry):
        return read_array(entry).exponents
    if is_range(entry):
        return _dimension(entry.get("from", 0))
    return parse_expression(entry).dimension() if isinstance(entry, str) else NUMBER
