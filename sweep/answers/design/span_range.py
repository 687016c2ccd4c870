"""The spans at which a search first looks: a wide range, wherever the beam is sound."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sweep.answers.design.members import sound_at
from sweep.answers.query.conditions import Clause, Comparison, Where, clauses, comparison
from sweep.answers.query.selection import narrow
from sweep.display.text import quantity
from sweep.engine.source import Array, Field
from sweep.errors import SweepError
from sweep.study.beams import moves
from sweep.study.size_limits import LARGEST, SMALLEST
from sweep.study.study import Study
from sweep.study.variables import SECTION_VARIABLES
from sweep_kernels import items as it

SHORTEST, LONGEST = 0.001, 1000.0  # m
STEPS_A_DECADE = 24
MOST_LAYOUTS = 1024  # whose samples are remembered
CUTS, PIECES = 10, 16  # of one step, to find where a beam stops being sound


@dataclass(frozen=True)
class SpanRange:
    """The spans to search, in metres."""

    shortest: float
    longest: float
    _samples: dict[bytes, Array] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, study: Study, bounds: Sequence[Clause] = ()) -> "SpanRange":
        """The usual range, widened to hold the study's spans and cut by conditions on `span`."""
        shortest, longest = study.spans.min(initial=SHORTEST), study.spans.max(initial=LONGEST)
        for clause in bounds:
            test = comparison(clause, Field(("span",), "span", "span", True))
            if test.per_span or test.relation in ("=", "!="):
                raise SweepError(
                    f'{clause}: the span is solved for; bound the search, as in "span >= 2 m"'
                )
            if ">" in test.relation:
                shortest = max(shortest, test.value)
            else:
                longest = min(longest, test.value)
        if not SMALLEST <= shortest < longest <= LARGEST:
            raise SweepError("the conditions on span leave no range to search; loosen them")
        return cls(float(shortest), float(longest))

    def text(self, system: str) -> str:
        """A sentence that states the range."""
        ends = (quantity(span, "span", system) for span in (self.shortest, self.longest))
        return f"Spans from {' to '.join(ends)} were searched, wherever the beam is sound."

    def samples(self, study: Study, beam: int) -> Array:
        """Rising spans at which one beam is sound. They include the ends of each sound stretch."""
        items = study.beams.items_of(beam)
        layout = items[:, : it.VALUE].tobytes() if moves(items) else b""
        if (spans := self._samples.get(layout)) is None:
            if len(self._samples) >= MOST_LAYOUTS:
                self._samples.clear()
            spans = self._samples[layout] = self._sampled(study, beam)
        return spans

    def _sampled(self, study: Study, beam: int) -> Array:
        steps = math.ceil(STEPS_A_DECADE * math.log10(self.longest / self.shortest))
        spans = np.geomspace(self.shortest, self.longest, max(steps, STEPS_A_DECADE) + 1)
        items = study.beams.items_of(beam)
        if not moves(items):
            return spans
        meetings = _meetings(items)
        more = np.concatenate([meetings, (meetings[1:] + meetings[:-1]) / 2, study.spans[:1]])
        spans = np.union1d(spans, more[(more > self.shortest) & (more < self.longest)])
        faulty = ~sound_at(study, beam, spans)
        if faulty.all():
            raise SweepError(
                f'beam "{study.beams.labels[beam]}" is sound at no span that meets the '
                "conditions; loosen them, or leave the beam out"
            )
        return np.union1d(spans[~faulty], _sound_ends(study, beam, spans, faulty))


def _meetings(items: Array) -> Array:
    """The spans at which one position passes another, where results may have a corner or a jump."""
    ends = items[:, [it.START, it.START_METRES, it.END, it.END_METRES]].reshape(-1, 2)
    in_spans, in_metres = np.unique([*ends[~np.isnan(ends[:, 0])], (0, 0), (1, 0)], axis=0).T
    closing, apart = in_spans[:, None] - in_spans, in_metres - in_metres[:, None]
    meet = (closing > 0) & (apart > 0)
    return np.unique(apart[meet] / closing[meet])


def _sound_ends(study: Study, beam: int, spans: Array, faulty: Array) -> Array:
    """The last sound span in each step that has one sound and one faulty end."""
    steps = np.flatnonzero(faulty[1:] != faulty[:-1])
    sound, unsound = spans[steps + faulty[steps]], spans[steps + ~faulty[steps]]
    shares, each = np.arange(1, PIECES)[:, None] / PIECES, np.arange(len(steps))
    for _ in range(CUTS if len(steps) else 0):
        between = sound + shares * (unsound - sound)
        holds = sound_at(study, beam, between.ravel()).reshape(between.shape)
        tried, last = np.vstack([sound, between, unsound]), holds.cumprod(axis=0).sum(axis=0)
        sound, unsound = tried[last, each], tried[last + 1, each]
    return sound


def search_scope(study: Study, where: Where) -> tuple[Study, SpanRange, list[Comparison]]:
    """Conditions where the span is the unknown: the study and range left, and tests of members."""
    found = clauses(where)
    span_range = SpanRange.of(study, [clause for clause in found if clause.name == "span"])
    study, tests = narrow(study, [typed(clause) for clause in found if clause.name != "span"])
    refuse_results(tests, "span")
    return study, span_range, tests


def refuse_results(tests: Sequence[Comparison], unknown: str) -> None:
    """Refuse conditions on the results of a case, where its span or its load is solved for."""
    for test in tests:
        if test.per_span or test.name not in SECTION_VARIABLES:
            raise SweepError(
                f"this condition on {test.name} depends on the {unknown}, which is solved for "
                "here; use conditions on labels, sizes, materials or section properties"
            )


def typed(clause: Clause) -> str:
    """A clause as a condition that reads back the same."""
    return f'{clause.name} {clause.relation} "{clause.right}"'
