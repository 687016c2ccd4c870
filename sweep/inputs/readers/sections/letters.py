"""Sizes that are headed by a bare letter, whose meaning depends on the shape and on the country."""

import re

import numpy as np

from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.table_reader import Floats, UserTable

# Web and flange: German and Russian; Japanese; Indian and older British; Canadian; Spanish;
# French and Italian; Chinese; and mixtures.
_PAIRS = [
    pair.split("/")
    for pair in "s/t t1/t2 t/T w/t e/e1 a/e d/t ts/tg S/T s/tf tw/t t/tf".split()  # noqa: SIM905
]
_LIPS = ("c", "C", "d", "D", "l", "L", "a")
_SINGLES = {"depth": ("a", "A", "side", "Side"), "width": ("A",), "thickness": ("s", "e", "S")}
_JOINT = re.compile(r"(?:[a-z]\w?[x*]){1,3}[a-z]\w?", re.IGNORECASE)
_CROSS = re.compile(" ?[xX×*] ?")


def mostly(values: Floats, low: float, high: float) -> bool:
    """Whether nine in ten of the values that are known lie in a range. Tables have misprints."""
    known = values[~np.isnan(values)]
    return bool(known.size and np.mean((low <= known) & (known <= high)) >= 0.9)


def ratio(above: Floats, below: Floats) -> Floats:
    """NaN where `below` is not above zero."""
    return above / np.where(below > 0, below, np.nan)


def lettered(table: UserTable, shape: str, rows: list[Row]) -> dict[str, Column]:
    """Columns for the keys of `shape` that no usual heading gives."""
    letters = _Letters(table, rows)
    if shape in ("i", "tee", "channel"):
        return letters.web_and_flange() | letters.root_and_toe()
    if shape in ("box", "tube", "angle", "cee", "zed"):
        found = letters.singles(("thickness",) if shape == "tube" else tuple(_SINGLES))
        found |= letters.root_and_toe() if shape == "angle" else {}
        return found | (letters.lip(found) if shape in ("cee", "zed") else {})
    return letters.singles(("depth",)) if shape == "rectangle" else {}


class _Letters:
    def __init__(self, table: UserTable, rows: list[Row]) -> None:
        self.table, self.rows = table, rows

    def web_and_flange(self) -> dict[str, Column]:
        """A pair of letters, if their numbers are like a web's and a flange's."""
        keys = ("web_thickness", "flange_thickness")
        widths = self._usual("width")
        for pair in _PAIRS if widths and any(map(self._lacks, keys)) else ():
            found = [
                self._usual(key) or self._headed(letter)
                for key, letter in zip(keys, pair, strict=True)
            ]
            if all(found) and found[0][0] != found[1][0] and all(self._headed(one) for one in pair):
                columns = (one[0] for one in (*found, widths))
                web, flange, width = map(self._numbers, (*keys, "width"), columns)
                if mostly(ratio(flange, web), 0.8, 3.5) and mostly(ratio(flange, width), 0, 0.35):
                    return {key: one[0] for key, one in zip(keys, found, strict=True)}
        return {}

    def root_and_toe(self) -> dict[str, Column]:
        """Some head the two radii R and r, or r and r1. The toe's is the smaller."""
        found, widths = self._usual("root_radius"), self._usual("width") or self._usual("depth")
        if len(found) == 2 and widths and self._lacks("toe_radius"):
            for root, toe in (found, found[::-1]):
                keys = ("root_radius", "toe_radius", "width")
                large, small, width = map(self._numbers, keys, (root, toe, widths[0]))
                if mostly(ratio(small, large), 0.2, 0.8) and mostly(ratio(large, width), 0, 0.23):
                    return {"root_radius": root, "toe_radius": toe}
        return {}

    def singles(self, keys: tuple[str, ...]) -> dict[str, Column]:
        """A capital A is an area, unless it is in a unit of length."""
        found: dict[str, Column] = {}
        for key in filter(self._lacks, keys):
            for column in (one for letter in _SINGLES[key] for one in self._headed(letter)):
                is_length = column.symbol != "A" or self.table.reading("depth", column).unit
                if is_length and column not in found.values():
                    found.setdefault(key, column)
        return found

    def lip(self, taken: dict[str, Column]) -> dict[str, Column]:
        """A letter whose numbers are several walls, and well under the width."""
        sizes = [
            [taken[key]] if key in taken else self._usual(key) for key in ("thickness", "width")
        ]
        if not self._lacks("lip") or not all(sizes):
            return {}
        wall, width = map(self._numbers, ("thickness", "width"), (found[0] for found in sizes))
        for column in (one for letter in _LIPS for one in self._headed(letter)):
            lip = self._numbers("depth" if column in self._usual("depth") else "lip", column)
            lip = np.where(lip > 0, lip, np.nan)
            if mostly(ratio(lip, wall), 2, 60) and mostly(ratio(lip, width), 0.1, 0.7):
                return {"lip": column}
        return {}

    def _usual(self, key: str) -> list[Column]:
        return [one for one in self.table.candidates(key, self.rows) if is_filled(one, self.rows)]

    def _lacks(self, key: str) -> bool:
        return key not in self.table.options.columns and not self._usual(key)

    def _headed(self, letter: str) -> list[Column]:
        return [
            column
            for column in self.table.columns
            if column.symbol == letter and column not in self.table.named_columns
            if not self.table.reading("depth", column).doubt and is_filled(column, self.rows)
        ]

    def _numbers(self, key: str, column: Column) -> Floats:
        """Of a column on trial for `key`. The depth's unit will do for that."""
        borrows = self.table.given_unit("depth") and not self.table.given_unit(key)
        return self.table.values("depth" if borrows else key, column, self.rows).numbers


def spread_joint_sizes(table: UserTable) -> None:
    """Give each size in a column such as "h x b" a column, if the table has no depth of its own."""
    rows = table.rows
    if any(table.candidates(key, rows) for key in ("depth", "diameter")):
        return
    joint = next((one for one in table.columns if _JOINT.fullmatch(one.symbol)), None)
    if joint is None:
        return
    table.forget_candidates()
    letters, start = _CROSS.split(joint.symbol), len(table.columns)
    unit = table.reading("depth", joint).unit
    known = {column.symbol for column in table.columns}
    places = [letters.index(letter) for letter in dict.fromkeys(letters) if letter not in known]
    for number, place in enumerate(places):
        table.columns.append(Column(start + number, letters[place], (unit.text,) if unit else ()))
    for row in rows:
        parts = _CROSS.split(row[joint.index])
        parts = parts if len(parts) == len(letters) else [""] * len(letters)
        row.cells[:] = [row[index] for index in range(start)] + [parts[place] for place in places]
