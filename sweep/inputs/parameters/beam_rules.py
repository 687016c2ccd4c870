"""The rules of a [[beam]] table that depend on its values, for each design."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sweep.inputs.beams.beam_keys import TAPER_FACTORS, BeamTable
from sweep.inputs.keys.formulas import Formula
from sweep.inputs.keys.key_types import Grid
from sweep.study.designs import Array


def table_faults(table: BeamTable) -> Iterator[tuple[Array, str]]:
    """The rules of `beam_keys` that depend on values, for each design. They fail all its beams."""
    grid = Grid.over(table.swept())

    def by_design(broken: Any) -> Array:
        return np.flatnonzero(broken.reshape(-1, grid.designs).any(axis=0))

    for number, point in enumerate(table.taper, 1):
        if isinstance(point.factor, Formula):
            factors, (least, most) = grid.column(point.factor), TAPER_FACTORS
            reason = f"taper[{number}].factor: give a factor from {least} to {most}"
            yield by_design((factors < least) | (factors > most)), reason
    if table.bays and any(
        isinstance(one, Formula) for one in [*table.bays, *(table.overhangs or ())]
    ):
        bays = np.array([grid.positions(bay) for bay in table.bays])
        yield by_design(~bays.any(axis=(0, 1))), "bays: no bay has a length"
        inner = np.ones((len(bays), grid.size), bool)
        ends = [np.any(grid.positions(one), axis=0) for one in table.overhangs or ()] or [False] * 2
        inner[0] &= ends[0]
        inner[-1] &= ends[1]
        for number, broken in enumerate((bays < 0).any(axis=1) & inner, 1):
            reason = (
                "this is below zero at some spans, which only a bay at an end of the beam may be"
            )
            yield by_design(broken), f"bays[{number}]: {reason}"
