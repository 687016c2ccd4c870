"""Members, each one (shear model, material, section), with what a beam needs to know of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.mechanics.sections.creep import own_creep
from sweep.mechanics.sections.layering import Layering
from sweep.mechanics.sections.part_properties import PartProperties
from sweep.mechanics.sections.properties import Picks, Properties, SectionProperties, by_material
from sweep.study.beams import Beams
from sweep.study.layering import has_layered_members
from sweep.study.materials import ALL_STRENGTHS, CREEP
from sweep.study.parts import limits_by_part
from sweep.study.sections import DESIGN_VALUES
from sweep.study.study import Study
from sweep.study.variables import SECTION_VARIABLES, STRESSES
from sweep_kernels import items as it
from sweep_kernels.sections import codes

Floats = NDArray[np.float64]
GRAVITY = it.GRAVITY

_COLUMNS = {
    "EI": it.EI,
    "GA": it.GA,
    "depth": it.DEPTH,
    "bending_stress_per_moment": it.STRESS_PER_MOMENT,
    "shear_stress_per_force": it.STRESS_PER_FORCE,
}
_SCALE = "scale of case "


def crept(name: str, level: float) -> str:
    """The name of a property under loads of which the share `level` is sustained."""
    return f"{name}@{float(level)!r}" if level else name


@dataclass(frozen=True)
class Members:
    """Properties by name, in SI. The arrays all have one shape. EI and GA are always there.

    Those that creep changes are there once more for each level, under the names from `crept`.
    Layered members also have those of `sections.layering`.
    """

    properties: dict[str, Floats]

    def __len__(self) -> int:
        return self.properties["EI"].size

    def __getitem__(self, index: Any) -> Self:
        return replace(self, properties={name: own[index] for name, own in self.properties.items()})

    def _with(self, changes: dict[str, Floats]) -> Self:
        return replace(self, properties=self.properties | changes)

    def rigid(self) -> Self:
        """The same members without shear deformation, and so without warping or slip."""
        infinite = np.full(self.properties["GA"].shape, np.inf)
        return self._with({crept("GA", level): infinite for level in self.levels})

    def scaled(self, case: int, factors: ArrayLike) -> Self:
        """The same members, on which the loads of one case, but not self-weight, are multiplied."""
        name = f"{_SCALE}{case}"
        before = self.properties.get(name, np.ones(self.properties["EI"].shape))
        return self._with({name: before * np.asarray(factors)})

    def load_factors(self) -> list[Floats]:
        """Those of each of the `scaled_cases`."""
        return [own for name, own in self.properties.items() if name.startswith(_SCALE)]

    def creeping(self, levels: Iterable[float]) -> Self:
        """The same members at these levels too, by their `creep` and `shear_creep`."""
        own, pairs = self.properties, (("EI", "creep"), ("GA", "shear_creep"))
        return self._with(
            {crept(n, level): own[n] / (1 + own[k] * level) for level in levels for n, k in pairs}
        )

    @cached_property
    def notes(self) -> dict[str, Any]:
        """What callers have worked out from these members, for the next block that has them."""
        return {}

    @cached_property
    def levels(self) -> Floats:
        """The levels of creep at which the members are known, from 0."""
        return np.array([0.0, *(float(name[3:]) for name in self.properties if name[:3] == "EI@")])

    @cached_property
    def scaled_cases(self) -> NDArray[np.int64]:
        """The cases whose loads are multiplied."""
        names = (name for name in self.properties if name.startswith(_SCALE))
        return np.array([int(name.removeprefix(_SCALE)) for name in names], dtype=np.int64)

    @cached_property
    def rows(self) -> Floats:
        """The properties by [level, column, member], as the kernels take them; NaN if unknown."""
        own, levels, cases = self.properties, self.levels.tolist(), self.scaled_cases.tolist()
        rows = np.empty((len(levels), it.LOAD_SCALES + len(cases), len(self)))
        mass = own.get("mass_per_length")
        rows[:, it.WEIGHT] = np.nan if mass is None else mass.ravel() * GRAVITY
        for index, case in enumerate(cases):
            rows[:, it.LOAD_SCALES + index] = own[f"{_SCALE}{case}"].ravel()
        for index, level in enumerate(levels):
            for name, column in _COLUMNS.items():
                values = own.get(crept(name, level), own.get(name))
                rows[index, column] = np.nan if values is None else values.ravel()
        return rows


def unit_members(
    beams: Beams, shear_rigidities: Floats, creep: tuple[float, ...], weights: Floats | float = 1.0
) -> Members:
    """Members for these beams in which all is 1 but GA, the weight and the creep factors."""
    given = {"EI": 1.0, "depth": 1.0, "mass_per_length": weights / GRAVITY}
    given |= {per_force: 1.0 for _, per_force in STRESSES.values()}
    given |= dict(zip(CREEP, creep, strict=False))
    properties = {name: np.full(len(shear_rigidities), value) for name, value in given.items()}
    levels = sorted(set(beams.items[:, it.SUSTAINED].tolist()) - {0})
    return Members(properties | {"GA": shear_rigidities}).creeping(levels)


class MemberProperties:
    """A study's members, block by block, with all that the variables in `names` need.

    Where loads creep, members also have `creep` and `shear_creep`: NaN if their parts differ.
    """

    def __init__(self, study: Study, names: Iterable[str]) -> None:
        wanted = set(names)
        if "utilisation" in wanted:
            limits = [limit for check in study.beams.checks for limit in check.limits]
            wanted |= {name for limit in limits for name in (limit.variable, *limit.properties)}
        stresses = [per_force for name, (_, per_force) in STRESSES.items() if name in wanted]
        self._creeping = ["EI", "GA", *stresses]
        self._names = [*self._creeping, "mass_per_length", *(wanted & set(SECTION_VARIABLES))]
        self._names += ["modulus"] if "apparent_modulus" in wanted else []
        sections, materials = study.sections, study.materials
        given = zip(DESIGN_VALUES, sections.design_values.T, strict=True)
        self._of_sections = {name: values for name, values in given if name in wanted}
        self._of_sections["depth"] = sections.sizes[:, codes.DEPTH].copy()  # or each block would
        self._of_materials = {n: getattr(materials, n) for n in ALL_STRENGTHS if n in wanted}
        shares = study.sustained_shares()
        self._levels = np.unique(shares[shares > 0])
        self._factors = _CreepFactors(study) if len(self._levels) else None
        self._sections = SectionProperties(sections, materials, study.shear_models, bool(stresses))
        is_by_part = "utilisation" in wanted and limits_by_part(study)
        self._parts = PartProperties(study) if is_by_part else None
        self._layering = Layering(study) if has_layered_members(study) else None

    def block(self, models: slice, materials: Picks, sections: Picks) -> tuple[Properties, Members]:
        """A block's section properties, and its members, flat, with the section fastest.

        Given by index, material i goes with section i alone.
        """
        found = self._sections.block(models, materials, sections)
        kept = {name: getattr(found, name) for name in self._names}
        kept |= {name: values[sections] for name, values in self._of_sections.items()}
        kept |= {name: by_material(own, materials) for name, own in self._of_materials.items()}
        kept |= self._factors.block(materials, sections) if self._factors else {}
        for level in self._levels:
            later = self._sections.block(models, materials, sections, level)
            kept |= {crept(name, level): getattr(later, name) for name in self._creeping}
        if self._parts:
            kept |= self._parts.strengths(materials, sections)
            for level in (0.0, *self._levels):
                stresses = self._parts.unit_stresses(materials, sections, level)
                kept |= {crept(name, level): values for name, values in stresses.items()}
        kept |= self._layering.block(models, materials, sections) if self._layering else {}
        across = materials.stop - materials.start if isinstance(materials, slice) else 1
        last = sections.stop - sections.start if isinstance(sections, slice) else len(sections)
        shape = models.stop - models.start, across, last
        return found, Members({name: _flat(values, shape) for name, values in kept.items()})


def _flat(values: Floats, shape: tuple[int, ...]) -> Floats:
    return (values if values.size == math.prod(shape) else np.broadcast_to(values, shape)).ravel()


class _CreepFactors:
    """The factors of the members whose parts all creep alike."""

    def __init__(self, study: Study) -> None:
        factors, uneven = own_creep(study.sections)
        self._own = study.sections.has_own_material()
        mixed = self._own & study.sections.has_swept_material()
        self._of_sections = np.where(uneven | mixed, np.nan, factors)
        self._of_materials = np.nan_to_num([getattr(study.materials, name) for name in CREEP])

    def block(self, materials: Picks, sections: Picks) -> dict[str, Floats]:
        own, swept = (
            self._of_sections[:, None, sections],
            by_material(self._of_materials, materials),
        )
        return dict(zip(CREEP, np.where(self._own[sections], own, swept), strict=True))
