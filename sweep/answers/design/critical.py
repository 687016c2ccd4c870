"""The span below which shear exceeds a share of the deflection."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from sweep.answers.design.crossings import Excess, find_brackets, solve_brackets
from sweep.answers.design.frame_stream import (
    KINDS,
    Answer,
    frame_of,
    frames_of,
    labels_at,
    ordered_plan,
)
from sweep.answers.design.members import BeamMembers, MemberSource, meeting, names_in
from sweep.answers.design.span_range import search_scope, typed
from sweep.answers.query.conditions import Comparison, Where, clauses, comparison, read_fraction
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.plan import Slices
from sweep.engine.source import Array, Field
from sweep.errors import SweepError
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
SOLVED = ("critical_span", "span_to_depth")
MEMBERS_A_BLOCK = 2**13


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
    narrow. `crossing` says whether there is one crossing, none or several.
    """
    return critical_answer(study_of(source), shear_above, where, None, workers).whole()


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
    found = clauses(where)
    study, span_range, tests = search_scope(
        study, [typed(c) for c in found if c.name not in SOLVED]
    )
    source = MemberSource(study, names_in(tests))
    tests += [comparison(c, Field(AXES[:4], KINDS[c.name], "")) for c in found if c.name in SOLVED]
    if any(test.per_span for test in tests):
        raise SweepError('compare critical_span with a length, as in "critical_span > 4 m"')
    samples = lru_cache(maxsize=64)(partial(span_range.samples, study))

    def block(slices: Slices) -> pd.DataFrame:
        members = source.block(slices)
        solved = _solve(members, samples(members.beam), threshold)
        return _rows(members, slices, solved, tests)

    plan = ordered_plan((*study.shape[:4], 1), MEMBERS_A_BLOCK)
    return Answer(study, frames_of(block, plan, workers), (span_range.text(units or study.units),))


def _solve(members: BeamMembers, spans: Array, threshold: float) -> dict[str, Array]:
    excess = Excess(["shear_fraction"], lambda values, _: values["shear_fraction"] - threshold)
    starts_above, brackets = find_brackets(excess, members, spans)
    counts = np.bincount(brackets.member, minlength=len(members))
    roots = solve_brackets(excess, members, brackets.falling().last())
    return {
        "critical_span": roots,
        "span_to_depth": roots / members.properties["depth"],
        "crossing": CROSSINGS[np.minimum(counts, 2), (counts + starts_above) % 2],
    }


def _rows(
    members: BeamMembers, slices: Slices, solved: dict[str, Array], tests: Sequence[Comparison]
) -> pd.DataFrame:
    holds = meeting(tests, members.properties | solved, np.empty(0))
    kept = np.flatnonzero(np.broadcast_to(holds, len(members)))
    labels = labels_at(members.study, slices, kept, AXES[:4])
    return frame_of(members.study, labels | {name: found[kept] for name, found in solved.items()})
