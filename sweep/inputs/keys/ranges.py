"""The values of a range: { from, to, step } or { from, to, count, spacing }."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, suggestion
from sweep.study import size_limits

RANGE_KEYS = ("from", "to", "step", "count", "spacing")


def check_range_keys(raw: Mapping[str, Any]) -> None:
    """Refuse a range with an unknown key, or with keys that do not go together."""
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


def check_length(count: int) -> None:
    """Refuse too many values for one key."""
    if count > size_limits.RANGE_LENGTH:
        raise SweepError(
            f"{count:,} values are more than the limit of {size_limits.RANGE_LENGTH:,}; "
            "use a larger step or a smaller count"
        )


def stepped(start: float, stop: float, step: float, taken: int) -> NDArray[np.float64]:
    """A step that does not divide the range leaves a shorter last one: both ends are included."""
    count = math.ceil(abs(stop - start) / step * (1 - 1e-12) - 1e-9) + 1
    check_length(count + taken)
    return _tidied(start + math.copysign(step, stop - start) * np.arange(count), start, stop)


def evenly(start: float, stop: float, count: int) -> NDArray[np.float64]:
    """`count` values, with both ends."""
    return _tidied(np.linspace(start, stop, count), start, stop)


def _tidied(values: NDArray[Any], start: float, stop: float) -> NDArray[np.float64]:
    """Drop binary rounding, so that 1 m + 3 x 0.1 m can be selected as 1.3."""
    values = np.round(values, 13 - math.ceil(math.log10(max(abs(start), abs(stop)) or 1)))
    values[0], values[-1] = start, stop
    values += 0.0  # rounding can leave a negative zero
    return values
