"""What every beam model does, and the shortcuts that it may allow. None is assumed."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases, Filler, Layouts
from sweep.mechanics.members import Floats
from sweep.mechanics.models.diagrams import Diagrams, Stations, case_by_case
from sweep.mechanics.models.response import CaseResponse
from sweep.study.beams import Beams, moves

WIDEST_MARGIN = 0.04  # a model may give any greater margin as this


class ClosedForms(NamedTuple):
    """By beam: a deflection of B(L) / EI + S(L) / GA, at a place that cannot move.

    `terms[beam, 0]` are those of B: a L^2 + b L^3 + c L^4 + d w L^4, with w the member's weight
    per length. `terms[beam, 1]` are those of S, whose powers of L are lower by two.
    """

    terms: Floats
    position: Floats  # in spans; NaN for a beam that has no closed form
    level: Floats  # the sustained share of its loads, which decides EI and GA
    bay: Floats  # the length of each bay in spans; NaN if they differ

    @classmethod
    def none(cls, count: int) -> "ClosedForms":
        """For so many beams that have none."""
        return cls(np.zeros((count, 2, 4)), *np.full((3, count), np.nan))


class Solver(ABC):
    """Takes a block of sound beams' cases, and gives their peaks, named as in `cases.PEAKS`."""

    # Whether in every member a fibre's stress is the moment times a property of the section.
    has_plane_sections = False

    @abstractmethod
    def filler(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        """What fills `peaks`: contiguous arrays by beam, member and span.

        All that does not depend on the members is done beforehand. What depends on a property
        that is NaN is NaN.
        """

    @abstractmethod
    def effective_rigidities(self, cases: Cases) -> Floats:
        """The EI of each member under a half sine wave over its span, before creep."""

    def fill(self, cases: Cases, peaks: Mapping[str, Floats]) -> None:
        """Fill `peaks` for all the members."""
        self.filler(cases, peaks)(0, len(cases.members))

    def solved(self, cases: Cases, names: Iterable[str]) -> dict[str, Floats]:
        """Peaks in new arrays."""
        peaks = {name: np.empty(cases.shape) for name in names}
        self.fill(cases, peaks)
        return peaks


class BeamModel(Solver):
    """A theory of the beam, with a solver that takes no shortcut."""

    # Whether a peak scales as `shortcuts.interpolation` needs: a member is its EI and GA alone.
    allows_interpolation = False
    theory = ""  # what it assumes, in a sentence or two for a calculation

    @abstractmethod
    def response(self, cases: Cases) -> CaseResponse:
        """The diagrams and reactions of one case."""

    @abstractmethod
    def microseconds(self, beams: Beams, names: Collection[str], members: int) -> Floats:
        """About what one case of each beam takes on a slow core, in a block of so many members."""

    def fill_layouts(self, cases: Cases, layouts: Layouts, peaks: Mapping[str, Floats]) -> None:
        """Fill `peaks` for cases that have `layouts`. Here they are solved one after another."""
        beam = cases.beams.take([cases.chosen.start])
        each = len(cases.members) // (len(layouts.offsets) - 1)
        for run, (start, end) in enumerate(pairwise(layouts.offsets.tolist())):
            stop_if_cancelled()
            own, items = slice(run * each, (run + 1) * each), layouts.items[start:end]
            laid_out = replace(beam, offsets=np.array([0, len(items)]), items=items)
            spans = cases.spans[own][: 1 if moves(items) else each]
            part = Cases(laid_out, slice(0, 1), cases.members[own], spans, paired=not moves(items))
            self.fill(part, {name: values[:, own] for name, values in peaks.items()})

    def diagrams(self, cases: Cases, stations: Stations) -> Diagrams:
        """Signed values along the beams, and their reactions."""
        return case_by_case(self.response, cases, stations)

    def closed_forms(self, beams: Beams) -> ClosedForms:
        """Those that these beams have."""
        return ClosedForms.none(len(beams))

    def margins(self, cases: Cases, name: str) -> Floats:
        """1 - second peak / highest, for paired cases of one beam; 1 if others are not sought.

        Where that is small the peak may be about to jump, which an interpolant must not miss.
        """
        return np.ones(len(cases.spans))
