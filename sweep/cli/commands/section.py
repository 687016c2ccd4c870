"""`sweep section`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from sweep.cli.options import System
from sweep.cli.terminal import note
from sweep.errors import SweepError, suggestion


class Layout(StrEnum):
    """How the report is printed."""

    table = "table"
    json = "json"


def command(
    words: Annotated[
        list[str],
        Argument(metavar="SECTION...", help="NAME, or SHAPE KEY=VALUE..., or CONFIG [LABEL]."),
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
    """
    from sweep.sections.examine import section
    from sweep.sections.printing import write_json, write_text

    source, label = _source(words)
    report = section(source, label, material=material, shear_force=shear_force, heights=heights)
    system = units or report.models.attrs["unit_system"]
    if output is not None:
        report.save(output, units=system, overwrite=overwrite)
        note(f"Wrote {output}")
    (write_json if form == Layout.json else write_text)(report, system, sys.stdout)


def _source(words: list[str]) -> tuple[str | dict[str, str], str | None]:
    """The source and label that the words stand for. A name or a label may be several words."""
    from sweep.sections.choosing import is_config
    from sweep.sections.shapes import SHAPES

    first, *rest = words
    if first.lower() in SHAPES:
        return {"shape": first.lower()} | _keys(rest), None
    if is_config(first):
        return first, " ".join(rest) or None
    if any("=" in word for word in words):
        raise SweepError(f'no shape "{first}"{suggestion(first, SHAPES)}')
    return " ".join(words), None


def _keys(words: list[str]) -> dict[str, str]:
    """KEY=VALUE words. One without "=" continues the last value, as in `width=120 mm`."""
    keys: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals and keys:
            keys[next(reversed(keys))] += f" {word}"
        elif not equals or not key:
            raise SweepError(f'expected KEY=VALUE, such as depth=180mm, not "{word}"')
        elif key in keys or key == "shape":
            raise SweepError(f"{key} is given twice")
        else:
            keys[key] = value
    return keys
