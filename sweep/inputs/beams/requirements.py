"""What beams and checks need of the sections and materials, tested before any work."""

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.inputs.beams.layered_beams import check_layered, layered_notes
from sweep.inputs.beams.strengths import check_strengths
from sweep.mechanics.case_variables import has_mass
from sweep.study.bays import each_bay
from sweep.study.beams import Beams, moves
from sweep.study.checks import Limit
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.parts import limits_by_part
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
    check_layered(study)
    _check_thermal_loads(study)
    by_part = set(limits_by_part(study))
    for index, check in enumerate(study.beams.checks):
        if check.sustained and not has_creep(study.sections, study.materials):
            raise SweepError(
                f"check[{index + 1}].sustained: nothing creeps; give a material, a layer or a "
                "rigidity section its creep or shear_creep, or leave out this key"
            )
        for limit in check.limits:
            with located(f"check[{index + 1}].{limit.variable}"):
                _check_limit(study, limit, limit in by_part)
                if limit.variable == "frequency":
                    _check_mass(study.beams, index)
    check_strengths(study)


def _first_key(beams: Beams, kind: int) -> str | None:
    rows = beams.items[:, it.KIND] == kind
    return beams.keys[np.argmax(rows)] if rows.any() else None


def _check_self_weight(study: Study) -> None:
    if (weighed := study.beams.having(it.SELF_WEIGHT)).any():
        _check_has_mass(
            study, f'beam "{study.beams.base_labels[weighed][0]}" carries its self_weight'
        )


def _check_has_mass(study: Study, reason: str) -> None:
    if pair := first_without_mass(study.sections, study.materials):
        raise SweepError(
            f'{reason}, but section "{pair[0]}" in material "{pair[1]}" has no mass; give each '
            "material a density, or the section its mass_per_length"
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
    where = "a combination of this check" if beams.checks[check].choices else "this check"
    fault = f"has no mass in {where}; let a downward load or its self_weight act in it"
    _refuse("beam", beams.base_labels, lacking, fault)


def _check_limit(study: Study, limit: Limit, is_by_part: bool) -> None:
    sections = study.sections
    if limit.variable in STRESSES:
        force = STRESSES[limit.variable][0]
        fault = f"has no {limit.variable}, since its shape is not known; limit its {force} instead"
        _refuse("section", sections.labels, lacks_stress(sections, limit.variable), fault)
    for name in limit.properties:
        fault = f"has no {name}; give it one, or put a value in its place in the limit"
        if name in DESIGN_VALUES:
            lacking = np.isnan(sections.design_values[:, list(DESIGN_VALUES).index(name)])
            _refuse("section", sections.labels, lacking, fault)
        elif name == "depth":
            _refuse("section", sections.labels, np.isnan(sections.sizes[:, codes.DEPTH]), fault)
        elif name == "mass_per_length":
            _check_has_mass(study, "the limit names mass_per_length")
        elif name in ALL_STRENGTHS and not is_by_part:
            _check_strength_holds(sections, name)
            materials = study.materials
            _refuse("material", materials.labels, np.isnan(getattr(materials, name)), fault)
        elif name.startswith("$"):
            _check_parameter(study, name[1:])


def _check_parameter(study: Study, name: str) -> None:
    if not (study.designs and f"${name}" in study.designs.limit_values):
        raise SweepError(f'no parameter "{name}"; give it in [parameters]')


def _check_strength_holds(sections: Sections, name: str) -> None:
    """For a limit on anything but a stress, where the strength is the swept material's."""
    foreign = ~sections.has_swept_material()
    if name == "shear_strength":
        foreign |= sections.has_own_material()
    fault = (
        f"has parts of its own material, for which the {name} of a [[material]] does not hold; "
        "limit the stress, or put a value in its place in the limit"
    )
    _refuse("section", sections.labels, foreign, fault)


def doubts(study: Study) -> tuple[str, ...]:
    """Notes on limits that can be applied, but may not mean what was intended."""
    checks = enumerate(study.beams.checks, 1)
    limits = [(f"check[{n}].{one.variable}", one) for n, check in checks for one in check.limits]
    notes = [
        f"{key}: on bays of unequal length, this limit may overstate the utilisation"
        for key, limit in limits
        if limit.formula and "bay" in limit.properties and _may_have_unequal_bays(study)
    ]
    keys = [k for k, one in limits if set(one.properties) & set(ALL_STRENGTHS) and not one.stresses]
    if keys and (mixed := study.sections.has_own_material()).any():
        notes.append(
            f'{keys[0]}: section "{study.sections.labels[np.argmax(mixed)]}" has several '
            "materials; outside a limit on stress, a strength is that of the [[material]]"
        )
    return tuple(dict.fromkeys([*notes, *layered_notes(study)]))


def _may_have_unequal_bays(study: Study) -> bool:
    if study.designs or moves(study.beams.items):
        return True
    between, overhangs, _ = each_bay(study.beams.offsets, study.beams.items, np.ones(1))
    bays = np.concatenate([between, 2 * overhangs])
    return not np.allclose(np.fmin.reduce(bays), np.fmax.reduce(bays))


def _refuse(axis: str, labels: NDArray[np.object_], lacking: NDArray[np.bool_], fault: str) -> None:
    if count := int(lacking.sum()):
        others = f" (and {count - 1:,} more)" if count > 1 else ""
        raise SweepError(f'{axis} "{labels[np.argmax(lacking)]}"{others} {fault}')
