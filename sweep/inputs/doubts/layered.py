"""Joints and insulation of which a study takes too little account."""

from collections.abc import Iterator

import numpy as np

from sweep.study.layering import WARPING, member_kinds
from sweep.study.sections import JOINT_CREEP, SLIP_MODULUS
from sweep.study.study import Study
from sweep_kernels import items as it


def slip_left_out(study: Study) -> Iterator[str]:
    """Under `none` alone, in a limit on the section's own EI or GA, and in creep."""
    sections = study.sections
    if not len(sections.layers) or not (slips := sections.slips()).any():
        return
    name = f'section "{sections.labels[np.argmax(slips)]}"'
    if study.shear_models == ("none",):
        yield f'{name}: under "none" its joints do not slip; use shear_model = "layered"'
    joints = sections.joints[~np.isnan(sections.joints[:, SLIP_MODULUS])]
    for number, check in enumerate(study.beams.checks, 1):
        if named := [one for one in check.limits if {"EI", "GA"} & set(one.properties)]:
            yield (
                f"check[{number}].{named[0].variable}: EI and GA of {name} are those without slip, "
                "so this limit may allow too much; limit the deflection or the frequency instead"
            )
    number = next((n for n, check in enumerate(study.beams.checks, 1) if check.sustained), 0)
    if number and np.isnan(joints[:, JOINT_CREEP]).any():
        yield (
            f"check[{number}].sustained: a joint has no creep factor, so the long-term deflection "
            "may be too low; give it its creep, or creep = 0"
        )


def heat_in_plane_sections(study: Study) -> Iterator[str]:
    """Heat that falls across insulation also stresses the parts against each other."""
    sections = study.sections
    limited = {limit.variable for check in study.beams.checks for limit in check.limits}
    if "bending_stress" not in {*limited, *study.output.variables} or not sections.insulating.any():
        return
    plane = sections.any_layer(sections.insulating) & (member_kinds(study) != WARPING).all(axis=0)
    if plane.any() and study.beams.having(it.THERMAL).any():
        yield (
            f'section "{sections.labels[np.argmax(plane)]}": plane sections leave out the stress '
            'that heat causes within a stiff or profiled face; use shear_model = "layered"'
        )
