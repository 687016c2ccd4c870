"""Charts of curves against the span-to-depth ratio: the share, the modulus and the models."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from sweep.answers.design.longest_span import IMPOSED
from sweep.answers.design.members import names_in
from sweep.charts.captions import percent
from sweep.charts.framing import Framing
from sweep.charts.lines import Curves, choose_curves
from sweep.charts.scope import Scope
from sweep.charts.sheets.sheet import Sheet
from sweep.charts.values import RATIO, crossings
from sweep.display.figures import line_style, literal
from sweep.display.text import figure
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.mechanics.case_variables import scales_with_modulus
from sweep.study.beams import Beams
from sweep.units.kinds import KINDS
from sweep_kernels import items as it

Framed = TypeVar("Framed", bound=Framing)
RING: dict[str, Any] = {"marker": "o", "linestyle": "", "markerfacecolor": "white", "ms": 5.5}


def draw_share(scope: Scope, x: str | None = None, by: str | None = None) -> Sheet:
    """Shear's share of the deflection, with the threshold marked."""
    return _share_sheet(choose_curves(scope, x, by), "Share of the deflection that is due to shear")


def draw_models(scope: Scope, x: str | None = None) -> Sheet:
    """The share of one section under each shear model."""
    scope = scope.holding(but=["shear_model", "span"]).with_every_model()
    curves = choose_curves(scope, x, "shear_model")
    return _share_sheet(_closer(curves), "The shear models side by side")


def _closer(curves: Curves) -> Curves:
    """The stretch around the crossings, where models that differ little can be told apart."""
    found = [
        at for line in curves.shares for at in crossings(curves.x, line, curves.scope.threshold)
    ]
    if not found or curves.against != RATIO or RATIO in names_in(curves.scope.tests):
        return curves
    near = (curves.x > 0.7 * min(found)) & (curves.x < 1.45 * max(found))
    return replace(curves, x=curves.x[near], shares=curves.shares[:, near])


def with_modulus(scope: Framed, beams: Beams) -> Framed:
    """Without the beams that have no apparent modulus."""
    scales = scales_with_modulus(beams)
    if not scales.any():
        raise SweepError(
            "a beam on springs has no apparent modulus, nor has one with settlement or heat, as "
            "its deflection does not scale with 1/E; use --kind share"
        )
    imposed = np.isin(beams.items[:, it.KIND], IMPOSED).any()
    reason = "they have springs, settlement or heat" if imposed else "they rest on springs"
    return scope.keeping("beam", scales, reason)


def draw_modulus(scope: Scope, x: str | None = None, by: str | None = None) -> Sheet:
    """Apparent over true modulus, which is bending over total deflection (NACA 180, figure 8)."""
    curves = choose_curves(with_modulus(scope, scope.study.beams), x, by)
    sheet = _new_sheet(curves, "Apparent over true modulus of elasticity")
    sheet.axes.set_ylabel("apparent E over true E [%]")
    kept, level = 100 * (1 - curves.shares), 100 * (1 - scope.threshold)
    sheet.scale("y", kept, np.inf)
    lowest = min(np.nanmin(kept), level - 1)
    sheet.limit("y", 10 * np.floor(lowest / 10), max(100, np.nanmax(kept)) + 1)
    _draw_lines(sheet, curves, kept, level)
    return sheet


def _share_sheet(curves: Curves, title: str) -> Sheet:
    sheet = _new_sheet(curves, title)
    sheet.axes.set_ylabel("shear over total deflection [%]")
    shares, level = 100 * curves.shares, 100 * curves.scope.threshold
    low, high = min(np.nanmin(shares), level), max(np.nanmax(shares), level)
    if sheet.scale("y", np.append(shares, level), 10):
        sheet.limit("y", max(low, level / 1000) / 1.2, min(1.3 * high, 100))
    else:
        sheet.limit("y", 1.1 * min(low, 0) - 0.01 * high, 1.1 * high)
    _draw_lines(sheet, curves, shares, level)
    return sheet


def _new_sheet(curves: Curves, title: str) -> Sheet:
    scope = curves.scope
    if missing := int(np.isnan(curves.shares).all(axis=1).sum()):
        scope = scope.noting(f"No case is left of {missing} of the {len(curves.shares)} lines.")
    if np.nanmin(curves.shares) < -1e-9:
        scope = scope.noting("Where the share is negative, shear lessens the largest deflection.")
    if curves.against == RATIO:
        scope = scope.noting("Curves are solved at each ratio, also beyond the study's spans.")
    sheet = scope.sheet(title)
    x = curves.x / _x_scale(curves)
    sheet.scale("x", x, 200)
    sheet.limit("x", x[0], x[-1])
    ratio = curves.against == RATIO
    sheet.axes.set_xlabel("span over depth, L/d" if ratio else scope.title("span, L", "span"))
    return sheet


def _x_scale(curves: Curves) -> float:
    return 1.0 if curves.against == RATIO else curves.scope.scale("span")


def _draw_lines(sheet: Sheet, curves: Curves, values: Array, level: float) -> None:
    """Draw `values`, in percent, and say where each line crosses `level`."""
    x, level_text = curves.x / _x_scale(curves), percent(level / 100)
    unit = KINDS["span"].unit(curves.scope.system)
    place = "L/d = {}" if curves.against == RATIO else f"L = {{}} {unit}"
    sheet.rule(level, level_text)
    lines, texts = [], []
    for number, (line, label) in enumerate(curves.distinct().items(), sheet.first_style()):
        style, found = line_style(number), crossings(x, values[line], level)
        lines += sheet.axes.plot(x, values[line], label=literal(label), **style)
        sheet.axes.plot(found, np.full(len(found), level), color=style["color"], **RING)
        places = place.format(", ".join(figure(at, 3) for at in found))
        texts.append(f"{label}\n{level_text} at {places}" if len(found) else label)
    sheet.label_lines(lines, texts)
