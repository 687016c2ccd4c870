"""Tables of results: SI DataFrames that know their columns' kinds, and how they are printed."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any, TextIO

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sweep.display.collector import collector_paused
from sweep.display.csv_dialects import Dialect, csv_dialect
from sweep.display.csv_rows import CHUNK_ROWS, Column, Repeated, csv_header, csv_lines
from sweep.display.text import figure, printable, shown_as
from sweep.units.kinds import KINDS

CSV_FORMS = ("csv", "excel-csv")


def wide_frame(columns: Mapping[str, NDArray[Any]]) -> pd.DataFrame:
    """A frame of up to thousands of columns, in a time that grows no faster than they do."""
    with collector_paused():  # pandas makes a dozen objects for each column of text
        return pd.DataFrame(columns)


def described(frame: pd.DataFrame, kinds: Mapping[str, str], system: str) -> pd.DataFrame:
    """Record in `frame.attrs` its columns' kinds and SI units, and the config's unit system."""
    known = {name: kinds[name] for name in frame.columns if kinds.get(name) in KINDS}
    frame.attrs |= {
        "units": {name: KINDS[kind].stored for name, kind in known.items()},
        "kinds": known,
        "unit_system": system,
    }
    return frame


def in_units(frame: pd.DataFrame, system: str | None = None, percent: bool = False) -> pd.DataFrame:
    """A `described` frame in readable units, which its headers name: "span [m]".

    Without `system` the config's is taken. Fractions become percentages on request.
    """
    system = system or frame.attrs["unit_system"]
    columns = {}
    for name in frame.columns:
        kind = frame.attrs["kinds"].get(name)
        if kind == "fraction" and percent:
            columns[f"{name} [%]"] = 100 * frame[name]
        else:
            header, scale = shown_as(name, kind, system)
            columns[header] = frame[name].astype("float64") / scale if scale else frame[name]
    return pd.DataFrame(columns)


def write_frames(
    frames: Iterable[pd.DataFrame],
    form: str,
    system: str | None,
    stream: TextIO,
    decimal: str | None = None,
) -> None:
    """Write `described` frames with the same columns as one "table", "csv", "excel-csv" or "json".

    `decimal` is the mark for "excel-csv", by default this machine's. In a table, the span or the
    columns in `attrs["naming"]` are not rounded to the value of another case.
    """
    dialect = csv_dialect(form == "excel-csv", decimal)
    shown = (in_units(frame, system) for frame in frames)
    if form in CSV_FORMS:
        _write_csv(shown, stream, dialect)
    elif form == "json":
        _write_json(shown, stream)
    else:
        _write_table(frames, system, stream)


def is_text(column: pd.Series) -> bool:
    """Whether a column is set to the left."""
    return not pd.api.types.is_numeric_dtype(column)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return figure(value)
    return "-" if value is None else printable(str(value)).replace("\n", " ")


def _naming_cells(values: list[float]) -> list[str]:
    """Numbers that name cases: with all digits if they have few, and else enough to differ."""
    distinct = {value for value in values if math.isfinite(value)}
    texts = {value: figure(value, 10) for value in distinct}
    long = [value for value in distinct if texts[value] != figure(value, 7)]
    digits = next((n for n in range(4, 10) if len({figure(v, n) for v in long}) == len(long)), 10)
    texts |= {value: figure(value, digits) for value in long}
    return [texts.get(value) or figure(value) for value in values]


def _write_table(frames: Iterable[pd.DataFrame], system: str | None, stream: TextIO) -> None:
    """Aligned columns under two header lines, names and then units. The first frame sets widths."""
    layout: list[str] = []
    for given in frames:
        frame, naming = in_units(given, system, percent=True), given.attrs.get("naming", ["span"])
        columns = [
            _naming_cells(own.tolist())
            if name in naming and own.dtype.kind == "f"
            else [_cell(value) for value in own.tolist()]
            for name, (_, own) in zip(given.columns, frame.items(), strict=True)
        ]
        rows = list(zip(*columns, strict=True))
        if not layout:
            heads = [split_header(_cell(name)) for name in frame.columns]
            layout = [
                f"{'<' if is_text(frame[name]) else '>'}{max(map(len, [*head, *cells]))}"
                for name, head, cells in zip(frame.columns, heads, columns, strict=True)
            ]
            rows[:0] = [line for line in zip(*heads, strict=True) if any(line)]
        stream.write("".join("  ".join(map(format, row, layout)).rstrip() + "\n" for row in rows))


def split_header(header: str) -> tuple[str, str]:
    """A column's name, and its unit in brackets or ""."""
    name, bracket, unit = header.rpartition(" [")
    return (name, f"[{unit}") if bracket else (header, "")


def csv_column(values: "pd.Series | NDArray[Any]") -> Column:
    """Numbers or texts, as `csv_lines` takes them."""
    column = pd.Series(values, copy=False) if isinstance(values, np.ndarray) else values
    if pd.api.types.is_float_dtype(column):
        return column.to_numpy("float64", na_value=np.nan)
    codes, distinct = pd.factorize(column)  # a missing value has the code -1
    return Repeated(np.array([None, *distinct.tolist()], dtype=object), codes + 1)


def _write_csv(frames: Iterable[pd.DataFrame], stream: TextIO, dialect: Dialect) -> None:
    for index, frame in enumerate(frames):
        if index == 0:
            stream.write(csv_header(frame.columns, dialect).decode())
        for start in range(0, len(frame), CHUNK_ROWS):
            part = frame.iloc[start : start + CHUNK_ROWS]
            columns = [csv_column(column) for _, column in part.items()]
            stream.write(csv_lines(columns, dialect).decode())


def _json_value(value: object) -> object:
    if isinstance(value, float):
        return float(f"{value:.15g}") if math.isfinite(value) else None
    return value


def _records(shown: pd.DataFrame) -> list[dict[str, Any]]:
    rows = shown.to_dict("records")
    return [{name: _json_value(value) for name, value in row.items()} for row in rows]


def json_records(frame: pd.DataFrame, system: str | None = None) -> list[dict[str, Any]]:
    """The rows of a `described` frame as the "json" form has them, for use in a larger object."""
    return _records(in_units(frame, system))


def _write_json(frames: Iterable[pd.DataFrame], stream: TextIO) -> None:
    separator = ""
    stream.write("[")
    for frame in frames:
        for record in _records(frame):
            stream.write(f"{separator}\n{json.dumps(record)}")
            separator = ","
    stream.write("\n]\n")
