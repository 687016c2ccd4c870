"""Values that name parameters, such as "0.3 * $h", and so differ from one design to the next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.inputs.keys.positions import read_position
from sweep.inputs.keys.swept_values import Floats, Sign, Swept, read_one
from sweep.inputs.keys.typed_values import dimension_among, dimension_typed, key_expression
from sweep.study.size_limits import LARGEST, SMALLEST
from sweep.units.exponents import Exponents
from sweep.units.expressions import Expression

Fault = tuple[NDArray[np.bool_], str]
_SIGN_FAULTS = {"positive": "must be above zero", "not negative": "must be zero or more"}


class Named(str):
    """A text that names parameters. `known` has their dimensions, by names such as "$h"."""

    known: Mapping[str, Exponents] = MappingProxyType({})
    dimension = ""  # of the key that has read it as a formula, if one has


@dataclass(frozen=True, eq=False, kw_only=True)
class Formula(Swept):
    """A key's values, each an expression or a constant. `values` are all 1, for its validators.

    `columns[value, design]` is what each comes to. For a position that is in spans, and `metres`
    is added to it; a constant is such a pair.
    """

    typed: tuple[str, ...]
    terms: tuple[Expression | tuple[float, float], ...]
    sign: Sign
    columns: Floats
    metres: Floats | None
    in_metres: tuple[bool, ...]  # which of `terms` are lengths

    def texts(self, before: str = "", after: str = "") -> list[str]:
        before = " x " if before == "x" else before
        return [before + text + after.rstrip() for text in self.typed]

    def bound(self, values: Mapping[str, Any], count: int) -> tuple[Self, list[Fault]]:
        """In so many designs, and where that fails. A sound value stands in for one that does."""
        parts = [np.empty((len(self.terms), count)) for _ in range(1 + (self.metres is not None))]
        faults = []
        for index, term in enumerate(self.terms):
            own = [part[index] for part in parts]
            for row, found in zip(own, self._parts(index, values), strict=False):
                row[:] = found
            if isinstance(term, Expression) and (broken := list(_faults(own, self.sign))):
                faults += [(mask, f'"{term.text}" {fault}') for mask, fault in broken]
                _stand_in(own, np.any([mask for mask, _ in broken], axis=0))
        metres = None if self.metres is None else parts[1]
        return replace(self, designs=count, columns=parts[0], metres=metres), faults

    def if_sound(self, values: Mapping[str, Any]) -> Floats | None:
        """What its only term, which is no position, comes to; None if that fails in any design."""
        found: Floats = self._parts(0, values)[0]
        return None if any(_faults([found], self.sign)) else found

    def of_designs(self, designs: slice) -> Self:
        """In some of its designs."""
        columns, metres = self.columns[:, designs], self.metres
        metres = None if metres is None else metres[:, designs]
        return replace(self, designs=columns.shape[1], columns=columns, metres=metres)

    def _parts(self, index: int, values: Mapping[str, Any]) -> tuple[Any, Any]:
        term = self.terms[index]
        if not isinstance(term, Expression):
            return term
        if "L" in term.names:
            return term.linear("L", values)
        found = term.evaluate(values)
        return (0.0, found) if self.in_metres[index] else (found, 0.0)


def _faults(parts: list[Floats], sign: Sign) -> Iterator[Fault]:
    """What `swept_values.check_value` refuses. A position has the sign of its greater part."""
    if len(parts) == 1 and parts[0].min() >= SMALLEST and parts[0].max() <= LARGEST:
        return
    sizes, greater, lesser = np.abs(parts), np.max(parts, axis=0), np.min(parts, axis=0)
    signed = np.where(greater == 0, lesser, greater)
    outside = (sizes > LARGEST) | ((sizes < SMALLEST) & (sizes > 0))
    found = [(np.isnan(signed), "has no value")]
    if sign != "any":
        found.append((signed <= 0 if sign == "positive" else signed < 0, _SIGN_FAULTS[sign]))
    found.append((outside.any(axis=0), f"is outside {SMALLEST:g} to {LARGEST:g} in SI units"))
    yield from ((mask, fault) for mask, fault in found if mask.any())


def _stand_in(parts: list[Floats], broken: NDArray[np.bool_]) -> None:
    for part, otherwise in zip(parts, (1.0, 0.0), strict=False):
        part[broken] = otherwise if broken.all() else part[np.argmin(broken)]


def read_formula(raw: object, dimension: str, sign: Sign) -> Formula | None:
    """A `Named` text, or a list of values with one among them; None for anything else."""
    entries = raw if isinstance(raw, list) else [raw]
    if Named not in map(type, entries):
        return None
    if not all(isinstance(entry, str | float | int) for entry in entries):
        return None
    for entry in entries:
        if isinstance(entry, Named):
            entry.dimension = dimension
    terms, found = zip(*(_term(entry, dimension, sign) for entry in entries), strict=True)
    is_position, ones = dimension == "position", np.ones((len(entries), 1))
    if not is_position and len(set(found)) > 1:
        raise SweepError("line loads and area loads are mixed; give all per length or all per area")
    return Formula(
        ones[:, 0],
        dimension=found[0],
        typed=tuple(" ".join(str(entry).split()) for entry in entries),
        terms=terms,
        sign=sign,
        columns=ones,
        metres=0 * ones if is_position else None,
        in_metres=tuple(is_position and one == "length" for one in found),
    )


def _term(entry: Any, dimension: str, sign: Sign) -> tuple[Any, str]:
    """One of a formula's terms, and which of the key's dimensions it has."""
    if not isinstance(entry, Named):
        if dimension == "position":
            return read_position(entry, sign)[:2], "length"
        value, unit = read_one(entry, dimension, sign)
        return (value, 0.0), dimension_typed(f"1 {unit}", dimension)
    expression = key_expression(str(entry), dimension)
    known: dict[str, Any] = {**entry.known, "L": "length"}
    if "L" in expression.names:
        expression.check_linear("L")
        dimension = "length"
    else:
        dimension = dimension_among(expression.dimension(known), dimension)
    expression.check(dimension, known)
    return expression, dimension
