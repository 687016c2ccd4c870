"""The page that every chart is drawn on: title, caption, scales and direct labels."""

import logging
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D

from sweep.charts.scope import Scope
from sweep.display.figures import literal, new_figure, style_axes
from sweep.display.text import figure
from sweep.engine.source import Array

log = logging.getLogger("sweep")

WIDTH = 9.0  # inches
CAPTION_COLUMNS, CAPTION_LINE_HEIGHT = 135, 0.15
LABEL_SIZE = 8.5  # points
BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
HALO = [patheffects.withStroke(linewidth=3, foreground="white")]


def new_sheet(scope: Scope, title: str, height: float = 5.2) -> Axes:
    """The axes of a new figure, with the scope's caption, which is also logged."""
    caption = scope.caption()
    log.info(caption)
    lines = textwrap.wrap(caption, CAPTION_COLUMNS)
    page = new_figure(WIDTH, height + CAPTION_LINE_HEIGHT * len(lines))
    page.get_layout_engine().set(w_pad=0.09, h_pad=0.09)  # type: ignore[union-attr, call-arg]
    page.suptitle(literal(title), x=0.012, ha="left", fontsize=13, fontweight="bold")
    page.supxlabel(literal("\n".join(lines)), x=0.012, ha="left", fontsize=8, color="0.2")
    axes = page.subplots()
    style_axes(axes)
    return axes


def set_scale(axes: Axes, name: str, values: Array, ratio: float) -> bool:
    """Make the "x" or "y" axis logarithmic if the values are positive and further apart than
    `ratio`, and tell whether it is. Either way it is ruled for reading values.
    """
    axis: Axis = getattr(axes, f"{name}axis")
    low, high = np.nanmin(values), np.nanmax(values)
    logarithmic = bool(low > 0 and high > ratio * low)
    if logarithmic:
        axes.set(**{f"{name}scale": "log"})
        steps = (1,) if high > 1e5 * low else (1, 2, 5) if high > 20 * low else (1, 1.5, 2, 3, 5, 7)
        axis.set_major_locator(ticker.LogLocator(subs=steps, numticks=15))
        axis.set_minor_locator(ticker.LogLocator(subs=range(1, 10), numticks=15))
        axis.set_minor_formatter(ticker.NullFormatter())
    else:
        axis.set_major_locator(ticker.MaxNLocator(10, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(ticker.AutoMinorLocator())
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: figure(value, 7)))
    return logarithmic


def rule(axes: Axes, level: float, text: str) -> None:
    """A labelled horizontal line, such as the threshold."""
    axes.axhline(level, color="0.15", linewidth=1, zorder=1.8, label=text)
    axes.annotate(
        text, (1, level), (-4, 3), xycoords=axes.get_yaxis_transform(), textcoords="offset points",
        ha="right", fontsize=9, fontweight="bold", path_effects=HALO,
    )  # fmt: skip


def dot(axes: Axes, x: Array, y: float, colour: str) -> None:
    """Ring the points at which a line crosses a level."""
    axes.plot(x, np.full(len(x), y), "o", color=colour, markerfacecolor="white", markersize=5.5)


def label_lines(axes: Axes, lines: Sequence[Line2D], texts: Sequence[str]) -> None:
    """Name each line in the right margin, level with its end, beside a sample of its dashes."""
    to_axes = axes.transScale + axes.transLimits
    points = [np.asarray(line.get_xydata()) for line in lines]
    ends = to_axes.transform([xy[np.isfinite(xy[:, 1])][-1] for xy in points])
    gap = 0.045 * max(text.count("\n") + 1 for text in texts)
    heights = spread(ends[:, 1], gap, gap / 2, 1 - gap / 2)
    margin: dict[str, Any] = {"transform": axes.transAxes, "clip_on": False}
    for line, text, (x, y), height in zip(lines, texts, ends, heights, strict=True):
        colour = line.get_color()
        if x > 0.99 and 0 <= y <= 1:
            tie = Line2D([1.003, 1.03], [y, height], color=colour, lw=0.6, label="_tie", **margin)
            axes.add_artist(tie)
        sample = Line2D([1.03, 1.085], [height, height])
        sample.update_from(line)
        sample.set(label="_sample", **margin)
        axes.add_artist(sample)
        axes.text(1.095, height, literal(text), va="center", fontsize=LABEL_SIZE, **margin)


def spread(wanted: Array, gap: float, low: float, high: float) -> Array:
    """Places between `low` and `high`, near the `wanted` ones, in their order and `gap` apart."""
    gap = min(gap, (high - low) / max(len(wanted) - 1, 1))
    order, steps = np.argsort(wanted, kind="stable"), gap * np.arange(len(wanted))
    slack = wanted[order] - steps
    centred = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    places = np.empty(len(wanted))
    places[order] = np.clip(centred, low, high - steps[-1]) + steps
    return places


def rounded_up(value: float) -> float:
    """The next round number, for the end of an axis."""
    decade = 10 ** math.floor(math.log10(value))
    return next(s * decade for s in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if s * decade >= value * 0.999)
