"""Every doubt about a study."""

import warnings

from sweep.errors import DoubtWarning
from sweep.inputs.doubts.bays import unasked_overhang
from sweep.inputs.doubts.creep import without_creep
from sweep.inputs.doubts.layered import heat_in_plane_sections, slip_left_out
from sweep.inputs.doubts.loading import moving_mass, own_mass, unlimited_uplift
from sweep.inputs.doubts.soft_layers import soft_layers
from sweep.study.study import Study

DOUBTS = (
    slip_left_out,
    heat_in_plane_sections,
    soft_layers,
    without_creep,
    own_mass,
    moving_mass,
    unlimited_uplift,
    unasked_overhang,
)


def warn_of_doubts(*studies: Study) -> None:
    """Give a warning for each. Of several plain studies, the first that raises a doubt speaks."""
    for doubt in DOUBTS:
        for message in next(filter(None, (list(doubt(study)) for study in studies)), []):
            warnings.warn(message, DoubtWarning, stacklevel=2)
