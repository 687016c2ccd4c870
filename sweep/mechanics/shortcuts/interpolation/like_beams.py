"""Beams that differ only in the size of their one load, which need to be examined only once."""

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import shear_ratios
from sweep.mechanics.shortcuts.interpolation.sampling import Integers
from sweep.study.beams import Beams
from sweep_kernels import items as it


def like_beams(beams: Beams, chosen: slice) -> tuple[Integers, Integers]:
    """The first beam of each kind among `chosen`, and the kind of each beam."""
    offsets = beams.offsets[chosen.start : chosen.stop + 1]
    items, offsets = beams.items[offsets[0] : offsets[-1]].copy(), offsets - offsets[0]
    is_load = (items[:, it.KIND] >= it.POINT) & (items[:, it.KIND] <= it.THERMAL)
    alone = np.add.reduceat(is_load, offsets[:-1], dtype=np.int64) == 1
    loads = np.flatnonzero(is_load & alone.repeat(np.diff(offsets)))
    values = items[loads, it.VALUE : it.END_VALUE + 1]
    sizes = np.abs(values).max(axis=1, keepdims=True)
    items[loads, it.VALUE : it.END_VALUE + 1] = values / np.where(sizes > 0, sizes, 1.0)
    content, ends = items.tobytes(), (offsets * it.COLUMNS * items.itemsize).tolist()
    firsts: dict[bytes, int] = {}
    like = [firsts.setdefault(content[ends[n] : ends[n + 1]], n) for n in range(len(ends) - 1)]
    found, kinds = np.unique(like, return_inverse=True)
    return chosen.start + found, kinds


def closed_ratios(beams: Beams, chosen: slice, spans: Floats) -> Floats:
    """`shear_ratios`, to rounding, for any number of beams."""
    if chosen.stop - chosen.start == 1:
        return shear_ratios(beams, chosen, spans)
    firsts, kinds = like_beams(beams, chosen)
    return shear_ratios(beams.take(firsts), slice(0, len(firsts)), spans)[kinds]
