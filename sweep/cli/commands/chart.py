"""`sweep chart`."""

from typing import Annotated

from typer import Option

from sweep.cli.design import BendingStressLimit, CaseOption, DeflectionLimit, ShearStressLimit
from sweep.cli.options import OverwriteOption, SourceArgument, UnitsOption, WhereOption
from sweep.cli.terminal import note


def command(
    source: SourceArgument,
    kind: Annotated[
        str,
        Option(
            "--kind",
            metavar="KIND",
            help="share, map, critical, deflection, modulus, models, pareto or span.",
        ),
    ] = "share",
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf. Default: KIND.png."),
    ] = None,
    shear_above: Annotated[
        str, Option(metavar="SHARE", help="The threshold to mark: 0.1 or 10%.")
    ] = "10%",
    where: WhereOption = None,
    x: Annotated[
        str | None,
        Option("--x", metavar="NAME", help="Across: span, span_to_depth, or any swept for a map."),
    ] = None,
    y: Annotated[
        str | None, Option("--y", metavar="NAME", help="Up the side of a map, such as depth.")
    ] = None,
    by: Annotated[
        str | None,
        Option(metavar="AXIS", help="Compare by section, beam, material or shear_model."),
    ] = None,
    case: CaseOption = None,
    deflection_limit: DeflectionLimit = None,
    bending_stress_limit: BendingStressLimit = None,
    shear_stress_limit: ShearStressLimit = None,
    units: UnitsOption = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Draw a lookup chart. Its caption says what was chosen and held fixed.

    \b
    Example:
      sweep chart study.toml
      sweep chart study.zarr --kind critical --where "section = IPE*" -o ipe.pdf
      sweep chart study.toml --kind map --x span --y depth
      sweep chart joists.toml --kind span --case live
    """
    from sweep.charts.chart import chart
    from sweep.display.figures import picture_format, save_figure

    path = output or f"{kind}.png"
    picture_format(path)
    drawn = chart(
        source, kind, shear_above=shear_above, where=where, x=x, y=y, by=by, units=units, case=case,
        deflection_limit=deflection_limit, bending_stress_limit=bending_stress_limit,
        shear_stress_limit=shear_stress_limit,
    )  # fmt: skip
    save_figure(drawn, path, overwrite)
    note(f"wrote {path}")
