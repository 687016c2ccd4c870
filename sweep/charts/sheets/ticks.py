"""Ticks that are as close as their labels allow, at whatever size they are drawn."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axis import Axis

from sweep.display.text import figure
from sweep.engine.source import Array

DIGIT, LINE = 0.64, 1.15  # the width of a digit and the height of a line, over the font's size
_LOG_STEPS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))


def _number(value: float, _: object = None) -> str:
    return figure(value, 7)


def _gaps(axis: Any, ticks: Array) -> Array:
    """The distance between neighbouring ticks, over the size of their labels' font."""
    scale = axis.get_transform()
    low, high = scale.transform(np.asarray(axis.get_view_interval(), float))
    dots = axis.axes.bbox.size["xy".index(axis.axis_name)]
    points = np.abs(np.diff(scale.transform(ticks)) / (high - low)) * dots * 72 / axis.figure.dpi
    return points / axis.majorTicks[0].label1.get_fontsize()


class _Legible(ticker.Locator):
    """The finest round values whose labels keep apart, on a linear or a logarithmic scale."""

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        slack = 1e-9 * np.abs([low, high])
        for found in _choices(axis.get_scale() == "log", low, high):
            ticks = found[(found >= low - slack[0]) & (found <= high + slack[1])]
            widths = DIGIT * np.array([len(_number(tick)) for tick in ticks])
            needed = (widths[1:] + widths[:-1]) / 2 + 0.7 if axis.axis_name == "x" else 1.4 * LINE
            if (_gaps(axis, ticks) >= needed).all():
                break
        return ticks

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        """Limits that differ, and that the scale can show."""
        axis: Any = self.axis
        plain = ticker.LogLocator() if axis.get_scale() == "log" else ticker.MaxNLocator()
        plain.set_axis(axis)
        return plain.nonsingular(v0, v1)


def _choices(logarithmic: bool, low: float, high: float) -> Iterator[Array]:
    if logarithmic and high > 2.5 * low:
        powers = 10 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
        for steps in _LOG_STEPS[3 if high > 1e5 * low else int(high > 20 * low) :]:
            yield np.outer(powers, steps).ravel()
        yield from (powers[::stride] for stride in range(2, len(powers)))
        return
    for count in (10, 7, 5, 3, 2):
        yield np.asarray(ticker.MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high))


def rule_numbers(axis: Axis) -> None:
    """Plain numbers, and a finer grid between them."""
    axis.set_major_locator(_Legible())
    axis.set_major_formatter(ticker.FuncFormatter(_number))
    logarithmic = axis.get_scale() == "log"
    fine = ticker.LogLocator(subs=range(1, 10), numticks=15)
    axis.set_minor_locator(fine if logarithmic else ticker.AutoMinorLocator())
    axis.set_minor_formatter(ticker.NullFormatter())


class NameTicks(ticker.Locator):
    """A tick for each of `count` names at 0, 1, 2 and so on, or for as many as fit."""

    def __init__(self, count: int, slanted: bool) -> None:
        self.count, self.needed = count, LINE * (1.5 if slanted else 1)

    def __call__(self) -> Sequence[float]:
        stride = int(np.ceil(self.needed / _gaps(self.axis, np.array([0.0, 1.0]))[0]))
        return list(range(self.count))[::-stride][::-1]
