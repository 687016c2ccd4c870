"""What all pictures share: a figure free of pyplot, its colours and text, and saving it."""

import io
import os
import re
import textwrap
import warnings
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from sweep.display.output_files import replacing
from sweep.display.text import printable
from sweep.errors import SweepError, SweepWarning, either

SUFFIXES = (".png", ".svg", ".pdf")
DOTS_PER_INCH = 150

# Okabe and Ito's colours for colour-blind readers, with grey for their faint yellow.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
# One for each colour, so that lines also differ in grey. Lengths of ink and gap, in line widths.
DASHES = ((), (5, 2), (1, 1.5), (6, 1.5, 1, 1.5), (10, 2), (3, 1), (4, 1, 1, 1, 1, 1), (2, 3))


class _NotebookFigure(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        drawn = io.BytesIO()
        self.savefig(drawn, format="png")
        return drawn.getvalue()


def new_figure(width: float, height: float) -> Figure:
    """An empty figure with constrained layout; the size is in inches."""
    figure = _NotebookFigure(figsize=(width, height), layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's suffix names. Call it early to refuse a name before any work."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise SweepError(f"{path}: the name of a picture ends in {either(SUFFIXES)}")
    return suffix[1:]


def save_figure(figure: Figure, path: str | os.PathLike[str], overwrite: bool = False) -> None:
    """Write a PNG, SVG or PDF file, whole or not at all."""
    form = picture_format(path)
    with replacing(path, overwrite) as partial, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(partial, format=form, dpi=DOTS_PER_INCH)
    for message in dict.fromkeys(_reworded(str(warning.message)) for warning in caught):
        warnings.warn(f"{path}: {message}", SweepWarning, stacklevel=2)


def _reworded(message: str) -> str:
    if "missing from" in message or "does not support" in message:
        return "the font lacks some characters of a name; set font.family in your matplotlibrc"
    return message


def line_style(index: int) -> dict[str, Any]:
    """Keywords of `Axes.plot` for the line with this number: a colour, and dashes to go with it."""
    dashes = DASHES[index % len(DASHES)]
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": (0, dashes) if dashes else "-",
        "linewidth": 1.7,
    }


def style_axes(axes: Axes) -> None:
    """A light grid behind the data, to read values by, and no frame at the top and right."""
    axes.grid(which="major", color="0.82", linewidth=0.7)
    axes.grid(which="minor", color="0.93", linewidth=0.5)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
    axes.tick_params(which="minor", length=0)


def shortened(name: str, longest: int) -> str:
    """`name` on one line of at most `longest` characters.

    A longer one has its long decimals rounded, and then loses its middle: either end may differ.
    """
    line = printable(name).replace("\n", " ")
    if len(line) > longest:
        line = re.sub(r"(?<!\d)\d{1,4}\.\d{5,}", lambda found: f"{float(found[0]):.4g}", line)
    tail = longest // 2
    return line if len(line) <= longest else f"{line[: longest - tail - 1]}…{line[-tail:]}"


def literal(text: str, width: int | None = None) -> str:
    """`text` for any Matplotlib label, which then shows it as it is and never as math text.

    With `width` it is wrapped to lines of that many characters.
    """
    shown = printable(text)
    return (textwrap.fill(shown, width) if width else shown).replace("$", r"\$")
