"""The cases of a block of a study that has parameters or rows.

Arrays here lie over the axes of one beam: shear model, material, section, span and the designs'
dimensions, with a length of 1 where they do not vary. They are flattened into `Cases` in the order
that lets most cases share a beam's tables, and the results are put back in their places.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.sections.properties import Properties
from sweep.mechanics.varied_beams import VariedBeam
from sweep.study.designs import cut
from sweep.study.study import Study
from sweep.study.variables import SECTION_VARIABLES

Fill = Callable[[Cases, Mapping[str, Array]], None]
SPAN = 3  # its place among the axes of one beam
ONE = slice(0, 1)
_NONE_LOST = np.zeros((), bool)


@dataclass(frozen=True)
class _Flattening:
    """Cases of this `shape`, listed with its axes in this `order`."""

    shape: tuple[int, ...]
    order: tuple[int, ...]

    def flat(self, values: Array) -> Array:
        if values.shape != self.shape:
            values = np.broadcast_to(values, self.shape)
        return values.transpose(self.order).ravel()

    def shaped(self, flat: Array) -> Array:
        back = sorted(range(len(self.order)), key=self.order.__getitem__)
        return flat.reshape([self.shape[axis] for axis in self.order]).transpose(back)


class DesignBlocks:
    """Hands the blocks of a study with designs to the block function, `fill`."""

    def __init__(self, study: Study, members: MemberProperties) -> None:
        assert study.designs is not None
        self._study, self._designs, self._members = study, study.designs, members
        self._beams: dict[int, VariedBeam] = {}

    def whole(self, slices: Slices) -> Slices:
        """A block's slices, with one for the span even where that is no axis."""
        return slices if self._designs.spans is None else (*slices[:4], ONE, *slices[4:])

    def compute(self, slices: Slices, out: Mapping[str, Array], fill: Fill) -> None:
        """Set `out`, arrays of the block's shape, by variable. What cannot exist is NaN.

        They may include the section's own variables.
        """
        slices, designs = self.whole(slices), self._designs
        found, properties, _ = self._picked(slices)
        shape = properties["EI"].shape
        own = {n: _shaped(getattr(found, n), shape) for n in out if n in SECTION_VARIABLES}
        for name, values in designs.limit_values.items():
            properties[name] = self._spread(values, slices)
        if designs.spans is None:
            spans = self._study.spans[slices[4]].reshape(1, 1, 1, -1, *[1] * len(designs.dims))
        else:
            spans = self._spread(designs.spans, slices)
            out = {name: values[:, :, :, :, None] for name, values in out.items()}
        for place, index in enumerate(range(slices[0].start, slices[0].stop)):
            targets = {name: values[place] for name, values in out.items()}
            faults = [cut(one, (slice(index, index + 1), *slices[1:]))[0] for one in designs.faults]
            lost = reduce(np.logical_or, faults, _NONE_LOST)
            cased = {name: target for name, target in targets.items() if name not in own}
            solved = self._solved(index, slices, (properties, spans, lost), cased, fill)
            for name, values in (own | solved).items():
                targets[name][...] = values
                if faults:
                    np.copyto(targets[name], np.nan, where=lost)

    def section_variable(self, slices: Slices, name: str, dims: tuple[str, ...]) -> Array:
        """One of the section's own variables in a block, over `dims`."""
        slices = self.whole(slices)
        found, members, (materials, sections) = self._picked(slices)
        exists = (sections >= 0) & ((materials >= 0) | ("material" not in dims))
        values = np.where(exists, _shaped(getattr(found, name), members["EI"].shape), np.nan)
        names = ("shear_model", "material", "section", "", *self._designs.dims)
        whole = np.broadcast_to(values, [_length(part) for part in slices[1:]])
        return whole[tuple(slice(None) if axis in dims else 0 for axis in names)]

    def _spread(self, values: Array, slices: Slices) -> Array:
        return cut(values, slices[5:])[None, None, None, None]

    def _picked(self, slices: Slices) -> tuple[Properties, dict[str, Array], tuple[Array, Array]]:
        """The block's section properties, those of its members by name, and what it picks."""
        designs = self._designs
        materials = cut(designs.materials.picks, (slices[2], *slices[5:]))[None, :, None, None]
        sections = cut(designs.sections.picks, (slices[3], *slices[5:]))[None, None, :, None]
        shape = _common(materials, sections)
        pairs = _Flattening(shape, tuple(range(len(shape))))
        found, members = self._members.block(slices[1], pairs.flat(materials), pairs.flat(sections))
        shaped = {name: own.reshape(-1, *shape[1:]) for name, own in members.properties.items()}
        return found, shaped, (materials, sections)

    def _solved(
        self,
        index: int,
        slices: Slices,
        block: tuple[dict[str, Array], Array, Array],
        out: Mapping[str, Array],
        fill: Fill,
    ) -> dict[str, Array]:
        if index not in self._beams:
            self._beams[index] = VariedBeam.of(self._study.beams, self._designs, index)
        beam, (properties, spans, lost) = self._beams[index], block
        values = cut(beam.values, slices[5:])[:, None, None, None, None]
        is_paired, any_lost = self._designs.spans is not None, lost.any()
        if any_lost:
            spans = np.where(np.isnan(spans), 1.0, spans)
        if any_lost and lost.all():
            return dict.fromkeys(out, lost)
        if beam.scales is None or ((is_paired or any_lost) and beam.moves):
            return _own_layouts(beam, values, (properties, spans, lost), out, fill)
        return _one_layout(beam, values, (properties, spans, is_paired), out, fill)


def _one_layout(
    beam: VariedBeam,
    values: Array,
    block: tuple[dict[str, Array], Array, bool],
    out: Mapping[str, Array],
    fill: Fill,
) -> dict[str, Array]:
    """The designs are members of one beam, and their loads are factors on its loads."""
    properties, spans, is_paired = block
    scales = {
        case: reduce(np.multiply, [values[cell] for cell in cells], np.ones(()))
        for case, cells in (beam.scales or {}).items()
    }
    shape = _common(*properties.values(), *scales.values(), *[spans] * is_paired)
    order = (*range(SPAN), *range(SPAN + 1, len(shape)), SPAN)
    listing = _Flattening(shape, order)
    members = Members({name: listing.flat(own) for name, own in properties.items()})
    for case, factors in scales.items():
        members = members.scaled(case, listing.flat(factors))
    own_spans = listing.flat(spans) if is_paired else spans.ravel()
    cases = Cases(beam.beam, ONE, members, own_spans, is_paired)
    found = {name: np.empty(cases.shape, target.dtype) for name, target in out.items()}
    fill(cases, found)
    results = _Flattening(np.broadcast_shapes(shape, spans.shape), order)
    return {name: results.shaped(flat) for name, flat in found.items()}


def _own_layouts(
    beam: VariedBeam,
    values: Array,
    block: tuple[dict[str, Array], Array, Array],
    out: Mapping[str, Array],
    fill: Fill,
) -> dict[str, Array]:
    """Each layout is built once, for the run of cases that has it. Unsound ones are passed over."""
    properties, spans, lost = block
    own = np.broadcast_shapes(values.shape[1:], spans.shape if beam.moves else ())
    shape = np.broadcast_shapes(own, lost.shape, _common(*properties.values(), spans))
    order = tuple(sorted(range(len(shape)), key=lambda axis: own[axis] == 1))
    listing, layouts, runs = _Flattening(shape, order), _Flattening(own, order), math.prod(own)
    sound = ~listing.flat(lost).reshape(runs, -1).all(axis=1)
    found = {name: np.empty(math.prod(shape), target.dtype) for name, target in out.items()}
    kept = slice(None) if sound.all() else sound.repeat(math.prod(shape) // runs)
    if sound.any():
        cells = np.array([layouts.flat(one) for one in values]).reshape(len(values), runs)
        members = Members({name: listing.flat(one)[kept] for name, one in properties.items()})
        parts = beam.layouts(cells[:, sound])
        cases = Cases(beam.beam, ONE, members, listing.flat(spans)[kept], True, parts)
        solved = {name: np.empty(cases.shape, target.dtype) for name, target in out.items()}
        fill(cases, solved)
        for name, flat in found.items():
            flat[kept] = solved[name].ravel()
    return {name: listing.shaped(flat) for name, flat in found.items()}


def _shaped(values: Array, shape: tuple[int, ...]) -> Array:
    """A property of a block's pairs of material and section, which may lack the shear model."""
    return values.reshape(-1, *shape[1:])


def _common(*arrays: Array) -> tuple[int, ...]:
    return np.broadcast_shapes(*{one.shape for one in arrays})


def _length(part: slice) -> int:
    return int(part.stop - part.start)
