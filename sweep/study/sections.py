"""The section axis of a study."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.study import regions
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.shapes import (
    KEYS,
    LATERAL,
    SHAPE_NAMES,
    SHAPES,
    Sizes,
    is_among,
    size_keys,
    with_default,
)
from sweep.study.solutions import Solutions
from sweep.study.variables import VARIABLES
from sweep.units.kinds import Coordinate
from sweep_kernels.sections import codes

# The columns of `Sections.layers`, and the kind of each.
LAYER_KEYS = {
    "thickness": "size",
    "width": "size",
    "top_width": "size",
    "E": "modulus",
    "G": "modulus",
    "density": "density",
    "creep": "number",
    "shear_creep": "number",
    **dict.fromkeys(ALL_STRENGTHS, "stress"),
}
LAYER_CREEPS = slice(codes.LAYER_CREEP, codes.LAYER_STRENGTHS)
# The columns of `Sections.joints`, and the kind of each.
JOINT_KEYS = {"slip_modulus": "slip_modulus", "spacing": "size", "gap": "size", "creep": "number"}
SLIP_MODULUS, SPACING, GAP, JOINT_CREEP = range(len(JOINT_KEYS))
JOINT_COLUMN = 100  # in `Sections.swept_layers`, the first of those columns
# The columns of `Sections.design_values`, which a check's limits may name, and the kind of each.
DESIGN_VALUES = {
    "size_factor": "number",
    "moment_capacity": "moment",
    "shear_capacity": "force",
    "end_reaction_capacity": "force",
    "inner_reaction_capacity": "force",
}
# The columns of `Sections.stated_mass`.
STATED_MASS = ("density", "mass_per_length")
_BY_SECTION = ("labels", "shape", "sizes", "layer_count", "design_values", "stated_mass", "outline")
_BY_LAYER = ("layers", "joints", "insulating")


def creep_factors(given: Sizes) -> tuple[ArrayLike, ArrayLike]:
    """`creep` and `shear_creep` among `given`; the second follows the first. NaN if not there."""
    creep, shear_creep = given.get("creep", np.nan), given.get("shear_creep", np.nan)
    return creep, np.where(np.isnan(shear_creep), creep, shear_creep)


@dataclass(frozen=True, eq=False)
class Sections:
    """Sections in SI. Do not write to the arrays: some repeat one value without holding it again.

    `shape`: 0 rectangle, 1 triangle, 2 diamond, 3 circle, 4 tube, 5 i, 6 tee, 7 channel, 8 box,
    9 stack, 10 rigidity, 11 angle, 12 cee, 13 zed, 14 outline, 15 properties.

    `sizes`: a row a section, NaN where not given, in the columns that `shapes.KEYS` names: depth
    or diameter, width, web or wall thickness, flange thickness, root or corner radius, bottom
    width, bottom flange thickness. Other keys take the columns that their shapes leave free.

    `layer_count`: how many rows of `layers` each section has, in order. A stack's run from bottom
    to top. An i or box has one if its web has a material of its own, and an outline one for each
    material number of its regions; those have NaN for the sizes.

    `layers`: thickness, width, top width, E, G, density, creep, shear creep, and the strengths in
    bending, shear, tension and compression. E is NaN for the swept material.

    `joints`: for each row of `layers`, the joint under it: slip modulus, spacing, gap and creep.
    The gap is NaN where there is no joint, and the slip modulus for one that is rigid.

    `insulating`: for each row of `layers`, whether a difference of temperature falls across it.

    `swept_layers`: rows of (layer, column of `layers`), from 0, that a config swept, and of
    (joint, JOINT_COLUMN + column of `joints`).

    `design_values`: a row a section, with the columns of DESIGN_VALUES; NaN where not given.

    `stated_mass`: a row a section: a density, or a mass per length, that replaces its materials'.

    `outline`: for each section, which outline it has before its `scale`; -1 for other shapes.
    `vertices` holds their tables of `regions.Regions` end to end, and `vertex_count` the lengths.

    `solved`: a cache, which the sections that are taken from these share.
    """

    labels: NDArray[np.object_]
    shape: NDArray[np.int64]
    sizes: NDArray[np.float64]
    layer_count: NDArray[np.int64]
    layers: NDArray[np.float64]
    swept_layers: NDArray[np.int64]
    design_values: NDArray[np.float64]
    stated_mass: NDArray[np.float64]
    outline: NDArray[np.int64]
    vertex_count: NDArray[np.int64]
    vertices: NDArray[np.float64]
    joints: NDArray[np.float64]
    insulating: NDArray[np.bool_]
    solved: Solutions = field(default_factory=Solutions, repr=False)

    def __len__(self) -> int:
        return len(self.labels)

    @classmethod
    def of(
        cls,
        shape: str,
        labels: ArrayLike,
        sizes: Sizes,
        layers: NDArray[np.float64] | None = None,
        swept_layers: Sequence[tuple[int, int]] = (),
    ) -> "Sections":
        """Sections of one shape from its keys. `layers` is indexed by section, layer and column."""
        names = np.asarray(labels, dtype=object)
        table = np.full((len(names), codes.SIZE_COLUMNS), np.nan)
        for key in sizes.keys() & KEYS.keys():
            table[:, KEYS[key].column] = sizes[key]
        if "K" in sizes:
            # An I-joist's K is defined by a shear deflection of w L^2 / K under uniform load.
            stated = table[:, codes.GIVEN_GA]
            stated[:] = np.where(np.isnan(stated), sizes["K"] / 8, stated)
        if shape in ("cee", "zed"):
            radius = table[:, codes.RADIUS]
            radius[:] = np.where(np.isnan(radius), 2 * table[:, codes.WEB], radius)
        if shape == "rigidity":
            table[:, codes.GIVEN_CREEP], table[:, codes.GIVEN_SHEAR_CREEP] = creep_factors(sizes)
        if layers is None:
            layers = np.empty((len(names), 0, codes.LAYER_COLUMNS))
        if shape == "stack":
            table[:, codes.DEPTH] = layers[:, :, codes.THICKNESS].sum(axis=1)
        design = np.stack(np.broadcast_arrays(*(sizes.get(k, np.nan) for k in DESIGN_VALUES)), -1)
        return cls(
            names,
            np.full(len(names), SHAPES[shape].code, dtype=np.int64),
            table,
            np.full(len(names), layers.shape[1], dtype=np.int64),
            layers.reshape(-1, codes.LAYER_COLUMNS),
            np.array(swept_layers, dtype=np.int64).reshape(-1, 2),
            np.broadcast_to(design.astype(float), (len(names), len(DESIGN_VALUES))),
            np.broadcast_to(np.nan, (len(names), len(STATED_MASS))),
            np.broadcast_to(np.int64(-1), len(names)),
            np.empty(0, dtype=np.int64),
            np.empty((0, regions.COLUMNS)),
            np.broadcast_to(np.nan, (len(names) * layers.shape[1], len(JOINT_KEYS))),
            np.broadcast_to(False, len(names) * layers.shape[1]),
        )

    def drawn_as(self, drawn: regions.Regions, depth: float) -> "Sections":
        """These sections, all outlines, with `drawn` of that `depth` as their regions."""
        sizes = self.sizes.copy()
        sizes[:, codes.DEPTH] = depth * with_default(sizes, "scale")
        tables: dict[str, Any] = {
            "vertex_count": np.array([len(drawn.table)], np.int64),
            "vertices": drawn.table,
        }
        return replace(self, sizes=sizes, outline=np.zeros_like(self.outline), **tables)

    def regions_of(self, outline: int) -> regions.Regions:
        """One of the outlines, as it was drawn."""
        start = self.vertex_count[:outline].sum()
        return regions.Regions(self.vertices[start : start + self.vertex_count[outline]])

    @classmethod
    def joined(cls, parts: Sequence["Sections"]) -> "Sections":
        """`parts` end to end."""
        if len(parts) == 1:
            return parts[0]
        arrays: dict[str, Any] = {
            name: np.concatenate([getattr(part, name) for part in parts])
            for name in cls.__dataclass_fields__.keys() - {"solved"}
        }
        before = np.cumsum([0] + [len(part.vertex_count) for part in parts[:-1]])
        arrays["outline"] += np.repeat(before, list(map(len, parts))) * (arrays["outline"] >= 0)
        arrays["swept_layers"] = np.unique(arrays["swept_layers"], axis=0)
        return cls(**arrays)

    def offsets(self) -> NDArray[np.int64]:
        """Where each section's rows start in `layers`, and where the last one's end."""
        return np.concatenate([[0], np.cumsum(self.layer_count)])

    def take(self, indices: ArrayLike) -> "Sections":
        """The sections at `indices`, in that order."""
        picks = np.asarray(indices, dtype=np.int64)
        chosen = {name: getattr(self, name)[picks] for name in _BY_SECTION}
        if len(self.layers):
            counts = chosen["layer_count"]
            shifts = self.first_layers[picks] - (np.cumsum(counts) - counts)
            rows = np.repeat(shifts, counts) + np.arange(counts.sum())
            chosen |= {name: getattr(self, name)[rows] for name in _BY_LAYER}
        return replace(self, **chosen)

    @cached_property
    def first_layers(self) -> NDArray[np.int64]:
        """Where each section's rows start in `layers`."""
        return self.offsets()[:-1]

    def count_layers(self, holds: NDArray[np.bool_]) -> NDArray[np.int64]:
        """For each section, of how many rows of `layers` `holds` is true."""
        return np.diff(np.append(0, np.cumsum(holds))[self.offsets()])

    def has_joint(self) -> NDArray[np.bool_]:
        """Which sections have a joint, rigid or not."""
        return self.any_layer(~np.isnan(self.joints[:, GAP]))

    def slips(self) -> NDArray[np.bool_]:
        """Which sections have a joint that slips."""
        return self.any_layer(~np.isnan(self.joints[:, SLIP_MODULUS]))

    def any_layer(self, holds: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each section, whether `holds`, one value a row of `layers`, is true of any."""
        found = np.zeros(len(self), dtype=bool)
        if len(holds):
            found[np.repeat(np.arange(len(self)), self.layer_count)[holds]] = True
        return found

    def has_swept_material(self) -> NDArray[np.bool_]:
        """Which sections have a part that is made of the material on the material axis."""
        is_layered = is_among(self.shape, ("stack", "outline"))
        swept_layer = self.any_layer(np.isnan(self.layers[:, codes.LAYER_E]))
        return np.where(is_layered, swept_layer, self.shape != codes.RIGIDITY)

    def has_own_material(self) -> NDArray[np.bool_]:
        """Which sections have a part that is not, so that its strengths do not hold for them."""
        own_layer = self.any_layer(~np.isnan(self.layers[:, codes.LAYER_E]))
        return own_layer | (self.shape == codes.RIGIDITY)

    def coordinates(self) -> dict[str, Coordinate]:
        """The shape, the depth, and each other size that some section was given."""
        names = np.array([SHAPE_NAMES[code] for code in sorted(SHAPE_NAMES)], dtype=object)
        depth = self.sizes[:, codes.DEPTH].copy()
        return {
            "shape": Coordinate(names.take(self.shape), "text", "shape of the section"),
            "depth": Coordinate(depth, "size", KEYS["depth"].long_name),
            **dict(self._size_coordinates()),
            **dict(self._layer_coordinates()),
            **dict(self._joint_coordinates()),
            **dict(self._design_coordinates()),
        }

    def _design_coordinates(self) -> Iterator[tuple[str, Coordinate]]:
        for (name, kind), values in zip(DESIGN_VALUES.items(), self.design_values.T, strict=True):
            if not np.isnan(values).all():
                yield name, Coordinate(values.copy(), kind, name.replace("_", " "))

    def _joint_coordinates(self) -> Iterator[tuple[str, Coordinate]]:
        for joint, column in self.swept_layers[self.swept_layers[:, 1] >= JOINT_COLUMN].tolist():
            is_joint = ~np.isnan(self.joints[:, GAP])
            counts, values = self.count_layers(is_joint), np.full(len(self), np.nan)
            if (having := counts > joint).any():
                rows = np.flatnonzero(is_joint)[(np.cumsum(counts) - counts)[having] + joint]
                values[having] = self.joints[rows, column - JOINT_COLUMN]
                (key, kind), part = list(JOINT_KEYS.items())[column - JOINT_COLUMN], joint + 1
                long_name = f"{key.replace('_', ' ')} of joint{part}"
                yield f"joint{part}_{key}", Coordinate(values, kind, long_name)

    def _size_coordinates(self) -> Iterator[tuple[str, Coordinate]]:
        present = [SHAPE_NAMES[code] for code in np.flatnonzero(np.bincount(self.shape)).tolist()]
        for name, key in KEYS.items():
            having = tuple(shape for shape in present if name in size_keys(SHAPES[shape]))
            if name == "depth" or name in VARIABLES or not having:
                continue
            rows = is_among(self.shape, having)
            if (rows & ~np.isnan(self.sizes[:, key.column])).any():
                values = np.where(rows, with_default(self.sizes, name), np.nan)
                if name == "lateral":
                    places = np.nan_to_num(values, nan=-1).astype(np.int64)
                    values = np.array([*LATERAL, ""], dtype=object)[places]
                yield name, Coordinate(values, key.kind, key.long_name)

    def _layer_coordinates(self) -> Iterator[tuple[str, Coordinate]]:
        wanted = [
            (f"{part}{layer + 1}", rows, layer, column)
            for part, code in (("layer", codes.STACK), ("region", codes.OUTLINE))
            for layer, column in self.swept_layers.tolist()
            if (rows := (self.shape == code) & (self.layer_count > layer)).any()
            and (0 if part == "layer" else codes.LAYER_E) <= column < JOINT_COLUMN
        ]
        if (webs := is_among(self.shape, ("i", "box")) & (self.layer_count > 0)).any():
            wanted += [("web", webs, 0, column) for column in (codes.LAYER_E, codes.LAYER_G)]
        for part, rows, layer, column in wanted:
            key, kind = list(LAYER_KEYS.items())[column]
            values = np.full(len(self), np.nan)
            values[rows] = self.layers[self.offsets()[:-1][rows] + layer, column]
            yield f"{part}_{key}", Coordinate(values, kind, f"{key.replace('_', ' ')} of {part}")
