"""Rigidities and stresses of a study's sections, for any block of models, materials and sections.

A section of the swept material alone is solved once, for E = G = density = 1, and scaled. One with
only its own materials is solved once as it is. One with both, or whose parts creep unlike, is
solved for each material in each block; `Sections.solved` keeps what that takes of elasticity.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.sections.creep import crept_layers, crept_materials, own_creep
from sweep.mechanics.sections.problems import Problem, problems_of
from sweep.mechanics.sections.rows import section_rows, solves_for
from sweep.mechanics.sections.strips import Batch
from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.shapes import WITHOUT_FORMULA, is_among
from sweep.study.shear_models import SHEAR_MODELS
from sweep_kernels.sections import codes
from sweep_kernels.sections.cowper import fill_cowper_terms

Floats = NDArray[np.float64]
# A part of an axis. Indices of materials go with as many of sections, one with one.
Picks = slice | NDArray[np.int64]


def by_material(values: Floats, materials: Picks) -> Floats:
    """Values whose last axis is the materials', as an array over a block's last two axes."""
    picked = values[..., materials]
    return picked[..., None] if isinstance(materials, slice) else picked[..., None, :]


@dataclass(frozen=True)
class Properties:
    """SI arrays that broadcast to (model, material, section); NaN where undefined. Do not write.

    `area` and `second_moment` are those of the outline. Stresses are None unless asked.
    """

    EI: Floats
    GA: Floats
    area: Floats
    second_moment: Floats
    mass_per_length: Floats
    unit_shear: Floats  # GA before the swept material scales it
    unit_shear_modulus: Floats
    bending_stress_per_moment: Floats | None = None
    shear_stress_per_force: Floats | None = None

    @cached_property
    def shear_area(self) -> Floats:
        """GA over the web's G, or over a stack's mean G."""
        rigid = np.isinf(self.unit_shear) & (self.area > 0)
        return np.where(rigid, np.inf, self.unit_shear / self.unit_shear_modulus)

    @property
    def form_factor(self) -> Floats:
        """The area over the shear area."""
        return self.area / self.shear_area

    @property
    def modulus(self) -> Floats:
        """EI over the second moment."""
        return self.EI / self.second_moment


class Kinds:
    """Which sections can be scaled from one solve, and which must be solved for each material."""

    def __init__(self, sections: Sections) -> None:
        self.own = sections.has_own_material()
        self.any_own = bool(self.own.any())
        self.mixed = self.own & sections.has_swept_material() if self.any_own else self.own
        self.creep, self._uneven = own_creep(sections) if self.any_own else (np.empty(0), self.own)
        picks, ones = np.arange(len(sections)), np.broadcast_to(1.0, (len(sections), 3))
        self.unit = Batch(sections, sections.offsets(), sections.layers, picks, ones)

    def solved_apart(self, share: float) -> NDArray[np.bool_]:
        """Which are solved for each material, under a sustained `share`."""
        return self.mixed | self._uneven if share else self.mixed

    def in_materials(self, picks: NDArray[np.int64], constants: Floats, share: float) -> Batch:
        """Each of `picks` with each row of `constants`, the section fastest."""
        return replace(
            self.unit,
            layers=crept_layers(self.unit.layers, share),
            picks=np.tile(picks, len(constants)),
            swept=constants.repeat(len(picks), axis=0),
        )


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
        self._stresses, self._sustained = stresses, sustained
        self._models = [SHEAR_MODELS[name].code for name in models]
        self._nu = np.nan_to_num(materials.nu)
        self._states_mass = not np.isnan(sections.stated_mass).all()
        self._kinds = kinds = Kinds(sections)
        if kinds.mixed.any():  # of these, only the area and the second moment are used
            self._unit = np.full((codes.FIRST_GA + len(models), len(sections)), np.nan)
            self._unit[: codes.FIRST_GA, kinds.mixed] = section_rows(
                kinds.unit[kinds.mixed], [], False
            )
            others = kinds.unit[~kinds.mixed]
            self._unit[:, ~kinds.mixed] = section_rows(others, self._models, stresses)
        else:
            self._unit = section_rows(kinds.unit, self._models, stresses)
        self._unit.flags.writeable = False
        self._cowper = np.empty((2, len(sections) if "cowper" in models else 0))
        if "cowper" in models:
            fill_cowper_terms(sections.shape.copy(), sections.sizes.copy(), self._cowper)

    def block(
        self, models: slice, materials: Picks, sections: Picks, sustained: float | None = None
    ) -> Properties:
        """The properties of one block. They do not depend on how the axes are cut.

        `sustained` replaces the object's own share for this block. Materials that are given by
        index lie along the axis of the sections.
        """
        share = self._sustained if sustained is None else sustained
        unit, kinds = self._unit[:, None, sections], self._kinds
        rows, shear = unit[: codes.FIRST_GA, None], unit[codes.FIRST_GA :][models]
        area, second_moment = rows[codes.AREA], rows[codes.SECOND_MOMENT]
        constants = crept_materials(self._materials, materials, share)
        is_paired = not isinstance(materials, slice)
        scales = constants.T[:, None, None, :] if is_paired else constants.T[:, None, :, None]
        if kinds.any_own:
            again = kinds.solved_apart(share)[sections]
            own = np.ones((3, 1, 1, len(again)))
            own[:2, 0, 0] /= 1 + share * np.where(again, 0.0, kinds.creep[:, sections])
            scales = np.where(kinds.own[sections], own, scales)
            if again.any():
                picks = kinds.unit.picks[sections][again]
                batch = kinds.in_materials(picks, constants[: 1 if is_paired else None], share)
                batch = replace(batch, swept=constants[again]) if is_paired else batch
                solved = section_rows(batch, self._models[models], self._stresses)
                rows, shear = _put(rows, shear, solved.reshape(len(solved), -1, len(picks)), again)
        if self._cowper.size:
            shear = self._with_cowper(shear, area, models, materials, sections)
        rigid = np.isinf(shear)  # whatever G is, and also if there is none
        return Properties(
            EI=rows[codes.EI] * scales[0],
            GA=np.where(rigid, np.inf, shear * scales[1]) if rigid.any() else shear * scales[1],
            area=area,
            second_moment=second_moment,
            mass_per_length=self._mass(rows[codes.MASS] * scales[2], area, sections),
            unit_shear=shear,
            unit_shear_modulus=rows[codes.REFERENCE_G],
            bending_stress_per_moment=rows[codes.BENDING_STRESS] if self._stresses else None,
            shear_stress_per_force=rows[codes.SHEAR_STRESS] if self._stresses else None,
        )

    def _mass(self, of_materials: Floats, area: Floats, sections: Picks) -> Floats:
        """The mass per length: a section's stated one, or else that of its materials."""
        if not self._states_mass:
            return of_materials
        density, mass = self._sections.stated_mass[sections].T
        stated = np.where(np.isnan(density), mass, density * area)
        return np.where(np.isnan(stated), of_materials, stated)

    def _with_cowper(
        self, shear: Floats, area: Floats, models: slice, materials: Picks, sections: Picks
    ) -> Floats:
        """Put in Cowper's shear area, which depends on each material's nu."""
        is_cowper = np.equal(self._models[models], codes.COWPER)
        if not is_cowper.any():
            return shear
        nu, (constant, slope) = by_material(self._nu, materials), self._cowper[:, sections]
        applies = is_cowper[:, None, None] & ~np.isnan(constant)
        return np.where(applies, area * (1 + nu) / (constant + slope * nu), shear)


def _put(
    rows: Floats, shear: Floats, solved: Floats, at: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    """Put in the sections that were `solved` for each material."""
    rows, shear = rows.repeat(solved.shape[1], axis=2), shear.repeat(solved.shape[1], axis=1)
    rows[:, 0][:, :, at] = solved[: codes.FIRST_GA]
    shear[:, :, at] = solved[codes.FIRST_GA :]
    return rows, shear


def unsolved(
    sections: Sections,
    materials: Materials,
    models: Sequence[str],
    stresses: bool,
    shares: Iterable[float],
) -> Iterator[Problem]:
    """The problems of elasticity that `SectionProperties` would have to solve, each once."""
    if "elasticity" not in models and not is_among(sections.shape, WITHOUT_FORMULA).any():
        return
    chosen, seen = [SHEAR_MODELS[name].code for name in models], set()
    for batch in batches(Kinds(sections), materials, shares):
        for part, need in solves_for(batch, chosen, stresses):
            for problem, _ in problems_of(batch[part], need):
                if problem.key not in seen and problem.found_in(sections.solved) is None:
                    seen.add(problem.key)
                    yield problem


def batches(kinds: Kinds, materials: Materials, shares: Iterable[float]) -> Iterator[Batch]:
    """Every section as it is solved: once, or in each material under each sustained share."""
    yield kinds.unit[~kinds.mixed]
    for share in shares:
        if len(picks := np.flatnonzero(kinds.solved_apart(share))):
            for constants in crept_materials(materials, slice(None), share):
                yield kinds.in_materials(picks, constants[None], share)


def outline_properties(sections: Sections) -> tuple[Floats, Floats]:
    """The area and the second moment about the horizontal axis, whatever `lateral` is."""
    sizes = sections.sizes.copy()
    sizes[is_among(sections.shape, WITHOUT_FORMULA), codes.LATERAL] = np.nan
    rows = section_rows(Kinds(replace(sections, sizes=sizes)).unit, [], False)
    return rows[codes.AREA], rows[codes.SECOND_MOMENT]
