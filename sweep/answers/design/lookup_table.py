"""Lookup tables: the longest spans, the largest loads, or the share of shear."""

import os
from dataclasses import replace
from pathlib import Path

import pandas as pd

from sweep.answers.design.criteria import Criteria, Limit
from sweep.answers.design.frame_stream import gathered
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.tables.layout import Page, Table
from sweep.answers.design.tables.load_table import load_table
from sweep.answers.design.tables.share_table import share_table
from sweep.answers.design.tables.span_table import span_table
from sweep.answers.design.tables.text_files import write_csv, write_markdown
from sweep.answers.query.conditions import Where
from sweep.answers.query.designs import on_five_axes, span_sought
from sweep.answers.query.sources import SourceLike, study_of
from sweep.display.csv_dialects import csv_dialect
from sweep.display.output_files import replacing
from sweep.errors import SweepError, either
from sweep.units.kinds import check_system

KINDS = ("load", "span", "share")
SUFFIXES = (".md", ".csv", ".xlsx")


def table(
    source: SourceLike,
    deflection_limit: Limit = None,
    *,
    kind: str = "span",
    case: str | None = None,
    bending_stress_limit: Limit = None,
    shear_stress_limit: Limit = None,
    where: Where = None,
    units: str | None = None,
    step: str | None = None,
    feet_inches: bool = False,
    output: str | os.PathLike[str] | None = None,
    excel: bool = False,
    decimal: str | None = None,
    overwrite: bool = False,
    workers: int | None = None,
) -> pd.DataFrame:
    """A table of the longest spans, or with `kind` of the largest "load" or shear's "share", in SI.

    Spans and loads pass the config's checks and the limits given here, which are those of
    `lightest`. They come with and without shear, rounded down to `step`, such as "50 mm"; by
    default to 0.01 m, or to 0.1 ft where `units` is "us". A load table varies the load of `case`.
    `output` names a .md, .csv or .xlsx file to write as well, where `feet_inches` writes 12'-6".
    With `excel`, a .csv file is made for Excel, with `decimal` as its mark.
    The frame's `attrs["heading"]` states the loads, factors and limits.
    """
    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    found = lookup_table(source, kind, criteria, case, where, units, step, feet_inches, workers)
    if output is None:
        pages = gathered(found.pages)
    else:
        with replacing(table_path(output, excel, decimal), overwrite) as partial:
            pages = gathered(found.pages)
            save_table(replace(found, pages=iter(pages)), partial, excel, decimal)
    frame = found.frame(Page.joined(pages))
    frame.attrs["heading"] = "\n".join(found.notes)
    return frame


def table_path(
    path: str | os.PathLike[str], excel: bool, decimal: str | None
) -> str | os.PathLike[str]:
    """`path`, if its suffix names a format of tables that goes with the options for CSV."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise SweepError(f"{path}: the name must end in {either(SUFFIXES)}")
    if csv_dialect(excel, decimal).for_excel and Path(path).suffix.lower() != ".csv":
        raise SweepError(f'{path}: the name of a CSV file for Excel must end in ".csv"')
    return path


def save_table(found: Table, path: Path, excel: bool, decimal: str | None) -> None:
    """Write a file of the format that its suffix names."""
    if path.suffix.lower() == ".xlsx":
        from sweep.answers.design.tables.workbook import write_workbook

        write_workbook(found, path)
        return
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        if path.suffix.lower() == ".csv":
            write_csv(found, file, excel, decimal)
        else:
            write_markdown(found, file)


def lookup_table(
    source: SourceLike,
    kind: str,
    criteria: Criteria,
    case: str | None,
    where: Where,
    units: str | None,
    step: str | None,
    feet_inches: bool,
    workers: int | None,
) -> Table:
    """A table of any kind, whose rows are computed as they are read."""
    check_system(units)
    _check_options(kind, criteria, case, step)
    if feet_inches and units == "si":
        raise SweepError('feet and inches go with the units "us"; leave out one of the two')
    study = study_of(source, kind == "span", designs=True)
    study, where = on_five_axes(span_sought(study) if kind == "span" else study, where)
    system = "us" if feet_inches else units or study.units
    spans_as = Rounding.of("span", system, step if kind == "span" else None, feet_inches)
    if kind == "share":
        return share_table(study, where, spans_as, workers)
    if kind == "load":
        return load_table(study, criteria, case, where, spans_as, step, workers)
    return span_table(study, criteria, where, spans_as, workers)


def _check_options(kind: str, criteria: Criteria, case: str | None, step: str | None) -> None:
    if kind not in KINDS:
        raise SweepError(f"kind must be {either(KINDS)}, not {kind!r}")
    if kind == "share" and criteria.tests:
        raise SweepError(
            'a share table has no limits; keep some of its cells with --where "deflection <= L/360"'
        )
    if kind == "share" and step is not None:
        raise SweepError("a share table is not rounded down; leave out the step")
    if kind != "load" and case is not None:
        raise SweepError("only a load table varies a case; add --kind load, or leave out the case")
