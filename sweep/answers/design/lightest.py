"""The lightest sections within limits, beside those that bending alone would have picked."""

from functools import partial
from numbers import Integral
from typing import Any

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
from sweep.answers.design.members import CASES_AT_ONCE
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study
from sweep.study.variables import AXES

SHOWN = ("mass_per_length", "deflection", "shear_fraction")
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
    return for_each_design(study, where, ask, "verdict", among=True)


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


class _Picks:
    """The first sections to pass, and `values` of theirs, by (model and material, span, rank)."""

    def __init__(self, shape: tuple[int, int, int], names: list[str]) -> None:
        self.sections = np.full(shape, -1)
        self.values = {name: np.full(shape, np.nan) for name in names}
        self._counts = np.zeros(shape[:2], dtype=np.int64)

    def wanting(self) -> Array:
        """Where more are needed, by (model and material, span)."""
        return self._counts < self.sections.shape[2]

    def add(self, passes: Array, values: dict[str, Array], sections: Array, spans: Array) -> None:
        """Take from the next `sections`. `passes` is by group, section and those `spans`."""
        group, column = np.nonzero(passes.any(axis=1) & self.wanting()[:, spans])
        lines = passes[group, :, column]
        ranks = np.cumsum(lines, axis=1) + (self._counts[group, spans[column], None] - 1)
        self._counts[group, spans[column]] = ranks[:, -1] + 1
        line, place = np.nonzero(lines & (ranks < self.sections.shape[2]))
        group, column = group[line], column[line]
        target = group, spans[column], ranks[line, place]
        self.sections[target] = sections[group, place]
        for name, kept in self.values.items():
            kept[target] = np.broadcast_to(values[name], passes.shape)[group, place, column]


def _block(candidates: Candidates, top: int, slices: Slices) -> Columns:
    study = candidates.study
    true, bending = _pick(candidates, candidates.ranked(slices), study.spans[slices[4]], top)
    rows = np.flatnonzero((true.sections >= 0) | (bending.sections >= 0) | (np.arange(top) == 0))
    picks, bending_picks = true.sections.flat[rows], bending.sections.flat[rows]
    ranks = rows % top + 1
    columns: dict[str, Any] = {
        **labels_at(study, slices, rows // top, [*AXES[:3], "span"]),
        "rank": ranks,
        "section": np.where(picks < 0, None, study.sections.labels[picks]),
        **candidates.columns({name: values.flat[rows] for name, values in true.values.items()}),
        "bending_pick": np.where(bending_picks < 0, None, study.sections.labels[bending_picks]),
        "bending_pick_mass": bending.values["mass_per_length"].flat[rows],
        "bending_pick_deflection": bending.values["deflection"].flat[rows],
        "verdict": _verdicts(picks, bending_picks, bending.values["passes"].flat[rows] == 1, ranks),
    }
    return Columns(columns)


def _pick(candidates: Candidates, ranked: Ranked, spans: Array, top: int) -> tuple[_Picks, _Picks]:
    """Go up in mass, with and without shear, leaving out each span once it has its picks."""
    groups, count = ranked.sections.shape
    true = _Picks(
        (groups, len(spans), top), [*SHOWN, *candidates.criteria.names, *candidates.rated]
    )
    bending = _Picks((groups, len(spans), top), ["mass_per_length", "deflection", "passes"])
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


def _verdicts(picks: Array, bending_picks: Array, bending_passes: Array, ranks: Array) -> Array:
    """What ignoring shear would have done; the first that applies."""
    neither = (picks < 0) & (bending_picks < 0)
    cases = {
        "nothing passes": neither,
        "same pick": picks == bending_picks,
        "no bending pick": bending_picks < 0,
        "bending pick passes": bending_passes,
        "bending pick fails; nothing passes": (picks < 0) & (ranks == 1),
        "bending pick fails": ~neither,
    }
    return np.array(list(cases), dtype=object)[np.argmax(list(cases.values()), axis=0)]
