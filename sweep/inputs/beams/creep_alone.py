"""A case with a factor of 0 and a sustained part: what creep adds to the effect of its loads."""

from dataclasses import replace

import numpy as np

from sweep.study.beams import Beams
from sweep_kernels import items as it


def with_creep_alone(beams: Beams) -> Beams:
    """Put two rows for each such load: itself as it creeps, and its opposite without creep."""
    alone = (beams.items[:, it.FACTOR] == 0) & (beams.items[:, it.SUSTAINED] > 0)
    if not alone.any():
        return beams
    starts = np.append(0, np.cumsum(1 + alone))
    items, firsts = beams.items.repeat(1 + alone, axis=0), starts[:-1][alone]
    items[firsts, it.FACTOR] = 1.0
    items[firsts + 1, it.FACTOR], items[firsts + 1, it.SUSTAINED] = -1.0, 0.0
    keys = beams.keys.repeat(1 + alone)
    return replace(beams, offsets=starts[beams.offsets], items=items, keys=keys)
