"""A case's reactions, and its values along the beam, as tables."""

from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sweep.answers.beam.placed_beam import PlacedBeam, snapped
from sweep.display.frames import described
from sweep.mechanics.models.response import Diagram
from sweep.study.variables import CASE_VARIABLES

_COLUMN_KINDS = {name: variable.kind for name, variable in CASE_VARIABLES.items()}
_COLUMN_KINDS |= {"force": "force", "couple": "moment"}
ROUNDING = 1e-13  # a value below this share of the largest of its kind is given as zero
COARSE_ROUNDING = 1e-7  # the same where a taper is integrated, or exponentials are added up
_SWING = 4  # about how far the terms of a diagram exceed its values
_ALONG_A_PIECE = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2  # closest where diagrams turn fastest


def sampled(
    diagram: Diagram, stations: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Places along every piece, and the values there. Both ends count, so jumps are upright."""
    x = stations[:-1, None] + np.diff(stations)[:, None] * _ALONG_A_PIECE
    values = np.column_stack([diagram(x[:, :-1]), diagram(stations[1:], "left")])
    return x.ravel(), values.ravel()


def landmarks(placed: PlacedBeam, peaks: list[float]) -> list[float]:
    """The stations, the middle of each bay and overhang, and the `peaks`."""
    bounds = sorted({0.0, placed.length, *(support.at for support in placed.supports)})
    places = list(placed.stations)
    for at in [*((left + right) / 2 for left, right in pairwise(bounds)), *peaks]:
        places.append(snapped(at, places))
    return sorted(set(places))


def _without_rounding(values: NDArray[np.float64], rounding: float) -> NDArray[np.float64]:
    return np.where(np.abs(values) <= rounding, 0.0, values)


def reaction_table(
    placed: PlacedBeam, reactions: NDArray[np.float64], system: str, share: float
) -> pd.DataFrame:
    """`reactions` has a force and a couple for each item of the beam. `share` is rounding."""
    reactions = reactions[[support.item for support in placed.supports]]
    rounding = share * float(np.abs(reactions / [1, placed.span]).max())
    columns = {
        "support": [support.type for support in placed.supports],
        "position": [support.at for support in placed.supports],
        "force": _without_rounding(reactions[:, 0], rounding),
        "couple": _without_rounding(reactions[:, 1], rounding * placed.span),
    }
    return described(pd.DataFrame(columns), _COLUMN_KINDS, system)


def point_table(
    placed: PlacedBeam, curves: dict[str, Diagram], places: list[float], system: str, share: float
) -> pd.DataFrame:
    """The curves at `places`, with a row for each side of a jump."""
    jumps = {part[0] for part in (*placed.supports, *placed.forces, *placed.couples)}
    jumps = (jumps | set(placed.hinges)) - {0.0, placed.length}
    rows = [(at, side) for at in places for side in (("left", "right") if at in jumps else ("",))]
    table = pd.DataFrame(rows, columns=["position", "side"])
    rounding = {
        name: share * _SWING * float(np.abs(sampled(one, one.stations)[1]).max())
        for name, one in curves.items()
    }
    for name, curve in curves.items():
        left, right = (curve(table["position"], side) for side in ("left", "right"))
        table[name] = _without_rounding(
            np.where(table["side"] == "left", left, right), rounding[name]
        )
    added = table["deflection"] - table["bending_deflection"]
    added = _without_rounding(added.to_numpy(), rounding["deflection"])
    table.insert(table.columns.get_loc("bending_deflection") + 1, "shear_deflection", added)
    slips = {name: "size" for name in curves if name.startswith("slip")}
    return described(table, _COLUMN_KINDS | slips, system)
