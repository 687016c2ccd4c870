"""Which columns may hold a key: those that the user names, or else those headed like it."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache

from sweep.errors import SweepError, suggestion
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.cells import is_blank
from sweep.inputs.readers.tables.headings import Column, Field, Reading, spelling
from sweep.inputs.readers.tables.options import Place, TableFile

# How to write a setting in a message, given its name, a key and a value.
Phrase = Callable[[str, str, str], str]

_DIGIT = re.compile("[1-9¼-¾⅐-⅞]")
_recognised = lru_cache(maxsize=65536)(Column.recognised)
_taken_as = lru_cache(maxsize=65536)(Column.taken_as)


class ColumnFinder:
    """Finds among `columns`, which are set once the header is known."""

    def __init__(self, options: TableFile, fields: Mapping[str, Field], phrase: Phrase) -> None:
        self.options, self.fields, self.phrase = options, fields, phrase
        self.columns: list[Column] = []
        self._wanted: dict[Column, bool] = {}
        # This keeps the rows too, so that the id of a list stays its own.
        self._candidates: dict[tuple[object, ...], tuple[Sequence[Row], list[Column]]] = {}

    def is_wanted(self, column: Column) -> bool:
        """Whether `column` is recognised as a quantity, or was named for one."""
        if column not in self._wanted:
            self._wanted[column] = any(
                column.recognised(field)
                or any(_answers_to(column, one) for one in self._places(key))
                for key, field in self.fields.items()
                if field.dimension != "text"
            )
        return self._wanted[column]

    def candidates(self, key: str, rows: Sequence[Row], field: Field | None = None) -> list[Column]:
        """The columns that the user named for `key`, or else those that look like it.

        Columns with no number but zero in `rows` count only if there is no other, and so do
        those with numbers in few of the rows that another fills.
        """
        known = (key, field, id(rows))
        if known not in self._candidates:
            self._candidates[known] = rows, self._look_for(key, rows, field or self.fields[key])
        return self._candidates[known][1].copy()

    def forget_candidates(self) -> None:
        """For use when columns are added."""
        self._candidates.clear()

    @cached_property
    def named_columns(self) -> set[Column]:
        """The columns that the user has given a key."""
        return {column for key in self.options.columns for column in self._named(key)}

    def reading(self, key: str, column: Column) -> Reading:
        """What the heading of `column` says, if it holds `key`."""
        return _taken_as(column, self.fields[key])

    def has_doubt(self, key: str) -> bool:
        """Whether a column looks like `key` but for a part of its heading."""
        return bool(self._doubts(key))

    def _look_for(self, key: str, rows: Sequence[Row], field: Field) -> list[Column]:
        if key in self.options.columns:
            found = self._named(key)
        else:
            found = [
                column
                for column in self.columns
                if (reading := _recognised(column, field)) and not reading.doubt
                if column not in self.named_columns
            ]
            usual = [c for c in found if (one := _recognised(c, field)) and not one.loose]
            found = usual if any(is_filled(column, rows) for column in usual) else found
        if field.dimension == "text":
            return [c for c in found if any(not is_blank(row[c.index]) for row in rows)]
        filled = [column for column in found if is_filled(column, rows)]
        if len(filled) > 1:
            counts = [sum(not is_blank(row[c.index]) for row in rows) for c in filled]
            filled = [c for c, count in zip(filled, counts, strict=True) if 2 * count > max(counts)]
        return filled or [c for c in found if any(not is_blank(row[c.index]) for row in rows)][:1]

    def _places(self, key: str) -> list[Place]:
        given = self.options.columns.get(key, "")
        return [place for place in (given if isinstance(given, list) else [given]) if place != ""]

    def _named(self, key: str) -> list[Column]:
        return [column for place in self._places(key) for column in self._at(key, place)]

    def _at(self, key: str, place: Place) -> list[Column]:
        found = [column for column in self.columns if column.heading == place]
        found = found or [column for column in self.columns if _answers_to(column, place)]
        if found:
            return found
        if isinstance(place, int):
            raise SweepError(
                f"columns: {key}: the table has columns 1 to {len(self.columns)}, not {place}"
            )
        headings = suggestion(place, (title for c in self.columns for title in c.titles))
        raise SweepError(f'columns: {key}: the header has no column "{place}"{headings}')

    def _doubts(self, key: str) -> list[str]:
        """About each column that looks like `key` but for a part of its heading."""
        return [
            f'{column} is not taken as {key}, since "{reading.doubt}" is not a unit for it; '
            f"mend the heading, or set {self.phrase('columns', key, str(column))}"
            for column in self.columns
            if key not in self.options.columns
            if (reading := _recognised(column, self.fields[key])) and reading.doubt
        ]


def _answers_to(column: Column, wanted: str | int) -> bool:
    if isinstance(wanted, int):
        return column.index + 1 == wanted
    names = [*column.titles, str(column), *(stem for stem, _ in column.splits)]
    return bool(spelling(wanted)) and spelling(wanted) in map(spelling, names)


def is_filled(column: Column, rows: Sequence[Row]) -> bool:
    """Whether any of `rows` has a digit other than zero in `column`."""
    return any(map(_DIGIT.search, (row[column.index] for row in rows)))
