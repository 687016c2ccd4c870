"""The lightest sections within limits, beside those that bending alone would have picked."""

from functools import partial
from numbers import Integral

import numpy as np
import pandas as pd

from sweep.answers.design.candidates import Candidates, Ranked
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
from sweep.answers.design.lightest_together import picking_together
from sweep.answers.design.members import CASES_AT_ONCE
from sweep.answers.design.picks import Picks, listed, no_picks
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study
from sweep.study.variables import AXES

CASES_A_BLOCK = 2**22
FEWEST_SPANS_A_BLOCK = 64
ROWS_A_BLOCK = 2**15


def lightest(
    source: SourceLike,
    deflection_limit: Limit = None,
    *,
    bending_stress_limit: Limit = None,
    shear_stress_limit: Limit = None,
    depth_limit: Limit = None,
    top: int = 1,
    where: Where = None,
    workers: int | None = None,
) -> pd.DataFrame:
    """For each beam, model, material and span, the `top` lightest sections that pass, in SI.

    They pass the config's checks, of which `governs` names the closest, and the limits given here.
    A limit is a text such as "L/360", "20 mm" or "160 MPa", or a list of them. `bending_pick` is
    the section of the same rank if shear is ignored, and `verdict` says how it fares with shear.
    With parameters or rows it picks for each, among all the sections that parameters make.
    """
    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit, depth_limit)
    return lightest_answer(study_of(source, designs=True), criteria, top, where, workers).whole()


def lightest_answer(
    study: Study, criteria: Criteria, top: int, where: Where, workers: int | None
) -> Answer:
    """The rows of `lightest`, block by block."""
    if isinstance(top, bool) or not isinstance(top, Integral) or top < 1:
        raise SweepError(f"top must be a whole number, at least 1, not {top!r}")
    ask = partial(_answer, criteria, top, workers)
    together = partial(picking_together, criteria, int(top), workers)
    return for_each_design(study, where, ask, "verdict", among=True, together=together)


def _answer(
    criteria: Criteria, top: int, workers: int | None, study: Study, where: Where
) -> Answer:
    candidates = Candidates(study, where, criteria, workers)
    candidates.checklist.require_limit()
    *outer, sections, spans = candidates.study.shape
    top = min(int(top), sections)
    cells = max(CASES_A_BLOCK // sections, FEWEST_SPANS_A_BLOCK)
    cells = min(cells, ROWS_A_BLOCK // top, spans * max(1, CASES_AT_ONCE // sections))
    plan = ordered_plan((*outer, 1, spans), cells)
    frames = framed(candidates.study, frames_of(partial(_block, candidates, top), plan, workers))
    return Answer(candidates.study, frames, tuple(candidates.checklist.about()))


def _block(candidates: Candidates, top: int, slices: Slices) -> Columns:
    study = candidates.study
    true, bending = _pick(candidates, candidates.ranked(slices), study.spans[slices[4]], top)
    labels = study.sections.labels
    cells, columns = listed(candidates.checklist, true, bending, lambda _, picks: labels[picks])
    return Columns(labels_at(study, slices, cells, [*AXES[:3], "span"]) | columns)


def _pick(candidates: Candidates, ranked: Ranked, spans: Array, top: int) -> tuple[Picks, Picks]:
    """Go up in mass, with and without shear, leaving out each span once it has its picks."""
    groups, count = ranked.sections.shape
    true, bending = no_picks(candidates.checklist, (groups, len(spans), top))
    first = 0
    while first < count:
        wanting = np.flatnonzero((true.wanting() | bending.wanting()).any(axis=0))
        if not len(wanting):
            break
        some = slice(first, first + max(1, CASES_AT_ONCE // (groups * len(wanting))))
        designs, at = ranked.designs[:, some], spans[wanting]
        real = candidates.judge(designs, at, also=("mass_per_length", "bending_deflection"))
        values = real.values | {"passes": real.passes}
        passes_rigid = candidates.passes_without_shear(designs, at, real)
        true.add(values["passes"], values, ranked.sections[:, some], wanting)
        bending.add(passes_rigid, values, ranked.sections[:, some], wanting)
        first = some.stop
    return true, bending
