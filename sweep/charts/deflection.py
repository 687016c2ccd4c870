"""Bending, shear and total deflection of one beam against its span (Blodgett's figure 2)."""

import numpy as np
from matplotlib.axes import Axes

from sweep.charts.captions import percent
from sweep.charts.lines import POINTS
from sweep.charts.scope import Scope
from sweep.charts.sheet import HALO, label_lines, new_sheet, set_scale
from sweep.charts.values import crossings
from sweep.display.figures import line_style
from sweep.display.text import figure
from sweep.units.kinds import KINDS

PARTS = {"total": "deflection", "bending": "bending_deflection", "shear": "shear_deflection"}


def draw_deflection(scope: Scope) -> Axes:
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
    axes = new_sheet(scope, "Bending, shear and total deflection")
    lines = [
        axes.plot(x, values, label=name, **line_style(number))[0]
        for number, (name, values) in enumerate(zip(PARTS, parts, strict=True))
    ]
    logarithmic = set_scale(axes, "y", parts, 200)
    set_scale(axes, "x", x, 3 if logarithmic else 200)
    axes.set(xlim=(x[0], x[-1]), ylim=axes.get_ylim())
    axes.set_xlabel(scope.title("span, L", "span"))
    axes.set_ylabel(scope.title("largest deflection", "size"))
    for number, mark in enumerate(marks):
        _mark_span(axes, scope, mark, number)
    label_lines(axes, lines, list(PARTS))
    return axes


def _mark_span(axes: Axes, scope: Scope, span: float, row: int) -> None:
    text = f"shear is {percent(scope.threshold)} at {figure(span, 3)}"
    text += f" {KINDS['span'].unit(scope.system)}"
    on_left = (axes.transScale + axes.transLimits).transform((span, 1))[0] < 0.5
    axes.axvline(span, color="0.15", linewidth=1, label=text)
    axes.annotate(
        text, (span, 1), (5 if on_left else -5, -12 - 13 * row), fontsize=9, path_effects=HALO,
        xycoords=axes.get_xaxis_transform(), textcoords="offset points",
        ha="left" if on_left else "right",
    )  # fmt: skip
