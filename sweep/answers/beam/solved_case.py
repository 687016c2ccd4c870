"""One case solved under the pattern that governs."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sweep.answers.beam.checked_case import ENVELOPES, CheckedCase
from sweep.answers.beam.moving_load import Envelopes, envelopes_of, placing_text
from sweep.answers.beam.patterns import Pairs, loaded_bays, pattern_text, under_pattern
from sweep.answers.beam.placed_beam import PlacedBeam, place_beam
from sweep.errors import SweepError, suggestion
from sweep.mechanics.members import GRAVITY, crept
from sweep.mechanics.models.moving_response import MovingResponse, standing_at
from sweep.mechanics.models.registry import model_of
from sweep_kernels import items as it

_STRUCTURE = (*range(it.POINT), it.TAPER)  # the kinds of part that are no load


def check_worst(variable: str | None) -> None:
    """Refuse a name that has no worst pattern."""
    if variable is not None and str(variable) not in ENVELOPES:
        hint = suggestion(str(variable), ENVELOPES)
        raise SweepError(f'worst: no pattern is the worst for "{variable}"{hint}')


@dataclass(frozen=True)
class Level:
    """The loads of which the share `sustained` creeps, with the rigidities that carry them."""

    sustained: float
    cases: tuple[str, ...]
    beam: PlacedBeam
    EI: float
    GA: float
    reactions: NDArray[np.float64]


class SolvedCase:
    """`placed`, `solution` and `rigid` are under the loads that are worst for `worst`.

    That is by default the variable of the limit that governs, or else the deflection. `peak`
    is the model's name for it. A moving load stands with its axles at `placing`.
    """

    def __init__(self, case: CheckedCase, worst: str | None) -> None:
        study, model = case.study, model_of(case.study)
        self.worst, peak, cases = case.worst_for(worst)
        self.peak = peak
        self._response = model.response(cases)
        self.placing: tuple[float, ...] = ()
        self.envelopes: Envelopes | None = None
        if isinstance(self._response, MovingResponse):
            self.envelopes = envelopes_of(self._response, cases)
            placing = self._response.worst_placing(peak)
            self.placing, cases = tuple(placing.tolist()), standing_at(cases, placing)
            self._response = model.response(cases)
        self._case, self._beams, self._items = case, cases.beams, cases.beams.items_of(0)
        self._pairs = self._worst_pattern(peak)
        self.pattern = loaded_bays(self._items, study.beams.case_names, self._pairs)
        self.bay_ends: list[float] = self._response.bays.tolist()
        weight, depth = case.member("mass_per_length") * GRAVITY, case.member("depth")
        placed = place_beam(self._items, float(study.spans[0]), weight, depth)
        if self.placing:  # without the axles that are off the beam
            placed = replace(placed, forces=[force for force in placed.forces if force.value])
        self.placed = under_pattern(placed, self._items, self.bay_ends, self._pairs)
        self.solution = self._response.solution(self._pairs)
        rigid = model.response(replace(cases, members=cases.members.rigid()))
        self.rigid = rigid.solution(self._pairs)

    def case_names(self) -> dict[int, str]:
        """The case of each item that is in one."""
        cases = self._items[:, it.CASE].astype(int).tolist()
        return {item: self._beams.case_names[case] for item, case in enumerate(cases) if case >= 0}

    def peak_position(self) -> float:
        """Where the deflection is largest under this pattern."""
        is_listed = self._case.check and self._case.check.choices
        if (self.pattern or self.placing or is_listed) and self.worst != "deflection":
            return self.solution.deflection.peak()[1]
        return self._case.variables["position"]

    def notes(self, system: str) -> dict[str, str]:
        """The factors and the pattern in words, where there are any."""
        notes = {}
        acting = self.case_names().values()
        for key in ("factors", "sustained") if self._case.check else ():
            shown = self._beams.checks[self._beams.check_index[0]]
            pairs = (pair for pair in getattr(shown, key) if pair[0] in acting)
            notes[key] = ", ".join(f"{case} {factor:g}" for case, factor in pairs)
        if self._case.check and (count := len(self._case.check.combinations)) > 1:
            notes["factors"] += f"; of {count} combinations, the worst for {self.worst}"
        axles = placing_text(self.placing, system) if self.placing else ""
        if where := "; ".join(filter(None, [axles, pattern_text(self.pattern)])):
            notes["pattern"] = f"{where}, the worst for {self.worst}"
        return {key: text for key, text in notes.items() if text}

    def levels(self) -> list[Level]:
        """The loads by how much of them is sustained. Their results add."""
        loads = ~np.isin(self._items[:, it.KIND], _STRUCTURE)
        shares = np.unique(self._items[loads, it.SUSTAINED]).tolist()
        return [self._level(share) for share in shares or [0.0]]

    def _level(self, share: float) -> Level:
        own = self._items[:, it.SUSTAINED] == share
        cases = tuple(dict.fromkeys(name for item, name in self.case_names().items() if own[item]))
        EI, GA = (self._case.member(crept(name, share)) for name in ("EI", "GA"))
        reactions = self._response.solution(self._pairs, share).reactions
        beam = self.placed.only(lambda item: bool(own[item]))
        return Level(share, cases, beam, EI, GA, reactions[[one.item for one in beam.supports]])

    def _worst_pattern(self, peak: str) -> Pairs:
        if math.isnan(self._case.variables[self.worst]):
            raise SweepError(f"worst: this section has no {self.worst}; choose another variable")
        return set(self._response.worst_pattern(peak))
