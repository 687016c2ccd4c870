"""A section's report as text or JSON."""

import json
from typing import TextIO

import pandas as pd

from sweep.answers.section.report import PROPERTY_KINDS, SectionReport
from sweep.display.frames import described, json_records, write_frames
from sweep.display.text import printable


def _names(report: SectionReport) -> dict[str, str | None]:
    names = {"section": report.label, "shape": report.shape, "material": report.material}
    return names | {"lateral": report.lateral}


def write_text(report: SectionReport, system: str, stream: TextIO) -> None:
    """The known properties, the models, the stresses from the top down, and the flows."""
    lines = report._summary(system)
    width = max(map(len, [*_names(report), *lines]))
    stream.writelines(f"{key:{width}}  {printable(text)}\n" for key, text in lines.items())
    for caption, table in report._tables().items():
        stream.write(f"\n{caption}:\n" if "region" in table else "\n")
        write_frames([table], "table", system, stream)


def write_json(report: SectionReport, system: str, stream: TextIO) -> None:
    """One object. As in every command's JSON, keys name their units."""
    numbers = pd.DataFrame({key: [getattr(report, key)] for key in PROPERTY_KINDS})
    whole: dict[str, object] = dict(_names(report))
    whole |= json_records(described(numbers, PROPERTY_KINDS, system))[0]
    whole["models"] = json_records(report.models, system)
    whole["elasticity"] = next(iter(json_records(report.elasticity, system)), None)
    for key in ("stresses", "regions", "joints"):
        table = getattr(report, key)
        whole[key] = None if table is None else json_records(table, system)
    stream.write(json.dumps(whole, indent=2) + "\n")
