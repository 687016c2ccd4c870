import numpy as np
import pytest

import sweep
from sweep import SweepError, SweepWarning
from sweep.inputs.config import load_study

BEAM = {"supports": "simple", "loads": [{"type": "uniform", "value": "10 kN/m"}]}
SECTION = {"shape": "rectangle", "width": "90 mm", "depth": "300 mm"}


def config(material, **more):
    return {"span": "4 m", "section": SECTION, "material": material, "beam": BEAM} | more


def materials(**table):
    return load_study(config(table)).materials


def test_a_ratio_stands_in_for_the_shear_modulus():
    found = materials(E="12 GPa", E_over_G=[16, 20])
    assert list(found.labels) == ["E=12GPa E_over_G=16", "E=12GPa E_over_G=20"]
    assert list(found.G) == [750e6, 600e6]


def test_the_ratio_is_that_of_the_true_modulus():
    # ASTM D2915: under a centre load, E over the apparent E is 1 + 1.2 (h/L)^2 E/G.
    found = materials(E="10 GPa", E_over_G=16, apparent_span_to_depth=14)
    assert found.E[0] == pytest.approx(10.9796e9, rel=1e-5)
    assert found.E[0] / found.G[0] == pytest.approx(16)


def test_shear_creep_follows_creep_unless_it_is_given():
    assert materials(E="9 GPa", G="0.5 GPa", creep=0.6).shear_creep[0] == 0.6
    core = materials(E="4 MPa", G="3 MPa", shear_creep=7)
    np.testing.assert_equal([core.creep[0], core.shear_creep[0]], [np.nan, 7])


def test_library_materials_take_values_of_the_users_own():
    found = materials(library=["C24", "GL24h"], creep=[0.6, 0.8], bending_strength="14 MPa")
    assert list(found.labels) == [f"{n} creep={k}" for n in ("C24", "GL24h") for k in (0.6, 0.8)]
    assert list(found.E) == [11e9, 11e9, 11.5e9, 11.5e9]
    assert list(found.shear_creep) == [0.6, 0.8, 0.6, 0.8]
    assert set(found.bending_strength) == {14e6}
    assert list(found.shear_strength) == [4e6, 4e6, 3.5e6, 3.5e6]


def test_keys_beside_a_file_hold_for_the_rows_that_lack_them(tmp_path):
    path = tmp_path / "grades.csv"
    path.write_text("name,E [GPa],G [MPa],nu,fb [MPa]\nA,12,650,,24\nB,8,,,\nC,208,,0.3,\n")
    found = materials(file=path, E_over_G=16, bending_strength="10 MPa", creep=0.6)
    np.testing.assert_allclose(found.G, [650e6, 500e6, 80e9])
    assert list(found.bending_strength) == [24e6, 10e6, 10e6]
    assert set(found.creep) == {0.6}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"E": "9 GPa"}, r"material\[1\].G: this key is required.*E_over_G"),
        ({"E": "9 GPa", "G": "1 GPa", "E_over_G": 16}, "either G or E_over_G"),
        ({"E": "9 GPa", "E_over_G": 0}, "above zero"),
        ({"E": "9 GPa", "apparent_span_to_depth": 18}, "required with an apparent E"),
        ({"library": "C24", "creep": -1}, "zero or more"),
    ],
)
def test_mistakes(table, message):
    with pytest.raises(SweepError, match=message):
        materials(**table)


def test_no_shear_modulus_is_needed_without_shear():
    found = sweep.evaluate(config({"E": "12.5 GPa"}, shear_model="none"))
    assert all(np.isfinite(found[name]).all() for name in ("deflection", "shear_fraction"))
    assert found["deflection"].item() == pytest.approx(13.169e-3, rel=1e-4)
    with pytest.raises(SweepError, match="G: this key is required"):
        load_study(config({"E": "12.5 GPa"}, shear_model=["none", "energy"]))


@pytest.mark.parametrize(
    ("modulus", "shear"),
    [("1.6e6 psi", "0.5 psi"), ("205000 GPa", "79000 GPa"), ("11 GPa", "690 GPa")],
)
def test_impossible_moduli_in_a_config_are_warned_of(modulus, shear):
    with pytest.warns(SweepWarning, match=r"material\[1\]: .*check the numbers and their units"):
        materials(E=modulus, G=shear)


def test_a_honeycomb_and_a_beam_made_rigid_in_shear_pass_without_a_word():
    assert len(materials(E="1 MPa", G="340 MPa")) == len(materials(E="11 GPa", G="1e9 GPa")) == 1
