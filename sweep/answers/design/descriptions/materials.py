"""Materials in words, and which of their constants a study's results rest on."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from sweep.display.text import stated
from sweep.study.checks import Check
from sweep.study.materials import CONSTANTS, CREEP, OPTIONAL, SIGNED_STRENGTHS, Materials
from sweep.study.study import Study
from sweep_kernels import items as it

KINDS = {name: kind for name, (kind, _) in (CONSTANTS | OPTIONAL).items()}
Used = Collection[str] | None  # the names of constants; None stands for all


def checks_of(study: Study) -> list[Check]:
    """The checks that some beam of the study stands under."""
    return [study.beams.checks[n] for n in np.unique(study.beams.check_index) if n >= 0]


def constants_used(study: Study) -> set[str]:
    """The constants of materials and sections on which deflections and checks depend."""
    limits = [limit for check in checks_of(study) for limit in check.limits]
    used = {"E", *(name for limit in limits for name in (limit.variable, *limit.properties))}
    shears = study.shear_models != ("none",)
    weighs = study.beams.having(it.SELF_WEIGHT).any() or "mass_per_length" in used
    in_bending = {"bending_strength", *SIGNED_STRENGTHS}  # which stand in for each other
    used |= in_bending if used & in_bending else set()
    used |= {"G"} if shears else set()
    used |= {"nu"} if "cowper" in study.shear_models else set()
    used |= {"density", "mass_per_length"} if weighs else set()
    used |= set(list(CREEP)[: 1 + shears]) if study.beams.items[:, it.SUSTAINED].any() else set()
    return used


def constant_texts(values: Mapping[str, float], system: str, used: Used = None) -> list[str]:
    """Each constant that is known and used, as "E = 11000 MPa".

    `shear_creep` is left out where it equals `creep`, which it then follows in a config too.
    """
    follows = values.get("shear_creep") == values.get("creep")
    return [
        f"{name} = {stated(value, KINDS[name], system)}"
        for name, value in values.items()
        if math.isfinite(value) and (used is None or name in used)
        if not (name == "shear_creep" and follows)
    ]


def material_text(materials: Materials, index: int, system: str, used: Used = None) -> str:
    """One material's constants: "E = 11000 MPa; G = 650 MPa". Empty if it has none."""
    values = {name: float(getattr(materials, name)[index]) for name in KINDS}
    return "; ".join(constant_texts(values, system, used))
