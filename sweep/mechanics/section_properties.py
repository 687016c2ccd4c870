"""Rigidities and stresses of a study's sections, for any block of models, materials and sections.

A section of the swept material alone is solved once, for E = G = density = 1, and scaled. One with
only its own materials is solved once as it is. One with both is solved in each block.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.section_creep import crept_layers, crept_materials, own_creep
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
    """The work that is done once a section. `block` may be called from any thread.

    Under a `sustained` share r, each part has E / (1 + creep r) and G / (1 + shear_creep r).
    """

    def __init__(
        self,
        sections: Sections,
        materials: Materials,
        models: Sequence[str],
        stresses: bool = False,
        sustained: float = 0.0,
    ) -> None:
        self._sections, self._materials = sections, materials
        self._offsets = sections.offsets()
        self._strip_count = max(MOST_STRIPS, int(sections.layer_count.max(initial=0)))
        self._stresses, self._sustained = stresses, sustained
        self._models = np.array([SHEAR_MODELS[name].code for name in models], dtype=np.int64)
        self._nu = np.nan_to_num(materials.nu)[:, None]
        self._own = sections.has_own_material()
        self._any_own = bool(self._own.any())
        self._states_mass = not np.isnan(sections.stated_mass).all()
        self._creep, uneven = own_creep(sections)
        self._mixed = self._own & sections.has_swept_material()
        self._uneven = uneven | self._mixed
        self._unit = self._solve(np.arange(len(sections)), np.ones((1, 3)), self._models, 0.0)
        self._unit.flags.writeable = False
        self._cowper = np.empty((2, len(sections) if "cowper" in models else 0))
        if "cowper" in models:
            fill_cowper_terms(sections.shape, sections.sizes, self._cowper)

    def _solve(
        self, picks: NDArray[np.int64], materials: Floats, models: NDArray[np.int64], share: float
    ) -> Floats:
        """The kernel's rows for each material and each picked section."""
        rows = np.empty((codes.FIRST_GA + len(models), len(materials), len(picks)))
        strips = np.empty(self._strip_count, dtype=STRIP)
        layers = crept_layers(self._sections.layers, share)
        arrays = (self._sections.shape, self._sections.sizes, self._offsets, layers)
        sections = tuple(np.require(array, requirements=["C", "W"]) for array in arrays)
        fill_properties(sections, picks, materials, models, self._stresses, strips, rows)
        return rows

    def block(
        self, models: slice, materials: slice, sections: slice, sustained: float | None = None
    ) -> Properties:
        """The properties of one block. They do not depend on how the axes are cut.

        `sustained` replaces the object's own share for this block.
        """
        share = self._sustained if sustained is None else sustained
        unit = self._unit[:, :, sections]
        rows, shear = unit[: codes.FIRST_GA, None], unit[codes.FIRST_GA :][models]
        area, second_moment = rows[codes.AREA], rows[codes.SECOND_MOMENT]
        constants = crept_materials(self._materials, materials, share)
        scales = constants.T[:, None, :, None]
        if self._any_own:
            again = (self._uneven if share else self._mixed)[sections]
            own = np.ones((3, 1, 1, len(again)))
            own[:2, 0, 0] /= 1 + share * np.where(again, 0.0, self._creep[:, sections])
            scales = np.where(self._own[sections], own, scales)
            if again.any():
                start, _, step = sections.indices(len(self._own))
                picks, chosen = start + step * np.flatnonzero(again), self._models[models].copy()
                solved = self._solve(picks, constants, chosen, share)
                rows, shear = _put(rows, shear, solved, again)
        if self._cowper.size:
            shear = self._with_cowper(shear, area, models, materials, sections)
        rigid = np.isinf(shear)  # whatever G is, and also if there is none
        shear_area = np.where(rigid & (area > 0), np.inf, shear / rows[codes.REFERENCE_G])
        rigidity = rows[codes.EI] * scales[0]
        return Properties(
            EI=rigidity,
            GA=np.where(rigid, np.inf, shear * scales[1]) if rigid.any() else shear * scales[1],
            area=area,
            second_moment=second_moment,
            shear_area=shear_area,
            form_factor=area / shear_area,
            mass_per_length=self._mass(rows[codes.MASS] * scales[2], area, sections),
            modulus=rigidity / second_moment,
            bending_stress_per_moment=rows[codes.BENDING_STRESS] if self._stresses else None,
            shear_stress_per_force=rows[codes.SHEAR_STRESS] if self._stresses else None,
        )

    def _mass(self, of_materials: Floats, area: Floats, sections: slice) -> Floats:
        """The mass per length: a section's stated one, or else that of its materials."""
        if not self._states_mass:
            return of_materials
        density, mass = self._sections.stated_mass[sections].T
        stated = np.where(np.isnan(density), mass, density * area)
        return np.where(np.isnan(stated), of_materials, stated)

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


def _put(
    rows: Floats, shear: Floats, solved: Floats, at: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    """Put in the sections that were `solved` for each material."""
    rows, shear = rows.repeat(solved.shape[1], axis=2), shear.repeat(solved.shape[1], axis=1)
    rows[:, 0][:, :, at] = solved[: codes.FIRST_GA]
    shear[:, :, at] = solved[codes.FIRST_GA :]
    return rows, shear
