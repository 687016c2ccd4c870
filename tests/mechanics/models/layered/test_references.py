"""The layered model beside finite elements and published methods."""

import json
from pathlib import Path

import numpy as np
import pytest

import sweep
from tests.mechanics.models.layered.members import (
    CONCRETE,
    JOINT,
    LAYOUTS,
    TIMBER,
    random_loads,
    random_planks,
    solved,
    stack,
)
from tests.mechanics.models.layered.planks import Model

ROWS = [
    row
    for kind in ("stacks", "outlines")
    for row in json.loads((Path(__file__).parent / f"finite_elements_{kind}.json").read_text())
]


@pytest.mark.parametrize("row", ROWS, ids=[row["config"]["section"][0]["name"] for row in ROWS])
def test_finite_elements(row):
    found = sweep.evaluate(row["config"])
    for name, expected in row["expected"].items():
        assert found[name].item() == pytest.approx(expected, rel=row["tolerance"]), name


def test_laminated_glass_by_the_effective_thicknesses_of_wolfel_and_bennison():
    glass = {"width": "1 m", "E": "71.7 GPa", "G": "29.4 GPa"}
    foil = {"thickness": "1.52 mm", "width": "1 m", "E": "1.32 MPa", "G": "0.44 MPa"}
    pane = stack(glass | {"thickness": "7.42 mm"}, foil, glass | {"thickness": "5.56 mm"})
    beam = {"supports": "simple", "loads": [{"type": "uniform", "value": "1 kN/m"}]}
    found = solved(pane, beam, ["deflection", "bending_stress"], span="1 m")
    assert found.deflection == pytest.approx(2.515e-3, rel=0.03)
    assert found.bending_stress == pytest.approx(7.118e6, rel=0.03)


@pytest.mark.parametrize(
    ("modulus", "deflection", "stress"), [(25, 16.20, 7.54), (100, 10.47, 6.16)]
)
def test_a_floor_by_annex_b_of_eurocode_5(modulus, deflection, stress):
    timber = TIMBER | {"G": "1e8 MPa", "bending_strength": "1 MPa"}
    joint, concrete = (
        JOINT | {"slip_modulus": f"{150 * modulus} N/mm"},
        {"bending_strength": "1 GPa"},
    )
    section, check = (
        stack(timber, joint, CONCRETE | concrete),
        {"bending_stress": "bending_strength"},
    )
    found = solved(section, variables=["deflection", "utilisation"], check=check)
    assert found.deflection * 1e3 == pytest.approx(deflection, rel=0.02)
    assert found.utilisation == pytest.approx(stress, rel=0.02)


@pytest.mark.parametrize("seed", range(10))
def test_any_beam_beside_planks_joined_by_springs(seed):
    chance, layout = np.random.default_rng(seed), LAYOUTS[seed % 5]
    planks = random_planks(chance, 3 if seed % 2 else 2 + seed % 3, insulated=seed % 2)
    beam = layout | {"loads": random_loads(chance, layout)}
    model = Model(planks, beam, 4.0)
    expected = model.solve() | {"frequency": model.frequency()}
    found = solved(planks.section(), beam, expected, span="4 m")
    for name, value in expected.items():
        tolerance = 3e-3 if name in ("bending_stress", "connector_force") else 2e-4
        assert found[name].item() == pytest.approx(value, rel=tolerance, abs=1e-7), name
