"""A load pattern: which bays each patterned case loads."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from sweep.answers.beam.placed_beam import Heat, LineLoad, PlacedBeam, PointAction, snapped
from sweep_kernels import items as it

Spread = TypeVar("Spread", LineLoad, Heat)
Pairs = Collection[tuple[int, int]]  # a case with a bay that it loads, both counted from 0


def loaded_bays(
    items: NDArray[np.float64], case_names: Sequence[str], pairs: Pairs
) -> dict[str, tuple[int, ...]]:
    """Each patterned case of a beam, with the bays that it loads, counted from 1."""
    cases = np.unique(items[items[:, it.PATTERN] > 0, it.CASE]).astype(int).tolist()
    return {case_names[c]: tuple(sorted(bay + 1 for own, bay in pairs if own == c)) for c in cases}


def pattern_text(pattern: Mapping[str, Sequence[int]]) -> str:
    """Such as "live on bays 1 and 3; snow on no bay"."""
    return "; ".join(f"{case} on {_bays_text(bays)}" for case, bays in pattern.items())


def _bays_text(bays: Sequence[int]) -> str:
    if len(bays) < 2:
        return f"bay {bays[0]}" if bays else "no bay"
    return f"bays {', '.join(map(str, bays[:-1]))} and {bays[-1]}"


def under_pattern(
    beam: PlacedBeam, items: NDArray[np.float64], bay_ends: Sequence[float], pairs: Pairs
) -> PlacedBeam:
    """`beam` with its patterned loads on the bays in `pairs` alone."""
    cut = _Cut(items, [snapped(at, beam.stations) for at in bay_ends], pairs)
    return replace(
        beam,
        forces=list(filter(cut.keeps, beam.forces)),
        couples=list(filter(cut.keeps, beam.couples)),
        line_loads=[piece for load in beam.line_loads for piece in cut.pieces(load)],
        heat=[piece for heat in beam.heat for piece in cut.pieces(heat)],
    )


@dataclass(frozen=True)
class _Cut:
    items: NDArray[np.float64]
    ends: list[float]
    pairs: Pairs

    def _acts(self, item: int, bay: int) -> bool:
        return not self.items[item, it.PATTERN] or (self.items[item, it.CASE], bay) in self.pairs

    def keeps(self, action: PointAction) -> bool:
        """A load on a support belongs to the bay that starts there, or else to the last."""
        return self._acts(action.item, bisect_right(self.ends[1:-1], action.at))

    def pieces(self, load: Spread) -> list[Spread]:
        """The part of `load` on each run of loaded bays."""
        runs = groupby(range(len(self.ends) - 1), lambda bay: self._acts(load.item, bay))
        loaded = [list(bays) for acts, bays in runs if acts]
        spread = [
            (max(load.start, self.ends[bays[0]]), min(load.end, self.ends[bays[-1] + 1]))
            for bays in loaded
        ]
        return [load.between(start, end) for start, end in spread if start < end]
