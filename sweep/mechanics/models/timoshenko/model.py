"""The Timoshenko beam as a beam model."""

from collections.abc import Collection, Mapping

import numpy as np

from sweep.mechanics.cases import Cases, Filler, Layouts, PartStress
from sweep.mechanics.members import Floats
from sweep.mechanics.models.diagrams import Diagrams, Stations
from sweep.mechanics.models.model import BeamModel, ClosedForms
from sweep.mechanics.models.plane_parts import with_parts
from sweep.mechanics.models.timoshenko import costs, margins, solver
from sweep.mechanics.models.timoshenko.moving_loads import has_axles
from sweep.mechanics.models.timoshenko.moving_solution import TrainResponse
from sweep.mechanics.models.timoshenko.solution import Response
from sweep.study.beams import Beams


class Timoshenko(BeamModel):
    """Plane sections with one EI and one GA, so both shortcuts hold."""

    allows_interpolation = has_plane_sections = True
    theory = (
        "Timoshenko's beam: sections stay plane, the curvature is M/EI and the shear strain V/GA. "
        "The parts of a section are bonded, without slip."
    )

    def response(self, cases: Cases) -> Response:
        moves = has_axles(cases.beams.items_of(cases.chosen.start))
        return TrainResponse(cases) if moves else Response(cases)

    def filler(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        return with_parts(solver.peak_filler, solver.peak_filler, cases, _unjointed(peaks))

    def effective_rigidities(self, cases: Cases) -> Floats:
        shear = (np.pi / cases.of_spans()) ** 2 / cases.of_members("GA")
        return np.broadcast_to(1 / (1 / cases.of_members("EI") + shear), cases.shape)

    def fill_layouts(self, cases: Cases, layouts: Layouts, peaks: Mapping[str, Floats]) -> None:
        from sweep.mechanics.models.timoshenko.layouts import fill_layouts

        if any(map(PartStress.named, peaks)) or not fill_layouts(cases, layouts, _unjointed(peaks)):
            super().fill_layouts(cases, layouts, peaks)

    def diagrams(self, cases: Cases, stations: Stations) -> Diagrams:
        from sweep.mechanics.models.timoshenko.diagrams import solved_together

        return solved_together(cases, stations) or super().diagrams(cases, stations)

    def closed_forms(self, beams: Beams) -> ClosedForms:
        return solver.closed_forms(beams)

    def margins(self, cases: Cases, name: str) -> Floats:
        if name not in margins.SEARCHED:
            return super().margins(cases, name)
        return margins.margins_of(cases, name)

    def microseconds(self, beams: Beams, names: Collection[str], members: int) -> Floats:
        return costs.microseconds(beams.offsets, beams.items, names, members)


def _unjointed(peaks: Mapping[str, Floats]) -> Mapping[str, Floats]:
    """The peaks that are left to find. A member of this model has no connectors to take a force."""
    if "connector_force" in peaks:
        peaks["connector_force"][...] = 0.0
    return {name: values for name, values in peaks.items() if name != "connector_force"}


TIMOSHENKO = Timoshenko()
