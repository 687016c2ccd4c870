"""Streaming every match to a CSV or Parquet file."""

import os
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import pandas as pd

from sweep.answers.query.conditions import Where
from sweep.answers.query.rows import LARGEST_SHARE_FIRST, Rows
from sweep.answers.query.sources import SourceLike
from sweep.display.frames import in_units, write_frames
from sweep.display.output_files import replacing
from sweep.errors import SweepError
from sweep.units.kinds import check_system


def export(
    source: SourceLike,
    path: str | os.PathLike[str],
    shear_above: float | str | None = None,
    *,
    where: Where = None,
    limit: int | None = None,
    sort: str | None = None,
    columns: Sequence[str] | None = None,
    units: str | None = None,
    overwrite: bool = False,
    workers: int | None = None,
) -> int:
    """Write what `query` would return to a .csv or .parquet file, and return the number of rows.

    The headers name the units, which `units` sets to "si" or "us". Without `sort` or `limit`
    the rows come block by block, which takes one pass. Memory does not grow with the rows.
    """
    writers = {".csv": _write_csv, ".parquet": _write_parquet}
    if Path(path).suffix.lower() not in writers:
        raise SweepError(f"{path}: the name must end in .csv or .parquet")
    check_system(units)
    sort = LARGEST_SHARE_FIRST if sort is None and limit is not None else sort
    written = 0

    def counted(rows: Rows) -> Iterator[pd.DataFrame]:
        nonlocal written
        for frame in rows.frames():
            written += len(frame)
            yield frame

    with replacing(path, overwrite) as partial:
        rows = Rows.of(source, shear_above, where, sort, limit, columns, workers)
        writers[Path(path).suffix.lower()](counted(rows), units, partial)
    return written


def _write_csv(frames: Iterator[pd.DataFrame], system: str | None, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        write_frames(frames, "csv", system, file)


def _write_parquet(frames: Iterator[pd.DataFrame], system: str | None, path: Path) -> None:
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError:
        raise SweepError("Parquet needs pyarrow; install the extra [parquet]") from None
    shown = (in_units(frame, system) for frame in frames)
    first = next(shown)
    schema = pa.schema(
        (name, pa.from_numpy_dtype(dtype) if dtype.kind == "f" else pa.string())
        for name, dtype in first.dtypes.items()
    )
    with parquet.ParquetWriter(path, schema) as writer:
        for frame in chain([first], shown):
            writer.write_table(pa.Table.from_pandas(frame, schema, preserve_index=False))
