"""A sketch of a beam with its supports and loads. x is in the unit of the spans shown."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from sweep.answers.beam.placed_beam import PlacedBeam, Stretch
from sweep.display.figures import COLOURS
from sweep.display.text import figure, quantity
from sweep.units.kinds import KINDS

LOAD, LINE_LOAD = COLOURS[1], COLOURS[0]
MOST_LABELS = 8  # of one kind of load; more would cover each other
MOST_TIERS = 4
BASE, TIER = 0.2, 1.0  # heights, in the units of the sketch's y axis

# Markers keep their shape at any scale. The beam passes through (0, 0).
_COIL = [(0, 0), (0, -0.2), *((0.25 * (-1) ** n, -0.26 - 0.11 * n) for n in range(6)), (0, -0.88)]
_SUPPORT_MARKERS = {
    "pin": Path([(0, -0.1), (-0.45, -1), (0.45, -1), (0, -0.1)]),
    "fixed": Path([(-0.2, -1), (0.2, -1), (0.2, 1), (-0.2, 1), (-0.2, -1)]),
    "spring": Path([*_COIL, (0, -1), (-0.45, -1), (0.45, -1)]),
}
_SUPPORT_MARKERS["guided"] = _SUPPORT_MARKERS["fixed"]
_SUPPORT_FILLS = {"pin": "0.75", "fixed": "0.2", "guided": "white", "spring": "none"}


def sketch_beam(axes: Axes, beam: PlacedBeam, system: str) -> None:
    """Draw the beam along y = 0, with line loads in tiers above it and forces above those."""
    scale = KINDS["span"].scale(system)
    _draw_structure(axes, beam, scale)
    top = BASE + TIER * _draw_line_loads(axes, beam, system)
    _draw_forces(axes, beam, top + 0.45, system)
    for at, value in beam.couples:
        turn = r"$\circlearrowright$" if value >= 0 else r"$\circlearrowleft$"
        axes.plot(at / scale, 0, marker=turn, markersize=21, color=LOAD, markeredgewidth=0)
        if len(beam.couples) <= MOST_LABELS:
            _label(axes, at / scale, -0.85, quantity(abs(value), "moment", system), LOAD)
    axes.set_ylim(-1.3, max(top + 0.9 * bool(beam.forces), 1.2))
    axes.set_axis_off()


def _draw_forces(axes: Axes, beam: PlacedBeam, height: float, system: str) -> None:
    """One arrow for each loaded place. A label leans away from a close neighbour."""
    places = sorted({at for at, _ in beam.forces})
    for at in places:
        x, value = at / KINDS["span"].scale(system), sum(v for a, v in beam.forces if a == at)
        tail, head = ((x, y) for y in (height, 0.05)[:: 1 if value >= 0 else -1])
        axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": LOAD, "lw": 1.6})
        sides = {other > at for other in places if 0 < abs(other - at) < beam.length / 11}
        if len(sides) < 2:
            anchor = ("right" if True in sides else "left") if sides else "center"
            _label(axes, x, height, quantity(abs(value), "force", system), LOAD, anchor)


def _label(axes: Axes, x: float, y: float, text: str, colour: str, anchor: str = "center") -> None:
    paper = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85}
    axes.text(x, y, text, color=colour, fontsize=8, ha=anchor, va="bottom", bbox=paper, zorder=5)


def _draw_structure(axes: Axes, beam: PlacedBeam, scale: float) -> None:
    axes.hlines(0, 0, beam.length / scale, color="black", linewidth=3, zorder=1)
    for start, end, bending, shear in beam.segments:
        axes.hlines(0, start / scale, end / scale, color="0.5", linewidth=7, zorder=1)
        if len(beam.segments) <= MOST_LABELS // 2:
            text = f"EI × {figure(bending)}, GA × {figure(shear)}"
            _label(axes, (start + end) / 2 / scale, -1.25, text, "0.35")
    size = 26 if len(beam.supports) <= 20 else 12
    for support in beam.supports:
        marker, fill = _SUPPORT_MARKERS[support.type], _SUPPORT_FILLS[support.type]
        axes.plot(support.at / scale, 0, marker=marker, markersize=size, color="black", mfc=fill)
    for at in beam.hinges:
        axes.plot(at / scale, 0, marker="o", markersize=8, color="black", mfc="white")


def _tiers(loads: list[Stretch]) -> list[list[Stretch]]:
    """Rows of loads that do not overlap."""
    tiers: list[list[Stretch]] = []
    for load in sorted(loads, key=lambda load: (load.start, -load.end)):
        free = next((tier for tier in tiers if tier[-1].end <= load.start), None)
        if free is None:
            tiers.append([load])
        else:
            free.append(load)
    return tiers


def _total(beam: PlacedBeam) -> list[Stretch]:
    """The sum of the line loads, from station to station."""
    sums = []
    for ends in pairwise(beam.stations):
        acting = [load for load in beam.line_loads if load.start <= ends[0] < load.end]
        values = sum((np.interp(ends, load[:2], load[2:]) for load in acting), np.zeros(2))
        sums.append(Stretch(*ends, *values))
    return sums


def _draw_line_loads(axes: Axes, beam: PlacedBeam, system: str) -> int:
    """Return the number of tiers. Loads that would need too many are drawn as their sum."""
    tiers = _tiers(beam.line_loads)
    tiers = tiers if len(tiers) <= MOST_TIERS else [_total(beam)]
    loads = [(row, load) for row, tier in enumerate(tiers) for load in tier if any(load[2:])]
    largest = max((abs(value) for _, load in loads for value in load[2:]), default=0)
    for row, load in loads:
        base = BASE + TIER * row
        height = 0.3 + 0.3 * max(map(abs, load[2:])) / largest
        _draw_band(axes, load, base, height, beam.length, KINDS["span"].scale(system))
        if len(loads) <= MOST_LABELS:
            unit = KINDS["line_load"].scale(system)
            text = quantity(load.second, "line_load", system)
            text = text if load.first == load.second else f"{figure(load.first / unit)} to {text}"
            middle = (load.start + load.end) / 2 / KINDS["span"].scale(system)
            _label(axes, middle, base + height + 0.04, text, LINE_LOAD)
    return len(tiers)


def _draw_band(
    axes: Axes, load: Stretch, base: float, height: float, length: float, scale: float
) -> None:
    """One line load, as a shaded band with arrowheads that point the way it acts."""
    x = np.linspace(load.start, load.end, 2 + int(40 * (load.end - load.start) / length))
    shares = np.interp(x, load[:2], load[2:]) / max(map(abs, load[2:]))
    tops = base + height * np.abs(shares)
    axes.fill_between(x / scale, base, tops, color=LINE_LOAD, alpha=0.15, linewidth=0)
    axes.plot(x / scale, tops, color=LINE_LOAD, linewidth=1)
    axes.vlines(x / scale, base, tops, color=LINE_LOAD, linewidth=0.6)
    heads = np.where(shares > 0, base + 0.05, tops - 0.05)
    for chosen, head in ((shares > 0.25, "v"), (shares < -0.25, "^")):
        axes.plot(x[chosen] / scale, heads[chosen], head, color=LINE_LOAD, markersize=3)
