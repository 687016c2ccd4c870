"""Constants that no material has, and some that only look so."""

import re
import tomllib

import pytest

import sweep
from sweep import SweepError

TIMBER = """\
Species,Grade,Fb_psi,E_psi,G
Fir A,No. 1,1000,1600000,0.50
Fir A,No. 2,900,1500000,0.50
Pine B,No. 1,850,1300000,0.42
"""
ALLOYS = "Material,E,G\nAlloy one,205000,79000\nAlloy two,70000,26500\nAlloy typo,195000,750000\n"


def first_case(found):
    """The deflection in mm, and the part of it from bending."""
    data = sweep.evaluate(found.config).isel(material=0)
    return data["deflection"].item() * 1000, data["bending_deflection"].item() * 1000


@pytest.mark.parametrize("unit", ["", "psi", "ksi", "Msi", {"G": "psi"}])
def test_a_specific_gravity_is_no_modulus(load, unit):
    with pytest.raises(SweepError, match=r'"G" is no modulus but a specific gravity.*E_over_G'):
        load(TIMBER, "material", unit=unit)


def test_timber_with_a_ratio(load):
    found = load(TIMBER, "material", unit="psi", E_over_G=16)
    assert list(found.study.materials.labels) == ["Fir A No. 1", "Fir A No. 2", "Pine B No. 1"]
    total, bending = first_case(found)
    assert (bending, total - bending) == pytest.approx((14.92, 1.289), rel=4e-4)


def test_a_shear_modulus_in_gigapascals_is_not_taken_for_a_gravity(load):
    assert load("name,E,G\nC24,11,0.69\n", "material", unit="GPa").study.materials.G[0] == 690e6


def test_rows_without_g(load):
    table = "grade,E [MPa]\nGL-A,12500\nGL-B,10500\n"
    with pytest.raises(SweepError, match="give G, E_over_G or nu beside file"):
        load(table, "material")
    assert first_case(load(table, "material", G="780 MPa"))[0] == pytest.approx(14.308, abs=5e-4)
    total, bending = first_case(load(table, "material", rest={"shear_model": "none"}))
    assert total == bending == pytest.approx(13.169, abs=5e-4)


@pytest.mark.filterwarnings("ignore:.*left out 1 row")
def test_one_bad_row_costs_only_that_row(load):
    found = load(ALLOYS, "material", unit="MPa")
    assert "line 4: G is above" in found.warned
    total, bending = first_case(found)
    assert (total, 1 - bending / total) == pytest.approx((0.8142, 0.0138), abs=5e-5)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2100000,81000,7850,355", "E is above that of diamond"),
        ("210000,81,7850,355", "E is over 1,000 times G"),
        ("70000,265000,2700,240", "G is above E"),
        ("11000,690,0.42,24", "no material has this density"),
        ("210,81,7850,", "E is too small for a material this dense"),
        ("11000,690,420,24000", "bending_strength is over a fifth of E"),
        ("11000,-690,420,24", "G must be"),
    ],
)
def test_impossible_rows(load, row, reason):
    table = f"name,E [MPa],G [MPa],density [kg/m3],fm [MPa]\nC24,11000,690,420,24\nbad,{row}\n"
    found = load(table, "material")
    assert (len(found.study.materials), f"line 3: {reason}" in found.warned) == (1, True)


def test_foams_honeycombs_and_fibres_stay_possible(load):
    rows = "soft foam,0.05,0.02\nPVC foam,75,20\nhoneycomb,0.5,340\npitch fibre,560000,4500\n"
    found = load("name,E [MPa],G [MPa]\n" + rows, "material")
    assert (len(found.study.materials), found.warned) == (4, "")
    bias = load("name,E [GPa],G [GPa]\ncarbon at 45,17,33\n", "material")
    assert (len(bias.study.materials), "over half of E" in bias.warned) == (1, True)


@pytest.mark.parametrize(
    ("row", "unit", "moduli"),
    [
        ("11,690", "GPa", (11e9, 690e6)),
        ("11,690", "MPa", (11e9, 690e6)),
        ("205000,79", "MPa", (205e9, 79e9)),
        ("205000,79", "GPa", (205e9, 79e9)),
    ],
)
def test_the_units_that_a_message_advises_give_the_right_moduli(load, row, unit, moduli):
    table = f"name,E,G\nA,{row}\n"
    with pytest.raises(SweepError, match="units seem to differ") as caught:
        load(table, "material", unit=unit)
    advised = tomllib.loads(re.search(r"unit = \{.*?\}", str(caught.value))[0])
    found = load(table, "material", **advised).study.materials
    assert (found.E[0], found.G[0]) == moduli


def test_ratio_and_creep_from_columns(load):
    found = load("name,E [GPa],E/G,k_def\nA,12,16,0.6\nB,12,20,\n", "material", creep=0.8)
    materials = found.study.materials
    assert (list(materials.G), list(materials.shear_creep)) == ([750e6, 600e6], [0.6, 0.8])
