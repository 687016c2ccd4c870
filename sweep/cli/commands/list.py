"""`sweep list`."""

import sys
from typing import Annotated

from typer import Argument, Option

from sweep.cli.options import Format, FormatOption, System
from sweep.cli.terminal import note


def command(
    pattern: Annotated[
        str | None,
        Argument(metavar="[PATTERN]", help="A family, or a name with * and ? as wildcards."),
    ] = None,
    form: FormatOption = Format.table,
    units: Annotated[
        System | None, Option("--units", help="Units to show. Default: as published.")
    ] = None,
) -> None:
    """Show the sections and materials that are shipped.

    Without a pattern, show their families. CSV and JSON add each material's source.

    \b
    Example:
      sweep list
      sweep list "W12X*"
      sweep list glulam --format csv
    """
    from sweep.answers.catalogue import catalogue, families
    from sweep.display.frames import write_frames

    if pattern is None:
        write_frames([families()], form, units, sys.stdout)
        note('For the entries, give a family or a pattern: sweep list "IPE*"')
        return
    frame = catalogue(pattern)
    if form != Format.table:
        write_frames([frame], form, units, sys.stdout)
        return
    for place, kind in enumerate(frame["kind"].unique()):
        rows = frame[frame["kind"] == kind].dropna(axis="columns", how="all")
        rows = rows.drop(columns=["kind", "strength_basis", "source"], errors="ignore")
        sys.stdout.write("\n" if place else "")
        write_frames([rows], form, units, sys.stdout)
