"""`sweep table`."""

import sys
from enum import StrEnum
from typing import Annotated

from typer import Option

from sweep.cli.design import BendingStressLimit, DeflectionLimit, ShearStressLimit
from sweep.cli.options import (
    OverwriteOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)
from sweep.cli.terminal import note
from sweep.errors import SweepError


class Kind(StrEnum):
    """What the cells hold."""

    span = "span"
    share = "share"


class TextFormat(StrEnum):
    """How a table is printed."""

    markdown = "markdown"
    csv = "csv"


def command(
    source: SourceArgument,
    kind: Annotated[
        Kind, Option(help="Longest spans, or the share of shear at each span.")
    ] = Kind.span,
    deflection_limit: DeflectionLimit = None,
    bending_stress_limit: BendingStressLimit = None,
    shear_stress_limit: ShearStressLimit = None,
    where: WhereOption = None,
    form: Annotated[
        TextFormat | None, Option("--format", help="How to print the table. Default: markdown.")
    ] = None,
    units: UnitsOption = None,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="Write .md, .csv or .xlsx.")
    ] = None,
    overwrite: OverwriteOption = False,
    workers: WorkersOption = None,
) -> None:
    """Make a span table, with and without shear, or a table of the share of shear.

    Spans are solved for and rounded down, and every shorter span passes too.

    \b
    Example:
      sweep table study.toml --deflection-limit L/360 -o spans.xlsx
      sweep table study.toml --kind share --where "span <= 6 m"
    """
    if form and output:
        raise SweepError("the name of the output sets its format; leave out --format")
    from sweep.answers.design.criteria import Criteria
    from sweep.answers.design.lookup_table import lookup_table, table_path
    from sweep.display.output_files import replacing

    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    table = lookup_table(source, kind, criteria, where, units, workers)
    if output is None:
        table.write(form or TextFormat.markdown, sys.stdout)
        return
    with replacing(table_path(output), overwrite) as partial:
        table.save(partial)
    note(f"wrote {output}")
