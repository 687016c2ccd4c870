"""Which members need the layered beam model."""

import numpy as np
from numpy.typing import NDArray

from sweep.study.shapes import is_among
from sweep.study.study import Study
from sweep_kernels import items as it

# How a member is solved: as a Timoshenko beam; by the layered model with its sections kept plane,
# for the sake of its joints or its insulation; or by the layered model in full.
PLAIN, PLANE, WARPING = range(3)


def member_kinds(study: Study) -> NDArray[np.int64]:
    """The kind of each member, by [shear model, section]."""
    sections, beams, models = study.sections, study.beams, study.shear_models
    special = sections.has_joint()
    if sections.insulating.any() and (beams.items[:, it.KIND] == it.THERMAL).any():
        special |= sections.any_layer(sections.insulating)
    warps = {"layered": is_among(sections.shape, ("stack", "outline")), "energy": sections.slips()}
    return np.array([np.where(warps.get(name, False), WARPING, special * PLANE) for name in models])


def has_layered_members(study: Study) -> bool:
    """Whether any member needs the layered model."""
    return bool(len(study.sections.layers)) and bool(member_kinds(study).any())
