"""A drawing's loops sorted into regions and their holes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely

from sweep.errors import SweepError
from sweep.inputs.outlines.checks import checked_rings
from sweep.inputs.outlines.loops import Loop
from sweep.study.regions import Regions


@dataclass(frozen=True, eq=False)
class Solid:
    """One region, which is of the material of its outline."""

    outline: Loop
    holes: list[Loop] = field(default_factory=list)

    @property
    def loops(self) -> list[Loop]:
        """The outline, then the holes."""
        return [self.outline, *self.holes]


def regions_of(solids: Sequence[Solid], others: int = 0) -> Regions:
    """`others` is the material of the layers that were given none."""
    given = [solid.outline.material for solid in solids]
    return Regions.of(
        [[loop.ring for loop in solid.loops] for solid in solids],
        [others if material is None else material for material in given],
    )


def nested(loops: Sequence[Loop], unit: str) -> list[Solid]:
    """A loop directly inside a solid one is a hole in it, which another material may fill.

    Of loops that lie on each other, only one is needed.
    """
    around, copies = _containment(loops, unit)
    inside: dict[int, Solid | None] = {}
    owners: dict[int, Solid] = {}
    for loop in sorted(around, key=lambda loop: len(around[loop])):
        parent = max(around[loop], key=lambda outer: len(around[outer]), default=None)
        host = None if parent is None else inside[parent]
        filling = _filling([loops[copy] for copy in copies[loop]], host)
        inside[loop] = Solid(filling) if filling else None
        if host:
            owners[loop] = host
    for loop in sorted(owners):
        host = owners[loop]
        own = [copy for copy in copies[loop] if loops[copy].material == host.outline.material]
        host.holes.append(loops[(own or [loop])[0]])
    return [solid for loop in sorted(inside) if (solid := inside[loop])]


def _containment(
    loops: Sequence[Loop], unit: str
) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
    """For the first of each set of equal loops: the loops around it, and that set."""
    alone = Regions.of([[loop.ring] for loop in loops])
    fills = checked_rings(alone, unit, [loop.name for loop in loops]).boundary.polygons()
    covers = set(map(tuple, shapely.STRtree(fills).query(fills, "covers").T.tolist()))
    firsts = list(range(len(loops)))
    for outer, inner in covers:
        if (inner, outer) in covers:
            firsts[inner] = min(firsts[inner], outer)
    copies = defaultdict(list)
    for loop, first in enumerate(firsts):
        copies[first].append(loop)
    around: dict[int, list[int]] = {loop: [] for loop in copies}
    for outer, inner in sorted(covers):
        if outer != inner and outer in around and inner in around:
            around[inner].append(outer)
    return around, copies


def _filling(copies: list[Loop], host: Solid | None) -> Loop | None:
    """Which of equal loops is solid. One on a layer without a material needs a hole to lie in."""
    others = [loop for loop in copies if not host or loop.material != host.outline.material]
    given = [loop for loop in others if loop.material is not None]
    for rival in (loop for loop in given if loop.material != given[0].material):
        raise SweepError(
            f"{rival.name} lies on {given[0].name}, and they have different materials; delete one"
        )
    has_room = not host or len(others) < len(copies)
    return next(iter(given or (others if has_room else [])), None)
