"""What beams and checks need of the sections and materials, tested before any work."""

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.mechanics.case_variables import has_mass
from sweep.study.beams import Beams
from sweep.study.checks import Limit
from sweep.study.materials import STRENGTHS
from sweep.study.section_dimensions import first_without_mass, has_creep, lacks_stress
from sweep.study.sections import DESIGN_VALUES, Sections
from sweep.study.shapes import SHAPE_NAMES
from sweep.study.study import Study
from sweep.study.variables import STRESSES
from sweep_kernels import items as it
from sweep_kernels.sections import codes


def check_requirements(study: Study) -> None:
    """Refuse a study in which some member lacks what a beam or a check needs."""
    _check_self_weight(study)
    _check_tapers(study)
    _check_thermal_loads(study)
    for index, check in enumerate(study.beams.checks):
        if check.sustained and not has_creep(study.sections, study.materials):
            raise SweepError(
                f"check[{index + 1}].sustained: nothing creeps; give a material, a layer or a "
                "rigidity section its creep or shear_creep, or leave out this key"
            )
        for limit in check.limits:
            with located(f"check[{index + 1}].{limit.variable}"):
                _check_limit(study, limit)
                if limit.variable == "frequency":
                    _check_mass(study.beams, index)


def _first_key(beams: Beams, kind: int) -> str | None:
    rows = beams.items[:, it.KIND] == kind
    return beams.keys[np.argmax(rows)] if rows.any() else None


def _check_self_weight(study: Study) -> None:
    weighed = study.beams.having(it.SELF_WEIGHT)
    if weighed.any() and (pair := first_without_mass(study.sections, study.materials)):
        raise SweepError(
            f'beam "{study.beams.base_labels[weighed][0]}" carries its self_weight, but section '
            f'"{pair[0]}" in material "{pair[1]}" has no mass; give each material a density, '
            "or the section its mass_per_length"
        )


def _check_tapers(study: Study) -> None:
    others = study.sections.shape != codes.RECTANGLE
    if (key := _first_key(study.beams, it.TAPER)) and others.any():
        first = np.argmax(others)
        raise SweepError(
            f"{key.rpartition('[')[0]}: only a rectangle can taper, and section "
            f'"{study.sections.labels[first]}" has the shape '
            f'"{SHAPE_NAMES[int(study.sections.shape[first])]}"; leave it out, or use segments'
        )


def _check_thermal_loads(study: Study) -> None:
    depthless = np.isnan(study.sections.sizes[:, codes.DEPTH])
    if (key := _first_key(study.beams, it.THERMAL)) and depthless.any():
        raise SweepError(
            f"{key}: a thermal load bends a beam by its depth, and section "
            f'"{study.sections.labels[np.argmax(depthless)]}" has no depth; give it one'
        )


def _check_mass(beams: Beams, check: int) -> None:
    lacking = ~has_mass(beams) & (beams.check_index == check)
    fault = "has no mass in this check; let a downward load or its self_weight act in it"
    _refuse("beam", beams.base_labels, lacking, fault)


def _check_limit(study: Study, limit: Limit) -> None:
    sections, materials = study.sections, study.materials
    if limit.variable in STRESSES:
        force = STRESSES[limit.variable][0]
        fault = f"has no {limit.variable}, since its shape is not known; limit its {force} instead"
        _refuse("section", sections.labels, lacks_stress(sections, limit.variable), fault)
    for name in limit.properties:
        fault = f"has no {name}; give it one, or put a value in its place in the limit"
        if name in DESIGN_VALUES:
            lacking = np.isnan(sections.design_values[:, list(DESIGN_VALUES).index(name)])
            _refuse("section", sections.labels, lacking, fault)
        elif name in STRENGTHS:
            _check_strength_holds(sections, name)
            _refuse("material", materials.labels, np.isnan(getattr(materials, name)), fault)


def _check_strength_holds(sections: Sections, name: str) -> None:
    """Cores, webs and cross plies fail in shear far below the material that carries the bending."""
    foreign = ~sections.has_swept_material()
    if name == "shear_strength":
        foreign |= sections.has_own_material()
    fault = (
        f"has parts of its own material, for which the {name} of a [[material]] does not hold; "
        "put a value in its place in the limit"
    )
    _refuse("section", sections.labels, foreign, fault)


def doubts(study: Study) -> tuple[str, ...]:
    """Notes on limits that can be applied, but may not mean what was intended."""
    numbers = [
        number
        for number, check in enumerate(study.beams.checks, 1)
        if any("bending_strength" in limit.properties for limit in check.limits)
    ]
    if not numbers or not (mixed := study.sections.has_own_material()).any():
        return ()
    return (
        f'check[{numbers[0]}]: section "{study.sections.labels[np.argmax(mixed)]}" has several '
        "materials; the largest stress in any is held to the bending_strength of the [[material]]",
    )


def _refuse(axis: str, labels: NDArray[np.object_], lacking: NDArray[np.bool_], fault: str) -> None:
    if count := int(lacking.sum()):
        others = f" (and {count - 1:,} more)" if count > 1 else ""
        raise SweepError(f'{axis} "{labels[np.argmax(lacking)]}"{others} {fault}')
