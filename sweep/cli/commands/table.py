"""`sweep table`."""

import sys
from enum import StrEnum
from typing import Annotated

from typer import Option

from sweep.cli.design import BendingStressLimit, CaseOption, DeflectionLimit, ShearStressLimit
from sweep.cli.options import (
    DecimalOption,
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
    load = "load"
    share = "share"


class TextFormat(StrEnum):
    """How a table is printed."""

    markdown = "markdown"
    csv = "csv"
    excel_csv = "excel-csv"


def command(
    source: SourceArgument,
    kind: Annotated[
        Kind, Option(help="Longest spans; or at each span the largest load, or shear's share.")
    ] = Kind.span,
    case: CaseOption = None,
    deflection_limit: DeflectionLimit = None,
    bending_stress_limit: BendingStressLimit = None,
    shear_stress_limit: ShearStressLimit = None,
    where: WhereOption = None,
    form: Annotated[
        TextFormat | None, Option("--format", help="How to print the table. Default: markdown.")
    ] = None,
    decimal: DecimalOption = None,
    units: UnitsOption = None,
    step: Annotated[
        str | None,
        Option(metavar="VALUE", help='Round down to this, such as "50 mm", "1 in" or "5 psf".'),
    ] = None,
    feet_inches: Annotated[bool, Option("--feet-inches", help="Write spans as 12'-6\".")] = False,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="Write .md, .csv or .xlsx.")
    ] = None,
    overwrite: OverwriteOption = False,
    workers: WorkersOption = None,
) -> None:
    """Make a span or load table, with and without shear, or a table of shear's share.

    Cells pass the config's checks and the limits given here. They are solved for and rounded
    down, and every shorter span or smaller load passes too.

    \b
    Example:
      sweep table joists.toml --feet-inches -o spans.xlsx
      sweep table joists.toml --kind load --case live
      sweep table study.toml --deflection-limit L/360 --step "50 mm"
      sweep table study.toml --kind share --where "span <= 6 m"
    """
    excel = form == TextFormat.excel_csv
    if form and output and not excel:
        raise SweepError("the name of the output sets its format; leave out --format")
    from sweep.answers.design.criteria import Criteria
    from sweep.answers.design.lookup_table import lookup_table, save_table, table_path
    from sweep.answers.design.tables.text_files import write_csv, write_markdown
    from sweep.display.output_files import replacing

    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit)
    table = lookup_table(source, kind, criteria, case, where, units, step, feet_inches, workers)
    if output is not None:
        with replacing(table_path(output, excel, decimal), overwrite) as partial:
            save_table(table, partial, excel, decimal)
        note(f"wrote {output}")
    elif form in (None, TextFormat.markdown):
        write_markdown(table, sys.stdout)
    else:
        write_csv(table, sys.stdout, excel, decimal)
