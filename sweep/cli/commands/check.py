"""`sweep check`."""

import sys
from typing import Annotated

from typer import Option

from sweep.cli.options import (
    DecimalOption,
    Format,
    FormatOption,
    OverwriteOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)
from sweep.cli.terminal import note
from sweep.errors import SweepError


def command(
    source: SourceArgument,
    where: WhereOption = None,
    form: FormatOption = Format.table,
    decimal: DecimalOption = None,
    units: UnitsOption = None,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write .xlsx, .csv or .json, or as .html a summary and each row's calculation.",
        ),
    ] = None,
    overwrite: OverwriteOption = False,
    workers: WorkersOption = None,
) -> None:
    """Check every member or row: its utilisation, and the check and limit that govern.

    \b
    Example:
      sweep check schedule.toml -o checks.xlsx
      sweep check schedule.toml --where "utilisation > 1"
      sweep check floor.toml --where "span = 4 m" -o calc.html
    """
    excel = form == Format.excel_csv
    if (
        output
        and form != Format.table
        and not output.lower().endswith(f".{form}".replace("excel-", ""))
    ):
        raise SweepError("the name of the output sets its format; leave out --format")
    from sweep.answers.beam.findings import read_study
    from sweep.answers.check.check import check_name, save
    from sweep.answers.check.schedule import Schedule
    from sweep.answers.check.wording import shared_text, shown_rows
    from sweep.display.frames import write_frames

    check_name(output)
    study, origin = read_study(source)
    schedule, system = Schedule.of(study, where, workers), units or study.units
    if output:
        save(schedule, origin, output, system, overwrite, excel, decimal)
        note(f"wrote {output}")
    elif form == Format.table:
        note(shared_text(schedule, system))
        write_frames([shown_rows(schedule)], form, system, sys.stdout)
    else:
        write_frames([schedule.frame], form, system, sys.stdout, decimal)
    sys.stdout.flush()
    note(schedule.tally())
