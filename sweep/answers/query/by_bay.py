"""Ratios to a beam's real bays, which a query derives from the study behind its source."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.engine.plan import Slices
from sweep.engine.source import Array, Field, Source
from sweep.study.bays import bay_lengths
from sweep.study.beams import Beams
from sweep.study.variables import AXES

BY_BAY = {
    "bay_to_depth": Field(("beam", "section", "span"), "number", "shortest bay over depth"),
    "deflection_to_bay": Field(AXES, "number", "deflection over the longest bay"),
}
NEEDS = {"bay_to_depth": "depth", "deflection_to_bay": "deflection"}
BEAMS_AT_ONCE = 2**12


def knows_bays(source: Source) -> bool:
    """A dataset has no study, and in one with designs the beams are only templates."""
    return source.axes == AXES and "study" in dir(source)


def _beams(source: Any) -> Beams:
    beams: Beams = source.study.beams
    return beams


def bays_of_cases(source: Source, beams: Array, spans: Array) -> Array:
    """The shortest and the longest bay of each of these beams, at its own span."""
    return bay_lengths(_beams(source).take(beams), spans[:, None])[:2, :, 0]


def has_other_bays(source: Source) -> bool:
    """Whether some beam's shortest or longest bay is not its span."""
    if not knows_bays(source):
        return False
    beams, spans = _beams(source), source.coordinate("span")
    ends = np.array([spans.min(), spans.max()])
    parts = np.split(np.arange(len(beams)), range(BEAMS_AT_ONCE, len(beams), BEAMS_AT_ONCE))
    return not all(
        np.allclose(bay_lengths(beams.take(own), ends)[:2], ends, 1e-9, 0) for own in parts
    )


def ratios_to_bays(
    source: Source, slices: Slices, names: set[str], found: Mapping[str, Array]
) -> dict[str, Array]:
    """Those of `names` in one block, from what they need, which is in `found`."""
    beams = _beams(source).take(np.arange(slices[0].start, slices[0].stop))
    shortest, longest, _ = bay_lengths(beams, source.coordinate("span")[slices[4]])[
        :, :, None, None, None
    ]
    return {
        name: shortest / found["depth"] if name == "bay_to_depth" else found["deflection"] / longest
        for name in names
    }
