"""`sweep.model`: a config as a function of its parameters."""

import pickle

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep import SweepError, SweepWarning
from sweep.engine.routes import routes_of
from sweep.inputs.config import load_study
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


def test_a_column_that_is_left_out_takes_its_default():
    rows = {"h [m]": [0.2, 0.5], "b [m]": [0.3, 0.4], "w [N/m]": [1e3, 2e3]}
    parameters = {name: one for name, one in JOIST["parameters"].items() if name != "w"}
    f = sweep.model(JOIST | {"parameters": parameters, "rows": rows})
    np.testing.assert_allclose(f(w=4e3)["deflection"], by_hand(w=4e3), 1e-12)
    np.testing.assert_allclose(f(w=4e3, h=0.6)["deflection"], by_hand(h=0.6, w=4e3), 1e-12)
    with pytest.raises(SweepError, match="w has several values"):
        f()


UNIFORM, OWN = {"type": "uniform", "value": "{w} * 4 kN/m"}, {"type": "self_weight"}
CENTRAL = {"type": "point", "value": "{w} * 9 kN", "at": 0.5}
BEAMS = [
    {"supports": "simple", "loads": [UNIFORM]},
    {"supports": "simple", "loads": [UNIFORM, OWN]},
    {"supports": "simple", "loads": [UNIFORM | {"value": "2 kN/m"}, CENTRAL]},
    {"supports": "simple", "loads": [CENTRAL | {"value": "3 kN"}, OWN]},
    {"supports": "simple", "loads": [CENTRAL | {"at": "1 m"}]},
    {"supports": "cantilever", "loads": [{"type": "moment", "value": "{w} * 1 kN*m", "at": 1}]},
    {"supports": "continuous", "spans": 2, "loads": [UNIFORM | {"pattern": True}]},
]
SECTIONS = [
    {"shape": "rectangle", "width": "90 mm", "depth": "{h} * 300 mm"},
    {"shape": "tube", "diameter": "{h} * 200 mm", "thickness": "8 mm"},
    {"shape": "i", "depth": "{h} * 0.3 m", "width": "0.1 m"}
    | {"web_thickness": "{h} * 6 mm", "flange_thickness": "9 mm"},
    {"catalogue": "IPE200"},
]
MATERIALS = [
    {"E": "{e} * 11 GPa", "G": "690 MPa", "density": "{e} * 400 kg/m3", "creep": 0.6},
    {"E": "{e} * 70 GPa", "nu": 0.3, "density": "2700 kg/m3", "creep": 0.1},
    {"E": "12 GPa", "E_over_G": "{e} * 14", "density": "450 kg/m3", "creep": 2, "shear_creep": 3},
]
CHECK = {"deflection": "L/300", "bending_stress": "depth * 1 GPa/m", "sustained": {"dead": 0.5}}
VARIABLES = ["deflection", "shear_fraction", "bending_deflection", "shear_deflection", "position"]
VARIABLES += ["shear_stress", "apparent_modulus", "effective_EI", "utilisation"]


def written(raw, values):
    if isinstance(raw, dict):
        return {key: written(one, values) for key, one in raw.items()}
    if isinstance(raw, list):
        return [written(one, values) for one in raw]
    return raw.format(**values) if isinstance(raw, str) else raw


@pytest.mark.parametrize("seed", range(28))
def test_each_design_equals_a_study_of_it_alone(seed):
    chance, beam = np.random.default_rng(seed), BEAMS[seed % 7]
    config = {
        "span": "{l} * 4 m" if seed % 5 else "4 m",
        "section": SECTIONS[seed % 4],
        "material": MATERIALS[seed % 3],
        "beam": beam | {"loads": [load | {"case": "dead"} for load in beam["loads"]]},
        "check": CHECK,
        "shear_model": str(chance.choice(["energy", "jourawski", "peak", "none"])),
        "output": {"variables": VARIABLES},
    }
    rows = {name: chance.uniform(1, 2, 3) for name in "lhew" if f"{{{name}}}" in str(config)}
    if "w" in rows:
        rows["w"] *= [1, -1, 0]
    named = written(config, {name: f"${name}" for name in rows})
    f = sweep.model(named | {"parameters": dict.fromkeys(rows, 1.0)})
    together = f(**rows)
    for row in range(3):
        values = {name: float(own[row]) for name, own in rows.items()}
        alone = sweep.evaluate(written(config, {n: f"({one!r})" for n, one in values.items()}))
        for name, own in f(**values).items():
            if name != "position" or alone.deflection.item():
                found = [own, together[name][row]]
                np.testing.assert_allclose(found, alone[name].item(), 1e-10, err_msg=name)


@pytest.mark.parametrize("shear_model", ["energy", "jourawski", "peak", "naca", "web", "none"])
def test_rectangles_of_any_proportion_equal_their_rows_in_a_study(shear_model):
    output = {"variables": ["deflection", "bending_stress", "shear_stress"]}
    config = JOIST | {"shear_model": shear_model, "output": output}
    depths, widths = 10 ** np.random.default_rng(0).uniform(-2, 0.3, (2, 20))
    whole = sweep.evaluate(config | {"rows": {"h [m]": depths, "b [m]": widths}})
    for name, found in sweep.model(config)(h=depths, b=widths).items():
        np.testing.assert_allclose(found, whole[name].squeeze(), 1e-10, err_msg=name)


def test_the_route_of_designs_is_told():
    rows = {"rows": {"l [m]": [3, 4], "w [N/m]": [1e3, -2e3]}}
    weighed = {"supports": "simple", "loads": [*JOIST["beam"]["loads"], OWN]}
    for changes, route in [
        ({}, "closed form"),
        ({"beam": weighed}, "solver"),
        ({"output": {"method": "solver"}}, "solver"),
    ]:
        assert [*routes_of(load_study(JOIST | rows | changes)).values()] == [route]


def test_sizes_that_do_not_fit_cost_only_their_designs_in_any_call():
    tube = {"shape": "tube", "diameter": "$h", "thickness": "$b"}
    f, walls = sweep.model(JOIST | {"section": tube}), np.full(20_000, 0.01)
    sound = f(b=0.01)["deflection"]
    walls[-2] = 0.2
    with pytest.warns(SweepWarning, match="1 of 20,000 .* number 19998: .*half the diameter"):
        found = f(b=walls)["deflection"]
    np.testing.assert_allclose(found, np.where(walls > 0.1, np.nan, sound), 1e-12)
    with pytest.warns(SweepWarning, match="E is below that of the softest foam"):
        f(E=11.0)
