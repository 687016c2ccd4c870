"""Columns as the lines of a CSV file, in UTF-8."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.display.csv_dialects import Dialect
from sweep.display.csv_numbers import Words, number_words, words_of

CHUNK_ROWS = 16_384  # few enough to stay in the cache, and enough for threads to run side by side


class Repeated(NamedTuple):
    """The column `values[places]`, of which each value is written only once. None is blank."""

    values: NDArray[Any]
    places: NDArray[np.int64]


Column = NDArray[np.float64] | Repeated


def csv_header(names: Iterable[object], dialect: Dialect) -> bytes:
    """What a file starts with."""
    cells = dialect.separator.join(dialect.cell(str(name)) for name in names)
    return _encoded(f"{dialect.start}{cells}\n")


def csv_cells(names: NDArray[Any], dialect: Dialect) -> NDArray[np.bytes_]:
    """Names as cells, to stand for them in a `Repeated` column that is written many times."""
    cells = ("" if name is None else dialect.cell(name) for name in names.tolist())
    return np.array([_encoded(cell) for cell in cells], np.bytes_)


def csv_lines(columns: Sequence[Column], dialect: Dialect, across: Sequence[Column] = ()) -> bytes:
    """One line for each of at least one row. It is quickest for about CHUNK_ROWS rows.

    Each of `across` has as many values for each row, row by row. They follow `columns`: the first
    of each, then the second of each, and so on. That is far quicker than so many short columns.
    """
    words: Words = []
    for index, column in enumerate(columns):
        words += _words(column, dialect.separator if index else "", dialect)
    if len(columns) == 1 and not across:  # a reader would skip an empty line
        words.append(words_of([b'""'])[0] * ~np.any(words, axis=0))
    ending = np.broadcast_to(words_of([b"\n"])[0], words[0].shape)
    if across:
        more = [word for part in across for word in _words(part, dialect.separator, dialect)]
        lines = np.column_stack([*words, np.stack(more).T.reshape(len(ending), -1), ending])
    else:
        lines = np.stack([*words, ending]).T
    padded = np.ascontiguousarray(lines).view(np.uint8).ravel()
    return padded[padded != 0].tobytes()


def _words(column: Column, before: str, dialect: Dialect) -> Words:
    if not isinstance(column, Repeated):
        return number_words(column, before, dialect.point)
    values, places = _used(column)
    if values.dtype.kind == "f":
        words = number_words(values, before, dialect.point)
    else:
        cells = values if values.dtype.kind == "S" else csv_cells(values, dialect)
        words = list(words_of(np.strings.add(before.encode(), cells)))
    return [word.take(places) for word in words]


def _used(column: Repeated) -> Repeated:
    """The same column, without the values that lie outside those that it shows."""
    values, places = column
    first, last = places.min(), places.max()
    if last - first < len(places):
        return Repeated(values[first : last + 1], places - first)
    used, places = np.unique(places, return_inverse=True)
    return Repeated(values[used], places)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")
