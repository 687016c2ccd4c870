"""The rows of a query as CSV, written by several threads while the next blocks are read."""

from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain

import numpy as np

from sweep.answers.query.conditions import named_by
from sweep.answers.query.rows import Rows
from sweep.answers.query.top_rows import Cases
from sweep.display.csv_dialects import Dialect
from sweep.display.csv_rows import CHUNK_ROWS, Column, Repeated, csv_cells, csv_header, csv_lines
from sweep.display.text import shown_as
from sweep.engine.source import Array
from sweep.engine.threads import worker_count

MOST_THREADS = 4  # more would only wait for the interpreter
CHUNKS_AHEAD = 16
MOST_NAMES_AT_ONCE = 50_000  # of a longer axis, only those in the rows are written


def csv_chunks(
    rows: Rows, system: str | None, dialect: Dialect
) -> Generator[tuple[int, bytes], None, None]:
    """The file in pieces, each with the number of its rows."""
    source, fields = rows.selection.source, rows.selection.fields
    system = system or source.attributes["unit_system"]
    headers, scales = zip(*(shown_as(n, fields[n].kind, system) for n in rows.columns), strict=True)
    shown = {
        name: _shown(source.coordinate(named_by(name, fields, source.coordinate)), scale, dialect)
        for name, scale in zip(rows.columns, scales, strict=True)
        if fields[name].is_coordinate
    }

    def lines(cases: Cases) -> tuple[int, bytes]:
        columns: list[Column] = [
            Repeated(shown[name], column.places)
            if isinstance(column, Repeated)
            else np.divide(column, scale or 1, dtype=np.float64)
            for (name, column), scale in zip(rows.values(cases).items(), scales, strict=True)
        ]
        return len(cases), csv_lines(columns, dialect)

    pages, ahead = rows.pages(CHUNK_ROWS), deque[Future[tuple[int, bytes]]]()
    first = next(pages)  # nothing is written if the query fails at once
    pool = ThreadPoolExecutor(min(worker_count(rows.workers.threads), MOST_THREADS), "sweep")
    try:
        yield 0, csv_header(headers, dialect)
        for cases in filter(len, chain([first], pages)):
            ahead.append(pool.submit(lines, cases))
            while ahead and (len(ahead) > CHUNKS_AHEAD or ahead[0].done()):
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _shown(coordinate: Array, scale: float | None, dialect: Dialect) -> Array:
    if scale:
        return coordinate / scale
    at_once = coordinate.dtype.kind != "f" and len(coordinate) <= MOST_NAMES_AT_ONCE
    return csv_cells(coordinate, dialect) if at_once else coordinate
