"""`sweep fit`."""

import sys
from typing import Annotated

from typer import Argument, Option

from sweep.cli.options import Format, FormatOption, System
from sweep.cli.sections import section_source
from sweep.errors import SweepError


def command(
    measurements: Annotated[
        str, Argument(metavar="FILE", help="A table with span, load and deflection.")
    ],
    words: Annotated[
        list[str],
        Argument(metavar="SECTION...", help="NAME, or SHAPE KEY=VALUE..., or a CONFIG with one."),
    ],
    loading: Annotated[
        str, Option(metavar="NAME|CONFIG", help="centre, third-points, or a config with one beam.")
    ] = "centre",
    at: Annotated[
        str | None,
        Option(metavar="POSITION", help="The gauge's place. Default: the largest deflection."),
    ] = None,
    shear_model: Annotated[str | None, Option(metavar="MODEL", help="Default: energy.")] = None,
    unit: Annotated[
        list[str] | None, Option(metavar="KEY=UNIT", help="For a column that states none.")
    ] = None,
    column: Annotated[
        list[str] | None, Option(metavar="KEY=HEADING", help="For a heading not recognised.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    decimal: Annotated[str | None, Option(metavar="MARK", help="The decimal mark.")] = None,
    form: FormatOption = Format.table,
    units: Annotated[
        System | None, Option("--units", help="Units to show. Default: as the file's spans.")
    ] = None,
) -> None:
    """Find the true E and G from deflections measured over several spans.

    \b
    Example:
      sweep fit configs/naca-beam-rk.csv rectangle width=2.75in depth=4.97in
      sweep fit tests.xlsx IPE200 --loading third-points --unit load=kN
    """
    from sweep.answers.fit.moduli import fit
    from sweep.answers.fit.text import write_fit

    section, label = section_source(words)
    if label:
        raise SweepError(f'a fit takes a config with one section; leave out "{label}"')
    headings = _pairs("--column", column, "load=Kraft")
    result = fit(
        measurements,
        section,
        loading,
        at=at,
        shear_model=shear_model,
        unit=_pairs("--unit", unit, "load=kN"),
        columns={key: int(name) if name.isdecimal() else name for key, name in headings.items()},
        sheet=sheet,
        decimal=decimal,
    )
    write_fit(result, form, units, sys.stdout)


def _pairs(flag: str, typed: list[str] | None, example: str) -> dict[str, str]:
    parts = [entry.partition("=") for entry in typed or ()]
    if not all(sign for _, sign, _ in parts):
        raise SweepError(f"{flag} needs span, load or deflection before it, as in {flag} {example}")
    return {key.strip(): value.strip() for key, _, value in parts}
