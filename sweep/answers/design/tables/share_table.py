"""Shear-share tables: the shear fraction at each of a study's spans."""

import numpy as np

from sweep.answers.design.beam_text import combination_text
from sweep.answers.design.descriptions.materials import checks_of
from sweep.answers.design.frame_stream import frames_of, labels_at, ordered_plan
from sweep.answers.design.members import CASES_AT_ONCE, MemberSource, meeting, names_in
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.tables.heading import label_notes, span_headings, study_notes
from sweep.answers.design.tables.layout import LABELS, SHARE, Page, Table, check_columns
from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.engine.plan import Slices
from sweep.study.study import Study

PARTS_OF_A_PERCENT = 10


def share_table(study: Study, where: Where, spans_as: Rounding, workers: int | None) -> Table:
    """Beams and members down, spans across. A case that `where` rules out is left empty."""
    study, tests = narrow(study, where)
    check_columns(len(study.spans), "span")
    source = MemberSource(study, names_in(tests), workers)

    def block(slices: Slices) -> Page:
        values = source.block(slices).over(study.spans, ["shear_fraction", *names_in(tests)])
        shares = np.where(meeting(tests, values, study.spans), values["shear_fraction"], np.nan)
        kept = np.flatnonzero(~np.isnan(shares).all(axis=1))
        return Page(labels_at(study, slices, kept, ["beam", *LABELS]), {SHARE: shares[kept]})

    plan = ordered_plan((*study.shape[:4], 1), CASES_AT_ONCE // len(study.spans))
    title = "Share of the deflection that is due to shear, in percent, by span."
    combinations = [f'Check "{one.name}": {combination_text(one)}.' for one in checks_of(study)]
    return Table(
        study,
        span_headings(study.spans, spans_as),
        frames_of(block, plan, workers),
        [title, *combinations, *label_notes(study), *study_notes(study, spans_as.system)],
        Rounding("fraction", spans_as.system, PARTS_OF_A_PERCENT),
    )
