"""Naming lines in the right margin, level with their ends."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from sweep.charts.sheets.fitting import Room
from sweep.display.figures import literal, shortened
from sweep.engine.source import Array

LABEL_SIZE = 8.5  # points
TIE, SAMPLE, GAP = 0.18, 0.36, 0.06  # inches at full size
WIDEST = 0.32  # of the figure, for a name


class MarginLabels:
    """A text for each line that ends at a row of `ends`. With `lines`, each has a sample of it.

    A text's first line is the name; the rest is left out where room is short.
    """

    def __init__(
        self, axes: Axes, ends: Array, texts: Sequence[str], lines: Sequence[Line2D] = ()
    ) -> None:
        self.axes, self.ends, self.words = axes, ends, texts
        corner = ScaledTranslation(1, 0, axes.transAxes)  # type: ignore[arg-type]
        inches = axes.figure.dpi_scale_trans + corner
        margin: dict[str, Any] = {
            "transform": blended_transform_factory(inches, axes.transAxes),
            "clip_on": False,
        }
        self.texts = [axes.text(0, 0.5, "", va="center", size=LABEL_SIZE, **margin) for _ in texts]
        self.ties = [Line2D([], [], color=n.get_color(), lw=0.6, **margin) for n in lines]
        self.samples = [Line2D([], []) for _ in lines]
        for line, tie, sample in zip(lines, self.ties, self.samples, strict=True):
            sample.update_from(line)
            sample.set(label="_sample", **margin)
            tie.set(label="_tie", in_layout=False)
            axes.add_artist(tie)
            axes.add_artist(sample)

    def size(self, room: Room) -> None:
        """Choose the words, and their distance from the axes."""
        start = (GAP + (TIE + SAMPLE) * bool(self.samples)) * room.scale**2
        for text, words in zip(self.texts, self.words, strict=True):
            name, *more = words.split("\n")
            letters = max(8, int(WIDEST * room.width * 72 / (0.55 * float(text.get_fontsize()))))
            lines = [shortened(name, letters), *([] if room.compact else more)]
            text.set(text=literal("\n".join(lines)), x=start)

    def place(self, room: Room) -> None:
        """Spread the labels, and tie each to its line if that reaches the margin."""
        with np.errstate(all="ignore"):
            ends = np.nan_to_num(
                (self.axes.transScale + self.axes.transLimits).transform(self.ends)
            )
        gap = 1.15 * max(room.box(text).height for text in self.texts) / self.axes.bbox.height
        heights = spread(ends[:, 1], gap, min(gap / 2, 0.1), max(1 - gap / 2, 0.9))
        tie, end = np.array([TIE, TIE + SAMPLE]) * room.scale**2
        for index, ((x, y), height) in enumerate(zip(ends, heights, strict=True)):
            self.texts[index].set_y(height)
            if self.samples:
                self.samples[index].set_data([tie, end], [height, height])
                self.ties[index].set(data=([0.02, tie], [y, height]))
                self.ties[index].set_visible(bool(x > 0.94 and 0 <= y <= 1))


def spread(wanted: Array, gap: float, low: float, high: float) -> Array:
    """Places between `low` and `high`, near the `wanted` ones, in their order and `gap` apart."""
    gap = min(gap, (high - low) / max(len(wanted) - 1, 1))
    order, steps = np.argsort(wanted, kind="stable"), gap * np.arange(len(wanted))
    slack = wanted[order] - steps
    centred = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    places = np.empty(len(wanted))
    places[order] = np.clip(centred, low, high - steps[-1]) + steps
    return places
