"""The one definition of each variable that has a value for every case."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from sweep.errors import SweepError
from sweep.mechanics.beam_solver import DEFLECTIONS, PEAKS, Cases, fill_peaks
from sweep.mechanics.members import Floats
from sweep.study.beams import Beams
from sweep.study.variables import STRESSES
from sweep_kernels.beams import items as it


def check_variables(beams: Beams, names: Collection[str]) -> None:
    """Refuse variables that are not defined for these beams."""
    if "apparent_modulus" in names and beams.having(it.SPRING).any():
        raise SweepError(
            "apparent_modulus is not defined for a beam on springs, whose deflection does "
            "not scale with 1/E; leave out the variable or the beam"
        )


def peaks_for(cases: Cases, names: Iterable[str]) -> list[str]:
    """The solver's results from which the variables in `names` follow."""
    needed = {*DEFLECTIONS, *(STRESSES.get(name, [name])[0] for name in names)}
    return [name for name in PEAKS if name in needed]


def derive(name: str, cases: Cases, peaks: Mapping[str, Floats], out: Floats) -> None:
    """Set one variable in `out`, in its precision. All arrays have `cases.shape`."""
    if name in STRESSES:
        force, per_force = STRESSES[name]
        np.multiply(peaks[force], cases.of_members(per_force), out=out)
    elif name == "apparent_modulus":
        total = peaks["deflection"]
        kept = np.divide(peaks["bending_deflection"], total, np.ones_like(total), where=total > 0)
        np.multiply(kept, cases.of_members("modulus"), out=out)
    else:
        out[...] = peaks[name]


def solve_variables(cases: Cases, names: Collection[str]) -> dict[str, Floats]:
    """Variables of `cases`, in new arrays of their shape."""
    peaks = {name: np.empty(cases.shape) for name in peaks_for(cases, names)}
    fill_peaks(cases, peaks)
    found = {name: peaks[name] if name in peaks else np.empty(cases.shape) for name in names}
    for name in found.keys() - peaks.keys():
        derive(name, cases, peaks, found[name])
    return found
