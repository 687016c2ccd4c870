"""Members, each one (shear model, material, section), with what a beam needs to know of them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.section_properties import Properties, SectionProperties
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES, SECTION_VARIABLES, STRESSES
from sweep_kernels.sections import codes

Floats = NDArray[np.float64]
GRAVITY = 9.80665  # m/s2


@dataclass(frozen=True)
class Members:
    """Properties by name, in SI. The arrays all have one shape."""

    properties: dict[str, Floats]

    def __len__(self) -> int:
        return self.properties["EI"].size

    def __getitem__(self, index: Any) -> Self:
        return replace(self, properties={name: own[index] for name, own in self.properties.items()})

    def rigid(self) -> Self:
        """The same members without shear deformation."""
        infinite = np.full(self.properties["GA"].shape, np.inf)
        return replace(self, properties=self.properties | {"GA": infinite})

    @cached_property
    def rows(self) -> Floats:
        """EI, GA and weight per length, each flat, as the kernels take them."""
        own = self.properties
        return np.array([own["EI"], own["GA"], own["mass_per_length"] * GRAVITY]).reshape(3, -1)


class MemberProperties:
    """A study's members, block by block, with all that the variables in `names` need."""

    def __init__(self, study: Study, names: Iterable[str]) -> None:
        wanted = set(names)
        stresses = [STRESSES[name][1] for name in CASE_VARIABLES if name in wanted & set(STRESSES)]
        self._names = ["EI", "GA", "mass_per_length", *stresses, *(wanted & set(SECTION_VARIABLES))]
        self._names += ["modulus"] if "apparent_modulus" in wanted else []
        self._depths = study.sections.sizes[:, codes.DEPTH]
        self._sections = SectionProperties(
            study.sections, study.materials, study.shear_models, bool(stresses)
        )

    def block(self, models: slice, materials: slice, sections: slice) -> tuple[Properties, Members]:
        """A block's section properties, and its members, flat, with the section fastest."""
        found = self._sections.block(models, materials, sections)
        kept = {name: getattr(found, name) for name in self._names}
        kept["depth"] = self._depths[sections]
        shape = tuple(part.stop - part.start for part in (models, materials, sections))
        flat = {name: np.broadcast_to(values, shape).ravel() for name, values in kept.items()}
        return found, Members(flat)
