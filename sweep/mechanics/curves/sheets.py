"""Fitting the curves of many neighbouring spans at once.

Away from kinks the gain is as smooth in the span as in phi. So spans fall into bands of a quarter
of an octave, and over a band each term of a cell's polynomial is itself a polynomial in the span:
a sheet. It is fitted at a few anchor spans, and must pass a cell's tests in both directions. Where
it fails, narrower bands are tried for as long as they hold enough spans.

A sheet depends on nothing but its cell and its band, so here too the order of fitting is free.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sweep.mechanics.beam_layouts import Integers
from sweep.mechanics.curves import fitting
from sweep.mechanics.curves.fitting import POINTS, Flags
from sweep.mechanics.curves.sampling import Sampler
from sweep.mechanics.members import Floats
from sweep_kernels.curves import cells
from sweep_kernels.curves.sheets import fill_rows

FEWEST_A_BAND = 2 * POINTS  # spans
_ENDS_AND_MIDDLE = [0, POINTS // 2, POINTS - 1]


class Fits(NamedTuple):
    """Sheets, of which some may not fit; then the cells that are served, and where each lies."""

    heads: Floats
    terms: Floats
    ends: Floats  # of each one's band
    served: Integers
    sheets: Integers
    places: Floats


def bands_of(spans: Floats, shift: int) -> tuple[Integers, Integers, Integers]:
    """The numbers of the bands that rising spans lie in, the band of each, and each one's count."""
    bits = spans.view(np.int64) >> shift
    firsts = np.flatnonzero(np.diff(bits, prepend=-1))
    counts = np.diff(firsts, append=len(bits))
    return bits[firsts], np.arange(len(firsts)).repeat(counts), counts


def band_ends(numbers: Integers, shift: int) -> Floats:
    """Where each band starts, and where the next does."""
    return (np.column_stack([numbers, numbers + 1]) << shift).view(np.float64)


class Sheets:
    """For a sampler's spans, which rise, in bands that are numbered by their bits above `shift`."""

    def __init__(self, sampler: Sampler, shift: int = cells.QUARTER_SHIFT) -> None:
        self._sampler, self._shift = sampler, shift
        numbers, self._bands, self._counts = bands_of(sampler.spans, shift)
        self._is_dense = (self._counts >= FEWEST_A_BAND) & (shift > 0)
        self._ends = band_ends(numbers, shift)
        low, high = self._ends.T
        self._places = (2 * sampler.spans - (low + high)[self._bands]) / (high - low)[self._bands]

    @cached_property
    def _anchors(self) -> Sampler:
        """The points of each band in turn."""
        return replace(self._sampler, spans=fitting.points_in(*self._ends.T).T.ravel())

    @cached_property
    def _is_even(self) -> Flags:
        """By band: whether its anchors foretell the peak without shear, on which gains rest."""
        terms = fitting.terms_through(self._anchors.rigid.reshape(-1, POINTS).T)
        foretold = np.zeros(len(self._places))
        for term in terms[cells.TERMS - 1 :: -1]:
            foretold *= self._places
            foretold += term.repeat(self._counts)
        is_off = np.abs(foretold - self._sampler.rigid) > fitting.NOISE * self._sampler.rigid
        return np.bincount(self._bands, is_off) == 0

    @cached_property
    def _narrower(self) -> "Sheets":
        return Sheets(self._sampler, self._shift - 2)

    def rows(self, curves: Integers, low: Floats, high: Floats) -> tuple[Floats, Integers]:
        """A row for each of these cells that lies on a sheet, and which those are."""
        tables, served = [np.empty((0, cells.COLUMNS))], [curves[:0]]
        for fits in self.fits(curves, low, high):
            tables.append(np.empty((len(fits.served), cells.COLUMNS)))
            fill_rows(fits.heads, fits.terms, fits.sheets, fits.places, tables[-1])
            served.append(fits.served)
        return np.concatenate(tables), np.concatenate(served)

    def fits(self, curves: Integers, low: Floats, high: Floats, last: int = 0) -> Iterator[Fits]:
        """The sheets under these cells: in these bands, and narrower ones down to the `last` shift.

        Neighbours in the same cell and band share the work.
        """
        tried = np.flatnonzero(self._is_dense[self._bands[curves]])
        if not len(tried):
            return
        is_even = self._is_even[self._bands[curves[tried]]]
        tried, left = tried[is_even], tried[~is_even]
        if len(tried):
            bands = self._bands[curves[tried]]
            is_first = (np.diff(bands, prepend=-1) != 0) | (np.diff(low[tried], prepend=-1) != 0)
            firsts, sheets, bands = tried[is_first], np.cumsum(is_first) - 1, bands[is_first]
            with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                heads, terms, fits = self._fit(bands, low[firsts], high[firsts])
            kept = fits[sheets]
            served, left = tried[kept], np.sort(np.r_[left, tried[~kept]])
            places = self._places[curves[served]]
            yield Fits(heads, terms, self._ends[bands], served, sheets[kept], places)
        if len(left) and self._shift > last:
            for found in self._narrower.fits(curves[left], low[left], high[left], last):
                yield found._replace(served=left[found.served])

    def _fit(self, bands: Integers, low: Floats, high: Floats) -> tuple[Floats, Floats, Flags]:
        """Each sheet's row at its first anchor, its terms for `fill_rows`, and whether it fits."""
        count, curves = len(bands), bands * POINTS + np.arange(POINTS)[:, None]
        phi = np.broadcast_to(fitting.points_in(low, high)[:, None], (POINTS, POINTS, count))
        gains = self._anchors.gains(curves, phi)  # by point of phi, anchor and sheet
        ends = np.tile(low, POINTS), np.tile(high, POINTS)
        rows, smooth = fitting.rows_through(*ends, gains.reshape(POINTS, -1))
        across = gains.swapaxes(0, 1).reshape(POINTS, -1)
        smooth &= fitting.is_smooth(fitting.terms_through(across), across)
        fits = np.logical_and.reduce(smooth.reshape(POINTS, count))
        fits[fits] = self._stays_ahead(curves[:, fits], phi[..., fits])
        terms = fitting.terms_through(rows[:, cells.FIRST_TERM :].reshape(POINTS, -1))
        return rows[:count], terms.reshape(POINTS, count, -1).swapaxes(0, 1).copy(), fits

    def _stays_ahead(self, curves: Integers, phi: Floats) -> Flags:
        def leads_at(points: list[int], sheets: Flags | slice) -> Floats:
            grid = phi[np.ix_(points, points)][..., sheets]
            return self._anchors.leads(curves[points][:, sheets], grid)

        along, across = fitting.width_of(phi[:, 0]), fitting.width_of(self._anchors.spans[curves])
        least = leads_at(_ENDS_AND_MIDDLE, slice(None)).min(axis=(0, 1))
        ahead = fitting.is_clear(least, np.maximum(along, across))
        leads = leads_at(fitting.EVEN_POINTS, ~ahead)
        steady = fitting.is_steady(leads, along[~ahead])
        steady &= fitting.is_steady(leads.swapaxes(0, 1), across[~ahead])
        ahead[~ahead] = steady.all(axis=0)
        return ahead
