"""The Pareto front of mass against deflection, in front of the sections that it beats."""

import numpy as np

from sweep.answers.design.checklist import Checklist
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.pareto import pareto_front
from sweep.charts.scope import Scope
from sweep.charts.sheets.points import PointLabels
from sweep.charts.sheets.sheet import Sheet
from sweep.charts.values import evenly, sampled
from sweep.display.figures import COLOURS
from sweep.engine.source import Array
from sweep.errors import SweepError

MOST_POINTS, MOST_LABELS = 4_000, 60
LIMITS = (180, 360)  # the usual limits on deflection, as divisors of the span


def draw_pareto(scope: Scope) -> Sheet:
    """Mass against total deflection at one span."""
    scope = _with_masses(scope).holding_all_checks().holding(but=["section"])
    checklist = Checklist(scope.study, Criteria())
    found = _masses_and_deflections(scope, checklist)
    scope.require(found[1])
    if np.isnan(found[0]).all():
        raise SweepError(
            "no section has a mass; give the material a density, "
            "or each section its density or mass_per_length"
        )
    kept = np.isfinite(found.sum(axis=0))
    scope = scope.keeping("section", kept, "they have no mass, or fail a condition")
    front = pareto_front(scope.study)
    if front.empty:
        raise SweepError(f"no section passes every check. {scope.caption()} Try another span")
    if checklist.rules:
        scope = scope.noting(f"{' '.join(checklist.about())} The front passes every check.")
    scope = scope.noting(f"Sections on the front: {len(front):,} of {kept.sum():,}.")
    if kept.sum() > MOST_POINTS:
        scope = scope.noting(f"The grey points are a sample of {MOST_POINTS:,}.")
    scales = np.array([scope.scale("mass_per_length"), scope.scale("size")])
    cloud = found.T[kept][sampled(kept.sum(), MOST_POINTS)] / scales
    best = front[["mass_per_length", "deflection"]].to_numpy() / scales
    sheet = scope.sheet("Lightest sections for each deflection")
    _draw_points(sheet, scope, cloud, best)
    within = [int(np.argmax(front["deflection"] <= scope.study.spans[0] / n)) for n in LIMITS[::-1]]
    order = dict.fromkeys([*within, *evenly(len(best), MOST_LABELS)[::-1]])
    corners = [(-1, -1)] if len(best) > 8 else [(-1, -1), (1, 1)]
    PointLabels(sheet, best, front["section"].to_numpy(), order, corners)
    return sheet


def _masses_and_deflections(scope: Scope, checklist: Checklist) -> Array:
    """A row of each, by section; NaN for one that fails a condition in any check."""
    found = scope.solve(scope.study.spans, "mass_per_length", "deflection")
    found = found.reshape(2, len(checklist.checks), -1)
    fails = np.isnan(found[1]).any(axis=0)
    return np.where(fails, np.nan, found[:, checklist.deflecting].max(axis=1))


def _with_masses(scope: Scope) -> Scope:
    has_density = np.isfinite(scope.study.materials.density)
    if not has_density.any():
        return scope
    return scope.keeping("material", has_density, "they have no density")


def _draw_points(sheet: Sheet, scope: Scope, cloud: Array, best: Array) -> None:
    marks = sheet.axes.plot(*cloud.T, ".", color="0.62", markersize=4, label="all sections")
    marks += sheet.axes.plot(
        *best.T, drawstyle="steps-post", color=COLOURS[0], linewidth=1.4, label="Pareto front",
        marker="o" if len(best) <= 200 else "", markersize=4,
    )  # fmt: skip
    sheet.axes.margins(0.1)
    for name, values in zip("xy", np.concatenate([cloud, best]).T, strict=True):
        sheet.scale(name, values, 4)
    low, high = sheet.axes.get_ylim()
    left, right = sheet.axes.xaxis.get_transform().transform(np.array(sheet.axes.get_xlim()))
    wider = (
        sheet.axes.xaxis.get_transform().inverted().transform([left - 0.12 * (right - left), right])
    )
    sheet.axes.set(xlim=(max(wider[0], 0), wider[1]), ylim=(low, high))
    usual = LIMITS[-1:] if high > 1e4 * low > 0 else LIMITS
    for divisor in () if scope.study.beams.checks else usual:
        if low < (level := scope.study.spans[0] / divisor / scope.scale("size")) < high:
            sheet.rule(level, f"L/{divisor}")
    sheet.axes.set_xlabel(scope.title("mass per length", "mass_per_length"))
    sheet.axes.set_ylabel(scope.title("largest deflection, with shear", "size"))
    sheet.legend(marks, [str(mark.get_label()) for mark in marks], loc="lower left")
