"""Conditions such as "span < 6 m". They are parsed by one pattern and never evaluated as code."""

import operator
import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np

from sweep import units
from sweep.engine.source import Array, Field
from sweep.errors import SweepError, located, suggestion
from sweep.study.name_patterns import matches, near_names
from sweep.study.variables import CASE_VARIABLES
from sweep.units.kinds import KINDS

Where = str | Iterable[str] | None

_CONDITION = re.compile(r"\s*([A-Za-z_]\w*)\s*(<=|>=|==|!=|≤|≥|≠|<|>|=)(.*)", re.DOTALL)
_SPAN_OVER = re.compile(r"(?:L|l|span)\s*/(.*)")
_BAY_OVER = re.compile(r"bay\s*/(.*)", re.IGNORECASE)
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# A size that was typed, such as 16 in, counts as equal to one that differs only by rounding.
SAME = 1e-9


@dataclass(frozen=True)
class Clause:
    """A condition as typed, cut into its three parts."""

    name: str
    relation: str
    right: str

    def __str__(self) -> str:
        return f'"{self.name} {self.relation} {self.right}"'

    @property
    def variable(self) -> str:
        """What is compared: "deflection < bay/360" holds `deflection_over_bay` below 1/360."""
        by_bay = self.name == "deflection" and _BAY_OVER.fullmatch(self.right)
        return "deflection_over_bay" if by_bay else self.name


@dataclass(frozen=True)
class Comparison:
    """A numeric condition. The limit is `value`, in SI, or with `per_span` the span over it."""

    name: str
    relation: str
    value: float
    per_span: bool = False
    tolerance: float = 0.0

    def limit(self, spans: Array) -> Array | float:
        """What the values are compared with."""
        return spans / self.value if self.per_span else self.value

    def holds(self, values: Array, spans: Array) -> Array:
        """Where the condition is met. NaN meets none."""
        limit = self.limit(spans)
        if self.relation not in _OPERATORS:
            distance = np.abs(values - limit)
            return (operator.le if self.relation == "=" else operator.gt)(
                distance, SAME * np.abs(limit)
            )
        if self.tolerance:
            limit = limit + self.tolerance * np.abs(limit) * (
                1 if self.relation in ("<=", ">") else -1
            )
        return _OPERATORS[self.relation](values, limit)


def clauses(where: Where) -> list[Clause]:
    """Cut each condition into a name, a relation and the rest."""
    found = []
    for text in [where] if isinstance(where, str) else where or ():
        parts = _CONDITION.fullmatch(text) if isinstance(text, str) else None
        if not parts or not parts[3].strip():
            raise SweepError(
                f"cannot read the condition {text!r:.100}; write a name, one of < <= > >= = != "
                'and a value, as in "span < 6 m" or "section = IPE*"'
            )
        right = parts[3].strip()
        quoted = len(right) > 1 and right[0] == right[-1] and right[0] in "\"'"
        found.append(
            Clause(parts[1], _SPELLINGS.get(parts[2], parts[2]), right[1:-1] if quoted else right)
        )
    return found


def field_named(name: str, fields: Mapping[str, Field]) -> Field:
    """The field of this name, or an error with a suggestion."""
    if name in CASE_VARIABLES and name not in fields:  # any other source would compute it
        raise SweepError(
            f'the dataset has no "{name}"; add it to the variables of [output], or give the config'
        )
    if name not in fields:
        hint = suggestion(name, fields) or f"; there are {', '.join(fields)}"
        raise SweepError(f'no variable or coordinate "{name}"{hint}')
    return fields[name]


def named_by(name: str, known: Container[str], coordinate: Callable[[str], Array]) -> str:
    """The coordinate that has the values of `name` as people know them; mostly, itself.

    Where each row names its own section or material, that axis has one label, such as "$section".
    """
    if name not in ("material", "section") or f"{name}_name" not in known:
        return name
    labels = coordinate(name)
    return f"{name}_name" if len(labels) == 1 and labels[0].startswith("$") else name


def read_fraction(raw: object, what: str = "shear_above") -> float:
    """A share between 0 and 1, given as 0.1 or as "10%"."""
    with located(what):
        if not isinstance(raw, str | Real):
            raise SweepError(f'give a fraction such as 0.1 or "10%", not {raw!r:.60}')
        value = _share(raw)
        if not 0 <= value <= 1:
            percent = f", or {raw}%" if 1 < value <= 100 and "%" not in str(raw) else ""
            raise SweepError(f"{raw} is not between 0 and 1; write 0.1 or 10%{percent}")
    return value


def _share(raw: object) -> float:
    if isinstance(raw, str) and raw.strip().endswith("%"):
        return float(f"{units.parse(raw.strip()[:-1], 'number')[0] / 100:.15g}")
    return units.parse(raw, "number")[0]


def comparison(clause: Clause, field: Field) -> Comparison:
    """A clause on a number. Its value must carry a unit if the field has one."""
    dimension = KINDS[field.kind].dimension
    tolerance = 0.0 if field.dims == field.axes and not field.is_coordinate else SAME
    with located(str(clause)):
        if re.search(r"[<>=]|\b(and|or)\b", clause.right):
            raise SweepError("give one condition at a time; all of those given must hold")
        if dimension == "length" and (over := _SPAN_OVER.fullmatch(clause.right)):
            return Comparison(clause.name, clause.relation, _divisor(over[1], "L"), True, tolerance)
        if over := _BAY_OVER.fullmatch(clause.right):
            if clause.name != "deflection":
                raise SweepError("only deflection is measured by bay; give a value, or use L")
            return Comparison(clause.variable, clause.relation, 1 / _divisor(over[1], "bay"))
        if field.kind == "fraction":
            value = _share(clause.right)
            if value > 1:
                raise SweepError("a share is at most 1; write 0.1 or 10%")
        elif clause.name == "utilisation":
            value = _share(clause.right)
        else:
            value = units.parse(clause.right, dimension)[0]
    return Comparison(clause.name, clause.relation, value, False, tolerance)


def _divisor(text: str, length: str) -> float:
    divisor = units.parse(text.strip(), "number")[0]
    if divisor <= 0:
        raise SweepError(f"divide {length} by a number above zero, as in {length}/360")
    return divisor


def matching_labels(clause: Clause, *spellings: Array) -> Array:
    """Which entries a clause on text keeps, by any of the `spellings` of their labels.

    `|` separates patterns, and each must match some.
    """
    if clause.relation in _OPERATORS:
        raise SweepError(f"{clause}: {clause.name} is a name; compare it with = or !=")
    found = np.any([labels == clause.right for labels in spellings], axis=0)
    for pattern in [] if found.any() else clause.right.split("|"):
        matched = np.any([matches(pattern, labels) for labels in spellings], axis=0)
        if not matched.any():
            hint = near_names(pattern, spellings[-1][:5000])
            raise SweepError(f'{clause}: no {clause.name} matches "{pattern.strip()}"{hint}')
        found |= matched
    return found != (clause.relation == "!=")
