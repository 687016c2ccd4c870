"""`lightest` picks for many rows at once what it picks for each row alone."""

import warnings

import numpy as np
import pandas as pd
import pytest

import sweep

COUNT = 6
LOADS = [
    {"type": "uniform", "value": "$dead * 1 kN/m", "case": "dead"},
    {"type": "point", "value": "$live * 1 kN", "at": 0.4, "case": "live"},
]
TIMBER = {"E": "11 GPa", "G": "0.69 GPa", "density": "450 kg/m3", "bending_strength": "24 MPa"}
DEPTHS = ["150 mm", "200 mm", "300 mm", "400 mm", "600 mm"]
CHECKS = [
    {"name": "sag", "factors": {"live": 1}, "deflection": "L/$ratio"},
    {
        "name": "strength",
        "factors": {"dead": [1, 1.35], "live": 1.5},
        "bending_stress": "bending_strength",
    },
]
PLAIN = {
    "span": "$length * 1 m",
    "material": [TIMBER],
    "section": [{"shape": "rectangle", "width": ["50 mm", "100 mm"], "depth": DEPTHS}],
    "beam": [{"supports": name, "loads": LOADS} for name in ("simple", "cantilever")],
}
TUBES = {"shape": "box", "width": "$b * 1 mm", "depth": DEPTHS}
TUBES |= {"web_thickness": ["10 mm", "40 mm"], "flange_thickness": "30 mm"}
BAYS = {"bays": ["L", "$b * 20 mm"], "loads": [LOADS[0] | {"pattern": True}, LOADS[1]]}
CASES = {
    "options": ({}, {"deflection_limit": "L/300", "depth_limit": "L/12", "top": 3}),
    "stress": ({}, {"deflection_limit": "bay/300", "shear_stress_limit": "1 MPa"}),
    "checks": ({"check": CHECKS}, {"top": 2, "where": ["width > 60 mm", "shear_fraction < 20%"]}),
    "own layouts": ({"check": CHECKS, "beam": [BAYS]}, {"bending_stress_limit": "20 MPa"}),
    "own sections": ({"section": [TUBES]}, {"deflection_limit": "L/300", "top": 2}),
    "spans": (
        {"span": ["3 m", "7 m"], "shear_model": ["energy", "none"], "check": CHECKS},
        {"where": ["span > 4 m", "beam = simple*"]},
    ),
}


def schedule(changes, count=COUNT):
    rng, config = np.random.default_rng(26), PLAIN | changes
    ranges = {"dead": (1, 6), "live": (1, 30), "length": (2, 9), "b": (50, 130)}
    rows = {name: rng.uniform(*ends, count) for name, ends in ranges.items()}
    rows["ratio"] = rng.choice([250.0, 360.0], count)
    return config | {"rows": {n: own for n, own in rows.items() if f"${n}" in str(config)}}


def plainly(frame):
    return frame.astype(object).where(frame.notna(), None).to_numpy().ravel().tolist()


def closely(cell):
    return pytest.approx(cell, rel=1e-10) if isinstance(cell, float) else cell


@pytest.mark.parametrize("name", CASES)
def test_each_row_has_the_picks_of_a_study_of_that_row_alone(name):
    changes, options = CASES[name]
    config = schedule(changes)
    with warnings.catch_warnings(action="ignore"):  # some walls fill their boxes
        found = sweep.lightest(config, **options)
        rows = config.pop("rows")
        for row in range(COUNT):
            values = {key: float(own[row]) for key, own in rows.items()}
            alone = sweep.lightest(config | {"parameters": values}, **options)
            own = found[found["row"] == row].drop(columns="row")
            assert list(own) == list(alone)
            assert plainly(own) == [closely(cell) for cell in plainly(alone)]
    assert found["section"].nunique() > 1


def test_a_row_that_cannot_exist_keeps_its_place():
    config = schedule({})
    config["rows"]["length"][[0, 3]] = -1
    with pytest.warns(sweep.SweepWarning, match="2 of 6 rows"):
        found = sweep.lightest(config, "L/300")
    assert found["row"].tolist() == [0, 1, 1, 2, 2, 3, 4, 4, 5, 5]
    assert found["row"][found["verdict"].str.startswith("cannot exist")].tolist() == [0, 3]


def test_each_row_names_its_material_and_one_without_mass_is_refused():
    rows = pd.DataFrame({"grade": ["S355", "S355", "C24"], "size": [1.0, 2.0, 3.0]})
    config = {
        "span": "$size * 1 m",
        "rows": rows,
        "material": [{"library": "$grade"}],
        "section": [{"shape": "rectangle", "width": "50 mm", "depth": DEPTHS}],
        "beam": [{"supports": "simple", "loads": [{"type": "uniform", "value": "1 kN/m"}]}],
    }
    assert sweep.lightest(config, "L/300")["material"].tolist() == ["S355", "S355", "C24"]
    config["material"] = [{"E": "11 GPa", "G": "1 GPa"}]
    config["rows"] = rows.drop(columns="grade")
    with pytest.raises(sweep.SweepError, match="has no mass"):
        sweep.lightest(config, "L/300")
