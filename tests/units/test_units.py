import contextlib
import subprocess
import sys

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sweep import SweepError, units
from sweep.units.kinds import KINDS
from sweep.units.names import UNITS, is_unit

PINT_NAMES = {
    "lb": "lbf",
    "lbm": "lb",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pli": "lbf/inch",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "Msi": "megapsi",
    "pcf": "lb/ft**3",
}


@pytest.fixture(scope="module")
def quantity():
    return pint.UnitRegistry().Quantity


@pytest.mark.parametrize("name", UNITS)
def test_every_unit_agrees_with_pint(quantity, name):
    size, (force, mass, length) = UNITS[name]
    expected = quantity(f"1.0 {PINT_NAMES.get(name, name)}").to(
        f"N**{force} * kg**{mass} * m**{length}"
    )
    assert float(size) == pytest.approx(expected.magnitude, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "dimension", "meaning"),
    [
        ("5kN/m", "force_per_length", "5 kN/m"),
        ("5 KN / M", "force_per_length", "5 kN/m"),
        ("5 kN m⁻¹", "force_per_length", "5 kN/m"),
        ("40 plf", "force_per_length", "40 lbf/ft"),
        ("40 lbs per ft", "force_per_length", "40 lbf/ft"),
        ("40 lb/ft", "mass_per_length", "40 lb/ft"),
        ("−3 kN·m", "moment", "-3 kN*m"),
        ("3 kNm", "moment", "3 kN*m"),
        ("3 Nmm", "moment", "3 N*mm"),
        ("3 kip-ft", "moment", "3 kip*ft"),
        ("3 ft-lb", "moment", "3 lbf*ft"),
        ("210 000 N/mm2", "pressure", "210 GPa"),
        ("210\u202f000\xa0N/mm²", "pressure", "210 GPa"),
        ("210000 Mpa", "pressure", "210 GPa"),
        ("1.6×10⁶ psi", "pressure", "1.6e6 psi"),
        ("1,600,000 lb/sq in", "pressure", "1.6e6 psi"),
        ("184e6 lb-in.^2", "rigidity", "184e6 lbf*inch**2"),
        ("2876.8 kNm2", "rigidity", "2876.8 kN*m**2"),
        ("12 ft 6 in", "length", "12.5 ft"),
        ("-12ft6in", "length", "-12.5 ft"),
        ("12'-6 3/4\"", "length", "150.75 inch"),
        ("12′ 6″", "length", "12.5 ft"),
        ("1 3/4 in", "length", "1.75 inch"),
        ("1-3/4''", "length", "1.75 inch"),
        ("1½ in.", "length", "1.5 inch"),
        ("1³⁄₁₆ in", "length", "1.1875 inch"),
        ("2,5 m", "length", "2.5 m"),
        ("0,250 m", "length", "0.25 m"),
        ("1.250 m", "length", "1.25 m"),
        ("1.250,5 mm", "length", "1.2505 m"),
        ("1,250.5 mm", "length", "1.2505 m"),
        ("1'250 mm", "length", "1.25 m"),
        ("500 lb", "force", "500 lbf"),
        ("2 kips", "force", "2000 lbf"),
        ("35 lb/ft³", "density", "35 lb/ft**3"),
    ],
)
def test_quantities_as_people_type_them(quantity, typed, dimension, meaning):
    value, unit = units.parse(typed, dimension)
    assert value == pytest.approx(quantity(meaning).to_base_units().magnitude, rel=1e-14)
    assert units.parse(f"1 {unit}", dimension) == (units.factor(unit, dimension), unit)


@pytest.mark.parametrize(
    ("raw", "dimension", "message"),
    [
        ("1,250 mm", "length", "ambiguous.*write 1250 or 1.250"),
        ("1,25,0 mm", "length", "not a number"),
        ("1.2.3 m", "length", "not a number"),
        ("1 5/4 in", "length", "not a number"),
        ("1/0 in", "length", "not a number"),
        ("5", "length", "needs a unit"),
        (5, "length", "needs a unit"),
        ("5 kN", "length", "is for a force, not a length"),
        ("5 kg", "force", "not a unit for a force"),
        ("5 Mm", "length", "unknown unit"),
        ("5 mN", "force", "unknown unit"),
        ("5 mPa", "pressure", 'did you mean "MPa"'),
        ("5 kN/m*m", "force", "unknown unit"),
        ("5 ton", "force", "unknown unit"),
        ("10³ mm", "length", "unknown unit"),
        ("3-5 m", "length", "unknown unit"),
        ("12 ft 6", "length", "unknown unit"),
        ("12 ft 6 mm", "length", "only inches"),
        ("9**9**9 m", "length", "unknown unit"),
        ("1 m**9**9**9", "length", "unknown unit"),
        ("1e999999999 m", "length", "out of range"),
        ("1e308 km", "length", "out of range"),
        ("1e-390 m", "length", "out of range"),
        ("9" * 5000 + " m", "length", "expected a length"),
        ("nan m", "length", "expected a length"),
        ("0.3 m", "number", "expected a bare number"),
        (True, "number", "expected a bare number"),
        (np.True_, "number", "expected a bare number"),
        (float("inf"), "number", "out of range"),
        (10**400, "number", "out of range"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistakes_are_refused_with_their_cause(raw, dimension, message):
    with pytest.raises(SweepError, match=message):
        units.parse(raw, dimension)


def test_bare_numbers():
    typed = ["1/3", "0,3", 2, np.float32(0.5), np.int64(4)]
    assert [units.parse(raw, "number")[0] for raw in typed] == [1 / 3, 0.3, 2, 0.5, 4]
    assert [units.has_unit(text) for text in ("1/3", "1e-1", "2 m", "6'")] == [0, 0, 1, 1]


@given(st.integers(1, 10**7))
def test_one_length_is_one_float_in_any_unit(count):
    metric = [f"{count} mm", f"{count // 1000}.{count % 1000:03} m", f"{count}e-1 cm"]
    us = [f"{count} in", f"{count // 12} ft {count % 12} in", f"{count * 254}e-1 mm"]
    for spellings in (metric, us):
        assert len({units.parse(text, "length")[0] for text in spellings}) == 1


@given(
    st.text("0123456789.,/*^-+ eExftinmkN'\"²½", max_size=14) | st.text(),
    st.sampled_from(list(units.DIMENSIONS)),
)
def test_any_text_gives_a_finite_number_or_a_sweep_error(text, dimension):
    with contextlib.suppress(SweepError):
        assert np.isfinite(units.parse(text, dimension)[0])


def test_stored_units_are_si_and_shown_units_are_of_their_system():
    for kind in KINDS.values():
        if kind.dimension != "number":
            assert units.factor(kind.stored, kind.dimension) == 1
            assert units.system_of(kind.si) == "si"
            assert units.system_of(kind.us) == "us" or kind.us == "Hz"


def test_units_load_no_heavy_library():
    code = "import sys, sweep.units; print({'numpy', 'pint'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("typed", "dimension", "meaning"),
    [
        ("8Hz", "frequency", "8 Hz"),
        ("8 1/s", "frequency", "8 Hz"),
        ("-40 K", "temperature", "-40 K"),
        ("40 °C", "temperature", "40 delta_degC"),
        ("40℃", "temperature", "40 delta_degC"),
        ("40 ºC", "temperature", "40 delta_degC"),
        ("72 °F", "temperature", "72 delta_degF"),
        ("72 deg F", "temperature", "72 delta_degF"),
        ("1.2e-5 1/K", "expansion", "1.2e-5 / K"),
        ("1,2e-5/K", "expansion", "1.2e-5 / K"),
        ("12×10⁻⁶ K⁻¹", "expansion", "1.2e-5 / K"),
        ("12 µm/m/°C", "expansion", "1.2e-5 / K"),
        ("12 µm/(m·K)", "expansion", "1.2e-5 / K"),
        ("0.012 mm/m K", "expansion", "1.2e-5 / K"),
        ("12 ppm/K", "expansion", "1.2e-5 / K"),
        ("6.5e-6 in/in/°F", "expansion", "6.5e-6 / delta_degF"),
        ("6.5e-6 per degF", "expansion", "6.5e-6 / delta_degF"),
        ("5000 kN*m/rad", "rotational_stiffness", "5000 kN*m/rad"),
        ("5 kNm/mrad", "rotational_stiffness", "5000 kN*m/rad"),
        ("90 kN·m/°", "rotational_stiffness", "90 kN*m/degree"),
        ("300 kip-in per radian", "rotational_stiffness", "300 kip*inch/rad"),
    ],
)
def test_units_of_time_heat_and_angle(quantity, typed, dimension, meaning):
    value, unit = units.parse(typed, dimension)
    assert value == pytest.approx(quantity(meaning).to_base_units().magnitude, rel=1e-14)
    assert units.parse(f"1 {unit}", dimension) == (units.factor(unit, dimension), unit)


@pytest.mark.parametrize(
    ("raw", "dimension", "message"),
    [
        (8, "frequency", 'write it like "8 Hz"$'),
        ("50 rad/s", "frequency", "not a unit for a frequency"),
        ("40 kip", "temperature", "not a unit for a temperature difference"),
        ("1.2e-5 K", "expansion", '"1/K"'),
        ("5000 kN*m", "rotational_stiffness", r'"kN\*m/rad"'),
        ("5000 kN/rad", "rotational_stiffness", "is for a force, not a moment"),
    ],
)
def test_mistakes_in_those_units(raw, dimension, message):
    with pytest.raises(SweepError, match=message):
        units.parse(raw, dimension)


def test_the_kelvin_leaves_the_kip_and_headings_alone():
    assert units.parse("2 K", "force") == units.parse("2 kip", "force")
    assert not any(map(is_unit, ["C", "F", "rad", "Hz"]))
