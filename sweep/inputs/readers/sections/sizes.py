"""The sizes of one family of sections: which column holds each, and on what grounds."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.sections.families import Family
from sweep.inputs.readers.sections.fields import AISC_LABELS, AISC_NOT_SIZES
from sweep.inputs.readers.sections.letters import lettered, mostly, ratio
from sweep.inputs.readers.sections.section_modulus import elastic_about_bending
from sweep.inputs.readers.sections.shapes import has_unknown_size, has_unread_size
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column, spelling
from sweep.inputs.readers.tables.table_reader import Floats, UnsettledError, UserTable, Values
from sweep.study.shapes import SHAPES

# The thickness by which an inner dimension is told from the outer one that has the same letter.
_WALL_OF = {"depth": "flange_thickness", "width": "web_thickness", "diameter": "thickness"}
# The keys whose columns a size takes if it has none of its own, for shapes of one thickness.
_STAND_INS = {
    "web_thickness": ("thickness",),
    "flange_thickness": ("thickness",),
    "thickness": ("web_thickness", "flange_thickness"),
    "diameter": ("depth", "width"),
}
_OTHER_SIDE = {"depth": "width", "width": "depth"}


@dataclass
class SizeReader:
    """Reads `rows` as `shape`, on trial: what it has to say stays in its `table`'s own report.

    `taken` has the column behind each key. `assumed` are warnings, and `unproven` is a refusal,
    unless the file's area or second moment bears the reading out.
    """

    table: UserTable
    family: Family
    shape: str
    rows: list[Row]
    taken: dict[str, Values] = field(default_factory=dict)
    sizes: dict[str, Floats] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    unproven: SweepError | None = None
    letters: dict[str, Column] = field(default_factory=dict)

    def read(self) -> "SizeReader":
        """Every key of the shape that the file gives, in SI."""
        self.table = self.table.on_trial()
        self.letters = lettered(self.table, self.shape, self.rows)
        shape = SHAPES[self.shape]
        for key in sorted(shape.required, key=lambda key: "thickness" not in key):
            self._read_required(key)
        for key in shape.optional:
            read = self._section_modulus if key == "section_modulus" else self.optional
            if key in self.table.fields and (values := read(key)):
                self.sizes[key] = values.numbers
        self._derive()
        keys = shape.required + shape.optional
        self.sizes = {key: self.sizes[key] for key in keys if key in self.sizes}
        return self

    def columns(self, key: str) -> list[Column]:
        """The candidates for `key`, less those that there are grounds to rule out."""
        if key in self.letters:
            return [self.letters[key]]
        found = self.table.candidates(key, self.rows)
        if key == "section_modulus":
            moments, depth = self.taken["second_moment"], self.sizes.get("depth")
            return elastic_about_bending(self.table, self.rows, moments, depth)
        if key not in self.table.options.columns:
            found = [column for column in found if column not in self.letters.values()]
            if self._is_aisc:
                found = [column for column in found if column.heading not in AISC_NOT_SIZES]
            found = [column for column in found if self._stem(key, column) == "tdes"] or found
            if key == "second_moment":
                found = self._for_bending(found)
        found = self._in_one_system(key, found)
        if len(found) > 1 and _WALL_OF.get(key) in self.sizes:
            found = self._outermost(key, found)
        return found

    def optional(self, key: str) -> Values | None:
        """A key that rows may lack. Some tables write 0 for nothing."""
        found = self.columns(key)
        if key == "corner_radius":
            found = [column for column in found if not self._is_gyration(column)]
        may_be_zero = key.endswith("radius") or key == "lip"
        if not may_be_zero:
            found = [column for column in found if is_filled(column, self.rows)]
        values = self.table.pick(key, self.rows, found)
        if values:
            self.table.accept(key, values, self.rows, ~(values.numbers < 0), "zero or more")
            if not may_be_zero:
                values = replace(
                    values, numbers=np.where(values.numbers > 0, values.numbers, np.nan)
                )
            self.taken[key] = values
        return values

    def _section_modulus(self, key: str) -> Values | None:
        """A table that has areas too can do without one that is in doubt."""
        try:
            return self.optional(key)
        except (SweepError, UnsettledError) as doubt:
            if key in self.table.options.columns or "area" not in self.sizes:
                raise
            self.table.report.cautions.append(f"{key} was not read: {doubt}")
            return None

    def as_written(self, key: str, column: Column) -> Floats:
        """The numbers of a column, whatever their unit."""
        return self.table.as_written(key, column, self.rows).numbers

    @property
    def _is_aisc(self) -> bool:
        return any(AISC_LABELS.is_named(column.heading) for column in self.table.columns)

    def _stem(self, key: str, column: Column) -> str:
        return spelling(self.table.reading(key, column).stem)

    def _has(self, key: str) -> bool:
        return any(is_filled(column, self.rows) for column in self.columns(key))

    def _read_required(self, key: str) -> None:
        hint = f' (the rows were taken as shape "{self.shape}")'
        source = key
        if not self._has(key) and key not in self.table.options.columns:
            source = self._stand_in(key) or self._other_side(key, hint) or key
        self.taken[key] = self.table.require(source, self.rows, self.columns(source), hint)
        self.sizes[key] = self.taken[key].numbers

    def _stand_in(self, key: str) -> str | None:
        """Another key with the same meaning for this shape. If there are two, they must agree."""
        is_flanged = self.shape in ("i", "tee", "channel")
        if self.table.has_doubt(key) or (is_flanged and not self._has_one_thickness()):
            return None
        others = [other for other in _STAND_INS.get(key, ()) if self._has(other)]
        if (
            others == ["web_thickness"]
            and "channel" in self.family.shapes
            and self._may_be_rolled()
        ):
            return None
        numbers = [self.as_written(other, self.columns(other)[0]) for other in others]
        return others[0] if others and mostly(ratio(numbers[0], numbers[-1]), 1, 1) else None

    def _may_be_rolled(self) -> bool:
        """A channel with a web thickness is no cee while its flange's may be in another column."""
        is_unread = self.table.has_doubt("flange_thickness") or has_unread_size(
            self.table, self.rows
        )
        return is_unread and not self._has("lip")

    def _has_one_thickness(self) -> bool:
        """Small rolled and extruded tees have a flange as thick as their web."""
        is_tee = self.shape == "tee" and self.family.shapes == ("tee",)
        others = self._has("web_thickness") or self._has("flange_thickness")
        return is_tee and not others and not has_unknown_size(self.table, self.rows)

    def _other_side(self, key: str, hint: str) -> str | None:
        """A square section, or an equal angle, may be listed by one side."""
        other = _OTHER_SIDE.get(key)
        if not other or self.shape not in ("rectangle", "box", "angle") or not self._has(other):
            return None
        if self.table.has_doubt(key):
            return None
        self.remarks.append(f"{key} equal to {other}")
        if self.family.square or self.columns(other)[0].symbol.lower() == "side":
            return other
        if self.shape == "rectangle" or has_unknown_size(self.table, self.rows):
            self.unproven = self.table.missing(key, hint)
        self.assumed.append(f"no column gives their {key}, so it was taken equal to the {other}")
        return other

    def _for_bending(self, found: list[Column]) -> list[Column]:
        """Of several second moments the first, if it is the largest, as a major axis is."""
        found = [column for column in found if column.symbol[:1] != "i"] or found
        numbers = [self.as_written("second_moment", column) for column in found]
        units = {self.table.reading("second_moment", column).unit for column in found}
        is_first = all(mostly(ratio(other, numbers[0]), 0, 1) for other in numbers[1:])
        return found[:1] if is_first and len(units) == 1 else found

    def _is_gyration(self, column: Column) -> bool:
        """Tables of square tubes use r for the radius of gyration, near 0.39 of the depth."""
        if (
            self._stem("corner_radius", column) != "r"
            or "corner_radius" in self.table.options.columns
        ):
            return False
        radius = self.table.values("corner_radius", column, self.rows).numbers
        return mostly(ratio(radius, self.sizes["depth"]), 0.3, 0.42)

    def _in_one_system(self, key: str, found: list[Column]) -> list[Column]:
        """Of two columns that state no unit and differ by 25.4, the one in the user's unit."""
        bare = [column for column in found if not self.table.reading(key, column).unit]
        if len(bare) < 2:
            return found
        numbers = {column: self.as_written(key, column) for column in bare}
        unit = self.table.given_unit(key)
        for inches in bare:
            for metric in bare:
                if mostly(ratio(numbers[metric], numbers[inches]), 24.4, 26.4):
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
                mostly(ratio(numbers[outer] - numbers[inner], wall), 1.8, 8) for outer in found
            )
        ]

    def _derive(self) -> None:
        if self.shape == "rectangle":
            self._join_boards()
        elif self.shape == "rigidity":
            self._check_shear_rigidity()
        elif self.shape == "angle":
            self._stand_angle_up()
        elif self.shape in ("cee", "zed") and "lip" not in self.sizes:
            self.remarks.append("no lip")
            if "lip" not in self.table.options.columns:
                self.assumed.append(
                    'no column gives a lip; set columns = { lip = "HEADING" }, or "" for none'
                )

    def _stand_angle_up(self) -> None:
        """AISC's d is the shorter leg, though its names and its Ix have the longer one upright."""
        if self._is_aisc and not self.table.options.columns.keys() & {"depth", "width"}:
            legs = self.sizes["depth"], self.sizes["width"]
            self.sizes["depth"], self.sizes["width"] = np.maximum(*legs), np.minimum(*legs)
            self.remarks.append("the longer leg upright")

    def _check_shear_rigidity(self) -> None:
        given = [key for key in ("GA", "K") if key in self.sizes]
        if len(given) == 2:
            raise SweepError('both GA and K are there; leave one out, as in columns = { K = "" }')

    def _join_boards(self) -> None:
        """Boards side by side act as one of their joint width."""
        values = self.optional("boards")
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
