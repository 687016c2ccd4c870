"""What scales a unit beam's peak to a case's: three lines for the members and three for the spans.

`sweep_kernels.interpolation.blocks` says how the kernels multiply them.
"""

import numpy as np

from sweep.mechanics.members import Floats, Members
from sweep.mechanics.models.timoshenko.solver import Cases
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.study.variables import STRESSES

# Each is a force times this power of the span, and over EI if a deflection. The frequency has
# curves too: it goes as the root of EI / (force L^3).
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


def row_terms(beam: ScaledBeam, name: str, members: Members) -> Floats:
    """The lines of the members."""
    rigidity = members.properties["EI"]
    terms = np.empty((3, len(members)))
    terms[0] = rigidity / members.properties["GA"]
    terms[1], terms[2] = beam.sizes(members), beam.spread
    if name.startswith("deflection"):
        terms[1:] /= rigidity
    elif name in STRESSES:
        terms[1:] *= members.properties[STRESSES[name][1]]
    elif name == "frequency":
        terms[1] = np.sqrt(rigidity / terms[1])
    return terms


def span_terms(beam: ScaledBeam, name: str, spans: Floats, rigid: Floats | float) -> Floats:
    """Those of the spans. Powers are taken as products, which round alike on every processor."""
    terms = np.empty((3, len(spans)))
    terms[0], terms[1:] = 1 / (spans * spans), rigid
    if beam.power is not None and name == "frequency":
        terms[1] /= spans * (spans if beam.power > 0 else 1 if beam.power else np.sqrt(spans))
    elif beam.power is not None:
        for _ in range(SPAN_POWERS[name]):
            terms[1:] *= spans
        for _ in range(abs(beam.power)):
            terms[1] *= spans if beam.power > 0 else 1 / spans
    return terms


def sheet_terms(beam: ScaledBeam, name: str, cases: Cases) -> tuple[Floats, Floats]:
    """Both for a table of sheets, with the mix in the third lines."""
    rows = row_terms(beam, name, cases.members)
    spans = span_terms(beam, name, cases.spans, 1.0)
    rows[2], spans[2] = beam.mixes(cases.members), 1.0
    for _ in range(beam.mix_power):
        spans[2] *= cases.spans
    return rows, spans
