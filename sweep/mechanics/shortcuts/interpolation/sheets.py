"""Fitting the curves of many neighbouring spans at once.

Away from kinks the gain is as smooth in the span as in phi. So spans fall into bands of a quarter
of an octave, and over a band each term of a cell's polynomial is itself a polynomial in the span:
a sheet. Where that fails, narrower bands are tried for as long as they hold enough spans.

A sheet depends on nothing but its cell and its band, so here too the order of fitting is free.
"""

from functools import cached_property

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation import fitting
from sweep.mechanics.shortcuts.interpolation.fitting import Flags
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.sheet_fitting import anchors_of, fit_sheets
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import POINTS
from sweep_kernels.interpolation.sheets import fill_rows

FEWEST_A_BAND = 2 * POINTS  # spans


def _bands_of(spans: Floats, shift: int) -> tuple[Integers, Integers, Integers]:
    """The numbers of the bands that rising spans lie in, the band of each, and each one's count."""
    bits = spans.view(np.int64) >> shift
    firsts = np.flatnonzero(np.diff(bits, prepend=-1))
    counts = np.diff(firsts, append=len(bits))
    return bits[firsts], np.arange(len(firsts)).repeat(counts), counts


def _band_ends(numbers: Integers, shift: int) -> Floats:
    """Where each band starts, and where the next does."""
    return (np.column_stack([numbers, numbers + 1]) << shift).view(np.float64)


class Sheets:
    """For a sampler's spans, which rise, in bands that are numbered by their bits above `shift`."""

    def __init__(self, sampler: Sampler, shift: int = cells.QUARTER_SHIFT) -> None:
        self._sampler, self._shift = sampler, shift
        numbers, self._bands, self._counts = _bands_of(sampler.mixes, shift)
        self._is_dense = (self._counts >= FEWEST_A_BAND) & (shift > 0)
        self._ends = _band_ends(numbers, shift)
        low, high = self._ends.T
        self._places = (2 * sampler.mixes - (low + high)[self._bands]) / (high - low)[self._bands]

    @cached_property
    def _anchors(self) -> Sampler:
        return anchors_of(self._sampler, self._ends)

    @cached_property
    def _is_even(self) -> Flags:
        """By band: whether its anchors foretell the peak without shear, on which gains rest."""
        terms = fitting.terms_through(self._anchors.rigid.reshape(-1, POINTS).T)
        foretold = np.zeros(len(self._places))
        for term in terms[cells.TERMS - 1 :: -1]:
            foretold *= self._places
            foretold += term.repeat(self._counts)
        is_off = np.abs(foretold - self._sampler.rigid) > cells.NOISE * self._sampler.rigid
        return np.bincount(self._bands, is_off) == 0

    @cached_property
    def _narrower(self) -> "Sheets":
        return Sheets(self._sampler, self._shift - 2)

    def rows(self, curves: Integers, low: Floats, high: Floats) -> tuple[Floats, Integers]:
        """A row for each of these cells that lies on a sheet, and which those are.

        Neighbours in the same cell and band share the work.
        """
        rows, served = np.empty((0, cells.COLUMNS)), curves[:0]
        tried = np.flatnonzero(self._is_dense[self._bands[curves]])
        if not len(tried):
            return rows, served
        is_even = self._is_even[self._bands[curves[tried]]]
        tried, left = tried[is_even], tried[~is_even]
        if len(tried):
            bands = self._bands[curves[tried]]
            is_first = (np.diff(bands, prepend=-1) != 0) | (np.diff(low[tried], prepend=-1) != 0)
            firsts, sheets = tried[is_first], np.cumsum(is_first) - 1
            boxes = np.column_stack([low[firsts], high[firsts], self._ends[bands[is_first]]])
            found = fit_sheets(self._anchors, bands[is_first], boxes, direct=False).rows
            kept = ~np.isnan(found[sheets, cells.FIRST_TERM])
            served, left = tried[kept], np.sort(np.r_[left, tried[~kept]])
            rows = np.empty((len(served), cells.COLUMNS))
            fill_rows(found, sheets[kept], self._places[curves[served]], rows)
        if not (len(left) and self._shift):
            return rows, served
        more, others = self._narrower.rows(curves[left], low[left], high[left])
        return np.concatenate([rows, more]), np.r_[served, left[others]]
