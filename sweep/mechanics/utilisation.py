"""How much of what a check allows each case uses."""

from collections.abc import Iterable, Mapping

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import Cases, fill_peaks
from sweep.study.checks import LEAST, Limit


def limits_of(cases: Cases) -> dict[int, tuple[Limit, ...]]:
    """The limits of each check that the chosen beams have, by its index."""
    indices = set(cases.beams.check_index[cases.chosen].tolist()) - {-1}
    return {index: cases.beams.checks[index].limits for index in sorted(indices)}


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


def limit_ratios(cases: Cases, limits: Iterable[Limit] | None = None) -> list[Floats]:
    """The `ratio` of each limit, by default those of the one chosen beam's check."""
    held = list(next(iter(limits_of(cases).values()), ()) if limits is None else limits)
    peaks = {limit.demand: np.empty(cases.shape) for limit in held}
    if peaks:
        fill_peaks(cases, peaks)
    return [ratio(limit, cases, peaks[limit.demand]) for limit in held]


def fill_utilisation(cases: Cases, peaks: Mapping[str, Floats], out: Floats) -> None:
    """The greatest ratio of each beam's own check; 0 for a check without limits."""
    checks = limits_of(cases)
    for index, limits in checks.items():
        own = slice(None) if len(checks) == 1 else cases.beams.check_index[cases.chosen] == index
        greatest: Floats = np.zeros(())
        for limit in limits:
            found = ratio(limit, cases, peaks[limit.demand][own])
            greatest = np.maximum(greatest, found, out=found) if greatest.ndim else found
        out[own] = greatest
