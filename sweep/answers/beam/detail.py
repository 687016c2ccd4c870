"""One check in full, under one pattern: reactions, values along the beam, and steps by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sweep.answers.beam.by_hand.problem import state_problem
from sweep.answers.beam.by_hand.working import Working, work_out
from sweep.answers.beam.case_tables import (
    COARSE_ROUNDING,
    ROUNDING,
    landmarks,
    point_table,
    reaction_table,
)
from sweep.answers.beam.checked_case import CheckedCase
from sweep.answers.beam.moving_load import Envelopes
from sweep.answers.beam.placed_beam import PlacedBeam, snapped
from sweep.answers.beam.solved_case import Level, SolvedCase
from sweep.display.text import printable, quantity
from sweep.errors import SweepError, located
from sweep.inputs.keys.positions import read_position
from sweep.mechanics.models.response import DepthStress, Diagram, LayeredSolution
from sweep.study.layering import has_layered_members
from sweep.study.variables import AXES
from sweep_kernels import items as it

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Positions = float | str | Sequence[float | str] | NDArray[np.float64] | None


@dataclass(frozen=True, eq=False)
class Request:
    """What is asked of a check, as the arguments of `sweep.beam`."""

    at: Positions = None
    method: str | None = None
    worst: str | None = None

    def plain(self) -> "Request":
        """The same places, under the pattern that governs and without steps by hand."""
        return replace(self, method=None, worst=None)


@dataclass(frozen=True, eq=False)
class Detail:
    """`case` under `pattern`, which is the worst for the variable `worst`.

    `case_names` has the load case of each item, and `notes` the factors and pattern in words.
    A layered member has its stress `over_depth`, and curves of its slips.
    """

    case: CheckedCase
    placed: PlacedBeam
    curves: dict[str, Diagram]
    reactions: pd.DataFrame
    points: pd.DataFrame
    workings: tuple[Working, ...]
    bays: tuple[tuple[float, float], ...]
    pattern: dict[str, tuple[int, ...]]
    worst: str
    case_names: dict[int, str]
    notes: dict[str, str]
    placing: tuple[float, ...]
    envelopes: Envelopes | None
    over_depth: DepthStress | None = None

    def picture(self, system: str, titled: bool = True) -> "Figure":
        """The beam over its diagrams."""
        from sweep.answers.beam.picture import Caption, draw_case

        beam, model, material, section = (self.case.study.labels()[axis][0] for axis in AXES[:4])
        bays = self.bays if self.pattern else ()
        caption = Caption(beam, model, material, section, self.notes, self.case_names, bays)
        return draw_case(
            caption, self.placed, self.curves, system, titled, self.over_depth, self.envelopes
        )


def detail_of(case: CheckedCase, request: Request, system: str) -> Detail:
    """Tables and steps are for the units of `system`."""
    method = request.method
    if method is not None and case.study.beams.having(it.TAPER)[0]:
        raise SweepError(
            "the hand methods need a stiffness that is constant in stretches, and this beam "
            "tapers; leave out --method, or describe the beam by segments in place of its taper"
        )
    if method is not None and has_layered_members(case.study):
        raise SweepError(
            "the hand methods are for plane sections without joints or insulation, and this member "
            "is layered; leave out --method, or check its effective_EI by the gamma method"
        )
    solved = SolvedCase(case, request.worst)
    layered = solved.solution if isinstance(solved.solution, LayeredSolution) else None
    placed, curves = solved.placed, _curves(solved)
    peak = snapped(solved.peak_position(), placed.stations)
    peaks = [peak, *([curves["bending_stress"].peak()[1]] if "bending_stress" in curves else [])]
    asked = _read_positions(request.at, placed, system)
    rounding = COARSE_ROUNDING if placed.taper or layered else ROUNDING
    return Detail(
        case,
        placed,
        curves,
        reactions=reaction_table(placed, solved.solution.reactions, system, rounding),
        points=point_table(placed, curves, asked or landmarks(placed, peaks), system, rounding),
        workings=() if method is None else _workings(solved, method, asked or [peak], system),
        bays=tuple(pairwise(solved.bay_ends)),
        pattern=solved.pattern,
        worst=solved.worst,
        case_names=solved.case_names(),
        notes=solved.notes(system),
        placing=solved.placing,
        envelopes=solved.envelopes,
        over_depth=layered.stress_over_depth(solved.peak) if layered else None,
    )


def _curves(solved: SolvedCase) -> dict[str, Diagram]:
    names = ("shear_force", "bending_moment", "rotation", "deflection")
    curves = {name: getattr(solved.solution, name) for name in names}
    curves["bending_deflection"] = solved.rigid.deflection
    if solved.placed.taper:  # whose stress is not largest where the moment is
        curves["bending_stress"] = solved.solution.bending_stress
    if isinstance(solved.solution, LayeredSolution):
        slips = solved.solution.slips()
        curves["bending_stress"] = solved.solution.bending_stress
        curves |= {f"slip{number if len(slips) > 1 else ''}": own for number, own in slips.items()}
    return curves


def _workings(
    solved: SolvedCase, method: str, places: list[float], system: str
) -> tuple[Working, ...]:
    levels = solved.levels()
    creeps = any(level.sustained for level in levels)
    problems = [
        (_heading(one) * creeps, state_problem(one.beam, one.EI, one.GA, one.reactions, system))
        for one in levels
    ]
    return tuple(work_out(method, problems, place) for place in places)


def _heading(level: Level) -> str:
    loads = f"Loads of {printable(', '.join(level.cases))}" if level.cases else "The other loads"
    if not level.sustained:
        return f"{loads}, which do not creep"
    return f"{loads}, sustained by s/f = {level.sustained:.6g}, with EI and GA after creep"


def _read_positions(at: Positions, placed: PlacedBeam, system: str) -> list[float]:
    if at is None:
        return []
    places = []
    is_many = isinstance(at, list | tuple | range) or bool(getattr(at, "ndim", False))
    for raw in cast(Sequence[object], at if is_many else [at]):
        with located("at"):
            spans, metres, _ = read_position(raw)
            places.append(snapped(spans * placed.span + metres, placed.stations))
            if not 0 <= places[-1] <= placed.length:
                raise SweepError(
                    f"{raw} lies off the beam; give 0 to {placed.length / placed.span:g} spans, "
                    f"or a length up to {quantity(placed.length, 'span', system)}"
                )
    return places
