"""A table whose cells are fitted as they are first needed, by any thread."""

import threading
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep_kernels.interpolation import cells

Fitted = tuple[NDArray[np.int32], Floats]  # the kernels' index and table

_QUARTERS = np.arange(1, cells.CELLS) + cells.CELL_BIAS
EDGES = np.concatenate([[0.0], (_QUARTERS << cells.QUARTER_SHIFT).view(np.float64), [np.inf]])


def cell_of(phi: Floats) -> Integers:
    """The cell that holds each value."""
    return np.searchsorted(EDGES[1:-1], phi, side="right")


class CellTable(ABC):
    """Its index has this `shape`, as `sweep_kernels.interpolation.cells` describes.

    Row 0 is `unfitted`. It stands for every place that is not fitted, and tells nothing.
    """

    AT_ONCE: int  # places that a thread fits together
    is_blank: bool  # there is no shear ratio of a peak of nothing

    def __init__(self, shape: tuple[int, ...], unfitted: Floats) -> None:
        self._index = np.zeros(shape, np.int32)
        self._rows, self._count = unfitted[None], 1
        self._claimed, self._changed = np.zeros(self._index.size, bool), threading.Condition()

    @property
    def nbytes(self) -> int:
        """The memory that it holds."""
        return self._index.nbytes + self._rows.nbytes

    @abstractmethod
    def _rows_at(self, places: Integers) -> tuple[Floats, Integers]:
        """New rows for places in the flat index, and the first of each. No other place matters."""

    def _holding(self, places: Integers) -> Fitted:
        """The kernels' index and table, with these places in the flat index fitted."""
        while len(own := self._claim(places)):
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
                own = places[~self._claimed[places]][: self.AT_ONCE]
                if len(own):
                    self._claimed[own] = True
                    return own
                self._changed.wait()
        return places

    def _fit(self, places: Integers) -> None:
        rows, firsts = self._rows_at(places)
        with self._changed:
            start, count = self._count, self._count + len(rows)
            if count > len(self._rows):  # other threads go on reading the old array
                longer = np.empty((2 * count, rows.shape[1]))
                longer[:start] = self._rows[:start]
                self._rows = longer
            self._rows[start:count], self._count = rows, count
            self._index.ravel()[places] = start + firsts
