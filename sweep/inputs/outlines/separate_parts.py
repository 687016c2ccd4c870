"""The parts of a drawing that do not touch each other, and the choice of one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sweep.display.counts import counted
from sweep.errors import SweepError
from sweep.inputs.outlines.checks import bonded_groups
from sweep.inputs.outlines.left_out import on_layers
from sweep.inputs.outlines.nesting import Solid, regions_of
from sweep.inputs.outlines.places import Places
from sweep.mechanics.sections.elasticity.boundary import Boundary
from sweep.mechanics.sections.elasticity.moments import section_moments
from sweep.study.regions import Regions

_SHOWN = 12


@dataclass(frozen=True)
class Part:
    """Regions that are bonded. `corner` is the lower left one; lengths are in metres."""

    solids: list[Solid]
    area: float
    corner: complex
    width: float
    depth: float

    @classmethod
    def of(cls, solids: list[Solid]) -> "Part":
        """The part that `solids` make."""
        moments = section_moments(Regions.of([[one.ring for one in s.loops] for s in solids]))
        left, bottom, right, top = moments.bounds
        return cls(solids, moments.area, complex(left, bottom), right - left, top - bottom)

    def size_text(self, unit: str) -> str:
        """Like "50 mm wide and 120 mm deep"."""
        places = Places(unit, max(self.width, self.depth))
        return f"{places.extent(self.width)} wide and {places.extent(self.depth)} deep"


def separate_parts(solids: Sequence[Solid]) -> list[Part]:
    """From the largest area down. Equal ones go from left to right, and then upward."""
    groups = bonded_groups(Boundary.of(regions_of(solids)))
    parts = [
        Part.of([solids[index] for index in np.flatnonzero(groups == group).tolist()])
        for group in np.unique(groups)
    ]
    return sorted(parts, key=lambda p: (-float(f"{p.area:.6g}"), p.corner.real, p.corner.imag))


def chosen_part(parts: Sequence[Part], number: int, unit: str) -> Part:
    """The part `number`, from 1."""
    if number > len(parts):
        raise SweepError(
            f"drawing_part is {number}, but the drawing has {counted(len(parts), 'part')}:"
            f"{_listing(parts, unit)}"
        )
    return parts[number - 1]


def offer(parts: Sequence[Part], unit: str) -> str:
    """The end of an error, which tells how to go on with one of `parts`."""
    return (
        f". To read one part alone, give its number, as in drawing_part = 1:{_listing(parts, unit)}"
    )


def _listing(parts: Sequence[Part], unit: str) -> str:
    lines = [
        f"{number}: {part.size_text(unit)}, from "
        f"{Places(unit, max(part.width, part.depth)).point(part.corner)}, with "
        f"{counted(sum(len(solid.holes) for solid in part.solids), 'hole')}, on "
        f"{on_layers(solid.outline.layer for solid in part.solids)}"
        for number, part in enumerate(parts[:_SHOWN], 1)
    ]
    lines += [f"and {len(parts) - _SHOWN:,} smaller"] * (len(parts) > _SHOWN)
    return "".join(f"\n  {line}" for line in lines)
