"""The columns of [rows] as parameters."""

import warnings
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from sweep.errors import SweepError, SweepWarning, located
from sweep.inputs.parameters.definitions import Definitions, check_default
from sweep.inputs.parameters.scope import Faults, Parameter, Scope
from sweep.inputs.readers.schedule.columns import NumberColumn, TextColumn
from sweep.inputs.readers.schedules import Schedule
from sweep.study.designs import Array
from sweep.units.exponents import NUMBER

Column = NumberColumn | TextColumn


@dataclass(frozen=True)
class RowColumns:
    """`used` are the columns that the config names, and `others` can only label the rows."""

    schedule: Schedule
    used: dict[str, Column]
    others: dict[str, Parameter]

    @classmethod
    def of(
        cls, schedule: Schedule, names: Collection[str], wanted: Mapping[str, str | None]
    ) -> Self:
        """`wanted` has, for some `names`, "text" or the dimension of a key that takes them."""
        used = {name: schedule.column(name, wanted.get(name)) for name in names if name in schedule}
        taken, others = {column.heading for column in used.values()}, {}
        for name in schedule.parameters:
            with suppress(SweepError):
                column = schedule.column(name)
                is_name = column.values.dtype == object and column.values[0] == _first(
                    schedule.names
                )
                if column.heading not in taken and not is_name and not column.empty.all():
                    others[name] = _parameter(column)
        measured = [name for name, one in others.items() if one.exponents not in (None, NUMBER)]
        if measured and schedule.is_file:
            warnings.warn(
                f"rows: nothing uses {', '.join(f'${name}' for name in measured)}, so "
                f"{'those columns change' if measured[1:] else 'that column changes'} no result",
                SweepWarning,
                stacklevel=2,
            )
        return cls(schedule, used, others)

    def labels(self) -> Parameter:
        """The rows' names, or else their numbers from 0."""
        names = self.schedule.names
        if names is None:
            return Parameter(np.arange(len(self.schedule)), NUMBER)
        for row in np.flatnonzero(names == "").tolist():
            names[row] = self.schedule.place(row)
        return Parameter(names, None)

    def parameters(self, definitions: Definitions) -> dict[str, Parameter]:
        """Each used column, with the value that [parameters] has for its empty cells."""
        found = {}
        for name, column in self.used.items():
            found[name] = own = _parameter(column)
            if default := definitions.given.get(name):
                with located(f"parameters.{name}"):
                    if len(default.values) > 1:
                        raise SweepError(
                            "the rows have this column too; give one value, for its empty cells"
                        )
                    if column.empty.all():
                        own = default
                    check_default(own, default)
                values = np.where(column.empty, default.values, own.values)
                found[name] = Parameter(values, own.exponents, own.unit)
        return found

    def faults(self, scope: Scope, definitions: Definitions) -> Faults:
        """The rows that cannot be read, or lack a value."""
        faults = Faults(scope, (*[1] * (len(scope.dims) - 1), len(self.schedule)))
        for row, reason in self.schedule.faults.items():
            faults.add(np.array([row]), reason)
        for name, column in self.used.items():
            if isinstance(column, NumberColumn):
                _add_unread(faults, column, np.flatnonzero(column.faulty))
            if name not in definitions.given and name not in definitions.formulas:
                cure = f"fill it in, or give {name} a value in [parameters]"
                faults.add(np.flatnonzero(column.empty), f"{column.heading} is empty; {cure}")
        return faults


def _add_unread(faults: Faults, column: NumberColumn, rows: Array) -> None:
    faults.add(rows, f"{column.heading} cannot be read", lambda nth: column.fault(rows[nth]))


def _first(names: Array | None) -> object:
    return None if names is None else names[0]


def _parameter(column: Column) -> Parameter:
    if isinstance(column, TextColumn):
        return Parameter(column.values, None)
    return Parameter(column.values, column.exponents, column.unit)
