"""Choosing, among all points of an outline, the few at which a stress can be the largest."""

import numpy as np

from sweep.mechanics.sections.strips import Floats, Indices
from sweep_kernels.layered.codes import HEAT, SHARE

MIXES, MOST_SPOTS = 600, 120
TOLERANCE = 1e-3  # of a part's largest stress, which the chosen points may fall short by
_POINTS_AT_ONCE = 2048


def likely_mixes(modes: Floats) -> Floats:
    """By [mix, level and mode], moments such as loads and heat give to `modes[level]`.

    A load gives each mode a moment in proportion to its share r, and to a factor that changes
    slowly from one mode to the next in order of decay. The factors are spread by Weyl's sequence.
    """
    levels, _, count = modes.shape
    steps = np.sqrt(np.arange(2, 2 + 2 * levels * count) + np.pi).reshape(2, levels, count)
    draws: Floats = 2.0 * (np.arange(MIXES)[:, None, None, None] * steps % 1) - 1
    draws *= np.geomspace(0.02, 2, MIXES)[:, None, None, None]
    ranks = np.argsort(np.argsort(modes[:, 0], axis=1), axis=1)
    factors = np.take_along_axis(draws[:, 0].cumsum(axis=-1), ranks[None], axis=-1)
    factors[..., 0] = np.cos(np.arange(MIXES))[:, None] ** np.arange(1, levels + 1)
    mixes = factors * modes[:, SHARE]
    if modes[:, HEAT, 1:].any():
        heated = (1 + draws[:, 1]) * modes[:, HEAT] / np.abs(modes[:, HEAT, 1:]).max()
        heated[..., 0] = draws[:, 1, :, 0]
        mixes = np.concatenate([mixes, heated, heated + mixes[::-1]])
    alone = np.zeros((levels, levels, count))
    alone[..., 0] = np.eye(levels)
    return np.concatenate([alone, mixes]).reshape(-1, levels * count)


def hot_spots(gauges: Floats, mixes: Floats, signed: bool) -> Indices:
    """Few of `gauges[point, level and mode]`, whose highest in each mix is nearly that of all."""
    mixes = np.concatenate([mixes, -mixes]) if signed else mixes
    highest, places = np.full(len(mixes), -np.inf), np.zeros(len(mixes), np.int64)
    for start in range(0, len(gauges), _POINTS_AT_ONCE):
        values = mixes @ gauges[start : start + _POINTS_AT_ONCE].T
        values = values if signed else np.abs(values)
        is_higher = values.max(axis=1) > highest
        places = np.where(is_higher, start + values.argmax(axis=1), places)
        highest = np.where(is_higher, values.max(axis=1), highest)
    sizes = np.maximum(highest, np.roll(highest, len(mixes) // 2 * signed)) + 1e-300
    reached, chosen = np.full(len(mixes), -sizes.max()), [int(places[0])]
    chosen += [int(places[len(mixes) // 2])] * signed
    for turn in range(MOST_SPOTS):
        values = mixes @ gauges[chosen[turn]]
        reached = np.maximum(reached, values if signed else np.abs(values))
        shortfalls = (highest - reached) / sizes
        if turn == len(chosen) - 1:
            if shortfalls.max() <= TOLERANCE:
                break
            chosen.append(int(places[shortfalls.argmax()]))
    return np.array(chosen)
