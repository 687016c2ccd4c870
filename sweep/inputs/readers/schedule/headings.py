"""What the heading of a schedule's column says: its names as a parameter, and its unit."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from sweep.errors import SweepError
from sweep.inputs.readers.tables.headings import Column, Field, is_unit_text
from sweep.units.arrays import stated_unit
from sweep.units.exponents import Exponents, exponents_of
from sweep.units.names import DIMENSIONS, Unit
from sweep.units.typography import plain

Stated = tuple[Unit, Exponents]
_NO_NAME = "(?!)"
_MEASURES = [name for name in DIMENSIONS if name != "number"]


@dataclass(frozen=True)
class Naming:
    """One name of a column, in the case typed, and the remarks in its heading beside that name.

    Where columns share a name, the one of the lowest `rank` has it.
    """

    name: str
    remarks: tuple[str, ...]
    rank: int


def parameter_name(text: str) -> str:
    """The words of `text`, joined by underscores."""
    return "_".join(re.findall(r"[^\W_]+", plain(text)))


@lru_cache(maxsize=4096)
def namings(column: Column) -> tuple[Naming, ...]:
    """Its usual name first: "Dead (roof) [kN/m]" is `dead_roof`, and then `dead`.

    "span_m" is `span` in metres. It is `span_m` too, in which a single letter is no unit, since
    `gamma_m` is a factor.
    """
    found, fewest = [], min(len(remarks) for _, remarks in column.splits)
    has_brackets = any(_is_unit(remark) for remark in column.splits[0][1])
    for stem, remarks in column.splits:
        words = [remark for remark in remarks if not _is_unit(remark)]
        rank = 0 if stem in plain(column.heading) else 1
        if len(remarks) > fewest:  # a unit was cut from the end of the name
            if has_brackets:
                continue
            rank += 1 if len(remarks[0]) == 1 or remarks[0] == "tf" else -1
        found.append(Naming(parameter_name(" ".join([stem, *words])), tuple(remarks), rank))
        found += [Naming(parameter_name(stem), tuple(remarks), rank + 2)] * bool(words)
    return tuple(sorted((one for one in found if one.name), key=lambda one: one.rank))


def _is_unit(remark: str) -> bool:
    return is_unit_text(remark) or _plain_unit(remark, None) is not None


def _plain_unit(remark: str, wanted: str | None) -> Stated | None:
    with suppress(SweepError):
        return stated_unit(remark, wanted)
    return None


def has_unit(column: Column) -> bool:
    """Whether the heading has a name and a unit, and so is likely no cell of data."""
    return any(one.rank <= 0 and any(map(_is_unit, one.remarks)) for one in namings(column))


def _stated(column: Column, naming: Naming, wanted: str | None) -> Stated | None:
    """The unit that the heading states, or one above it. `wanted` is as for `any_unit`."""
    stated = [unit for remark in naming.remarks if (unit := _plain_unit(remark, wanted))]
    if len({(unit.size, exponents) for unit, exponents in stated}) > 1:
        # In "Dead (G) [kN/m]" a letter is a symbol, and not the gram.
        remarks = tuple(one for one in naming.remarks if len(one) > 1 or one == "m")
        if remarks == naming.remarks:
            raise SweepError(f"{column} states several units; keep one")
        return _stated(column, replace(naming, remarks=remarks), wanted)
    bare = replace(column, heading="x", below=(), extras=naming.remarks)
    for dimension in [stated[0][1].name] if stated else [wanted, *_MEASURES]:
        if dimension in _MEASURES and (own := bare.taken_as(Field(dimension, _NO_NAME)).unit):
            return own, exponents_of(dimension)
    if stated and not -1 <= stated[0][1].powers[0] <= 1:  # "K N/m" would be kips times newtons
        raise SweepError(f'{column} is in "{stated[0][0].text}", which nothing has; mend the unit')
    if scales := [
        one for one in naming.remarks if is_unit_text(one) and not _plain_unit(one, None)
    ]:
        raise SweepError(f'{column} is in "{scales[0]}", which is not understood; use a plain unit')
    return stated[0] if stated else None


def heading_unit(column: Column, naming: Naming, wanted: str | None) -> Stated | None:
    """The unit of a column under one of its names, which may hold it, as `span_mm` does."""
    if found := _stated(column, naming, wanted):
        return found
    for other in namings(column):
        if len(other.remarks) > len(naming.remarks):
            found = _stated(column, other, wanted)
            if found and (other.rank < naming.rank or found[1].name == wanted):
                return found
    return None
