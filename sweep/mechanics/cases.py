"""A block of cases, and the peaks that a beam model finds for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.members import Floats, Members
from sweep.study.beams import Beams

DEFLECTIONS = ("deflection", "bending_deflection", "shear_deflection", "shear_fraction")
PEAKS = (
    *DEFLECTIONS, "bending_moment", "shear_force", "bending_stress", "shear_stress",
    "deflection_over_bay", "end_reaction", "inner_reaction", "position", "frequency",
)  # fmt: skip
NOTHING = np.empty(0)  # for an array that is not wanted

Integers = NDArray[np.int64]
# Computes the members from `low` up to `high` into the start of its arrays, which need hold no
# more. Cases that are paired, or of several beams, are filled all at once.
Filler = Callable[[int, int], None]


@dataclass(frozen=True)
class Cases:
    """The `chosen` beams with each member at every span; if `paired`, member i at span i alone."""

    beams: Beams
    chosen: slice
    members: Members
    spans: Floats
    paired: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        """Beams by members by spans."""
        count = self.chosen.stop - self.chosen.start
        return count, len(self.members), 1 if self.paired else len(self.spans)

    def of_run(self, low: int, high: int) -> "Cases":
        """The cases of the members from `low` up to `high`; of all, if they are paired."""
        is_whole = high - low == len(self.members)
        return self if is_whole else replace(self, members=self.members[low:high])

    def of_members(self, name: str) -> Floats:
        """A property of the members, as an array that broadcasts to `shape`."""
        return self.members.properties[name].reshape(-1, 1)

    def of_spans(self) -> Floats:
        """The spans, as an array that broadcasts to `shape`."""
        return self.spans.reshape(-1, 1) if self.paired else self.spans

    def parts(self) -> tuple[Integers, Floats]:
        """Where the items of each chosen beam start and end, and the items that those count in."""
        return self.beams.offsets[self.chosen.start : self.chosen.stop + 1], self.beams.items


def in_turn(fillers: Sequence[Filler]) -> Filler:
    """A filler that calls each of these."""

    def fill(low: int, high: int) -> None:
        for one in fillers:
            one(low, high)

    return fillers[0] if len(fillers) == 1 else fill
