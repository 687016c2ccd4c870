"""Shear-share tables: the shear fraction at each of a study's spans."""

import numpy as np
import pandas as pd

from sweep.answers.design.frame_stream import Answer, frames_of, labels_at, ordered_plan
from sweep.answers.design.members import CASES_AT_ONCE, MemberSource, meeting, names_in
from sweep.answers.design.table_files import LABELS, check_columns
from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.display.frames import described
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.study.study import Study
from sweep.units.kinds import KINDS

DECIMALS = 1  # of a percentage


def share_table(study: Study, where: Where, system: str, workers: int | None) -> Answer:
    """Beams and members down, spans across. A case that `where` rules out is left empty."""
    study, tests = narrow(study, where)
    check_columns(len(study.spans), "span")
    source, headings = MemberSource(study, names_in(tests)), _headings(study.spans, system)

    def block(slices: Slices) -> pd.DataFrame:
        values = source.block(slices).over(study.spans, ["shear_fraction", *names_in(tests)])
        shares = np.where(meeting(tests, values, study.spans), values["shear_fraction"], np.nan)
        kept = np.flatnonzero(~np.isnan(shares).all(axis=1))
        labels = pd.DataFrame(labels_at(study, slices, kept, ["beam", *LABELS]))
        frame = pd.concat([labels, pd.DataFrame(shares[kept], columns=headings)], axis=1)
        return described(frame, dict.fromkeys(headings, "fraction"), system)

    plan = ordered_plan((*study.shape[:4], 1), CASES_AT_ONCE // len(study.spans))
    title = "Share of the deflection that is due to shear, in percent, by span."
    return Answer(study, frames_of(block, plan, workers), (title,))


def _headings(spans: Array, system: str) -> list[str]:
    """The spans with their unit, in as few digits as tell them apart."""
    shown, unit = spans / KINDS["span"].scale(system), KINDS["span"].unit(system)
    for digits in range(5, 18):
        headings = [f"{span:.{digits}g} {unit}" for span in shown]
        if len(set(headings)) == len(headings):
            break
    return headings
