"""Telling the frame of a sheet from a rectangular section with holes."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from sweep.inputs.outlines.nesting import Solid
from sweep.study.regions import Ring, flattened

_PROPORTIONS = (1.25, 1.6)
# In millimetres: ISO A4 to A0, and ANSI A to E.
_PAPER = [(210, 297), (297, 420), (420, 594), (594, 841), (841, 1189)] + [
    (25.4 * short, 25.4 * long)
    for short, long in ((8.5, 11), (11, 17), (17, 22), (22, 34), (34, 44))
]


def polygon(ring: Ring) -> shapely.Geometry:
    """What a ring encloses, roughly."""
    return shapely.make_valid(shapely.Polygon(flattened(ring, math.radians(10))))


def is_frame(solid: Solid, texts: Sequence[tuple[str, complex]], scale: float) -> bool:
    """An upright rectangle of a paper's size, or of its proportions with text in it, or with
    dimensions in it. `scale` turns the places of `texts` into metres."""
    outline = polygon(solid.outline.ring)
    if not solid.holes or outline.area < 0.999 * outline.envelope.area:
        return False
    left, bottom, right, top = outline.bounds
    short, long = sorted((right - left, top - bottom))
    if any(math.dist(size, (1000 * short, 1000 * long)) < 0.5 for size in _PAPER):
        return True
    is_sheet = _PROPORTIONS[0] <= long / short <= _PROPORTIONS[1]
    places = scale * np.array(
        [at for kind, at in texts if is_sheet or kind == "DIMENSION"], complex
    )
    filled = outline.difference(shapely.union_all([polygon(hole.ring) for hole in solid.holes]))
    return bool(shapely.contains_xy(filled, places.real, places.imag).any())
