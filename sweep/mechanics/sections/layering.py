"""What members carry for the layered model, which finds their modes only when it solves them."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.sections.properties import Picks, by_material
from sweep.mechanics.sections.strips import Floats
from sweep.study.layering import member_kinds
from sweep.study.study import Study

# The members' properties: their kind in `study.layering`; the `Sections` that they are from, in an
# array of objects, and their place there; and the constants of the swept material.
KIND, SOURCE, PLACE = "layering", "source of section", "place of section"
SWEPT = {name: f"swept {name}" for name in ("E", "G", "creep", "shear_creep")}


def is_layered(properties: Mapping[str, Floats]) -> NDArray[np.bool_]:
    """Which of the members with these properties the layered model solves."""
    return properties[KIND] > 0 if KIND in properties else np.zeros(properties["EI"].shape, bool)


class Layering:
    """Those properties, as arrays that broadcast to (model, material, section)."""

    def __init__(self, study: Study) -> None:
        self._kinds = member_kinds(study).astype(float)
        self._places, self._materials = np.arange(len(study.sections), dtype=float), study.materials
        self._source = np.empty(1, dtype=object)
        self._source[0] = study.sections

    def block(self, models: slice, materials: Picks, sections: Picks) -> dict[str, Floats]:
        """For one block."""
        found = {KIND: self._kinds[models, None, sections], PLACE: self._places[sections]}
        for name, key in SWEPT.items():
            found[key] = by_material(getattr(self._materials, name), materials)
        return found | {SOURCE: self._source}
