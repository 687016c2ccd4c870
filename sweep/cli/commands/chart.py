"""`sweep chart`."""

from typing import Annotated

from typer import Option

from sweep.cli.design import BendingStressLimit, CaseOption, DeflectionLimit, ShearStressLimit
from sweep.cli.options import OverwriteOption, SourceArgument, UnitsOption, WhereOption
from sweep.cli.terminal import note

ScaleOption = Annotated[
    str | None, Option(metavar="SCALE", help="linear or log. Default: as suits the values.")
]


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
        Option("--x", metavar="NAME", help="Across: span, span_to_depth, or any parameter."),
    ] = None,
    y: Annotated[
        str | None,
        Option("--y", metavar="NAME", help="A variable, such as deflection; a map's other side."),
    ] = None,
    by: Annotated[
        str | None,
        Option(metavar="NAME", help="Compare by section, beam, material, or any parameter."),
    ] = None,
    case: CaseOption = None,
    deflection_limit: DeflectionLimit = None,
    bending_stress_limit: BendingStressLimit = None,
    shear_stress_limit: ShearStressLimit = None,
    xscale: ScaleOption = None,
    yscale: ScaleOption = None,
    figsize: Annotated[
        str | None, Option(metavar="WxH", help='In inches, as 3.5x2.6, or as "89x66 mm".')
    ] = None,
    caption: Annotated[bool, Option(help="Whether the picture has its caption.")] = True,
    units: UnitsOption = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Draw a lookup chart. Its caption says what was chosen and held fixed.

    \b
    Example:
      sweep chart study.toml
      sweep chart study.zarr --kind critical --where "section = IPE*" -o ipe.pdf
      sweep chart study.toml --kind map --x span --y depth
      sweep chart study.toml --x depth --y deflection --by span --figsize 3.5x2.6
      sweep chart joists.toml --kind span --case live
    """
    from sweep.charts.chart import chart
    from sweep.display.figures import picture_format, save_figure

    path = output or f"{kind}.png"
    picture_format(path)
    drawn = chart(
        source, kind, shear_above=shear_above, where=where, x=x, y=y, by=by, units=units, case=case,
        deflection_limit=deflection_limit, bending_stress_limit=bending_stress_limit,
        shear_stress_limit=shear_stress_limit, figsize=figsize, xscale=xscale, yscale=yscale,
        caption=caption,
    )  # fmt: skip
    save_figure(drawn, path, overwrite)
    note(f"wrote {path}")
