"""Area, centroid and second moments of regions, exact for arcs too, and the stress of bending."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sweep.errors import SweepError
from sweep.mechanics.sections.elasticity.edges import Edges, Floats, Indices, ring_owners
from sweep.study.regions import Regions

# So many Gauss points integrate these moments over a whole circle to rounding.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_SHARES = (_NODES + 1) / 2
_SIDES = np.array([-1, -1j, 1, 1j])
# A product of inertia below this share of sqrt(Ixx Iyy) changes EI by under a millionth.
_SKEW = 1e-3


@dataclass(frozen=True)
class Moments:
    """A section's integrals. x is across and y up, from the centroid, which is weighted by E.

    `areas` has one value a material. `bounds` is (left, bottom, right, top). `bare` has Ixx, Iyy
    and Ixy of the outline alone, about its own centroid. A section that is `free` may also bend
    sideways, and one that is not is restrained.
    """

    areas: Floats
    centroid: tuple[float, float]
    bounds: tuple[float, float, float, float]
    EIxx: float
    EIyy: float
    EIxy: float
    bare: tuple[float, float, float]
    edges: Edges
    edge_moduli: Floats
    edge_materials: Indices
    edge_reaches: Floats  # downward and upward

    @property
    def area(self) -> float:
        """The area of all materials."""
        return float(self.areas.sum())

    @property
    def is_skew(self) -> bool:
        """Whether a vertical load would bend the section sideways too."""
        return abs(self.EIxy) > _SKEW * self.EIxx**0.5 * self.EIyy**0.5

    def lever(self, free: bool = False) -> complex:
        """The gradient of the lever arm: of y, or of y - x EIxy / EIyy if free."""
        return complex(-self.EIxy / self.EIyy if free else 0.0, 1.0)

    def EI(self, free: bool = False) -> float:
        """EIxx, or EIxx - EIxy^2 / EIyy if free."""
        return self.EIxx + self.lever(free).real * self.EIxy

    def second_moment(self, free: bool = False) -> float:
        """What `EI` would be with E = 1 throughout."""
        about_x, about_y, product = self.bare
        return about_x - product * (product / about_y) if free else about_x

    def bending_stress_per_moment(self, free: bool = False) -> float:
        """The largest E |lever arm| / EI."""
        return float(np.abs(self.fibre_stresses(free)).max())

    def fibre_stresses(self, free: bool = False) -> Floats:
        """For a unit sagging moment, each material's stress at its bottom, and then at its top."""
        directions = np.array([-self.lever(free), self.lever(free)])
        centre = (complex(*self.centroid) * directions.conj()).real
        arms = (self.edges.farthest(directions) if free else self.edge_reaches) - centre
        found = np.full((len(self.areas), 2), -np.inf)
        np.maximum.at(found, self.edge_materials, self.edge_moduli[:, None] * arms)
        return (np.where(np.isinf(found), 0.0, found) * (1, -1)).T / self.EI(free)


def section_moments(regions: Regions, E: ArrayLike = (1.0,)) -> Moments:
    """The moments of `regions`, whose materials have the moduli `E`."""
    moduli, edges = np.asarray(E, dtype=np.float64), Edges.of(regions)
    _, materials, is_hole = ring_owners(regions)
    reaches = edges.farthest(_SIDES)
    left, bottom, right, top = (reaches.max(axis=0) * (-1, -1, 1, 1)).tolist()
    origin = complex(left + right, bottom + top) / 2
    integrals = ring_integrals(edges, origin)
    integrals *= np.where(is_hole == (integrals[:, 0] > 0), -1.0, 1.0)[:, None]
    weighted = (moduli[materials, None] * integrals).sum(axis=0)
    if not weighted[0] > 0:
        raise SweepError("no part of the section has both an area and an E above zero")
    centroid = origin + complex(weighted[1], weighted[2]) / weighted[0]
    return Moments(
        np.bincount(materials, integrals[:, 0], len(moduli)).astype(np.float64),
        (float(centroid.real), float(centroid.imag)),
        (left, bottom, right, top),
        *_about_centroid(weighted),
        bare=_about_centroid(integrals.sum(axis=0)),
        edges=edges,
        edge_moduli=moduli[materials[edges.ring]],
        edge_materials=materials[edges.ring],
        edge_reaches=reaches[:, 1::2],
    )


def ring_integrals(edges: Edges, origin: complex) -> Floats:
    """The integrals of 1, x, y, y^2, x^2 and x y in each ring; negated if it runs clockwise.

    By Euler's theorem, the integral of a monomial of degree n is that of it times
    (x dy - y dx) / (n + 2) around the ring.
    """
    moved = Edges(edges.start - origin, edges.end - origin, edges.bulge, edges.ring)
    points, half = moved.at(_SHARES), 2 * np.arctan(edges.bulge)[:, None]
    speeds = (edges.end - edges.start)[:, None] / np.sinc(half / np.pi) * np.exp(1j * half * _NODES)
    x, y, swept = points.real, points.imag, (points.conj() * speeds).imag * _WEIGHTS / 2
    across, up = x * swept, y * swept
    terms = np.array([swept, across, up, y * up, x * across, x * up]).sum(axis=2)
    firsts = edges.ring.searchsorted(np.arange(edges.ring[-1] + 1))
    return np.add.reduceat(terms.T, firsts) / (2, 3, 3, 4, 4, 4)


def _about_centroid(integrals: Floats) -> tuple[float, float, float]:
    area, across, up, about_x, about_y, product = integrals.tolist()
    x, y = across / area, up / area
    return about_x - y * up, about_y - x * across, product - x * up
