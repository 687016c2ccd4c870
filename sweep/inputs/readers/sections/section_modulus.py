"""The elastic section modulus of a catalogue that gives no sizes but the depth.

Z and S are the elastic and the plastic modulus in Britain, and the other way round in America. So
the numbers decide: I over the least elastic modulus is from half the depth to the whole.
"""

import re

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.sections.letters import mostly, ratio
from sweep.inputs.readers.tables.column_finder import is_filled
from sweep.inputs.readers.tables.headings import Column, Field, spelling
from sweep.inputs.readers.tables.table_reader import Floats, UnsettledError, UserTable, Values
from sweep.study.shape_rules import MODULUS_ROUNDING

KEY = "section_modulus"
# Alone, these letters are also a thickness, a width and a weight.
_LETTERS = Field(KEY, "Z|S|W")


def modulus_columns(table: UserTable, rows: list[Row]) -> list[Column]:
    """The columns that may hold it."""
    found = table.candidates(KEY, rows)
    if KEY not in table.options.columns:
        found += [
            column
            for column in table.candidates(KEY, rows, _LETTERS)
            if column.symbol == "Z" or table.reading(KEY, column).unit or table.given_unit(KEY)
        ]
    return [column for column in found if is_filled(column, rows)]


def elastic_about_bending(
    table: UserTable, rows: list[Row], second_moment: Values, depth: Floats | None
) -> list[Column]:
    """Of several moduli, the least that suits the second moment and the depth."""
    found = modulus_columns(table, rows)
    axis = _axis(second_moment.column)
    found = [column for column in found if axis and _axis(column) == axis] or found
    if len(found) < 2 or depth is None:
        return found
    shares = {
        column: ratio(second_moment.numbers, depth * table.values(KEY, column, rows).numbers)
        for column in found
    }
    able = [column for column in found if mostly(shares[column], 0.5 / MODULUS_ROUNDING, 1)]
    return [max(able, key=lambda column: float(np.nanmedian(shares[column])))] if able else found


def is_far_from_solid(table: UserTable, rows: list[Row]) -> bool:
    """Whether the second moments are far below those of rectangles of the width and the depth."""
    try:
        width, depth, second_moment = (
            table.values(key, table.candidates(key, rows)[0], rows).numbers
            for key in ("width", "depth", "second_moment")
        )
    except (SweepError, UnsettledError, IndexError):
        return False
    sideways = mostly(ratio(second_moment, depth * width**3 / 12), 0.95, 1.05)
    return not sideways and mostly(ratio(second_moment, width * depth**3 / 12), 0.01, 0.8)


def _axis(column: Column) -> str:
    letters = re.search("(?<=.)([xyz])\\1?$", spelling(column.symbol))
    return letters[1] if letters else ""
