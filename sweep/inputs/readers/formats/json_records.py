"""JSON records as a table. A record's number, from 1, stands for its line."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import (
    Grid,
    Row,
    cell_text,
    check_cells,
    check_rows,
    sheet_named,
)

Record = dict[str, Any]

_START = re.compile(r'\s*((//|#|```).*\n\s*){0,20}+(\{\s*["}]|\[\s*[\[{\]])')
_COMMENT = re.compile(r"^[ \t]*(//|#|```).*", re.MULTILINE)
_GAP = re.compile(r"\s*")
_DEEPEST = 4


def is_json(text: str) -> bool:
    """Whether `text` starts like JSON, and not like a heading such as [mm]."""
    return _START.match(text) is not None


def json_grids(text: str, sheet: str | None) -> list[Grid]:
    """Each table in the text. One that lies under a key is a sheet of that name."""
    tables = dict(_tables(_parsed(text), "", 0))
    if not tables:
        raise SweepError('the JSON holds no records, such as [{"name": "A", "depth_mm": 200}]')
    names = list(tables) if sheet is None else [sheet_named(sheet, list(tables))]
    return [Grid(partial(_rows, tables[name]), name) for name in names]


def _parsed(text: str) -> Any:
    """One value, or a list of those that follow each other, as in JSON Lines."""
    decoder, values = json.JSONDecoder(), []
    text = _COMMENT.sub("", text)
    place = len(text) - len(text.lstrip())
    try:
        while place < len(text):
            value, end = decoder.raw_decode(text, place)
            values.append(value)
            place = _GAP.match(text, end).end()  # type: ignore[union-attr]
    except json.JSONDecodeError as error:
        raise SweepError(f"line {error.lineno}: not valid JSON: {error.msg.lower()}") from None
    except (RecursionError, ValueError):
        raise SweepError("a value is nested too deeply or has too many digits") from None
    return values[0] if len(values) == 1 else values


def _tables(value: Any, name: str, depth: int) -> Iterator[tuple[str, list[Any]]]:
    if isinstance(value, list):
        if value and all(isinstance(entry, dict | list | None) for entry in value):
            yield name, value
    elif isinstance(value, dict) and value and depth < _DEEPEST:
        if records := _keyed_records(value):
            yield name, records
            return
        inner = [table for key, one in value.items() for table in _tables(one, key, depth + 1)]
        yield from inner or ([] if depth else [(name, [value])])


def _keyed_records(value: Record) -> list[Any]:
    """The records of an object that has them by name, by column, or as columns and data."""
    entries = list(value.values())
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        return [value["columns"], *value["data"]]
    if all(isinstance(one, list) and _has_plain_value(one) for one in entries):
        if len(set(map(len, entries))) == 1:
            return [dict(zip(value, cells, strict=True)) for cells in zip(*entries, strict=True)]
    elif all(isinstance(one, dict) and _has_plain_value(one.values()) for one in entries):
        if all(key.isdigit() for key in entries[0]):  # pandas: each column by the row's index
            return [{key: one.get(row) for key, one in value.items()} for row in entries[0]]
        return [{"name": key} | one for key, one in value.items()]
    return []


def _has_plain_value(values: Any) -> bool:
    return any(not isinstance(one, dict | list) for one in values)


def _rows(records: list[Any]) -> Iterator[Row]:
    check_rows(len(records))
    if not any(isinstance(record, dict) for record in records):
        lists = (record if isinstance(record, list) else [] for record in records)
        yield from (Row(n, list(map(cell_text, one))) for n, one in enumerate(lists, 1) if one)
        return
    flat = [dict(_flattened(one, "", 0)) if isinstance(one, dict) else {} for one in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_cells(len(keys) * len(flat))
    yield Row(0, [key.rpartition("\n")[2] for key in keys])
    for number, record in enumerate(flat, 1):
        yield Row(number, [record.get(key, "") for key in keys])


def _flattened(record: Record, path: str, depth: int) -> Iterator[tuple[str, str]]:
    """Cells by their path, a key a line. A part, such as a flange, stays in its keys' names."""
    parent = path.rpartition("\n")[2]
    part = f"{parent} " if re.search("web|flange|lip|hole", parent, re.IGNORECASE) else ""
    for key, value in record.items():
        place = f"{path}\n{part}{key}"
        if isinstance(value, dict) and "value" in value:
            cell, unit = cell_text(value["value"]), value.get("unit") or value.get("units")
            yield place, type(cell)(f"{cell} {unit}") if cell and unit else cell
        elif isinstance(value, dict) and depth < _DEEPEST:
            yield from _flattened(value, place, depth + 1)
        else:
            yield place, cell_text(value)
