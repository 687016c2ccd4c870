"""A beam's tables, built once and remembered."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sweep.study.beams import moves
from sweep_kernels import items as it
from sweep_kernels.force_method.beam_tables import Tables, build_tables
from sweep_kernels.force_method.states import States
from sweep_kernels.force_method.virtual_work import Frame, build_frame

Items = NDArray[np.float64]
Integers = NDArray[np.int64]

_LOADS = np.isin(np.arange(it.AXLE + 1), [*range(it.POINT, it.THERMAL + 1), it.AXLE])
LARGE_BYTES = 2**21
_NO_CASES = np.empty(0, np.int64)


def layout_rows(items: Items) -> Items:
    """The items without the values of their loads, and how those act."""
    rows = items.copy()
    rows[_LOADS[items[:, it.KIND].astype(np.intp)], it.VALUE :] = 0.0
    return rows


def alike_beams(offsets: Integers, items: Items) -> tuple[Integers, Integers]:
    """The beams between consecutive `offsets`, in groups that share a layout.

    The second array says where each group starts. Groups are in order of their first beams.
    """
    if len(offsets) == 2:
        return np.zeros(1, np.int64), np.arange(2, dtype=np.int64)
    content = layout_rows(items[offsets[0] : offsets[-1]]).tobytes()
    ends = ((offsets - offsets[0]) * it.COLUMNS * items.itemsize).tolist()
    known: dict[bytes, int] = {}
    groups = [known.setdefault(content[start:end], len(known)) for start, end in pairwise(ends)]
    return np.argsort(groups, kind="stable"), np.append(0, np.cumsum(np.bincount(groups)))


def table_counts(offsets: Integers, items: Items, spans: int) -> Integers:
    """For each of those beams, how many tables so many spans need."""
    own = items[offsets[0] : offsets[-1]]
    moving = (own[:, it.START_METRES] != 0) | (own[:, it.END_METRES] != 0)
    return np.where(np.logical_or.reduceat(moving, offsets[:-1] - offsets[0]), spans, 1)


def items_from(content: bytes) -> Items:
    """The items of which `content` are the bytes."""
    return np.frombuffer(content).reshape(-1, it.COLUMNS).copy()


@lru_cache(maxsize=32)
def _frame(layout: bytes, span: float) -> Frame:
    frame = build_frame(items_from(layout), span)
    if _is_large(frame.unit_states):
        _frame.cache_clear()
    return frame


def frame_of(items: Items, span: float) -> Frame:
    """The frame of a sound beam, which must not be changed."""
    return _frame(layout_rows(items).tobytes(), span if moves(items) else 1.0)


def _is_large(states: States) -> bool:
    """Of such, only the latest is remembered."""
    return states.polynomials.nbytes + states.flexibility.nbytes > LARGE_BYTES


@lru_cache(maxsize=64)
def _tables(content: bytes, span: float, scaled: tuple[int, ...]) -> Tables:
    items = items_from(content)
    tables = build_tables(frame_of(items, span), items, np.array(scaled, np.int64))
    if _is_large(tables.states):
        _tables.cache_clear()
    return tables


def tables_of(items: Items, span: float = 1.0, scaled: NDArray[np.int64] = _NO_CASES) -> Tables:
    """The tables of a sound beam, which must not be changed. `span` matters only if it `moves`."""
    return _tables(items.tobytes(), float(span) if moves(items) else 1.0, tuple(scaled.tolist()))
