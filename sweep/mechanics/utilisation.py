"""How much of what a check allows each case uses, and what governs that."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from sweep.mechanics.cases import Cases
from sweep.mechanics.demands import Demand, demands, peaks_of
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import Solver
from sweep.mechanics.models.plane_parts import unit_stresses
from sweep.mechanics.sections.layering import is_layered
from sweep.mechanics.worst_combination import each_combination
from sweep.study.beams import Beams
from sweep.study.causes import Cause, cause_text, combination_name
from sweep.study.checks import LEAST, Check, Limit
from sweep.study.parts import NAMING, WHOLE

TIE = 1 + 1e-12  # of two ratios so close, the first is named


def limits_of(beams: Beams, chosen: slice) -> dict[int, tuple[Limit, ...]]:
    """The limits of each check that the chosen beams have, by its index."""
    indices = set(beams.check_index[chosen].tolist()) - {-1}
    return {index: beams.checks[index].limits for index in sorted(indices)}


def fill_utilisation(
    solver: Solver, cases: Cases, peaks: Mapping[str, Floats], out: Floats
) -> None:
    """The greatest ratio of each beam's own check; 0 for a check without limits."""
    checks = limits_of(cases.beams, cases.chosen)
    for index, limits in checks.items():
        own: slice | np.ndarray = slice(None)
        part, found = cases, peaks
        if len(checks) > 1:
            own = np.flatnonzero(cases.beams.check_index[cases.chosen] == index)
            beams = cases.beams.take(cases.chosen.start + own)
            part = replace(cases, beams=beams, chosen=slice(0, len(beams)))
            found = {n: peaks[n][own] for one in limits for n in peaks_of(one, cases.members)}
        ratios = [_ratio(limit, solver, part, found) for limit in limits]
        out[own] = reduce(np.maximum, ratios) if ratios else 0.0


def _ratio(limit: Limit, solver: Solver, cases: Cases, peaks: Mapping[str, Floats]) -> Floats:
    each = demands(limit, solver, cases, peaks, named=False)
    return reduce(np.maximum, (one.ratio(limit) for one in each))


def _own_limits(solver: Solver, cases: Cases) -> tuple[tuple[Limit, ...], dict[str, Floats]]:
    """The limits of the one chosen beam's check, and their peaks."""
    held = next(iter(limits_of(cases.beams, cases.chosen).values()), ())
    return held, solver.solved(cases, {n for one in held for n in peaks_of(one, cases.members)})


def limit_ratios(solver: Solver, cases: Cases) -> list[Floats]:
    """For each limit of the one chosen beam's check, its utilisation: at most 1 passes."""
    held, peaks = _own_limits(solver, cases)
    return [np.broadcast_to(_ratio(one, solver, cases, peaks), cases.shape) for one in held]


class _Contender(NamedTuple):
    """One demand of the limit with this number in its check, in the `cases` of one combination."""

    limit: int
    cause: Cause
    cases: Cases
    demand: Demand
    ratio: Floats


def _contenders(solver: Solver, cases: Cases) -> Iterator[_Contender]:
    """Every demand of the one chosen beam."""
    naming = cases.of_members(NAMING) if NAMING in cases.members.properties else WHOLE
    for number, combination in enumerate(each_combination(cases)):
        held, peaks = _own_limits(solver, combination)
        for index, limit in enumerate(held):
            for demand in demands(limit, solver, combination, peaks):
                stress = demand.stress
                cause = Cause(number, naming, stress.part, stress.kind) if stress else Cause(number)
                yield _Contender(index, cause, combination, demand, demand.ratio(limit))


def limit_causes(solver: Solver, cases: Cases) -> list[Floats]:
    """For each limit of the one chosen beam's check, the `Cause.code` of what governs it."""
    worst: dict[int, tuple[Floats, Floats]] = {}
    for one in _contenders(solver, cases):
        most, code = worst.get(one.limit) or (np.full(cases.shape, -np.inf), one.cause.code)
        code = np.where(one.ratio > most * TIE, one.cause.code, code)
        worst[one.limit] = np.fmax(most, one.ratio), code
    return [code for _, code in worst.values()]


@dataclass(frozen=True)
class Outcome:
    """How one case fares against one limit, in SI.

    `demand` and `allowed` are values of `limit.demand`. `part`, such as "layer 2", and `sign`,
    "tension" or "compression", say whose stress they are. `combination`, such as "1.35 × dead",
    says which of a check's several governs. Each is "" where there is no choice.

    `cases` is the case under that combination, as if its check had no lists. `worst` is the peak
    whose worst pattern gives the demand, and "" for a limit that has none.
    """

    limit: Limit
    demand: float
    allowed: float
    utilisation: float
    part: str
    sign: str
    combination: str
    worst: str
    cases: Cases

    @property
    def cause(self) -> str:
        """Such as "layer 1 in tension, under 1.35 × dead"; "" where there is no choice."""
        return cause_text(self.part, self.sign, self.combination)


def what_governs(solver: Solver, cases: Cases) -> list[Outcome]:
    """For one case, the outcome of each limit of its check, in their order."""
    worst: dict[int, _Contender] = {}
    for one in _contenders(solver, cases):
        if one.limit not in worst or one.ratio.item() > worst[one.limit].ratio.item() * TIE:
            worst[one.limit] = one
    checks, index = cases.beams.checks, cases.beams.check_index[cases.chosen.start]
    return [_outcome(solver, checks[index], one) for one in worst.values()]


def _outcome(solver: Solver, check: Check, found: _Contender) -> Outcome:
    limit = check.limits[found.limit]
    cause = found.cause._replace(naming=np.asarray(found.cause.naming).item())
    return Outcome(
        limit,
        found.demand.value.item(),
        found.demand.allowed.item(),
        found.ratio.item(),
        cause.part_name,
        cause.sign,
        combination_name(check, cause.combination, limit),
        _worst_peak(solver, limit, found.cases, found.demand),
        found.cases,
    )


def _worst_peak(solver: Solver, limit: Limit, cases: Cases, demand: Demand) -> str:
    if limit.variable in (*LEAST, "span"):
        return ""
    if limit.formula and "bay" in limit.properties:
        whole = solver.solved(cases, ["deflection"])["deflection"].item()
        return "deflection_over_bay" if demand.value.item() * TIE < whole else "deflection"
    if demand.stress and is_layered(cases.members.properties).all():
        return demand.stress.name
    if not demand.stress or demand.stress.kind == "shear":
        return limit.demand
    peaks = solver.solved(cases, ["sagging_stress", "hogging_stress"])
    pairs = zip(peaks.values(), unit_stresses(demand.stress, cases), strict=True)
    sagging, hogging = ((peak * factor).item() for peak, factor in pairs)
    return "hogging_stress" if hogging > sagging else "sagging_stress"
