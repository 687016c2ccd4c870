"""The sizes of one family of sections: which column holds each, and on what grounds."""

import re
from fractions import Fraction

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.grids import Row
from sweep.inputs.readers.headings import Column, spelling
from sweep.inputs.readers.section_fields import AISC_LABELS, AISC_NOT_SIZES
from sweep.inputs.readers.section_shapes import Family
from sweep.inputs.readers.table_reader import Floats, UserTable, Values
from sweep.study.shapes import SHAPES
from sweep.units.names import Unit

_AS_WRITTEN = Unit("", Fraction(1))
# The thickness by which an inner dimension is told from the outer one that has the same letter.
_WALL_OF = {"depth": "flange_thickness", "width": "web_thickness", "diameter": "thickness"}


class SizeReader:
    """Reads `rows`, which are all of one `family`. `taken` has the column behind each key."""

    def __init__(self, table: UserTable, family: Family, rows: list[Row]) -> None:
        self.table, self.family, self.rows = table, family, rows
        self.taken: dict[str, Values] = {}
        self.sizes: dict[str, Floats] = {}
        self.remarks: list[str] = []

    def read(self) -> dict[str, Floats]:
        """Every key of the shape that the file gives, in SI."""
        shape = SHAPES[self.family.shape]
        for key in sorted(shape.required, key=lambda key: "thickness" not in key):
            self._read_required(key)
        for key in shape.optional:
            if values := self._read_optional(key):
                self.sizes[key] = values.numbers
        self._derive()
        return {
            key: self.sizes[key] for key in shape.required + shape.optional if key in self.sizes
        }

    def columns(self, key: str) -> list[Column]:
        """The candidates for `key`, less those that there are grounds to rule out."""
        found = self.table.candidates(key, self.rows)
        if key not in self.table.options.columns:
            if any(AISC_LABELS.is_named(column.heading) for column in self.table.columns):
                found = [column for column in found if column.heading not in AISC_NOT_SIZES]
            found = [column for column in found if self._stem(key, column) == "tdes"] or found
        found = self._in_one_system(key, found)
        if len(found) > 1 and _WALL_OF.get(key) in self.sizes:
            found = self._outermost(key, found)
        return found

    def as_written(self, key: str, column: Column) -> Floats:
        """The numbers of a column, whatever their unit."""
        return self.table.values(key, column, self.rows, _AS_WRITTEN).numbers

    def _stem(self, key: str, column: Column) -> str:
        return spelling(self.table.reading(key, column).stem)

    def _read_required(self, key: str) -> None:
        source, found = key, self.columns(key)
        if not found and self.family.shape == "box" and "thickness" in key:
            source, found = "thickness", self.columns("thickness")
        hint = f' (the rows were taken as shape "{self.family.shape}")'
        self.taken[key] = self.table.require(source, self.rows, found, hint)
        self.sizes[key] = self.taken[key].numbers

    def _read_optional(self, key: str) -> Values | None:
        found = self.columns(key)
        if key == "corner_radius":
            found = [column for column in found if not self._is_gyration(column)]
        values = self.table.pick(key, self.rows, found)
        if values:
            bad = values.numbers < 0 if key.endswith("radius") else values.numbers <= 0
            need = "zero or more" if key.endswith("radius") else "above zero"
            self.table.accept(key, values, self.rows, ~bad, need)
            self.taken[key] = values
        return values

    def _is_gyration(self, column: Column) -> bool:
        """Tables of square tubes use r for the radius of gyration, near 0.39 of the depth."""
        if (
            self._stem("corner_radius", column) != "r"
            or "corner_radius" in self.table.options.columns
        ):
            return False
        radius = self.table.values("corner_radius", column, self.rows).numbers
        return _mostly(radius / self.sizes["depth"], 0.3, 0.42)

    def _in_one_system(self, key: str, found: list[Column]) -> list[Column]:
        """Of two columns that state no unit and differ by 25.4, the one in the user's unit."""
        bare = [column for column in found if not self.table.reading(key, column).unit]
        if len(bare) < 2:
            return found
        numbers = {column: self.as_written(key, column) for column in bare}
        unit = self.table.given_unit(key)
        for inches in bare:
            for metric in bare:
                if _mostly(_ratio(numbers[metric], numbers[inches]), 24.4, 26.4):
                    if not unit or unit.text not in ("in", "mm"):
                        raise SweepError(
                            f"{inches} is there in inches and in millimetres, with no unit "
                            'stated; set unit = "in" or unit = "mm" to choose'
                        )
                    if self._stem(key, inches) == self._stem(key, metric):
                        other = metric if unit.text == "in" else inches
                        found = [column for column in found if column != other]
        return found

    def _outermost(self, key: str, found: list[Column]) -> list[Column]:
        """Drop a column that is another less its two walls and fillets, as d is to h."""
        numbers = {column: self.table.values(key, column, self.rows).numbers for column in found}
        wall = self.sizes[_WALL_OF[key]]
        return [
            inner
            for inner in found
            if not any(
                _mostly(_ratio(numbers[outer] - numbers[inner], wall), 1.8, 8) for outer in found
            )
        ]

    def _derive(self) -> None:
        shape = self.family.shape
        if shape == "rectangle":
            self._join_boards()
        elif shape == "rigidity":
            self._check_shear_rigidity()
        elif self.family.bent and "corner_radius" not in self.sizes:
            self.sizes["corner_radius"] = 2 * self.sizes["web_thickness"]
            self.remarks.append("corner_radius as twice the wall")
        elif "root_radius" in SHAPES[shape].optional and "root_radius" not in self.sizes:
            if not self.family.tapered and (toe := self._read_optional("kdes")):
                self.sizes["root_radius"] = np.maximum(
                    toe.numbers - self.sizes["flange_thickness"], 0
                )
                self.remarks.append("root_radius as kdes less the flange")
            else:
                self.remarks.append("no root_radius")

    def _check_shear_rigidity(self) -> None:
        given = [key for key in ("GA", "K") if key in self.sizes]
        if not given:
            raise self.table.missing("GA", ", or that of K")
        if len(given) == 2:
            raise SweepError('both GA and K are there; leave one out, as in columns = { K = "" }')
        values = self.taken[given[0]]
        self.table.accept(given[0], values, self.rows, values.numbers > 0, "above zero")

    def _join_boards(self) -> None:
        """Boards side by side act as one of their joint width."""
        values = self._read_optional("boards")
        if not values:
            return
        count = np.nan_to_num(values.numbers, nan=1.0)
        if "boards" not in self.table.options.columns and not self._names_confirm(count):
            raise SweepError(
                f"{values.column} may count boards side by side; set columns = "
                f'{{ boards = {values.column} }} to multiply the width by it, or {{ boards = "" }}'
            )
        self.sizes["width"] = self.sizes["width"] * count
        self.remarks.append("width times boards")

    def _names_confirm(self, count: Floats) -> bool:
        """Whether each row of several boards has a name such as 2/90x45, of the same numbers."""
        depth, width = (self.as_written(key, self.taken[key].column) for key in ("depth", "width"))
        return all(
            any(
                sorted(map(float, re.findall(r"\d+(?:\.\d+)?", cell)))
                == sorted([count[index], depth[index], width[index]])
                for cell in self.rows[index].cells
            )
            for index in np.flatnonzero(count != 1)
        )


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > 0, below, np.nan)


def _mostly(values: Floats, low: float, high: float) -> bool:
    """Whether nine in ten of the values that are known lie in a range. Tables have misprints."""
    known = values[~np.isnan(values)]
    return bool(known.size and np.mean((low <= known) & (known <= high)) >= 0.9)
