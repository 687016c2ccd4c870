"""A beam whose parts change with the design: by a factor on each load, or in its layout."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sweep.mechanics.cases import Integers, Layouts
from sweep.mechanics.members import Floats
from sweep.study.beams import Beams, creep_alone_in, moves
from sweep.study.combinations import listed_in
from sweep.study.designs import COLUMN, PART, Designs
from sweep_kernels import items as it

_SCALABLE = (it.POINT, it.MOMENT, it.DISTRIBUTED, it.TOTAL)
_SIZES = {it.VALUE, it.END_VALUE, it.FACTOR}


@dataclass(frozen=True)
class VariedBeam:
    """One beam of a study. `values[n]` is what `cells[n]` of it holds in each design.

    If only the sizes of loads change, `scales` has, for each such load, its case in `beam` and the
    cells whose product is its size. `beam` then has loads of size 1, and all designs share its
    tables. Otherwise `scales` is None.
    """

    beam: Beams
    cells: Integers
    values: Floats
    scales: dict[int, list[int]] | None

    @classmethod
    def of(cls, beams: Beams, designs: Designs, index: int) -> Self:
        """The beam at `index`."""
        own, beam = designs.cells_of(index), beams.take([index])
        cells, values = designs.cells[own], designs.cell_values[own]
        items, scales = beam.items.copy(), {}
        in_case = (items[:, it.PATTERN] > 0) | listed_in(beam, 0)  # where the case has a meaning
        for part in dict.fromkeys(cells[:, PART].tolist()):
            places = np.flatnonzero(cells[:, PART] == part).tolist()
            by_column = dict(zip(cells[places, COLUMN].tolist(), places, strict=True))
            by_column.pop(it.SPACING, None)  # which the values include
            varied = {column: values[place] for column, place in by_column.items()}
            if not _is_scaled(items, part, varied, in_case[part]):
                return cls(beam, cells, values, None)
            if not in_case[part]:
                items[part, it.CASE] = max(items[:, it.CASE].max(), len(beam.case_names) - 1) + 1
            items[part, list(by_column)] = 1.0
            if it.VALUE in by_column:
                by_column.pop(it.END_VALUE, None)
            scales[int(items[part, it.CASE])] = list(by_column.values())
        return cls(replace(beam, items=items), cells, values, scales)

    @property
    def moves(self) -> bool:
        """Whether in some design a position is a length."""
        in_metres = np.isin(self.cells[:, COLUMN], (it.START_METRES, it.END_METRES))
        return moves(self.beam.items) or bool(in_metres.any())

    def layouts(self, values: Floats) -> Layouts:
        """The beam with each column of `values` in its cells."""
        count, template = values.shape[1], self.beam.items
        items = np.empty((count, *template.shape))
        items[:] = template
        items[:, self.cells[:, PART], self.cells[:, COLUMN]] = values.T
        present = items[:, :, it.KIND] >= 0
        if present.all():
            return Layouts(np.arange(count + 1) * len(template), items.reshape(-1, it.COLUMNS))
        return Layouts(np.append(0, np.cumsum(present.sum(axis=1))), items[present])


def _is_scaled(items: Floats, part: int, values: dict[int, Floats], in_case: bool) -> bool:
    """Whether a part with these values, by column, is one load times a factor."""
    load = items[part]
    if load[it.KIND] not in _SCALABLE or not values.keys() <= _SIZES or creep_alone_in(items)[part]:
        return False
    if in_case:  # the loads of its case would all take the factor
        together = (items[:, it.CASE] == load[it.CASE]) & (items[:, it.KIND] != it.SELF_WEIGHT)
        if np.count_nonzero(together) > 1:
            return False
    if it.VALUE in values and it.END_VALUE in values:
        return np.array_equal(values[it.VALUE], values[it.END_VALUE])
    if it.VALUE in values or it.END_VALUE in values:
        return bool(load[it.END_VALUE if it.VALUE in values else it.VALUE] == 0)
    return True
