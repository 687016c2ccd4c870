"""Every doubt about a study."""

import warnings

from sweep.errors import DoubtWarning
from sweep.inputs.doubts.bays import unasked_overhang
from sweep.inputs.doubts.creep import without_creep
from sweep.inputs.doubts.loading import own_mass, unlimited_uplift
from sweep.inputs.doubts.soft_layers import soft_layers
from sweep.study.study import Study

DOUBTS = soft_layers, without_creep, own_mass, unlimited_uplift, unasked_overhang


def warn_of_doubts(study: Study) -> None:
    """Give a warning for each."""
    for doubt in DOUBTS:
        for message in doubt(study):
            warnings.warn(message, DoubtWarning, stacklevel=2)
