"""Fitting a chart's text to its size whenever it is drawn, so that it can be resized."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Bbox

FULL_SIZE = 6.5, 3.9  # inches, from which on text has its full size
LEAST_SCALE = 0.68  # of text, at which ticks have 6 points
COMPACT = 0.85  # the scale below which labels say less
PAD = 0.09  # inches
_OUTLINES = TextToPath()


@dataclass(frozen=True)
class Room:
    """What a chart may fill, in inches, and the dots in an inch. `scale` is that of text."""

    width: float
    height: float
    dpi: float
    scale: float

    @property
    def compact(self) -> bool:
        """Whether there is room only for short labels."""
        return self.scale < COMPACT

    def box(self, text: Text) -> Bbox:
        """Where a visible text lies, in dots."""
        return text.get_window_extent(RendererAgg(1, 1, self.dpi))

    def wrap(self, text: Text, words: str, inches: float) -> None:
        """Give `text` these words, in lines that are at most so long."""
        letters = len(words)
        while True:
            text.set_text(textwrap.fill(words, max(letters, 1), break_on_hyphens=False))
            length = self.box(text).size[int(text.get_rotation() == 90)] / self.dpi
            length = max(length, _outline_length(text))
            if length <= inches or letters <= 8:
                return
            letters = min(int(letters * inches / length), letters - 1)


def _outline_length(text: Text) -> float:
    """The longest line as PDF and SVG draw it, in inches."""
    line = max(text.get_text().split("\n"), key=len)
    return _OUTLINES.get_text_width_height_descent(line, text.get_fontproperties(), False)[0] / 72


Step = Callable[[Room], None]


class Fitter(Artist):
    """An artist that draws nothing. It comes first, and readies the others for the present size.

    `sizing` runs when the room changes, `wrapping` also when the resolution does, on which the
    widths of letters depend, and `placing` whenever the axes have been laid out.
    """

    def __init__(self, axes: Axes, owns_figure: bool, usual_height: float) -> None:
        super().__init__()
        self.home, self.owns_figure = axes, owns_figure
        self._full = np.minimum(FULL_SIZE, usual_height * np.array([np.inf, 1]))
        self.sizing: list[Step] = []
        self.wrapping: list[Step] = []
        self.strokes: list[Line2D] = []
        self.placing: list[Step] = []
        self.points: dict[Text, float] = {}  # the full size of each text
        self.ticks: list[Axes] = [axes]
        self._scale, self._sized = 1.0, Room(0, 0, 0, 1)
        self.set(zorder=-math.inf, in_layout=False)
        axes.add_artist(self)

    def room(self) -> Room:
        """The figure, or the cell of a user's axes with its share of the margins."""
        page: Any = self.home.figure
        size, cell = page.bbox.size / page.dpi, self.home.get_subplotspec()
        if not self.owns_figure:
            part = cell.get_position(page) if cell else self.home.get_position(original=True)
            size = size * np.minimum(1.25 * np.array(part.size), 1)
        scale = float(np.clip(min(size.round(6) / self._full), LEAST_SCALE, 1))
        return Room(round(size[0], 6), round(size[1], 6), page.dpi, scale)

    def size(self) -> bool:
        """Fit to the room, and tell whether that had changed."""
        room, last = self.room(), self._sized
        resized = (room.width, room.height) != (last.width, last.height)
        if resized:
            self._scale_text(room.scale)
        self._sized = room
        for step in self.sizing * resized + self.wrapping * (room != last):
            step(room)
        return resized

    def _scale_text(self, scale: float) -> None:
        """A size that the user has set since is left alone."""
        for text, points in self.points.items():
            if math.isclose(float(text.get_fontsize()), points * self._scale):
                text.set_fontsize(points * scale)
        for axis in (axis for axes in self.ticks for axis in (axes.xaxis, axes.yaxis)):
            if axis.get_tick_params().get("labelsize") == 9 * self._scale:
                axis.set_tick_params(labelsize=9 * scale, length=3.5 * scale, pad=3.5 * scale**2)
                axis.labelpad = 4 * scale**2
        for line in self.strokes:
            line.set(lw=line.get_linewidth() * scale / self._scale)
            line.set(ms=line.get_markersize() * scale / self._scale)
        self._scale = scale

    def place(self) -> None:
        """Fit to where the axes now lie."""
        room = self.room()
        for step in self.placing:
            step(room)

    def draw(self, renderer: object) -> None:
        """Matplotlib calls this before it draws the rest of the axes."""
        self.size()
        self.place()


class FittedLayout(ConstrainedLayoutEngine):
    """Constrained layout that first lets the chart fit itself to the figure."""

    def __init__(self, fitter: Fitter) -> None:
        super().__init__()
        self.fitter = fitter

    def execute(self, fig: Any) -> Any:
        """Labels depend on the layout and it on them, so a new size takes two passes."""
        if self.fitter.size():
            pad = PAD * self.fitter.room().scale ** 2
            self.set(w_pad=pad, h_pad=pad)
            super().execute(fig)
            self.fitter.place()
        return super().execute(fig)


def hide_overlaps(room: Room, texts: list[Text], taken: list[Bbox]) -> None:
    """Show each of `texts` that covers neither an earlier one nor what is `taken`."""
    for text in texts:
        text.set_visible(True)
        box = room.box(text)
        text.set_visible(not box.count_overlaps(taken))
        taken += [box] if text.get_visible() else []
