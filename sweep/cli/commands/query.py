"""`sweep query`."""

from typing import Annotated

from typer import Option

from sweep.cli.options import (
    DecimalOption,
    Format,
    FormatOption,
    OverwriteOption,
    SchedulerOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)
from sweep.cli.terminal import note
from sweep.display.counts import counted
from sweep.display.progress import watched
from sweep.errors import SweepError

SCREEN_ROWS = 20


def command(
    source: SourceArgument,
    shear_above: Annotated[
        str | None,
        Option(metavar="SHARE", help="Keep cases with more shear than this: 0.1 or 10%."),
    ] = None,
    where: WhereOption = None,
    count: Annotated[bool, Option("--count", help="Print only the number of matches.")] = False,
    by: Annotated[
        list[str] | None,
        Option(
            metavar="NAME", help="Count the matches by axes or coordinates. Repeatable, or a,b."
        ),
    ] = None,
    limit: Annotated[int | None, Option(min=0, metavar="N", help="Keep the first rows.")] = None,
    sort: Annotated[
        str | None,
        Option(metavar="[-]NAME", help="Rising, or falling with -. Default: -shear_fraction."),
    ] = None,
    column: Annotated[
        list[str] | None, Option(metavar="NAME", help="Show this as well. Repeatable.")
    ] = None,
    form: FormatOption = Format.table,
    decimal: DecimalOption = None,
    units: UnitsOption = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Stream every match to .csv or .parquet."),
    ] = None,
    overwrite: OverwriteOption = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """List or count the cases in which shear exceeds a share of the deflection.

    \b
    Example:
      sweep query study.zarr --shear-above 10% --where "span < 6 m"
      sweep query study.toml --shear-above 10% --count
    """
    if (count or by) and (output or sort or column):
        raise SweepError("a count has no rows; leave out --output, --sort and --column")
    from sweep.answers.query.count import count_by, count_matches
    from sweep.answers.query.rows import LARGEST_SHARE_FIRST, asking
    from sweep.answers.query.selection import selecting
    from sweep.cli.query_output import Style, print_counts, print_rows

    style = Style(form, units, decimal)
    if output:
        from sweep.answers.query.export import export

        written = export(
            source, output, shear_above, where=where, limit=limit, sort=sort, columns=column,
            units=units, excel=form == Format.excel_csv, decimal=decimal, overwrite=overwrite,
            workers=workers, scheduler=scheduler,
        )  # fmt: skip
        note(f"wrote {counted(written, 'row')} to {output}")
        if watched() and form != Format.excel_csv and output.lower().endswith(".csv"):
            note("for a file that Excel opens rightly, add --format excel-csv")
    elif count or by:
        asked = selecting(
            source, shear_above, where, workers=workers, scheduler=scheduler, labelled=bool(by)
        )
        with asked as (selection, crew):
            if by:
                names = [name.strip() for name in ",".join(by).split(",")]
                print_counts(count_by(selection, names, crew)[:limit], selection, style, crew)
            else:
                print(count_matches(selection, crew))
    else:
        limit = SCREEN_ROWS if style.on_screen and limit is None else limit
        with asking(
            source, shear_above, where=where, sort=sort or LARGEST_SHARE_FIRST, limit=limit,
            columns=column, workers=workers, scheduler=scheduler,
        ) as rows:  # fmt: skip
            print_rows(rows, style)
