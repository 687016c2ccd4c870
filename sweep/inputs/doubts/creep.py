"""Parts and materials without a creep factor, in a study where others creep."""

from collections.abc import Iterator

import numpy as np

from sweep.inputs.doubts.parts import built_up_members, is_soft, neutral_axis
from sweep.study.study import Study

NOTABLE = 0.05  # of the section's EI
METAL = 60e9  # Pa. What is stiffer is metal or glass, and is not expected to creep


def without_creep(study: Study) -> Iterator[str]:
    """Under a sustained load they keep their stiffness, which only `creep = 0` says on purpose."""
    number = next((n for n, check in enumerate(study.beams.checks, 1) if check.sustained), 0)
    if number and (what := next(_parts(study), "") or _materials(study)):
        yield (
            f"check[{number}].sustained: {what} no creep factor, so the long-term deflection may "
            "be too low; give each its creep, or creep = 0"
        )


def _parts(study: Study) -> Iterator[str]:
    for index, parts in built_up_members(study):
        lacking = [part for part in parts if not part.has_creep and part.E < METAL]
        axis = neutral_axis(parts)
        own, whole = (sum(p.bending_rigidity(axis) for p in some) for some in (lacking, parts))
        if own > NOTABLE * whole or any(is_soft(part, parts) for part in lacking):
            names = [part.name for part in lacking]
            yield f'in section "{study.sections.labels[index]}", {_having(names)}'


def _materials(study: Study) -> str:
    materials = study.materials
    lacking = np.isnan(materials.creep) & np.isnan(materials.shear_creep) & (materials.E < METAL)
    sections = study.sections
    if not lacking.any() or not (sections.has_swept_material() & (sections.layer_count < 2)).any():
        return ""
    return _having([f'material "{label}"' for label in materials.labels[lacking][:6]])


def _having(names: list[str]) -> str:
    *first, last = names if len(names) <= 5 else [*names[:4], "others"]
    return f"{', '.join(first)} and {last} have" if first else f"{last} has"
