"""A case's numbers in words and units, alike in a terminal, a notebook and a calculation."""

import math

import pandas as pd

from sweep.answers.beam.checked_case import CheckedCase
from sweep.answers.beam.detail import Detail
from sweep.answers.beam.findings import Findings
from sweep.answers.beam.verdict import Verdict, result_of
from sweep.display.frames import described
from sweep.display.text import figure, quantity
from sweep.study.variables import AXES, CASE_VARIABLES

# The variables of a sweep that a report has.
PEAKS = (
    "deflection", "bending_deflection", "shear_deflection", "shear_fraction", "position",
    "shear_force", "bending_moment", "shear_stress", "bending_stress", "deflection_over_bay",
    "end_reaction", "inner_reaction", "uplift", "connector_force", "effective_EI", "frequency",
    "utilisation",
)  # fmt: skip
# The kind of each number in a report.
NUMBERS = {"span": "span", "length": "span", "EI": "rigidity", "GA": "force"}
NUMBERS |= {name: CASE_VARIABLES[name].kind for name in PEAKS}
WITHOUT_OWN_WEIGHT = "the member's own weight is left out"


def value_text(name: str, value: float, system: str) -> str:
    """One of NUMBERS with its unit."""
    if not math.isfinite(value):
        return "infinite" if math.isinf(value) else "unknown"
    if name == "deflection_over_bay" and value:
        return f"bay/{figure(1 / value)}"
    return quantity(value, NUMBERS[name], system)


def case_lines(findings: Findings) -> dict[str, str]:
    """The labels of a case, its factors, and each of its numbers that is known."""
    detail, system, design = findings.detail, findings.system, findings.origin.design.name
    case, placed, lines = detail.case, detail.placed, {"design": design} if design else {}
    lines |= {axis: str(case.study.labels()[axis][0]) for axis in AXES[:4]}
    lines |= {"check": case.name} if case.name else {}
    lines |= {key: text for key, text in detail.notes.items() if key != "pattern"}
    values = {"span": placed.span, "length": placed.length} | case.variables
    values |= {name: case.member(name) for name in ("EI", "GA")}
    lines |= {n: value_text(n, values[n], system) for n in NUMBERS if not math.isnan(values[n])}
    if "frequency" in lines and not case.has_own_weight:
        lines["frequency"] += f" ({WITHOUT_OWN_WEIGHT}; add a self_weight load to count it)"
    return lines


def checks_text(verdict: Verdict, system: str) -> pd.DataFrame:
    """A row for each check, whose result says if it governs."""
    table = verdict.table(system)
    table["result"] = [
        f"{result}, governs" if governs else result
        for result, governs in zip(table["result"], table.pop("governs"), strict=True)
    ]
    return table.rename(columns={"utilisation_without_shear": "without_shear"})


def limits_text(case: CheckedCase, system: str, without_shear: bool = False) -> pd.DataFrame:
    """The limits of a check, each value with its own unit. Columns of nothing are left out."""
    table = case.limits.copy()
    for column in ("demand", "allowed", "demand_without_shear"):
        pairs = zip(table["variable"], table[column], strict=True)
        table[column] = [value_text(name, value, system) for name, value in pairs]
    table.insert(5, "result", [result_of(used) for used in table["utilisation"]])
    is_light = (table["variable"] == "frequency") & (not case.has_own_weight)
    table["note"] = [WITHOUT_OWN_WEIGHT * light for light in is_light.tolist()]
    hidden = [name for name in table if name.endswith("without_shear") and not without_shear]
    hidden += [name for name in table if (table[name] == "").all()]
    return described(table.drop(columns=hidden), {}, system)


def points_text(detail: Detail) -> pd.DataFrame:
    """The values along the beam, with a unit for the rotation too."""
    return detail.points.rename(columns={"rotation": "rotation [rad]"})
