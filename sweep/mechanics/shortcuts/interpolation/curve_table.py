"""The curve of one peak of one beam, fitted as far as it is needed."""

import math

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.shortcuts.interpolation.cell_table import EDGES, CellTable, Fitted, cell_of
from sweep.mechanics.shortcuts.interpolation.curve_fitting import fit_cells
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep_kernels.interpolation import cells

AHEAD = 16  # times the phi that a block needs: a call of the solver costs more than its cells


class CurveTable(CellTable):
    """For so many `cases`. `rigid` is the unit beam's peak without shear."""

    AT_ONCE = cells.CELLS

    def __init__(self, sampler: Sampler, cases: float) -> None:
        unfitted = np.zeros(cells.CURVE_COLUMNS)
        unfitted[[cells.HIGH, cells.CEILING]] = np.inf
        unfitted[[cells.FIRST_TERM, cells.FLOOR]] = np.nan, -np.inf
        super().__init__((cells.CELLS,), unfitted)
        self._sampler, self.rigid = sampler, float(sampler.rigid[0])
        self.is_blank = not self.rigid
        # So often may a cell be split, and still cost less than solving the cases in it.
        self._splits = min(max(int(math.log2(max(cases, 1) / 1024) // 4), 2), 7)

    def covering(self, low: float, high: float) -> Fitted:
        """The kernels' index and table, fitted for phi from `low` to `high`."""
        first, last = (
            cell_of(np.array([low / 2, 2 * high, low / AHEAD, high * AHEAD])).reshape(2, 2).T
        )
        last = np.minimum(last + 1, cells.CELLS - 1)
        if self._index[first[0] : last[0]].all():
            return self._index, self._rows
        return self._holding(np.arange(first[1], last[1]))

    def _rows_at(self, places: Integers) -> tuple[Floats, Integers]:
        rows, owners = fit_cells(self._sampler, EDGES[places], EDGES[places + 1], self._splits)
        return rows, np.searchsorted(owners, np.arange(len(places)))
