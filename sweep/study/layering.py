"""Joints between layers, and which members need the layered beam model."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sweep.study.beams import Beams
from sweep.study.sections import Sections
from sweep.study.shapes import is_among
from sweep_kernels import items as it

# How a member is solved: as a Timoshenko beam; by the layered model with its sections kept plane,
# for the sake of its joints or its insulation; or by the layered model in full.
PLAIN, PLANE, WARPING = range(3)


def member_kinds(sections: Sections, models: Sequence[str], beams: Beams) -> NDArray[np.int64]:
    """The kind of each member, by [shear model, section]."""
    special = sections.has_joint()
    if sections.insulating.any() and (beams.items[:, it.KIND] == it.THERMAL).any():
        special |= sections.any_layer(sections.insulating)
    warps = {"layered": is_among(sections.shape, ("stack", "outline")), "energy": sections.slips()}
    return np.array([np.where(warps.get(name, False), WARPING, special * PLANE) for name in models])


def is_layered(sections: Sections, models: Sequence[str], beams: Beams) -> bool:
    """Whether any member needs the layered model."""
    return bool(len(sections.layers)) and bool(member_kinds(sections, models, beams).any())
