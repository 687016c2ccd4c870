"""The critical span across a catalogue: bars for a few entries, a scatter for many."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.text import Text

from sweep.answers.design.critical import ONE_CROSSING, critical_answer
from sweep.answers.design.members import names_in
from sweep.answers.design.span_range import typed
from sweep.charts.captions import noun, percent
from sweep.charts.scope import Scope
from sweep.charts.sheets.margin import LABEL_SIZE
from sweep.charts.sheets.points import PointLabels
from sweep.charts.sheets.sheet import HALO, Sheet
from sweep.charts.sheets.ticks import NameTicks
from sweep.charts.values import evenly
from sweep.display.figures import COLOURS
from sweep.display.text import figure, quantity
from sweep.engine.source import Array

MOST_BARS, MOST_POINTS = 40, 4_000
MARKERS = "os^Dv<>Ph*X"
RATIOS = (1, 2, 5, 10, 15, 20, 30, 50, 100, 200, 500)


def draw_critical(scope: Scope, by: str | None = None) -> Sheet:
    """The span below which shear exceeds the threshold, for each entry of one axis."""
    scope, by = scope.comparing(by)
    axis = scope.axes_to_compare(by)[0]
    scope = scope.holding(but=[axis, "span"]).sampling(axis, MOST_POINTS if axis != "beam" else 100)
    scope, rows = _solved(scope)
    scope.require(np.zeros(len(rows)))
    title = _title(scope)
    if axis == "section" and len(rows) > MOST_BARS and rows["span_to_depth"].notna().any():
        return _scatter(scope, title, rows)
    rows = rows.sort_values("critical_span", kind="stable", na_position="first")
    if len(rows) > MOST_BARS:
        scope = scope.noting(
            f"The bars are {MOST_BARS} of {len(rows):,} {noun(axis)}s, evenly spaced in rank."
        )
    return _bars(scope, title, rows.iloc[evenly(len(rows), MOST_BARS)], axis)


def draw_critical_designs(designs: Sequence[tuple[str, Scope]]) -> Sheet:
    """A bar for each of some named designs. The caption has what is the same in all."""
    solved = [_solved(scope.holding(but=["span"])) for _, scope in designs]
    names = (name for name, _ in designs)
    rows = pd.concat(
        [own.assign(design=name) for name, (_, own) in zip(names, solved, strict=True)]
    )
    scope = solved[0][0]
    same = {a: text for a, text in scope.held.items() if all(s.held[a] == text for s, _ in solved)}
    scope = replace(scope, held=same)
    scope.require(np.zeros(len(rows)))
    return _bars(scope, _title(scope), rows, "design")


def _solved(scope: Scope) -> tuple[Scope, pd.DataFrame]:
    where = [typed(c) for c in scope.conditions if c.name in ("span", *names_in(scope.tests))]
    answer = critical_answer(scope.study, scope.threshold, where, scope.system)
    return scope.noting(" ".join(answer.about)), answer.whole()


def _title(scope: Scope) -> str:
    return f"Span below which shear exceeds {percent(scope.threshold)} of the deflection"


def _bars(scope: Scope, title: str, rows: pd.DataFrame, axis: str) -> Sheet:
    sheet = scope.sheet(title, height=1.7 + 0.21 * max(len(rows), 3))
    spans = rows["critical_span"].fillna(0).to_numpy() / scope.scale("span")
    bars = sheet.axes.barh(np.arange(len(rows)), spans, height=0.62, color=COLOURS[0])
    texts = [_bar_text(row, scope.system) for row in rows.to_dict("records")]
    labels = sheet.axes.bar_label(bars, texts, padding=4, fontsize=LABEL_SIZE, path_effects=HALO)
    sheet.scale("x", spans, np.inf)
    sheet.limit("x", 0, (1 + max(map(len, texts)) / 48) * spans.max() or 1)
    sheet.axes.set_ylim(len(rows) - 0.3, -0.7)
    ticks = sheet.names("y", rows[axis].tolist(), 40)
    sheet.fitter.placing.append(partial(_show_named, labels, ticks))
    sheet.axes.set_xlabel(scope.title("critical span", "span"))
    sheet.axes.grid(False, axis="y")
    return sheet


def _show_named(labels: Sequence[Text], ticks: NameTicks, _: object) -> None:
    """Where not every bar has room for its name, only those with a name have a figure."""
    named = ticks()
    for number, label in enumerate(labels):
        label.set_visible(number in named)


def _bar_text(row: dict[str, Any], system: str) -> str:
    if np.isnan(row["critical_span"]):
        return row["crossing"]
    ratio = row["span_to_depth"]
    text = quantity(row["critical_span"], "span", system)
    text += "" if np.isnan(ratio) else f", L/d = {figure(ratio, 3)}"
    return text if row["crossing"] == ONE_CROSSING else f"{text} ({row['crossing']})"


def _scatter(scope: Scope, title: str, rows: pd.DataFrame) -> Sheet:
    drawn = rows[rows["span_to_depth"].notna()]
    if missing := len(rows) - len(drawn):
        scope = scope.noting(f"Left out {missing:,} sections with no depth or no critical span.")
    if several := int((drawn["crossing"] != ONE_CROSSING).sum()):
        scope = scope.noting(f"For {several:,} sections this is the last of several crossings.")
    scope = scope.noting(
        f"Each of the {len(drawn):,} points is a section; {MOST_BARS} or fewer are drawn as bars."
    )
    sheet = scope.sheet(title)
    spans, ratios = drawn["critical_span"].to_numpy(), drawn["span_to_depth"].to_numpy()
    points = np.column_stack([spans / ratios / scope.scale("size"), spans / scope.scale("span")])
    sections = scope.study.sections
    shapes = pd.Series(sections.coordinates()["shape"].values, sections.labels)[drawn["section"]]
    marks = []
    for number, shape in enumerate(shapes.unique()):
        marks += sheet.axes.plot(
            *points[shapes == shape].T, MARKERS[number % len(MARKERS)], label=shape, markersize=4,
            color=COLOURS[number % len(COLOURS)], markerfacecolor="none", markeredgewidth=0.8,
        )  # fmt: skip
    _frame_scatter(sheet, scope, points, ratios)
    if shapes.nunique() > 1:
        sheet.legend(marks, shapes.unique().tolist(), title="shape", loc="upper left")
    PointLabels(sheet, points, drawn["section"].to_numpy(), _notable(points), [(-1, 1)])
    return sheet


def _notable(points: Array) -> list[int]:
    """The point with the longest critical span in each of a few ranges of depth, deepest first."""
    bands = np.ceil(8 * (points[:, 0] / points[:, 0].max()))
    return pd.Series(points[:, 1]).groupby(bands).idxmax().tolist()[::-1]


def _frame_scatter(sheet: Sheet, scope: Scope, points: Array, ratios: Array) -> None:
    """Scales from zero, and rays along which the span-to-depth ratio is constant."""
    right, top = 1.1 * points.max(axis=0)
    for name, values in zip("xy", points.T, strict=True):
        sheet.scale(name, values, np.inf)
    sheet.limit("x", 0, right)
    sheet.limit("y", 0, top)
    sheet.axes.set_xlabel(scope.title("depth, d", "size"))
    sheet.axes.set_ylabel(scope.title("critical span, L", "span"))
    for ratio in (r for r in RATIOS if ratios.max() / 6 <= r <= 1.5 * ratios.max()):
        slope = ratio * scope.scale("size") / scope.scale("span")
        end = min(right, top / slope)
        ray = np.geomspace(end / 1e4, end, 80)  # which stays true on a logarithmic scale
        sheet.axes.plot(ray, slope * ray, color="0.45", linewidth=0.7, dashes=(6, 3), zorder=1)
        place: dict[str, Any] = (
            {"va": "center"} if end == right else {"ha": "center", "va": "bottom"}
        )
        if slope * end > sheet.axes.get_ylim()[0] and end > sheet.axes.get_xlim()[0]:
            place |= {"fontsize": LABEL_SIZE, "annotation_clip": False}
            sheet.note(f"L/d = {ratio}", (end, slope * end), (3, 2), **place)
