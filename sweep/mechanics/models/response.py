"""What a beam model tells of one case: its diagrams and reactions, under any load pattern."""

from collections.abc import Collection, Mapping
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.mechanics.members import Floats

Pattern = Collection[tuple[int, int]]  # each patterned case with each bay, from 0, that it loads


class Diagram(Protocol):
    """A signed quantity along a beam, in SI. It is smooth between its `stations`, in metres."""

    @property
    def stations(self) -> Floats: ...

    def __call__(self, x: ArrayLike, side: str = "right") -> Floats:
        """The value at `x` metres; at a jump, the one on `side`, "left" or "right"."""

    def peak(self) -> tuple[float, float]:
        """The largest magnitude, and the leftmost place that has it; NaN if it is unknown."""


class CaseSolution(Protocol):
    """Some loads of a case. `reactions[item]` is a support's upward force and clockwise couple."""

    @property
    def reactions(self) -> Floats: ...
    @property
    def shear_force(self) -> Diagram: ...
    @property
    def bending_moment(self) -> Diagram: ...
    @property
    def rotation(self) -> Diagram: ...
    @property
    def deflection(self) -> Diagram: ...
    @property
    def bending_stress(self) -> Diagram: ...


class DepthStress(NamedTuple):
    """The bending stress at points all over the section at `position`, positive in tension.

    `heights` count from the bottom. `plane` is the stress that plane sections would have there.
    """

    position: float
    heights: Floats
    parts: NDArray[np.int64]
    stresses: Floats
    plane: Floats


@runtime_checkable
class LayeredSolution(Protocol):
    """What a `CaseSolution` of the layered model also has."""

    def slips(self) -> Mapping[int, Diagram]:
        """For each joint that slips, by its number from the bottom: how far the layer over it
        moves to the right, against the layer under it."""

    def stress_over_depth(self, peak: str) -> DepthStress:
        """At that peak if it is a part's bending stress, and else at the largest of all."""


class CaseResponse(Protocol):
    """One case, solved for each of its sets of loads. `bays` has their ends, in metres."""

    @property
    def bays(self) -> Floats: ...

    def solution(self, pattern: Pattern | None = None, level: float | None = None) -> CaseSolution:
        """The steady loads with those of `pattern`, by default all; with `level`, only its own."""

    def worst_pattern(self, variable: str) -> Pattern:
        """The pattern that gives the peak of a variable; empty if no patterned load adds to it."""
