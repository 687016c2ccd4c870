"""One case in detail: its reactions, its values along the beam, and a check by hand."""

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
from sweep.answers.beam.placed_beam import PlacedBeam, place_beam, snapped
from sweep.answers.query.sources import SourceLike, study_of
from sweep.display.frames import described
from sweep.display.text import quantity
from sweep.errors import SweepError, located
from sweep.inputs.keys.swept_values import read_one
from sweep.mechanics.beam_solver import Curve, solve_beam, solve_cases
from sweep.mechanics.members import GRAVITY
from sweep.mechanics.section_properties import SectionProperties
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES
from sweep.units.kinds import check_system

Positions = float | str | Sequence[float | str] | NDArray[np.float64] | None

_EXTRAS = ("position", "shear_force", "bending_moment")
PEAKS = ("deflection", "bending_deflection", "shear_deflection", "shear_fraction", *_EXTRAS)
# The kind of each number in a report, and of each column in its tables.
CASE_KINDS = {"span": "span", "length": "span", "EI": "rigidity", "GA": "force"}
PEAK_KINDS = {name: CASE_VARIABLES[name].kind for name in PEAKS}
_COLUMN_KINDS = PEAK_KINDS | {"force": "force", "couple": "moment"}
ROUNDING = 1e-13  # a value below this share of the largest of its kind is given as zero


@dataclass(frozen=True, eq=False)
class BeamReport:
    """One case, in SI. The numbers from `deflection` on are the sweep's variables of those names.

    `reactions` has each support's upward force and clockwise couple. `points` has signed values
    along the beam, with a row for each side of a jump. `workings` has one entry for each point
    that was worked by hand.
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

    def save(
        self, path: str | os.PathLike[str], *, units: str | None = None, overwrite: bool = False
    ) -> None:
        """Draw the beam over its diagrams, in a PNG, SVG or PDF file."""
        from sweep.answers.beam.picture import Caption, draw_case
        from sweep.display.figures import save_figure

        check_system(units)
        system = units or self.points.attrs["unit_system"]
        caption = Caption(*(getattr(self, name) for name in Caption._fields))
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
) -> BeamReport:
    """Examine one case of a config or a store.

    Each axis takes a label or a pattern, and defaults to its first entry; `span` is any length,
    such as "4.5 m". `at` is one position or several, in spans or as lengths. `method` is
    "macaulay", "integration", "mohr" or "virtual-work": it works out the deflection at each of
    `at`, or else at the peak, and writes its steps in `units`, "si" or "us".
    """
    check_system(units)
    check_method(method)
    names = {"beam": beam, "shear_model": shear_model, "material": material, "section": section}
    case = choose_case(study_of(source), names, span)
    return _report(case, at, method, units or case.units)


def _report(case: Study, at: Positions, method: str | None, system: str) -> BeamReport:
    span, (bending, shear, weight) = float(case.spans[0]), _stiffness(case)
    placed = place_beam(case.beams.items_of(0), span, weight)
    results = solve_cases(case.beams, 0, span, bending, shear, weight, _EXTRAS)
    peaks = {name: float(getattr(results, name)) for name in PEAKS}
    curves, reactions = _solved(case, placed, bending, shear, weight)
    peak = snapped(peaks["position"], placed.stations)
    asked = _read_positions(at, placed, system)
    workings: tuple[Working, ...] = ()
    if method is not None:
        problem = state_problem(placed, bending, shear, reactions, system)
        workings = tuple(work_out(method, problem, place) for place in asked or [peak])
    named: dict[str, Any] = {axis: case.labels()[axis][0] for axis in AXES[:4]} | peaks
    return BeamReport(
        **named,
        span=span,
        length=placed.length,
        EI=bending,
        GA=shear,
        reactions=_reaction_table(placed, reactions, system),
        points=_point_table(placed, curves, asked or _landmarks(placed, peak), system),
        workings=workings,
        _placed=placed,
        _curves=curves,
    )


def _stiffness(case: Study) -> tuple[float, float, float]:
    """EI, GA and the weight per length."""
    properties = SectionProperties(case.sections, case.materials, case.shear_models)
    found = properties.block(slice(None), slice(None), slice(None))
    return found.EI.item(), found.GA.item(), found.mass_per_length.item() * GRAVITY


def _solved(
    case: Study, placed: PlacedBeam, bending: float, shear: float, weight: float
) -> tuple[dict[str, Curve], NDArray[np.float64]]:
    """The curves by name, and the force and couple of each support from left to right."""
    whole, rigid = (
        solve_beam(case.beams, 0, placed.span, bending, rigidity, weight)
        for rigidity in (shear, np.inf)
    )
    names = ("shear_force", "bending_moment", "rotation", "deflection")
    curves = {name: getattr(whole, name) for name in names}
    curves["bending_deflection"] = rigid.deflection
    return curves, whole.reactions[[support.item for support in placed.supports]]


def _read_positions(at: Positions, placed: PlacedBeam, system: str) -> list[float]:
    if at is None:
        return []
    places = []
    for raw in at if isinstance(at, list | tuple | range | np.ndarray) else [at]:
        with located("at"):
            value, unit = read_one(raw, "position")
            places.append(snapped(value if unit else value * placed.span, placed.stations))
            if not 0 <= places[-1] <= placed.length:
                raise SweepError(
                    f"{raw} lies off the beam; give 0 to {placed.length / placed.span:g} spans, "
                    f"or a length up to {quantity(placed.length, 'span', system)}"
                )
    return places


def _landmarks(placed: PlacedBeam, peak: float) -> list[float]:
    """The stations, the middle of each bay and overhang, and the peak."""
    bounds = sorted({0.0, placed.length, *(support.at for support in placed.supports)})
    places = list(placed.stations)
    for at in [*((left + right) / 2 for left, right in pairwise(bounds)), peak]:
        places.append(snapped(at, places))
    return sorted(set(places))


def _without_rounding(values: NDArray[np.float64], largest: float) -> NDArray[np.float64]:
    return np.where(np.abs(values) <= ROUNDING * largest, 0.0, values)


def _reaction_table(
    placed: PlacedBeam, reactions: NDArray[np.float64], system: str
) -> pd.DataFrame:
    largest = np.abs(reactions / [1, placed.span]).max()
    columns = {
        "support": [support.type for support in placed.supports],
        "position": [support.at for support in placed.supports],
        "force": _without_rounding(reactions[:, 0], largest),
        "couple": _without_rounding(reactions[:, 1], largest * placed.span),
    }
    return described(pd.DataFrame(columns), _COLUMN_KINDS, system)


def _point_table(
    placed: PlacedBeam, curves: dict[str, Curve], places: list[float], system: str
) -> pd.DataFrame:
    jumps = {part[0] for part in (*placed.supports, *placed.forces, *placed.couples)}
    jumps = (jumps | set(placed.hinges)) - {0.0, placed.length}
    rows = [(at, side) for at in places for side in (("left", "right") if at in jumps else ("",))]
    table = pd.DataFrame(rows, columns=["position", "side"])
    largest = {name: np.abs(curve.coefficients).max() for name, curve in curves.items()}
    for name, curve in curves.items():
        left, right = (curve(table["position"], side) for side in ("left", "right"))
        table[name] = _without_rounding(
            np.where(table["side"] == "left", left, right), largest[name]
        )
    added = table["deflection"] - table["bending_deflection"]
    table["shear_deflection"] = _without_rounding(added.to_numpy(), largest["deflection"])
    return described(table, _COLUMN_KINDS, system)
