"""`sweep report`."""

from typing import Annotated

from typer import Option

from sweep.cli.options import OverwriteOption, SourceArgument, UnitsOption, WhereOption
from sweep.cli.terminal import note


def command(
    source: SourceArgument,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="The .html file to write.")
    ] = "report.html",
    shear_above: Annotated[
        str, Option(metavar="SHARE", help="The threshold that the report opens with: 0.1 or 10%.")
    ] = "10%",
    where: WhereOption = None,
    units: UnitsOption = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Write one interactive HTML file that works offline, without Python.

    \b
    Example:
      sweep report study.zarr
      sweep report study.toml --where "section = IPE*" -o ipe.html
    """
    from sweep.charts.report.page import report
    from sweep.display.text import size_text

    path = report(
        source, output, shear_above=shear_above, where=where, units=units, overwrite=overwrite
    )
    note(f"wrote {output} ({size_text(path.stat().st_size)})")
