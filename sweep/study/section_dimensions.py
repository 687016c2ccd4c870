"""What the properties of a study's sections depend on, known without computing them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sweep.study.materials import Materials
from sweep.study.sections import JOINT_CREEP, Sections
from sweep_kernels.sections import codes


def dimensions(
    sections: Sections, materials: Materials, models: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    """The axes of each of `variables.SECTION_VARIABLES`."""
    swept = sections.has_swept_material()
    by_material = (swept & sections.has_own_material()).any() or (
        "cowper" in models and swept.any()
    )
    shear = ("shear_model", "material", "section") if by_material else ("shear_model", "section")
    return {
        "area": ("section",),
        "second_moment": ("section",),
        "shear_area": shear,
        "form_factor": shear,
        "mass_per_length": ("material", "section") if swept.any() else ("section",),
    }


def first_without_mass(sections: Sections, materials: Materials) -> tuple[str, str] | None:
    """The labels of a section and a material that together have no mass, if there are any."""
    layers = sections.layers
    massless = sections.any_layer(
        ~np.isnan(layers[:, codes.LAYER_E]) & np.isnan(layers[:, codes.LAYER_DENSITY])
    )
    massless |= (sections.shape == codes.RIGIDITY) & np.isnan(sections.sizes[:, codes.GIVEN_MASS])
    unstated = np.isnan(sections.stated_mass).all(axis=1)
    no_area = (sections.shape == codes.PROPERTIES) & np.isnan(sections.sizes[:, codes.GIVEN_AREA])
    if (no_area := no_area & np.isnan(sections.stated_mass[:, 1])).any():
        return sections.labels[np.argmax(no_area)], materials.labels[0]
    if (massless := massless & unstated).any():
        return sections.labels[np.argmax(massless)], materials.labels[0]
    swept, no_density = sections.has_swept_material() & unstated, np.isnan(materials.density)
    if swept.any() and no_density.any():
        return sections.labels[np.argmax(swept)], materials.labels[np.argmax(no_density)]
    return None


def has_creep(sections: Sections, materials: Materials) -> bool:
    """Whether any part of any section has a creep factor, in bending or in shear; 0 counts."""
    stated = sections.sizes[sections.shape == codes.RIGIDITY]
    factors = [
        sections.layers[:, [codes.LAYER_CREEP, codes.LAYER_SHEAR_CREEP]],
        stated[:, [codes.GIVEN_CREEP, codes.GIVEN_SHEAR_CREEP]],
        sections.joints[:, JOINT_CREEP],
    ]
    if sections.has_swept_material().any():
        factors += [materials.creep, materials.shear_creep]
    return not all(np.isnan(values).all() for values in factors)


def lacks_stress(sections: Sections, variable: str) -> NDArray[np.bool_]:
    """Which sections have no `shear_stress`, or no `bending_stress`."""
    depthless = np.isnan(sections.sizes[:, [codes.DEPTH, codes.GIVEN_MODULUS]]).all(axis=1)
    unknown = (sections.shape == codes.PROPERTIES) & (depthless | (variable == "shear_stress"))
    return unknown | (sections.shape == codes.RIGIDITY)
