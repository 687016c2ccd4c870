"""A case's loads, by state and station.

Set 0 has the loads that always act, and each patterned case has a set for each bay. A state is one
set at one level of creep, numbered set * levels + level.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.jit import inner
from sweep_kernels.layered import codes
from sweep_kernels.layered import layout as lay

# Columns. At the station: a force, a couple, and a settlement in metres. On the piece that starts
# there: the line load at its start, its rise per span, the strain of heat, and the shear force at
# its start that the loads on its element cause, counted from 0 at the element's start.
COLUMNS = 7
FORCE, COUPLE, SETTLEMENT, LINE, RISE, STRAIN, SHEAR = range(COLUMNS)


class Beam(NamedTuple):
    """A beam's items, and for each a row of `codes.LEVEL`, `PATTERNED` and `SCALE`."""

    items: np.ndarray
    actions: np.ndarray
    patterned_cases: int
    moves: bool  # whether each span has its own layout


@inner(allocates=False)
def multiplier(beam: Beam, item: int, loading: np.ndarray) -> float:
    """The factor on an item's values. `loading` has a member's weight, and its load scales."""
    column = beam.actions[item, codes.SCALE]
    return beam.items[item, it.FACTOR] * (loading[column] if column >= 0 else 1.0)


@inner(allocates=False)
def line_load(item: np.ndarray, length: float, span: float) -> tuple[float, float]:
    """The start and the rise of a spread load that is `length` spans long, before its factor."""
    if item[it.KIND] == it.DISTRIBUTED:
        return item[it.VALUE] * span, (item[it.END_VALUE] - item[it.VALUE]) * span / length
    return item[it.VALUE] / length if item[it.KIND] == it.TOTAL else span, 0.0


@inner(allocates=False, inline=True)
def fill_loads(
    beam: Beam, layout: lay.Layout, span: float, loading: np.ndarray, loads: np.ndarray
) -> None:
    """Fill `loads[set, level, station]`. A load on a support belongs to the bay to its right."""
    stations, bays, flat = layout.stations, lay.bay_count(layout), loads.reshape(-1)
    for index in range(len(flat)):
        flat[index] = 0.0
    for index in range(len(beam.items)):
        item, first, last = beam.items[index], layout.ends[index, 0], layout.ends[index, 1]
        kind, factor = item[it.KIND], multiplier(beam, index, loading)
        level, case = beam.actions[index, codes.LEVEL], beam.actions[index, codes.PATTERNED]
        for station in range(first, max(last, first + 1) if kind >= it.POINT else first):
            load_set = 1 + (case - 1) * bays + int(stations[station, lay.BAY]) if case else 0
            own, x = loads[load_set, level, station], stations[first, lay.X]
            if kind == it.POINT:
                own[FORCE] += factor * item[it.VALUE]
            elif kind == it.MOMENT:
                own[COUPLE] += factor * item[it.VALUE] / span
            elif kind == it.SETTLEMENT:
                own[SETTLEMENT] += factor * item[it.VALUE]
            elif kind == it.THERMAL:
                own[STRAIN] += factor * item[it.VALUE]
            else:
                start, rise = line_load(item, stations[last, lay.X] - x, span)
                own[LINE] += factor * (start + rise * (stations[station, lay.X] - x))
                own[RISE] += factor * rise


@inner(allocates=False, inline=True)
def add_up_shear(stations: np.ndarray, loads: np.ndarray, start: int, stop: int) -> float:
    """Fill SHEAR along one element, and return what it has come to at the element's end."""
    shear = 0.0
    for piece in range(start, stop):
        shear -= loads[piece, FORCE] if piece > start else 0.0
        length, loads[piece, SHEAR] = stations[piece + 1, lay.X] - stations[piece, lay.X], shear
        shear -= length * (loads[piece, LINE] + loads[piece, RISE] * length / 2)
    return shear
