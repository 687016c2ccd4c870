"""The members of a study on one of its beams, and any variable of theirs at any span."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sweep.answers.query.conditions import Comparison
from sweep.engine.plan import Slices
from sweep.engine.section_solves import solve_sections
from sweep.engine.source import Array
from sweep.engine.threads import stop_if_cancelled
from sweep.mechanics.beam_faults import faulty_spans
from sweep.mechanics.beam_layouts import moves
from sweep.mechanics.beam_solver import Cases
from sweep.mechanics.case_variables import check_variables, solve_variables
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.utilisation import limit_ratios
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

CASES_AT_ONCE = 2**18
# What one call of the solver is given, so that Ctrl-C is prompt: cases, and spans that each have a
# layout of their own, times the square of the beam's parts.
CASE_WORK, LAYOUT_WORK = 2**22, 2**16

Solver = Callable[[Cases], Iterable[Array]]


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

    def limit_ratios(self, spans: Array, paired: bool) -> list[Array]:
        """Demand over allowance for each limit of the beam's check, as `at` or `over` lays out."""
        return (self if paired else self[..., None])._solved(limit_ratios, spans, paired)

    def _variables(self, spans: Array, names: Collection[str], paired: bool) -> dict[str, Array]:
        wanted, known = [name for name in names if name in CASE_VARIABLES], dict(self.properties)
        if wanted:
            solved = self._solved(partial(_listed_variables, wanted), spans, paired)
            known |= zip(wanted, solved, strict=True)
        return {n: spans / known["depth"] if n == "span_to_depth" else known[n] for n in names}

    def _solved(self, solver: Solver, spans: Array, paired: bool) -> list[Array]:
        shape = np.broadcast_shapes(self.properties["EI"].shape, spans.shape)
        flat = replace(self, properties={n: own.ravel() for n, own in self.properties.items()})
        parts = []
        for members, some_spans in flat._portions(spans.ravel(), paired):
            stop_if_cancelled()
            beam = slice(self.beam, self.beam + 1)
            parts.append(solver(Cases(self.study.beams, beam, members, some_spans, paired)))
        joined = (
            arrays[0] if len(arrays) == 1 else np.concatenate(arrays, axis=1 if paired else 2)
            for arrays in zip(*parts, strict=True)
        )
        return [values.reshape(shape) for values in joined]

    def _portions(self, spans: Array, paired: bool) -> Iterator[tuple[Members, Array]]:
        """Flat members and spans, cut along the spans into what is solved in a moment."""
        items = self.study.beams.items_of(self.beam)
        most = CASE_WORK // len(items) ** 2 // (1 if paired else max(len(self), 1))
        if moves(items):
            most = min(most, LAYOUT_WORK // len(items) ** 2)
        for first in range(0, max(len(spans), 1), max(most, 1)):
            some = slice(first, first + max(most, 1))
            yield self[some] if paired else self, spans[some]


def _listed_variables(names: Sequence[str], cases: Cases) -> list[Array]:
    solved = solve_variables(cases, names)
    return [solved[name] for name in names]


def sound_at(study: Study, beam: int, spans: Array) -> Array:
    """At which of `spans` a beam can be solved. One that only scales was checked with its study."""
    items, sound = study.beams.items_of(beam), np.ones(len(spans), dtype=bool)
    if moves(items):
        distinct, places = np.unique(spans, return_inverse=True)
        step, faulty = max(1, LAYOUT_WORK // len(items) ** 2), [np.empty(0, dtype=bool)]
        for first in range(0, len(distinct), step):
            stop_if_cancelled()
            faulty.append(faulty_spans(study.beams, beam, distinct[first : first + step]))
        sound = ~np.concatenate(faulty)[places]
    return sound


class MemberSource:
    """The members of a study, block by block, with the properties that `names` need."""

    def __init__(
        self, study: Study, names: Collection[str] = (), workers: int | None = None
    ) -> None:
        check_variables(study.beams, names)
        solve_sections(study.with_variables([n for n in names if n in CASE_VARIABLES]), workers)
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
