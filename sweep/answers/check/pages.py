"""A schedule as one HTML file: a summary, and then the calculation of each row."""

import os
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sweep.answers.beam.calculation.document import signatures, write_document
from sweep.answers.beam.calculation.page import calculation, source_line, title_of, warning_list
from sweep.answers.beam.design_choice import chosen_design
from sweep.answers.beam.detail import Request, detail_of
from sweep.answers.beam.findings import Origin
from sweep.answers.beam.verdict import Verdict
from sweep.answers.check.schedule import Schedule
from sweep.answers.check.wording import shared_text, shown_rows
from sweep.display.markup import Markup, element, html_list, html_table, joined
from sweep.errors import SweepError
from sweep.study.designs import ROW
from sweep.study.study import Study

MOST_CALCULATIONS = 500  # each takes about a second, and four pages


def write_pages(
    schedule: Schedule, origin: Origin, path: str | os.PathLike[str], system: str, overwrite: bool
) -> None:
    """A row that cannot exist is named in the summary, and has no calculation."""
    if len(schedule.frame) > MOST_CALCULATIONS:
        raise SweepError(
            f"{path}: {len(schedule.frame):,} calculations are more than the limit of "
            f"{MOST_CALCULATIONS}; choose fewer members with --where, or write a workbook"
        )
    title = f"Checks{f' of {origin.name}' * bool(origin.name)}"
    write_document(path, title, _articles(schedule, origin, title, system), overwrite)


def _articles(
    schedule: Schedule, origin: Origin, title: str, system: str
) -> Iterator[tuple[str, Markup]]:
    yield title, _summary(schedule, origin, title, system)
    existing = schedule.frame[schedule.frame["result"] != "cannot exist"]
    for number, name in existing[ROW].items():
        member, own = _member(schedule, number, origin, system)
        verdict = Verdict.of(member)
        details = [detail_of(verdict.governing, Request(), system)]
        heading = title_of(verdict, f"Row {name}", system)
        yield heading, calculation(heading, verdict, details, own, system, f"member-{number}")


def _member(schedule: Schedule, number: int, origin: Origin, system: str) -> tuple[Study, Origin]:
    """One member under all its checks, as a plain study."""
    checklist = schedule.checklist
    places = np.unravel_index(number, checklist.joined.shape)
    picks = dict(zip(checklist.study.axes, places, strict=True))
    member = checklist.study.take(**picks | {"beam": checklist.beams_of(int(places[0]))})
    plain, design = chosen_design(member, None, None, system)
    return replace(plain, units="us" if system == "us" else "si"), replace(origin, design=design)


def _summary(schedule: Schedule, origin: Origin, title: str, system: str) -> Markup:
    rows, results = shown_rows(schedule), schedule.frame["result"]
    rows = rows.drop(columns="note", errors="ignore")
    notes = (f"Row {row.row}: {row.note}" for row in schedule.frame.itertuples() if row.note)
    links = [_link(*row) for row in zip(rows.index, rows[ROW], results, strict=True)]
    rows[ROW] = pd.Series(links, rows.index, dtype=object)
    classes = ["" if result == "passes" else "fails" for result in results]
    verdict = "fails" if any(classes) else "passes" if classes else ""
    parts = [
        element("h1", title),
        source_line(origin),
        element("p", element("b", schedule.tally()), class_=f"verdict {verdict}"),
        warning_list(origin.warnings),
        element("p", shared_text(schedule, system)),
        html_table(rows, system, row_classes=classes),
        html_list(notes),
        signatures(),
    ]
    return element("article", *parts, class_="summary")


def _link(number: int, name: object, result: str) -> Markup:
    if result == "cannot exist":
        return joined([str(name)])
    return element("a", str(name), href=f"#member-{number}")
