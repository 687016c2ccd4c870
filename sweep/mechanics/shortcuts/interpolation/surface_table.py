"""The surface of one peak of one beam, fitted as far as it is needed.

A patch that fails is split into four, across phi or across the mix, whichever errs more.
"""

import math
from dataclasses import replace

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.shortcuts.interpolation import curve_fitting as fitting
from sweep.mechanics.shortcuts.interpolation.cell_table import EDGES, CellTable, Fitted
from sweep.mechanics.shortcuts.interpolation.curve_fitting import Flags
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.surface_fitting import (
    anchors_of,
    fit_patches,
    fit_rigid,
    unfitted,
)
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import PARTS, POINTS, Factors

# The parts that one kink runs through double with each cut. Where more fail, cutting is no cure.
MOST_KINKS = 6
FITTED_AT_ONCE = 2**9  # patches, whose samples take some 15 MB
ALL_BUT_ZERO = 2.0**-60  # of a band that begins at zero: its first anchor
_GROUP_SHIFT = cells.QUARTER_SHIFT - 2  # two such groups multiplied are narrower than any cell
_SOME_MIXES = np.array([1 / 16, 1 / 3, 1, 3, 16])
OCTAVE_EDGES = np.r_[0, np.ldexp(1.0, np.arange(cells.FIRST_WHOLE, cells.LAST_OCTAVE + 1)), np.inf]


def depth_for(cases: float) -> int:
    """How often to split a patch that fails, so that fitting costs less than solving its cases."""
    return max(0, int(math.log(max(cases, 1) / 2**17, PARTS)))


class SurfaceTable(CellTable):
    """Patches that fail are split up to `depth` times.

    With `near`, only if their shear ratios may come between those two; only then have they limits.
    """

    AT_ONCE = 2**7

    def __init__(
        self, sampler: Sampler, depth: int, near: tuple[float, float] | None = None
    ) -> None:
        super().__init__(
            (cells.OCTAVES, cells.CELLS), unfitted(np.array([[np.inf, 0, np.inf, 0]]))[0]
        )
        self._sampler, self._depth, self._near = sampler, depth, near
        self.is_blank = not replace(sampler, mixes=_SOME_MIXES).rigid.any()

    def covering(self, met: Flags) -> Fitted:
        """The index and the table for the kernels, with the cells from `cells_met` fitted."""
        return self._holding(np.flatnonzero(np.pad(met[:-1, :-1], (0, 1))))

    def _rows_at(self, places: Integers) -> tuple[Floats, Integers]:
        cell, columns = np.divmod(places, cells.CELLS)
        boxes = np.column_stack(
            [OCTAVE_EDGES[cell], OCTAVE_EDGES[cell + 1], EDGES[columns], EDGES[columns + 1]]
        )
        levels: list[Floats] = []
        widest, was_by_mix = np.arange(len(boxes)), np.zeros(len(boxes), bool)
        for level in range(self._depth + 1):
            runs = np.split(boxes, range(FITTED_AT_ONCE, len(boxes), FITTED_AT_ONCE))
            rows, errors = map(np.concatenate, zip(*map(self._fitted, runs), strict=True))
            levels.append(rows)
            failed, by_mix = np.isnan(rows[:, cells.FIRST_TERM]), np.ones(len(rows), bool)
            if level:  # where another peak is close, cut across the mix until that is in vain
                by_mix = ~(was_by_mix & failed.reshape(-1, PARTS).all(axis=1).repeat(PARTS))
            by_mix = np.where(errors.any(axis=1), errors[:, 1] >= errors[:, 0], by_mix & failed)
            if self._near:  # narrower patches have closer limits, so all of the widest are cut
                failed = (failed | (level == 0)) & may_reach(rows, self._near)
            failed &= np.bincount(widest, failed)[widest] <= MOST_KINKS * 2**level
            if level == self._depth or not len(cut := np.flatnonzero(failed)):
                break
            rows[cut, cells.TO_PARTS] = len(rows) - cut + PARTS * np.arange(len(cut))
            boxes = _parts(boxes[cut], by_mix[cut])
            widest, was_by_mix = widest[cut].repeat(PARTS), by_mix[cut].repeat(PARTS)
        return np.concatenate(levels), np.arange(len(cell))

    def _fitted(self, boxes: Floats) -> tuple[Floats, Floats]:
        """A row for each box, and its errors along phi and the mix if it is not smooth."""
        ends, bands = np.unique(boxes[:, 2] + 1j * boxes[:, 3], return_inverse=True)
        ends = np.column_stack([np.maximum(ends.real, ALL_BUT_ZERO * ends.imag), ends.imag])
        anchors, rows = anchors_of(self._sampler, ends), unfitted(boxes)
        rigid, smooth, highest = fit_rigid(anchors)
        errors = np.tile([0.0, np.inf], (len(boxes), 1))
        tried = smooth
        if self._near:  # limits are wanted at a kink too, and hold unless the loads cancel there
            least, most = fitting.limits_of(anchors.rigid.reshape(-1, POINTS).T)
            tried = smooth | (2 * least > most)
        if len(own := np.flatnonzero(tried[bands])):
            found = fit_patches(anchors, bands[own], boxes[own])
            rows[own], errors[own] = found.rows, found.errors
            if self._near:
                rows[own, cells.FLOOR], rows[own, cells.CEILING] = _limits(found.ratios)
        rows[:, cells.FIRST_RIGID : cells.LEFT] = rigid.T[bands]
        rows[~(smooth & highest)[bands], cells.FIRST_TERM] = np.nan
        errors[~smooth[bands], 1] = np.inf
        return rows, errors


def may_reach(patches: Floats, near: tuple[float, float]) -> Flags:
    """Which patches' limits leave room for a shear ratio between these two."""
    return (patches[:, cells.CEILING] >= near[0]) & (patches[:, cells.FLOOR] <= near[1])


def cells_met(members: Factors, spans: Factors) -> Flags:
    """By octave of phi and cell of the mix: at least those that hold a case of these factors."""
    phi, mix = (
        (by_member[:, :, None] * by_span[:, None, :]).reshape(2, -1).view(np.int64)
        for by_member, by_span in zip(_groups(members), _groups(spans), strict=True)
    )
    octave = ((phi >> cells.OCTAVE_SHIFT) - cells.OCTAVE_BIAS).clip(0, cells.OCTAVES - 1)
    cell = ((mix >> cells.QUARTER_SHIFT) - cells.CELL_BIAS).clip(0, cells.CELLS - 1)
    met = np.zeros((cells.OCTAVES, cells.CELLS), bool)
    met[octave[:, None], cell[None]] = True
    return met


def _groups(factors: Factors) -> Floats:
    """Narrow groups that hold the factors: by phi or mix, lower or upper end, and group."""
    bits = np.array([factors.phi, factors.mix]).view(np.int64) >> _GROUP_SHIFT
    keys = bits[0] << 32 | bits[1]
    keys = np.unique(np.r_[keys[:1], keys[1:][keys[1:] != keys[:-1]]])
    starts = np.array([keys >> 32, keys & (2**32 - 1)])
    return ((starts[:, None] + [[0], [1]]) << _GROUP_SHIFT).view(np.float64)


def _parts(boxes: Floats, by_mix: Flags) -> Floats:
    """Each box's parts, in rising order. Their edges are exact."""
    parts, first = boxes.repeat(PARTS, axis=0), 2 * by_mix.repeat(PARTS)
    every, place = np.arange(len(parts)), np.tile(np.arange(PARTS), len(boxes))
    start = parts[every, first]
    step = (parts[every, first + 1] - start) / PARTS
    parts[every, first], parts[every, first + 1] = (
        start + step * place,
        start + step * (place + 1),
    )
    return parts


def _limits(ratios: Floats) -> tuple[Floats, Floats]:
    """Below and above the shear ratio between the points, in both directions."""
    least, most = fitting.limits_of(ratios)
    return fitting.limits_of(least)[0], fitting.limits_of(most)[1]
