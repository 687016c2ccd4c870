"""The sections that no other beats in both mass and deflection."""

from functools import partial

import numpy as np
import pandas as pd

from sweep.answers.design.candidates import Candidates
from sweep.answers.design.criteria import Criteria, Limit
from sweep.answers.design.each_design import for_each_design
from sweep.answers.design.frame_stream import (
    Answer,
    Columns,
    framed,
    frames_of,
    labels_at,
    ordered_plan,
)
from sweep.answers.design.members import CASES_AT_ONCE
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.study.study import Study
from sweep.study.variables import AXES

ROUNDING = 1e-12  # a heavier section must deflect less by more than this, relatively


def pareto(
    source: SourceLike,
    deflection_limit: Limit = None,
    *,
    bending_stress_limit: Limit = None,
    shear_stress_limit: Limit = None,
    depth_limit: Limit = None,
    where: Where = None,
    workers: int | None = None,
) -> pd.DataFrame:
    """For each beam, model, material and span, the Pareto front of mass against deflection, in SI.

    Each front runs from its lightest section to its stiffest. Only those take part that pass the
    config's checks and the limits, which are those of `lightest` and all optional.
    """
    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit, depth_limit)
    return pareto_answer(study_of(source, designs=True), criteria, where, workers).whole()


def pareto_front(study: Study) -> pd.DataFrame:
    """`pareto` for a study that is already resolved, without limits."""
    return pareto_answer(study, Criteria()).whole()


def pareto_answer(
    study: Study, criteria: Criteria, where: Where = None, workers: int | None = None
) -> Answer:
    """The rows of `pareto`, block by block."""
    return for_each_design(study, where, partial(_answer, criteria, workers), "section", among=True)


def _answer(criteria: Criteria, workers: int | None, study: Study, where: Where) -> Answer:
    candidates = Candidates(study, where, criteria, workers)
    *outer, sections, spans = candidates.study.shape
    plan = ordered_plan((*outer, 1, spans), CASES_AT_ONCE // sections)
    frames = framed(candidates.study, frames_of(partial(_fronts, candidates), plan, workers))
    return Answer(candidates.study, frames, tuple(candidates.checklist.about()))


def _fronts(candidates: Candidates, slices: Slices) -> Columns:
    study, ranked = candidates.study, candidates.ranked(slices)
    spans = study.spans[slices[4]]
    judged = candidates.judge(ranked.designs, spans)
    deflections = np.where(judged.passes, judged.values["deflection"], np.inf).transpose(0, 2, 1)
    group, span, place = np.nonzero(_records(deflections))
    cells = group * len(spans) + span
    # Of records with one mass, the last beats the others.
    last = (np.diff(cells, append=-1) != 0) | (np.diff(ranked.masses[group, place], append=-1) != 0)
    group, span, place = group[last], span[last], place[last]
    columns = labels_at(study, slices, cells[last], AXES) | {
        "section": study.sections.labels[ranked.sections[group, place]],
        "mass_per_length": ranked.designs.members.properties["mass_per_length"][group, place],
        "deflection": deflections[group, span, place],
    }
    rated = {name: judged.values[name][group, place, span] for name in candidates.rated}
    return Columns(columns | candidates.checklist.worded(rated))


def _records(values: Array) -> Array:
    """Which finite values are less than all before them on the last axis."""
    least = np.minimum.accumulate(values, axis=-1)
    records = np.isfinite(values)
    records[..., 1:] &= values[..., 1:] < least[..., :-1] * (1 - ROUNDING)
    return records
