"""The members of a study on one of its beams, and any variable of theirs at any span."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sweep.answers.query.conditions import Comparison
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.mechanics.beam_solver import Cases
from sweep.mechanics.case_variables import check_variables, solve_variables
from sweep.mechanics.members import MemberProperties, Members
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

CASES_AT_ONCE = 2**18


@dataclass(frozen=True)
class BeamMembers(Members):
    """Members on one beam of a study."""

    study: Study
    beam: int

    def over(self, spans: Array, names: Collection[str]) -> dict[str, Array]:
        """Variables of every member at every span, which is the last axis. They broadcast."""
        return self[..., None]._variables(np.asarray(spans), names, paired=False)

    def at(self, spans: Array, names: Collection[str]) -> dict[str, Array]:
        """Variables of each member at a span of its own."""
        return self._variables(np.broadcast_to(spans, self.properties["EI"].shape), names, True)

    def _variables(self, spans: Array, names: Collection[str], paired: bool) -> dict[str, Array]:
        shape = np.broadcast_shapes(self.properties["EI"].shape, spans.shape)
        beam = slice(self.beam, self.beam + 1)
        cases = Cases(self.study.beams, beam, self, spans.ravel(), paired)
        solved = solve_variables(cases, [name for name in names if name in CASE_VARIABLES])
        known = self.properties | {name: values.reshape(shape) for name, values in solved.items()}
        return {n: spans / known["depth"] if n == "span_to_depth" else known[n] for n in names}


class MemberSource:
    """The members of a study, block by block, with the properties that `names` need."""

    def __init__(self, study: Study, names: Collection[str] = ()) -> None:
        check_variables(study.beams, names)
        self.study, self._properties = study, MemberProperties(study, names)

    def block(self, slices: Slices) -> BeamMembers:
        """A block's members on its first beam, flat, with the section fastest."""
        members = self._properties.block(*slices[1:4])[1]
        return BeamMembers(members.properties, self.study, slices[0].start)


def names_in(tests: Iterable[Comparison]) -> list[str]:
    """The variables that `tests` look at."""
    return [test.name for test in tests]


def meeting(tests: Sequence[Comparison], values: dict[str, Array], spans: Array) -> Array:
    """Where all of `tests` hold, as an array that broadcasts."""
    holds = np.array(True)
    for test in tests:
        holds = holds & test.holds(values[test.name], spans)
    return holds
