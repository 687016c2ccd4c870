"""The area and second moment that a table publishes, against which ours are checked."""

from fractions import Fraction

import numpy as np

from sweep.inputs.readers.headings import Column, spelling
from sweep.inputs.readers.section_sizes import SizeReader
from sweep.inputs.readers.table_reader import Floats, Values
from sweep.units.names import Unit, read_unit

_POWERS = {"area": 2, "second_moment": 4}
# What tables of millimetres mean when they do not say: cm2, and cm4 or thousands or millions.
_CUSTOMARY_SCALES = {"area": (0, 2), "second_moment": (0, 3, 4, 6)}


def published(reader: SizeReader, key: str) -> Values | None:
    """The file's "area" or "second_moment". It is only a check, so no row is left out for it."""
    found = _candidates(reader, key)
    if not found or reader.family.shape == "rigidity":
        return None
    column, table = found[0], reader.table
    if table.reading(key, column).unit or table.given_unit(key):
        return table.values(key, column, reader.rows)
    unit = _customary_unit(reader, key, column)
    return table.values(key, column, reader.rows, unit) if unit else None


def _outer(reader: SizeReader) -> Values:
    return reader.taken.get("depth") or reader.taken["diameter"]


def _candidates(reader: SizeReader, key: str) -> list[Column]:
    """The likeliest first: Ix before Iy, and columns that repeat in the block that was read."""
    table = reader.table
    found = table.candidates(key, reader.rows)
    if key in table.options.columns or reader.family.shape == "rigidity":
        return found
    readings = {column: table.reading(key, column) for column in found}
    # With no unit to tell, iy is a radius of gyration.
    found = [
        c for c in found if readings[c].unit or readings[c].stem[:2] not in ("i", "ix", "iy", "i_")
    ]
    found = [c for c in found if spelling(readings[c].stem) in ("ix", "ixx")] or found
    outer = _outer(reader).column
    block = sum(c.heading == outer.heading for c in table.columns[: outer.index])
    return found[block:]


def _customary_unit(reader: SizeReader, key: str, column: Column) -> Unit | None:
    """A power of the sizes' unit, times the customary scale that is nearest to a rough value."""
    length = _outer(reader).unit
    if " " in length or not length:
        return None
    unit = read_unit(f"{length}{_POWERS[key]}", key)
    with np.errstate(all="ignore"):
        orders = np.log10(
            _rough(reader.sizes, key) / reader.as_written(key, column) / float(unit.size)
        )
    orders = orders[np.isfinite(orders)]
    if length != "mm" or not orders.size:
        return unit
    scale = min(_CUSTOMARY_SCALES[key], key=lambda scale: abs(scale - np.median(orders)))
    return Unit(f"1e{scale} {unit.text}", unit.size * Fraction(10) ** scale) if scale else unit


def _rough(sizes: dict[str, Floats], key: str) -> Floats:
    """Within a factor of about two for every shape."""
    depth = sizes["depth"] if "depth" in sizes else sizes["diameter"]
    if "web_thickness" in sizes:
        area = (
            1.5 * sizes["width"] * sizes["flange_thickness"] + 1.4 * depth * sizes["web_thickness"]
        )
    else:
        area = (
            3 * depth * sizes["thickness"]
            if "thickness" in sizes
            else 0.7 * depth * sizes.get("width", depth)
        )
    return area if key == "area" else 0.11 * area * depth**2
