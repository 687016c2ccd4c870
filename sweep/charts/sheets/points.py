"""Naming points of a scatter without hiding one name under another."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Bbox

from sweep.charts.sheets.fitting import Room
from sweep.charts.sheets.sheet import BACKING, Sheet
from sweep.display.figures import literal, shortened
from sweep.engine.source import Array

LONGEST_LABEL = 28
Corner = tuple[int, int]  # the signs of a step across and up
_TIE = {"arrowstyle": "-", "linewidth": 0.6, "color": "0.2", "shrinkA": 1, "shrinkB": 1}


class PointLabels:
    """Labels for rows of `points`. In `order`, each takes the first of `corners` that has room."""

    def __init__(
        self,
        sheet: Sheet,
        points: Array,
        labels: Array,
        order: Iterable[int],
        corners: Sequence[Corner],
    ) -> None:
        self.sheet, self.corners, self.pairs = sheet, corners, []
        for index in order:
            name = literal(shortened(labels[index], LONGEST_LABEL))
            parts: Any = (name, {"bbox": BACKING}), ("", {"arrowprops": _TIE})
            text, tie = (
                sheet.axes.annotate(
                    words, tuple(points[index]), (0, 0), textcoords="offset points", fontsize=8,
                    va="center", in_layout=False, **more,
                )
                for words, more in parts
            )  # fmt: skip
            self.pairs.append((text, tie))
        sheet.fitter.placing.append(self.place)

    def place(self, room: Room) -> None:
        """Show those that fit."""
        taken = [room.box(text) for text in self.sheet.notes if text.get_visible()]
        if legend := self.sheet.axes.get_legend():
            taken.append(legend.get_window_extent(RendererAgg(1, 1, room.dpi)))
        for text, tie in self.pairs:
            for across, up in self.corners:
                text.xyann = tie.xyann = 9 * across * room.scale, 7 * up * room.scale
                text.set(visible=True, ha="left" if across > 0 else "right")
                box = room.box(text).padded(room.dpi / 72)
                if fits := _inside(box, self.sheet.axes.bbox) and not box.count_overlaps(taken):
                    taken.append(box)
                    break
            text.set_visible(fits)
            tie.set_visible(fits)


def _inside(box: Bbox, frame: Bbox) -> bool:
    return bool(np.all(box.min >= frame.min) and np.all(box.max <= frame.max))
