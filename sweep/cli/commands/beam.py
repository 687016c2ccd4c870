"""`sweep beam`."""

import sys
from enum import StrEnum
from typing import Annotated

from typer import Option

from sweep.cli.options import Layout, OverwriteOption, SourceArgument, UnitsOption
from sweep.cli.terminal import note
from sweep.errors import SweepError

LabelOption = Annotated[
    str | None, Option(metavar="LABEL", help="A label or a pattern. Default: the first.")
]


class Method(StrEnum):
    """The ways to work out a deflection by hand."""

    macaulay = "macaulay"
    integration = "integration"
    mohr = "mohr"
    virtual_work = "virtual-work"


def command(
    source: SourceArgument,
    beam: LabelOption = None,
    check: LabelOption = None,
    shear_model: LabelOption = None,
    material: LabelOption = None,
    section: LabelOption = None,
    row: Annotated[
        str | None, Option(metavar="NAME", help="One of the config's [rows]. Default: the first.")
    ] = None,
    values: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="NAME=VALUE",
            help='One of a parameter\'s values: "h=900 mm". Repeatable.',
        ),
    ] = None,
    span: Annotated[
        str | None, Option(metavar="LENGTH", help="Any length. Default: the first span.")
    ] = None,
    at: Annotated[
        list[str] | None,
        Option(metavar="POSITION", help='In spans, or a length: 0.5 or "2 m". Repeatable.'),
    ] = None,
    method: Annotated[
        Method | None, Option(help="Work out the deflection by hand, at each --at or the peak.")
    ] = None,
    worst: Annotated[
        str | None,
        Option(
            metavar="VARIABLE",
            help="Show the load pattern that is worst for this, such as bending_moment. "
            "Default: the limit that governs, or deflection.",
        ),
    ] = None,
    form: Annotated[Layout, Option("--format", help="Text or one JSON object.")] = Layout.table,
    units: UnitsOption = None,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the calculation as .html, or draw the diagrams as .png, .svg or .pdf.",
        ),
    ] = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Show one case: its checks, reactions, forces and deflections, and a working by hand.

    \b
    Example:
      sweep beam study.toml --section IPE300 --span "6 m" -o beam.png
      sweep beam floor.toml --span "4 m" -o calc.html
      sweep beam study.zarr --at 0.5 --method virtual-work
    """
    pairs = [text.partition("=") for text in values or []]
    if not all(equals for _, equals, _ in pairs):
        raise SweepError('--set takes NAME=VALUE, such as "h=900 mm"')
    from sweep.answers.beam import case
    from sweep.answers.beam.text import write_json, write_text

    report = case.beam(
        source, beam=beam, shear_model=shear_model, material=material, section=section, span=span,
        at=at, method=method and method.value, units=units and units.value, check=check,
        worst=worst, row=row, parameters={name.strip(): value.strip() for name, _, value in pairs},
    )  # fmt: skip
    if output is not None:
        report.save(output, overwrite=overwrite)
        note(f"wrote {output}")
    (write_json if form == Layout.json else write_text)(report, sys.stdout)
