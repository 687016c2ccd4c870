"""The real lengths of a beam's bays, which need not be the study's span."""

import numpy as np
from numpy.typing import NDArray

from sweep.study.beams import Beams
from sweep_kernels import items as it


def bay_lengths(beams: Beams, spans: NDArray[np.float64]) -> NDArray[np.float64]:
    """By [kind, beam, span], in metres: the shortest bay, the longest, and the whole length.

    The shortest lies between two supports, unless the beam has only one. The longest may be an
    overhang.
    """
    kinds, owners = beams.items[:, it.KIND], np.arange(len(beams)).repeat(np.diff(beams.offsets))
    places = beams.items[:, [it.START]] * spans + beams.items[:, [it.START_METRES]]
    bears, starts = np.isin(kinds, (it.PIN, it.FIXED, it.SPRING)), beams.offsets[:-1]
    supports = np.where((bears | (kinds == it.GUIDED))[:, None], places, 0.0)
    stated = np.fmax.reduceat(np.where((kinds == it.LENGTH)[:, None], places, np.nan), starts)
    length = np.where(
        np.isnan(stated), np.maximum(np.maximum.reduceat(supports, starts), spans), stated
    )
    counts = np.bincount(owners[bears], minlength=len(beams))
    ordered = np.full((len(beams), max(counts.max(initial=0), 2), len(spans)), np.nan)
    ordered[
        owners[bears], np.arange(counts.sum()) - (np.cumsum(counts) - counts).repeat(counts)
    ] = places[bears]
    ordered.sort(axis=1)
    between = np.diff(ordered, axis=1)
    between[between <= it.SAME_PLACE * length[:, None]] = np.nan
    overhang = np.fmax(ordered[:, 0], length - np.fmax.reduce(ordered, axis=1))
    shortest = np.fmin.reduce(between, axis=1)
    longest = np.fmax(np.fmax.reduce(between, axis=1), overhang)
    return np.array([np.where(np.isnan(shortest), overhang, shortest), longest, length])
