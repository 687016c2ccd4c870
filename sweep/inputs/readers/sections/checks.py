"""The area and second moments that a table publishes, against which a reading is judged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.sections.moments import Moments
from sweep.inputs.readers.sections.sizes import SizeReader
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column, is_unit_text, spelling
from sweep.inputs.readers.tables.table_reader import Floats, UnsettledError, Values
from sweep.units.names import factor, is_unit

# Rounded sizes and sloping flanges explain a few per cent; a wrong column or unit explains more.
TOLERANCE = 0.05
_POWERS = {"area": 2, "second_moment": 4}
# What metric tables mean when they do not say, as powers of ten of SI: cm2, cm4 or 10^6 mm4.
_CUSTOMARY = {"area": (-6, -4, -3), "second_moment": (-12, -9, -8, -6)}
_ANY_POWER = 10.0 ** np.arange(-14, 10)
# Sloping flanges take this much off the sideways moment; another shape changes it by far more.
_SIDEWAYS_SLACK = 0.25
_UNHEADED_ROWS = range(3, 5000)  # fewer could match by chance, and more take too long to search


@dataclass(frozen=True)
class Listed:
    """A column's numbers, and the factors that may make them SI. It counts against a reading only
    if its heading is `sure` to mean that quantity."""

    values: Values
    scales: tuple[float, ...]
    sure: bool


@dataclass(frozen=True)
class Check:
    """The file's own values in SI, and for each row the logarithm of ours over theirs, or NaN."""

    area: Values | None
    second_moment: Values | None
    area_error: Floats
    moment_error: Floats
    sideways_error: Floats

    @classmethod
    def none(cls, count: int) -> "Check":
        """For rows that nothing can check."""
        return cls(None, None, *np.full((3, count), np.nan))

    @cached_property
    def misfit(self) -> Floats:
        """The larger error of each row."""
        return np.fmax(np.abs(self.area_error), np.abs(self.moment_error))

    @cached_property
    def cost(self) -> Floats:
        """For choosing between readings: the misfit, and what the sideways moment adds."""
        return self.misfit + np.fmax(np.abs(self.sideways_error) - _SIDEWAYS_SLACK, 0) / 2


class Published:
    """The columns that may check `reader`. With `search`, also those of no known heading."""

    def __init__(self, reader: SizeReader, search: bool) -> None:
        self._reader, self._table, self._rows = reader, reader.table, reader.rows
        self._search = search and len(self._rows) in _UNHEADED_ROWS
        self._areas, self._moments = (list(self._listed(key)) for key in _POWERS)

    def check(self, ours: Moments) -> Check:
        """Each quantity against the column and scale that suit it best, whichever its axis."""
        area = _nearest(self._areas, ours.area)
        choices = self._moments
        if area and _share(_error(ours.area, area)) > 0.5:  # a heading may have lost its 10^6
            choices = [
                replace(one, scales=(*one.scales, *_ANY_POWER)) if one.sure else one
                for one in choices
            ]
        upright = _nearest(choices, ours.upright)
        if not (area and upright) and not any(one.sure for one in self._areas + self._moments):
            area = upright = None
        others = [one for one in self._moments if one.sure and not _same_axis(one, upright)]
        sideways = _nearest(others, ours.sideways)
        if upright and not sideways and self._is_sideways(ours, upright):
            upright, sideways = None, upright
        errors = (_error(*pair) for pair in zip(ours, (area, upright, sideways), strict=True))
        return Check(area, upright, *errors)

    @staticmethod
    def _is_sideways(ours: Moments, only: Values) -> bool:
        """Whether the one second moment of a table is that about the other axis."""
        return _share(_error(ours.upright, only)) < 0.5 < _share(_error(ours.sideways, only))

    def _listed(self, key: str) -> Iterator[Listed]:
        table = self._table
        sizes = {values.column for values in self._reader.taken.values()}
        if key in table.options.columns:
            headed = table.candidates(key, self._rows)
        else:
            headed = [
                c for c in table.columns if c.recognised(table.fields[key]) and c not in sizes
            ]
        # Beside Iy, iy is a radius of gyration, and a may be a length.
        capitals = [
            column for column in headed if len(column.symbol) > 3 or not column.symbol.islower()
        ]
        found = [one for c in capitals or headed if (one := self._read(key, c, c in capitals))]
        yield from found
        if not found and self._search and key not in table.options.columns:
            others = (column for column in table.columns if not table.is_wanted(column))
            yield from filter(None, (self._read(key, c, False) for c in others if c not in sizes))

    def _read(self, key: str, column: Column, sure: bool) -> Listed | None:
        table, reading = self._table, self._table.reading(key, column)
        is_other = not reading.unit and is_unit(reading.doubt)
        if is_other or not is_filled(column, self._rows):
            return None
        try:
            if reading.unit or (table.given_unit(key) and not reading.doubt):
                return Listed(
                    table.values(key, column, self._rows),
                    (1.0,),
                    sure or bool(reading.unit and column.recognised(table.fields[key])),
                )
            values = table.as_written(key, column, self._rows)
        except (SweepError, UnsettledError):
            return None  # it is only a check, so nothing is refused for it
        if values.unit:
            return Listed(values, (1.0,), sure)
        if reading.doubt:
            return Listed(
                values, (*self._scales(key), *_ANY_POWER), sure and is_unit_text(reading.doubt)
            )
        return Listed(values, self._scales(key), sure)

    def _scales(self, key: str) -> tuple[float, ...]:
        """A power of the sizes' unit, and for metric sizes the customary ones too."""
        taken = self._reader.taken
        length = (taken.get("depth") or taken["diameter"]).unit.split(" and ")[0].split(" ")[-1]
        own = factor(length, "length") ** _POWERS[key] if length else 1.0
        customary = _CUSTOMARY[key] if length in ("mm", "m") else ()
        return own, *(10.0**power for power in customary)


def _error(ours: Floats, theirs: Values | None) -> Floats:
    if theirs is None:
        return np.full(len(ours), np.nan)
    with np.errstate(all="ignore"):
        return np.log(ours / np.where(theirs.numbers > 0, theirs.numbers, np.nan))


def _share(errors: Floats, within: float = TOLERANCE) -> float:
    """Of the rows that have an error, those in which it is small."""
    return float(np.sum(np.abs(errors) <= within) / max(np.isfinite(errors).sum(), 1))


def _nearest(choices: list[Listed], ours: Floats) -> Values | None:
    """The column and scale that agree in the most rows; if none does, the nearest that is sure."""
    ranked = []
    for listed in choices:
        errors = _error(ours, listed.values)
        errors = errors[np.isfinite(errors)]
        for place, scale in enumerate(listed.scales if errors.size else ()):
            off = errors - np.log(scale)
            if listed.sure or _share(off, 0.03) >= 0.8:
                merit = -round(_share(off), 1), round(float(np.median(np.abs(off))), 9), place
                ranked.append((merit, listed.values, scale))
    if not ranked:
        return None
    _, values, scale = min(ranked, key=lambda entry: entry[0])
    unit = values.unit if scale == 1 else ""
    return replace(values, numbers=values.numbers * scale, unit=unit)


def _same_axis(listed: Listed, upright: Values | None) -> bool:
    """Whether `listed` is `upright`, or its copy in another unit, as a second Ix is."""
    if upright is None or listed.values.column == upright.column:
        return True
    symbol = spelling(upright.column.symbol)
    return len(symbol) <= 3 and symbol == spelling(listed.values.column.symbol)
