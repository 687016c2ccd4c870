"""A section's report as text or JSON."""

import json
import math
from typing import TextIO

import pandas as pd

from sweep.answers.section.section import PROPERTY_KINDS, SectionReport
from sweep.display.frames import described, json_records, write_frames
from sweep.display.text import printable, quantity


def _names(report: SectionReport) -> dict[str, str | None]:
    names = {"section": report.label, "shape": report.shape, "material": report.material}
    return names | {"lateral": report.lateral}


def write_text(report: SectionReport, system: str, stream: TextIO) -> None:
    """The known properties, the models, and the stresses from the top down."""
    lines = _names(report) | {
        key: quantity(getattr(report, key), kind, system)
        for key, kind in PROPERTY_KINDS.items()
        if not math.isnan(getattr(report, key))
    }
    width = max(map(len, lines))
    stream.writelines(f"{key:{width}}  {printable(text)}\n" for key, text in lines.items() if text)
    tables = [report.compared().dropna(axis="columns", how="all")]
    if report.stresses is not None:
        tables.append(report.stresses.sort_values("height", kind="stable")[::-1])
    for table in tables:
        stream.write("\n")
        write_frames([table], "table", system, stream)


def write_json(report: SectionReport, system: str, stream: TextIO) -> None:
    """One object. As in every command's JSON, keys name their units."""
    numbers = pd.DataFrame({key: [getattr(report, key)] for key in PROPERTY_KINDS})
    whole: dict[str, object] = dict(_names(report))
    whole |= json_records(described(numbers, PROPERTY_KINDS, system))[0]
    whole["models"] = json_records(report.models, system)
    whole["elasticity"] = next(iter(json_records(report.elasticity, system)), None)
    whole["stresses"] = None if report.stresses is None else json_records(report.stresses, system)
    stream.write(json.dumps(whole, indent=2) + "\n")
