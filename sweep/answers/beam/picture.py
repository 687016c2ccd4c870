"""One case as a picture: the beam over its diagrams."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sweep.answers.beam.case_tables import sampled
from sweep.answers.beam.depth_picture import draw_depth
from sweep.answers.beam.moving_load import Envelopes
from sweep.answers.beam.placed_beam import PlacedBeam
from sweep.answers.beam.sketch import sketch_beam
from sweep.display.figures import COLOURS, line_style, literal, new_figure, shortened, style_axes
from sweep.display.text import quantity
from sweep.mechanics.members import Floats
from sweep.mechanics.models.response import DepthStress, Diagram
from sweep.units.kinds import KINDS

_SKETCH_SCALE = 0.3  # a unit of the sketch's y axis, over the height of a diagram
_MOST_NAMED = 6  # joints, in a legend
_DIAGRAMS = {
    "shear_force": ("force", "Shear force"),
    "bending_moment": ("moment", "Moment, sagging"),
    "bending_stress": ("stress", "Bending stress"),
    "rotation": ("number", "Rotation, clockwise"),
}


class Caption(NamedTuple):
    """The labels of a case, its factors and pattern in words, and the load case of each item.

    `bays` are the ends of those that the pattern counts.
    """

    beam: str
    shear_model: str
    material: str
    section: str
    notes: Mapping[str, str]
    cases: Mapping[int, str]
    bays: Sequence[tuple[float, float]]


def draw_case(
    caption: Caption,
    beam: PlacedBeam,
    curves: Mapping[str, Diagram],
    system: str,
    titled: bool,
    over_depth: DepthStress | None = None,
    envelopes: Envelopes | None = None,
) -> Figure:
    """The sketch, then shear force, moment, rotation and deflection on the same x axis.

    A layered member also has its slips, and last its stress over the depth.
    """
    diagrams = {name: diagram for name, diagram in _DIAGRAMS.items() if name in curves}
    figure = new_figure(8.5, 10)
    slips = {name: curve for name, curve in curves.items() if name.startswith("slip")}
    along, below = [*[1.0] * (len(diagrams) + bool(slips)), 1.6], [1.5] * (over_depth is not None)
    top, *panels = figure.subplots(1 + len(along) + len(below), sharex=True)
    if over_depth is not None:
        panels.pop().remove()
        panels[-1].tick_params(labelbottom=True)
        draw_depth(figure.add_subplot(top.get_gridspec()[-1]), over_depth, system)
    if titled:
        figure.suptitle(_title(caption, beam.span, system), fontsize=11)
    sketch_height = sketch_beam(top, beam, caption.cases, caption.bays, system)
    heights = [sketch_height * _SKETCH_SCALE, *along, *below]
    top.get_gridspec().set_height_ratios(heights)
    figure.set_figheight((1.0 if titled else 0.5) + 1.5 * sum(heights))
    stations = curves["deflection"].stations
    x = sampled(curves["deflection"], stations)[0] / KINDS["span"].scale(system)
    for axes, (name, (kind, title)) in zip(panels, diagrams.items(), strict=False):
        values = sampled(curves[name], stations)[1] / KINDS[kind].scale(system)
        axes.fill_between(x, values, color=COLOURS[0], alpha=0.15, linewidth=0)
        axes.plot(x, values, **line_style(0))
        axes.set_ylabel(f"{title}\n[{KINDS[kind].unit(system) or 'rad'}]", fontsize=9)
    if slips:
        _draw_slips(panels[-2], x, slips, system)
    for axes, name in [*zip(panels, diagrams, strict=False), (panels[-1], "deflection")]:
        if envelopes and name in envelopes.bounds:
            _draw_envelope(axes, envelopes, name, system)
    _draw_deflections(panels[-1], x, curves, system)
    for axes in panels:
        style_axes(axes)
        axes.axhline(0, color="black", linewidth=0.8)
    panels[-1].set_xlabel(f"Distance from the left end [{KINDS['span'].unit(system)}]")
    figure.align_ylabels()
    return figure


def _draw_envelope(axes: Axes, envelopes: Envelopes, name: str, system: str) -> None:
    kind = _DIAGRAMS[name][0] if name in _DIAGRAMS else "size"
    x, bounds = envelopes.x / KINDS["span"].scale(system), envelopes.bounds[name]
    style: dict[str, Any] = {
        "facecolor": "0.93",
        "edgecolor": "0.45",
        "linewidth": 0.8,
        "zorder": 0.4,
    }
    axes.fill_between(x, *bounds / KINDS[kind].scale(system), label="envelope", **style)


def _title(caption: Caption, span: float, system: str) -> str:
    section, material = shortened(caption.section, 40), shortened(caption.material, 24)
    case = f"{section}, {material}, span {quantity(span, 'span', system)}"
    lines = [shortened(caption.beam, 80), f"{case}, shear model {caption.shear_model}"]
    for key, text in caption.notes.items():
        lines.append(shortened(f"with {text}" if key == "pattern" else f"{key}: {text}", 90))
    return "\n".join(map(literal, lines))


def _draw_slips(axes: Axes, x: Floats, slips: Mapping[str, Diagram], system: str) -> None:
    for number, (name, slip) in enumerate(slips.items()):
        values = sampled(slip, slip.stations)[1] / KINDS["size"].scale(system)
        axes.plot(x, values, label=name.replace("slip", "joint "), **line_style(number))
    axes.set_ylabel(f"Slip\n[{KINDS['size'].unit(system)}]", fontsize=9)
    if 1 < len(slips) <= _MOST_NAMED:
        axes.legend(ncols=len(slips), frameon=False, fontsize=8)


def _draw_deflections(axes: Axes, x: Floats, curves: Mapping[str, Diagram], system: str) -> None:
    total, bending = (
        sampled(curves[name], curves["deflection"].stations)[1] / KINDS["size"].scale(system)
        for name in ("deflection", "bending_deflection")
    )
    lines = {"total": total, "bending alone": bending, "added by shear": total - bending}
    for number, (label, values) in enumerate(lines.items()):
        axes.plot(x, values, label=label, **line_style(number))
    largest, position = curves["deflection"].peak()
    where = quantity(position, "span", system)
    axes.plot(
        position / KINDS["span"].scale(system),
        curves["deflection"](position) / KINDS["size"].scale(system),
        "o",
        color="black",
        markersize=5,
        label=f"largest: {quantity(largest, 'size', system)} at {where}",
    )
    axes.invert_yaxis()
    axes.set_ylabel(f"Deflection, downward\n[{KINDS['size'].unit(system)}]", fontsize=9)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, frameon=False, fontsize=9)
