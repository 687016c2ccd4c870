"""Which beam model solves a study."""

from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.study.study import Study


def model_of(study: Study) -> BeamModel:
    """Every shear model keeps its sections plane, and gives a Timoshenko beam its GA."""
    return TIMOSHENKO
