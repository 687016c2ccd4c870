"""The beam, model, material and section of a case, in words for a caption."""

import math

import numpy as np

from sweep.display.figures import shortened
from sweep.display.text import figure, quantity
from sweep.engine.source import Array
from sweep.study.study import Study
from sweep_kernels.beams import items as it

LONGEST_NAME = 70
MOST_PARTS = 6

_PARTS = {
    it.LENGTH: "end at {start}",
    it.PIN: "pin at {start}",
    it.FIXED: "fixed at {start}",
    it.GUIDED: "guided at {start}",
    it.SPRING: "spring of {value} at {start}",
    it.HINGE: "hinge at {start}",
    it.SEGMENT: "EI and GA times {value}{extent}",
    it.POINT: "{value} at {start}",
    it.MOMENT: "{value} at {start}",
    it.DISTRIBUTED: "{value}{extent}",
    it.TOTAL: "{value} spread evenly{extent}",
    it.SELF_WEIGHT: "self-weight",
}
_VALUE_KINDS = {
    it.SPRING: "stiffness",
    it.POINT: "force",
    it.MOMENT: "moment",
    it.DISTRIBUTED: "line_load",
    it.TOTAL: "force",
}


def noun(axis: str) -> str:
    """The name of an axis or a coordinate, for people."""
    return axis.replace("_", " ")


def percent(fraction: float) -> str:
    """A share as "12.5%"."""
    return quantity(fraction, "fraction", "si")


def entry_text(study: Study, axis: str, index: int, system: str) -> str:
    """The label of one entry of an axis, and the figures that a label may hide."""
    label = study.labels()[axis][index]
    if axis == "span":
        return quantity(label, "span", system)
    details = entry_details(study, axis, index, system)
    return shortened(label, LONGEST_NAME) + (f" ({details})" if details else "")


def entry_details(study: Study, axis: str, index: int, system: str) -> str:
    """A beam's supports and loads, or a material's moduli; "" for other axes."""
    if axis == "beam":
        items = study.beams.items_of(index)
        more = [f"{len(items) - MOST_PARTS:,} more"] if len(items) > MOST_PARTS else []
        return ", ".join([_part_text(item, system) for item in items[:MOST_PARTS]] + more)
    if axis != "material":
        return ""
    if math.isnan(study.materials.E[index]):
        return "as each section states"
    moduli = {"E": study.materials.E[index], "G": study.materials.G[index]}
    return ", ".join(f"{key} = {quantity(v, 'modulus', system)}" for key, v in moduli.items())


def _part_text(item: Array, system: str) -> str:
    kind = int(item[it.KIND])
    start = _position(item[it.START], item[it.START_METRES], system)
    end = _position(item[it.END], item[it.END_METRES], system)
    measure = _VALUE_KINDS.get(kind, "number")
    values = [quantity(value, measure, system) for value in item[it.VALUE : it.FACTOR]]
    value = values[0]
    if kind == it.SEGMENT or (kind == it.DISTRIBUTED and values[0] != values[1]):
        value = (" and " if kind == it.SEGMENT else " to ").join(values)
    extent = "" if (start, end) == ("0", "the end") else f" from {start} to {end}"
    return _PARTS[kind].format(start=start, value=value, extent=extent)


def _position(in_spans: float, in_metres: float, system: str) -> str:
    if np.isnan(in_spans + in_metres):
        return "the end"
    if in_metres:
        return quantity(in_metres, "span", system)
    return {0.0: "0", 1.0: "L"}.get(in_spans, f"{figure(in_spans)} L")
