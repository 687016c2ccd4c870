"""A schedule's checks as a workbook, under all that they rest on."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from sweep.answers.beam.findings import Origin
from sweep.answers.check.schedule import Schedule
from sweep.answers.check.wording import shared_text, shown_rows
from sweep.answers.design.descriptions.beams import beam_sentences
from sweep.answers.design.tables.heading import study_notes
from sweep.display.frames import described, in_units, is_text
from sweep.display.text import STATED_DIGITS
from sweep.display.workbooks.cells import Column
from sweep.display.workbooks.writer import write_workbook
from sweep.study.designs import ROW
from sweep.version import __version__

WIDEST_TEXT = 22  # characters; longer ones wrap, so that most schedules take one page across
_DECIMALS = {"utilisation": 3, "without_shear": 3, "shear_fraction [%]": 1}
_READING = (
    "The utilisation is the greatest demand over its limit, rounded up; at most 1 passes. "
    '"Without shear" is that of the same member, rigid in shear.'
)


def write_schedule(schedule: Schedule, origin: Origin, path: Path, system: str) -> None:
    """The results, and to their right the parameters of each row."""
    results = in_units(shown_rows(schedule), system, percent=True)
    frame = pd.concat([results, in_units(_parameters(schedule), system)], axis="columns")
    columns = [_column(str(name), values) for name, values in frame.items()]
    write_workbook(path, [note for note in _notes(schedule, origin, system) if note], [columns])


def _parameters(schedule: Schedule) -> pd.DataFrame:
    study, frame = schedule.checklist.joined, schedule.frame
    given = study.designs.parameters if study.designs else {}
    own = {name: one for name, one in given.items() if name.removesuffix("_name") not in frame}
    flat = {name: np.broadcast_to(one.values, study.shape).flat for name, one in own.items()}
    found = pd.DataFrame({name: one[frame.index] for name, one in flat.items()}, frame.index)
    return described(found, {name: one.kind for name, one in own.items()}, study.units)


def _column(name: str, values: pd.Series) -> Column:
    heading = name.replace("_", " ")
    if name == ROW or is_text(values):
        texts = ["" if pd.isna(value) else str(value) for value in values]
        return Column(heading, "label" if name == ROW else "rule", texts, widest=WIDEST_TEXT)
    if name in ("utilisation", "without_shear"):
        values = np.ceil(values * 1000) / 1000
    style = "answer" if name == "utilisation" else "number"
    return Column(heading, style, values.tolist(), _DECIMALS.get(name) or _decimals(values))


def _decimals(values: pd.Series) -> int:
    """The fewest that show each input as it was given."""
    known = values.dropna().to_numpy(float)
    fits = (np.allclose(known.round(n), known, 10.0**-STATED_DIGITS, 0) for n in range(9))
    return next((n for n, fit in enumerate(fits) if fit), 9)


def _notes(schedule: Schedule, origin: Origin, system: str) -> Iterator[str]:
    yield f"Checks{f' of {origin.name}' * bool(origin.name)}. {schedule.tally()}"
    yield from (f"Warning: {text}" for text in origin.warnings)
    yield _READING
    yield from schedule.checklist.about()
    yield shared_text(schedule, system)
    study = schedule.checklist.study
    notes = study_notes(replace(study, designs=None), system)
    if study.designs:  # whose beams are only templates
        notes = notes[len(list(beam_sentences(study.beams, system))) :]
        yield from _as_typed(study.config)
    yield from notes
    yield f"Calculated by shear-sweep {__version__}."


def _as_typed(config: str) -> Iterator[str]:
    """The tables that may name parameters, but for the lists of those that have a column."""
    typed = json.loads(config)
    fixed = {k: v for k, v in typed.get("parameters", {}).items() if not isinstance(v, list | dict)}
    yield "A name after $ is a column of the table, or a parameter."
    yield f"Parameters: {_text(fixed)}." if fixed else ""
    for key in ("span", "beam", "check"):
        tables = typed.get(key, [])
        for table in tables if isinstance(tables, list) and key != "span" else [tables]:
            is_new = key == "beam" or "$" in _text(table)
            yield f"{key.capitalize()}, as typed: {_text(table)}." if is_new else ""


def _text(value: object, nested: bool = False) -> str:
    if isinstance(value, dict):
        text = ", ".join(f"{key} = {_text(one, True)}" for key, one in value.items())
        return f"{{{text}}}" if nested else text
    if isinstance(value, list):
        return f"[{', '.join(_text(one, True) for one in value)}]"
    return value if isinstance(value, str) else json.dumps(value)
