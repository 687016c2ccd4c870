"""`sweep.chart`, and the kinds of chart."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from inspect import signature
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sweep.answers.design.criteria import Criteria, Limit
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike
from sweep.charts.cases.drawing import SHARE, draw_case_map, draw_kept_modulus, draw_lines
from sweep.charts.cases.lattice import Lattice
from sweep.charts.cases.origins import DatasetCases, StudyCases
from sweep.charts.contours import draw_map
from sweep.charts.critical import MOST_BARS, draw_critical, draw_critical_designs
from sweep.charts.curves import draw_models, draw_modulus, draw_share, with_modulus
from sweep.charts.deflection import draw_deflection
from sweep.charts.designs import axis_shaped, design_dim, each_scope, held_scope
from sweep.charts.longest_span import draw_longest_span
from sweep.charts.pareto import draw_pareto
from sweep.charts.scope import LABELLED_AXES, Scope
from sweep.charts.sheets.look import Look
from sweep.charts.sheets.sheet import Sheet
from sweep.charts.sources import dataset_in, study_in
from sweep.charts.values import RATIO
from sweep.errors import SweepError, either, suggestion
from sweep.study.study import Study
from sweep.study.variables import AXES

# Each takes a Scope and, by name, those of `x`, `y`, `by`, `case` and `limits` that apply to it.
CHARTS: dict[str, Callable[..., Sheet]] = {
    "share": draw_share,
    "map": draw_map,
    "critical": draw_critical,
    "deflection": draw_deflection,
    "modulus": draw_modulus,
    "models": draw_models,
    "pareto": draw_pareto,
    "span": draw_longest_span,
}
# The kinds that can also be drawn through cases as they are. Each takes a Lattice.
OF_CASES: dict[str, Callable[..., Sheet]] = {
    "share": draw_lines,
    "map": draw_case_map,
    "modulus": draw_kept_modulus,
    "models": lambda lattice, x=None: draw_lines(lattice, x, SHARE, "shear_model"),
}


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
    ax: Axes | None = None,
    figsize: Sequence[float] | str | None = None,
    xscale: str | None = None,
    yscale: str | None = None,
    caption: bool | None = None,
) -> Figure:
    """Draw a chart of a store, a config or a dataset, and return the Matplotlib figure.

    `kind` is "share", "map", "critical", "deflection", "modulus", "models", "pareto" or "span".
    `x` names the parameter that runs across, `y` the variable or a map's other side, and `by` what
    is compared. All else is held at one entry, which `where` can choose and the caption states.
    "span" draws the longest span against the load of `case`, within the checks and the limits.

    The chart goes into `ax`, or else a new figure of `figsize` inches. `xscale` and `yscale` are
    "linear" or "log". `caption` says whether to show one; by default only a new figure does.
    """
    if not isinstance(kind, str) or kind not in CHARTS:
        raise SweepError(f'kind: no chart "{kind}"{suggestion(str(kind), CHARTS)}')
    look = Look.of(ax, figsize, xscale, yscale, caption)
    limits = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    options = _options(kind, x=x, y=y, by=by, case=case, limits=limits if limits.tests else None)
    asked = shear_above, where, units
    if kind in ("share", "map") and (dataset := dataset_in(source)) is not None:
        lattice = replace(Lattice.of(DatasetCases(dataset), *asked), look=look)
        return OF_CASES[kind](lattice, **options).finish()
    study = study_in(source, kind == "span")
    if _needs_cases(study, kind, options):
        lattice = replace(Lattice.of(StudyCases(study), *asked), look=look)
        if kind == "modulus":
            lattice = with_modulus(lattice, study.beams.take(lattice.picks["beam"]))
        return OF_CASES[kind](lattice, **options).finish()
    if kind == "share":
        options.pop("y", None)
    if study.designs is None:
        return CHARTS[kind](replace(Scope.of(study, *asked, kind), look=look), **options).finish()
    lattice = Lattice.of(StudyCases(study), *asked, solved="span" if kind == "span" else None)
    return _of_designs(study, replace(lattice, look=look), kind, options).finish()


def _of_designs(study: Study, lattice: Lattice, kind: str, options: dict[str, Any]) -> Sheet:
    """A chart that solves for itself, of a study with parameters or rows."""
    swept = [own for own in lattice.picks if own not in AXES and lattice.count(own) > 1]
    shaped = {own: axis_shaped(study, own, kind) for own in swept}
    dim = design_dim(lattice, options.get("by"))
    if kind in ("critical", "span") and "by" not in options and lattice.count("section") == 1:
        dim = next((own for own in swept if shaped[own] or kind == "critical"), None)
    if dim and kind == "critical":
        return draw_critical_designs(list(each_scope(study, lattice, kind, dim, MOST_BARS)))
    if dim and not shaped[dim]:
        raise SweepError(
            f"by: this chart shows one beam, and {dim} changes more than its section or material; "
            f'hold it, as in --where "{dim} = VALUE"'
        )
    free = [own for own in swept if own == dim or (kind == "pareto" and shaped[own] == "section")]
    options |= {"by": shaped[dim]} if dim else {}
    return CHARTS[kind](held_scope(study, lattice, kind, free), **options)


def _options(kind: str, **given: Any) -> dict[str, Any]:
    """Those that are given, if this kind takes them."""
    options = {name: value for name, value in given.items() if value}
    for name, value in options.items():
        if name != "limits" and not isinstance(value, str):
            raise SweepError(f"{name}: give one name, not {value!r:.60}")
        drawers = (CHARTS | OF_CASES).items()
        takers = [other for other, draw in drawers if name in signature(draw).parameters]
        if kind not in takers:
            raise SweepError(
                f'{name}: the "{kind}" chart does not take it; '
                f"leave it out, or choose the kind {either(takers)}"
            )
    return options


def _needs_cases(study: Study, kind: str, options: dict[str, Any]) -> bool:
    """Whether it is other than a curve of the share, which is solved between the study's spans."""
    if kind not in OF_CASES or (kind == "map" and study.designs is None):
        return False
    if study.designs is not None and kind != "models":
        return True
    usual = {"x": (RATIO, "span"), "y": (SHARE,), "by": LABELLED_AXES}
    return any(value not in usual[name] for name, value in options.items())
