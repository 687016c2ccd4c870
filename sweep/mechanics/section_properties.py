"""Rigidities and stresses of a study's sections, for any block of models, materials and sections.

A section of the swept material alone is solved once, for E = G = density = 1, and scaled. One with
only its own materials is solved once as it is. One with both is solved in each block.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.shear_models import SHEAR_MODELS
from sweep_kernels.sections import codes
from sweep_kernels.sections.cowper import fill_cowper_terms
from sweep_kernels.sections.outlines import MOST_STRIPS
from sweep_kernels.sections.properties import fill_properties
from sweep_kernels.sections.strips import STRIP

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Properties:
    """SI arrays that broadcast to (model, material, section); NaN where undefined. Do not write.

    `area` and `second_moment` are those of the outline, and `modulus` is EI over the latter.
    `shear_area` is GA over the web's G, or over a stack's mean G. Stresses are None unless asked.
    """

    EI: Floats
    GA: Floats
    area: Floats
    second_moment: Floats
    shear_area: Floats
    form_factor: Floats
    mass_per_length: Floats
    modulus: Floats
    bending_stress_per_moment: Floats | None = None
    shear_stress_per_force: Floats | None = None


class SectionProperties:
    """The work that is done once a section. `block` may be called from any thread."""

    def __init__(
        self,
        sections: Sections,
        materials: Materials,
        models: Sequence[str],
        stresses: bool = False,
    ) -> None:
        arrays = (sections.shape, sections.sizes, sections.offsets(), sections.layers)
        self._sections = tuple(np.require(array, requirements=["C", "W"]) for array in arrays)
        self._strip_count = max(MOST_STRIPS, int(sections.layer_count.max(initial=0)))
        self._stresses = stresses
        self._models = np.array([SHEAR_MODELS[name].code for name in models], dtype=np.int64)
        self._materials = np.stack([materials.E, materials.G, materials.density], axis=1)
        self._nu = np.nan_to_num(materials.nu)[:, None]
        self._own = sections.has_own_material()
        self._any_own = bool(self._own.any())
        self._mixed = self._own & sections.has_swept_material()
        self._unit = self._solve(np.arange(len(sections)), np.ones((1, 3)), self._models)
        self._unit.flags.writeable = False
        self._cowper = np.empty((2, len(sections) if "cowper" in models else 0))
        if "cowper" in models:
            fill_cowper_terms(self._sections[0], self._sections[1], self._cowper)

    def _solve(
        self, picks: NDArray[np.int64], materials: Floats, models: NDArray[np.int64]
    ) -> Floats:
        """The kernel's rows for each material and each picked section."""
        rows = np.empty((codes.FIRST_GA + len(models), len(materials), len(picks)))
        strips = np.empty(self._strip_count, dtype=STRIP)
        fill_properties(self._sections, picks, materials, models, self._stresses, strips, rows)
        return rows

    def block(self, models: slice, materials: slice, sections: slice) -> Properties:
        """The properties of one block. They do not depend on how the axes are cut."""
        unit = self._unit[:, :, sections]
        rows, shear = unit[: codes.FIRST_GA, None], unit[codes.FIRST_GA :][models]
        area, second_moment = rows[codes.AREA], rows[codes.SECOND_MOMENT]
        scales = self._materials[materials].T[:, None, :, None]
        if self._any_own:
            scales = np.where(self._own[sections], 1.0, scales)
            rows, shear = self._with_mixed(rows, shear, models, materials, sections)
        if self._cowper.size:
            shear = self._with_cowper(shear, area, models, materials, sections)
        rigidity, shear_area = rows[codes.EI] * scales[0], shear / rows[codes.REFERENCE_G]
        return Properties(
            EI=rigidity,
            GA=shear * scales[1],
            area=area,
            second_moment=second_moment,
            shear_area=shear_area,
            form_factor=area / shear_area,
            mass_per_length=rows[codes.MASS] * scales[2],
            modulus=rigidity / second_moment,
            bending_stress_per_moment=rows[codes.BENDING_STRESS] if self._stresses else None,
            shear_stress_per_force=rows[codes.SHEAR_STRESS] if self._stresses else None,
        )

    def _with_mixed(
        self, rows: Floats, shear: Floats, models: slice, materials: slice, sections: slice
    ) -> tuple[Floats, Floats]:
        """Put in, for each material, the sections that join it to materials of their own."""
        places = np.flatnonzero(self._mixed[sections])
        if not len(places):
            return rows, shear
        start, _, step = sections.indices(len(self._mixed))
        constants = np.ascontiguousarray(self._materials[materials])
        solved = self._solve(start + step * places, constants, self._models[models].copy())
        rows, shear = rows.repeat(len(constants), axis=2), shear.repeat(len(constants), axis=1)
        rows[:, 0][:, :, places] = solved[: codes.FIRST_GA]
        shear[:, :, places] = solved[codes.FIRST_GA :]
        return rows, shear

    def _with_cowper(
        self, shear: Floats, area: Floats, models: slice, materials: slice, sections: slice
    ) -> Floats:
        """Put in Cowper's shear area, which depends on each material's nu."""
        is_cowper = self._models[models] == codes.COWPER
        if not is_cowper.any():
            return shear
        nu, (constant, slope) = self._nu[materials], self._cowper[:, sections]
        applies = is_cowper[:, None, None] & ~self._own[sections]
        return np.where(applies, area * (1 + nu) / (constant + slope * nu), shear)
