"""The curves of one peak of one beam, fitted as far as they are needed."""

import math

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation.cell_tables import EDGES, CellTable, Fitted, cell_of
from sweep.mechanics.shortcuts.interpolation.fitting import Cuts, fit_cells
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.sheets import Sheets
from sweep_kernels.interpolation import cells

AHEAD = 16  # times the phi that a block needs of a single curve: a call costs more than its cells
KEPT_BLOCKS = 32  # sets of spans whose fitted range is remembered


def counted_from(starts: Integers, counts: Integers) -> Integers:
    """`counts[n]` whole numbers from each `starts[n]`, end to end."""
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def cuts_for(cases: float) -> Cuts:
    """How to cut a cell that fails, so that fitting costs less than solving a curve's cases."""
    halvings = math.log2(max(cases, 1) / 1024)
    return (16,) * min(int(halvings // 4), 7) if halvings >= 4 else (4,) * (halvings >= 2)


class CurveTable(CellTable):
    """A curve for each of a sampler's mixes, which are `spans`. `rigid` is the sampler's."""

    AT_ONCE = 2**14  # many, since threads take turns at each step of a fit

    def __init__(self, sampler: Sampler, cuts: Cuts) -> None:
        unfitted = np.zeros(cells.COLUMNS)
        unfitted[[cells.HIGH, cells.MOST]] = np.inf
        unfitted[[cells.FIRST_TERM, cells.LEAST]] = np.nan, -np.inf
        super().__init__((cells.CELLS, len(sampler.mixes)), unfitted)
        self._sampler, self._cuts, self._sheets = sampler, cuts, Sheets(sampler)
        self.spans, self.rigid = sampler.mixes, sampler.rigid
        self.is_blank = not self.rigid.any()
        self._covered: dict[bytes, tuple[float, float]] = {}

    def places_of(self, spans: Floats) -> Integers:
        """Where some of its spans are. They are mostly a run, which needs no search for each."""
        first = int(np.searchsorted(self.spans, spans[0]))
        if np.array_equal(self.spans[first : first + len(spans)], spans):
            return np.arange(first, first + len(spans))
        return np.searchsorted(self.spans, spans)

    def covering_block(
        self, curves: Integers, ratios: tuple[float, float], by_span: Floats
    ) -> Fitted:
        """`covering` for phi = `by_span` times all between two `ratios`, with a curve a span."""
        if len(self.spans) == 1:
            ends = ratios[0] * by_span.min(), ratios[1] * by_span.max()
            return self._covering_range(b"", curves[:1], *ends, np.ones(1))
        return self._covering_range(curves.tobytes(), curves, *ratios, by_span)

    def _covering_range(
        self, key: bytes, curves: Integers, least: float, most: float, by_span: Floats
    ) -> Fitted:
        low, high = self._covered.get(key, (np.inf, -np.inf))
        if not low <= least <= most <= high:
            ahead = AHEAD if len(curves) == 1 else 1
            low, high = min(low, least / ahead), max(high, most * ahead)
            self.covering(curves, low * by_span, high * by_span)
            if len(self._covered) >= KEPT_BLOCKS:
                self._covered.clear()
            self._covered[key] = low, high
        return self._index, self._rows

    def covering(self, curves: Integers, low: Floats, high: Floats) -> Fitted:
        """The kernels' index and table, with each of `curves` fitted from its `low` to `high`."""
        first = cell_of(low)
        counts = np.maximum(np.minimum(cell_of(high) + 1, cells.CELLS - 1) - first, 0)
        places = counted_from(first, counts) * self._index.shape[1] + curves.repeat(counts)
        return self._holding(places)

    def _rows_at(self, cell: Integers, columns: Integers) -> tuple[Floats, Integers]:
        return self._new_rows(columns, cell, EDGES[cell], EDGES[cell + 1])

    def apart(self, curves: Integers, low: Floats, high: Floats) -> Fitted:
        """An index and a table of their own for stretches, each in one cell. The nth is curve n.

        Fitting no more than a stretch mostly avoids a kink that is elsewhere in its cell.
        """
        cell, index = cell_of(low), np.zeros((cells.CELLS, len(curves)), np.int32)
        order, tables = np.lexsort((curves, cell)), [self._rows[:1]]
        order = order[cell[order] < cells.CELLS - 1]
        for own in np.split(order, range(self.AT_ONCE, len(order), self.AT_ONCE)):
            rows, firsts = self._new_rows(curves[own], cell[own], low[own], high[own])
            index[cell[own], own] = sum(map(len, tables)) + firsts
            tables.append(rows)
        return index, np.concatenate(tables)

    def _new_rows(
        self, curves: Integers, cell: Integers, low: Floats, high: Floats
    ) -> tuple[Floats, Integers]:
        """Rows that reach from each `low` to `high` within a cell, and the first for each."""
        rows, served = self._sheets.rows(curves, EDGES[cell], EDGES[cell + 1])
        firsts = np.full(len(curves), -1)
        firsts[served] = np.arange(len(served))
        if len(left := np.flatnonzero(firsts < 0)):
            own, owners = fit_cells(self._sampler, curves[left], low[left], high[left], self._cuts)
            firsts[left] = len(rows) + np.searchsorted(owners, np.arange(len(left)))
            rows = np.concatenate([rows, own])
        return rows, firsts
