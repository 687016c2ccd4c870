"""About how long the solver takes over a beam, and which beams would take it too long.

A kernel cannot be interrupted. So the limits keep each search of one case well under a second.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from sweep.errors import SweepError
from sweep.mechanics.cases import DEFLECTIONS
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers, Items
from sweep.study.beams import Beams
from sweep_kernels import items as it
from sweep_kernels.force_method.layout import TAPER_SHARE, TAPER_STEP

MOST_SETS, MOST_PIECES, MOST_CURVES = 1_000, 4_000, 400_000  # curves are pieces times sets
FEW_PARTS = 40  # which reach no limit, without a taper or axles
MOVING_PIECES, MOVING_CURVES, MOST_CROSSINGS = 300, 12_000, 1_500  # those, pieces times axles
_NO_VALUES = ~np.isin(np.arange(it.COLUMNS), (it.VALUE, it.END_VALUE, it.FACTOR))


class Sizes(NamedTuple):
    """By beam, about how many of each it has. A set is a patterned case on one bay."""

    pieces: Floats
    bays: Floats
    sets: Floats
    axles: Floats


def _sizes(offsets: Integers, items: Items) -> Sizes:
    """Quickly, and if anything too large."""
    own, starts = items[offsets[0] : offsets[-1]], offsets[:-1] - offsets[0]
    kinds, factors = own[:, it.KIND], np.where(own[:, it.KIND] == it.TAPER, own[:, it.VALUE], 1.0)
    tapers = kinds == it.TAPER
    steps = np.abs(np.diff(np.log(factors), prepend=0.0)) * (tapers & np.roll(tapers, 1))
    stations = np.where(np.isnan(own[:, it.END]), 1.0, 2.0) * (kinds != it.AXLE)
    counted = [stations + steps / np.log1p(TAPER_STEP), (kinds >= it.PIN) & (kinds <= it.SPRING)]
    counted += [own[:, it.PATTERN], kinds == it.AXLE, tapers]
    pieces, bays, patterned, axles, tapered = np.add.reduceat(np.array(counted), starts, axis=1)
    return Sizes(pieces + (tapered > 0) * bays / TAPER_SHARE / 2, bays, bays * patterned, axles)


def microseconds(offsets: Integers, items: Items, names: Collection[str], members: int) -> Floats:
    """For one case of each beam between consecutive `offsets`, in a block of so many members."""
    pieces, bays, sets, axles = _sizes(offsets, items)
    sets, own = 1 + np.minimum(sets, MOST_SETS), items[offsets[0] : offsets[-1]]
    searches = 2 + len(set(names) - {*DEFLECTIONS, "frequency"})
    moving = pieces * axles * (2 + axles + pieces / 10) * np.sqrt(sets) + pieces**2 * bays / 50
    costs = searches * (0.05 + 0.015 * pieces * sets + (axles > 0) * (5 + moving))
    lengths = own[:, [it.START_METRES, it.END_METRES]].any(axis=1) & (own[:, it.KIND] != it.AXLE)
    tables = _tables(Sizes(pieces, bays, sets, axles))  # which a block's rows share
    tables *= np.logical_or.reduceat(lengths, offsets[:-1] - offsets[0])
    return costs + 5 * pieces * ("frequency" in names) + tables / min(members, 100)


def _tables(sizes: Sizes) -> Floats:
    return 30 + 400 * (sizes.axles > 0) + sizes.pieces * (2 + sizes.sets + sizes.bays / 5)


def table_microseconds(offsets: Integers, items: Items) -> Floats:
    """For laying each beam out once, with its tables."""
    sizes = _sizes(offsets, items)
    return _tables(sizes._replace(sets=1 + np.minimum(sizes.sets, MOST_SETS)))


def place_microseconds(offsets: Integers, items: Items) -> tuple[Floats, Floats]:
    """For the diagrams of one case of each beam at one place; and for all its reactions."""
    pieces, bays, sets, _ = _sizes(offsets, items)
    sets = 1 + np.minimum(sets, MOST_SETS)
    one = 0.05 + 0.002 * pieces + (np.diff(offsets) + sets) * (0.05 + 0.004 * sets)
    return one, one * bays


def _counted(items: Items, span: float) -> tuple[int, int]:
    """The pieces and the sets of one beam at one span, but for short overhangs and rounding."""
    kinds = items[:, it.KIND]
    start, end = (
        items[:, [it.START, it.END]] + items[:, [it.START_METRES, it.END_METRES]] / span
    ).T
    supports = np.unique(start[(kinds >= it.PIN) & (kinds <= it.SPRING)])
    pieces = len(np.unique(np.nan_to_num([start, end]))) - 1.0
    if (tapers := kinds == it.TAPER).any():
        factors = items[tapers, it.VALUE][np.argsort(start[tapers])]
        steps = np.abs(np.diff(np.log(factors))).sum() / np.log1p(TAPER_STEP)
        pieces += max(steps, (len(supports) - 1) / TAPER_SHARE)
    end = np.where(
        (kinds == it.POINT) | (kinds == it.MOMENT), start, np.nan_to_num(end, nan=np.inf)
    )
    first = np.searchsorted(supports[1:-1], start, "right")
    last = np.searchsorted(supports[1:-1], end, "left")
    sets = {
        (items[row, it.CASE], items[row, it.SUSTAINED], bay)
        for row in np.flatnonzero(items[:, it.PATTERN])
        for bay in range(first[row], max(first[row], last[row]) + 1)
    }
    return round(pieces), len(sets)


def _excess(pieces: int, sets: int, axles: int) -> str:
    """What a beam has too much of, and the cure."""
    cut = f"is cut into about {pieces:,} pieces by its supports, loads and taper"
    fewer = "use fewer of them, or a gentler taper"
    most_pieces = min(MOVING_PIECES, MOST_CROSSINGS // axles) if axles else MOST_PIECES
    if pieces > most_pieces:
        train = f" under {axles} axle{'s' * (axles > 1)}" if axles else ""
        return f"{cut}, and the limit{train} is {most_pieces:,}; {fewer}"
    most_sets = min(MOST_SETS, (MOVING_CURVES if axles else MOST_CURVES) // max(pieces, 1))
    if sets > most_sets:
        return (
            f"has patterned cases on {sets:,} bays in all, and the limit for this beam is "
            f"{most_sets:,}; put loads that move together in one case, or model fewer bays"
        )
    return ""


def check_sizes(beams: Beams, spans: Floats) -> None:
    """Refuse the first beam that is beyond a limit."""
    if len(beams.items) < FEW_PARTS and beams.items[:, it.KIND].max(initial=0) < it.TAPER:
        return
    pieces, _, sets, axles = _sizes(beams.offsets, beams.items)
    doubtful = (pieces > MOST_PIECES / 4) | (sets > MOST_SETS / 4) | (axles * pieces > 100)
    ends, seen = {float(spans.min()), float(spans.max())} if len(spans) else {1.0}, set()
    for beam in np.flatnonzero(doubtful | (axles * pieces * sets > MOVING_CURVES / 4)).tolist():
        items = beams.items_of(beam)
        shape = np.where(items[:, [it.KIND]] == it.TAPER, items, items * _NO_VALUES).tobytes()
        for span in () if shape in seen else ends:
            if excess := _excess(*_counted(items, span), int(axles[beam])):
                key = beams.keys[beams.offsets[beam]].partition(".")[0]
                raise SweepError(f'{key}: beam "{beams.base_labels[beam]}" {excess}')
        seen.add(shape)
