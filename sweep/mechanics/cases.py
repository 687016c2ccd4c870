"""A block of cases, and the peaks that a beam model finds for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.members import Floats, Members
from sweep.study.beams import Beams

DEFLECTIONS = ("deflection", "bending_deflection", "shear_deflection", "shear_fraction")
# The largest moment of each sign, as a size; 0 if there is none. The stresses are that moment times
# `bending_stress_per_moment` at each load's level of creep, on a taper over the depth squared.
SIGNED_PEAKS = ("sagging_moment", "hogging_moment", "sagging_stress", "hogging_stress")
PEAKS = (
    *DEFLECTIONS, "bending_moment", "shear_force", "bending_stress", "shear_stress",
    "deflection_over_bay", "end_reaction", "inner_reaction", "position", "frequency", "uplift",
    "connector_force", *SIGNED_PEAKS,
)  # fmt: skip
PART_STRESSES = ("tension", "compression", "shear")  # the first two are those of bending
NOTHING = np.empty(0)  # for an array that is not wanted

Integers = NDArray[np.int64]
# Computes the members from `low` up to `high` into the start of its arrays, which need hold no
# more. Cases that are paired, or of several beams, are filled all at once.
Filler = Callable[[int, int], None]


class PartStress(NamedTuple):
    """The largest stress of one `kind` in one `part`. A model is asked for it by its `name`.

    The kind is one of PART_STRESSES. The peak is in Pa and never negative. It is the worst over
    the part, the length and all patterns, with each level of creep in its own stiffness. It is 0
    where the part has no stress of that sign, and for a member without such a part.

    Parts count from 0 as a section's rows of `Sections.layers` do: a stack's layers from the
    bottom, and an outline's material numbers. With a `web_material`, the web is 0 and the flanges
    are 1. A section whose parts have neither a material nor a strength of their own is all part 0;
    the members' property `parts` is then 1, and otherwise the number of parts.
    """

    kind: str
    part: int

    @property
    def name(self) -> str:
        """Its name among the peaks, such as "tension of part 0"."""
        return f"{self.kind} of part {self.part}"

    @classmethod
    def named(cls, name: str) -> "PartStress | None":
        """The stress that has this name; None for any other peak."""
        kind, found, part = name.partition(" of part ")
        return cls(kind, int(part)) if found else None


class Layouts(NamedTuple):
    """Layout n is `items[offsets[n]:offsets[n + 1]]`, in the rows of `sweep_kernels.items`."""

    offsets: Integers
    items: Floats


@dataclass(frozen=True)
class Cases:
    """The `chosen` beams with each member at every span; if `paired`, member i at span i alone.

    With `layouts`, paired cases of one beam come in equal runs, and each run has its own layout in
    place of that beam's items. Where a position is a length, a run has one span.
    """

    beams: Beams
    chosen: slice
    members: Members
    spans: Floats
    paired: bool = False
    layouts: Layouts | None = None

    @property
    def shape(self) -> tuple[int, int, int]:
        """Beams by members by spans."""
        count = self.chosen.stop - self.chosen.start
        return count, len(self.members), 1 if self.paired else len(self.spans)

    def of_run(self, low: int, high: int) -> "Cases":
        """The cases of the members from `low` up to `high`; of all, if they are paired."""
        is_whole = high - low == len(self.members)
        return self if is_whole else replace(self, members=self.members[low:high])

    def beam_by_beam(self) -> list["Cases"]:
        """The cases of each chosen beam."""
        chosen = range(self.chosen.start, self.chosen.stop)
        return [replace(self, chosen=slice(beam, beam + 1)) for beam in chosen]

    def of_members(self, name: str) -> Floats:
        """A property of the members, as an array that broadcasts to `shape`."""
        return self.members.properties[name].reshape(-1, 1)

    def of_spans(self) -> Floats:
        """The spans, as an array that broadcasts to `shape`."""
        return self.spans.reshape(-1, 1) if self.paired else self.spans

    def parts(self) -> tuple[Integers, Floats]:
        """Where the items of each chosen beam start and end, and the items that those count in."""
        return self.beams.offsets[self.chosen.start : self.chosen.stop + 1], self.beams.items


Way = Callable[[Cases, Mapping[str, Floats]], Filler]  # prepares to fill some peaks of some cases


def in_turn(fillers: Sequence[Filler]) -> Filler:
    """A filler that calls each of these."""

    def fill(low: int, high: int) -> None:
        for one in fillers:
            one(low, high)

    return fillers[0] if len(fillers) == 1 else fill
