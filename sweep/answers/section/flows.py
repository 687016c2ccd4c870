"""The tables from which the joints between an outline's regions are fastened."""

import math
import warnings

import pandas as pd

from sweep.answers.section.geometry import Geometry
from sweep.display.frames import described
from sweep.errors import SweepError, SweepWarning

_PLACE = {"across": "size", "height": "size"}
_REGION_KINDS = {"area": "area", **_PLACE, "shear_flow": "line_load"}
_BOND_KINDS = {**_PLACE, "length": "size", "shear_flow": "line_load"}


def flow_tables(
    geometry: Geometry | None, shape: str, force: float, system: str
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    """A report's `regions` and `joints`; None without a force, or an outline of several regions."""
    if geometry is None or shape != "outline" or math.isnan(force) or len(geometry.regions) < 2:
        return None, None
    regions = pd.DataFrame(geometry.region_flows(), columns=list(_REGION_KINDS))
    regions.insert(0, "region", regions.index + 1)
    regions = described(_placed(regions, geometry, force), _REGION_KINDS, system)
    try:
        bonds = pd.DataFrame(geometry.bond_flows(), columns=["region", "neighbour", *_BOND_KINDS])
    except SweepError as error:
        warnings.warn(f"the flows in the joints are left out: {error}", SweepWarning, stacklevel=3)
        return regions, None
    bonds = bonds.assign(**{key: bonds[key].astype(int) + 1 for key in ("region", "neighbour")})
    return regions, described(_placed(bonds, geometry, force), _BOND_KINDS, system)


def _placed(frame: pd.DataFrame, geometry: Geometry, force: float) -> pd.DataFrame:
    """With heights from the bottom, and without the rounding that would hide a place of 0."""
    digits = 9 - math.floor(math.log10(geometry.profile.depth))
    return frame.assign(
        across=frame["across"].round(digits) + 0.0,
        height=(frame["height"] - geometry.bottom).round(digits) + 0.0,
        shear_flow=frame["shear_flow"] * force,
    )
