"""The loads in a beam's sketch: heat next to the beam, line loads in tiers, and forces on top."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import TypeVar

import numpy as np

from sweep.answers.beam.placed_beam import Heat, LineLoad, PlacedBeam
from sweep.answers.beam.sketch_pad import MOST_LABELS, SketchPad
from sweep.display.figures import COLOURS
from sweep.display.text import figure
from sweep.units.kinds import KINDS

LOAD, LINE_LOAD, WARM, COLD = COLOURS[1], COLOURS[0], COLOURS[5], COLOURS[6]
GAP, TIER, HEAT_TIER = 0.2, 1.0, 0.7  # heights, in the units of the sketch's y axis

Spread = TypeVar("Spread", LineLoad, Heat)


def draw_loads(pad: SketchPad, beam: PlacedBeam, height: float) -> float:
    """Draw the loads on a beam whose top is at `height`. Return the height that they reach."""
    top = height + GAP
    top += HEAT_TIER * _draw_heat(pad, beam, top)
    top += TIER * _draw_line_loads(pad, beam, top)
    _draw_forces(pad, beam, height, top + 0.45)
    for at, value, item in beam.couples:
        turn = r"$\circlearrowright$" if value >= 0 else r"$\circlearrowleft$"
        pad.axes.plot(pad.x(at), 0, marker=turn, markersize=21, color=LOAD, markeredgewidth=0)
        if len(beam.couples) <= MOST_LABELS:
            pad.note(at, pad.in_case(item, pad.quantity(abs(value), "moment")), LOAD)
    return max(top + 0.9 * bool(beam.forces), 1.2)


def _draw_forces(pad: SketchPad, beam: PlacedBeam, low: float, high: float) -> None:
    """One arrow for each loaded place. A label leans away from a close neighbour."""
    places = sorted({force.at for force in beam.forces})
    for at in places:
        here = [force for force in beam.forces if force.at == at]
        value = sum(force.value for force in here)
        pad.arrow(at, low + 0.05, high, value, LOAD)
        gaps = [other - at for other in places if other != at]
        sides = {gap > 0 for gap in gaps if abs(gap) < beam.length / 11}
        if len(sides) < 2:
            anchor = ("right" if True in sides else "left") if sides else "center"
            text = pad.quantity(abs(value), "force")
            if len(here) == 1 and all(abs(gap) > beam.length / 4 for gap in gaps):
                text = pad.in_case(here[0].item, text)
            pad.label(at, high, "sum: " * (len(here) > 1) + text, LOAD, anchor)


def _tiers(loads: Sequence[Spread]) -> list[list[Spread]]:
    """Rows of loads that do not overlap. The pieces of one load stay in one row."""
    whole = [list(pieces) for _, pieces in groupby(loads, lambda load: load.item)]
    tiers: list[list[Spread]] = []
    for pieces in sorted(whole, key=lambda own: (own[0].start, -own[-1].end)):
        free = next((tier for tier in tiers if tier[-1].end <= pieces[0].start), None)
        if free is None:
            tiers.append(pieces)
        else:
            free += pieces
    return tiers


def _labelled(tiers: list[list[Spread]]) -> set[Spread]:
    """The longest piece of each load, unless there are too many."""
    loads = (list(own) for tier in tiers for _, own in groupby(tier, lambda load: load.item))
    longest = {max(pieces, key=lambda piece: piece.end - piece.start) for pieces in loads}
    return longest if len(longest) <= MOST_LABELS else set()


def _draw_heat(pad: SketchPad, beam: PlacedBeam, base: float) -> int:
    """Each as a strip with its warm and its cold side. Return the number of tiers."""
    tiers = _tiers([heat for heat in beam.heat if heat.difference])
    tiers = tiers if len(tiers) <= pad.most_tiers else [_total_heat(beam)]
    labelled = _labelled(tiers)
    for row, heat in ((row, heat) for row, tier in enumerate(tiers) for heat in tier):
        low, warm_below = base + HEAT_TIER * row, heat.difference > 0
        for layer, colour in enumerate((WARM, COLD) if warm_below else (COLD, WARM)):
            heights = low + 0.13 * layer, low + 0.13 * (layer + 1)
            pad.axes.fill_between(pad.x(np.array(heat[:2])), *heights, color=colour, linewidth=0)
        if heat in labelled:
            size = pad.quantity(abs(heat.difference), "temperature")
            text = pad.in_case(heat.item, f"{'bottom' if warm_below else 'top'} {size} warmer")
            pad.label((heat.start + heat.end) / 2, low + 0.3, text, "0.2")
    return len(tiers)


def _total_heat(beam: PlacedBeam) -> list[Heat]:
    """The sum of the temperature differences, from station to station."""
    sums = []
    for number, (start, end) in enumerate(pairwise(beam.stations), 1):
        acting = [heat for heat in beam.heat if heat.start <= start < heat.end]
        strain, difference = sum(h.strain for h in acting), sum(h.difference for h in acting)
        sums += [Heat(start, end, strain, difference, -number)] if difference else []
    return sums


def _total_load(beam: PlacedBeam) -> list[LineLoad]:
    """The sum of the line loads, from station to station."""
    sums = []
    for number, (start, end) in enumerate(pairwise(beam.stations), 1):
        acting = [
            one.between(start, end) for one in beam.line_loads if one.start <= start < one.end
        ]
        first, last = sum(one.first for one in acting), sum(one.last for one in acting)
        sums += [LineLoad(start, end, first, last, -number)] if first or last else []
    return sums


def _draw_line_loads(pad: SketchPad, beam: PlacedBeam, base: float) -> int:
    """Return the number of tiers. Loads that would need too many are drawn as their sum."""
    tiers = _tiers([load for load in beam.line_loads if load.first or load.last])
    tiers = tiers if len(tiers) <= pad.most_tiers else [_total_load(beam)]
    peaks: dict[int, float] = {}
    for load in (load for tier in tiers for load in tier):
        peaks[load.item] = max(peaks.get(load.item, 0.0), abs(load.first), abs(load.last))
    labelled = _labelled(tiers)
    for row, load in ((row, load) for row, tier in enumerate(tiers) for load in tier):
        low, height = base + TIER * row, 0.3 + 0.3 * peaks[load.item] / max(peaks.values())
        _draw_band(pad, load, low, height, peaks[load.item])
        if load in labelled:
            text = pad.quantity(load.last, "line_load")
            if load.first != load.last:
                text = f"{figure(load.first / KINDS['line_load'].scale(pad.system))} to {text}"
            middle = (load.start + load.end) / 2
            pad.label(middle, low + height + 0.04, pad.in_case(load.item, text), LINE_LOAD)
    return len(tiers)


def _draw_band(pad: SketchPad, load: LineLoad, base: float, height: float, peak: float) -> None:
    """One line load, as a shaded band with arrowheads that point the way it acts."""
    places = np.linspace(load.start, load.end, 2 + int(40 * (load.end - load.start) / pad.length))
    shares = np.interp(places, load[:2], [load.first, load.last]) / peak
    x, tops = pad.x(places), base + height * np.abs(shares)
    pad.axes.fill_between(x, base, tops, color=LINE_LOAD, alpha=0.15, linewidth=0)
    pad.axes.plot(x, tops, color=LINE_LOAD, linewidth=1)
    pad.axes.vlines(x, base, tops, color=LINE_LOAD, linewidth=0.6)
    heads = np.where(shares > 0, base + 0.05, tops - 0.05)
    for chosen, head in ((shares > 0.25, "v"), (shares < -0.25, "^")):
        pad.axes.plot(x[chosen], heads[chosen], head, color=LINE_LOAD, markersize=3)
