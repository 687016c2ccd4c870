"""The limits that are given as options, beside or in place of a config's checks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sweep import units
from sweep.answers.design.members import meeting, names_in
from sweep.answers.query.conditions import Clause, Comparison, comparison
from sweep.engine.source import Array, Field
from sweep.errors import SweepError, located
from sweep.inputs.beams.limit_text import read_limit
from sweep.mechanics.members import Members
from sweep.study import size_limits
from sweep.study.variables import AXES, CASE_VARIABLES, STRESSES
from sweep.units.arrays import as_typed

Limit = str | Sequence[str] | None

_FIELDS = {
    "deflection": (Field(AXES, "size", ""), '"L/360", "bay/360" or "20 mm"'),
    "bending_stress": (Field(AXES, "stress", ""), '"160 MPa"'),
    "shear_stress": (Field(AXES, "stress", ""), '"2 MPa"'),
    "depth": (Field(("section",), "size", ""), '"600 mm" or "L/20"'),
}


@dataclass(frozen=True)
class Criteria:
    """Upper limits that must all hold, and for each the variable and the limit as typed."""

    tests: tuple[Comparison, ...] = ()
    typed: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(
        cls, deflection: Limit, bending_stress: Limit, shear_stress: Limit, depth: Limit = None
    ) -> "Criteria":
        """Read the limits as a user gave them."""
        given = deflection, bending_stress, shear_stress, depth
        tests, typed = [], []
        for name, limit in zip(_FIELDS, given, strict=True):
            for raw in map(as_typed, _listed(limit)):
                with located(f"{name.replace('_', ' ')} limit"):
                    tests.append(_read(name, raw))
                typed.append((name, str(raw).strip()))
        return cls(tuple(tests), tuple(typed))

    @property
    def names(self) -> list[str]:
        """The variables that are limited."""
        return names_in(self.tests)

    def met(self, values: dict[str, Array], spans: Array) -> Array:
        """Where every limit is kept."""
        return meeting(self.tests, values, spans)

    def check_defined(self, members: Members, sections: Array) -> None:
        """Refuse members that lack what is limited. `sections` are those that they repeat."""
        for name in self.names:
            values = members.properties.get(STRESSES[name][1] if name in STRESSES else name)
            if values is not None and (lacking := np.flatnonzero(np.isnan(values))).size:
                raise SweepError(
                    f'section "{sections[lacking[0] % len(sections)]}" has no '
                    f"{name.replace('_', ' ')} to limit; leave out the limit, or the section "
                    "with --where"
                )


def _listed(limit: Limit) -> Sequence[object]:
    if limit is None:
        return []
    return limit if isinstance(limit, Sequence) and not isinstance(limit, str) else [limit]


def _read(name: str, raw: object) -> Comparison:
    field, example = _FIELDS[name]
    if not isinstance(raw, str) or not (units.has_unit(raw) or "/" in raw):
        raise SweepError(f"write it like {example}, not {raw!r:.60}")
    try:
        test = comparison(Clause(name, "<=", raw.strip()), field)
    except SweepError:
        if _suits_a_check(name, raw):
            raise SweepError(f'a formula such as "{raw:.60}" belongs in a [[check]]') from None
        raise
    if not size_limits.SMALLEST <= test.value <= size_limits.LARGEST:
        raise SweepError(f"give a value above zero and of ordinary size, such as {example}")
    return test


def _suits_a_check(name: str, text: str) -> bool:
    try:
        return name in CASE_VARIABLES and read_limit(name, text) is not None
    except SweepError:
        return False
