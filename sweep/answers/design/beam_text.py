"""A beam's parts and a check's factors in words, for the heading of a table or a caption."""

from collections.abc import Sequence

import numpy as np

from sweep.display.text import STATED_DIGITS, figure, stated
from sweep.engine.source import Array
from sweep.study.checks import Check, sum_text
from sweep_kernels import items as it

LOADS = (
    it.POINT, it.MOMENT, it.DISTRIBUTED, it.TOTAL, it.SELF_WEIGHT, it.SETTLEMENT, it.THERMAL,
    it.AXLE,
)  # fmt: skip
MOST_PINS = 4  # that are listed, of a row at whole spans

_PARTS = {
    it.LENGTH: "end at {start}",
    it.PIN: "pin at {start}",
    it.FIXED: "fixed at {start}",
    it.GUIDED: "guided at {start}",
    it.SPRING: "spring of {value} at {start}",
    it.HINGE: "hinge at {start}",
    it.SEGMENT: "EI and GA times {value}{extent}",
    it.TAPER: "depth times {value} at {start}",
    it.POINT: "{value} at {start}",
    it.MOMENT: "{value} at {start}",
    it.DISTRIBUTED: "{value}{extent}",
    it.TOTAL: "{value} spread evenly{extent}",
    it.SELF_WEIGHT: "self-weight",
    it.SETTLEMENT: "settlement of {value} at {start}",
    it.THERMAL: "bottom less top temperature {value}{extent}",
    it.AXLE: "moving axle of {value}",
}
_VALUE_KINDS = {
    it.SPRING: "stiffness",
    it.POINT: "force",
    it.AXLE: "force",
    it.MOMENT: "moment",
    it.TOTAL: "force",
    it.SETTLEMENT: "size",
}


def stated_values(item: Array) -> tuple[str, list[float]]:
    """The kind of a part's values, and the one or two of them that its config states, in SI."""
    kind, first, second = int(item[it.KIND]), float(item[it.VALUE]), float(item[it.END_VALUE])
    if kind == it.DISTRIBUTED:
        spacing = float(item[it.SPACING])
        values = [value / (spacing or 1) for value in dict.fromkeys([first, second])]
        return "area_load" if spacing else "line_load", values
    if kind == it.THERMAL:
        return "temperature", [second]
    return _VALUE_KINDS.get(kind, "number"), [first, second] if kind == it.SEGMENT else [first]


def part_text(item: Array, system: str, value: str = "") -> str:
    """One support, load or other part. `value` takes the place of its own."""
    kind, (measure, values) = int(item[it.KIND]), stated_values(item)
    start = _position(item[it.START], item[it.START_METRES], system)
    end = _position(item[it.END], item[it.END_METRES], system)
    texts = (stated(one, measure, system) for one in values)
    value = value or (" and " if kind == it.SEGMENT else " to ").join(texts)
    extent = "" if (start, end) == ("0", "the end") else f" from {start} to {end}"
    text = _PARTS[kind].format(start=start, value=value, extent=extent)
    if kind == it.SPRING and not item[it.VALUE]:
        text = f"{'guided' if item[it.END_VALUE] else 'free'} at {start}"
    if kind in (it.PIN, it.SPRING, it.HINGE) and item[it.END_VALUE]:
        stiffness = stated(item[it.END_VALUE], "rotational_stiffness", system)
        text += f" with a rotational spring of {stiffness}"
    if kind == it.AXLE and item[it.END_METRES]:
        text += f" at {stated(item[it.END_METRES], 'span', system)} behind the first"
    if kind == it.THERMAL and item[it.END_VALUE]:
        expansion = stated(item[it.VALUE] / item[it.END_VALUE], "expansion", system)
        text += f" with an expansion of {expansion}"
    return text


def load_text(item: Array, cases: Sequence[str], system: str, value: str = "") -> str:
    """A load with its case and pattern: "live 40 psf on the worst bays"."""
    case = cases[int(item[it.CASE])] if item[it.CASE] >= 0 else ""
    named = "" if not case or case.startswith("loads[") else f"{case} "
    return named + part_text(item, system, value) + " on the worst bays" * bool(item[it.PATTERN])


def structure_texts(items: Array, system: str) -> list[str]:
    """All of a beam but its loads. A long row of pins at whole spans is one phrase."""
    parts = items[~np.isin(items[:, it.KIND], LOADS)]
    plain = (parts[:, it.KIND] == it.PIN) & ~parts[:, [it.START_METRES, it.END_VALUE]].any(axis=1)
    pins = parts[plain, it.START]
    if len(pins) < MOST_PINS or not np.array_equal(pins, np.arange(len(pins))):
        return [part_text(item, system) for item in parts]
    row = f"pins at each L from 0 to {len(pins) - 1} L"
    return [row, *(part_text(item, system) for item in parts[~plain])]


def combination_text(check: Check) -> str:
    """The loads that act in a check: "1.35 × dead + 1.5 × live", and what of them is sustained."""
    slip = f", with slip moduli times {check.slip_factor:.6g}" * (check.slip_factor != 1)
    if check.sustained and not check.factors:
        return f"only the creep under {sum_text(check.sustained)}{slip}"
    creep = f", with creep under {sum_text(check.sustained)}" if check.sustained else ""
    return (check.acting or "every load once") + creep + slip


def _position(in_spans: float, in_metres: float, system: str) -> str:
    if np.isnan(in_spans + in_metres):
        return "the end"
    spans = {0.0: "0", 1.0: "L"}.get(in_spans, f"{figure(in_spans, STATED_DIGITS)} L")
    if not in_metres:
        return spans
    length = stated(in_metres, "span", system)
    return f"{spans} + {length}".replace("+ -", "- ") if in_spans else length
