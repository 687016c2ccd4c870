"""A soft layer between stiff ones, across which a section does not stay plane.

The error is estimated under a half sine wave, by the theory of sandwiches with thick faces (Allen,
Analysis and Design of Structural Sandwich Panels, 1969). The stiff parts bend on their own, with
EI_A in all, and act together, with EI_B, by the share gamma = 1 / (1 + pi^2 EI_B / (GA_B L^2)).
"""

import math
from collections.abc import Iterator

import numpy as np

from sweep.display.text import quantity
from sweep.inputs.doubts.bays import typical_bays
from sweep.inputs.doubts.parts import Part, built_up_members, is_soft, neutral_axis
from sweep.study.study import Study
from sweep.study.variables import STRESSES

NOTABLE = 0.1  # of a stress or a deflection


def soft_layers(study: Study) -> Iterator[str]:
    """About the first section whose results are notably out, unless the study has `layered` too."""
    if "layered" in study.shear_models:
        return
    limited = {limit.variable for check in study.beams.checks for limit in check.limits}
    holds_stress = not STRESSES.keys().isdisjoint({*limited, *study.output.variables})
    slips = study.sections.slips()  # these are layered under `energy` too
    for index, parts in built_up_members(study):
        soft = [part for part in parts if is_soft(part, parts) and not slips[index]]
        depth = max(part.top for part in parts) - min(part.bottom for part in parts)
        bay = typical_bays(study, depth)[0 if holds_stress else 1] if soft else math.nan
        low, high = _errors(parts, soft, bay) if soft else (0.0, 0.0)
        if max(low, high) > NOTABLE:
            yield (
                f'section "{study.sections.labels[index]}": {soft[0].name} is a soft layer, so the '
                f"section does not stay plane. Over {quantity(bay, 'span', study.units)} its "
                f"bending stress is about {low:.0%} too low, and its deflection {high:.0%} too "
                'high; use shear_model = "layered"'
            )
            return


def _errors(parts: list[Part], soft: list[Part], bay: float) -> tuple[float, float]:
    """The shares by which plane sections make the stress too low, and the deflection too high."""
    axis, groups = neutral_axis(parts), _bonded([p for p in parts if p not in soft and p.E > 0])
    bonded = sum(part.bending_rigidity(axis) for part in parts)
    own = sum(part.bending_rigidity(neutral_axis(group)) for group in groups for part in group)
    together, sliding = bonded - own, 0.0  # the second is EI_B^2 / GA_B, by VQ/(Ib)
    for layer in soft:
        below = (p for p in parts if p.centroid < layer.centroid)
        moment = sum(p.E * p.area * (p.centroid - axis) for p in below)
        sliding += moment**2 * layer.area / (layer.G * layer.width**2)
    if not (together > 1e-9 * bonded and groups):
        return 0.0, 0.0
    wave = (math.pi / bay) ** 2
    gamma = 1 / (1 + wave * sliding / together)
    effective, plane = own + gamma * together, bonded / (1 + wave * sliding / bonded)
    fibres = [
        (part.E, neutral_axis(group) - axis, level - neutral_axis(group))
        for group in groups
        for part in group
        for level in (part.bottom, part.top)
    ]
    E, offset, height = np.transpose(fibres)
    right, found = np.abs(gamma * offset + height) / effective, np.abs(offset + height) / bonded
    low = max(1 - found[same].max() / right[same].max() for same in np.unique(E)[:, None] == E)
    return max(low, 0.0), max(effective / plane - 1, 0.0)


def _bonded(parts: list[Part]) -> list[list[Part]]:
    """The parts in groups that touch or overlap in level."""
    groups: list[list[Part]] = []
    for part in sorted(parts, key=lambda part: part.bottom):
        if groups and part.bottom <= max(other.top for other in groups[-1]) + 1e-9:
            groups[-1].append(part)
        else:
            groups.append([part])
    return groups
