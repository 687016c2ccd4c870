"""The one definition of each variable that has a value for every case."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.mechanics.cases import DEFLECTIONS, PEAKS, Cases
from sweep.mechanics.demands import peaks_of
from sweep.mechanics.members import Floats, Members
from sweep.mechanics.models.model import Solver
from sweep.mechanics.utilisation import fill_utilisation, limits_of
from sweep.study.beams import Beams, creep_alone_in, springs_in
from sweep.study.combinations import in_each_combination, listed_checks
from sweep_kernels import items as it

_WEIGHTS = (it.POINT, it.DISTRIBUTED, it.TOTAL, it.SELF_WEIGHT)  # the loads that count as mass


def scales_with_modulus(beams: Beams) -> NDArray[np.bool_]:
    """Which beams deflect in proportion to 1/E and 1/G: none with springs, settlement or heat."""
    kinds = beams.items[:, it.KIND]
    others = np.isin(kinds, (it.SETTLEMENT, it.THERMAL)) | springs_in(beams.items)
    return ~np.logical_or.reduceat(others, beams.offsets[:-1])


def has_mass(beams: Beams) -> NDArray[np.bool_]:
    """Which beams carry a downward load or their own weight, in each of their combinations."""
    heavy = _is_heavy(beams)
    for own in listed_checks(beams):
        heavy[own] = np.all(
            [_is_heavy(one) for one in in_each_combination(beams.take(own))], axis=0
        )
    return heavy


def _is_heavy(beams: Beams) -> NDArray[np.bool_]:
    kinds, factors = beams.items[:, it.KIND], beams.items[:, [it.FACTOR]]
    values = np.where(kinds[:, None] == it.SELF_WEIGHT, 1.0, beams.items[:, it.VALUE : it.FACTOR])
    heavy = np.isin(kinds, _WEIGHTS) & (values * factors > 0).any(axis=1)
    heavy &= ~creep_alone_in(beams.items)
    return np.logical_or.reduceat(heavy, beams.offsets[:-1])


def check_variables(beams: Beams, names: Collection[str]) -> None:
    """Refuse variables that are not defined for these beams."""
    if "apparent_modulus" in names and not scales_with_modulus(beams).all():
        raise SweepError(
            "apparent_modulus is not defined for a beam on springs, or with settlement or heat, "
            "whose deflection does not scale with 1/E; leave out the variable or the beam"
        )
    if "utilisation" in names and not any(check.limits for check in beams.checks):
        raise SweepError("utilisation needs a [[check]] with a limit; add one, or leave it out")
    if "frequency" in names and not (heavy := has_mass(beams)).all():
        raise SweepError(
            f'beam "{beams.labels[np.argmin(heavy)]}" has no mass, and so no frequency; '
            "give it a downward load or its self_weight"
        )


def peaks_for(
    beams: Beams, names: Iterable[str], chosen: slice = slice(None), members: Members | None = None
) -> list[str]:
    """The peaks from which the variables in `names` follow, for the `chosen` beams.

    Given the `members`, it leaves out the stresses that are found part by part instead.
    """
    needed = set(names)
    if "utilisation" in needed:
        limits = (limit for own in limits_of(beams, chosen).values() for limit in own)
        needed |= {name for limit in limits for name in peaks_of(limit, members)}
    if needed & {*DEFLECTIONS[1:], "apparent_modulus"}:
        needed |= set(DEFLECTIONS)
    if "position" in needed:
        needed.add("deflection")
    return [name for name in PEAKS if name in needed]


def derive(
    name: str, solver: Solver, cases: Cases, peaks: Mapping[str, Floats], out: Floats
) -> None:
    """Set one variable in `out`, in its precision. All arrays have `cases.shape`."""
    if name == "utilisation":
        fill_utilisation(solver, cases, peaks, out)
    elif name == "effective_EI":
        out[...] = solver.effective_rigidities(cases)
    elif name == "apparent_modulus":
        total = peaks["deflection"]
        kept = np.divide(peaks["bending_deflection"], total, np.ones_like(total), where=total != 0)
        np.multiply(kept, cases.of_members("modulus"), out=out)
    else:
        out[...] = peaks[name]


def solve_variables(solver: Solver, cases: Cases, names: Collection[str]) -> dict[str, Floats]:
    """Variables of `cases`, in new arrays of their shape."""
    peaks = solver.solved(cases, peaks_for(cases.beams, names, cases.chosen, cases.members))
    found = {name: peaks[name] if name in peaks else np.empty(cases.shape) for name in names}
    for name in found.keys() - peaks.keys():
        derive(name, solver, cases, peaks, found[name])
    return found
