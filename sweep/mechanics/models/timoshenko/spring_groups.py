"""Cases on many springs, in groups by how stiff the beam is beside them.

Which redundants keep the equations both precise and banded depends on that. A case gets a ceiling
on its EI/L^3 that follows from its own EI and span, so no result depends on its block.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers, Items
from sweep_kernels import items as it

MANY_SPRINGS = 5  # with fewer, their forces serve well as redundants
OCTAVES = 2  # of the span in one group; EI has three times as many


class Group(NamedTuple):
    """Those `members` at those `spans`, by index, and the beams with their BEAM_STIFFNESS."""

    members: Integers
    spans: Integers
    offsets: Integers
    items: Items


def has_many_springs(offsets: Integers, items: Items) -> bool:
    """Whether any of the beams between consecutive `offsets` has."""
    if offsets[-1] - offsets[0] < MANY_SPRINGS:
        return False
    springs = items[offsets[0] : offsets[-1], it.KIND] == it.SPRING
    return bool(np.count_nonzero(springs) >= MANY_SPRINGS and _on_many(offsets, springs).any())


def _on_many(offsets: Integers, springs: np.ndarray) -> np.ndarray:
    return np.add.reduceat(springs, offsets[:-1] - offsets[0], dtype=np.int64) >= MANY_SPRINGS


def _with_stiffness(offsets: Integers, items: Items, stiffness: float) -> tuple[Integers, Items]:
    """The beams between consecutive `offsets`, with one more row for each on many springs."""
    own, starts = items[offsets[0] : offsets[-1]], offsets - offsets[0]
    many, row = _on_many(offsets, own[:, it.KIND] == it.SPRING), np.zeros(it.COLUMNS)
    row[it.KIND], row[it.VALUE], row[it.FACTOR :] = it.BEAM_STIFFNESS, stiffness, it.PLAIN
    return starts + np.append(0, np.cumsum(many)), np.insert(own, starts[1:][many], row, axis=0)


def groups(
    offsets: Integers, items: Items, rigidities: Floats, spans: Floats, paired: bool
) -> Iterator[Group]:
    """Each member at each span, or if `paired` at its own. A group has only those beams' items."""
    above = -(-np.frexp(rigidities)[1] // (3 * OCTAVES))
    below = (np.frexp(spans)[1] - 1) // OCTAVES
    if paired:
        found = [(level, at, at) for level, at in _by_level(above - below)]
    else:
        pairs = product(_by_level(above), _by_level(below))
        found = [(upper - lower, rows, columns) for (upper, rows), (lower, columns) in pairs]
    for level, rows, columns in found:
        yield Group(rows, columns, *_with_stiffness(offsets, items, 2.0 ** (3 * OCTAVES * level)))


def _by_level(levels: Integers) -> list[tuple[int, Integers]]:
    return [(level, np.flatnonzero(levels == level)) for level in np.unique(levels).tolist()]
