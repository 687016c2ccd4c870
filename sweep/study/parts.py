"""The parts of sections that are each held to their own strength, with their names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sweep.study.checks import Limit
from sweep.study.materials import ALL_STRENGTHS, SIGNED_STRENGTHS
from sweep.study.sections import Sections
from sweep.study.study import Study
from sweep_kernels.sections import codes

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# How a section's parts are named: it is all one, or has layers, regions, materials that do not
# follow its regions one for one (as a drawing's may not), or a web and flanges.
NAMINGS = WHOLE, LAYERS, REGIONS, MATERIALS, WEB = range(5)
_WORDS = {LAYERS: "layer", REGIONS: "region", MATERIALS: "drawn material"}
# Members have these properties where limits hold each part: the number of parts and their naming,
# and under `part_property` each part's strengths and these stresses, of which tension is positive.
PARTS, NAMING = "parts", "part naming"
UNIT_STRESSES = ("bottom_stress_per_moment", "top_stress_per_moment", "shear_stress_per_force")


def part_property(name: str, part: int) -> str:
    """The name under which members have a property of one of their parts."""
    return f"{name} in part {part}"


def part_name(naming: int, part: int) -> str:
    """Such as "layer 2" or "web"; "" for a section that is all one part."""
    if naming == WEB:
        return "flange" if part else "web"
    return "" if naming == WHOLE else f"{_WORDS[naming]} {part + 1}"


def limits_by_part(study: Study) -> list[Limit]:
    """The limits that need each part's stress of each sign, since strengths may differ by them."""
    limits = [limit for check in study.beams.checks for limit in check.limits if limit.stresses]
    if not limits:
        return []
    is_signed = any(name in SIGNED_STRENGTHS for limit in limits for name in limit.properties)
    return limits if is_signed or any(own.any() for own in differing_strengths(study)) else []


def differing_strengths(study: Study) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The materials whose strength may differ by sign, and the sections in which it may by part."""
    unsigned = np.isnan([getattr(study.materials, name) for name in SIGNED_STRENGTHS])
    return np.asarray(~unsigned.all(axis=0)), _has_parts(study.sections)


def _has_parts(sections: Sections) -> NDArray[np.bool_]:
    own = sections.layers[:, [codes.LAYER_E, *range(codes.LAYER_STRENGTHS, codes.LAYER_COLUMNS)]]
    return sections.any_layer(np.count_nonzero(~np.isnan(own), axis=1) > 0)


@dataclass(frozen=True)
class Parts:
    """The parts of sections, numbered as `mechanics.cases.PartStress` says.

    By section: their `count` and `naming`, how many `rows` of `layers` describe them, and whether
    one `is_swept`, or made of the swept material. `layers` ends with a row of NaN, which stands
    for a part that has no row.
    """

    count: Indices
    naming: Indices
    starts: Indices
    rows: Indices
    is_swept: NDArray[np.bool_]
    layers: Floats

    @classmethod
    def of(cls, sections: Sections) -> Self:
        """Those of all `sections`."""
        rows, shapes = sections.layer_count * _has_parts(sections), sections.shape
        naming = np.select([shapes == codes.STACK, shapes == codes.OUTLINE], [LAYERS, REGIONS], WEB)
        for outline in np.unique(sections.outline[(naming == REGIONS) & (rows > 1)]).tolist():
            materials = sections.regions_of(outline).materials()
            if not np.array_equal(materials, np.arange(len(materials))):
                naming[sections.outline == outline] = MATERIALS
        count = np.maximum(rows + (naming == WEB), 1)
        layers = np.vstack([sections.layers, np.full(codes.LAYER_COLUMNS, np.nan)])
        swept = sections.has_swept_material()
        return cls(count, naming * (count > 1), sections.offsets()[:-1], rows, swept, layers)

    def __getitem__(self, some: slice | Indices) -> "Parts":
        by_section = "count", "naming", "starts", "rows", "is_swept"
        return replace(self, **{name: getattr(self, name)[some] for name in by_section})

    def present(self) -> NDArray[np.bool_]:
        """By [part, 1, section], whether the section has that part."""
        return np.arange(self.count.max())[:, None, None] < self.count

    def column(self, column: int) -> Floats:
        """By [part, 1, section], a column of the parts' rows of `Sections.layers`."""
        parts = np.arange(self.count.max())[:, None, None]
        return self.layers[np.where(parts < self.rows, self.starts + parts, -1), column]

    def strengths(self, swept: Mapping[str, Floats], borrow: bool = True) -> dict[str, Floats]:
        """By name and [part, material, section]; NaN for a part that has none.

        `swept` has the swept material's strengths, as arrays that broadcast to the last two axes.
        A strength of one sign is the bending strength unless it is given. With `borrow`, a part
        without a bending strength has that of the swept material, if the section has any of it.
        """
        found, is_swept = {}, np.isnan(self.column(codes.LAYER_E))
        for column, name in enumerate(ALL_STRENGTHS, codes.LAYER_STRENGTHS):
            takes = is_swept | (self.is_swept & (borrow and name == "bending_strength"))
            own = self.column(column)
            found[name] = np.where(np.isnan(own) & takes & self.present(), swept[name], own)
        for name in SIGNED_STRENGTHS:
            found[name] = np.where(np.isnan(found[name]), found["bending_strength"], found[name])
        return found
