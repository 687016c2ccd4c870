"""What a calculation finds: every check with its limits, and one check's diagrams."""

import math
from collections.abc import Iterator

import pandas as pd

from sweep.answers.beam.checked_case import CheckedCase
from sweep.answers.beam.detail import Detail
from sweep.answers.beam.verdict import Verdict
from sweep.answers.beam.wording import (
    NUMBERS,
    WITHOUT_OWN_WEIGHT,
    limits_text,
    points_text,
    value_text,
)
from sweep.answers.design.beam_text import combination_text
from sweep.display.frames import described
from sweep.display.markup import Markup, element, html_list, html_picture, html_table, joined
from sweep.study.checks import LEAST

_COLUMNS = (
    "variable", "limit", "allowed", "demand", "utilisation", "result", "demand_without_shear",
    "utilisation_without_shear",
)  # fmt: skip
_CAUSE = ("part", "sign", "combination")
_PEAKS = (
    "deflection", "shear_fraction", "bending_moment", "shear_force", "bending_stress",
    "shear_stress", "end_reaction", "inner_reaction", "uplift", "connector_force", "effective_EI",
    "frequency",
)  # fmt: skip


def checks(verdict: Verdict, system: str) -> Markup:
    """Each check with its factors and limits, and then the peaks under all."""
    blocks = [_check(case, verdict, system) for case in verdict.cases if case.check]
    return joined([*blocks, _peaks(verdict, system)])


def _check(case: CheckedCase, verdict: Verdict, system: str) -> Markup:
    assert case.check
    governs = case is verdict.governing and verdict.has_limits
    name = element("h3", case.check.name, " (governs)" * governs)
    factors = element("p", f"Loads: {combination_text(case.check)}.")
    if not len(case.limits):
        return element("div", name, factors, element("p", "No limit."), class_="whole")
    table = limits_text(case, system, without_shear=True)
    table["variable"] = table["variable"].str.replace("_", " ")
    for column in ("allowed", "demand", "demand_without_shear"):
        table[column] = table[column].str.replace(" ", "\N{NO-BREAK SPACE}")
    limits = html_table(table[list(_COLUMNS)], row_classes=table["result"].tolist())
    return element(
        "div",
        name,
        factors,
        limits,
        html_list(_causes(case, table, system), "causes"),
        class_="whole",
    )


def _causes(case: CheckedCase, limits: pd.DataFrame, system: str) -> Iterator[str]:
    """What gives each limit its demand: whatever of it the table has no column for."""
    for number, row in enumerate(limits.to_dict("records")):
        outcome = case.outcomes[number]
        others = [str(text) for name, text in row.items() if name not in (*_COLUMNS, *_CAUSE)]
        texts = [outcome.cause, *others, _other_part(case.limits.iloc[number], system)]
        if outcome.demand and (said := "; ".join(filter(None, texts))):
            which = f" ({row['limit']})" * int((limits["variable"] == row["variable"]).sum() > 1)
            yield f"{row['variable'].capitalize()}{which}: {said}."


def _other_part(limit: pd.Series, system: str) -> str:
    """What is allowed without shear, if that differs because another part or bay governs then."""
    demand, used = limit["demand_without_shear"], limit["utilisation_without_shear"]
    if limit["variable"] in LEAST or not used > 0 or math.isclose(demand / used, limit["allowed"]):
        return ""
    allowed = value_text(limit["variable"], demand / used, system)
    return f"without shear another place governs, where {allowed} is allowed"


def _peaks(verdict: Verdict, system: str) -> Markup:
    table = pd.DataFrame([case.variables for case in verdict.cases]).reindex(columns=_PEAKS)
    is_limited = [
        not one.check or "frequency" in set(one.limits["variable"]) for one in verdict.cases
    ]
    table["frequency"] = table["frequency"].where(is_limited)
    table = table.loc[:, (table.fillna(0) != 0).any()]
    if verdict.cases[0].check:
        table.insert(0, "check", [case.name for case in verdict.cases])
    frequencies = zip(verdict.cases, table.get("frequency", ()), strict=False)
    is_light = any(frequency > 0 and not case.has_own_weight for case, frequency in frequencies)
    note = f"Where self-weight is not among the loads, {WITHOUT_OWN_WEIGHT} of the frequency."
    peaks = html_table(described(table, NUMBERS, system))
    parts = element("h3", "Largest values"), peaks, element("p", note) if is_light else ""
    return element("div", *parts, class_="whole")


def heading(verdict: Verdict, detail: Detail) -> str:
    """That of a check's diagrams."""
    governs = ", which governs" * (detail.case is verdict.governing and verdict.has_limits)
    return f'Diagrams under "{detail.case.name}"{governs}' if detail.case.check else "Diagrams"


def diagrams(detail: Detail, system: str) -> Markup:
    """The picture, the reactions and the values along the beam, under one pattern."""
    notes = " ".join(f"{key.capitalize()}: {text}." for key, text in detail.notes.items())
    picture = html_picture(detail.picture(system, titled=False), "The diagrams", "svg")
    return joined(
        [
            element("div", element("p", notes) if notes else "", picture, class_="whole"),
            element("div", html_table(detail.reactions, system, "Reactions"), class_="whole"),
            element(
                "div", html_table(points_text(detail), system, "Along the beam"), class_="whole"
            ),
        ]
    )


def workings(detail: Detail) -> Markup:
    """The steps by hand, if any were asked for."""
    under = f'Under "{detail.case.name}", with the loads of the diagrams above.'
    opening = [element("p", under)] if detail.workings and detail.case.check else []
    return joined([*opening, *(element("pre", working.steps) for working in detail.workings)])
