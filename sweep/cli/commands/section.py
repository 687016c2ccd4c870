"""`sweep section`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from sweep.cli.options import Layout, System
from sweep.cli.sections import section_source
from sweep.cli.terminal import note


def command(
    words: Annotated[
        list[str],
        Argument(
            metavar="SECTION...",
            help="NAME, SHAPE or DRAWING, with any KEY=VALUE; or CONFIG [LABEL].",
        ),
    ],
    material: Annotated[
        str | None,
        Option(metavar="NAME", help="From the library or the config. Default: the config's first."),
    ] = None,
    shear_force: Annotated[
        str | None, Option(metavar="FORCE", help='Show the stresses for this force: "100 kN".')
    ] = None,
    heights: Annotated[
        list[str] | None,
        Option("--height", metavar="LENGTH", help="Only this far above the bottom. Repeatable."),
    ] = None,
    lateral: Annotated[
        str | None,
        Option(metavar="restrained|free", help="Whether an angle or the like may bend sideways."),
    ] = None,
    form: Annotated[Layout, Option("--format", help="How to print the report.")] = Layout.table,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="PICTURE", help="Also draw it: .png, .svg or .pdf."),
    ] = None,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace the picture.")] = False,
    units: Annotated[
        System | None, Option("--units", help="Units to show. Default: as the input.")
    ] = None,
) -> None:
    """Show one section: its properties, each shear model, and its shear stresses.

    \b
    Example:
      sweep section IPE300 --shear-force "100 kN"
      sweep section rectangle width=120mm depth=180mm --material C24
      sweep section CLT-E1-5 --shear-force "20 kN" -o clt.png
      sweep section L6X4X1/2 --lateral free
      sweep section mullion.dxf -o mullion.png
    """
    from sweep.answers.section.section import section
    from sweep.answers.section.text import write_json, write_text

    source, label = section_source(words)
    report = section(
        source, label, material=material, shear_force=shear_force, heights=heights, lateral=lateral
    )
    system = units or report.models.attrs["unit_system"]
    if output is not None:
        report.save(output, units=system, overwrite=overwrite)
        note(f"Wrote {output}")
    (write_json if form == Layout.json else write_text)(report, system, sys.stdout)
