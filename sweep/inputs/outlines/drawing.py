"""A section from a DXF drawing: x is across and y is up."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ezdxf.lldxf.const import DXFError

from sweep.errors import SweepError, SweepWarning
from sweep.inputs.outlines.checks import check_regions
from sweep.inputs.outlines.dxf_entities import read_curves
from sweep.inputs.outlines.dxf_file import open_dxf
from sweep.inputs.outlines.loops import joined_loops, nested
from sweep.study.regions import Regions
from sweep.units import factor


@dataclass(frozen=True)
class DrawnSection:
    """Checked regions of material 0, in metres, and the unit in which they were drawn."""

    regions: Regions
    unit: str


def read_drawing(
    path: Path | str, unit: str | None = None, layers: Sequence[str] | None = None
) -> DrawnSection:
    """The section in a drawing, or on some of its layers.

    `unit` is needed if the drawing states none, and overrides one that it states. Errors leave
    the file's name to the caller.
    """
    document, stated = open_dxf(Path(path))
    unit = _chosen_unit(unit, stated, Path(path).name)
    try:
        curves = read_curves(document, layers)
    except (DXFError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise SweepError(f"the drawing has a damaged entity ({error}); export it again") from None
    loops = joined_loops(curves, factor(unit, "length"), unit)
    if not loops:
        raise SweepError(
            "the drawing has no outline in model space; draw it with polylines, circles, lines "
            "or arcs (a hatch is not read)"
        )
    regions, names = nested(loops, unit)
    check_regions(regions, unit, names)
    return DrawnSection(regions, unit)


def _chosen_unit(given: str | None, stated: str | None, file_name: str) -> str:
    chosen = given or stated
    if not chosen:
        raise SweepError('the drawing does not state its unit; give one, such as unit = "mm"')
    if stated and factor(stated, "length") != factor(chosen, "length"):
        caution = f'{file_name} states its unit as "{stated}", and was read in "{given}" as asked'
        warnings.warn(caution, SweepWarning, stacklevel=3)
    return chosen
