"""The longest span against the load of one case, coloured by the limit that governs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from sweep.answers.design.case_load import CaseLoad
from sweep.answers.design.checklist import Checklist, Designs, with_and_without_shear
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.longest_span import Spans, longest_spans
from sweep.answers.design.members import MemberSource, meeting, names_in
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.span_range import SpanRange, refuse_results
from sweep.charts.captions import noun
from sweep.charts.scope import Scope
from sweep.charts.sheets.sheet import Sheet
from sweep.charts.values import evenly
from sweep.display.figures import line_style, literal, shortened
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.mechanics.members import Members

POINTS, MOST_LINES = 160, 6
LOADS = 0.25, 2.5  # the ends of the chart, over the least and the greatest load of the study
STEP = "0.1 mm"
RIGID: dict[str, Any] = {"color": "0.55", "linewidth": 0.8, "zorder": 1.9}
RANGE: dict[str, Any] = {"facecolor": (0.5, 0.5, 0.5, 0.12), "edgecolor": "0.3", "linewidth": 0.5}


@dataclass(frozen=True)
class _Line:
    """One member's spans at each load, with the rule that ends each; NaN where there is none."""

    spans: Array
    rules: Array
    rigid: Array
    shortest: Array | None = None


def draw_longest_span(
    scope: Scope, limits: Criteria | None = None, case: str | None = None, by: str | None = None
) -> Sheet:
    """A line for each of a few sections, and a grey one for the same without shear."""
    refuse_results(scope.tests, "span")
    scope, by = scope.comparing(by)
    limits, axis = limits or Criteria(), _axis(scope, by)
    every = Checklist(scope.study, limits)
    every.require_limit()
    loads = CaseLoad.of(every, case).values
    scope = scope.holding_all_checks(np.isfinite(loads), "with this load")
    scope = scope.holding(but=[axis, "span"])
    scope, members = _members(scope, axis, limits)
    checklist = Checklist(scope.study, limits)
    load = CaseLoad.of(checklist, case)
    sizes = np.linspace(LOADS[0] * np.nanmin(abs(loads)), LOADS[1] * np.nanmax(abs(loads)), POINTS)
    bounds = [clause for clause in scope.conditions if clause.name == "span"]
    spans = _spans(checklist, members, load, sizes, SpanRange.of(scope.study, bounds))
    lines = _lines(spans, scope.count(axis))
    if not any(np.isfinite(line.spans).any() for line in lines):
        raise SweepError(
            f"no span ends at a limit under these loads. {scope.caption()} See sweep table for "
            "what governs"
        )
    title = f"Longest span against {shortened(load.name, 40)}"
    sheet = _noted(scope, checklist, lines).sheet(title, 5.6)
    x = np.sign(load.values[0]) * sizes / scope.scale(load.kind)
    _draw(sheet, scope, checklist, x, lines)
    sheet.axes.set_xlabel(literal(scope.title(load.name, load.kind)))
    _label_ends(sheet, scope, axis, x, lines)
    return sheet


def _axis(scope: Scope, by: str | None) -> str:
    if by == "beam":
        raise SweepError('by: this chart shows one beam; choose it, as in --where "beam = NAME"')
    return next((axis for axis in scope.axes_to_compare(by) if axis != "beam"), "section")


def _members(scope: Scope, axis: str, limits: Criteria) -> tuple[Scope, Members]:
    """A few entries of `axis` that meet the conditions, from the least stiff to the stiffest."""
    scope = scope.sampling(axis)
    names = [*Checklist(scope.study, limits).names, *names_in(scope.tests)]
    members = MemberSource(scope.study, names).block(tuple(slice(0, n) for n in scope.study.shape))
    holds = np.broadcast_to(meeting(scope.tests, members.properties, np.empty(0)), len(members))
    scope.require(np.where(holds, 0, np.nan))
    order = np.flatnonzero(holds)[np.argsort(members.properties["EI"][holds], kind="stable")]
    picks = order[evenly(len(order), MOST_LINES)]
    if len(picks) < len(order):
        scope = scope.noting(
            f"The lines are {len(picks)} of {len(order):,} {noun(axis)}s, evenly spaced in rank "
            "of stiffness."
        )
    scope = scope.taking(axis, picks)
    limits.check_defined(members[picks], scope.study.sections.labels)
    return scope, members[picks]


def _spans(
    checklist: Checklist, members: Members, load: CaseLoad, sizes: Array, span_range: SpanRange
) -> Spans:
    """Spans by (with and without shear, member, load), flat."""
    both = with_and_without_shear(members)
    member, point = np.divmod(np.arange(len(both) * len(sizes)), len(sizes))
    designs = Designs(load.applied(both[member], 0, sizes[point]), checklist, 0)
    return longest_spans(designs, span_range, Rounding.of("span", "si", STEP), later=True)


def _lines(spans: Spans, count: int) -> list[_Line]:
    """Each member's first line, and then each one's for the ranges beyond a failure."""
    lines: list[_Line] = []
    for reach, start in ((spans.first, None), (spans.later, spans.later_start)):
        rules = reach.rule.reshape(2, count, -1)
        real, rigid = np.where(rules < 0, np.nan, reach.value.reshape(rules.shape))
        starts = [None] * count if start is None else start.reshape(rules.shape)[0]
        lines += map(_Line, real, rules[0], rigid, starts)
    return lines


def _noted(scope: Scope, checklist: Checklist, lines: list[_Line]) -> Scope:
    scope = scope.noting(" ".join(checklist.about()))
    scope = scope.noting("The load across the chart replaces the one stated here.")
    if any(line.shortest is not None and np.isfinite(line.spans).any() for line in lines):
        return scope.noting("Where a line has shading, only the shaded spans below it pass.")
    return scope


def _draw(sheet: Sheet, scope: Scope, checklist: Checklist, x: Array, lines: list[_Line]) -> None:
    scale, names = scope.scale("span"), checklist.rule_names()
    governing = np.unique([rule for line in lines for rule in line.rules[np.isfinite(line.spans)]])
    styles = {rule: line_style(number) for number, rule in enumerate(governing)}
    for line in (line for line in lines if np.isfinite([line.spans, line.rigid]).any()):
        sheet.axes.plot(x, line.rigid / scale, label="_without shear", **RIGID)
        if line.shortest is not None:
            sheet.axes.fill_between(x, line.shortest / scale, line.spans / scale, **RANGE)
        for rule in np.unique(line.rules[np.isfinite(line.spans)]):
            own = line.rules == rule
            own[1:] |= own[:-1].copy()  # so that the pieces meet
            y = np.where(own, line.spans / scale, np.nan)
            sheet.axes.plot(x, y, label=literal(names[rule]), **styles[rule])
    spans = np.array([line.spans for line in lines]) / scale
    for name, values, end in (("x", x, x[-1]), ("y", spans, 1.1 * np.nanmax(spans))):
        sheet.scale(name, values, np.inf)
        sheet.limit(name, 0, end)
    sheet.axes.set_ylabel(scope.title("longest span, L", "span"))
    handles = [Line2D([], [], **style) for style in (*styles.values(), RIGID)]
    texts = [*(literal(shortened(names[rule], 90)) for rule in styles), "(without shear)"]
    above = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0, "frameon": False}
    place = {"loc": "best"} if sheet.is_guest else above
    sheet.legend(handles, texts, title="governed by", alignment="left", **place)


def _label_ends(sheet: Sheet, scope: Scope, axis: str, x: Array, lines: list[_Line]) -> None:
    """Name each member where its highest line ends."""
    highest = np.fmax(*np.reshape([line.spans for line in lines], (2, scope.count(axis), -1)))
    drawn = np.flatnonzero(np.isfinite(highest).any(axis=1))
    points = (np.column_stack([x, row / scope.scale("span")]) for row in highest[drawn])
    ends = [xy[np.isfinite(xy[:, 1])][-1] for xy in points]
    sheet.label_ends(ends, [shortened(name, 30) for name in scope.study.labels()[axis][drawn]])
