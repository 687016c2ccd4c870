"""Capacities, mass and stated properties from a table. Joist figures are APA's PRI-400."""

import numpy as np
import pytest

import sweep
from sweep import SweepError

JOISTS = """\
DESIGN PROPERTIES,,,,,,,,,,
,,,,,,,ER,,,
,,h,EI,Mr,Vr,IR,44 mm Brg,102 mm Brg,VLC,K
,Joist Series,depth,,,,,w/o Stiffeners,w/ Stiffeners,,
Depth,,m,N . m2,N . m,N,N,N,,N/m,N
,PRI-20,0.241,378816,3417,4982,7562,3692,4982,29188,21974215
241 mm,PRI-30,0.241,456301,4373,4982,8474,4204,4982,29188,21974215
,PRI-40,0.241,528046,3708,4982,9608,4804,4982,29188,21974215
EI,Bending stiffness of the joist.,,,,,,,,,
"""
WEIGHED = "name,b [mm],h [mm],mass [kg/m]\nA,90,300,12\nB,90,400,\n"
PROPERTIES = "name,A [cm2],Iy [cm4],Iz [cm4],Shear area [cm2],h [mm]\nMullion,20,800,90,8,160\n"


def test_a_joist_table_gives_rigidities_and_capacities(load):
    found = load(JOISTS)
    assert (found.labels, found.warned) == (["PRI-20", "PRI-30", "PRI-40"], "")
    np.testing.assert_equal(found.study.sections.design_values[0], [np.nan, 3417, 4982, 3692, 7562])
    longer = load(JOISTS, columns={"end_reaction_capacity": 9}, unit={"end_reaction_capacity": "N"})
    assert longer.study.sections.design_values[0, 3] == 4982


def test_a_value_beside_the_file_holds_for_rows_that_lack_one(load):
    table = "name,b [in],d [in],CF,Moment capacity [kN*m]\n2x8,1.5,7.25,1.2,\n2x12,1.5,11.25,,4\n"
    found = load(table, size_factor=1, moment_capacity="3 kN*m").study.sections.design_values
    assert found[:, :2].tolist() == [[1.2, 3000], [1, 4000]]


def test_a_capacity_in_doubt_costs_no_section(load):
    found = load("name,b [mm],h [mm],Mr,Vr [kN]\nA,90,300,12,ask\nB,90,400,20,9\n")
    np.testing.assert_equal(
        found.study.sections.design_values[:, 1:3], [[np.nan] * 2, [np.nan, 9e3]]
    )
    assert "line 2: shear_capacity is not a number" in found.warned
    assert any("moment_capacity was not read" in note for note in found.study.notes)


def test_the_files_mass_is_used_where_no_material_has_a_density_or_it_is_named(load):
    def masses(**options):
        return load(WEIGHED, **options).study.sections.stated_mass[:, 1]

    np.testing.assert_equal(masses(), [np.nan, np.nan])
    np.testing.assert_equal(masses(columns={"mass_per_length": "mass"}), [12, np.nan])
    np.testing.assert_equal(masses(rest={"material": {"E": "9 GPa", "E_over_G": 16}}), [12, np.nan])
    np.testing.assert_equal(masses(mass_per_length="15 kg/m"), [12, 15])


def test_stated_properties_take_the_swept_material(load):
    found = load(PROPERTIES)
    assert (found.shapes, found.warned) == (["properties"], "")
    # 5 w L^4 / 384 EI and w L^2 / 8 GA, for 10 kN/m on 4 m
    assert sweep.evaluate(found.config)["deflection"].item() == pytest.approx(
        0.0208333 + 0.0003125, rel=1e-5
    )


def test_a_plastic_shear_area_is_not_taken_and_none_is_needed_without_shear(load):
    plastic = PROPERTIES.replace("Shear area", "Avz")
    with pytest.raises(SweepError, match="Avz, is too large for deflection"):
        load(plastic)
    assert load(plastic, rest={"shear_model": "none"}).shapes == ["properties"]
    assert load("name,EI [kN*m2]\nJ,400\n", rest={"shear_model": "none"}).shapes == ["rigidity"]


def test_a_lipped_channel_has_the_shear_area_of_elasticity(load):
    found = load("name,h,b,c,t,A,Ix\n,mm,mm,mm,mm,cm2,cm4\nLC180,180,70,20,2,6.93,349.3\n")
    assert sweep.evaluate(found.config)["shear_area"].item() == pytest.approx(292.4e-6, rel=3e-3)
