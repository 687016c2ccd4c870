"""What a user asks of a chart's appearance."""

import math
import re
from dataclasses import dataclass
from numbers import Real

from matplotlib.axes import Axes

from sweep import units
from sweep.errors import SweepError, either, located

SCALES = ("linear", "log")
SMALLEST, LARGEST = 1.5, 60.0  # inches, of a side
INCH = 0.0254  # m
_SIZE = re.compile(r"\s*([\d.]+)\s*[x×,]\s*([\d.]+)\s*(\S*)\s*")


@dataclass(frozen=True)
class Look:
    """`size` is in inches. A scale of None is chosen from the values."""

    axes: Axes | None = None
    size: tuple[float, float] | None = None
    xscale: str | None = None
    yscale: str | None = None
    caption: bool = True

    @classmethod
    def of(
        cls, ax: object, figsize: object, xscale: str | None, yscale: str | None, caption: object
    ) -> "Look":
        """Check the arguments of `sweep.chart`."""
        if not (ax is None or isinstance(ax, Axes)):
            raise SweepError(f"ax: give one Matplotlib Axes, not {type(ax).__name__}")
        if ax is not None and figsize is not None:
            raise SweepError("figsize: the figure of `ax` has its size; leave out one of the two")
        for name, scale in (("xscale", xscale), ("yscale", yscale)):
            if scale is not None and scale not in SCALES:
                raise SweepError(f"{name} must be {either(SCALES)}, not {scale!r:.60}")
        if caption not in (None, True, False):
            raise SweepError(f"caption must be True or False, not {caption!r:.60}")
        with located("figsize"):
            size = None if figsize is None else _size(figsize)
        return cls(ax, size, xscale, yscale, ax is None if caption is None else bool(caption))


def _size(raw: object) -> tuple[float, float]:
    sides = [math.nan]
    if isinstance(raw, str):
        if found := _SIZE.fullmatch(raw):
            texts = (f"{side} {found[3] or 'in'}" for side in found.groups()[:2])
            sides = [round(units.parse(text, "length")[0] / INCH, 9) for text in texts]
    elif hasattr(raw, "__iter__"):
        sides = [float(side) if isinstance(side, Real) else math.nan for side in raw]
    if len(sides) != 2 or not all(SMALLEST <= side <= LARGEST for side in sides):
        raise SweepError(
            f"give a width and a height of {SMALLEST:g} to {LARGEST:g} inches, such as 3.5x2.6 or "
            '"89x66 mm", or in Python (3.5, 2.6)'
        )
    return sides[0], sides[1]
