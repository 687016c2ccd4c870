"""The bending stress over the depth of a layered member."""

import numpy as np
from matplotlib.axes import Axes

from sweep.display.figures import COLOURS, style_axes
from sweep.display.text import quantity
from sweep.mechanics.models.response import DepthStress
from sweep.units.kinds import KINDS


def draw_depth(axes: Axes, found: DepthStress, system: str) -> None:
    """A line for each layer of a stack, and dots for an outline, whose stress varies across it."""
    stress, size = KINDS["stress"], KINDS["size"]
    heights = found.heights / size.scale(system)
    shown = {
        "the same moment on a plane section": (found.plane, "grey", "--"),
        "layered": (found.stresses, COLOURS[0], "-"),
    }
    for label, (values, colour, dashes) in shown.items():
        for part in np.unique(found.parts).tolist():
            own = found.parts == part
            x, y = values[own] / stress.scale(system), heights[own]
            if (np.diff(y) > 0).all():
                axes.plot(x, y, dashes, color=colour, label=label)
                axes.fill_betweenx(y, x, color=colour, alpha=0.15 * (dashes == "-"), linewidth=0)
            else:
                axes.plot(x, y, ".", color=colour, markersize=2.5, label=label, rasterized=True)
            label = "_nolegend_"
    style_axes(axes)
    axes.axvline(0, color="black", linewidth=0.8)
    where = quantity(found.position, "span", system)
    axes.set_xlabel(f"Bending stress at {where}, tension positive [{stress.unit(system)}]")
    axes.set_ylabel(f"Height\n[{size.unit(system)}]", fontsize=9)
    axes.legend(frameon=False, fontsize=9, markerscale=3)
