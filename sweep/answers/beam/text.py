"""A case's report as text or JSON."""

import json
from collections.abc import Mapping
from typing import Any, TextIO

import pandas as pd

from sweep.answers.beam.case import BeamReport
from sweep.answers.beam.wording import NUMBERS, case_lines, checks_text, limits_text, points_text
from sweep.display.frames import described, json_records, write_frames
from sweep.display.text import printable
from sweep.study.variables import AXES
from sweep.units.kinds import KINDS

_BAY_KINDS = {"from": "span", "to": "span"}


def write_text(report: BeamReport, stream: TextIO) -> None:
    """The case and its peaks, every check, this one's limits, reactions and points, and steps."""
    findings = report._findings
    verdict, detail, system = findings.verdict, findings.detail, findings.system

    def say(text: str) -> None:
        stream.write(f"\n{printable(text)}\n")

    def tabulate(table: pd.DataFrame) -> None:
        stream.write("\n")
        write_frames([table], "table", system, stream)

    lines = case_lines(findings).items()
    stream.writelines(f"{name:20}{printable(text)}\n" for name, text in lines)
    for sentence in verdict.outside_theory(system):
        say(f"Warning: {sentence}")
    if len(report.checks) > 1:
        tabulate(checks_text(verdict, system).drop(columns="factors"))
    if verdict.has_limits:
        say(verdict.sentence())
    if len(report.checks) > 1:
        say(f'Under "{report.check}" (choose another with --check):')
    if len(report.limits):
        tabulate(limits_text(detail.case, system))
    if "pattern" in detail.notes:
        say(f"With {detail.notes['pattern']}:")
    tabulate(report.reactions)
    tabulate(points_text(detail))
    for working in report.workings:
        stream.write(f"\n{working}\n")


def write_json(report: BeamReport, stream: TextIO) -> None:
    """One object, whose keys name their units."""
    findings, system = report._findings, report._findings.system
    whole = {name: getattr(report, name) for name in (*AXES[:4], "design")}
    whole |= _numbers(report, NUMBERS, system)
    whole["own_weight"] = findings.detail.case.has_own_weight
    whole |= {"check": report.check, "limits": _limit_records(report.limits, system)}
    whole |= {"passes": report.passes, "governs": report.governs, "warnings": report.warnings}
    whole["checks"] = [
        record | {"limits": _limit_records(case.limits, system)}
        for record, case in zip(json_records(report.checks), findings.verdict.cases, strict=False)
    ]
    bays = described(pd.DataFrame(report.bays, columns=["from", "to"]), _BAY_KINDS, system)
    whole |= {"bays": json_records(bays), "pattern": report.pattern, "worst": report.worst}
    axles = pd.DataFrame({"position": report.axles}, dtype=float)
    whole |= (
        {"axles": json_records(described(axles, {"position": "span"}, system))}
        if report.axles
        else {}
    )
    whole["reactions"] = json_records(report.reactions)
    whole["points"] = json_records(points_text(findings.detail))
    whole["workings"] = [
        {"method": working.method}
        | _numbers(working, {"position": "span", "deflection": "size"}, system)
        | {"steps": working.steps.splitlines()}
        for working in report.workings
    ]
    json.dump(whole, stream, indent=2)
    stream.write("\n")


def _limit_records(limits: pd.DataFrame, system: str) -> list[dict[str, Any]]:
    table = limits.copy()
    kinds = [KINDS[NUMBERS[name]] for name in table["variable"]]
    for column in ("demand", "allowed", "demand_without_shear"):
        table[column] /= [kind.scale(system) for kind in kinds]
    table.insert(4, "unit", [kind.unit(system) for kind in kinds])
    return json_records(described(table, {}, system))


def _numbers(holder: object, kinds: Mapping[str, str], system: str) -> dict[str, Any]:
    row = pd.DataFrame([{name: getattr(holder, name) for name in kinds}])
    return json_records(described(row, kinds, system))[0]
