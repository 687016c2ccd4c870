"""One case in detail: its reactions, its values along the beam, and a check by hand."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sweep.answers.beam.by_hand.problem import state_problem
from sweep.answers.beam.by_hand.working import Working, check_method, work_out
from sweep.answers.beam.case_choice import choose_case
from sweep.answers.beam.case_tables import landmarks, point_table, reaction_table
from sweep.answers.beam.placed_beam import PlacedBeam, snapped
from sweep.answers.beam.solved_case import Level, SolvedCase, check_worst
from sweep.answers.query.sources import SourceLike, study_of
from sweep.display.text import printable, quantity
from sweep.errors import SweepError, located
from sweep.inputs.keys.positions import read_position
from sweep.mechanics.models.timoshenko.solution import Curve
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.kinds import check_system
from sweep_kernels import items as it

Positions = float | str | Sequence[float | str] | NDArray[np.float64] | None

# The variables of a sweep that a report has.
PEAKS = (
    "deflection", "bending_deflection", "shear_deflection", "shear_fraction", "position",
    "shear_force", "bending_moment", "shear_stress", "bending_stress", "deflection_over_bay",
    "end_reaction", "inner_reaction", "uplift", "frequency", "utilisation",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class BeamReport:
    """One case, in SI. Numbers named like a sweep's variables are those, or NaN if undefined.

    They are the worst over all load patterns. The tables and workings are under `pattern`, which
    gives the bays, from 1, that each patterned case loads, and is the worst for the variable
    `worst`. `bays` has the ends of each bay.

    `reactions` has each support's upward force and clockwise couple. `points` has signed values
    along the beam, with a row for each side of a jump. `workings` has one entry for each point
    that was worked by hand. `limits` has a row for each limit of the `check`.
    """

    beam: str
    shear_model: str
    material: str
    section: str
    span: float
    length: float
    EI: float
    GA: float
    deflection: float
    bending_deflection: float
    shear_deflection: float
    shear_fraction: float
    position: float
    shear_force: float
    bending_moment: float
    reactions: pd.DataFrame
    points: pd.DataFrame
    workings: tuple[Working, ...]
    _placed: PlacedBeam = field(repr=False)
    _curves: dict[str, Curve] = field(repr=False)
    shear_stress: float = math.nan
    bending_stress: float = math.nan
    deflection_over_bay: float = math.nan
    end_reaction: float = math.nan
    inner_reaction: float = math.nan
    frequency: float = math.nan
    utilisation: float = math.nan
    check: str | None = None
    limits: pd.DataFrame = field(default_factory=pd.DataFrame)
    bays: tuple[tuple[float, float], ...] = ()
    pattern: dict[str, tuple[int, ...]] = field(default_factory=dict)
    worst: str = "deflection"
    _cases: dict[int, str] = field(default_factory=dict, repr=False)
    _notes: dict[str, str] = field(default_factory=dict, repr=False)
    uplift: float = math.nan

    def save(
        self, path: str | os.PathLike[str], *, units: str | None = None, overwrite: bool = False
    ) -> None:
        """Draw the beam over its diagrams, in a PNG, SVG or PDF file."""
        from sweep.answers.beam.picture import Caption, draw_case
        from sweep.display.figures import save_figure

        check_system(units)
        system = units or self.points.attrs["unit_system"]
        labels = (self.beam, self.shear_model, self.material, self.section)
        caption = Caption(*labels, self._notes, self._cases, self.bays if self.pattern else ())
        save_figure(draw_case(caption, self._placed, self._curves, system), path, overwrite)


def beam(
    source: SourceLike,
    *,
    beam: str | None = None,
    shear_model: str | None = None,
    material: str | None = None,
    section: str | None = None,
    span: str | None = None,
    at: Positions = None,
    method: str | None = None,
    units: str | None = None,
    check: str | None = None,
    worst: str | None = None,
) -> BeamReport:
    """Examine one case of a config or a store.

    Each axis and `check` take a label or a pattern, and default to the first entry; `span` is any
    length, such as "4.5 m". `at` is one position or several, in spans or as lengths. `method` is
    "macaulay", "integration", "mohr" or "virtual-work": it works out the deflection at each of
    `at`, or else at the peak, and writes its steps in `units`, "si" or "us". Patterned loads
    stand where they are worst for the variable `worst`: by default that of the limit that
    governs, or else "deflection".
    """
    check_system(units)
    check_method(method)
    check_worst(worst)
    names = {"beam": beam, "shear_model": shear_model, "material": material, "section": section}
    case = choose_case(study_of(source, span_optional=span is not None), names, check, span)
    if method is not None and case.beams.having(it.TAPER)[0]:
        raise SweepError(
            "the hand methods need a stiffness that is constant in stretches, and this beam "
            "tapers; leave out --method, or describe the beam by segments in place of its taper"
        )
    return _report(case, SolvedCase(case, worst), at, method, units or case.units)


def _report(
    case: Study, solved: SolvedCase, at: Positions, method: str | None, system: str
) -> BeamReport:
    placed, curves = solved.placed, _curves(solved)
    peak = snapped(solved.peak_position(), placed.stations)
    peaks = [peak, *([curves["bending_stress"].peak()[1]] if placed.taper else [])]
    asked = _read_positions(at, placed, system)
    named: dict[str, Any] = {axis: case.labels()[axis][0] for axis in AXES[:4]} | solved.variables
    return BeamReport(
        **named,
        span=placed.span,
        length=placed.length,
        EI=solved.member("EI"),
        GA=solved.member("GA"),
        reactions=reaction_table(placed, solved.solution.reactions, system),
        points=point_table(placed, curves, asked or landmarks(placed, peaks), system),
        workings=() if method is None else _workings(solved, method, asked or [peak], system),
        check=solved.check.name if solved.check else None,
        limits=solved.limits,
        bays=tuple(pairwise(solved.bay_ends)),
        pattern=solved.pattern,
        worst=solved.worst,
        _placed=placed,
        _curves=curves,
        _cases=solved.case_names(),
        _notes=solved.notes(),
    )


def _curves(solved: SolvedCase) -> dict[str, Curve]:
    names = ("shear_force", "bending_moment", "rotation", "deflection")
    curves = {name: getattr(solved.solution, name) for name in names}
    curves["bending_deflection"] = solved.rigid.deflection
    if solved.placed.taper:  # whose stress is not largest where the moment is
        curves["bending_stress"] = solved.solution.bending_stress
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
    for raw in at if isinstance(at, list | tuple | range) or getattr(at, "ndim", 0) else [at]:
        with located("at"):
            spans, metres, _ = read_position(raw)
            places.append(snapped(spans * placed.span + metres, placed.stations))
            if not 0 <= places[-1] <= placed.length:
                raise SweepError(
                    f"{raw} lies off the beam; give 0 to {placed.length / placed.span:g} spans, "
                    f"or a length up to {quantity(placed.length, 'span', system)}"
                )
    return places
