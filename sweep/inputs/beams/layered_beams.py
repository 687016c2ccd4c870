"""What the layered model and the limits on connectors need of a study, tested before any work."""

import numpy as np

from sweep.errors import SweepError
from sweep.study.layering import has_layered_members, member_kinds
from sweep.study.sections import GAP, SPACING
from sweep.study.study import Study
from sweep_kernels import items as it

# So that one case needs no more than about 100 MB and a second: the parts of a beam times its
# patterned bays, and the parts of a beam whose frequency is wanted.
MOST_PATTERNED, MOST_VIBRATING = 50_000, 120
_DECLINED = {it.SEGMENT: "segments", it.TAPER: "a taper", it.AXLE: "a moving load"}


def check_layered(study: Study) -> None:
    """Refuse what the layered model cannot solve, and limits that no joint could meet."""
    for number, check in enumerate(study.beams.checks, 1):
        if any(limit.variable == "connector_force" for limit in check.limits):
            _check_connectors(study, f"check[{number}].connector_force")
    if "connector_force" in study.output.variables:
        _check_connectors(study, "output.variables: connector_force")
    if not has_layered_members(study):
        return
    label = study.sections.labels[np.argmax(member_kinds(study).any(axis=0))]
    needed = f'the layered model, which section "{label}" needs'
    for kind, what in _DECLINED.items():
        if (rows := study.beams.items[:, it.KIND] == kind).any():
            cure = "place point loads" if kind == it.AXLE else "leave this out"
            raise SweepError(
                f"{study.beams.keys[np.argmax(rows)]}: {needed}, does not take {what}; {cure}, or "
                "use a section without joints and insulation under another shear_model"
            )
    _check_sizes(study, needed)


def _check_connectors(study: Study, key: str) -> None:
    sections, is_joint = study.sections, ~np.isnan(study.sections.joints[:, GAP])
    if not is_joint.any():
        raise SweepError(
            f"{key}: no section has a joint; put one between two layers of a stack, such as "
            '{ slip_modulus = "15000 N/mm", spacing = "150 mm" }'
        )
    if (lacking := sections.any_layer(is_joint & np.isnan(sections.joints[:, SPACING]))).any():
        raise SweepError(
            f'{key}: a joint of section "{sections.labels[np.argmax(lacking)]}" has no spacing, '
            "and so no force on a connector; give it one"
        )


def _check_sizes(study: Study, needed: str) -> None:
    beams = study.beams
    limited = {limit.variable for check in beams.checks for limit in check.limits}
    vibrates = "frequency" in {*limited, *study.output.variables}
    for index in np.flatnonzero(np.diff(beams.offsets) > 20).tolist():
        items, name = beams.items_of(index), f'beam "{beams.base_labels[index]}"'
        patterned = len(np.unique(items[items[:, it.PATTERN] > 0, it.CASE]))
        if (
            len(items) * np.count_nonzero(items[:, it.KIND] <= it.SPRING) * patterned
            > MOST_PATTERNED
        ):
            raise SweepError(f"{name} has too many patterned bays for {needed}; use fewer bays")
        if vibrates and len(items) > MOST_VIBRATING:
            raise SweepError(
                f"{name} has over {MOST_VIBRATING} supports and loads, too many for a frequency "
                f"by {needed}; use fewer"
            )
