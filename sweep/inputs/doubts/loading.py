"""What a check leaves out: the member's own mass, and supports that are pulled up."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sweep.display.text import quantity
from sweep.inputs.doubts.bays import typical_spans
from sweep.inputs.doubts.parts import sample
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import GRAVITY, MemberProperties
from sweep.mechanics.models.timoshenko.faults import faulty_spans
from sweep.mechanics.sections.properties import SectionProperties
from sweep.mechanics.shortcuts.route import Router
from sweep.study.bays import bay_lengths
from sweep.study.study import Study
from sweep_kernels import items as it
from sweep_kernels.sections import codes

MOST_BEAMS, MOST_MEMBERS = 12, 3  # the second, of sections and of materials
NOTABLE_MASS = 0.1  # of the mass that is counted, which is 5% of a frequency
NOTABLE_UPLIFT = 0.02  # of the largest reaction
_REACTIONS = ("end_reaction", "inner_reaction")


def _limiting(study: Study, variables: tuple[str, ...]) -> np.ndarray:
    """Which beams stand in a check that limits one of these."""
    checks = study.beams.checks
    holds = [any(limit.variable in variables for limit in check.limits) for check in checks]
    return np.array([*holds, False])[study.beams.check_index]


def _few_members(study: Study) -> tuple[Study, np.ndarray]:
    """The study with a sample of its members, from shallow to deep, and spans that suit them."""
    depths = study.sections.sizes[:, codes.DEPTH]
    sections = sample(np.argsort(depths), MOST_MEMBERS)
    materials = sample(np.argsort(study.materials.density), MOST_MEMBERS)
    few = study.take(section=sections, material=materials, shear_model=0)
    return few, np.unique(typical_spans(study, float(np.nan_to_num(depths[sections[0]], nan=0.25))))


def own_mass(study: Study) -> Iterator[str]:
    """A frequency is that of the loads' mass, and the member's counts only as `self_weight`."""
    beams = study.beams
    asked = _limiting(study, ("frequency",)) | ("frequency" in study.output.variables)
    if not asked.any() or not (lacking := asked & ~beams.having(it.SELF_WEIGHT)).any():
        return
    (few, spans), whole = _few_members(study), slice(None)
    properties = SectionProperties(few.sections, few.materials, ["none"]).block(whole, whole, whole)
    heaviest = np.fmax.reduce(properties.mass_per_length.ravel())
    chosen = beams.take(sample(np.flatnonzero(lacking), 1000))
    lengths = bay_lengths(chosen, spans[-1:])[2, :, 0]
    items, each = chosen.items, np.diff(chosen.offsets)
    kinds, values = items[:, it.KIND], items[:, [it.VALUE, it.END_VALUE]] * items[:, [it.FACTOR]]
    start, end = (
        items[:, [it.START, it.END]] * spans[-1] + items[:, [it.START_METRES, it.END_METRES]]
    ).T
    spread = values.clip(0).mean(axis=1) * (
        np.where(np.isnan(end), lengths.repeat(each), end) - start
    )
    forces = np.where(np.isin(kinds, (it.POINT, it.TOTAL)), values[:, 0].clip(0), 0.0)
    counted = np.add.reduceat(
        np.where(kinds == it.DISTRIBUTED, spread, forces), chosen.offsets[:-1]
    )
    if (notable := heaviest * GRAVITY * lengths > NOTABLE_MASS * counted).any():
        yield (
            f'beam "{chosen.labels[np.argmax(notable)]}": its frequency leaves out the member\'s '
            f"own weight, up to {quantity(heaviest, 'mass_per_length', study.units)}, and is too "
            'high unless a load includes that; add { type = "self_weight" }'
        )


def moving_mass(study: Study) -> Iterator[str]:
    """A moving load has no one place, so a frequency leaves it out."""
    asked = _limiting(study, ("frequency",)) | ("frequency" in study.output.variables)
    if asked.any() and (lacking := asked & study.beams.having(it.AXLE)).any():
        yield (
            f'beam "{study.beams.labels[np.argmax(lacking)]}": its frequency leaves out the mass '
            "of the moving load; to count that, give it as point loads in a case of their own"
        )


def unlimited_uplift(study: Study) -> Iterator[str]:
    """A limit on a reaction holds it only where it pushes up."""
    unlimited = _limiting(study, _REACTIONS) & ~_limiting(study, ("uplift",))
    if not unlimited.any():
        return
    few, spans = _few_members(study)
    few = replace(few, beams=few.beams.take(sample(np.flatnonzero(unlimited), MOST_BEAMS)))
    members = MemberProperties(few, []).block(*(slice(0, count) for count in few.shape[1:4]))[1]
    for index, label in enumerate(few.beams.base_labels):
        sound = spans[~faulty_spans(few.beams, index, spans)]
        cases = Cases(few.beams, slice(index, index + 1), members, sound)
        found = solve_variables(Router(few, interpolates=False), cases, ["uplift", *_REACTIONS])
        notable = found["uplift"] > NOTABLE_UPLIFT * np.maximum(*(found[n] for n in _REACTIONS))
        if notable.any():
            pull = quantity(found["uplift"][notable].max(), "force", study.units)
            yield (
                f'check[{few.beams.check_index[index] + 1}]: beam "{label}" pulls up on a support, '
                f"by as much as {pull}, which a limit on a reaction does not hold; "
                "give the check a limit on uplift"
            )
            return
