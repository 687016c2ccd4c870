"""Sections as problems of elasticity. Equal problems are solved once.

A problem knows only the ratios among its parts' moduli, and an outline before its `scale`. So one
solve serves a section of one material in every material, under any creep and at every scale.
"""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from sweep.errors import located
from sweep.mechanics.sections.strips import Batch, Floats
from sweep.study.regions import Regions
from sweep.study.shape_regions import shape_regions
from sweep.study.shapes import LATERAL, SHAPE_NAMES, WITHOUT_FORMULA
from sweep.study.solutions import Solutions
from sweep_kernels.sections import codes

Solution = tuple[float, ...]
_CONSTANTS = slice(codes.LAYER_E, codes.LAYER_DENSITY + 1)
OF_WHOLE = 6  # the values of a solution that come before those by material
_SOFTEST = 1e-3  # of the stiffest G, for a part without an E in a study without any G


class Need(IntEnum):
    """How much is wanted of a problem. Each includes those before it."""

    MOMENTS = 0
    RIGIDITY = 1
    STRESSES = 2
    PARTS = 3  # each material's largest shear stress


@dataclass(frozen=True)
class Problem:
    """A section in SI, with `E` and `G` for each material of its regions, the largest being 1.

    `sizes` and `layers` are its rows in `Sections`, and `drawn` the regions of an outline.
    """

    label: str
    shape: int
    sizes: Floats
    layers: Floats
    drawn: Regions | None
    E: tuple[float, ...]
    G: tuple[float, ...]
    free: bool
    need: Need

    def regions(self) -> Regions:
        """Its geometry."""
        return self.drawn or shape_regions(self.shape, self.sizes, self.layers)

    @cached_property
    def digest(self) -> str:
        """Tells it from other problems, whatever they need."""
        arrays = [self.drawn.table] if self.drawn else [self.sizes, self.layers[:, : codes.LAYER_E]]
        text = repr((self.shape, self.E, self.G, self.free)).encode()
        whole = b"".join([text, *(array.tobytes() for array in arrays)])
        return hashlib.blake2b(whole, digest_size=16).hexdigest()

    @property
    def key(self) -> str:
        """Its name among `Solutions`."""
        return f"{self.digest}{self.need:d}"

    def found_in(self, solved: Solutions) -> Solution | None:
        """A solution that meets its need, if there is one."""
        keys = (f"{self.digest}{need}" for need in range(self.need, len(Need)))
        return next((solved[key] for key in keys if key in solved), None)

    def solution(self, solved: Solutions) -> Solution:
        """From `solved`, to which it is added if need be."""
        if (found := self.found_in(solved)) is None:
            found = solved[self.key] = self.solve()
        return found

    @property
    def scale(self) -> float:
        """The section's size over that of the problem's geometry."""
        scale = self.sizes[codes.SCALE] if self.drawn else 1.0
        return 1.0 if math.isnan(scale) else scale

    def solve(self) -> Solution:
        """Second moment, centroid, EI, GA and both stresses; then four runs by material.

        Those are the area, the stress at the bottom and at the top, and the largest in shear.
        """
        from sweep.mechanics.sections.elasticity.moments import section_moments

        shears = [math.nan] * len(self.E)
        with located(f'section "{self.label}"'):
            if self.need == Need.MOMENTS:
                moments, rigidity, stress = (
                    section_moments(self.regions(), self.E),
                    math.nan,
                    math.nan,
                )
            else:
                from sweep.mechanics.sections.elasticity.flexure import solve_flexure

                stresses, parts = self.need >= Need.STRESSES, self.need == Need.PARTS
                found = solve_flexure(
                    self.regions(), self.E, self.G, self.free, stresses, parts=parts
                )
                shears = list(found.part_shears) or shears
                moments, rigidity, stress = found.moments, found.GA, found.shear_stress_per_force
        return (
            moments.second_moment(self.free),
            moments.centroid[1] - moments.bounds[1],
            moments.EI(self.free),
            rigidity,
            moments.bending_stress_per_moment(self.free),
            stress,
            *moments.areas.tolist(),
            *moments.fibre_stresses(self.free).ravel().tolist(),
            *shears,
        )


def problems_of(batch: Batch, need: Need) -> Iterator[tuple[Problem, Floats]]:
    """Each of the batch as a problem, with a row of E, G and density for each of its materials."""
    sections = batch.sections
    for index, swept in zip(batch.picks.tolist(), batch.swept, strict=True):
        shape, sizes = int(sections.shape[index]), sections.sizes[index]
        layers = batch.layers[batch.offsets[index] : batch.offsets[index + 1]]
        parts = _parts(shape, layers, swept)
        drawn = sections.regions_of(sections.outline[index]) if shape == codes.OUTLINE else None
        free = SHAPE_NAMES[shape] in WITHOUT_FORMULA and sizes[codes.LATERAL] == LATERAL.index(
            "free"
        )
        geometry = shape, sizes, layers, drawn
        yield Problem(sections.labels[index], *geometry, *_ratios(parts), bool(free), need), parts


def _parts(shape: int, layers: Floats, swept: Floats) -> Floats:
    if not len(layers):
        return swept[None]
    own = np.where(np.isnan(layers[:, codes.LAYER_E, None]), swept, layers[:, _CONSTANTS])
    return own if shape in (codes.STACK, codes.OUTLINE) else np.vstack([swept, own])


def _ratios(parts: Floats) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Where a part has no G, as under `none`, stresses are those for a G in proportion to E."""
    if len(parts) == 1:
        return (1.0,), (1.0,)
    moduli, shear = (parts[:, :2] / parts[:, :2].max(axis=0)).T
    shear = np.maximum(moduli, _SOFTEST) if np.isnan(shear).any() else shear
    return tuple(moduli.tolist()), tuple(shear.tolist())


def elasticity_rows(batch: Batch, need: Need) -> Floats:
    """The rows that `codes` names, and one of GA, with a column for each of the batch."""
    rows, solved = np.empty((codes.FIRST_GA + 1, len(batch.picks))), batch.sections.solved
    for place, (problem, parts) in enumerate(problems_of(batch, need)):
        rows[:, place] = _scaled(problem.solution(solved), parts, problem.scale)
    return rows


def _scaled(solution: Solution, parts: Floats, scale: float) -> list[float]:
    """In the order of the rows. The reference G is the mean by area."""
    second_moment, centroid, bending, shear, bending_stress, shear_stress = solution[:OF_WHOLE]
    areas = solution[OF_WHOLE : OF_WHOLE + len(parts)]
    area, (_, shear_moduli, densities) = sum(areas), parts.T.tolist()

    def by_area(values: list[float]) -> float:
        return sum(value * part for value, part in zip(values, areas, strict=True))

    return [
        area * scale**2,
        second_moment * scale**4,
        centroid * scale,
        bending * parts[:, 0].max() * scale**4,
        by_area(densities) * scale**2,
        by_area(shear_moduli) / area,
        bending_stress / scale**3,
        shear_stress / scale**2,
        shear * parts[:, 1].max() * scale**2,
    ]
