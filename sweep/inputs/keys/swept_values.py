"""Sweepable values: one value, a list or a range, converted to SI."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from sweep import units
from sweep.errors import SweepError, located, suggestion
from sweep.inputs.keys.log_ranges import log_range
from sweep.study import size_limits

Sign = Literal["positive", "not negative", "any"]
RANGE_KEYS = ("from", "to", "step", "count", "spacing")
# Keys that take either of two dimensions, and what to say if one key's values mix them.
_MIXED = {
    "position": "bare numbers and lengths are mixed; give all in spans or all with units",
    "spread_load": "line loads and area loads are mixed; give all per length or all per area",
}


@dataclass(frozen=True, eq=False)
class Swept:
    """The values of one key. Numbers are SI; `unit` is the one typed, or "" if there is none."""

    values: NDArray[Any]
    unit: str = ""
    dimension: str = "number"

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
    value, unit = units.parse(raw, _dimension_of(raw, dimension))
    if (sign == "positive" and value <= 0) or (sign == "not negative" and value < 0):
        raise SweepError(f"{raw} must be {'above zero' if sign == 'positive' else 'zero or more'}")
    if value and not size_limits.SMALLEST <= abs(value) <= size_limits.LARGEST:
        raise SweepError(
            f"{raw} is outside {size_limits.SMALLEST:g} to {size_limits.LARGEST:g} in SI units; "
            "check the number and its unit"
        )
    return value, unit


def _dimension_of(raw: object, dimension: str) -> str:
    text = raw if isinstance(raw, str) else ""
    if dimension == "position":
        return "length" if units.has_unit(text) else "number"
    if dimension == "spread_load":
        return "pressure" if units.typed_dimension(text) == "pressure" else "force_per_length"
    return dimension


def read_swept(raw: object, dimension: str, sign: Sign) -> Swept:
    """A value, a range, or a list of values and ranges, in the order given."""
    entries = list(raw) if isinstance(raw, list | tuple | np.ndarray) else [raw]
    if not entries:
        raise SweepError("the list is empty; give at least one value")
    parts: list[Any] = []
    typed: list[str] = []
    taken = 0
    for entry in entries:
        if isinstance(entry, dict):
            values, unit = _read_range(entry, dimension, sign, taken)
            parts.append(values)
        else:
            value, unit = read_one(entry, dimension, sign)
            parts.append([value])
        typed.append(unit)
        taken += len(parts[-1])
    return Swept(_without_repeats(np.concatenate(parts)), typed[0], _common(typed, dimension))


def _without_repeats(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Keep the first of equal values, as where one range ends and the next begins."""
    if np.all(values[1:] > values[:-1]):
        return values
    return values[np.sort(np.unique(values, return_index=True)[1])]


def _common(typed: list[str], dimension: str) -> str:
    """The one dimension of the units that were typed for a key."""
    first, *others = {_dimension_of(f"1 {unit}", dimension) for unit in set(typed)}
    if others:
        raise SweepError(_MIXED[dimension])
    return first


def _read_range(
    raw: dict[str, Any], dimension: str, sign: Sign, taken: int
) -> tuple[NDArray[np.float64], str]:
    _check_range_keys(raw)
    with located("from"):
        start, unit = read_one(raw["from"], dimension, sign)
    with located("to"):
        stop, stop_unit = read_one(raw["to"], dimension, sign)
    _common([unit, stop_unit], dimension)
    values: NDArray[np.float64]
    if "step" in raw:
        with located("step"):
            step, step_unit = read_one(raw["step"], dimension, "positive")
        _common([unit, step_unit], dimension)
        # A step that does not divide the range leaves a shorter last one: both ends are included.
        count = math.ceil(abs(stop - start) / step * (1 - 1e-12) - 1e-9) + 1
        _check_count(count + taken)
        values = start + math.copysign(step, stop - start) * np.arange(count)
    else:
        count = _read_count(raw["count"], start == stop)
        _check_count(count + taken)
        if raw.get("spacing") == "log":
            if start * stop <= 0:
                raise SweepError('spacing = "log" needs both ends on one side of zero')
            return log_range(start, stop, count), unit
        values = np.linspace(start, stop, count)
    # Drop binary rounding, so that 1 m + 3 x 0.1 m can be selected as 1.3.
    values = np.round(values, 13 - math.ceil(math.log10(max(abs(start), abs(stop)) or 1)))
    values[0], values[-1] = start, stop
    values += 0.0  # rounding can leave a negative zero
    return values, unit


def _check_range_keys(raw: dict[str, Any]) -> None:
    for key in raw:
        if key not in RANGE_KEYS:
            raise SweepError(f'a range has no key "{key}"{suggestion(str(key), RANGE_KEYS)}')
    if "from" not in raw or "to" not in raw or ("step" in raw) == ("count" in raw):
        raise SweepError('a range needs "from", "to", and one of "step" and "count"')
    spacing = raw.get("spacing", "linear")
    if spacing not in ("linear", "log"):
        raise SweepError(f'spacing is "linear" or "log", not {spacing!r}')
    if spacing == "log" and "step" in raw:
        raise SweepError('spacing = "log" takes "count", not "step"')


def _read_count(raw: object, single: bool) -> int:
    with located("count"):
        count, _ = units.parse(raw, "number")
    least = 1 if single else 2
    if count != int(count) or count < least:
        raise SweepError(f"count must be a whole number, at least {least}, not {raw}")
    return int(count)


def _check_count(count: int) -> None:
    if count > size_limits.RANGE_LENGTH:
        raise SweepError(
            f"{count:,} values are more than the limit of {size_limits.RANGE_LENGTH:,}; "
            "use a larger step or a smaller count"
        )
