"""Sheets that are kept whole, for a study with too few members to repay a curve at each span."""

import numpy as np

from sweep.mechanics.beam_layouts import Integers
from sweep.mechanics.curves.sampling import Sampler
from sweep.mechanics.curves.sheets import band_ends, bands_of
from sweep.mechanics.curves.tables import CurveTable, Fitted
from sweep.mechanics.members import Floats
from sweep_kernels.curves import cells

NARROWEST = cells.QUARTER_SHIFT - 4  # the shift of the last bands that are tried


class SheetTable(CurveTable):
    """Its curves are the narrowest bands that hold a span. `bands` has that of each span.

    Each cell of a band leads to the widest sheet that fits there, or to a row that is blank.
    """

    COLUMNS = cells.SHEET_COLUMNS

    def __init__(self, sampler: Sampler) -> None:
        self._numbers, self.bands, counts = bands_of(sampler.spans, NARROWEST)
        super().__init__(sampler, 0, len(counts))
        self._firsts, self._lasts = np.cumsum(counts) - counts, np.cumsum(counts) - 1

    @property
    def nbytes(self) -> int:
        """The memory that it holds, which is mostly a dozen arrays by span."""
        return super().nbytes + 12 * self.spans.nbytes

    def covering_block(
        self, curves: Integers, ratios: tuple[float, float], by_span: Floats
    ) -> Fitted:
        """A band is narrower than a cell, so the spans at its ends stand for all."""
        bands = np.flatnonzero(np.bincount(self.bands[curves]))
        ends = self.spans[np.r_[self._firsts[bands], self._lasts[bands]]]
        return self._covering_range(bands.tobytes(), np.tile(bands, 2), *ratios, 1 / (ends * ends))

    def _new_rows(
        self, curves: Integers, cell: Integers, low: Floats, high: Floats
    ) -> tuple[Floats, Integers]:
        tables: list[Floats] = []
        found = np.full(len(curves), -1)
        for fits in self._sheets.fits(self._firsts[curves], low, high, NARROWEST):
            found[fits.served] = sum(map(len, tables)) + fits.sheets
            terms = fits.terms[:, : cells.TERMS].reshape(-1, cells.TERMS**2)
            tables.append(np.hstack([fits.heads[:, : cells.FIRST_TERM], terms, fits.ends]))
        left = np.flatnonzero(found < 0)
        found[left] = sum(map(len, tables)) + np.arange(len(left))
        blank = np.full((len(left), self.COLUMNS), np.nan)
        blank[:, cells.LOW], blank[:, cells.HIGH] = low[left], high[left]
        blank[:, cells.SHORTEST :] = band_ends(self._numbers[curves[left]], NARROWEST)
        return np.concatenate([*tables, blank]), found
