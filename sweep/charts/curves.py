"""Charts of curves against the span-to-depth ratio: the share, the modulus and the models."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from sweep.answers.design.longest_span import IMPOSED
from sweep.answers.design.members import names_in
from sweep.charts.captions import percent
from sweep.charts.lines import RATIO, Curves, choose_curves
from sweep.charts.scope import Scope
from sweep.charts.sheet import dot, label_lines, new_sheet, rule, set_scale
from sweep.charts.values import crossings
from sweep.display.figures import line_style, literal
from sweep.display.text import figure
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.mechanics.case_variables import scales_with_modulus
from sweep.units.kinds import KINDS
from sweep_kernels import items as it


def draw_share(scope: Scope, x: str | None = None, by: str | None = None) -> Axes:
    """Shear's share of the deflection, with the threshold marked."""
    return _share_sheet(choose_curves(scope, x, by), "Share of the deflection that is due to shear")


def draw_models(scope: Scope, x: str | None = None) -> Axes:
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


def draw_modulus(scope: Scope, x: str | None = None, by: str | None = None) -> Axes:
    """Apparent over true modulus, which is bending over total deflection (NACA 180, figure 8)."""
    scales = scales_with_modulus(scope.study.beams)
    if not scales.any():
        raise SweepError(
            "a beam on springs has no apparent modulus, nor has one with settlement or heat, as "
            "its deflection does not scale with 1/E; use --kind share"
        )
    imposed = np.isin(scope.study.beams.items[:, it.KIND], IMPOSED).any()
    reason = "they have springs, settlement or heat" if imposed else "they rest on springs"
    curves = choose_curves(scope.keeping("beam", scales, reason), x, by)
    axes = _new_sheet(curves, "Apparent over true modulus of elasticity")
    axes.set_ylabel("apparent E over true E [%]")
    kept, level = 100 * (1 - curves.shares), 100 * (1 - scope.threshold)
    set_scale(axes, "y", kept, np.inf)
    lowest = min(np.nanmin(kept), level - 1)
    axes.set_ylim(10 * np.floor(lowest / 10), max(100, np.nanmax(kept)) + 1)
    _draw_lines(axes, curves, kept, level)
    return axes


def _share_sheet(curves: Curves, title: str) -> Axes:
    axes = _new_sheet(curves, title)
    axes.set_ylabel("shear over total deflection [%]")
    shares, level = 100 * curves.shares, 100 * curves.scope.threshold
    low, high = min(np.nanmin(shares), level), max(np.nanmax(shares), level)
    if set_scale(axes, "y", np.array([low, high]), 10):
        axes.set_ylim(max(low, level / 1000) / 1.2, min(1.3 * high, 100))
    else:
        axes.set_ylim(1.1 * min(low, 0) - 0.01 * high, 1.1 * high)
    _draw_lines(axes, curves, shares, level)
    return axes


def _new_sheet(curves: Curves, title: str) -> Axes:
    scope = curves.scope
    if missing := int(np.isnan(curves.shares).all(axis=1).sum()):
        scope = scope.noting(f"No case is left of {missing} of the {len(curves.shares)} lines.")
    if np.nanmin(curves.shares) < -1e-9:
        scope = scope.noting("Where the share is negative, shear lessens the largest deflection.")
    if curves.against == RATIO:
        scope = scope.noting("Curves are solved at each ratio, also beyond the study's spans.")
    axes = new_sheet(scope, title)
    x = curves.x / _x_scale(curves)
    set_scale(axes, "x", x, 200)
    axes.set_xlim(x[0], x[-1])
    ratio = curves.against == RATIO
    axes.set_xlabel("span over depth, L/d" if ratio else scope.title("span, L", "span"))
    return axes


def _x_scale(curves: Curves) -> float:
    return 1.0 if curves.against == RATIO else curves.scope.scale("span")


def _draw_lines(axes: Axes, curves: Curves, values: Array, level: float) -> None:
    """Draw `values`, in percent, and say where each line crosses `level`."""
    x, level_text = curves.x / _x_scale(curves), percent(level / 100)
    unit = KINDS["span"].unit(curves.scope.system)
    place = "L/d = {}" if curves.against == RATIO else f"L = {{}} {unit}"
    rule(axes, level, level_text)
    lines, texts = [], []
    for number, (line, label) in enumerate(curves.distinct().items()):
        style, found = line_style(number), crossings(x, values[line], level)
        lines += axes.plot(x, values[line], label=literal(label), **style)
        dot(axes, found, level, style["color"])
        places = place.format(", ".join(figure(at, 3) for at in found))
        texts.append(f"{label}\n{level_text} at {places}" if len(found) else label)
    label_lines(axes, lines, texts)
