"""Sweepable values: one value, a list or a range, converted to SI."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys import ranges
from sweep.inputs.keys.log_ranges import log_range
from sweep.inputs.keys.typed_values import dimension_typed, typed_array, typed_value
from sweep.study import size_limits
from sweep.units.arrays import is_array

Sign = Literal["positive", "not negative", "any"]
Floats = NDArray[np.float64]
# Keys that take either of two dimensions, and what to say if one key's values mix them.
_MIXED = {
    "position": "bare numbers and lengths are mixed; give all in spans or all with units",
    "spread_load": "line loads and area loads are mixed; give all per length or all per area",
}


@dataclass(frozen=True, eq=False)
class Swept:
    """The values of one key. Numbers are SI; `unit` is the one typed, or "" if there is none.

    `repeats` counts the values that were listed again, and dropped. Where they name parameters,
    each stands for one in each of so many `designs`.
    """

    values: NDArray[Any]
    unit: str = ""
    dimension: str = "number"
    repeats: int = 0
    designs: int = 1

    def __len__(self) -> int:
        return len(self.values)

    def texts(self, before: str = "", after: str = "") -> list[str]:
        """Each value for a label, between two texts, in the unit that was typed but without it."""
        if self.values.dtype == object:
            return [before + text + after for text in self.values]
        scale = units.factor(self.unit, self.dimension) if self.unit else 1.0
        # One call formats them all, which is much quicker than a call for each.
        form = f"{before.replace('%', '%%')}%.10g{after.replace('%', '%%')}\0"
        return (form * len(self) % tuple((self.values / scale).tolist())).split("\0")[:-1]


def read_one(raw: object, dimension: str, sign: Sign = "any") -> tuple[float, str]:
    """One value in SI and the unit that it was typed in.

    The dimension "position" takes a bare number (in spans) or a length, and "spread_load" a
    force per length or per area.
    """
    if is_array(raw):
        values, unit = _read_array(raw, dimension, sign)
        if len(values) > 1:
            raise SweepError(f"expected one value, not {len(values):,}")
        return float(values[0]), unit
    value, unit = typed_value(raw, dimension)
    check_value(value, sign, raw)
    return value, unit


def check_value(value: float, sign: Sign, shown: object) -> None:
    """Refuse a value of the wrong sign, or of a size that the kernels cannot take."""
    if (sign == "positive" and value <= 0) or (sign == "not negative" and value < 0):
        need = "above zero" if sign == "positive" else "zero or more"
        raise SweepError(f"{shown} must be {need}")
    if value and not size_limits.SMALLEST <= abs(value) <= size_limits.LARGEST:
        raise SweepError(
            f"{shown} is outside {size_limits.SMALLEST:g} to {size_limits.LARGEST:g} in SI units; "
            "check the number and its unit"
        )


def _read_array(raw: object, dimension: str, sign: Sign) -> tuple[Floats, str]:
    values, unit = typed_array(raw, dimension)
    sizes = np.abs(values)
    # If any value is at fault, one of these is. The first NaN counts as the least.
    for place in (values.argmin(), sizes.argmax(), np.where(sizes, sizes, np.inf).argmin()):
        which = f"value {place + 1:,} of {len(values):,}"
        if np.isnan(values[place]):
            raise SweepError(f"{which} is NaN; leave it out, or give the values in [rows]")
        check_value(values[place], sign, f"{which}, {values[place]:g}{' in SI' * bool(unit)},")
    return values, unit


def entries_of(raw: Any) -> list[Any]:
    """The values, ranges and arrays that a key is given."""
    is_list = isinstance(raw, list | tuple | range) or getattr(raw, "ndim", 0) > 0
    entries = list(raw) if is_list and not is_array(raw) else [raw]
    if not entries:
        raise SweepError("the list is empty; give at least one value")
    return entries


def is_range(entry: object) -> bool:
    """Whether an entry of a key is a range."""
    return isinstance(entry, Mapping) and not is_array(entry)


def read_swept(raw: object, dimension: str, sign: Sign) -> Swept:
    """A value, a range, an array, or a list of those, in the order given."""
    if isinstance(raw, str | float | int):
        value, unit = read_one(raw, dimension, sign)
        return Swept(np.array([value]), unit, _dimension_of(unit, dimension))
    parts: list[Any] = []
    typed: list[str] = []
    listed, taken = [], 0
    for entry in entries_of(raw):
        values, unit = read_entry(entry, dimension, sign, taken)
        parts.append(values)
        listed += [] if is_range(entry) else [values]
        typed.append(unit)
        taken += len(values)
    values = _without_repeats(np.concatenate(parts))
    repeats = taken - len(values)
    if repeats and len(listed) < len(parts):
        repeats = count_repeats(listed)
    return Swept(values, typed[0], _common(typed, dimension), repeats)


def read_entry(entry: Any, dimension: str, sign: Sign, taken: int) -> tuple[Any, str]:
    """The values of one entry of a key that has `taken` so far, and their unit."""
    if is_range(entry):
        return _read_range(entry, dimension, sign, taken)
    if is_array(entry):
        values, unit = _read_array(entry, dimension, sign)
        ranges.check_length(taken + len(values))
        return values, unit
    value, unit = read_one(entry, dimension, sign)
    return [value], unit


def count_repeats(parts: list[Any]) -> int:
    """How many of the values in `parts` stand there a second time."""
    return sum(map(len, parts)) - len(np.unique(np.concatenate(parts), axis=0)) if parts else 0


def _without_repeats(values: Floats) -> Floats:
    """Keep the first of equal values, as where one range ends and the next begins."""
    if np.all(values[1:] > values[:-1]):
        return values
    return values[np.sort(np.unique(values, return_index=True)[1])]


@lru_cache(maxsize=256)
def _dimension_of(unit: str, dimension: str) -> str:
    return dimension_typed(f"1 {unit}", dimension)


def _common(typed: list[str], dimension: str) -> str:
    """The one dimension of the units that were typed for a key."""
    first, *others = {_dimension_of(unit, dimension) for unit in set(typed)}
    if others:
        raise SweepError(_MIXED[dimension])
    return first


def _read_range(
    raw: Mapping[str, Any], dimension: str, sign: Sign, taken: int
) -> tuple[Floats, str]:
    ranges.check_range_keys(raw)
    with located("from"):
        start, unit = read_one(raw["from"], dimension, sign)
    with located("to"):
        stop, stop_unit = read_one(raw["to"], dimension, sign)
    _common([unit, stop_unit], dimension)
    if "step" in raw:
        with located("step"):
            step, step_unit = read_one(raw["step"], dimension, "positive")
        _common([unit, step_unit], dimension)
        return ranges.stepped(start, stop, step, taken), unit
    count = read_count(raw["count"], start == stop, taken)
    if raw.get("spacing") != "log":
        return ranges.evenly(start, stop, count), unit
    if start * stop <= 0:
        raise SweepError('spacing = "log" needs both ends on one side of zero')
    return log_range(start, stop, count), unit


def read_count(raw: object, single: bool, taken: int) -> int:
    """The `count` of a range, which may be 1 if its ends are a `single` value."""
    with located("count"):
        count, _ = typed_value(raw, "number")
    least = 1 if single else 2
    if count != int(count) or count < least:
        raise SweepError(f"count must be a whole number, at least {least}, not {raw}")
    ranges.check_length(int(count) + taken)
    return int(count)
