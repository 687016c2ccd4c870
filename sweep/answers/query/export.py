"""Streaming every match to a CSV or Parquet file."""

import os
import warnings
from collections.abc import Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path

from sweep.answers.query.conditions import Where
from sweep.answers.query.csv_stream import csv_chunks
from sweep.answers.query.rows import LARGEST_SHARE_FIRST, Rows, asking
from sweep.answers.query.sources import SourceLike
from sweep.display.csv_dialects import EXCEL_ROWS, Dialect, csv_dialect
from sweep.display.output_files import replacing
from sweep.errors import SweepError, SweepWarning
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
    excel: bool = False,
    decimal: str | None = None,
    overwrite: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write what `query` would return to a .csv or .parquet file, and return the number of rows.

    The headers name the units, which `units` sets to "si" or "us". Without `sort` or `limit`
    the rows come block by block, which takes one pass. Memory does not grow with the rows.
    With `excel` a CSV file is one that Excel opens rightly: on this machine, or where the decimal
    mark is `decimal`. `workers` and `scheduler` are as for `count`.
    """
    suffix, dialect = Path(path).suffix.lower(), csv_dialect(excel, decimal)
    if suffix not in ((".csv",) if excel else (".csv", ".parquet")):
        raise SweepError(f"{path}: the name must end in .csv{'' if excel else ' or .parquet'}")
    check_system(units)
    sort = LARGEST_SHARE_FIRST if sort is None and limit is not None else sort
    asked = asking(
        source, shear_above, where=where, sort=sort, limit=limit, columns=columns,
        workers=workers, scheduler=scheduler,
    )  # fmt: skip
    with replacing(path, overwrite) as partial, asked as rows:
        if suffix == ".parquet":
            return _write_parquet(rows, units, partial)
        written = _write_csv(rows, units, dialect, partial)
    if excel and written >= EXCEL_ROWS:
        message = f"{path}: Excel shows only {EXCEL_ROWS - 1:,} of its {written:,} rows"
        warnings.warn(f"{message}; give a limit or more conditions", SweepWarning, stacklevel=2)
    return written


def _write_csv(rows: Rows, system: str | None, dialect: Dialect, path: Path) -> int:
    written = 0
    with path.open("wb") as file, closing(csv_chunks(rows, system, dialect)) as chunks:
        for count, text in chunks:
            file.write(text)
            written += count
    return written


def _write_parquet(rows: Rows, system: str | None, path: Path) -> int:
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError:
        raise SweepError("Parquet needs pyarrow; install the extra [parquet]") from None
    from sweep.display.frames import in_units

    shown = (in_units(rows.frame(cases), system) for cases in rows.pages())
    first, written = next(shown), 0
    schema = pa.schema(
        (name, pa.from_numpy_dtype(dtype) if dtype.kind in "fi" else pa.string())
        for name, dtype in first.dtypes.items()
    )
    with parquet.ParquetWriter(path, schema) as writer:
        for frame in chain([first], shown):
            writer.write_table(pa.Table.from_pandas(frame, schema, preserve_index=False))
            written += len(frame)
    return written
