"""The beam solver: the peaks of many cases."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sweep.mechanics.beam_layouts import (
    alike_beams,
    is_worth_compiling,
    moves,
    table_counts,
    tables_of,
)
from sweep.mechanics.members import Floats, Members
from sweep.study.beams import Beams
from sweep_kernels.beams import tiles
from sweep_kernels.beams.blocks import (
    Results,
    fill_beam,
    fill_block,
    fill_plain_peaks,
    finish_shares,
    plain_peaks,
)
from sweep_kernels.beams.closed import span_terms
from sweep_kernels.beams.vibration import fill_frequencies

DEFLECTIONS = ("deflection", "bending_deflection", "shear_deflection", "shear_fraction")
PEAKS = (*DEFLECTIONS, *(name for name in Results._fields if name not in DEFLECTIONS), "frequency")
FEW_TABLES = 8  # up to which remembering tables gains more than a compiled loop over them
_NOTHING = np.empty(0)


@dataclass(frozen=True)
class Cases:
    """The `chosen` beams with each member at every span; if `paired`, member i at span i alone."""

    beams: Beams
    chosen: slice
    members: Members
    spans: Floats
    paired: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        """Beams by members by spans."""
        count = self.chosen.stop - self.chosen.start
        return count, len(self.members), 1 if self.paired else len(self.spans)

    def of_members(self, name: str) -> Floats:
        """A property of the members, as an array that broadcasts to `shape`."""
        return self.members.properties[name].reshape(-1, 1)

    def of_spans(self) -> Floats:
        """The spans, as an array that broadcasts to `shape`."""
        return self.spans.reshape(-1, 1) if self.paired else self.spans

    def for_kernels(self) -> tiles.Cases:
        """The members and spans as the kernels take them."""
        spans, members = np.require(self.spans, np.float64, ["C", "W"]), self.members
        return tiles.Cases(members.rows, members.levels, spans, 0, len(members), 0, 1, self.paired)


def fill_peaks(cases: Cases, peaks: Mapping[str, Floats]) -> None:
    """Solve sound beams into contiguous arrays, named as in PEAKS. Nothing else is computed."""
    if not math.prod(cases.shape):
        return
    offsets, items = (
        cases.beams.offsets[cases.chosen.start : cases.chosen.stop + 1],
        cases.beams.items,
    )
    grid, scaled = cases.for_kernels(), cases.members.scaled_cases
    if "frequency" in peaks:
        fill_frequencies(offsets, items, scaled, grid, peaks["frequency"].reshape(-1))
        if len(peaks) == 1:
            return
    out = _results(peaks, math.prod(cases.shape))
    counts = table_counts(offsets, items, len(grid.spans))
    if counts.sum() > FEW_TABLES and is_worth_compiling(fill_block, int(counts @ np.diff(offsets))):
        fill_block(offsets, items, *alike_beams(offsets, items), scaled, grid, out)
        return
    for beam, count in enumerate(counts):
        own = items[offsets[beam] : offsets[beam + 1]]
        for column in range(count) if moves(own) else [-1]:
            tables = tables_of(own, grid.spans[column], scaled)
            fill_beam(tables, tiles.part_of(grid, beam, column), out)
        if moves(own):
            finish_shares(tiles.part_of(grid, beam, -1), out)


def _results(peaks: Mapping[str, Floats], size: int) -> Results:
    """The arrays for the kernels, with those that the wanted ones go with."""
    flat = {name: values.reshape(-1) for name, values in peaks.items()}
    shares = not flat.keys().isdisjoint(DEFLECTIONS[1:])
    for name in DEFLECTIONS[: 4 if shares else "position" in flat]:
        if name not in flat:
            flat[name] = np.empty(size)
    return Results(*(flat.get(name, _NOTHING) for name in Results._fields))


def shear_ratios(beams: Beams, chosen: slice, spans: Floats) -> Floats:
    """By beam and span, shear over bending deflection for EI/GA = 1; NaN if no such ratio holds.

    One holds for a closed form without self-weight or creep.
    """
    offsets, items = beams.offsets[chosen.start : chosen.stop + 1], beams.items
    peaks = np.full((len(offsets) - 1, 2, 4), np.nan)
    if len(peaks) > FEW_TABLES and is_worth_compiling(fill_plain_peaks, offsets[-1] - offsets[0]):
        fill_plain_peaks(offsets, items, *alike_beams(offsets, items), peaks)
    else:
        for own, (start, end) in zip(peaks, pairwise(offsets), strict=True):
            if not moves(items[start:end]):
                plain_peaks(tables_of(items[start:end]), own)
    bending, shear, _, _ = span_terms(np.moveaxis(peaks, 0, -1)[..., None], spans)
    return np.divide(shear, bending, np.zeros_like(bending), where=bending != 0)
