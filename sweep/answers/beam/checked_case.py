"""One case under one check: its peaks, and each limit with and without shear."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from sweep.answers.beam.patterns import loaded_bays, pattern_text
from sweep.mechanics.case_variables import has_mass, solve_variables
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.members import MemberProperties
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.utilisation import allowed, ratio
from sweep.study.checks import LEAST, LIMITED, Check
from sweep.study.study import Study
from sweep_kernels import items as it

# The variables that have a worst pattern, and the others of a report.
ENVELOPES = (*(name for name in LIMITED if name not in LEAST), "deflection_over_bay")
_OTHERS = (*DEFLECTIONS[1:], "position")
_LIMIT_COLUMNS = {
    "variable": object,
    "limit": object,
    "demand": float,
    "allowed": float,
    "utilisation": float,
    "pattern": object,
    "demand_without_shear": float,
    "utilisation_without_shear": float,
}


def greatest(utilisations: "pd.Series | list[float]") -> int:
    """Which governs. One that is unknown does, since it cannot be said to pass."""
    return int(np.argmax(np.asarray(utilisations, dtype=float)))


@dataclass(frozen=True, eq=False)
class CheckedCase:
    """The one case of `study`. `variables` are the worst over all patterns, as in a sweep.

    `limits` has a row for each limit of the `check`, in its order.
    """

    study: Study
    cases: Cases
    check: Check | None
    variables: dict[str, float]
    limits: pd.DataFrame

    @classmethod
    def of(cls, study: Study, with_frequency: bool = True) -> Self:
        """Without `with_frequency`, that is found only if a limit needs it."""
        index, whole = int(study.beams.check_index[0]), slice(0, 1)
        check = study.beams.checks[index] if index >= 0 else None
        _, members = MemberProperties(study, (*ENVELOPES, "utilisation")).block(whole, whole, whole)
        cases = Cases(study.beams, whole, members, study.spans)
        names = [*ENVELOPES, *_OTHERS, *(limit.demand for limit in (check.limits if check else ()))]
        names += ["frequency"] * bool(with_frequency and has_mass(study.beams)[0])
        variables = {"frequency": math.nan} | _solved(study, cases, names)
        limits = _limit_table(study, cases, check, variables)
        used = np.max(limits["utilisation"].to_numpy(), initial=0.0) if check else math.nan
        return cls(study, cases, check, variables | {"utilisation": float(used)}, limits)

    @property
    def name(self) -> str | None:
        """That of the check."""
        return self.check.name if self.check else None

    @property
    def has_own_weight(self) -> bool:
        """Whether the member's weight acts, and so counts as mass."""
        return bool(self.study.beams.having(it.SELF_WEIGHT)[0])

    def member(self, name: str) -> float:
        """A property of the section in its material, in SI."""
        return float(self.cases.of_members(name).item())


def _solved(study: Study, cases: Cases, names: list[str]) -> dict[str, float]:
    found = solve_variables(Router(study, interpolates=False), cases, dict.fromkeys(names))
    return {name: float(values.item()) for name, values in found.items()}


def _limit_table(
    study: Study, cases: Cases, check: Check | None, variables: dict[str, float]
) -> pd.DataFrame:
    rows, limits = [], check.limits if check else ()
    demands, rigid = [limit.demand for limit in limits], cases.members.rigid()
    without = _solved(study, replace(cases, members=rigid), demands) if limits else {}
    patterns = _worst_patterns(study, cases, [n for n in demands if not math.isnan(variables[n])])
    for limit in limits:
        demand, bending = variables[limit.demand], without[limit.demand]
        used, unsheared = (ratio(limit, cases, np.array(one)).item() for one in (demand, bending))
        bound, pattern = allowed(limit, cases).item(), patterns.get(limit.demand, "")
        rows.append((limit.demand, limit.text, demand, bound, used, pattern, bending, unsheared))
    numbers = {name: kind for name, kind in _LIMIT_COLUMNS.items() if kind is float}
    return pd.DataFrame(rows, columns=list(_LIMIT_COLUMNS)).astype(numbers)


def _worst_patterns(study: Study, cases: Cases, names: list[str]) -> dict[str, str]:
    """In words, for those of the variables that have one."""
    items, wanted = study.beams.items, set(names) & set(ENVELOPES)
    if not (wanted and items[:, it.PATTERN].any()):
        return {}
    response = model_of(study).response(cases)
    pairs = {name: set(response.worst_pattern(name)) for name in wanted}
    return {n: pattern_text(loaded_bays(items, study.beams.case_names, pairs[n])) for n in pairs}
