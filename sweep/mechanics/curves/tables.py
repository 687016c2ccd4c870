"""The curves of one peak of one beam, fitted as far as they are needed."""

import threading

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.beam_solver import Cases, fill_peaks
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.curves.creep_runs import Creep
from sweep.mechanics.curves.fitting import Integers, fit_cells
from sweep.mechanics.curves.leads import RIVALLED, leads_of
from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.study.beams import Beams
from sweep.study.materials import CREEP
from sweep.study.variables import STRESSES
from sweep_kernels.beams import items as it
from sweep_kernels.curves import cells

Fitted = tuple[NDArray[np.int32], Floats]  # the kernels' index and table
# Threads take turns at each of a fit's many steps, so it is large, as far as Ctrl-C allows.
CELLS_AT_ONCE, ITEMS_AT_ONCE = (2048, 8192), 2**16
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
    """A curve for each of `spans`. `rigid` is the peak there for EI = 1, without shear.

    Any thread may use it. Row 0 stands for every cell that is not fitted, and tells nothing.
    """

    def __init__(self, unit: Beams, name: str, creep: Creep, spans: Floats, levels: int) -> None:
        self._unit, self._name, self._creep, self._levels = unit, name, creep, levels
        self.spans = spans
        self.rigid = self._peaks(self._cases(np.arange(len(spans)), np.zeros(len(spans))))
        self._index = np.zeros((cells.CELLS, len(spans)), np.int32)
        self._rows, self._count = np.zeros((1, cells.COLUMNS)), 1
        self._rows[0, [cells.HIGH, cells.MOST]] = np.inf
        self._rows[0, [cells.FIRST_TERM, cells.LEAST]] = np.nan, -np.inf
        self._covered: dict[bytes, tuple[float, float]] = {}
        self._claimed, self._changed = np.zeros(self._index.size, bool), threading.Condition()

    @property
    def nbytes(self) -> int:
        """The memory that it holds."""
        return self._index.nbytes + self._rows.nbytes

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
        places = counted_from(first, counts) * len(self.spans) + curves.repeat(counts)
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
        most = int(np.clip(ITEMS_AT_ONCE // len(self._unit.items), *CELLS_AT_ONCE))
        with self._changed:
            while len(places := places[self._index.ravel()[places] == 0]):
                stop_if_cancelled()
                own = places[~self._claimed[places]][:most]
                if len(own):
                    self._claimed[own] = True
                    return own
                self._changed.wait()
        return places

    def _fit(self, places: Integers) -> None:
        cell, curves = np.divmod(places, len(self.spans))
        rows, owners = fit_cells(self, curves, EDGES[cell], EDGES[cell + 1], self._levels)
        with self._changed:
            start, count = self._count, self._count + len(rows)
            if count > len(self._rows):  # other threads go on reading the old array
                longer = np.empty((2 * count, cells.COLUMNS))
                longer[:start] = self._rows[:start]
                self._rows = longer
            self._rows[start:count], self._count = rows, count
            self._index[cell, curves] = start + np.searchsorted(owners, np.arange(len(places)))

    def gains(self, curves: Integers, phi: Floats) -> Floats:
        """The solver's gain on each of `curves`, at each line of `phi`."""
        peaks, rigid = self._peaks(self._cases(curves, phi)).reshape(phi.shape), self.rigid[curves]
        return np.where(rigid > 0, (peaks - rigid) / rigid, np.nan)

    def leads(self, curves: Integers, phi: Floats) -> Floats:
        """Likewise the peak's lead over its rival; all of it, where rivals are not sought."""
        if self._name not in RIVALLED:
            return np.ones(phi.shape)
        return leads_of(self._cases(curves, phi), self._name).reshape(phi.shape)

    def _peaks(self, cases: Cases) -> Floats:
        peaks = np.empty(len(cases.spans))
        fill_peaks(cases, {self._name: peaks})
        return peaks

    def _cases(self, curves: Integers, phi: Floats) -> Cases:
        spans = np.broadcast_to(self.spans[curves], phi.shape).flatten()
        with np.errstate(divide="ignore"):
            members = unit_members(self._unit, 1 / (phi.ravel() * spans * spans), self._creep)
        return Cases(self._unit, slice(0, 1), members, spans, paired=True)


def unit_members(beams: Beams, shear_rigidities: Floats, creep: Creep) -> Members:
    """Members for these beams with a weight of 1, and all else 1 but GA and the creep factors."""
    given = {"EI": 1.0, "depth": 1.0, "mass_per_length": 1 / GRAVITY}
    given |= {per_force: 1.0 for _, per_force in STRESSES.values()}
    given |= dict(zip(CREEP, creep, strict=False))
    properties = {name: np.full(len(shear_rigidities), value) for name, value in given.items()}
    levels = sorted(set(beams.items[:, it.SUSTAINED].tolist()) - {0})
    return Members(properties | {"GA": shear_rigidities}).creeping(levels)
