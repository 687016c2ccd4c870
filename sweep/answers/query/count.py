"""Counting the cases that match."""

from functools import partial
from typing import TYPE_CHECKING, overload

import numpy as np

from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import Selection, selecting
from sweep.answers.query.sources import SourceLike
from sweep.answers.query.workers import Workers
from sweep.engine.source import Array
from sweep.errors import SweepError, suggestion
from sweep.study.variables import AXES

if TYPE_CHECKING:
    import pandas as pd


@overload
def count(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    by: None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> int: ...
@overload
def count(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    by: str,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "pd.DataFrame": ...
def count(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    by: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "int | pd.DataFrame":
    """The number of cases whose shear fraction exceeds `shear_above` and that meet all of `where`.

    `source` is a store, a config or a dataset. With `by`, the name of an axis or a coordinate,
    the result is a DataFrame: each of its values, its `count`, and its `share`, which is the
    count over the cases that the conditions on coordinates leave it. The work is done by `workers`
    threads, or on the dask.distributed cluster at `scheduler`; with neither, on the active Client
    if there is one, and else on all cores.
    """
    asked = selecting(
        source, shear_above, where, workers=workers, scheduler=scheduler, labelled=by is not None
    )
    with asked as (selection, crew):
        return count_matches(selection, crew) if by is None else count_by(selection, by, crew)


def may_count_unread(selection: Selection) -> bool:
    """Whether only a least share is tested, which a config may count without solving each case."""
    return [(test.name, test.relation) for test in selection.tests] == [("shear_fraction", ">")]


def count_matches(selection: Selection, workers: Workers) -> int:
    """Blocks that their bounds settle are counted unread."""
    if may_count_unread(selection):
        quick = selection.source.count_above(selection.tests[0].value, selection.masks, workers.map)
        if quick is not None:
            return quick
    possible, certain = selection.blocks()
    unsettled = workers.map(partial(_in_block, selection), np.flatnonzero(possible & ~certain))
    return int(selection.sizes()[certain].sum()) + sum(unsettled)


def _in_block(selection: Selection, number: int) -> int:
    return int(np.count_nonzero(selection.matches(number)[0]))


def count_by(selection: Selection, by: str, workers: Workers) -> "pd.DataFrame":
    """The matches for each value of a coordinate, and their share of its cases."""
    import pandas as pd

    from sweep.display.frames import described

    source = selection.source
    choices = [name for name, field in source.fields.items() if field.is_coordinate]
    if by not in choices:
        hint = suggestion(by, choices) or suggestion(by, AXES)
        raise SweepError(f'by: no axis or coordinate "{by}"{hint}')
    axis = source.fields[by].dims[0]
    kept = {
        a: selection.masks.get(a, np.ones(n, bool))
        for a, n in zip(AXES, source.plan.shape, strict=True)
    }
    cases = int(np.prod([mask.sum() for other, mask in kept.items() if other != axis]))
    counts = _along_axis(selection, AXES.index(axis), workers)
    frame = pd.DataFrame({by: source.coordinate(by), "count": counts, "share": cases})[kept[axis]]
    frame = (
        frame.groupby(by, sort=source.fields[by].kind != "text", dropna=False).sum().reset_index()
    )
    frame["share"] = frame["count"] / frame["share"]
    kinds = {by: source.fields[by].kind, "share": "fraction"}
    return described(frame, kinds, source.attributes["unit_system"])


def _along_axis(selection: Selection, axis: int, workers: Workers) -> Array:
    plan, (possible, certain) = selection.source.plan, selection.blocks()
    counts, others = np.zeros(plan.shape[axis], np.int64), tuple({*range(5)} - {axis})

    def in_block(number: int) -> tuple[slice, Array]:
        return plan.slices(number)[axis], selection.matches(number, certain[number])[0].sum(others)

    for part, found in workers.map(in_block, np.flatnonzero(possible), held=16):
        counts[part] += found
    return counts
