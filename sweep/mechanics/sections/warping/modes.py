"""Sections that are to be solved together, and their modes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from sweep.mechanics.sections.strips import Floats, Indices
from sweep.study.sections import LAYER_CREEPS, Sections
from sweep_kernels.layered.codes import LEFT_FLEXIBILITY
from sweep_kernels.sections import codes

Run = tuple[int, int]  # the gauges from the first up to the second


@dataclass(frozen=True)
class Picked:
    """Places among `sections`, each with the swept E, G, creep and shear creep.

    They have as many layers as each other. If `plane`, only the mode of plane sections is wanted.
    """

    sections: Sections
    places: Indices
    swept: Floats
    plane: bool

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, some: Any) -> Self:
        return replace(self, places=self.places[some], swept=self.swept[some])

    def rows(self) -> Indices:
        """By [section, layer], the rows of `Sections.layers`."""
        count = self.sections.layer_count[self.places[0]]
        return self.sections.first_layers[self.places, None] + np.arange(count)

    def moduli(self, levels: Sequence[float]) -> Floats:
        """By [section, level, layer], E and G under each sustained share."""
        layers = self.sections.layers[self.rows()]
        own = np.dstack([layers[..., codes.LAYER_E : codes.LAYER_G + 1], layers[..., LAYER_CREEPS]])
        own = np.where(np.isnan(own[..., :1]), self.swept[:, None], own)[:, None]
        return own[..., :2] / (1 + np.array(levels)[:, None, None] * np.nan_to_num(own[..., 2:]))


class Modes(NamedTuple):
    """The arrays of `sweep_kernels.layered.blocks.Members`, and what the gauges read.

    Gauge 0 reads mode 0 alone. Each part has a run of gauges for its bending stress, and one for
    its shear stress, which may be `spaced` evenly over its depth. `connectors` read their force.
    """

    modes: Floats
    rigidities: Floats
    gauges: Floats
    bending: Sequence[Run]
    shear: Sequence[Run]
    spaced: bool
    connectors: Run = (0, 0)

    def plane(self, flexibilities: Floats | float) -> "Modes":
        """With mode 0 alone, and EI / GA by [section, level]."""
        rigidities = self.rigidities.copy()
        rigidities[..., LEFT_FLEXIBILITY] = flexibilities
        modes, gauges = (np.ascontiguousarray(own[..., :1]) for own in (self.modes, self.gauges))
        return self._replace(modes=modes, rigidities=rigidities, gauges=gauges)


class Profile(NamedTuple):
    """Points all over one section: their height and part, and gauges of their bending stress.

    `slips` are gauges of the slip in each joint that can, from the bottom, with their numbers.
    """

    heights: Floats
    parts: Indices
    stresses: Floats
    slips: dict[int, Floats]


def runs(first: int, counts: Sequence[int]) -> list[Run]:
    """Runs of these lengths, one after another."""
    ends = (first + np.cumsum([0, *counts])).tolist()
    return list(pairwise(ends))
