"""The temperature over an outline whose insulating regions part it into bodies.

A body is a set of the other regions that touch. One that has insulation mainly over it is at the
bottom's temperature, and one that has it mainly under it at the top's. Any other, and the
insulation itself, takes what conduction through the insulation gives it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.boundary import Boundary
from sweep.mechanics.sections.elasticity.edges import Floats, Indices
from sweep.mechanics.sections.elasticity.mesh import first_mesh
from sweep.study.regions import Regions
from sweep_kernels.elasticity import cholesky
from sweep_kernels.elasticity.half_edges import FREE, HalfEdges

_MAINLY = 4  # times as much of its width


class Bodies(NamedTuple):
    """By region: the body or the stretch of insulation that it is in, and where that lies."""

    numbers: Indices
    is_below: NDArray[np.bool_]
    is_above: NDArray[np.bool_]


class SeparatesNothingError(SweepError):
    """An insulating `region` does not lie between two bodies."""

    def __init__(self, region: int) -> None:
        super().__init__(
            "this region separates nothing; insulation must lie between a part below it and a "
            "part above it that do not touch each other, or leave out this key"
        )
        self.region = region


def _joined(count: int, one: Indices, other: Indices) -> Indices:
    """For each region, the first that it is joined to by these pairs, which come both ways."""
    numbers = np.arange(count)
    while (numbers[one] != numbers[other]).any():
        np.minimum.at(numbers, one, numbers[other])
    return numbers


def find_bodies(mesh: HalfEdges, insulating: NDArray[np.bool_]) -> Bodies:
    """For a mesh whose materials are its regions."""
    corners, count = mesh["start"].reshape(-1, 3), len(insulating)
    inner = mesh["twin"] != FREE
    widths = (corners - corners[:, [1, 2, 0]]).real.ravel()[inner]  # positive for an upper edge
    one, other = mesh["material"][inner], mesh["material"][mesh["twin"][inner]]
    alike = insulating[one] == insulating[other]
    numbers, faces = _joined(count, one[alike], other[alike]), ~alike & insulating[other]
    body, cover = numbers[one[faces]], numbers[other[faces]]
    over, under = (np.bincount(body, (sign * widths[faces]).clip(0), count) for sign in (1, -1))
    found = Bodies(numbers, (over > _MAINLY * under)[numbers], (under > _MAINLY * over)[numbers])
    touched = np.bincount(np.unique([cover, body], axis=1)[0], minlength=count)[numbers]
    idle = insulating & ((touched < 2) | ~(found.is_below.any() & found.is_above.any()))
    if idle.any():
        raise SeparatesNothingError(int(np.argmax(idle)))
    return found


def check_insulation(regions: Regions, insulating: NDArray[np.bool_]) -> None:
    """Raise SeparatesNothingError unless each `insulating` region lies between bodies."""
    find_bodies(first_mesh(Boundary.of(regions), np.arange(len(regions))), insulating)


def temperatures(
    mesh: HalfEdges, insulating: NDArray[np.bool_], unknowns: Indices, matrices: Floats
) -> Floats:
    """At each triangle's nodes, from 1 below to 0 above. `matrices` are those of conduction."""
    bodies, region = find_bodies(mesh, insulating), mesh["material"][::3]
    tied, conducts = np.arange(unknowns.max() + 1), insulating[region]
    last = len(insulating)
    body = np.select([bodies.is_below, bodies.is_above], [last, last + 1], bodies.numbers)
    tied[unknowns[~conducts]] = len(tied) + body[region[~conducts], None]
    used, numbers = np.unique(tied[unknowns], return_inverse=True)
    numbers = numbers.reshape(unknowns.shape)
    own, below = numbers[conducts], len(used) - 2
    heat = np.zeros(own.shape)
    heat.flat[np.argmax(own == below)] = 1.0
    found = cholesky.solve(own, len(used), matrices[conducts], np.ones(len(own)), heat)
    return found[numbers] / found[below]
