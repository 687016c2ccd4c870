"""One case in detail: its reactions, its values along the beam, and a check by hand."""

import math
import os
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from sweep.answers.beam.by_hand.working import Working, check_method
from sweep.answers.beam.case_choice import choose_case
from sweep.answers.beam.design_choice import chosen_design
from sweep.answers.beam.detail import Positions, Request, detail_of
from sweep.answers.beam.findings import Findings, Origin, read_study
from sweep.answers.beam.solved_case import check_worst
from sweep.answers.beam.verdict import Verdict
from sweep.answers.beam.wording import PEAKS
from sweep.answers.query.sources import SourceLike
from sweep.errors import located
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.kinds import check_system


@dataclass(frozen=True, eq=False)
class BeamReport:
    """One case, in SI. Numbers named like a sweep's variables are those, or NaN if undefined.

    They are the worst over all load patterns. The tables and workings are under `pattern`, which
    gives the bays, from 1, that each patterned case loads, and is the worst for the variable
    `worst`. `bays` has the ends of each bay.

    `reactions` has each support's upward force and clockwise couple. `points` has signed values
    along the beam, with a row for each side of a jump, and a layered member's slips. `workings`
    has one entry for each point that was worked by hand. `limits` has a row for each limit of the
    `check`.

    All of that is under one `check`. `checks` has a row for every check of the beam, `governs`
    names the one with the greatest utilisation, and `passes` is whether all pass; both are None
    without limits. `warnings` has those of the run, and any limit of the theory that is passed.
    `design` names the row and the parameters' values, in a study that has any.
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
    _findings: Findings = field(repr=False)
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
    axles: tuple[float, ...] = field(default=(), kw_only=True)  # of a moving load; NaN if off
    worst: str = "deflection"
    checks: pd.DataFrame = field(default_factory=pd.DataFrame)
    governs: str | None = None
    passes: bool | None = None
    warnings: tuple[str, ...] = ()
    uplift: float = math.nan
    connector_force: float = math.nan
    effective_EI: float = math.nan
    design: str | None = None

    def save(
        self, path: str | os.PathLike[str], *, units: str | None = None, overwrite: bool = False
    ) -> None:
        """Write the calculation as HTML, or the beam over its diagrams as PNG, SVG or PDF."""
        from sweep.answers.beam.calculation.page import save_case

        check_system(units)
        save_case(self._findings, path, units or self._findings.system, overwrite)

    def _repr_html_(self) -> str:
        from sweep.answers.beam.notebook import case_html

        return case_html(self._findings)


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
    row: str | int | None = None,
    parameters: Mapping[str, str | float] | None = None,
) -> BeamReport:
    """Examine one case of a config or a store.

    Each axis and `check` take a label or a pattern, and default to the first entry; `span` is any
    length, such as "4.5 m". `at` is one position or several, in spans or as lengths. `method` is
    "macaulay", "integration", "mohr" or "virtual-work": it works out the deflection at each of
    `at`, or else at the peak, and writes its steps in `units`, "si" or "us". Patterned loads
    stand where they are worst for the variable `worst`: by default that of the limit that
    governs, or else "deflection". `row` names one of a study's rows, and `parameters` picks one of
    the values of each that has several, as {"h": "900 mm"}.
    """
    check_system(units)
    check_method(method)
    check_worst(worst)
    names = {"beam": beam, "shear_model": shear_model, "material": material, "section": section}
    study, origin = read_study(source, span_optional=span is not None)
    study, design = chosen_design(study, row, parameters, units or study.units)
    with located(f"with {design.name} ({design.fault})") if design.fault else nullcontext():
        member, shown = choose_case(study, names, check, span)
    is_named = check is not None or beam in member.beams.labels.tolist()
    request, origin = Request(at, method, worst), replace(origin, design=design)
    return _report(_findings(member, shown, is_named, request, origin, units or study.units))


def _findings(
    member: Study, shown: int, is_named: bool, request: Request, origin: Origin, system: str
) -> Findings:
    verdict = Verdict.of(replace(member, units="us" if system == "us" else "si"), shown)
    detail = detail_of(verdict.cases[shown], request, system)
    return Findings(verdict, detail, is_named, request, origin, system)


def _report(findings: Findings) -> BeamReport:
    verdict, detail, case = findings.verdict, findings.detail, findings.detail.case
    named: dict[str, Any] = {axis: case.study.labels()[axis][0] for axis in AXES[:4]}
    named |= {name: value for name, value in case.variables.items() if name in PEAKS}
    return BeamReport(
        **named,
        span=detail.placed.span,
        length=detail.placed.length,
        EI=case.member("EI"),
        GA=case.member("GA"),
        reactions=detail.reactions,
        points=detail.points,
        workings=detail.workings,
        check=case.name,
        limits=case.limits,
        bays=detail.bays,
        pattern=detail.pattern,
        axles=detail.placing,
        worst=detail.worst,
        checks=verdict.table(findings.system),
        governs=verdict.governing.name if verdict.has_limits else None,
        passes=verdict.result == "passes" if verdict.has_limits else None,
        warnings=findings.warnings,
        design=findings.origin.design.name or None,
        _findings=findings,
    )
