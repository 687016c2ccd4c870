"""The spans that pass a study's checks, and what governs them: the cells of `sweep table`."""

import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from sweep.answers.design.criteria import Criteria
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.span_range import typed
from sweep.answers.design.tables.layout import RANGE, WITH_SHEAR, WITHOUT_SHEAR, Page, Table
from sweep.answers.design.tables.span_table import span_table
from sweep.answers.query.conditions import Clause
from sweep.display.figures import shortened
from sweep.errors import SweepError, SweepWarning
from sweep.study.folding import folded, only_shapes
from sweep.study.one_design import one_design
from sweep.study.study import Study

LONGEST_RULE = 300


def member_order(study: Study) -> list[str] | None:
    """The dimensions along which a span table's cells run; None if the study has no one table."""
    if (designs := study.designs) is None:
        return ["shear_model", "material", "section", "beam"]
    order = ["shear_model"]
    for axis in ("material", "section"):
        order += [axis, *(dim for dim in designs.dims if only_shapes(designs, dim, axis))]
    loose = [
        dim
        for dim, n in zip(designs.dims, designs.shape, strict=True)
        if n > 1 and dim not in order
    ]
    return (
        None
        if loose or designs.spans is not None or designs.impossible().any()
        else [*order, "beam"]
    )


def passing_spans(study: Study, conditions: Sequence[Clause], system: str) -> dict[str, Any]:
    """`cells` run along `order`. Each has the spans that pass, those without shear, and a place
    in `rules`. `about` says what they are, or why there are none.
    """
    if (order := member_order(study)) is None:
        return {}
    study = one_design(folded(study))
    bounds = [typed(c) for c in conditions if c.name == "span" and c.relation not in ("=", "!=")]
    per_check = np.unique(study.beams.check_index, return_counts=True)[1]
    if (per_check != len(set(study.beams.base_labels))).any():
        return {"about": "No spans are tabulated, as the conditions leave beams different checks."}
    rounding = Rounding.of("span", system)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SweepWarning)  # each odd cell says so itself
            table = span_table(study, Criteria(), bounds, rounding, None)
            page = Page.joined(list(table.pages))
    except SweepError as error:
        return {"about": f"No spans are tabulated: {error}."}
    rules: dict[str, int] = {}
    cells = [[*spans, rules.setdefault(rule, len(rules))] for *spans, rule in _cells(table, page)]
    about = (
        f"The spans that pass are those of sweep table, rounded down to {rounding.step_text}. They "
        "are solved for, under all checks, whichever cases the charts show."
    )
    return {"order": order, "cells": cells, "rules": list(rules), "about": about}


def _cells(table: Table, page: Page) -> Iterator[tuple[str, str, str]]:
    named = {k[2:]: v.ravel() for k, v in table.shown_parts(page).items() if v.dtype == object}
    spans = (WITH_SHEAR, WITHOUT_SHEAR, *RANGE[:4])
    missing = np.full(page.cells[WITH_SHEAR].shape, np.nan)
    texts = (table.rounding.texts(page.cells.get(part, missing).ravel()) for part in spans)
    for n, (real, rigid, start, end, *rigid_range) in enumerate(zip(*texts, strict=True)):
        rules = [_rule(named["governs"][n], named["limit"][n])] if real != "-" or end == "-" else []
        if end != "-":
            rules.append(_rule(named["range governs"][n], named["range limit"][n]))
        unit = table.rounding.unit
        yield (
            _spans(unit, real, start, end),
            _spans(unit, rigid, *rigid_range),
            "; then ".join(rules),
        )


def _spans(unit: str, first: str, start: str, end: str) -> str:
    stretches = [f"up to {first} {unit}"] * (first != "-")
    return " and ".join(stretches + [f"{start} to {end} {unit}"] * (end != "-")) or "none"


def _rule(check: str | None, limit: str | None) -> str:
    if limit is None:
        return "no limit: that is the end of the search"
    return shortened(f"{check}: {limit}", LONGEST_RULE)
