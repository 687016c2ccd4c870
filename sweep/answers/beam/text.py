"""A case's report as text or JSON."""

import json
import math
from collections.abc import Mapping
from typing import Any, TextIO

import pandas as pd

from sweep.answers.beam.case import PEAKS, BeamReport
from sweep.display.frames import described, json_records, write_frames
from sweep.display.text import figure, printable, quantity
from sweep.study.variables import AXES, CASE_VARIABLES
from sweep.units.kinds import KINDS

# The kind of each number in a report.
_KINDS = {"span": "span", "length": "span", "EI": "rigidity", "GA": "force"}
_KINDS |= {name: CASE_VARIABLES[name].kind for name in PEAKS}
_BAY_KINDS = {"from": "span", "to": "span"}


def write_text(report: BeamReport, stream: TextIO) -> None:
    """The case and its peaks, its limits, the reactions, the points, and any steps."""
    system = report.points.attrs["unit_system"]
    lines = {axis: getattr(report, axis) for axis in AXES[:4]}
    lines |= {"check": report.check} if report.check else {}
    lines |= {key: text for key, text in report._notes.items() if key != "pattern"}
    for name, kind in _KINDS.items():
        if not math.isnan(value := getattr(report, name)):
            lines[name] = _value_text(name, value, kind, system)
    stream.writelines(f"{name:20}{printable(text)}\n" for name, text in lines.items())
    if len(report.limits):
        stream.write("\n")
        write_frames([_limits_text(report, system)], "table", system, stream)
    if report.pattern:
        stream.write(f"\nWith {printable(report._notes['pattern'])}:\n")
    for table in (report.reactions, _points(report)):
        stream.write("\n")
        write_frames([table], "table", system, stream)
    for working in report.workings:
        stream.write(f"\n{working}\n")


def write_json(report: BeamReport, stream: TextIO) -> None:
    """One object, whose keys name their units."""
    system = report.points.attrs["unit_system"]
    whole = {axis: getattr(report, axis) for axis in AXES[:4]}
    whole |= _numbers(report, _KINDS, system)
    whole |= {"check": report.check, "limits": _limit_records(report, system)}
    bays = described(pd.DataFrame(report.bays, columns=["from", "to"]), _BAY_KINDS, system)
    whole |= {"bays": json_records(bays), "pattern": report.pattern, "worst": report.worst}
    whole |= {"reactions": json_records(report.reactions), "points": json_records(_points(report))}
    whole["workings"] = [
        {"method": working.method}
        | _numbers(working, {"position": "span", "deflection": "size"}, system)
        | {"steps": working.steps.splitlines()}
        for working in report.workings
    ]
    json.dump(whole, stream, indent=2)
    stream.write("\n")


def _value_text(name: str, value: float, kind: str, system: str) -> str:
    if math.isinf(value):
        return "infinite"
    if name == "deflection_over_bay" and value:
        return f"bay/{figure(1 / value)}"
    return quantity(value, kind, system)


def _limits_text(report: BeamReport, system: str) -> pd.DataFrame:
    """The limits, each value with its own unit."""
    table = report.limits.copy()
    for column in ("demand", "allowed"):
        pairs = zip(table["variable"], table[column], strict=True)
        table[column] = [_value_text(name, value, _KINDS[name], system) for name, value in pairs]
    table.insert(5, "result", ["passes" if used <= 1 else "fails" for used in table["utilisation"]])
    return described(table if report.pattern else table.drop(columns="pattern"), {}, system)


def _limit_records(report: BeamReport, system: str) -> list[dict[str, Any]]:
    table = report.limits.copy()
    kinds = [KINDS[_KINDS[name]] for name in table["variable"]]
    for column in ("demand", "allowed"):
        table[column] /= [kind.scale(system) for kind in kinds]
    table.insert(4, "unit", [kind.unit(system) for kind in kinds])
    return json_records(described(table, {}, system))


def _points(report: BeamReport) -> pd.DataFrame:
    return report.points.rename(columns={"rotation": "rotation [rad]"})


def _numbers(holder: object, kinds: Mapping[str, str], system: str) -> dict[str, Any]:
    row = pd.DataFrame([{name: getattr(holder, name) for name in kinds}])
    return json_records(described(row, kinds, system))[0]
