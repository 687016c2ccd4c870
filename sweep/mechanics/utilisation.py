"""How much of what a check allows each case uses."""

from collections.abc import Mapping

import numpy as np

from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import Solver
from sweep.study.beams import Beams
from sweep.study.checks import LEAST, Limit


def limits_of(beams: Beams, chosen: slice) -> dict[int, tuple[Limit, ...]]:
    """The limits of each check that the chosen beams have, by its index."""
    indices = set(beams.check_index[chosen].tolist()) - {-1}
    return {index: beams.checks[index].limits for index in sorted(indices)}


def allowed(limit: Limit, cases: Cases) -> Floats:
    """The value that `limit.demand` is held to, as an array that broadcasts over the cases."""
    value = np.array(limit.factor)
    for name in limit.properties:
        if name != "bay":
            value = value * (cases.of_spans() if name == "span" else cases.of_members(name))
    return value


def ratio(limit: Limit, cases: Cases, demand: Floats) -> Floats:
    """Demand over its limit, or the inverse for a least value, so that at most 1 passes."""
    bound = allowed(limit, cases)
    return bound / demand if limit.variable in LEAST else demand / bound


def limit_ratios(solver: Solver, cases: Cases) -> list[Floats]:
    """The `ratio` of each limit of the one chosen beam's check."""
    held = next(iter(limits_of(cases.beams, cases.chosen).values()), ())
    peaks = solver.solved(cases, {limit.demand for limit in held})
    return [ratio(limit, cases, peaks[limit.demand]) for limit in held]


def fill_utilisation(cases: Cases, peaks: Mapping[str, Floats], out: Floats) -> None:
    """The greatest ratio of each beam's own check; 0 for a check without limits."""
    checks = limits_of(cases.beams, cases.chosen)
    for index, limits in checks.items():
        own = slice(None) if len(checks) == 1 else cases.beams.check_index[cases.chosen] == index
        greatest: Floats = np.zeros(())
        for limit in limits:
            found = ratio(limit, cases, peaks[limit.demand][own])
            greatest = np.maximum(greatest, found, out=found) if greatest.ndim else found
        out[own] = greatest
