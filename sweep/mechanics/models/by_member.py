"""A study in which some members are layered: each goes to its own beam model."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from sweep.mechanics.cases import Cases, Filler, Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.models.layered.model import LAYERED
from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.models.response import CaseResponse
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.mechanics.sections.layering import is_layered
from sweep.study.beams import Beams


class ByMember(BeamModel):
    """It allows no shortcut, since those serve all of a beam's members at once."""

    def __init__(self, theory: str) -> None:
        self.theory = theory

    def response(self, cases: Cases) -> CaseResponse:
        [(model, _, _)] = _by_model(cases)
        return model.response(cases)

    def filler(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        def fill(low: int, high: int) -> None:
            for model, rows, part in _by_model(cases.of_run(low, high)):
                if len(rows) == high - low and model is LAYERED:
                    model.fill(part, peaks)
                    continue
                for name, values in model.solved(part, peaks).items():
                    peaks[name][:, rows] = values

        return fill

    def effective_rigidities(self, cases: Cases) -> Floats:
        found = np.empty(cases.shape)
        for model, rows, part in _by_model(cases):
            found[:, rows] = model.effective_rigidities(part)
        return found

    def microseconds(self, beams: Beams, names: Collection[str], members: int) -> Floats:
        return np.maximum(*(m.microseconds(beams, names, members) for m in (LAYERED, TIMOSHENKO)))


def _by_model(cases: Cases) -> Iterator[tuple[BeamModel, Integers, Cases]]:
    """Each model that some members need, with their rows and their cases."""
    layered = is_layered(cases.members.properties)
    for model, rows in (LAYERED, np.flatnonzero(layered)), (TIMOSHENKO, np.flatnonzero(~layered)):
        if len(rows) == len(layered) > 0:
            yield model, rows, cases
        elif len(rows):
            spans = cases.spans[rows] if cases.paired else cases.spans
            yield model, rows, replace(cases, members=cases.members[rows], spans=spans)
