"""Loads and deflections from a user's table of bending tests."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from sweep import units
from sweep.display.counts import counted
from sweep.errors import SweepError
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.no_load_readings import names_specimens, no_load_rows
from sweep.inputs.readers.tables.headings import Column, Field
from sweep.inputs.readers.tables.notes import lines_text
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.table_reader import Floats, Mask, UserTable, Values, open_table
from sweep.units.kinds import UnitSystem

MEASUREMENT_FIELDS = {
    "span": Field("length", "(test )?span( length)?|L"),
    "load": Field("force", "(total |applied |test )?(load|force)|P|F"),
    "deflection": Field(
        "length",
        "(measured |mid span |centre |center )?(deflection|displacement)|measured|defl|delta|δ|w",
    ),
    "specimen": Field(
        "text", "(specimen|sample|beam|piece|test|series|run)( id| no| number| name)?|id|mark|name"
    ),
}


@dataclass(frozen=True)
class Measurements:
    """One entry a test, in SI and above zero. `system` is that of the file's spans."""

    span: Floats
    load: Floats
    deflection: Floats
    system: UnitSystem


def read_measurements(table: TableFile, context: Context) -> Measurements:
    """The rows that give a span, a load and a deflection, less the reading at no load."""
    with open_table(table, context.folder, MEASUREMENT_FIELDS, _as_option) as source:
        taken = {key: _column(source, key) for key in ("span", "load", "deflection")}
        rows, span, readings = source.rows, taken["span"].numbers, taken["deflection"].numbers
        load = _by_size(taken["load"].numbers)
        source.accept("span", taken["span"], rows, span > 0, "above zero")
        source.accept("load", taken["load"], rows, load >= 0, "zero or more")
        is_zero = (load == 0) & source.usable(rows)
        deflection = _by_size(readings - _at_no_load(source, span, readings, is_zero))
        need = "beyond the reading at no load" if is_zero.any() else "above zero"
        source.accept("deflection", taken["deflection"], rows, is_zero | (deflection > 0), need)
        usable = source.usable(rows) & ~is_zero
        count = int(usable.sum())
        if is_zero.all():
            raise SweepError(f"every load in {taken['load'].column} is 0; add the loaded readings")
        parts = ", ".join(f"{key} from {values}" for key, values in taken.items())
        source.report.notes.insert(0, f"{counted(count, 'test')}: {parts}")
        source.report.deliver(count, context.notes)
    unit = taken["span"].unit.split(" and ")[0].split()[-1]
    return Measurements(span[usable], load[usable], deflection[usable], units.system_of(unit))


def _as_option(setting: str, key: str, value: str) -> str:
    """A setting as the command line has it; the arguments of `sweep.fit` are named alike."""
    return f"--{setting.removesuffix('s')} {key}{'=' * bool(key)}{value}"


def _column(source: UserTable, key: str) -> Values:
    values = source.pick(key, source.rows, source.candidates(key, source.rows))
    if values is None:
        raise source.missing(key)
    source.accept(key, values, source.rows, ~np.isnan(values.numbers), "a number")
    return values


def _by_size(numbers: Floats) -> Floats:
    """Many testing machines count downward as negative."""
    return numbers if np.any(numbers > 0) else -numbers


def _at_no_load(source: UserTable, spans: Floats, readings: Floats, is_zero: Mask) -> Floats:
    """What to subtract from each reading. The report says so."""
    if not is_zero.any():
        return np.zeros(len(spans))
    column, labels = _specimens(source, is_zero)
    zeros = np.array(no_load_rows(spans, labels, is_zero))
    setups = f"span and specimen ({column})" if column else "span"
    source.report.notes.append(
        f"subtracted the reading at no load from the others of its {setups}: "
        f"{lines_text([row.line for row in compress(source.rows, is_zero)])}"
    )
    lacking = (zeros < 0) & source.usable(source.rows)
    if lacking.any() and readings[is_zero].any():
        source.report.cautions.append(
            f"{lines_text([row.line for row in compress(source.rows, lacking)])}: no reading at no "
            f"load has the same {setups}, so nothing was subtracted; add a row with a load of 0"
        )
    return np.where(zeros < 0, 0.0, readings[zeros])


def _specimens(source: UserTable, is_zero: Mask) -> tuple[Column | None, list[str]]:
    """The column that tells the specimens apart. An empty cell repeats the one above."""
    for column in source.candidates("specimen", source.rows):
        labels: list[str] = []
        for row in source.rows:
            labels.append(row[column.index] or (labels[-1] if labels else ""))
        if "specimen" in source.options.columns or names_specimens(labels, is_zero):
            return column, labels
    return None, [""] * len(source.rows)
