"""A case's moving load: where it stands, in words, and the envelopes of the diagrams."""

from typing import NamedTuple

import numpy as np

from sweep.display.text import quantity
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.diagrams import DIAGRAMS, bounds_of
from sweep.mechanics.models.response import CaseResponse

PLACES = 160  # along the beam, beside both sides of each station


class Envelopes(NamedTuple):
    """For each diagram, the least and the greatest value at `x`, in SI."""

    x: Floats
    bounds: dict[str, Floats]


def envelopes_of(response: CaseResponse, case: Cases) -> Envelopes:
    """Over all places of the moving load, and all patterns."""
    stations = response.solution().deflection.stations
    beside = np.add.outer(stations, [-1e-9 * stations[-1], 1e-9 * stations[-1]])
    x = np.union1d(np.linspace(0, stations[-1], PLACES + 1), beside.clip(0, stations[-1]))
    return Envelopes(x, dict(zip(DIAGRAMS, bounds_of(response, case, x, "right")[0], strict=True)))


def placing_text(placing: tuple[float, ...], system: str) -> str:
    """Such as "axle 1 at 5.531 m, axle 2 off the beam"."""
    if np.isnan(placing).all():
        return "the moving load off the beam"
    places = (
        "off the beam" if np.isnan(x) else f"at {quantity(x, 'span', system)}" for x in placing
    )
    return ", ".join(f"axle {number} {place}" for number, place in enumerate(places, 1))
