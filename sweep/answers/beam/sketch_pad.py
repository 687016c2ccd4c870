"""What the parts of a beam's sketch are drawn with."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes

from sweep.display.figures import literal, shortened
from sweep.display.text import quantity
from sweep.units.kinds import KINDS

MOST_LABELS = 8  # of one kind of part; more would cover each other
_FIRST_NOTE, _NOTE_HEIGHT = -0.85, 0.38  # in the units of the sketch's y axis
_LETTERS = 110  # that fit along the beam


@dataclass
class SketchPad:
    """Positions are in metres along a beam of this `length`. `cases` names an item's load case."""

    axes: Axes
    length: float
    system: str
    cases: Mapping[int, str]
    most_tiers: int  # of loads above each other; more are drawn as their sum
    _notes: list[tuple[int, float, float]] = field(default_factory=list)  # row, from and to

    @property
    def bottom(self) -> float:
        """The height below which nothing is drawn."""
        return _FIRST_NOTE - _NOTE_HEIGHT * max((row for row, *_ in self._notes), default=0) - 0.1

    def x(self, at: Any) -> Any:
        """Positions in the unit of the spans shown."""
        return at / KINDS["span"].scale(self.system)

    def quantity(self, value: float, kind: str) -> str:
        """An SI value with its unit."""
        return quantity(value, kind, self.system)

    def in_case(self, item: int, text: str) -> str:
        """`text` after the name of the item's load case, if it has one. A sum has no item."""
        if item < 0:
            return f"sum: {text}"
        return f"{literal(shortened(self.cases[item], 20))}: {text}" if item in self.cases else text

    def arrow(self, at: float, low: float, high: float, value: float, colour: str) -> None:
        """An upright arrow between two heights, which points down unless `value` is negative."""
        tail, head = (high, low) if value >= 0 else (low, high)
        style = {"arrowstyle": "-|>", "color": colour, "lw": 1.6}
        self.axes.annotate("", (self.x(at), head), (self.x(at), tail), arrowprops=style)

    def label(self, at: float, y: float, text: str, colour: str, anchor: str = "center") -> None:
        """Text that stands on the height `y`."""
        paper = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85}
        self.axes.text(
            self.x(at), y, text, color=colour, fontsize=8, ha=anchor, va="bottom", bbox=paper,
            zorder=5,
        )  # fmt: skip

    def note(self, at: float, text: str, colour: str, first_row: int = 0) -> None:
        """Text below the beam, in the highest row that has room, and within the picture."""
        half = self.length * (len(text) + 1) / _LETTERS / 2
        margin = half - 0.04 * self.length
        at = min(max(at, margin), self.length - margin)
        taken = {row for row, left, right in self._notes if left < at + half and at - half < right}
        row = next(row for row in range(first_row, first_row + len(taken) + 1) if row not in taken)
        self._notes.append((row, at - half, at + half))
        self.label(at, _FIRST_NOTE - _NOTE_HEIGHT * row, text, colour)
