"""Lookup tables: the longest spans, or the share of shear."""

import os
from dataclasses import replace
from pathlib import Path

import pandas as pd

from sweep.answers.design import share_table, span_table
from sweep.answers.design.criteria import Criteria, Limit
from sweep.answers.design.table_files import SUFFIXES, Table
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike, study_of
from sweep.display.output_files import replacing
from sweep.errors import SweepError, either
from sweep.units.kinds import check_system


def table(
    source: SourceLike,
    deflection_limit: Limit = None,
    *,
    kind: str = "span",
    bending_stress_limit: Limit = None,
    shear_stress_limit: Limit = None,
    where: Where = None,
    units: str | None = None,
    output: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    workers: int | None = None,
) -> pd.DataFrame:
    """A span table, or with `kind="share"` a table of the shear fraction by span, in SI.

    A span table has the longest span within the limits, which are those of `lightest`, for each
    beam with and without shear. Its values are metres, rounded down to 0.01 m, or to 0.1 ft where
    `units` is "us". `output` names a .md, .csv or .xlsx file to write as well.
    """
    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    found = lookup_table(source, kind, criteria, where, units, workers)
    if output is None:
        return found.answer.whole()
    with replacing(table_path(output), overwrite) as partial:
        frame = found.answer.whole()
        replace(found, answer=replace(found.answer, frames=iter([frame]))).save(partial)
    return frame


def table_path(path: str | os.PathLike[str]) -> str | os.PathLike[str]:
    """`path`, if its suffix names a format of tables."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise SweepError(f"{path}: the name must end in {either(SUFFIXES)}")
    return path


def lookup_table(
    source: SourceLike,
    kind: str,
    criteria: Criteria,
    where: Where,
    units: str | None,
    workers: int | None,
) -> Table:
    """A table of either kind, whose rows are computed as they are read."""
    check_system(units)
    if kind not in ("span", "share"):
        raise SweepError(f'kind must be "span" or "share", not {kind!r}')
    if kind == "share" and criteria.tests:
        raise SweepError(
            'a share table has no limits; keep some of its cells with --where "deflection <= L/360"'
        )
    study = study_of(source)
    system = units or study.units
    if kind == "share":
        return Table(share_table.share_table(study, where, system, workers), share_table.DECIMALS)
    answer = span_table.span_table(study, criteria, where, system, workers)
    return Table(answer, span_table.DECIMALS[system], pairs=True)
