"""The axes of one chart, with its title, caption, scales and labels."""

import logging
import math
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, cast

import numpy as np
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text

from sweep.charts.sheets.fitting import PAD, FittedLayout, Fitter, Room, hide_overlaps
from sweep.charts.sheets.look import Look
from sweep.charts.sheets.margin import LABEL_SIZE, MarginLabels
from sweep.charts.sheets.ticks import NameTicks, rule_numbers
from sweep.display.figures import literal, new_figure, shortened, style_axes
from sweep.engine.source import Array
from sweep.errors import SweepError

log = logging.getLogger("sweep")

WIDTH = 9.0  # inches
CAPTION_COLUMNS, CAPTION_LINE_HEIGHT = 145, 0.14
CAPTION_SHARE, LEAST_CAPTION = 0.3, 4.5  # the most of the height, and the least size in points
BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
HALO = [patheffects.withStroke(linewidth=3, foreground="white")]


class Sheet:
    """A new figure, or the user's axes. The caption is logged even where it is not shown.

    `notes` are texts in the axes, of which one is hidden if it would cover an earlier one.
    """

    def __init__(self, look: Look, title: str, caption: str, height: float = 5.2) -> None:
        log.info(caption)
        self.look, self.is_guest = look, look.axes is not None
        height += look.caption * CAPTION_LINE_HEIGHT * math.ceil(len(caption) / CAPTION_COLUMNS)
        self.axes: Axes = look.axes or new_figure(*look.size or (WIDTH, height)).subplots()
        self._others = {*self.axes.texts, *self.axes.lines}
        self._least: dict[str, float] = {}
        self._legend: Any = None
        self.notes: list[Text] = []
        self.fitter = Fitter(self.axes, not self.is_guest, height)
        self.fitter.placing.append(self._place)
        style_axes(self.axes)
        self._headings = [self._title(literal(title))]
        self._caption = self._new_caption(literal(caption)) if look.caption else None

    def _title(self, words: str) -> Text:
        if not self.is_guest:
            return self.axes.figure.suptitle(words, x=0.012, ha="left", size=13, weight="bold")
        has_one = self.axes.get_title("center") or self.axes.get_title("right")
        words = self.axes.get_title("left") or ("" if has_one else words)
        return self.axes.set_title(words, loc="left", size=10, weight="bold")

    def _new_caption(self, words: str) -> Text:
        self._words = self._shown = words  # unless the user gives it others
        style: dict[str, Any] = {"ha": "left", "size": 8, "color": "0.2"}
        if not self.is_guest:
            return self.axes.figure.supxlabel(words, x=0.012, **style)
        below = self.axes.transAxes, self.axes.xaxis.label
        offset: Any = {"xycoords": below, "textcoords": "offset points"}
        return self.axes.annotate(words, (0, 0), (0, -4), va="top", **offset, **style)

    def scale(self, name: str, values: Array, ratio: float) -> bool:
        """Rule the "x" or "y" axis, and tell whether it is logarithmic.

        Unless the user chose, it is if the values are positive and further apart than `ratio`.
        """
        low, high = np.nanmin(values), np.nanmax(values)
        asked, axis = getattr(self.look, f"{name}scale"), getattr(self.axes, f"{name}axis")
        asked = asked or ("log" if axis.get_scale() == "log" else None)
        if logarithmic := asked == "log" if asked else bool(low > 0 and high > ratio * low):
            if not high > 0:
                raise SweepError(f"{name}scale: no value is above zero; use a linear scale")
            self._least[name] = max(values[values > 0].min(), high * 1e-12)
            getattr(self.axes, f"set_{name}scale")("log")
        elif asked:
            getattr(self.axes, f"set_{name}scale")("linear")
        rule_numbers(axis)
        return logarithmic

    def limit(self, name: str, low: float, high: float) -> None:
        """Set the ends of an axis. A logarithmic one cannot start at zero."""
        low = self._least[name] / 1.3 if name in self._least and low <= 0 else low
        getattr(self.axes, f"set_{name}lim")(low, high)

    def names(self, name: str, labels: Sequence[str], longest: int) -> NameTicks:
        """Put labels at 0, 1, 2 and so on of the "x" or "y" axis."""
        if getattr(self.look, f"{name}scale") == "log":
            raise SweepError(f"{name}scale: this side has names, which have no logarithm")
        axis, ticks = getattr(self.axes, f"{name}axis"), NameTicks(len(labels), name == "x")
        axis.set_major_locator(ticks)
        axis.set_major_formatter(ticker.FuncFormatter(partial(self._name, name, labels, longest)))
        for label in axis.get_majorticklabels() if name == "x" else ():
            label.set(rotation=50, ha="right", rotation_mode="anchor")
        return ticks

    def _name(self, side: str, labels: Sequence[str], longest: int, at: float, _: object) -> str:
        room = self.fitter.room()
        letters = int((5 * room.width if side == "y" else 3.6 * room.height) / room.scale)
        return literal(shortened(str(labels[round(at) % len(labels)]), min(longest, letters)))

    def rule(self, level: float, text: str) -> None:
        """A labelled horizontal line, such as the threshold."""
        self.axes.axhline(level, color="0.15", linewidth=1, zorder=1.8, label=text)
        self.note(
            text, (1, level), (-4, 3), xycoords=self.axes.get_yaxis_transform(), ha="right",
            fontweight="bold",
        )  # fmt: skip

    def note(self, text: str, at: Any, offset: tuple[float, float], **more: Any) -> None:
        """A text at an offset in points from a place in the axes."""
        usual: dict[str, Any] = {"fontsize": 9, "path_effects": HALO, "textcoords": "offset points"}
        self.notes.append(self.axes.annotate(text, at, offset, **usual | more))

    def label_lines(self, lines: Sequence[Line2D], texts: Sequence[str]) -> None:
        """Name lines in the margin. In a user's axes, which may have none, a legend does.

        It does so for points without a line too.
        """
        if self.is_guest or any(line.get_linestyle() == "None" for line in lines):
            for line in lines:
                line.set_gid("sweep-line")
            named = [line for line in self.axes.lines if line.get_gid() == "sweep-line"]
            self.legend(named, [str(line.get_label()) for line in named], loc="best")
            return
        points = [np.asarray(line.get_xydata()) for line in lines]
        self.label_ends([xy[np.isfinite(xy).all(axis=1)][-1] for xy in points], texts, lines)

    def label_ends(self, ends: Any, texts: Sequence[str], lines: Sequence[Line2D] = ()) -> None:
        """Texts in the margin, level with `ends`; in a user's axes, just above those."""
        for end, text in zip(ends, texts, strict=True) if self.is_guest else ():
            self.note(literal(text), tuple(end), (-2, 3), ha="right", fontsize=LABEL_SIZE)
        if not self.is_guest:
            labels = MarginLabels(self.axes, np.array(ends, dtype=float), texts, lines)
            self.fitter.sizing.append(labels.size)
            self.fitter.placing.append(labels.place)

    def first_style(self) -> int:
        """The number of the next line's style, after those of earlier charts in these axes."""
        return sum(line.get_gid() == "sweep-line" for line in self.axes.lines)

    def legend(self, handles: Sequence[Any], texts: Sequence[str], **options: Any) -> None:
        """A legend; with `bbox_to_anchor`, in as many columns as the width holds."""
        self._legend = self.axes.legend(handles, texts)
        self.fitter.sizing.append(partial(self._size_legend, handles, texts, options))

    def _size_legend(
        self, handles: Sequence[Any], texts: Sequence[str], options: dict[str, Any], room: Room
    ) -> None:
        if self.axes.get_legend() is not self._legend:
            return  # the user has taken it over
        points, tight = LABEL_SIZE * room.scale, 0.25 if room.compact else 0.5
        across = 1 + (len(texts) * 1.5 * points > 0.4 * 72 * room.height)
        if "bbox_to_anchor" in options:
            across = int(0.8 * room.width * 72 / (points * (0.55 * max(map(len, texts)) + 4)))
        self._legend = self.axes.legend(
            handles, texts, ncols=int(np.clip(across, 1, len(texts))), fontsize=points,
            title_fontsize=points, labelspacing=tight, columnspacing=4 * tight, framealpha=0.9,
            **options,
        )  # fmt: skip

    def finish(self) -> Figure:
        """Fit all that was drawn, and give the figure."""
        axes, fitter = self.axes, self.fitter
        own = [text for text in axes.texts if text not in self._others]
        texts = [*own, *self._headings, axes.xaxis.label, axes.yaxis.label]
        fitter.points = {t: float(t.get_fontsize()) for t in texts if t is not self._caption}
        if sum(isinstance(artist, Fitter) for artist in axes.artists) > 1:
            fitter.points = {text: fitter.points[text] for text in own if text in fitter.points}
        fitter.strokes = [line for line in axes.lines if line not in self._others]
        fitter.wrapping.append(self._size_headings)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # a missing glyph is reported when it is drawn
            fitter.size()
            fitter.place()
        page = cast(Figure, axes.figure.figure)
        if not self.is_guest:
            page.set_layout_engine(FittedLayout(fitter))
        return page

    def _size_headings(self, room: Room) -> None:
        width = 0.75 * room.width if self.is_guest else 0.98 * room.width - PAD
        for text in self._headings:
            room.wrap(text, text.get_text().replace("\n", " "), width)
        if caption := self._caption:
            words = self._words if caption.get_text() == self._shown else caption.get_text()
            _fit_caption(room, caption, words, width)
            self._words, self._shown = words, caption.get_text()

    def _place(self, room: Room) -> None:
        """Wrap the names of the sides to their lengths, and hide notes that collide."""
        lengths = np.array(self.axes.bbox.size) / room.dpi + 0.15
        for axis, length in zip((self.axes.xaxis, self.axes.yaxis), lengths, strict=True):
            if axis.label.get_visible() and "$" not in (words := axis.get_label_text()):
                room.wrap(axis.label, words.replace("\n", " "), length)
        legend = self.axes.get_legend()
        taken = [legend.get_window_extent(RendererAgg(1, 1, room.dpi))] if legend else []
        hide_overlaps(room, self.notes, taken)


def _fit_caption(room: Room, caption: Text, words: str, width: float) -> None:
    """Shrink it to its share of the height. Only at the least size does it lose its end."""
    height = CAPTION_SHARE * room.height * room.dpi
    for points in np.linspace(8 * room.scale, LEAST_CAPTION, 6):
        caption.set_fontsize(points)
        room.wrap(caption, words, width)
        if (excess := room.box(caption).height / height) <= 1:
            return
    lines = caption.get_text().split("\n")
    caption.set_text("\n".join(lines[: max(1, int(len(lines) / excess))])[:-2].rstrip("\\") + "…")


def rounded_up(value: float) -> float:
    """The next round number, for the end of an axis."""
    decade = 10 ** math.floor(math.log10(value))
    return next(s * decade for s in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if s * decade >= value * 0.999)
