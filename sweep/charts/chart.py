"""`sweep.chart`, and the kinds of chart."""

from collections.abc import Callable
from inspect import signature
from typing import cast

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sweep.answers.design.criteria import Criteria, Limit
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike
from sweep.charts.contours import draw_map
from sweep.charts.critical import draw_critical
from sweep.charts.curves import draw_models, draw_modulus, draw_share
from sweep.charts.deflection import draw_deflection
from sweep.charts.longest_span import draw_longest_span
from sweep.charts.pareto import draw_pareto
from sweep.charts.scope import Scope
from sweep.errors import SweepError, either, suggestion

# Each takes a Scope and, by name, those of `x`, `y`, `by`, `case` and `limits` that apply to it.
CHARTS: dict[str, Callable[..., Axes]] = {
    "share": draw_share,
    "map": draw_map,
    "critical": draw_critical,
    "deflection": draw_deflection,
    "modulus": draw_modulus,
    "models": draw_models,
    "pareto": draw_pareto,
    "span": draw_longest_span,
}
JOINING_CHECKS = ("pareto", "span")


def chart(
    source: SourceLike,
    kind: str = "share",
    *,
    shear_above: float | str = 0.1,
    where: Where = None,
    x: str | None = None,
    y: str | None = None,
    by: str | None = None,
    units: str | None = None,
    case: str | None = None,
    deflection_limit: Limit = None,
    bending_stress_limit: Limit = None,
    shear_stress_limit: Limit = None,
) -> Figure:
    """Draw a lookup chart of a store or a config, and return the Matplotlib figure.

    `kind` is "share", "map", "critical", "deflection", "modulus", "models", "pareto" or "span".
    `x` and `y` name the quantities along the sides, and `by` the axis whose entries are compared.
    Other axes are held at one entry, which `where` can choose; the caption states every choice.
    "span" draws the longest span against the load of `case`, within the checks and the limits.
    """
    if not isinstance(kind, str) or kind not in CHARTS:
        raise SweepError(f'kind: no chart "{kind}"{suggestion(str(kind), CHARTS)}')
    limits = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    given = {"x": x, "y": y, "by": by, "case": case, "limits": limits if limits.tests else None}
    options = {name: value for name, value in given.items() if value}
    for name in options:
        takers = [other for other, draw in CHARTS.items() if name in signature(draw).parameters]
        if kind not in takers:
            raise SweepError(
                f'{name}: the "{kind}" chart does not take it; '
                f"leave it out, or choose the kind {either(takers)}"
            )
    scope = Scope.of(source, shear_above, where, units, kind in JOINING_CHECKS, kind == "span")
    return cast(Figure, CHARTS[kind](scope, **options).figure)
