"""The parts of a [[beam]] table as rows of `sweep_kernels.items`, one a combination."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.beams.bays import bay_parts
from sweep.inputs.beams.beam_keys import NAMED_SUPPORTS, SUPPORT_KINDS, BeamTable
from sweep.inputs.beams.load_keys import is_per_area
from sweep.inputs.keys.key_types import Grid
from sweep.inputs.keys.swept_values import Swept
from sweep_kernels import items as it

Part = tuple[str, NDArray[np.float64]]  # a key, and that item's row in each combination
ABSENT = -1  # the kind of a part that one combination does not have
_AT_A_POINT = {"point": it.POINT, "moment": it.MOMENT, "settlement": it.SETTLEMENT}
_BLANK = np.array([[0, 0, 0, np.nan, 0, 0, 0, *it.PLAIN]])


def structure_rows(table: BeamTable, grid: Grid) -> Iterator[Part]:
    """Every part but the loads."""
    if table.length is not None:
        yield "length", _item(grid, it.LENGTH, table.length)
    yield from _supports(table, grid)
    for number, hinge in enumerate(table.hinges, 1):
        at, spring = getattr(hinge, "at", hinge), getattr(hinge, "rotational_stiffness", None)
        yield f"hinges[{number}]", _item(grid, it.HINGE, at, end_value=spring)
    for number, segment in enumerate(table.segments, 1):
        row = _item(grid, it.SEGMENT, segment.from_, segment.to)
        row[:, it.VALUE] = grid.column(segment.EI_factor, 1.0)
        row[:, it.END_VALUE] = grid.column(segment.GA_factor, 1.0)
        yield f"segments[{number}]", row
    for number, point in enumerate(table.taper, 1):
        yield f"taper[{number}]", _item(grid, it.TAPER, point.at, value=point.factor)


def _supports(table: BeamTable, grid: Grid) -> Iterator[Part]:
    if table.bays is not None:
        for key, kind, places, present in bay_parts(table.bays, table.overhangs, grid):
            row = _item(grid, kind)
            row[:, [it.START, it.START_METRES]] = places
            row[~present, it.KIND] = ABSENT
            yield key, row
    elif table.spans is not None:
        for at in range(int(table.spans.values.max()) + 1):
            row = _item(grid, it.PIN)
            row[:, it.START] = at
            row[grid.column(table.spans) < at, it.KIND] = ABSENT
            yield "supports", row
    elif isinstance(table.supports, str):
        for kind, at in NAMED_SUPPORTS[table.supports]:
            row = _item(grid, kind)
            row[:, it.START] = at
            yield "supports", row
    else:
        for number, support in enumerate(table.supports, 1):
            springs = (getattr(support, key, None) for key in ("stiffness", "rotational_stiffness"))
            kind = SUPPORT_KINDS[support.type]
            if kind == it.GUIDED and support.rotational_stiffness is not None:
                kind = it.SPRING
            row = _item(grid, kind, support.at, None, *springs)
            if support.type == "roller":
                row[:, it.VALUE] = 1  # only so that it is named and drawn as one
            yield f"supports[{number}]", row


def load_rows(load: Any, table: BeamTable, grid: Grid) -> Iterator[Part]:
    """One load of `table`, unfactored and in no case, with how each row's key ends."""
    if load.type != "moving":
        yield "", _line_or_point(load, table, grid)
        return
    for number, axle in enumerate(load.axles):
        row = _item(grid, it.AXLE, value=axle)
        row[:, it.END_METRES] = sum(grid.column(gap) for gap in load.gaps[:number])
        yield f".axles[{number + 1}]", row


def row_count(load: Any) -> int:
    """How many rows a load has."""
    return len(load.axles) if load.type == "moving" else 1


def _line_or_point(load: Any, table: BeamTable, grid: Grid) -> NDArray[np.float64]:
    """An area load becomes a line load."""
    row = _load(grid, load)
    if is_per_area(load):
        row[:, it.SPACING] = grid.column(table.spacing)
        row[:, [it.VALUE, it.END_VALUE]] *= row[:, [it.SPACING]]
    return row


def _load(grid: Grid, load: Any) -> NDArray[np.float64]:
    if load.type in _AT_A_POINT:
        return _item(grid, _AT_A_POINT[load.type], load.at, value=load.value)
    if load.type == "self_weight":
        return _item(grid, it.SELF_WEIGHT)
    if load.type == "thermal":
        row = _item(grid, it.THERMAL, load.from_, load.to, load.expansion, load.difference)
        row[:, it.VALUE] *= row[:, it.END_VALUE]
        return row
    if load.type == "linear":
        return _item(grid, it.DISTRIBUTED, load.from_, load.to, load.start, load.end)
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
    row = _BLANK.repeat(grid.size, axis=0)
    row[:, it.KIND] = kind
    if start is not None:
        row[:, it.START], row[:, it.START_METRES] = grid.positions(start)
    if end is not None:
        row[:, it.END], row[:, it.END_METRES] = grid.positions(end)
    if value is not None:
        row[:, it.VALUE] = grid.column(value)
    if end_value is not None:
        row[:, it.END_VALUE] = grid.column(end_value)
    return row
