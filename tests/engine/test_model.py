"""`sweep.model`: a config as a function of its parameters."""

import pickle

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep import SweepError, SweepWarning
from tests.designs import GIRDER

JOIST = {
    "span": "$l",
    "parameters": {"l": "6 m", "h": "300 mm", "b": "$h / 3", "E": "11 GPa", "w": "5 kN/m"},
    "section": {"shape": "rectangle", "width": "$b", "depth": "$h"},
    "material": {"E": "$E", "G": "690 MPa", "density": "420 kg/m3"},
    "beam": {"supports": "simple", "loads": [{"type": "uniform", "value": "$w"}]},
}


def by_hand(span=6.0, h=0.3, b=None, modulus=11e9, w=5e3):
    b = h / 3 if b is None else b
    return 5 * w * span**4 / (32 * modulus * b * h**3) + 1.2 * w * span**2 / (8 * 690e6 * b * h)


def test_values_broadcast_and_the_others_keep_theirs():
    f, depths, spans = sweep.model(JOIST), np.array([[0.2], [0.4]]), [3, 5, 8]
    assert f()["deflection"].shape == ()
    np.testing.assert_allclose(f()["deflection"], by_hand(), 1e-12)
    found = f(h=depths, l=spans)
    np.testing.assert_allclose(found["deflection"], by_hand(np.array(spans), depths), 1e-12)
    np.testing.assert_allclose(found["mass_per_length"], 140 * depths**2 * np.ones(3), 1e-12)
    np.testing.assert_allclose(f(b=0.2, w=-1e3)["deflection"], by_hand(b=0.2, w=1e3), 1e-12)
    np.testing.assert_allclose(f(h=0.5)["deflection"], by_hand(h=0.5), 1e-12)


def test_many_rows_on_threads():
    values = np.random.default_rng(0).uniform(1, 2, (4, 70_001)) * [[4], [0.2], [9e9], [3e3]]
    found = sweep.model(JOIST)(**dict(zip(["l", "h", "E", "w"], values, strict=True)))
    np.testing.assert_allclose(found["deflection"], by_hand(*values[:2], None, *values[2:]), 1e-12)


def test_values_may_carry_their_units():
    f = sweep.model(JOIST)
    for depth in (
        "400 mm",
        xr.DataArray(40.0, attrs={"units": "cm"}),
        {"values": [400], "unit": "mm"},
    ):
        np.testing.assert_allclose(f(h=depth)["deflection"], by_hand(h=0.4), 1e-12)


def test_axes_with_several_entries_come_first():
    whole = sweep.evaluate(GIRDER)
    f = pickle.loads(pickle.dumps(sweep.model(GIRDER)))
    found = f(h=whole.h.values, web=0.01, slenderness=[[8], [16]])
    expected = whole.deflection.sel(web=0.01, slenderness=[8, 16]).squeeze()
    np.testing.assert_allclose(found["deflection"], expected.transpose(..., "h"), 1e-10)


def test_names_and_layouts_change_from_call_to_call():
    config = JOIST | {"parameters": {"name": "IPE200", "at": 0.5, "E": "210 GPa"}, "span": "4 m"}
    config["section"] = {"catalogue": "$name"}
    config["beam"] = {
        "supports": "simple",
        "loads": [{"type": "point", "value": "8 kN", "at": "$at"}],
    }
    f = sweep.model(config | {"output": {"variables": "bending_moment"}})
    assert f(at=0.25)["bending_moment"] == pytest.approx(6e3)
    found = f(name=["IPE300", "IPE200"], at=[0.5, 0.1])
    np.testing.assert_allclose(found["bending_moment"], [8e3, 2880])
    np.testing.assert_allclose(found["area"], [53.8e-4, 28.5e-4], 2e-3)
    for values in ({"at": 1.5}, {"name": ["IPE 301", "IPE300"]}):
        with pytest.warns(SweepWarning, match="1 of . designs cannot exist"):
            assert np.isnan(f(**values)["bending_moment"].flat[0])
    assert f()["bending_moment"] == pytest.approx(8e3)


def test_an_impossible_design_is_nan_and_stops_nothing():
    f = sweep.model(JOIST)
    with pytest.warns(SweepWarning, match="2 of 3 designs .* number 1: .*above zero"):
        found = f(h=[0.3, -0.1, np.nan])
    np.testing.assert_allclose(found["deflection"], [by_hand(), np.nan, np.nan], 1e-12)
    with pytest.warns(SweepWarning, match="1 of 1"):
        assert np.isnan(f(h=0.0)["deflection"])


def test_a_faulty_config_is_refused_before_any_call():
    with pytest.raises(SweepError, match="not a length"):
        sweep.model(JOIST | {"span": "$l * $l"})
    weighed = {"supports": "simple", "loads": [*JOIST["beam"]["loads"], {"type": "self_weight"}]}
    with pytest.raises(SweepError, match="has no mass"):
        sweep.model(JOIST | {"material": {"E": "$E", "nu": 0.3}, "beam": weighed})


@pytest.mark.parametrize(
    ("config", "values", "message"),
    [
        (JOIST, {"hh": 0.3}, 'no parameter "hh"'),
        (JOIST, {"h": "3 kN"}, "h: .* is a force, not a length"),
        (JOIST, {"h": {"values": [1], "unit": "kN"}}, "h: this is a force"),
        (JOIST, {"h": [1, 2], "l": [1, 2, 3]}, "do not broadcast"),
        (GIRDER, {"h": 1.0, "web": 0.01}, "slenderness has several values"),
    ],
)
def test_a_wrong_call_is_refused(config, values, message):
    with pytest.raises(SweepError, match=message):
        sweep.model(config)(**values)
