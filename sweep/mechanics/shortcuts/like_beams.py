"""Beams that differ only in the size of their one load, which need to be examined only once."""

from typing import NamedTuple

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep.study.beams import Beams
from sweep_kernels import items as it


class LikeBeams(NamedTuple):
    """Beam b is the beam `kinds[b]` of `units`, with its load times `sizes[b]`."""

    units: Beams
    kinds: Integers
    sizes: Floats


def like_beams(beams: Beams, chosen: slice) -> LikeBeams:
    """Sort the `chosen` beams. A beam with several loads stays as it is, with a size of 1."""
    own = beams.take(np.arange(chosen.start, chosen.stop))
    items, offsets, sizes = own.items, own.offsets, np.ones(len(own))
    is_load = (items[:, it.KIND] >= it.POINT) & (items[:, it.KIND] <= it.THERMAL)
    alone = np.add.reduceat(is_load, offsets[:-1], dtype=np.int64) == 1
    loads = np.flatnonzero(is_load & alone.repeat(np.diff(offsets)))
    largest = np.abs(items[loads, it.VALUE : it.END_VALUE + 1]).max(axis=1)
    sizes[alone] = np.where(largest > 0, largest, 1.0)
    items[loads, it.VALUE : it.END_VALUE + 1] /= sizes[alone, None]
    content, ends = items.tobytes(), (offsets * it.COLUMNS * items.itemsize).tolist()
    firsts: dict[bytes, int] = {}
    like = [firsts.setdefault(content[ends[n] : ends[n + 1]], n) for n in range(len(own))]
    found, kinds = np.unique(like, return_inverse=True)
    return LikeBeams(own.take(found), kinds, sizes)
