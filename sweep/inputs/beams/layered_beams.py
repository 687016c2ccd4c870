"""What the layered model and the limits on connectors need of a study, tested before any work."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.study.layering import WARPING, has_layered_members, member_kinds
from sweep.study.sections import GAP, SPACING
from sweep.study.study import Study
from sweep.study.variables import STRESSES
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
    if "connector_force" in study.output.variables and study.sections.has_joint().any():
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


def layered_notes(study: Study) -> Iterator[str]:
    """On a `slip_factor` without effect, and on stresses that are local peaks."""
    for number, check in enumerate(study.beams.checks, 1):
        if check.slip_factor != 1 and not study.sections.slips().any():
            yield f"check[{number}].slip_factor: has no effect, since no joint has a slip_modulus"
    if not has_layered_members(study) or not (member_kinds(study) == WARPING).any():
        return
    beams = study.beams
    limited = {limit.variable for check in beams.checks for limit in check.limits}
    supports = np.isin(beams.items[:, it.KIND], (it.PIN, it.FIXED, it.SPRING))
    is_sharp = np.add.reduceat(supports, beams.offsets[:-1], dtype=np.int64) > 2
    is_sharp |= beams.having(it.POINT) | beams.having(it.FIXED) | _overhangs(study, supports)
    if is_sharp.any() and STRESSES.keys() & {*limited, *study.output.variables}:
        yield (
            f'beam "{beams.base_labels[np.argmax(is_sharp)]}": in a layered member the stress at a '
            "point load, an inner support or a fixed end is a local peak, as on a knife edge; a "
            "real bearing lowers it, and so does a point load typed as a short uniform one"
        )


def _overhangs(study: Study, supports: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which beams reach beyond their supports, at the study's longest span."""
    items, starts = study.beams.items, study.beams.offsets[:-1]
    at = items[:, it.START] + items[:, it.START_METRES] / study.spans.max(initial=1.0)
    first = np.minimum.reduceat(np.where(supports, at, np.inf), starts)
    last = np.maximum.reduceat(np.where(supports, at, 0.0), starts)
    length = np.maximum.reduceat(np.where(items[:, it.KIND] == it.LENGTH, at, 0.0), starts)
    return (first > 0) | (np.where(length > 0, length, 1.0) > last)
