"""The shear models, and the sections for which each is defined."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, either, suggestion
from sweep.study.materials import Materials
from sweep.study.sections import GAP, Sections
from sweep.study.shapes import SHAPE_NAMES, SHAPES, STATED, WITHOUT_FORMULA, is_among, with_default
from sweep_kernels.sections import codes


@dataclass(frozen=True)
class ShearModel:
    """`unless` finds sections of its `shapes` that it cannot take; `exception` describes them."""

    code: int
    summary: str
    shapes: tuple[str, ...] = tuple(SHAPES)
    unless: Callable[[Sections], NDArray[np.bool_]] | None = None
    exception: str = ""
    takes_joints: bool = False  # those that slip or have a gap

    def covers(self, sections: Sections) -> NDArray[np.bool_]:
        """Which sections it is defined for. A stated GA or shear area stands under every model."""
        known = is_among(sections.shape, (*self.shapes, *STATED))
        known &= self.takes_joints | ~_parted(sections)
        return known & ~self.unless(sections) if self.unless else known


def _parted(sections: Sections) -> NDArray[np.bool_]:
    return sections.slips() | sections.any_layer(sections.joints[:, GAP] > 0)


def _irregular(sections: Sections) -> NDArray[np.bool_]:
    unequal = np.zeros(len(sections), dtype=bool)
    for bottom, top in (("bottom_width", codes.WIDTH), ("bottom_flange_thickness", codes.FLANGE)):
        unequal |= ~np.isclose(
            with_default(sections.sizes, bottom), sections.sizes[:, top], 1e-9, 0
        )
    return (unequal & (sections.shape == codes.I_SHAPE)) | (sections.layer_count > 0)


def _one_layer(sections: Sections) -> NDArray[np.bool_]:
    return sections.layer_count == 1


_WITH_FORMULA = tuple(name for name in SHAPES if name not in WITHOUT_FORMULA)

SHEAR_MODELS = {
    "energy": ShearModel(codes.ENERGY, "strain energy of the whole shear flow", takes_joints=True),
    "jourawski": ShearModel(codes.JOURAWSKI, "strain energy of VQ/(Ib) alone", _WITH_FORMULA),
    "cowper": ShearModel(
        codes.COWPER,
        "Cowper (1966)",
        ("rectangle", "circle", "tube", "i", "tee", "box"),
        _irregular,
        "with unequal flanges or a web_material",
    ),
    "peak": ShearModel(codes.PEAK, "shear strain at the centroid (Blodgett)", _WITH_FORMULA),
    "naca": ShearModel(codes.NACA, "second formula of NACA Report 180", ("rectangle", "i", "box")),
    "web": ShearModel(
        codes.WEB_AREA, "depth times web thickness", ("rectangle", "i", "tee", "channel", "box")
    ),
    "analogy": ShearModel(
        codes.ANALOGY, "shear analogy of CLT design", ("stack",), _one_layer, "of one layer"
    ),
    "elasticity": ShearModel(codes.ELASTICITY, "Saint-Venant's flexure, by finite elements"),
    "none": ShearModel(codes.NONE, "rigid in shear", takes_joints=True),
    # The GA that is reported for it is that of `energy`, which the beam does not use.
    "layered": ShearModel(
        codes.ENERGY, "sections warp and joints slip", ("stack", "outline"), takes_joints=True
    ),
}


def check_models(sections: Sections, materials: Materials, models: Sequence[str]) -> None:
    """Refuse an unknown model, or one that is undefined for some section.

    Every model takes every material: `cowper` uses nu = 0 for one that has no nu.
    """
    for name in models:
        if name not in SHEAR_MODELS:
            raise SweepError(f'no shear model "{name}"{suggestion(name, SHEAR_MODELS)}')
        model = SHEAR_MODELS[name]
        if name != "none" and (lacking := _without_shear_modulus(sections, materials)):
            raise SweepError(
                f'"{name}" needs a stiffness in shear, and {lacking} has none; use "none"'
            )
        covered = model.covers(sections)
        if covered.all():
            continue
        section = sections.take([int(np.argmin(covered))])
        shape = SHAPE_NAMES[int(section.shape[0])]
        detail = f" {model.exception}" if shape in model.shapes else ""
        if _parted(section)[0]:
            raise SweepError(
                f'"{name}" is not defined for a joint that slips or has a gap (section '
                f'"{section.labels[0]}"); use "layered", or leave such sections out'
            )
        raise SweepError(
            f'"{name}" is not defined for the shape "{shape}"{detail} '
            f'(section "{section.labels[0]}"); use {either(models_for(section))}, '
            "or leave such sections out"
        )


def _without_shear_modulus(sections: Sections, materials: Materials) -> str:
    """The first material or section that has an E and no G, for a message; "" if there is none."""
    lacking = np.isnan(materials.G) & ~np.isnan(materials.E)
    if lacking.any() and sections.has_swept_material().any():
        return f'material "{materials.labels[np.argmax(lacking)]}"'
    moduli = np.isnan(sections.layers[:, [codes.LAYER_E, codes.LAYER_G]])
    lacking = sections.any_layer(moduli[:, 1] & ~moduli[:, 0])
    lacking |= (sections.shape == codes.RIGIDITY) & np.isnan(sections.sizes[:, codes.GIVEN_GA])
    stated = sections.shape == codes.PROPERTIES
    lacking |= stated & np.isnan(sections.sizes[:, codes.GIVEN_SHEAR_AREA])
    return f'section "{sections.labels[np.argmax(lacking)]}"' if lacking.any() else ""


def models_for(sections: Sections) -> list[str]:
    """The models that give all of `sections` a GA of their own, which `layered` does not."""
    covering = (name for name, model in SHEAR_MODELS.items() if model.covers(sections).all())
    return [name for name in covering if name != "layered"]
