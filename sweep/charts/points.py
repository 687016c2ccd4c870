"""Naming points of a scatter without hiding one name under another."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from sweep.charts.sheet import BACKING
from sweep.display.figures import literal, shortened
from sweep.engine.source import Array

LONGEST_LABEL = 28
Corner = tuple[int, int]  # the signs of a step across and up


def label_points(
    axes: Axes, points: Array, labels: Array, order: Iterable[int], corners: Sequence[Corner]
) -> None:
    """Label rows of `points`, in `order`, at the first of `corners` that has room.

    Call it when all else is drawn, as it needs the final layout.
    """
    axes.figure.draw_without_rendering()  # type: ignore[union-attr]
    frame = axes.get_window_extent()
    taken = [text.get_window_extent() for text in axes.texts]
    taken += [legend.get_window_extent()] if (legend := axes.get_legend()) else []
    for index in order:
        for across, up in corners:
            text = axes.annotate(
                literal(shortened(labels[index], LONGEST_LABEL)), points[index],
                (9 * across, 7 * up), textcoords="offset points", fontsize=8, bbox=BACKING,
                ha="left" if across > 0 else "right", va="center", in_layout=False,
            )  # fmt: skip
            box = text.get_window_extent().padded(1.5)
            if _inside(box, frame) and not box.count_overlaps(taken):
                taken.append(box)
                _tie(axes, points[index], 9 * across, 7 * up)
                break
            text.remove()


def _inside(box: Bbox, frame: Bbox) -> bool:
    return bool(np.all(box.min >= frame.min) and np.all(box.max <= frame.max))


def _tie(axes: Axes, point: Array, across: float, up: float) -> None:
    line = {"arrowstyle": "-", "linewidth": 0.6, "color": "0.2", "shrinkA": 1, "shrinkB": 1}
    axes.annotate("", tuple(point), (across, up), textcoords="offset points", arrowprops=line)
