"""One case under one check: its peaks, and each limit with and without shear."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from sweep.answers.beam.moving_load import placing_text
from sweep.answers.beam.patterns import loaded_bays, pattern_text
from sweep.mechanics.case_variables import has_mass, solve_variables
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.members import MemberProperties
from sweep.mechanics.models.moving_response import MovingResponse, standing_at
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.utilisation import Outcome, what_governs
from sweep.mechanics.worst_combination import each_combination
from sweep.study.checks import LEAST, LIMITED, Check
from sweep.study.layering import has_layered_members
from sweep.study.sections import SPACING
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
    "part": object,
    "sign": object,
    "combination": object,
}


def greatest(utilisations: "pd.Series | list[float]") -> int:
    """Which governs. One that is unknown does, since it cannot be said to pass."""
    return int(np.argmax(np.asarray(utilisations, dtype=float)))


@dataclass(frozen=True, eq=False)
class CheckedCase:
    """The one case of `study`. `variables` are the worst over all patterns, as in a sweep.

    `limits` has a row for each limit of the `check`, in its order, and `outcomes` says the same.
    """

    study: Study
    cases: Cases
    check: Check | None
    variables: dict[str, float]
    limits: pd.DataFrame
    outcomes: tuple[Outcome, ...]

    @classmethod
    def of(cls, study: Study, with_frequency: bool = True) -> Self:
        """Without `with_frequency`, that is found only if a limit needs it."""
        index, whole = int(study.beams.check_index[0]), slice(0, 1)
        check = study.beams.checks[index] if index >= 0 else None
        _, members = MemberProperties(study, (*ENVELOPES, "utilisation")).block(whole, whole, whole)
        cases = Cases(study.beams, whole, members, study.spans)
        names = [*ENVELOPES, *_OTHERS]
        names += ["effective_EI"] * has_layered_members(study)
        names += [one.demand for one in (check.limits if check else ()) if one.variable in LEAST]
        names += ["frequency"] * bool(with_frequency and has_mass(study.beams)[0])
        variables = dict.fromkeys(("frequency", "effective_EI"), math.nan)
        variables |= _solved(study, cases, names)
        if np.isnan(study.sections.joints[:, SPACING]).all() and not _limits_connectors(check):
            variables["connector_force"] = math.nan
        router, rigid = Router(study, interpolates=False), replace(cases, members=members.rigid())
        outcomes = tuple(what_governs(router, cases))
        limits = _limit_table(study, outcomes, what_governs(router, rigid))
        used = np.max(limits["utilisation"].to_numpy(), initial=0.0) if check else math.nan
        return cls(study, cases, check, variables | {"utilisation": float(used)}, limits, outcomes)

    @property
    def name(self) -> str | None:
        """That of the check."""
        return self.check.name if self.check else None

    @property
    def has_own_weight(self) -> bool:
        """Whether the member's weight acts, and so counts as mass."""
        return bool(self.study.beams.having(it.SELF_WEIGHT)[0])

    def worst_for(self, variable: str | None) -> tuple[str, str, Cases]:
        """A variable, the peak whose pattern is its worst, and the case in its worst combination.

        By default the variable is that of the limit that governs, or else the deflection.
        """
        held = [one for one in self.outcomes if one.worst and not math.isnan(one.utilisation)]
        if variable is None and held:
            found = held[greatest([one.utilisation for one in held])]
            return found.limit.demand, found.worst, found.cases
        variable, each = variable or "deflection", each_combination(self.cases)
        if len(each) > 1:
            each = [max(each, key=lambda one: _solved(self.study, one, [variable])[variable])]
        return variable, variable, each[0]

    def member(self, name: str) -> float:
        """A property of the section in its material, in SI."""
        return float(self.cases.of_members(name).item())


def _limits_connectors(check: Check | None) -> bool:
    return check is not None and any(one.variable == "connector_force" for one in check.limits)


def _solved(study: Study, cases: Cases, names: list[str]) -> dict[str, float]:
    found = solve_variables(Router(study, interpolates=False), cases, dict.fromkeys(names))
    return {name: float(values.item()) for name, values in found.items()}


def _limit_table(
    study: Study, outcomes: tuple[Outcome, ...], unsheared: list[Outcome]
) -> pd.DataFrame:
    rows = [
        (
            *(one.limit.demand, one.limit.text, one.demand, one.allowed, one.utilisation),
            *(_worst_pattern(study, one), rigid.demand, rigid.utilisation),
            *(one.part, one.sign, one.combination),
        )
        for one, rigid in zip(outcomes, unsheared, strict=True)
    ]
    numbers = {name: kind for name, kind in _LIMIT_COLUMNS.items() if kind is float}
    return pd.DataFrame(rows, columns=list(_LIMIT_COLUMNS)).astype(numbers)


def _worst_pattern(study: Study, outcome: Outcome) -> str:
    """Where the axles and the patterned loads stand, in words, if the limit has any."""
    cases, model, axles = outcome.cases, model_of(study), ""
    varies = cases.beams.items[:, it.PATTERN].any() or cases.beams.having(it.AXLE).any()
    if math.isnan(outcome.demand) or not (outcome.worst and varies):
        return ""
    if isinstance(response := model.response(cases), MovingResponse):
        placing = response.worst_placing(outcome.worst)
        axles = placing_text(tuple(placing.tolist()), study.units)
        response = model.response(standing_at(cases, placing))
    pairs = set(response.worst_pattern(outcome.worst))
    bays = pattern_text(loaded_bays(cases.beams.items, study.beams.case_names, pairs))
    return "; ".join(filter(None, [axles, bays]))
