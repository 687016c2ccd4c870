"""The solver's results for a unit beam, to which polynomials are fitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases, Integers
from sweep.mechanics.members import Floats, unit_members
from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep
from sweep.study.beams import Beams

ITEMS_AT_ONCE = 2**20  # cases times the beam's parts, between two looks for Ctrl-C


@dataclass(frozen=True)
class Sampler:
    """One peak of a unit beam. `places` are indices into `mixes`, and broadcast to `phi`.

    A mix is the span, with a weight of 1; or if the sampler `weighs`, the weight at a span of 1.
    """

    model: BeamModel
    unit: Beams
    name: str
    creep: Creep
    mixes: Floats
    weighs: bool = False

    @cached_property
    def rigid(self) -> Floats:
        """The peak at each mix for EI = 1, without shear."""
        return self._peaks(self._cases(np.arange(len(self.mixes)), np.zeros(len(self.mixes))))

    def shear_ratios(self, places: Integers | int, phi: Floats) -> Floats:
        """The peak over that without shear, less 1."""
        peaks, rigid = self._peaks(self._cases(places, phi)).reshape(phi.shape), self.rigid[places]
        return np.where(rigid > 0, (peaks - rigid) / rigid, np.nan)

    def margins(self, places: Integers | int, phi: Floats) -> Floats:
        """The share by which the peak is above the second highest along the beam."""
        if not phi.size:
            return np.ones(phi.shape)
        return self.model.margins(self._cases(places, phi), self.name).reshape(phi.shape)

    def _peaks(self, cases: Cases) -> Floats:
        peaks, step = np.empty(len(cases.spans)), max(1, ITEMS_AT_ONCE // len(self.unit.items))
        for low in range(0, len(peaks), step):
            stop_if_cancelled()
            run = slice(low, low + step)
            part = replace(cases, members=cases.members[run], spans=cases.spans[run])
            self.model.fill(part, {self.name: peaks[run].reshape(part.shape)})
        return peaks

    def _cases(self, places: Integers | int, phi: Floats) -> Cases:
        mixes = np.broadcast_to(self.mixes[places], phi.shape).flatten()
        spans, weights = (np.ones(phi.size), mixes) if self.weighs else (mixes, 1.0)
        with np.errstate(divide="ignore"):
            rigidities = 1 / (phi.ravel() * spans * spans)
        members = unit_members(self.unit, rigidities, self.creep, weights)
        return Cases(self.unit, slice(0, 1), members, spans, paired=True)
