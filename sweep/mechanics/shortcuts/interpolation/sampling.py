"""The solver's results on curves, to which polynomials are fitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.mechanics.models.timoshenko.solver import Cases, fill_peaks
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep
from sweep.mechanics.shortcuts.interpolation.leads import RIVALLED, leads_of
from sweep.study.beams import Beams
from sweep.study.materials import CREEP
from sweep.study.variables import STRESSES
from sweep_kernels import items as it

ITEMS_AT_ONCE = 2**20  # cases times the beam's parts, between two looks for Ctrl-C


@dataclass(frozen=True)
class Sampler:
    """One peak of a unit beam. `curves` are places in `mixes`, and broadcast to `phi`.

    A mix is the span, with a weight of 1; or if the sampler `weighs`, the weight at a span of 1.
    """

    unit: Beams
    name: str
    creep: Creep
    mixes: Floats
    weighs: bool = False

    @cached_property
    def rigid(self) -> Floats:
        """The peak at each mix for EI = 1, without shear."""
        return self._peaks(self._cases(np.arange(len(self.mixes)), np.zeros(len(self.mixes))))

    def gains(self, curves: Integers, phi: Floats) -> Floats:
        """The peak over that without shear, less 1."""
        peaks, rigid = self._peaks(self._cases(curves, phi)).reshape(phi.shape), self.rigid[curves]
        return np.where(rigid > 0, (peaks - rigid) / rigid, np.nan)

    def leads(self, curves: Integers, phi: Floats) -> Floats:
        """The share by which the peak is above its rival; all, where rivals are not sought."""
        if self.name not in RIVALLED or not phi.size:
            return np.ones(phi.shape)
        return leads_of(self._cases(curves, phi), self.name).reshape(phi.shape)

    def _peaks(self, cases: Cases) -> Floats:
        peaks, step = np.empty(len(cases.spans)), max(1, ITEMS_AT_ONCE // len(self.unit.items))
        for low in range(0, len(peaks), step):
            stop_if_cancelled()
            run = slice(low, low + step)
            part = replace(cases, members=cases.members[run], spans=cases.spans[run])
            fill_peaks(part, {self.name: peaks[run]})
        return peaks

    def _cases(self, curves: Integers, phi: Floats) -> Cases:
        mixes = np.broadcast_to(self.mixes[curves], phi.shape).flatten()
        spans, weights = (np.ones(phi.size), mixes) if self.weighs else (mixes, 1.0)
        with np.errstate(divide="ignore"):
            rigidities = 1 / (phi.ravel() * spans * spans)
        members = unit_members(self.unit, rigidities, self.creep, weights)
        return Cases(self.unit, slice(0, 1), members, spans, paired=True)


def unit_members(
    beams: Beams, shear_rigidities: Floats, creep: Creep, weights: Floats | float = 1.0
) -> Members:
    """Members for these beams in which all is 1 but GA, the weight and the creep factors."""
    given = {"EI": 1.0, "depth": 1.0, "mass_per_length": weights / GRAVITY}
    given |= {per_force: 1.0 for _, per_force in STRESSES.values()}
    given |= dict(zip(CREEP, creep, strict=False))
    properties = {name: np.full(len(shear_rigidities), value) for name, value in given.items()}
    levels = sorted(set(beams.items[:, it.SUSTAINED].tolist()) - {0})
    return Members(properties | {"GA": shear_rigidities}).creeping(levels)
