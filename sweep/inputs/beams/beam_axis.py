"""From [[beam]] tables to the beam axis."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_keys import NAMED_SUPPORTS, SUPPORT_KINDS, BeamTable
from sweep.inputs.beams.beam_labels import beam_labels, swept_parameters
from sweep.inputs.keys.key_types import Grid
from sweep.inputs.keys.swept_values import Swept
from sweep.study import size_limits
from sweep.study.beams import Beams
from sweep.study.labels import unique_labels
from sweep_kernels.beams import items as it

Part = tuple[str, NDArray[np.float64]]  # a key, and that item's row in each combination
_ABSENT = -1  # the kind of a support that a beam with fewer spans does not have


def resolve_beams(tables: Sequence[BeamTable]) -> Beams:
    """Multiply out each table, and join them in order."""
    grids: list[Grid] = []
    items: list[NDArray[np.float64]] = []
    keys, counts = [], []
    for number, table in enumerate(tables, 1):
        with located(f"beam[{number}]"):
            grids.append(Grid.of(table, "beam", sum(grid.size for grid in grids)))
            names, rows = _rows(table, grids[-1], sum(map(len, items)))
        present = rows[:, :, it.KIND] != _ABSENT
        items.append(rows[present])
        keys.append(np.broadcast_to(f"beam[{number}]." + names, present.shape)[present])
        counts.append(present.sum(axis=1))
    pairs = list(zip(tables, grids, strict=True))
    named = np.concatenate([np.full(grid.size, bool(table.name)) for table, grid in pairs])
    with located("beam"):
        labels = unique_labels(np.concatenate([beam_labels(*pair) for pair in pairs]), named)
    offsets = np.concatenate([[0], np.cumsum(np.concatenate(counts))])
    return Beams.unchecked(
        labels, offsets, np.concatenate(items), np.concatenate(keys), *swept_parameters(pairs)
    )


def _rows(table: BeamTable, grid: Grid, taken: int) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The parts' keys, and their rows by [combination, part, column]."""
    parts: list[Part] = []
    for part in _parts(table, grid):
        parts.append(part)
        if taken + len(parts) * grid.size > size_limits.BEAM_PARTS:
            raise SweepError(
                f"the beams have more than the limit of {size_limits.BEAM_PARTS:,} supports "
                "and loads in all; use coarser ranges, or split the study"
            )
    return np.array([key for key, _ in parts], dtype=object), np.stack([r for _, r in parts], 1)


def _parts(table: BeamTable, grid: Grid) -> Iterator[Part]:
    if table.length is not None:
        yield "length", _item(grid, it.LENGTH, table.length)
    yield from _supports(table, grid)
    for number, hinge in enumerate(table.hinges, 1):
        yield f"hinges[{number}]", _item(grid, it.HINGE, hinge)
    for number, segment in enumerate(table.segments, 1):
        row = _item(grid, it.SEGMENT, segment.from_, segment.to)
        row[:, it.VALUE] = grid.column(segment.EI_factor, 1.0)
        row[:, it.END_VALUE] = grid.column(segment.GA_factor, 1.0)
        yield f"segments[{number}]", row
    for number, load in enumerate(table.loads, 1):
        yield f"loads[{number}]", _load(grid, load)


def _supports(table: BeamTable, grid: Grid) -> Iterator[Part]:
    if table.spans is not None:
        for at in range(int(table.spans.values.max()) + 1):
            row = _item(grid, it.PIN)
            row[:, it.START] = at
            row[grid.column(table.spans) < at, it.KIND] = _ABSENT
            yield "supports", row
    elif isinstance(table.supports, str):
        for kind, at in NAMED_SUPPORTS[table.supports]:
            row = _item(grid, kind)
            row[:, it.START] = at
            yield "supports", row
    else:
        for number, support in enumerate(table.supports, 1):
            stiffness = getattr(support, "stiffness", None)
            kind = SUPPORT_KINDS[support.type]
            yield f"supports[{number}]", _item(grid, kind, support.at, None, stiffness)


def _load(grid: Grid, load: Any) -> NDArray[np.float64]:
    if load.type in ("point", "moment"):
        return _item(
            grid, it.POINT if load.type == "point" else it.MOMENT, load.at, None, load.value
        )
    if load.type == "linear":
        return _item(grid, it.DISTRIBUTED, load.from_, load.to, load.start, load.end)
    if load.type == "self_weight":
        return _item(grid, it.SELF_WEIGHT)
    if load.total is not None:
        return _item(grid, it.TOTAL, load.from_, load.to, load.total)
    return _item(grid, it.DISTRIBUTED, load.from_, load.to, load.value, load.value)


def _item(
    grid: Grid,
    kind: int,
    start: Swept | None = None,
    end: Swept | None = None,
    value: Swept | None = None,
    end_value: Swept | None = None,
) -> NDArray[np.float64]:
    row = np.zeros((grid.size, it.COLUMNS))
    row[:, it.KIND], row[:, it.FACTOR :] = kind, it.PLAIN
    row[:, it.START_METRES if start and start.unit else it.START] = grid.column(start, 0.0)
    row[:, it.END_METRES if end and end.unit else it.END] = grid.column(end)
    row[:, it.VALUE] = grid.column(value, 0.0)
    row[:, it.END_VALUE] = grid.column(end_value, 0.0)
    return row
