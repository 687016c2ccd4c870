"""One case as a picture: the beam over its diagrams."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.polynomial.polynomial import polyval

from sweep.answers.beam.placed_beam import PlacedBeam
from sweep.answers.beam.sketch import sketch_beam
from sweep.display.figures import COLOURS, line_style, literal, new_figure, shortened, style_axes
from sweep.display.text import quantity
from sweep.mechanics.beam_solver import Curve, Floats
from sweep.units.kinds import KINDS

_ALONG_A_PIECE = np.linspace(0, 1, 41)
_DIAGRAMS = {
    "shear_force": ("force", "Shear force"),
    "bending_moment": ("moment", "Moment, sagging"),
    "rotation": ("number", "Rotation, clockwise"),
}


class Caption(NamedTuple):
    """The labels of a case, and its largest deflection with its position."""

    beam: str
    shear_model: str
    material: str
    section: str
    span: float
    deflection: float
    position: float


def draw_case(
    caption: Caption, beam: PlacedBeam, curves: Mapping[str, Curve], system: str
) -> Figure:
    """The sketch, then shear force, moment, rotation and deflection on the same x axis."""
    figure = new_figure(8.5, 10)
    top, *panels = figure.subplots(5, sharex=True, height_ratios=[1.35, 1, 1, 1, 1.6])
    figure.suptitle(_title(caption, system), fontsize=11)
    sketch_beam(top, beam, system)
    stations = curves["deflection"].stations / KINDS["span"].scale(system)
    x = (stations[:-1, None] + np.diff(stations)[:, None] * _ALONG_A_PIECE).ravel()
    for axes, (name, (kind, title)) in zip(panels, _DIAGRAMS.items(), strict=False):
        values = _sampled(curves[name], kind, system)
        axes.fill_between(x, values, color=COLOURS[0], alpha=0.15, linewidth=0)
        axes.plot(x, values, **line_style(0))
        axes.set_ylabel(f"{title}\n[{KINDS[kind].unit(system) or 'rad'}]", fontsize=9)
    _draw_deflections(panels[-1], x, caption, curves, system)
    for axes in panels:
        style_axes(axes)
        axes.axhline(0, color="black", linewidth=0.8)
    panels[-1].set_xlabel(f"Distance from the left end [{KINDS['span'].unit(system)}]")
    figure.align_ylabels()
    return figure


def _title(caption: Caption, system: str) -> str:
    section, material = shortened(caption.section, 40), shortened(caption.material, 24)
    span = quantity(caption.span, "span", system)
    case = f"{section}, {material}, span {span}, shear model {caption.shear_model}"
    return f"{literal(shortened(caption.beam, 80))}\n{literal(case)}"


def _sampled(curve: Curve, kind: str, system: str) -> Floats:
    """Values along every piece, both ends included, so that jumps are drawn upright."""
    values = polyval(_ALONG_A_PIECE, curve.coefficients.T) / KINDS[kind].scale(system)
    return np.asarray(values, dtype=np.float64).ravel()


def _draw_deflections(
    axes: Axes, x: Floats, caption: Caption, curves: Mapping[str, Curve], system: str
) -> None:
    total, bending = (
        _sampled(curves[name], "size", system) for name in ("deflection", "bending_deflection")
    )
    lines = {"total": total, "bending alone": bending, "added by shear": total - bending}
    for number, (label, values) in enumerate(lines.items()):
        axes.plot(x, values, label=label, **line_style(number))
    where = quantity(caption.position, "span", system)
    axes.plot(
        caption.position / KINDS["span"].scale(system),
        curves["deflection"](caption.position) / KINDS["size"].scale(system),
        "o",
        color="black",
        markersize=5,
        label=f"largest: {quantity(caption.deflection, 'size', system)} at {where}",
    )
    axes.invert_yaxis()
    axes.set_ylabel(f"Deflection, downward\n[{KINDS['size'].unit(system)}]", fontsize=9)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False, fontsize=9)
