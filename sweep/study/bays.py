"""The real lengths of a beam's bays, which need not be the study's span."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.study.beams import Beams
from sweep_kernels import items as it

Floats = NDArray[np.float64]


class Bays(NamedTuple):
    """In metres, and NaN for a bay that a beam does not have.

    `between` supports and `overhangs` are by [bay, beam, span], and `length` by [beam, span].
    """

    between: Floats
    overhangs: Floats
    length: Floats


def each_bay(offsets: NDArray[np.int64], items: Floats, spans: Floats) -> Bays:
    """For the beams whose items start at `offsets`. `spans` broadcasts to [beam, span]."""
    count, kinds = len(offsets) - 1, items[:, it.KIND]
    spans = np.broadcast_to(spans, (count, spans.shape[-1]))
    owners = np.arange(count).repeat(np.diff(offsets))
    bears = np.isin(kinds, (it.PIN, it.FIXED)) | ((kinds == it.SPRING) & (items[:, it.VALUE] > 0))

    def places(rows: NDArray[np.bool_]) -> Floats:
        """By [place from the left, beam, span]."""
        own, beams = items[rows], owners[rows]
        ranks = np.arange(len(own)) - np.searchsorted(beams, beams)
        found = np.full((ranks.max(initial=0) + 1, *spans.shape), np.nan)
        found[ranks, beams] = own[:, [it.START]] * spans[beams] + own[:, [it.START_METRES]]
        return np.sort(found, axis=0)

    supports, stated = places(bears), places(kinds == it.LENGTH)[0]
    last = np.fmax.reduce(places((kinds >= it.PIN) & (kinds <= it.SPRING)))
    length = np.where(np.isnan(stated), np.fmax(last, spans), stated)
    overhangs = np.array([supports[0], length - np.fmax.reduce(supports)])
    between = np.diff(supports, axis=0, append=np.nan)
    for bays in (between, overhangs):
        bays[bays <= it.SAME_PLACE * length] = np.nan
    return Bays(between, overhangs, length)


def bay_lengths(beams: Beams, spans: Floats) -> Floats:
    """By [kind, beam, span], in metres: the shortest bay, the longest, and the whole length.

    The shortest lies between two supports, unless the beam has only one. The longest may be an
    overhang.
    """
    between, overhangs, length = each_bay(beams.offsets, beams.items, spans)
    shortest, overhang = np.fmin.reduce(between), np.fmax.reduce(overhangs)
    longest = np.fmax(np.fmax.reduce(between), overhang)
    return np.array([np.where(np.isnan(shortest), overhang, shortest), longest, length])
