"""What the properties of a study's sections depend on, known without computing them."""

from collections.abc import Sequence

import numpy as np

from sweep.study.materials import Materials
from sweep.study.sections import Sections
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
    if massless.any():
        return sections.labels[np.argmax(massless)], materials.labels[0]
    swept, no_density = sections.has_swept_material(), np.isnan(materials.density)
    if swept.any() and no_density.any():
        return sections.labels[np.argmax(swept)], materials.labels[np.argmax(no_density)]
    return None
