"""The parts of sections that have several materials, as a hand calculation would list them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sweep.study import regions
from sweep.study.sections import GAP, Sections
from sweep.study.shapes import with_default
from sweep.study.study import Study
from sweep_kernels.sections import codes

MOST_SECTIONS, MOST_MATERIALS = 24, 3
SOFT = 5  # times lower in G than what lies on both sides of it
_SIZES = [codes.THICKNESS, codes.LAYER_WIDTH, codes.TOP_WIDTH]
_CONSTANTS = [codes.LAYER_E, codes.LAYER_G, codes.LAYER_CREEP, codes.LAYER_SHEAR_CREEP]


@dataclass(frozen=True)
class Part:
    """A layer or a region, in SI. `second_moment` is about its own `centroid`."""

    name: str
    bottom: float
    top: float
    width: float
    area: float
    centroid: float
    second_moment: float
    E: float
    G: float
    has_creep: bool

    def bending_rigidity(self, axis: float) -> float:
        """About the level `axis`."""
        return self.E * (self.second_moment + self.area * (self.centroid - axis) ** 2)


def neutral_axis(parts: list[Part]) -> float:
    """That of these parts, bonded."""
    return sum(p.E * p.area * p.centroid for p in parts) / sum(p.E * p.area for p in parts)


def is_soft(part: Part, parts: list[Part]) -> bool:
    """Whether a part lies between others that are far stiffer in shear."""
    stiffer = [other.centroid for other in parts if other.G > SOFT * part.G]
    return bool(stiffer) and min(stiffer) < part.centroid < max(stiffer)


def sample(indices: np.ndarray, most: int) -> np.ndarray:
    """At most so many of them, evenly spread from the first to the last."""
    places = np.linspace(0, len(indices) - 1, min(most, len(indices)))
    return indices[places.round().astype(np.int64)]


def built_up_members(study: Study) -> Iterator[tuple[int, list[Part]]]:
    """A sample of the stacks and outlines of several materials: the section, and its parts."""
    sections, materials = study.sections, study.materials
    if not len(sections.layers):
        return
    is_built_up = np.isin(sections.shape, (codes.STACK, codes.OUTLINE)) & (sections.layer_count > 1)
    chosen = sample(np.flatnonzero(is_built_up), MOST_SECTIONS)
    swept = np.column_stack([materials.E, materials.G, materials.creep, materials.shear_creep])
    swept = swept[sample(np.argsort(materials.E), MOST_MATERIALS)]
    offsets = sections.offsets()
    for index in chosen.tolist():
        layers = sections.layers[offsets[index] : offsets[index + 1]]
        gaps = sections.joints[offsets[index] : offsets[index + 1], GAP]
        is_stack = sections.shape[index] == codes.STACK
        shapes = list(_layers(layers, gaps) if is_stack else _regions(sections, index))
        is_swept = np.isnan(layers[:, [codes.LAYER_E]])
        for constants in swept if is_swept.any() else swept[:1]:
            own = np.where(is_swept, constants, layers[:, _CONSTANTS]).tolist()
            parts = [_part(name, figures, own[material]) for name, figures, material in shapes]
            if sum(part.E * part.area for part in parts) > 0:
                yield index, parts


Shape = tuple[str, tuple[float, ...], int]  # a name, a `Part`'s geometry, and a material


def _layers(layers: np.ndarray, gaps: np.ndarray) -> Iterator[Shape]:
    tops = np.cumsum(layers[:, codes.THICKNESS] + np.nan_to_num(gaps)).tolist()
    entries = np.cumsum(1 + ~np.isnan(gaps))  # a config counts the joints too
    for number, (thickness, low, high) in enumerate(layers[:, _SIZES].tolist()):
        bottom, high = tops[number] - thickness, low if math.isnan(high) else high
        if (area := thickness * (low + high) / 2) > 0:  # of a trapezium
            centroid = bottom + thickness * (low + 2 * high) / (3 * (low + high))
            second = thickness**3 * (low**2 + 4 * low * high + high**2) / (36 * (low + high))
            geometry = bottom, tops[number], max(low, high), area, centroid, second
            yield f"layers[{entries[number]}]", geometry, number


def _regions(sections: Sections, index: int) -> Iterator[Shape]:
    scale = float(with_default(sections.sizes[index : index + 1], "scale")[0])
    drawn = sections.regions_of(int(sections.outline[index])).scaled(scale)
    for number, material in enumerate(drawn.materials().tolist()):
        rings = [regions.flattened(rows, step=0.2) for rows in drawn.rings(number)]
        (left, bottom), (right, top) = rings[0].min(axis=0), rings[0].max(axis=0)
        outline, *holes = (_moments(points - [left, bottom]) for points in rings)
        area, first, second = (outline - sum(holes)).tolist()
        own = area, bottom + first / area, second - first**2 / area
        yield f"regions[{number + 1}]", (bottom, top, right - left, *own), material


def _part(name: str, geometry: tuple[float, ...], constants: list[float]) -> Part:
    E, G, *creep = constants
    fields: list[Any] = [name, *geometry, E, G, not all(map(math.isnan, creep))]
    return Part(*fields)


def _moments(points: np.ndarray) -> np.ndarray:
    """A polygon's area, and its first and second moments about the level 0, by Green's theorem."""
    (x, z), (next_x, next_z) = points.T, np.roll(points, -1, axis=0).T
    cross = x * next_z - next_x * z
    terms = [np.full(len(z), 1 / 2), (z + next_z) / 6, (z * z + z * next_z + next_z * next_z) / 12]
    return np.array(terms) @ cross * np.sign(cross.sum())
