"""The layered beam as a beam model."""

from collections.abc import Collection, Mapping

import numpy as np

from sweep.mechanics.cases import DEFLECTIONS, Cases, Filler
from sweep.mechanics.members import Floats
from sweep.mechanics.models.layered import solver
from sweep.mechanics.models.layered.solution import Response
from sweep.mechanics.models.model import BeamModel
from sweep.study.beams import Beams
from sweep_kernels import items as it


class Layered(BeamModel):
    """A member is more than its EI and GA here, so no shortcut holds."""

    theory = (
        "A layered beam: the section keeps its shape and has one deflection, but it warps and its "
        "joints slip. Connectors are spread evenly along the beam. A pin holds only the "
        "deflection, and a fixed support also the warping and the slip."
    )

    def response(self, cases: Cases) -> Response:
        return Response(cases)

    def filler(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        def fill(low: int, high: int) -> None:
            own = {name: values[:, : high - low] for name, values in peaks.items()}
            solver.fill_peaks(cases.of_run(low, high), own)

        return fill

    def effective_rigidities(self, cases: Cases) -> Floats:
        return solver.effective_rigidities(cases)

    def microseconds(self, beams: Beams, names: Collection[str], members: int) -> Floats:
        items, starts, pieces = beams.items, beams.offsets[:-1], np.diff(beams.offsets)
        bays = np.add.reduceat(items[:, it.KIND] <= it.SPRING, starts, dtype=np.int64)
        sets = 1 + bays * np.add.reduceat(items[:, it.PATTERN], starts)
        gauges = 2 + 4 * len(set(names) - {*DEFLECTIONS, "frequency"})
        return pieces * (sets * (1 + 0.1 * gauges) + (30 + 3 * pieces) * ("frequency" in names))


LAYERED = Layered()
