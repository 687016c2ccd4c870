"""The curves of one peak of one beam, fitted as far as they are needed."""

import threading

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.beam_layouts import Integers
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.curves.fitting import fit_cells
from sweep.mechanics.curves.sampling import Sampler
from sweep.mechanics.curves.sheets import Sheets
from sweep.mechanics.members import Floats
from sweep_kernels.curves import cells

Fitted = tuple[NDArray[np.int32], Floats]  # the kernels' index and table
CELLS_AT_ONCE = 2**14  # many, since threads take turns at each step of a fit
AHEAD = 16  # times the phi that a block needs of a single curve: a call costs more than its cells
KEPT_BLOCKS = 32  # sets of spans whose fitted range is remembered

_QUARTERS = np.arange(1, cells.CELLS) + cells.CELL_BIAS
EDGES = np.concatenate([[0.0], (_QUARTERS << cells.QUARTER_SHIFT).view(np.float64), [np.inf]])


def cell_of(phi: Floats) -> Integers:
    """The cell that holds each value."""
    return np.searchsorted(EDGES[1:-1], phi, side="right")


def counted_from(starts: Integers, counts: Integers) -> Integers:
    """`counts[n]` whole numbers from each `starts[n]`, end to end."""
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def levels_for(cases: float) -> int:
    """How often to cut a cell that fails, so that fitting costs less than solving its cases."""
    return int(np.clip(np.log2(max(cases, 1) / 1024) // 4, 0, 7))


class CurveTable:
    """A curve for each of a sampler's `spans`. `rigid` is the peak there for EI = 1, without shear.

    Any thread may use it. Row 0 stands for every cell that is not fitted, and tells nothing.
    """

    COLUMNS = cells.COLUMNS

    def __init__(self, sampler: Sampler, levels: int, curves: int | None = None) -> None:
        self._sampler, self._levels, self._sheets = sampler, levels, Sheets(sampler)
        self.spans, self.rigid = sampler.spans, sampler.rigid
        self.is_blank = not self.rigid.any()  # there is no gain on a peak of nothing
        self._index = np.zeros((cells.CELLS, curves or len(self.spans)), np.int32)
        self._rows, self._count = np.zeros((1, self.COLUMNS)), 1
        self._rows[0, [cells.HIGH, cells.MOST]] = np.inf
        self._rows[0, [cells.FIRST_TERM, cells.LEAST]] = np.nan, -np.inf
        self._covered: dict[bytes, tuple[float, float]] = {}
        self._claimed, self._changed = np.zeros(self._index.size, bool), threading.Condition()

    @property
    def nbytes(self) -> int:
        """The memory that it holds."""
        return self._index.nbytes + self._rows.nbytes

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
        missing = np.sort(places[self._index.ravel()[places] == 0])
        missing = missing[np.diff(missing, prepend=-1) > 0]  # `np.unique` is slower
        while len(own := self._claim(missing)):
            try:
                self._fit(own)
            finally:
                with self._changed:
                    self._claimed[own] = False
                    self._changed.notify_all()
        return self._index, self._rows

    def _claim(self, places: Integers) -> Integers:
        """Some of these cells for this thread to fit; none once all are fitted, by any thread."""
        with self._changed:
            while len(places := places[self._index.ravel()[places] == 0]):
                stop_if_cancelled()
                own = places[~self._claimed[places]][:CELLS_AT_ONCE]
                if len(own):
                    self._claimed[own] = True
                    return own
                self._changed.wait()
        return places

    def _fit(self, places: Integers) -> None:
        cell, curves = np.divmod(places, self._index.shape[1])
        rows, firsts = self._new_rows(curves, cell, EDGES[cell], EDGES[cell + 1])
        with self._changed:
            start, count = self._count, self._count + len(rows)
            if count > len(self._rows):  # other threads go on reading the old array
                longer = np.empty((2 * count, self.COLUMNS))
                longer[:start] = self._rows[:start]
                self._rows = longer
            self._rows[start:count], self._count = rows, count
            self._index[cell, curves] = start + firsts

    def apart(self, curves: Integers, low: Floats, high: Floats) -> Fitted:
        """An index and a table of their own for stretches, each in one cell. The nth is curve n.

        Fitting no more than a stretch mostly avoids a kink that is elsewhere in its cell.
        """
        cell, index = cell_of(low), np.zeros((cells.CELLS, len(curves)), np.int32)
        order, tables = np.lexsort((curves, cell)), [self._rows[:1]]
        order = order[cell[order] < cells.CELLS - 1]
        for own in np.split(order, range(CELLS_AT_ONCE, len(order), CELLS_AT_ONCE)):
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
            own, owners = fit_cells(
                self._sampler, curves[left], low[left], high[left], self._levels
            )
            firsts[left] = len(rows) + np.searchsorted(owners, np.arange(len(left)))
            rows = np.concatenate([rows, own])
        return rows, firsts
