"""Numbers from Python with their unit: Pint quantities, DataArrays, Series and NumPy arrays.

Each is known by what it has, so that none of those libraries is imported.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.units.exponents import NUMBER, Exponents, any_unit
from sweep.units.names import DIMENSIONS, Unit, read_unit
from sweep.units.typography import plain

Floats = NDArray[np.float64]
_NO_UNIT = Unit("", Fraction(1))
_PERCENT = Unit("", Fraction(1, 100))
_BARE = {"": _NO_UNIT, "1": _NO_UNIT, "-": _NO_UNIT, "dimensionless": _NO_UNIT}
_BARE |= {"%": _PERCENT, "percent": _PERCENT}
_PINT_ROOTS = ("gram", "meter", "second", "kelvin", "radian")


@dataclass(frozen=True)
class Measured:
    """`values` are in SI and of any shape. `unit` is one to show them in, or "" for none."""

    values: Floats
    exponents: Exponents
    unit: str


def is_array(raw: object) -> bool:
    """Whether `raw` is for `read_array`: numbers that come whole, or one that has a unit."""
    if isinstance(raw, str | float | int | list | np.generic):
        return False
    if isinstance(raw, Mapping):
        return "values" in raw
    kind = getattr(getattr(raw, "dtype", None), "kind", "?")
    return _is_pint(raw) or kind in "fiu" or (kind == "O" and bool(_stated_unit(raw)))


def states_unit(raw: Any) -> bool:
    """Whether an array says what it is in, be that only "1"."""
    if isinstance(raw, Mapping):
        return bool(raw.get("unit")) or states_unit(raw["values"])
    return _is_pint(raw.data if hasattr(raw, "dims") else raw) or bool(_stated_unit(raw))


def read_array(raw: Any, wanted: str | None = None) -> Measured:
    """What `is_array` accepts, in SI. `wanted` is as for `any_unit`, and is not checked."""
    if isinstance(raw, Mapping):
        if raw.keys() - {"values", "unit"} or not isinstance(raw.get("unit", ""), str):
            raise SweepError('write values with a unit like { values = [4, 5], unit = "m" }')
        raw, typed = raw["values"], raw.get("unit", "")
        if typed and is_array(raw) and read_array(raw, wanted).unit:
            raise SweepError(f'the values have their own unit, so leave out unit = "{typed}"')
        if not typed and is_array(raw):
            return read_array(raw, wanted)
    else:
        raw = raw.data if hasattr(raw, "dims") and _is_pint(raw.data) else raw
        typed = _stated_unit(raw)
    unit, exponents = _pint_unit(raw) if _is_pint(raw) else stated_unit(typed, wanted)
    return Measured(in_si(_numbers(raw), unit.size), exponents, unit.text)


def as_typed(raw: object) -> object:
    """One value that has a unit as its text, for what takes only text. All else stays as it is."""
    if not is_array(raw) or not states_unit(raw) or (found := read_array(raw)).values.size != 1:
        return raw
    unit = found.unit if any_unit(found.unit, found.exponents.name) else found.exponents.unit
    size = stated_unit(unit, found.exponents.name)[0].size
    return f"{found.values.item() / size:.15g} {unit}"


def stated_unit(text: str, wanted: str | None = None) -> tuple[Unit, Exponents]:
    """The unit of an array or a column, which may be none, "1" or "%"."""
    text = plain(text)
    if text.lower() in _BARE:
        return _BARE[text.lower()], NUMBER
    if found := any_unit(text, wanted):
        return found
    if wanted in DIMENSIONS:
        read_unit(text, wanted)  # for its message
    raise SweepError(f'unknown unit "{text:.40}"')


def in_si(numbers: Floats, size: Fraction) -> Floats:
    """`numbers` times `size`. Dividing by 1000 makes 1300 mm the same float as 1.3 m."""
    if size == 1:
        return numbers
    with np.errstate(over="ignore"):
        return numbers / size.denominator if size.numerator == 1 else numbers * float(size)


def _is_pint(raw: object) -> bool:
    return hasattr(type(raw), "to_root_units")


def _stated_unit(raw: Any) -> str:
    """That of a DataArray, or of a column of one of our own DataFrames."""
    stated = getattr(raw, "attrs", {}).get("units", "")
    return str(stated.get(getattr(raw, "name", ""), "") if isinstance(stated, Mapping) else stated)


def _numbers(raw: Any) -> Floats:
    raw = raw.magnitude if _is_pint(raw) else raw
    try:
        found = np.asarray(raw)
        if found.dtype.kind in "fiuO":
            if hasattr(raw, "isna"):
                return np.asarray(raw.to_numpy(np.float64, na_value=np.nan))
            found = found.astype(np.float64, copy=False)
            return np.where(raw.mask, np.nan, found) if hasattr(raw, "filled") else found
    except (TypeError, ValueError, OverflowError):
        pass
    raise SweepError(f"expected numbers, not {raw!r:.60}")


def _pint_unit(quantity: Any) -> tuple[Unit, Exponents]:
    """By Pint's own definition, in which "lb" is a mass. A temperature is a difference."""
    zero, one = (type(quantity)(number, quantity.units).to_root_units() for number in (0.0, 1.0))
    roots = dict(one.to_tuple()[1])
    if roots.keys() - set(_PINT_ROOTS):
        raise SweepError(f'no key takes values in "{quantity.units}"')
    exponents = Exponents(tuple(Fraction(str(roots.get(root, 0))) for root in _PINT_ROOTS))
    size = (one.magnitude - zero.magnitude) / 1000 ** roots.get("gram", 0)
    own = any_unit(plain(f"{quantity.units:~D}").lstrip("Δ"), exponents.name)
    if own and own[1] == exponents and math.isclose(own[0].size, size, rel_tol=1e-12):
        return own
    return Unit("" if exponents == NUMBER else exponents.unit, Fraction(size)), exponents
