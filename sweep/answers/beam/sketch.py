"""A sketch of a beam with its supports and loads."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from sweep.answers.beam.load_sketch import LOAD, draw_loads
from sweep.answers.beam.placed_beam import PlacedBeam, Support
from sweep.answers.beam.sketch_pad import MOST_LABELS, SketchPad
from sweep.display.text import figure

GREY = "0.35"
TAPER_HEIGHT = 0.8  # of the deepest section, in the units of the sketch's y axis

# Markers keep their shape at any scale. The beam passes through (0, 0).
_COIL = [(0, 0), (0, -0.2), *((0.25 * (-1) ** n, -0.26 - 0.11 * n) for n in range(6)), (0, -0.88)]
_CLAMP = Path([(-0.2, -1), (0.2, -1), (0.2, 1), (-0.2, 1), (-0.2, -1)])
_GROUND = Path([(-0.55, -1), (0.55, -1)])
_TURNS = np.linspace(0, 1, 90)
_SPIRAL = Path((_TURNS * [np.sin(5 * np.pi * _TURNS), np.cos(5 * np.pi * _TURNS)]).T)
# Each support's marker and fill.
_SUPPORTS = {
    "pin": (Path([(0, -0.1), (-0.45, -1), (0.45, -1), (0, -0.1)]), "0.75"),
    "roller": (Path.make_compound_path(Path.circle((0, -0.55), 0.43), _GROUND), "0.75"),
    "fixed": (_CLAMP, "0.2"),
    "guided": (_CLAMP, "white"),
    "spring": (Path([*_COIL, (0, -1), (-0.45, -1), (0.45, -1)]), "none"),
}


def sketch_beam(
    axes: Axes,
    beam: PlacedBeam,
    cases: Mapping[int, str],
    bays: Sequence[tuple[float, float]],
    system: str,
    most_tiers: int = 4,
) -> float:
    """Draw the beam along y = 0, loads above it and notes below. Return the height that it takes.

    `cases` names the load case of an item. `bays`, given by their ends, are numbered.
    """
    pad = SketchPad(axes, beam.length, system, cases, most_tiers)
    top = draw_loads(pad, beam, _draw_member(pad, beam))
    for support in beam.supports:
        _draw_support(pad, support, 26 if len(beam.supports) <= 20 else 12)
    for at, _ in beam.sprung_hinges:
        axes.plot(pad.x(at), 0, marker=_SPIRAL, ms=26, color="black", mfc="none")
    for at in [*beam.hinges, *(at for at, _ in beam.sprung_hinges)]:
        axes.plot(pad.x(at), 0, marker="o", markersize=8, color="black", mfc="white")
    for number, (start, end) in enumerate(bays, 1):
        if end - start > beam.length / 40:
            word = "bay " if end - start > beam.length / 12 else ""
            pad.label((start + end) / 2, -0.45, f"{word}{number}", GREY)
    _note_springs(pad, beam)
    _draw_settlements(pad, beam)
    axes.set_ylim(pad.bottom, top)
    axes.set_axis_off()
    return top - pad.bottom


def _draw_member(pad: SketchPad, beam: PlacedBeam) -> float:
    """Return the height of its top."""
    pad.axes.hlines(0, 0, pad.x(beam.length), color="black", linewidth=3, zorder=1)
    for start, end, bending, shear in beam.segments:
        pad.axes.hlines(0, pad.x(start), pad.x(end), color="0.5", linewidth=7, zorder=1)
        if len(beam.segments) <= MOST_LABELS // 2:
            pad.note((start + end) / 2, f"EI × {figure(bending)}, GA × {figure(shear)}", GREY)
    if not beam.taper:
        return 0.0
    places = sorted({0.0, beam.length, *(at for at, _ in beam.taper)})
    factors = np.array(beam.depth_factors(places))
    tops = TAPER_HEIGHT * factors / factors.max()
    pad.axes.fill_between(pad.x(np.array(places)), tops, fc="0.85", ec="black", zorder=0.9)
    for at, factor in beam.taper if len(beam.taper) <= MOST_LABELS else []:
        pad.note(at, f"depth {pad.quantity(factor * beam.depth, 'size')}", GREY)
    return TAPER_HEIGHT


def _draw_support(pad: SketchPad, support: Support, size: float) -> None:
    marker, fill = _SUPPORTS[support.type if support.stiffness else "guided"]
    if support.stiffness or support.rotational_stiffness:
        pad.axes.plot(pad.x(support.at), 0, marker=marker, ms=size, color="black", mfc=fill)
    if support.rotational_stiffness:
        pad.axes.plot(pad.x(support.at), 0, marker=_SPIRAL, ms=size, color="black", mfc="none")


def _note_springs(pad: SketchPad, beam: PlacedBeam) -> None:
    springs = [
        (support.at, pad.quantity(value, kind))
        for support in beam.supports
        for kind in ("stiffness", "rotational_stiffness")
        if 0 < (value := getattr(support, kind)) < math.inf
    ]
    springs += [(at, pad.quantity(k, "rotational_stiffness")) for at, k in beam.sprung_hinges]
    for at, text in springs if len(springs) <= MOST_LABELS else []:
        pad.note(at, text, GREY)


def _draw_settlements(pad: SketchPad, beam: PlacedBeam) -> None:
    for at, value, item in beam.settlements:
        pad.arrow(at, -0.95, -0.4, value, LOAD)
        if len(beam.settlements) <= MOST_LABELS:
            text = f"{'settles' if value >= 0 else 'rises'} {pad.quantity(abs(value), 'size')}"
            pad.note(at, pad.in_case(item, text), LOAD, first_row=1)
