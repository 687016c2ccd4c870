"""What scales a unit beam's peak to a case's: a factor of the member times one of the span."""

import numpy as np

from sweep.mechanics.members import Floats, Members
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.study.variables import STRESSES
from sweep_kernels.interpolation.cells import Factors

# Each is a force times this power of the span, and over EI if a deflection.
SPAN_POWERS = {
    "deflection": 3,
    "deflection_over_bay": 2,
    "bending_moment": 1,
    "shear_force": 0,
    "bending_stress": 1,
    "shear_stress": 0,
    "end_reaction": 0,
    "inner_reaction": 0,
}
SCALABLE = (*SPAN_POWERS, "frequency")  # which goes as the root of EI / (force L^3)


def member_factors(beam: ScaledBeam, name: str, members: Members) -> Factors:
    """Those of the members, for one peak."""
    rigidity, factors = members.properties["EI"], Factors(*np.empty((4, len(members))))
    factors.phi[:], factors.mix[:] = rigidity / members.properties["GA"], beam.mixes(members)
    factors.peak[:], factors.total_peak[:] = beam.sizes(members), beam.spread
    for peak in (factors.peak, factors.total_peak):
        if name.startswith("deflection"):
            peak /= rigidity
        elif name in STRESSES:
            peak *= members.properties[STRESSES[name][1]]
    if name == "frequency":
        factors.peak[:] = np.sqrt(rigidity / factors.peak)
    return factors


def span_factors(beam: ScaledBeam, name: str, spans: Floats, rigid: float = 1.0) -> Factors:
    """Those of the spans, where the unit beam's peak without shear is `rigid`.

    Powers are taken as products, which round alike on every processor.
    """
    peak, total_peak, mix = np.full((3, len(spans)), [[rigid], [rigid], [1.0]])
    for _ in range(beam.mix_power):
        mix *= spans
    if beam.power is not None and name == "frequency":
        peak /= spans * (spans if beam.power > 0 else 1 if beam.power else np.sqrt(spans))
    elif beam.power is not None:
        for _ in range(SPAN_POWERS[name]):
            peak *= spans
            total_peak *= spans
        for _ in range(abs(beam.power)):
            peak *= spans if beam.power > 0 else 1 / spans
    return Factors(1 / (spans * spans), peak, total_peak, mix)
