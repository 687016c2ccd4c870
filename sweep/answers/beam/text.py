"""A case's report as text or JSON."""

import json
import math
from collections.abc import Mapping
from typing import Any, TextIO

import pandas as pd

from sweep.answers.beam.case import CASE_KINDS, PEAK_KINDS, BeamReport
from sweep.display.frames import described, json_records, write_frames
from sweep.display.text import printable, quantity
from sweep.study.variables import AXES


def write_text(report: BeamReport, stream: TextIO) -> None:
    """The case and its peaks, the reactions, the points, and any steps."""
    system = report.points.attrs["unit_system"]
    lines = {axis: printable(getattr(report, axis)) for axis in AXES[:4]}
    for name, kind in (CASE_KINDS | PEAK_KINDS).items():
        value = getattr(report, name)
        lines[name] = "infinite" if math.isinf(value) else quantity(value, kind, system)
    stream.writelines(f"{name:20}{text}\n" for name, text in lines.items())
    for table in (report.reactions, _points(report)):
        stream.write("\n")
        write_frames([table], "table", system, stream)
    for working in report.workings:
        stream.write(f"\n{working}\n")


def write_json(report: BeamReport, stream: TextIO) -> None:
    """One object, whose keys name their units."""
    system = report.points.attrs["unit_system"]
    whole = {axis: getattr(report, axis) for axis in AXES[:4]}
    whole |= _numbers(report, CASE_KINDS | PEAK_KINDS, system)
    whole |= {"reactions": json_records(report.reactions), "points": json_records(_points(report))}
    whole["workings"] = [
        {"method": working.method}
        | _numbers(working, {"position": "span", "deflection": "size"}, system)
        | {"steps": working.steps.splitlines()}
        for working in report.workings
    ]
    json.dump(whole, stream, indent=2)
    stream.write("\n")


def _points(report: BeamReport) -> pd.DataFrame:
    return report.points.rename(columns={"rotation": "rotation [rad]"})


def _numbers(holder: object, kinds: Mapping[str, str], system: str) -> dict[str, Any]:
    row = pd.DataFrame([{name: getattr(holder, name) for name in kinds}])
    return json_records(described(row, kinds, system))[0]
