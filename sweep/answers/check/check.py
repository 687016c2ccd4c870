"""`sweep.check`, and the files that it writes."""

import os
from pathlib import Path

import pandas as pd

from sweep.answers.beam.findings import Origin, read_study
from sweep.answers.check.schedule import Schedule
from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike
from sweep.display.frames import write_frames
from sweep.display.output_files import replacing
from sweep.errors import SweepError, either
from sweep.units.kinds import check_system

SUFFIXES = (".html", ".xlsx", ".csv", ".json")


def check(
    source: SourceLike,
    path: str | os.PathLike[str] | None = None,
    *,
    where: Where = None,
    units: str | None = None,
    overwrite: bool = False,
    workers: int | None = None,
) -> pd.DataFrame:
    """Each member of a config or a store under all its checks, in SI.

    `row` is the name of its row, or else counts from 1. `governs` and `limit` name what sets its
    `utilisation`. `result` is "passes" only if that is at most 1, and `note` says why a member
    cannot exist, or is outside the theory. With `path` this also writes a workbook, CSV or JSON, or
    as ".html" a summary and each row's calculation, in the `units` "si" or "us".
    """
    check_system(units)
    check_name(path)
    study, origin = read_study(source)
    schedule = Schedule.of(study, where, workers)
    if path is not None:
        save(schedule, origin, path, units or study.units, overwrite)
    return schedule.frame.reset_index(drop=True)


def check_name(path: str | os.PathLike[str] | None) -> None:
    """Refuse a file of no known format, before any work."""
    if path is not None and Path(path).suffix.lower() not in (*SUFFIXES, ".htm"):
        raise SweepError(f"{path}: the name must end in {either(SUFFIXES)}")


def save(
    schedule: Schedule,
    origin: Origin,
    path: str | os.PathLike[str],
    system: str,
    overwrite: bool,
    excel: bool = False,
    decimal: str | None = None,
) -> None:
    """Write the format that the suffix names. `excel` and `decimal` are for CSV."""
    form = Path(path).suffix.lower()[1:]
    if form in ("html", "htm"):
        from sweep.answers.check.pages import write_pages

        write_pages(schedule, origin, path, system, overwrite)
    elif form == "xlsx":
        from sweep.answers.check.workbook import write_schedule

        with replacing(path, overwrite) as partial:
            write_schedule(schedule, origin, partial, system)
    else:
        with (
            replacing(path, overwrite) as partial,
            partial.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream,
        ):
            write_frames([schedule.frame], "excel-csv" if excel else form, system, stream, decimal)
