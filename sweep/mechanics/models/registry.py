"""Which beam model solves a study."""

from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.study.layering import WARPING, has_layered_members, member_kinds
from sweep.study.study import Study


def model_of(study: Study) -> BeamModel:
    """Timoshenko's beam, unless some member is layered. Only then is that model imported."""
    if not has_layered_members(study):
        return TIMOSHENKO
    from sweep.mechanics.models.by_member import ByMember
    from sweep.mechanics.models.layered.model import LAYERED

    return ByMember((LAYERED if (member_kinds(study) == WARPING).any() else TIMOSHENKO).theory)
