"""The units of an outline: those of a config, and the others that a DXF file can state."""

from sweep import units

_SURVEY_FOOT = 1200 / 3937
# In metres.
_METRIC = {
    "angstrom": 1e-10,
    "nm": 1e-9,
    "micron": 1e-6,
    "dam": 10.0,
    "hm": 100.0,
    "Gm": 1e9,
    "au": 149_597_870_700.0,
    "light year": 9_460_730_472_580_800.0,
    "parsec": 3.085677581491367e16,
}
_US = {
    "microinch": 2.54e-8,
    "mil": 2.54e-5,
    "mile": 1609.344,
    "US survey inch": _SURVEY_FOOT / 12,
    "US survey foot": _SURVEY_FOOT,
    "US survey yard": 3 * _SURVEY_FOOT,
    "US survey mile": 5280 * _SURVEY_FOOT,
}
_SPELLINGS = dict.fromkeys(("um", "µm", "μm", "microns"), "micron") | {"mils": "mil", "thou": "mil"}
# By the value of $INSUNITS. 0 is no unit.
STATED_UNITS = {
    1: "in", 2: "ft", 3: "mile", 4: "mm", 5: "cm", 6: "m", 7: "km", 8: "microinch", 9: "mil",
    10: "yd", 11: "angstrom", 12: "nm", 13: "micron", 14: "dm", 15: "dam", 16: "hm", 17: "Gm",
    18: "au", 19: "light year", 20: "parsec", 21: "US survey foot", 22: "US survey inch",
    23: "US survey yard", 24: "US survey mile",
}  # fmt: skip


def metres_in(unit: str) -> float:
    """The length of one `unit`."""
    return (_METRIC | _US).get(_SPELLINGS.get(unit, unit)) or units.factor(unit, "length")


def system_of(unit: str) -> str:
    """The system in which to show a section that was drawn in `unit`."""
    return "us" if _SPELLINGS.get(unit, unit) in _US else units.system_of(unit)
