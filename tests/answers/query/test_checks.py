"""Queries on a study with checks, against the statics of a simple beam."""

import numpy as np
import pandas as pd
import pytest

import sweep

SPANS = np.array([2.0, 3.0, 4.0, 5.0, 6.0])
EI, SECTION_MODULUS = 10e9 * 0.1 * 0.2**3 / 12, 0.1 * 0.2**2 / 6
LOADS = [
    {"type": "uniform", "value": "1 kN/m", "case": "dead"},
    {"type": "uniform", "value": "2 kN/m", "case": "live"},
]
CONFIG = {
    "span": [f"{span} m" for span in SPANS],
    "shear_model": "none",
    "section": [{"shape": "rectangle", "width": "100 mm", "depth": "200 mm"}],
    "material": [{"E": "10 GPa", "G": "600 MPa"}],
    "beam": [
        {"name": "joist", "supports": "simple", "loads": LOADS},
        {"name": "joist: tip", "supports": "cantilever", "loads": LOADS},
    ],
    "check": [
        {"name": "sag", "factors": {"live": 1}, "deflection": "bay/360"},
        {"name": "strength", "factors": {"dead": 1.5, "live": 1.5}, "bending_stress": "20 MPa"},
    ],
}


@pytest.fixture(scope="module", params=["config", "store"])
def checked(request, tmp_path_factory):
    if request.param == "config":
        return CONFIG
    sweep.run(CONFIG, path := tmp_path_factory.mktemp("checks") / "s.zarr")
    return path


def test_a_beams_own_name_chooses_all_of_its_checks(checked):
    rows = sweep.query(checked, where="beam = joist", sort="beam", columns="utilisation")
    assert rows.check.tolist() == ["sag"] * 5 + ["strength"] * 5
    sag = 5 * 2e3 * SPANS**3 / (384 * EI) * 360
    strength = 4.5e3 * SPANS**2 / 8 / SECTION_MODULUS / 20e6
    np.testing.assert_allclose(rows.utilisation, [*sag, *strength])
    assert sweep.count(checked, where="beam != joist") == 10
    assert sweep.count(checked, where="beam = joist: sag") == 5


def test_failures_are_counted_by_check(checked):
    failing = sweep.count(checked, where=["beam = joist", "utilisation > 100%"], by="check")
    assert dict(zip(failing.check, failing["count"], strict=True)) == {"sag": 2, "strength": 2}


def test_a_cantilevers_bay_is_twice_its_length(checked):
    # At 2 m the tip deflects 6 mm: L/333, or bay/667.
    tip = ["beam = joist: tip", "check = sag"]
    rows = sweep.query(checked, where=[*tip, "deflection < bay/360"])
    assert rows.span.tolist() == [2]
    assert rows.deflection_over_bay[0] == pytest.approx(2e3 * 2**4 / (8 * EI) / 4)
    assert sweep.count(checked, where=[*tip, "deflection < L/360"]) == 0


def test_reactions_and_frequency_are_exported_with_units(checked, tmp_path):
    where, columns = "beam = joist: sag", ["end_reaction", "frequency"]
    sweep.export(checked, tmp_path / "a.csv", where=where, columns=columns)
    rows = pd.read_csv(tmp_path / "a.csv")
    np.testing.assert_allclose(rows["end_reaction [kN]"], SPANS)
    hertz = np.pi / (2 * SPANS**2) * np.sqrt(EI * 9.80665 / 2e3)
    np.testing.assert_allclose(rows["frequency [Hz]"], hertz, rtol=1e-4)


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("bending_deflection < bay/360", "only deflection is measured by bay"),
        ("deflection < bay/360", 'the dataset has no "deflection_over_bay"'),
    ],
)
def test_mistakes(condition, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.count(sweep.evaluate(CONFIG), where=condition)


def test_a_bay_is_divided_by_a_positive_number():
    with pytest.raises(sweep.SweepError, match="divide bay by a number above zero"):
        sweep.count(CONFIG, where="deflection < bay/0")
