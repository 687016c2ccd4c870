"""A beam as the layered kernels take it."""

from typing import NamedTuple

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.study.beams import Beams, creep_alone_in, moves
from sweep_kernels import items as it
from sweep_kernels.layered import codes
from sweep_kernels.layered.loads import Beam

_STEADY = -1.0


class LoadedBeam(NamedTuple):
    """`levels` are the sustained shares of its loads, and `patterned` its patterned cases."""

    beam: Beam
    levels: tuple[float, ...]
    patterned: tuple[int, ...]
    slip_factor: float

    @classmethod
    def of(cls, beams: Beams, index: int, scaled: Integers) -> "LoadedBeam":
        """One of `beams`, on members that multiply the loads of the cases `scaled`."""
        items = np.array(beams.items_of(index), order="C")
        kinds, cases = items[:, it.KIND], items[:, it.CASE]
        levels = np.unique(items[kinds >= it.POINT, it.SUSTAINED])
        groups = np.where(items[:, it.PATTERN] > 0, cases, _STEADY)
        patterned = np.unique(np.append(groups, _STEADY))
        actions = np.full((len(items), 3), -1, np.int64)
        actions[:, codes.LEVEL] = levels.searchsorted(items[:, it.SUSTAINED])
        actions[:, codes.PATTERNED] = patterned.searchsorted(groups)
        for column, case in enumerate(scaled.tolist(), 1):
            actions[cases == case, codes.SCALE] = column
        actions[kinds == it.SELF_WEIGHT, codes.SCALE] = 0
        check = beams.check_index[index]
        return cls(
            Beam(items, actions, len(patterned) - 1, moves(items)),
            tuple(levels.tolist()) or (0.0,),
            tuple(patterned[1:].astype(int).tolist()),
            beams.checks[check].slip_factor if check >= 0 else 1.0,
        )

    def with_masses(self) -> Beam:
        """Without the loads of which only the creep counts."""
        kept = ~creep_alone_in(self.beam.items)
        return self.beam._replace(items=self.beam.items[kept], actions=self.beam.actions[kept])

    def sizes(self) -> tuple[int, int]:
        """At most how many pieces it has, and how many sets of loads."""
        kinds, ends = self.beam.items[:, it.KIND], self.beam.items[:, it.END]
        bays = int((kinds <= it.SPRING).sum()) + 1
        return len(kinds) + int(np.isfinite(ends).sum()), 1 + bays * len(self.patterned)
