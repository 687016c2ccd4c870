"""What curves tell of shear's share of a deflection, without computing each case.

The share is gain / (1 + gain), so it exceeds t where the gain exceeds t / (1 - t).

Where each span has its own curve, one span stands for a group. The peak is a norm of the loads.
So if loads of each kind alone give peaks that add up to N, or to N0 without shear, and they change
by a share d within the group, the peak changes by at most d N, and that without shear by d N0.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation.cell_tables import EDGES, Fitted, cell_of
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep
from sweep.mechanics.shortcuts.interpolation.fitting import Cuts
from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.tables import CurveTable, counted_from, cuts_for
from sweep_kernels.interpolation.cells import NOISE, TOLERANCE
from sweep_kernels.interpolation.ranges import ABOVE, JUST_ABOVE, fill_ranges, split_at_gain

SUBGROUPS = 16
FEW_CASES = 64  # solving so many costs less than fitting a cell for them
SLACK = 1e-12  # on an end of phi, against rounding


def margin_of(gain: Any, blur: Any) -> Any:
    """Far more than the distance between a curve's gain and the solver's."""
    return 50 * blur * (NOISE + TOLERANCE * np.abs(gain))


@dataclass(frozen=True)
class Patches:
    """Sets of cases: the spans from `first` up to `stop`, with phi from `low` up to `high`."""

    first: Integers
    stop: Integers
    low: Floats
    high: Floats

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, picks: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[picks] for field in fields(self)))

    def by_cell(self) -> "Patches":
        """The same cases, with no patch in two cells."""
        first = cell_of(self.low)
        counts = cell_of(np.nextafter(self.high, 0)) + 1 - first
        cell, cut = counted_from(first, counts), self[np.arange(len(self)).repeat(counts)]
        low, high = np.maximum(cut.low, EDGES[cell]), np.minimum(cut.high, EDGES[cell + 1])
        return Patches(cut.first, cut.stop, low, high)

    def in_groups(self, size: int) -> "Patches":
        """The same cases, in groups of at most `size` spans."""
        counts = -(-(self.stop - self.first) // size)
        cut = self[np.arange(len(self)).repeat(counts)]
        first = cut.first + size * counted_from(np.zeros_like(counts), counts)
        return Patches(first, np.minimum(first + size, cut.stop), cut.low, cut.high)

    def joined(self) -> "Patches":
        """The same cases, with patches that meet in phi made one."""
        own = self[np.lexsort((self.low, self.first))]
        apart = (np.diff(own.first) != 0) | (own.low[1:] != own.high[:-1])
        starts, ends = own[np.r_[True, apart][: len(own)]], own[np.r_[apart, True][: len(own)]]
        return Patches(starts.first, starts.stop, starts.low, ends.high)


@dataclass(frozen=True)
class Gains:
    """The gain of one beam's deflection at `spans`, which rise, for members that creep alike.

    None of their `blurs` is over `blur`.
    """

    library: CurveLibrary
    beam: ScaledBeam
    creep: Creep
    spans: Floats
    blur: float = 1.0

    def ranges(self, patches: Patches) -> Floats:
        """A line of limits below, and one of limits above, the gain in each patch."""
        table, curves = self._table(patches, cuts=())
        found = _ranges(table, curves, patches)
        moved, moved_rigid = self._drift(table, curves, patches)
        with np.errstate(divide="ignore", invalid="ignore"):
            drift = (moved + (1 + np.abs(found)) * moved_rigid) / np.maximum(1 - moved_rigid, 0)
        return found + [[-1], [1]] * np.nan_to_num(drift + margin_of(found, self.blur), nan=np.inf)

    def compared(self, gain: float, ratios: Floats) -> Iterator[tuple[bool, Patches]]:
        """Patches that are surely above `gain`, as True, and those that are in doubt, as False.

        `ratios` are the members' EI/GA, in order. Groups in doubt are cut until they are few cases.
        """
        low, high = ratios[:1] / self.spans[-1] ** 2, ratios[-1:] / self.spans[0] ** 2
        stop = np.array([len(self.spans)])
        patches, size = Patches(0 * stop, stop, low * (1 - SLACK), high * (1 + SLACK)), int(stop[0])
        while len(patches):
            above, patches = self._split(gain, patches.by_cell(), cuts_for(len(ratios)))
            yield True, above.joined()
            if size == 1 or self.beam.power is not None:
                yield False, patches
                return
            size = -(-size // SUBGROUPS)
            patches = patches.joined().in_groups(size)
            places = np.searchsorted(ratios, _ends(patches) * self._middles(patches) ** 2)
            few = (places[1] - places[0] + 1) * size <= FEW_CASES
            yield False, patches[few]
            patches = patches[~few]

    def _split(self, gain: float, patches: Patches, cuts: Cuts) -> tuple[Patches, Patches]:
        table, curves = self._table(patches, cuts)
        moved, moved_rigid = self._drift(table, curves, patches)
        margins = margin_of(gain, self.blur) + moved + (1 + gain) * moved_rigid
        margins, ends = np.nan_to_num(margins, nan=np.inf), _ends(patches)
        if self.beam.power is None:  # the kernel looks just above each end
            fitted = table.apart(curves, patches.low, patches.high * (1 + SLACK))
            curves = np.arange(len(patches))
        else:
            fitted = _covering(table, curves, patches)
        given = (*fitted, curves, ends, gain, margins)
        parts = np.empty((3 * len(patches), 4))
        while (count := split_at_gain(*given, parts)) > len(parts):
            parts = np.empty((count, 4))
        owner, state, low, high = parts[:count].T
        whole = patches[owner.astype(np.int64)]
        cut = Patches(whole.first, whole.stop, low, high)
        return cut[state == ABOVE], cut[state != ABOVE]

    def _middles(self, patches: Patches) -> Floats:
        return (self.spans[patches.first] + self.spans[patches.stop - 1]) / 2

    def _table(self, patches: Patches, cuts: Cuts) -> tuple[CurveTable, Integers]:
        """A table, and the curve in it that stands for each patch."""
        if self.beam.power is not None:
            shared = self.library.table(self.beam, "deflection", self.creep)
            return shared, np.zeros(len(patches), np.int64)
        spans, curves = np.unique(self._middles(patches), return_inverse=True)
        return CurveTable(Sampler(self.beam.unit, "deflection", self.creep, spans), cuts), curves

    def _drift(self, table: CurveTable, curves: Integers, patches: Patches) -> Floats:
        """d N and d N0 for each patch, over the peak without shear of the span in its middle."""
        drift = np.zeros((2, len(patches)))
        if self.beam.power is not None or (patches.stop - patches.first == 1).all():
            return drift
        middles = table.spans[curves]
        change = middles / self.spans[patches.first] - 1
        for power in (-1, 1):  # forces do not change with the span
            if part := self.beam.part(power):
                alone = self.library.table(part, "deflection", self.creep)
                most = _ranges(alone, np.zeros(len(patches), np.int64), patches)[1]
                with np.errstate(divide="ignore", invalid="ignore"):
                    moved = change * alone.rigid * middles ** (3 + power) / table.rigid[curves]
                    drift += [moved * (1 + most), moved] if alone.rigid[0] else 0
        return drift


def _ends(patches: Patches) -> Floats:
    return np.array([patches.low, patches.high])


def _covering(table: CurveTable, curves: Integers, patches: Patches) -> Fitted:
    low = patches.low * JUST_ABOVE
    return table.covering(curves, low, np.maximum(low, np.nextafter(patches.high, 0)))


def _ranges(table: CurveTable, curves: Integers, patches: Patches) -> Floats:
    found = np.empty((2, len(patches)))
    fill_ranges(*_covering(table, curves, patches), curves, _ends(patches), found)
    return found
