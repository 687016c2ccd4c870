"""Sections whose shapes have formulas: cut into strips, weighed, and given each model's GA."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.scratch import HUGE_PAGE, aligned
from sweep.study.materials import Materials
from sweep.study.sections import GAP, Sections
from sweep.study.shapes import SHAPES
from sweep_kernels.sections import codes
from sweep_kernels.sections.energy import fill_energy, fill_uneven_flows
from sweep_kernels.sections.outlines import (
    FLANGED_STRIPS,
    HOLLOW_STRIPS,
    cut_flanged,
    cut_hollow,
    cut_straight,
)
from sweep_kernels.sections.properties import fill_materials, fill_moments
from sweep_kernels.sections.simplified import fill_simplified
from sweep_kernels.sections.stresses import fill_stresses
from sweep_kernels.sections.strips import STRIP

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

STRIPS_AT_ONCE = 2**12  # so that they stay in the cache from one kernel to the next
_FLANGED = [codes.I_SHAPE, codes.TEE, codes.CHANNEL]
_HOLLOW = [codes.CIRCLE, codes.TUBE, codes.BOX]
_STRAIGHT = [codes.RECTANGLE, codes.TRIANGLE, codes.DIAMOND, codes.STACK]
_STRIPS_OF_SHAPE = np.ones(len(SHAPES), dtype=np.int64)
_STRIPS_OF_SHAPE[codes.DIAMOND], _STRIPS_OF_SHAPE[_FLANGED] = 2, FLANGED_STRIPS
_STRIPS_OF_SHAPE[_HOLLOW] = HOLLOW_STRIPS
# By model and shape, whether the integral meets a slope or a rounded corner.
_SLOPED_OR_ROUNDED = [codes.TRIANGLE, codes.DIAMOND, codes.STACK, codes.BOX]
_MAY_BE_UNEVEN = {
    codes.ENERGY: np.isin(range(len(SHAPES)), _SLOPED_OR_ROUNDED),
    codes.JOURAWSKI: np.isin(range(len(SHAPES)), _SLOPED_OR_ROUNDED + _HOLLOW),
}


@dataclass(frozen=True)
class Batch:
    """Places on the section axis, each with a row of `swept`: the swept E, G and density.

    `layers` stands in for that of `sections`, and `offsets` is `sections.offsets()`.
    """

    sections: Sections
    offsets: Indices
    layers: Floats
    picks: Indices
    swept: Floats

    @classmethod
    def of_one(cls, section: Sections, material: Materials) -> Self:
        """The only section in `section`, in the only material."""
        swept = np.stack([material.E, material.G, material.density], axis=1)
        return cls(section, section.offsets(), section.layers, np.zeros(1, np.int64), swept)

    def __getitem__(self, part: Any) -> "Batch":
        return Batch(self.sections, self.offsets, self.layers, self.picks[part], self.swept[part])


@dataclass(frozen=True)
class Cut:
    """Sections as strips. `found` has the rows that `codes` names, with a column for each."""

    shapes: Indices
    sizes: Floats
    strips: NDArray[Any]
    counts: Indices
    found: Floats

    @classmethod
    def of(cls, batch: Batch) -> Self:
        """Cut and weigh. The kernels of shapes that are absent are neither compiled nor loaded."""
        picks, layers = batch.picks, np.require(batch.layers, requirements=["C", "W"])
        shapes, sizes = batch.sections.shape[picks], batch.sections.sizes.take(picks, axis=0)
        starts, stops = batch.offsets[picks], batch.offsets[picks + 1]
        strips = np.empty((len(picks), _most_strips(shapes, stops - starts)), dtype=STRIP)
        counts, found = np.zeros_like(shapes), np.full((codes.FIRST_GA, len(picks)), np.nan)
        present = set(np.flatnonzero(np.bincount(shapes)).tolist())
        if present.intersection(_FLANGED):
            cut_flanged(shapes, sizes, strips, counts)
        if present.intersection(_HOLLOW):
            cut_hollow(shapes, sizes, strips, counts)
        if present.intersection(_STRAIGHT):
            cut_straight(shapes, sizes, starts, stops, layers, strips, counts)
        if codes.STACK in present:
            _open_gaps(batch.sections.joints[:, GAP], starts, stops, strips)
        fill_materials(starts, stops, layers, np.array(batch.swept, order="C"), strips, counts)
        fill_moments(shapes, strips, counts, found)
        return cls(shapes, sizes, strips, counts, found)

    def add_stresses(self) -> Floats:
        """Put the largest stresses into `found`. Return the height of that in shear."""
        heights = np.empty(len(self.counts))
        fill_stresses(self.strips, self.counts, self.found, heights)
        return heights

    def rigidity(self, model: int) -> Floats:
        """GA by a model. Cowper's depends on nu, and is NaN here."""
        out = np.full(len(self.counts), np.inf if model == codes.NONE else np.nan)
        arrays = self.shapes, self.sizes, self.strips, self.counts, self.found
        if model in (codes.ENERGY, codes.JOURAWSKI):
            if (uneven := _MAY_BE_UNEVEN[model].take(self.shapes)).any():
                fill_uneven_flows(self.strips, self.counts * uneven, self.found)
            fill_energy(*arrays, model == codes.ENERGY, out)
        elif model not in (codes.NONE, codes.COWPER):
            fill_simplified(*arrays, model, out)
        return out


def _open_gaps(gaps: Floats, starts: Indices, stops: Indices, strips: NDArray[Any]) -> None:
    """Raise each layer of a stack by the gaps of the joints under it."""
    rows = starts[:, None] + np.arange(strips.shape[1])
    own = gaps[np.minimum(rows, len(gaps) - 1)]
    if (is_open := (own > 0) & (rows < stops[:, None])).any():
        rises = np.where(is_open, own, 0.0).cumsum(axis=1)
        for face in ("bottom", "top"):
            np.add(strips[face], rises, out=strips[face], where=rows < stops[:, None])


def _most_strips(shapes: Indices, layer_counts: Indices) -> int:
    return int(max(_STRIPS_OF_SHAPE.take(shapes).max(), layer_counts.max()))


def formula_rows(batch: Batch, models: list[int], stresses: bool) -> Floats:
    """The rows that `codes` names, with a column for each of the batch.

    `elasticity` has the value of `jourawski`, which solves it exactly if the width is constant.
    """
    shape = codes.FIRST_GA + len(models), len(batch.picks)
    rows = aligned(math.prod(shape), np.dtype(float), long=HUGE_PAGE // 4).reshape(shape)
    most = _most_strips(batch.sections.shape[batch.picks], batch.sections.layer_count[batch.picks])
    step = max(1, STRIPS_AT_ONCE // most)
    for start in range(0, len(batch.picks), step):
        part = slice(start, start + step)
        cut = Cut.of(batch[part])
        if stresses:
            cut.add_stresses()
        rows[: codes.FIRST_GA, part] = cut.found
        for row, model in enumerate(models, codes.FIRST_GA):
            rows[row, part] = cut.rigidity(codes.JOURAWSKI if model == codes.ELASTICITY else model)
    return rows
