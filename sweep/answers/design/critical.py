"""The span below which shear exceeds a share of the deflection."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd

from sweep.answers.design.beam_families import families
from sweep.answers.design.crossings import find_brackets, solve_brackets
from sweep.answers.design.each_design import for_each_design
from sweep.answers.design.frame_stream import (
    KINDS,
    Answer,
    frame_of,
    frames_of,
    labels_at,
    ordered_plan,
)
from sweep.answers.design.members import BeamMembers, MemberSource, meeting, names_in, sound_at
from sweep.answers.design.span_range import SpanRange, search_scope, typed
from sweep.answers.query.conditions import Comparison, Where, clauses, comparison, read_fraction
from sweep.answers.query.designs import span_sought
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.plan import Slices
from sweep.engine.source import Array, Field
from sweep.engine.threads import worker_count
from sweep.errors import SweepError
from sweep.study.beams import moves
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.kinds import check_system

ONE_CROSSING = "one crossing"
# By the number of crossings, up to two, and by whether the longest spans are above the threshold.
CROSSINGS = np.array(
    [
        ["always below", "always above"],
        [ONE_CROSSING, "one crossing, rising"],
        ["several crossings", "several crossings, last rising"],
    ],
    dtype=object,
)
SHARE = "shear_fraction"
SOLVED = ("critical_span", "span_to_depth")
MEMBERS_A_BLOCK, BEAMS_A_BLOCK = 2**13, 256
# Members times a beam's parts, up to which a search is nearly all Python. Two threads then take
# twice as long as one.
LIGHT_SEARCH = 400


def critical(
    source: SourceLike,
    shear_above: float | str = 0.1,
    *,
    where: Where = None,
    workers: int | None = None,
) -> pd.DataFrame:
    """For each beam, model, material and section, the span below which shear exceeds a share.

    `critical_span`, in metres, is the longest at which the shear fraction falls through
    `shear_above`, or NaN. It is solved for between 1 mm and 1 km, which conditions on `span`
    narrow. `crossing` says whether there is one crossing, none or several. With checks, each has
    rows of its own, under its loads.
    """
    study = study_of(source, span_optional=True, designs=True)
    return critical_answer(study, shear_above, where, None, workers).whole()


def critical_answer(
    study: Study,
    shear_above: float | str,
    where: Where = None,
    units: str | None = None,
    workers: int | None = None,
) -> Answer:
    """The rows of `critical`, block by block."""
    check_system(units)
    threshold = read_fraction(shear_above)
    if not 0 < threshold < 1:
        raise SweepError("shear_above: give a share above 0 and below 1, such as 0.1 or 10%")
    ask = partial(_answer, threshold, units, workers)
    return for_each_design(span_sought(study), where, ask, "crossing", among=False)


def _answer(
    threshold: float, units: str | None, workers: int | None, study: Study, where: Where
) -> Answer:
    found = clauses(where)
    study, span_range, tests = search_scope(
        study, [typed(c) for c in found if c.name not in SOLVED]
    )
    source = MemberSource(study, names_in(tests), workers)
    tests += [comparison(c, Field(AXES[:4], KINDS[c.name], "")) for c in found if c.name in SOLVED]
    if any(test.per_span for test in tests):
        raise SweepError('compare critical_span with a length, as in "critical_span > 4 m"')

    def block(slices: Slices) -> pd.DataFrame:
        members = source.block(slices)
        return _rows(
            members, slices, _solve_beams(members, slices[0], span_range, threshold), tests
        )

    plan = ordered_plan((*study.shape[:4], 1), MEMBERS_A_BLOCK, BEAMS_A_BLOCK)
    threads, parts = worker_count(workers), np.diff(study.beams.offsets).max()
    if math.prod(study.shape[1:4]) * parts <= LIGHT_SEARCH and not moves(study.beams.items):
        threads = 1
    return Answer(study, frames_of(block, plan, threads), (span_range.text(units or study.units),))


@dataclass(frozen=True)
class _Shares:
    """The shear fraction of members, as its `Excess` over a threshold."""

    members: BeamMembers
    threshold: float

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, index: Any) -> Self:
        return replace(self, members=self.members[index])

    def excess_over(self, spans: Array) -> Array:
        return self.members.over(spans, [SHARE])[SHARE] - self.threshold

    def excess_at(self, spans: Array) -> Array:
        sound = sound_at(self.members.study, self.members.beam, spans)
        found = np.full(len(spans), np.nan)
        found[sound] = self.members[sound].at(spans[sound], [SHARE])[SHARE]
        return found - self.threshold


def _solve_beams(
    members: BeamMembers, beams: slice, span_range: SpanRange, threshold: float
) -> dict[str, Array]:
    """Each column by (beam, member). Beams that differ only in their loads' sizes go together."""
    study, chosen = members.study, np.arange(beams.start, beams.stop)
    solved: dict[str, Array] = {}
    for family in families(study.beams.take(chosen)):
        head = int(chosen[family.head])
        loaded = BeamMembers(family.members(members).properties, study, head)
        for name, found in _solve(
            _Shares(loaded, threshold), span_range.samples(study, head)
        ).items():
            column = solved.setdefault(name, np.empty((len(chosen), len(members)), found.dtype))
            column[family.beams] = found.reshape(-1, len(members))
    return solved


def _solve(shares: _Shares, spans: Array) -> dict[str, Array]:
    starts_above, brackets = find_brackets(shares, spans, steps=True)
    counts = np.bincount(brackets.member, minlength=len(shares))
    roots = solve_brackets(shares, brackets.falling().last())
    return {
        "critical_span": roots,
        "span_to_depth": roots / shares.members.properties["depth"],
        "crossing": CROSSINGS[np.minimum(counts, 2), (counts + starts_above) % 2],
    }


def _rows(
    members: BeamMembers, slices: Slices, solved: dict[str, Array], tests: Sequence[Comparison]
) -> pd.DataFrame:
    holds = meeting(tests, members.properties | solved, np.empty(0))
    kept = np.flatnonzero(np.broadcast_to(holds, solved["crossing"].shape))
    study, labels = members.study, labels_at(members.study, slices, kept, AXES[:4])
    if study.beams.checks:
        names = np.array([check.name for check in study.beams.checks], dtype=object)
        checks = names[study.beams.check_index[slices[0]]][kept // len(members)]
        labels = {"beam": labels["beam"], "check": checks} | labels
    return frame_of(study, labels | {name: found.flat[kept] for name, found in solved.items()})
