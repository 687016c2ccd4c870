"""Bending, shear and total deflection of one beam against its span (Blodgett's figure 2)."""

import numpy as np

from sweep.charts.captions import percent
from sweep.charts.lines import POINTS
from sweep.charts.scope import Scope
from sweep.charts.sheets.sheet import Sheet
from sweep.charts.values import crossings
from sweep.display.figures import line_style
from sweep.display.text import figure
from sweep.units.kinds import KINDS

PARTS = {"total": "deflection", "bending": "bending_deflection", "shear": "shear_deflection"}


def draw_deflection(scope: Scope) -> Sheet:
    """The three deflections, and the spans at which shear's share passes the threshold."""
    scope = scope.holding(but=["span"]).with_span_range()
    spans = np.geomspace(scope.study.spans.min(), scope.study.spans.max(), POINTS)
    found = scope.solve(spans, *PARTS.values(), "shear_fraction").reshape(-1, POINTS)
    scope.require(found)
    x, parts, shares = spans / scope.scale("span"), found[:-1] / scope.scale("size"), found[-1]
    marks = crossings(x, shares, scope.threshold)
    if not len(marks):
        side = "above" if np.nanmax(shares) > scope.threshold else "at or below"
        scope = scope.noting(f"Shear's share is {side} {percent(scope.threshold)} throughout.")
    sheet = scope.sheet("Bending, shear and total deflection")
    lines = [
        sheet.axes.plot(x, values, label=name, **line_style(number))[0]
        for number, (name, values) in enumerate(zip(PARTS, parts, strict=True), sheet.first_style())
    ]
    logarithmic = sheet.scale("y", parts, 200)
    sheet.scale("x", x, 3 if logarithmic else 200)
    sheet.axes.set(xlim=(x[0], x[-1]), ylim=sheet.axes.get_ylim())
    sheet.axes.set_xlabel(scope.title("span, L", "span"))
    sheet.axes.set_ylabel(scope.title("largest deflection", "size"))
    for number, mark in enumerate(marks):
        _mark_span(sheet, scope, mark, number)
    sheet.label_lines(lines, list(PARTS))
    return sheet


def _mark_span(sheet: Sheet, scope: Scope, span: float, row: int) -> None:
    text = f"shear is {percent(scope.threshold)} at {figure(span, 3)}"
    text += f" {KINDS['span'].unit(scope.system)}"
    on_left = (sheet.axes.transScale + sheet.axes.transLimits).transform((span, 1))[0] < 0.5
    sheet.axes.axvline(span, color="0.15", linewidth=1, label=text)
    sheet.note(
        text, (span, 1), (5 if on_left else -5, -12 - 13 * row),
        xycoords=sheet.axes.get_xaxis_transform(), ha="left" if on_left else "right",
    )  # fmt: skip
