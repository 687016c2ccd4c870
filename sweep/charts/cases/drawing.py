"""Any variable against any parameter, as lines or as a map of the share."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sweep.charts.captions import noun, percent, side_title, value_text
from sweep.charts.cases.lattice import Lattice
from sweep.charts.cases.series import Series, choose_series
from sweep.charts.contours import draw_grid
from sweep.charts.grid import MOST_STEPS, Grid, Quantity
from sweep.charts.lines import MOST_LINES, POINTS, joined_labels
from sweep.charts.sheets.sheet import Sheet
from sweep.display.figures import line_style, literal, shortened
from sweep.engine.source import Array
from sweep.errors import SweepError, suggestion
from sweep.study.variables import VARIABLES

SHARE = "shear_fraction"
MARKERS = "os^Dv<>P"
MOST_MARKERS = 30  # on a line


def draw_lines(
    lattice: Lattice, x: str | None = None, y: str | None = None, by: str | None = None
) -> Sheet:
    """A line through the cases for each value of `by`."""
    y = _variable(lattice, y)
    field = lattice.fields[y]
    series = choose_series(lattice, y, {"x": x, "by": by}, (POINTS, MOST_LINES))
    levels = {SHARE: (lattice.threshold, percent(lattice.threshold)), "utilisation": (1, "limit")}
    side = lattice.title(noun(y), field.kind) if y in VARIABLES else field.long_name
    title = field.long_name[:1].upper() + field.long_name[1:]
    return _draw(series, title, side, lattice.scale(field.kind), levels.get(y))


def draw_kept_modulus(lattice: Lattice, x: str | None = None, by: str | None = None) -> Sheet:
    """Apparent over true modulus, which is one less the share."""
    series = choose_series(
        lattice, _variable(lattice, SHARE), {"x": x, "by": by}, (POINTS, MOST_LINES)
    )
    series = replace(series, cases=series.cases.assign(value=1 - series.cases["value"]))
    title, level = "Apparent over true modulus of elasticity", 1 - lattice.threshold
    return _draw(series, title, "apparent E over true E [%]", 0.01, (level, percent(level)))


def draw_case_map(lattice: Lattice, x: str | None = None, y: str | None = None) -> Sheet:
    """The share over two coordinates. Where several cases meet, it is the greatest."""
    found = choose_series(lattice, _variable(lattice, SHARE), {"x": x, "y": y}, (MOST_STEPS,) * 2)
    cells = found.cases.groupby(["by", "x"])["value"].max().unstack()
    lattice = found.lattice
    if found.cases.duplicated(["by", "x"]).any():
        lattice = lattice.noting("Where several cases meet, the greatest share is shown.")
    sides = (
        Quantity(name, name, lattice.fields[name].kind, steps.to_numpy())
        for name, steps in ((found.x, cells.columns), (found.by, cells.index))
    )
    return draw_grid(Grid(lattice, next(sides), next(sides), cells.to_numpy()))


def _variable(lattice: Lattice, name: str | None) -> str:
    """`name` if it is a variable. None stands for the share, or else for the first."""
    known = [n for n, one in lattice.fields.items() if not one.is_coordinate and one.kind != "text"]
    name = name or (SHARE if SHARE in known or not known else known[0])
    if name in known:
        return name
    if name in VARIABLES:
        raise SweepError(
            f'the dataset has no "{name}"; add it to the variables of [output], or give the config'
        )
    if name in lattice.fields:
        raise SweepError(
            f'y: "{name}" is no variable; to run it up the side, choose the kind "map"'
        )
    hint = suggestion(str(name), known) or f"; there are {', '.join(known)}"
    raise SweepError(f'y: no variable "{name}"{hint}')


def _draw(
    series: Series, title: str, side: str, scale: float, level: tuple[float, str] | None
) -> Sheet:
    lattice, cases = series.lattice, series.cases.replace([np.inf, -np.inf], np.nan)
    lattice.require(cases["value"].to_numpy())
    if missing := int(cases["value"].isna().sum()):
        lattice = lattice.noting(f"{missing:,} of the {len(cases):,} cases have no value here.")
    sheet = lattice.sheet(title)
    cases = cases.assign(x=_lay_across(sheet, series), value=cases["value"] / scale)
    sheet.scale("y", cases["value"].to_numpy(), 200)
    sheet.axes.set_ylabel(literal(side))
    if level:
        sheet.rule(level[0] / scale, level[1])
    lines, groups = [], _distinct(series, cases)
    for number, (label, own) in enumerate(groups, sheet.first_style()):
        style = _style(series, own, number)
        lines += sheet.axes.plot(own["x"].to_numpy(), own["value"].to_numpy(), **style)
        lines[-1].set_label(literal(label))
    sheet.label_lines(lines, [label for label, _ in groups])
    return sheet


def _lay_across(sheet: Sheet, series: Series) -> Array:
    """Scale and label the x axis, and tell where each case lies on it."""
    lattice, values = series.lattice, series.cases["x"]
    if (kind := lattice.fields[series.x].kind) == "text":
        places, names = pd.factorize(values)
        sheet.names("x", names.tolist(), 32)
        sheet.limit("x", -0.5, len(names) - 0.5)
        sheet.axes.set_xlabel(literal(noun(series.x)))
        return np.asarray(places, dtype=float)
    places = values.to_numpy(float) / lattice.scale(kind)
    sheet.scale("x", places, 200)
    sheet.axes.set_xlabel(literal(lattice.title(side_title(series.x), kind)))
    return np.asarray(places)


def _distinct(series: Series, cases: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Each line that has a value, named for all that coincide with it."""
    lattice, kind = series.lattice, series.lattice.fields[series.by].kind
    lines: list[tuple[list[str], pd.DataFrame]] = []
    for value, own in cases.groupby("by", sort=kind != "text"):
        own = own.sort_values("x", kind="stable")[["x", "value"]]
        label = value_text(value, kind, lattice.system)
        label = label if kind == "text" else f"{shortened(noun(series.by), 18)} {label}"
        same = next((labels for labels, other in lines if _coincide(own, other)), None)
        if same is not None:
            same.append(label)
        elif own["value"].notna().any():
            lines.append(([label], own))
    return [(joined_labels(labels), own) for labels, own in lines]


def _coincide(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=1e-9, atol=0, equal_nan=True)


def _style(series: Series, own: pd.DataFrame, number: int) -> dict[str, Any]:
    """Names, rows and a catalogue's entries are points, since nothing lies between them."""
    style, marker = line_style(number), MARKERS[number % len(MARKERS)]
    is_named = series.lattice.fields[series.x].kind == "text" or series.dim == "row"
    if is_named or not own["x"].is_unique:
        return style | {"linestyle": "", "marker": marker, "ms": 4.5, "markerfacecolor": "none"}
    marked = len(own) <= MOST_MARKERS or own["value"].count() == 1
    return style | {"marker": marker, "ms": 3.5} if marked else style
