"""Beams that differ only in the size of their load cases, so that one can stand for them all."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sweep.engine.source import Array
from sweep.mechanics.members import Members
from sweep.study.beams import Beams
from sweep_kernels import items as it

SIZED_LOADS = (it.POINT, it.MOMENT, it.DISTRIBUTED, it.TOTAL, it.SETTLEMENT, it.THERMAL, it.AXLE)
VALUES = slice(it.VALUE, it.END_VALUE + 1)
SHAPE_BITS = 44  # proportions that agree in so many bits, about 13 digits, are equal


@dataclass(frozen=True)
class Family:
    """Each of `beams` is the beam `head` with the loads of case c times `factors[:, c + 1]`."""

    head: int
    beams: Array
    factors: Array

    def portions(self, most: int) -> Iterator["Family"]:
        """The family, at most `most` beams at a time."""
        for first in range(0, len(self.beams), most):
            some = slice(first, first + most)
            yield Family(self.head, self.beams[some], self.factors[some])

    def members(self, flat: Members) -> Members:
        """`flat` once for each beam in turn, loaded so that on `head` they are on that beam."""
        members = flat[np.tile(np.arange(len(flat)), len(self.beams))]
        for case, factors in enumerate(self.factors.T, -1):
            if (factors != 1).any():
                members = members.scaled(case, np.repeat(factors, len(flat)))
        return members


def families(beams: Beams, together: int = 1) -> list[Family]:
    """The beams, grouped. Each run of `together`, such as a beam's checks, counts as one."""
    offsets = beams.offsets[::together]
    sizes, shapes = _sizes_and_shapes(beams.items, offsets, len(beams.case_names))
    groups: dict[bytes, list[int]] = {}
    for beam in range(len(sizes)):
        groups.setdefault(shapes[offsets[beam] : offsets[beam + 1]].tobytes(), []).append(beam)
    return [Family(own[0], np.array(own), sizes[own] / sizes[own[0]]) for own in groups.values()]


def _sizes_and_shapes(items: Array, offsets: Array, cases: int) -> tuple[Array, Array]:
    """The largest value by (beam, case + 1), and the items with each load's values over that."""
    loads = np.flatnonzero(np.isin(items[:, it.KIND], SIZED_LOADS))
    place = np.searchsorted(offsets, loads, "right") - 1, items[loads, it.CASE].astype(int) + 1
    sizes = np.zeros((len(offsets) - 1, cases + 1))
    np.maximum.at(sizes, place, np.abs(items[loads, VALUES]).max(axis=1))
    sizes[sizes == 0] = 1
    mantissa, exponent = np.frexp(items[loads, VALUES] / sizes[place][:, None])
    shapes = items.copy()
    shapes[loads, VALUES] = np.ldexp(np.round(mantissa * 2.0**SHAPE_BITS), exponent)
    shapes[:, it.SPACING] = 0
    return sizes, shapes
