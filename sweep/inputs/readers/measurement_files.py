"""Loads and deflections from a user's table of bending tests."""

from dataclasses import dataclass, replace

import numpy as np

from sweep import units
from sweep.display.counts import counted
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.tables.headings import Field
from sweep.inputs.readers.tables.options import TableFile
from sweep.inputs.readers.tables.table_reader import Floats, UserTable, Values, open_table
from sweep.units.kinds import UnitSystem

MEASUREMENT_FIELDS = {
    "span": Field("length", "(test )?span( length)?|L"),
    "load": Field("force", "(total |applied |test )?(load|force)|P|F"),
    "deflection": Field(
        "length",
        "(measured |mid span |centre |center )?(deflection|displacement)|measured|defl|delta|δ|w",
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
    """The rows that give a span, a load and a deflection."""
    with open_table(table, context.folder, MEASUREMENT_FIELDS, _as_option) as source:
        taken = {key: _read(source, key) for key in MEASUREMENT_FIELDS}
        usable = source.usable(source.rows)
        count = int(usable.sum())
        parts = ", ".join(f"{key} from {values}" for key, values in taken.items())
        source.report.notes.append(f"{counted(count, 'test')}: {parts}")
        source.report.deliver(count, context.notes)
    span, load, deflection = (values.numbers[usable] for values in taken.values())
    unit = taken["span"].unit.split(" and ")[0].split()[-1]
    return Measurements(span, load, deflection, units.system_of(unit))


def _as_option(setting: str, key: str, value: str) -> str:
    """A setting as the command line has it; the arguments of `sweep.fit` are named alike."""
    return f"--{setting.removesuffix('s')} {key}{'=' * bool(key)}{value}"


def _read(source: UserTable, key: str) -> Values:
    rows = source.rows
    values = source.pick(key, rows, source.candidates(key, rows))
    if values is None:
        raise source.missing(key)
    if key != "span" and not np.any(values.numbers > 0):
        # Many testing machines count downward as negative.
        values = replace(values, numbers=-values.numbers)
    source.accept(key, values, rows, values.numbers > 0, "above zero")
    return values
