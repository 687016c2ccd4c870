"""What members must know of their parts, where a limit holds each to its own strength."""

import numpy as np

from sweep.mechanics.sections.part_stresses import PartStresses
from sweep.mechanics.sections.properties import Picks, by_material
from sweep.mechanics.sections.strips import Floats
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.parts import NAMING, PARTS, UNIT_STRESSES, limits_by_part, part_property
from sweep.study.study import Study


class PartProperties:
    """Arrays that broadcast to (material, section), by the name that members have them under."""

    def __init__(self, study: Study) -> None:
        in_shear = any("shear" in limit.stresses for limit in limits_by_part(study))
        self.stresses = PartStresses(study.sections, study.materials, in_shear)
        self._materials = study.materials

    def strengths(self, materials: Picks, sections: Picks) -> dict[str, Floats]:
        """The number of parts, how they are named, and their strengths.

        A strength that a part lacks is infinite, or NaN if all the section's parts lack it.
        """
        parts = self.stresses.parts[sections]
        swept = {n: by_material(getattr(self._materials, n), materials) for n in ALL_STRENGTHS}
        found = {PARTS: parts.count.astype(float), NAMING: parts.naming.astype(float)}
        strengths = parts.strengths(swept)
        lacking = {name: np.isnan(values).all(axis=0) for name, values in strengths.items()}
        signs = "tension_strength", "compression_strength"
        lacking |= dict.fromkeys(signs, lacking[signs[0]] & lacking[signs[1]])
        for name, values in strengths.items():
            values = np.where(np.isnan(values) & ~lacking[name], np.inf, values)
            found |= {part_property(name, part): own for part, own in enumerate(values)}
        return found

    def unit_stresses(self, materials: Picks, sections: Picks, share: float) -> dict[str, Floats]:
        """Each part's stresses for a unit moment and a unit force, under a sustained `share`."""
        found = zip(UNIT_STRESSES, self.stresses.block(materials, sections, share), strict=True)
        return {part_property(n, part): own for n, each in found for part, own in enumerate(each)}
