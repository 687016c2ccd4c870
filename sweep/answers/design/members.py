"""The members of a study on one of its beams, and any variable of theirs at any span."""

import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sweep.answers.query.conditions import Comparison
from sweep.engine.plan import Slices
from sweep.engine.section_solves import solve_sections
from sweep.engine.source import Array
from sweep.engine.threads import stop_if_cancelled
from sweep.mechanics.case_variables import check_variables, solve_variables
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.models.model import Solver
from sweep.mechanics.models.timoshenko.faults import faulty_spans
from sweep.mechanics.shortcuts.route import Router
from sweep.study.beams import moves
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

CASES_AT_ONCE = 2**18
# The first call of the solver gets so many cases, or spans that each have a layout of their own,
# over the square of the beam's parts. Later ones get what takes a moment, so that Ctrl-C is prompt.
CASE_WORK, LAYOUT_WORK = 2**20, 2**14
MOMENT = 0.05  # s

Question = Callable[[Solver, Cases], Sequence[Array]]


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

    def ask(self, question: Question, spans: Array, paired: bool) -> list[Array]:
        """The answers to a question about their cases, as `at` or `over` lays them out."""
        return (self if paired else self[..., None])._solved(question, spans, paired)

    def _variables(self, spans: Array, names: Collection[str], paired: bool) -> dict[str, Array]:
        wanted, known = [name for name in names if name in CASE_VARIABLES], dict(self.properties)
        if wanted:
            solved = self._solved(partial(_listed_variables, wanted), spans, paired)
            known |= zip(wanted, solved, strict=True)
        return {n: spans / known["depth"] if n == "span_to_depth" else known[n] for n in names}

    def _solved(self, question: Question, spans: Array, paired: bool) -> list[Array]:
        shape = np.broadcast_shapes(self.properties["EI"].shape, spans.shape)
        flat = Members({name: own.ravel() for name, own in self.properties.items()})
        beam, spans = slice(self.beam, self.beam + 1), spans.ravel()
        grid = len(flat), 1 if paired else len(spans)
        router = Router(self.study, interpolates=False)
        found: list[Array] = []
        for rows, columns in _portions(self.study.beams.items_of(self.beam), grid, paired):
            some = spans[rows if paired else columns]
            solved = question(router, Cases(self.study.beams, beam, flat[rows], some, paired))
            if all(values.shape[1:] == grid for values in solved):
                return [values.reshape(shape) for values in solved]
            found = found or [np.empty(grid) for _ in solved]
            for whole, values in zip(found, solved, strict=True):
                whole[rows, columns] = values[0]
        return [values.reshape(shape) for values in found]


def _portions(items: Array, grid: tuple[int, int], paired: bool) -> Iterator[tuple[slice, slice]]:
    """Members and spans that cover `grid`. Each portion is sized by how long the last one took."""
    members, spans = grid
    cases = max(1, CASE_WORK // len(items) ** 2)
    if moves(items):
        cases = min(cases, max(1, LAYOUT_WORK // len(items) ** 2) * (1 if paired else members))
    if cases >= members * spans:
        stop_if_cancelled()
        yield slice(None), slice(None)
        return
    column, fewest = 0, max(1, cases // 4)
    while column < spans:
        row, columns = 0, slice(column, column + max(1, cases // members))
        while row < members:
            stop_if_cancelled()
            rows, start = slice(row, row + cases), time.perf_counter()
            yield rows, columns
            growth = min(MOMENT / max(time.perf_counter() - start, 1e-6), 4)
            row, cases = rows.stop, max(fewest, int(cases * growth))
        column = columns.stop


def _listed_variables(names: Sequence[str], solver: Solver, cases: Cases) -> list[Array]:
    solved = solve_variables(solver, cases, names)
    return [solved[name] for name in names]


def sound_at(study: Study, beam: int, spans: Array) -> Array:
    """At which of `spans` a beam can be solved. One that only scales was checked with its study."""
    items, sound = study.beams.items_of(beam), np.ones(len(spans), dtype=bool)
    if moves(items):
        step, faulty = max(1, LAYOUT_WORK // len(items) ** 2), [np.empty(0, dtype=bool)]
        distinct, places = spans, np.arange(len(spans))
        if len(spans) > step // 16:  # fewer are checked as soon as they are sorted
            distinct, places = np.unique(spans, return_inverse=True)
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
