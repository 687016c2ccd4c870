"""`sweep critical`."""

from typing import Annotated

from typer import Option

from sweep.cli.design import print_answer
from sweep.cli.options import (
    Format,
    FormatOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)


def command(
    source: SourceArgument,
    shear_above: Annotated[str, Option(metavar="SHARE", help="The threshold: 0.1 or 10%.")] = "10%",
    where: WhereOption = None,
    form: FormatOption = Format.table,
    units: UnitsOption = None,
    workers: WorkersOption = None,
) -> None:
    """Solve for the span below which shear exceeds a share of the deflection.

    The search covers 1 mm to 1 km, whatever the study's spans. Conditions on span narrow it.

    \b
    Example:
      sweep critical study.toml --where "section = IPE*"
      sweep critical study.zarr --shear-above 5% --where "critical_span > 6 m"
    """
    from sweep.answers.design.critical import critical_answer
    from sweep.answers.query.sources import study_of

    answer = critical_answer(
        study_of(source, span_optional=True, designs=True), shear_above, where, units, workers
    )
    print_answer(answer, form, units, hidden=["check"])
