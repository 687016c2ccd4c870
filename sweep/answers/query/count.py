"""Counting the cases that match."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from sweep.answers.query.conditions import Where, named_by
from sweep.answers.query.selection import Selection, selecting
from sweep.answers.query.sources import SourceLike
from sweep.answers.query.workers import Workers
from sweep.display.deferred import Deferred
from sweep.engine.source import Array, Source
from sweep.errors import SweepError, suggestion
from sweep.study.designs import cut

if TYPE_CHECKING:
    import pandas as pd
else:
    pd = Deferred("pandas")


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
    by: str | Sequence[str],
    workers: int | None = None,
    scheduler: str | None = None,
) -> "pd.DataFrame": ...
def count(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    by: str | Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "int | pd.DataFrame":
    """The number of cases whose shear fraction exceeds `shear_above` and that meet all of `where`.

    `source` is a store, a config or a dataset. With `by`, the name of an axis or a coordinate
    or a list of them, the result is a DataFrame: each value, its `count`, and its `share`: the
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


def count_by(selection: Selection, by: str | Sequence[str], workers: Workers) -> "pd.DataFrame":
    """The matches for each combination of some coordinates, and their share of its cases."""
    import pandas as pd

    from sweep.display.frames import described

    source, names = selection.source, _grouping(selection.source, by)
    shown = [named_by(name, source.fields, source.coordinate) for name in names]
    fields = [source.fields[name] for name in shown]
    axes = sorted({source.axes.index(dim) for field in fields for dim in field.dims})
    cases, counts = _cases_along(selection, axes), _matches_along(selection, axes, workers)
    kept = cases > 0
    columns = {
        name: np.broadcast_to(field.spread(source.coordinate(own)), kept.shape)[kept]
        for name, own, field in zip(names, shown, fields, strict=True)
    }
    # Labels keep the order in which they first come, and numbers rise.
    keys = [
        pd.factorize(columns[name], sort=field.kind != "text", use_na_sentinel=False)[0]
        for name, field in zip(names, fields, strict=True)
    ]
    grouped = pd.DataFrame(columns | {"count": counts[kept], "share": cases[kept]}).groupby(keys)
    frame = grouped.agg(dict.fromkeys(names, "first") | {"count": "sum", "share": "sum"})
    frame["share"] = frame["count"] / frame["share"]
    kinds = {name: source.fields[name].kind for name in names} | {"share": "fraction"}
    return described(frame.reset_index(drop=True), kinds, source.attributes["unit_system"])


def _grouping(source: Source, by: str | Sequence[str]) -> list[str]:
    names = list(by) if isinstance(by, list | tuple) else [by]
    if not names or not all(isinstance(name, str) for name in names):
        raise SweepError(f'by: give a name such as "section", or a list of names, not {by!r:.60}')
    choices = [name for name, field in source.fields.items() if field.is_coordinate]
    for name in map(str, names):
        if name not in choices:
            hint = suggestion(name, choices) or suggestion(name, source.axes)
            raise SweepError(f'by: no axis or coordinate "{name}"{hint}')
        if name in ("count", "share"):
            raise SweepError(
                f'by: the answer has a column "{name}" of its own; rename the parameter'
            )
    return list(dict.fromkeys(map(str, names)))


def _cases_along(selection: Selection, axes: list[int]) -> Array:
    """How many cases the conditions on coordinates leave, at each place along `axes`."""
    source, terms = selection.source, list[Any]()
    for axis, (name, length) in enumerate(zip(source.axes, source.plan.shape, strict=True)):
        terms += [selection.masks.get(name, np.ones(length, bool)).astype(np.int64), [axis]]
    for test in selection.tests:
        if (field := selection.fields[test.name]).is_coordinate and not test.per_span:
            holds = test.holds(source.coordinate(test.name), np.empty(0))
            terms += [holds.astype(np.int64), [source.axes.index(dim) for dim in field.dims]]
    shape = [length if axis in axes else 1 for axis, length in enumerate(source.plan.shape)]
    return np.asarray(np.einsum(*terms, axes, optimize="greedy")).reshape(shape)


def _matches_along(selection: Selection, axes: list[int], workers: Workers) -> Array:
    plan, (possible, certain) = selection.source.plan, selection.blocks()
    counts = np.zeros([n if axis in axes else 1 for axis, n in enumerate(plan.shape)], np.int64)
    others = tuple(axis for axis in range(counts.ndim) if axis not in axes)

    def in_block(number: int) -> tuple[int, Array]:
        return number, selection.matches(number, certain[number])[0].sum(others, keepdims=True)

    for number, found in workers.map(in_block, np.flatnonzero(possible), held=16):
        cut(counts, plan.slices(number))[...] += found
    return counts
