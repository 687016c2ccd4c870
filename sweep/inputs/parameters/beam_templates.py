"""From a beam's parts in every design to one template, and the cells of it that differ."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.study import size_limits
from sweep.study.beams import Beams
from sweep.study.designs import Array
from sweep_kernels import items as it

_NO_PART = np.array([-1, 0, 0, np.nan, 0, 0, 0, *it.PLAIN])


class Gathered:
    """One beam, from its parts in run after run of designs.

    Parts count from the last, since it is the supports, which come first, whose number varies.
    """

    def __init__(self, designs: int) -> None:
        self._designs, self.keys, self.parts = (
            designs,
            np.empty(0, object),
            np.empty((0, it.COLUMNS)),
        )
        self.columns: dict[tuple[int, int], Array] = {}

    def add(self, keys: Array, parts: Array, designs: Array) -> None:
        """`parts` are by design, or the same for all, and then by part and column."""
        keys, parts = keys[::-1], parts[:, ::-1]
        if (more := len(keys) - len(self.keys)) > 0:
            first = parts[0] if not len(self.keys) else np.tile(_NO_PART, (more, 1))
            self.parts = np.concatenate([self.parts, first])
            self.keys = np.append(self.keys, keys[-more:])
        elif more < 0:
            parts = np.concatenate([parts, np.tile(_NO_PART, (len(parts), -more, 1))], axis=1)
        differs = (parts.view(np.int64) != self.parts.view(np.int64)).any(axis=0)
        for cell in zip(*(places.tolist() for places in np.nonzero(differs)), strict=True):
            if cell not in self.columns:
                self.columns[cell] = np.full(self._designs, self.parts[cell])
            self.columns[cell][designs] = parts[:, cell[0], cell[1]]

    def template(self) -> tuple[Array, Array, dict[tuple[int, int], Array]]:
        """The keys and the parts that some design has, in order, and the cells that differ.

        Such a cell holds its greatest value, or its least if none is positive.
        """
        parts = self.parts.copy()
        for cell, values in self.columns.items():
            most = np.fmax.reduce(values)
            parts[cell] = most if most > 0 or cell[1] == it.KIND else np.fmin.reduce(values)
        kept = np.flatnonzero(parts[:, it.KIND] >= 0)[::-1]
        places = {old: new for new, old in enumerate(kept.tolist())}
        cells = {(places[p], c): values for (p, c), values in self.columns.items() if p in places}
        return self.keys[kept], parts[kept], dict(sorted(cells.items(), key=lambda pair: pair[0]))


def as_templates(beams: Beams, gathered: Sequence[Gathered]) -> tuple[Beams, Array, Array]:
    """`beams` with the templates as their parts; the cells; and their values by design."""
    keys, parts, columns = zip(*(one.template() for one in gathered), strict=True)
    cells = [(beam, *cell) for beam, own in enumerate(columns) for cell in own]
    values = [column for own in columns for column in own.values()]
    if values and len(values) * len(values[0]) > 8 * size_limits.DESIGN_ENTRIES:
        raise SweepError(f"beam: {size_limits.too_many_entries(len(gathered) * len(values[0]))}")
    offsets = np.cumsum([0, *map(len, parts)])
    beams = replace(beams, offsets=offsets, items=np.concatenate(parts), keys=np.concatenate(keys))
    return beams, np.array(cells, np.int64).reshape(-1, 3), np.array(values, float)


def relabelled(beams: Beams, variants: Sequence[Beams], deciding: Sequence[str]) -> Beams:
    """A label that differs between variants gives way to the parameters that decide."""
    differs = np.any([one.base_labels != beams.base_labels for one in variants], axis=0)
    distinct, start = dict.fromkeys(beams.base_labels[differs]), " ".join(f"${n}" for n in deciding)
    new = {old: f"{start} #{n}" if n > 1 else start for n, old in enumerate(distinct, 1)}
    bases = [new.get(old, old) for old in beams.base_labels]
    triples = zip(bases, beams.base_labels, beams.labels, strict=True)
    labels = [base + label.removeprefix(old) for base, old, label in triples]
    return replace(beams, labels=np.array(labels, object), base_labels=np.array(bases, object))
