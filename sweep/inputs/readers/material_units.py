"""Columns of a material table that state no unit, and are not what they seem."""

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.readers.tables.headings import Column
from sweep.inputs.readers.tables.table_reader import Floats, Mask, UserTable, Values
from sweep.study.material_sense import LARGEST_RATIO, SOFTEST, STIFFEST
from sweep.units.names import factor, system_of

_GRAVITIES = 0.1, 1.4  # of woods
_STIFFEST_WOOD = 25e9  # Pa
_UNITS = {"si": ("MPa", "GPa"), "us": ("psi", "ksi", "Msi")}
# E over each constant: the least that one unit for all may give, and the usual range.
_RATIOS = {"G": (0.5, 1.5, 250), "bending_strength": (10, 20, 5e3), "shear_strength": (10, 20, 2e4)}


def no_modulus(source: UserTable, column: Column, modulus: Values) -> str:
    """Why `column` is no shear modulus, or "". Tables of timber head specific gravity with G."""
    if source.reading("G", column).unit:
        return ""
    written = source.as_written("G", column, source.rows)
    if written.unit or not _most(
        (written.numbers >= _GRAVITIES[0]) & (written.numbers <= _GRAVITIES[1]), written.numbers
    ):
        return ""
    unit, typical = source.given_unit("G"), float(np.nanmedian(written.numbers))
    stiffness, is_us = _typical(modulus.numbers), system_of(_last_unit(modulus)) == "us"
    is_own = isinstance(source.options.unit, dict)
    is_wood = is_us and stiffness < _STIFFEST_WOOD and typical > 0.25 and not is_own
    if unit and not is_wood and stiffness <= LARGEST_RATIO * typical * float(unit.size):
        return ""
    if not unit and stiffness < 1e9:
        return ""
    other = "" if is_us else ' (if it is one, in GPa, give it unit = { G = "GPa" })'
    return (
        f"{column} is no modulus but a specific gravity, with values such as {typical:.2g}{other}"
    )


def check_units_alike(source: UserTable, taken: dict[str, Values]) -> None:
    """Tables often have E in GPa and the rest in MPa, so one `unit` for all may be wrong.

    One odd row is only a misprint, and is left out later.
    """
    if isinstance(source.options.unit, dict) or not source.options.unit:
        return
    modulus = taken["E"]
    for key in filter(taken.__contains__, _RATIOS):
        ratios = modulus.numbers / taken[key].numbers
        is_off = (ratios < _RATIOS[key][0]) | ((ratios > LARGEST_RATIO) & (key == "G"))
        bare = [one for one in ("E", key) if not source.reading(one, taken[one].column).unit]
        if bare and _most(is_off, ratios):
            cores = (
                ", or one unit for both if these are honeycombs"
                if _typical(modulus.numbers) < 1e9 and key == "G"
                else ""
            )
            raise SweepError(
                f"{taken[key]} does not go with {modulus}, so their units seem to differ; give "
                f"each its own, as in unit = {_likely_units(source, taken, key, bare)}{cores}"
            )


def _likely_units(source: UserTable, taken: dict[str, Values], key: str, bare: list[str]) -> str:
    """A unit for E and one for `key` that give a usual material, if changing one of them does."""
    given = source.given_unit("E")
    assert given is not None
    for changed in bare[::-1]:
        for unit in _UNITS[system_of(given.text)]:
            sizes = {one: _typical(taken[one].numbers) for one in ("E", key)}
            sizes[changed] *= factor(unit, "pressure") / float(given.size)
            low, high = _RATIOS[key][1:]
            if SOFTEST < sizes["E"] < STIFFEST and low < sizes["E"] / sizes[key] < high:
                chosen = {one: unit if one == changed else given.text for one in bare}
                return "{ " + ", ".join(f'{one} = "{text}"' for one, text in chosen.items()) + " }"
    return f'{{ E = "UNIT", {key} = "UNIT" }}'


def _last_unit(values: Values) -> str:
    return values.unit.split(" ")[-1]


def _typical(numbers: Floats) -> float:
    known = numbers[~np.isnan(numbers)]
    return float(np.median(known)) if known.size else np.nan


def _most(holds: Mask, numbers: Floats) -> bool:
    """Whether `holds` for most of the rows that have one of `numbers`."""
    return bool(2 * holds.sum() > np.isfinite(numbers).sum())
