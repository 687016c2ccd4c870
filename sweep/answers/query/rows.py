"""The matching cases as labelled rows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

from sweep.answers.query.conditions import Where, clauses, field_named, named_by
from sweep.answers.query.count import count_matches
from sweep.answers.query.selection import Selection, selecting
from sweep.answers.query.sources import SourceLike
from sweep.answers.query.top_rows import PAGE_ROWS, Cases, ranked, sorted_name, unranked
from sweep.answers.query.workers import Workers
from sweep.display.csv_rows import Repeated
from sweep.display.deferred import Deferred
from sweep.engine.capacity import require_memory
from sweep.engine.source import Array, Source
from sweep.errors import SweepError, located

if TYPE_CHECKING:
    import pandas as pd
else:
    pd = Deferred("pandas")

LARGEST_SHARE_FIRST = "-shear_fraction"
FRAME_ROWS = 100_000
BYTES_A_CELL = 64  # labels included, and a copy while frames are joined


@dataclass(frozen=True)
class Rows:
    """A checked request for rows. Without `sort` they come block by block."""

    selection: Selection
    columns: list[str]
    sort: str | None
    limit: int | None
    workers: Workers

    def pages(self, most: int = FRAME_ROWS) -> Iterator[Cases]:
        """The cases, in one or more parts of at most `most`."""
        names = [name for name in self.columns if not self.selection.fields[name].is_coordinate]
        if self.sort is None:
            pages = unranked(self.selection, names, self.workers)
        else:
            pages = ranked(self.selection, self.sort, names, self.limit, self.workers)
        for page in pages:
            for start in range(0, max(len(page), 1), most):
                yield page[start : start + most]

    def values(self, cases: Cases) -> dict[str, Array | Repeated]:
        """The columns of some cases, in SI."""
        source, fields = self.selection.source, self.selection.fields
        places = places_of(source, cases.numbers)
        return {
            name: coordinate_at(source, name, places)
            if fields[name].is_coordinate
            else cases.values[name]
            for name in self.columns
        }

    def frame(self, cases: Cases) -> "pd.DataFrame":
        """Some cases as a `described` frame."""
        import pandas as pd

        from sweep.display.frames import described

        columns = {
            name: column.values[column.places] if isinstance(column, Repeated) else column
            for name, column in self.values(cases).items()
        }
        kinds = {name: self.selection.fields[name].kind for name in columns}
        system = self.selection.source.attributes["unit_system"]
        frame = described(pd.DataFrame(columns), kinds, system)
        frame.attrs["naming"] = [n for n in columns if self.selection.fields[n].is_coordinate]
        return frame


def places_of(source: Source, numbers: Array) -> dict[str, Array]:
    """Where the cases with these numbers are along each axis."""
    places, rest = {}, numbers
    for axis, length in zip(source.axes[::-1], source.plan.shape[::-1], strict=True):
        outer = rest // length
        places[axis], rest = rest - outer * length, outer
    return places


def coordinate_at(source: Source, name: str, places: dict[str, Array]) -> Repeated:
    """A coordinate of the cases at `places`."""
    name = named_by(name, source.fields, source.coordinate)
    values, (first, *others) = source.coordinate(name), source.fields[name].dims
    flat = places[first]
    for dim, length in zip(others, values.shape[1:], strict=True):
        flat = flat * length + places[dim]
    return Repeated(values.ravel(), flat)


@contextmanager
def asking(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    sort: str | None = None,
    limit: int | None = None,
    columns: Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Iterator[Rows]:
    """Open the source. The columns are the labels, the results, and all that was named."""
    if limit is not None and (not isinstance(limit, Integral) or limit < 0):
        raise SweepError(f"limit must be a whole number, zero or more, not {limit!r}")
    where = [where] if isinstance(where, str) else list(where or ())
    extra = [columns] if isinstance(columns, str) else list(columns or ())
    named = [*([] if sort is None else [sorted_name(sort)]), *extra]
    asked = selecting(
        source,
        shear_above,
        where,
        named,
        workers=workers,
        scheduler=scheduler,
        as_stored=sort is None,
    )
    with asked as (selection, crew):
        for name in named:
            with located("columns" if name in extra else "sort"):
                field_named(name, selection.fields)
        tested = (clause.variable for clause in clauses(where))
        labels = [*selection.source.axes, "span", *({"check"} & selection.fields.keys())]
        names = dict.fromkeys([*labels, *selection.source.case_variables, *tested, *named])
        yield Rows(selection, list(names), sort, limit, crew)


def query(
    source: SourceLike,
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    limit: int | None = None,
    sort: str = LARGEST_SHARE_FIRST,
    columns: Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "pd.DataFrame":
    """The cases whose shear fraction exceeds `shear_above` and that meet all of `where`, in SI.

    `source` is a store, a config or a dataset. `sort` names any variable or coordinate, with a
    leading "-" for falling order, and `limit` keeps the first rows. `columns` names more to show.
    `workers` and `scheduler` are as for `count`.
    """
    import pandas as pd

    sorted_name(sort)
    with asking(
        source, shear_above, where=where, sort=sort, limit=limit, columns=columns,
        workers=workers, scheduler=scheduler,
    ) as rows:  # fmt: skip
        most = min(rows.selection.cases, rows.selection.cases if limit is None else limit)
        if most > PAGE_ROWS:
            most = min(most, count_matches(rows.selection, rows.workers))
            require_memory(
                most * len(rows.columns) * BYTES_A_CELL,
                f"{most:,} rows",
                "give a limit or more conditions, or stream them to a file with sweep.export",
            )
        return pd.concat(map(rows.frame, rows.pages()), ignore_index=True)
