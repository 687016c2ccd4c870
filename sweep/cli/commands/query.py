"""`sweep query`."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from sweep.cli.options import (
    Format,
    FormatOption,
    OverwriteOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)
from sweep.cli.terminal import note
from sweep.display.counts import counted
from sweep.errors import SweepError

if TYPE_CHECKING:
    import pandas as pd

    from sweep.answers.query.rows import Rows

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
        str | None, Option(metavar="NAME", help="Count the matches by an axis or a coordinate.")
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
    units: UnitsOption = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Stream every match to .csv or .parquet."),
    ] = None,
    overwrite: OverwriteOption = False,
    workers: WorkersOption = None,
) -> None:
    """List or count the cases in which shear exceeds a share of the deflection.

    \b
    Example:
      sweep query study.zarr --shear-above 10% --where "span < 6 m"
      sweep query study.toml --shear-above 10% --count
    """
    if (count or by) and (output or sort or column):
        raise SweepError("a count has no rows; leave out --output, --sort and --column")
    if count and not by:
        from sweep.answers.query.count import count as count_cases

        print(count_cases(source, shear_above, where=where, workers=workers))
        return
    import sweep
    from sweep.answers.query.rows import LARGEST_SHARE_FIRST, Rows
    from sweep.display.frames import write_frames

    if by:
        counts = sweep.count(source, shear_above, where=where, by=by, workers=workers)
        write_frames([counts[:limit]], form, units, sys.stdout)
    elif output:
        written = sweep.export(
            source, output, shear_above, where=where, limit=limit, sort=sort, columns=column,
            units=units, overwrite=overwrite, workers=workers,
        )  # fmt: skip
        note(f"wrote {counted(written, 'row')} to {output}")
    else:
        on_screen = form == Format.table and sys.stdout.isatty()
        limit = SCREEN_ROWS if on_screen and limit is None else limit
        rows = Rows.of(
            source, shear_above, where, sort or LARGEST_SHARE_FIRST, limit, column, workers
        )
        frames = _for_screen(rows) if on_screen else rows.frames()
        write_frames(frames, form, units, sys.stdout)
        if form == Format.table:
            _tell_count(rows)


def _for_screen(rows: "Rows") -> "Iterator[pd.DataFrame]":
    """The frames without the labels that the whole study shares, to fit more in a line."""
    from sweep.study.variables import AXES

    source = rows.selection.source
    shared = [axis for axis in AXES[:3] if len(source.coordinate(axis)) == 1]
    if shared:
        note("; ".join(f"{axis}: {source.coordinate(axis)[0]}" for axis in shared))
    return (frame.drop(columns=shared) for frame in rows.frames())


def _tell_count(rows: "Rows") -> None:
    matches = rows.count()
    cut = rows.limit is not None and rows.limit < matches
    shown = f"; the first {rows.limit:,} are shown (see --limit and --output)" if cut else ""
    sys.stdout.flush()
    note(f"{matches:,} of {counted(rows.selection.cases, 'case')} match{shown}")
