"""Radii that a table gives, hides or leaves out. Hollow sections are from EN 10210 and 10219."""

import pytest

from sweep import SweepError

BARE = "name,h [mm],b [mm],t [mm]\nRHS 90x50x8,90,50,8\n"
HOT = 173.55  # cm4, with radii of 12 and 8 mm


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Outer rounding radius ro [mm],Inner rounding radius ri [mm]", "12,8"),
        ("r_o [mm],r_i [mm],A [mm2],I_y [10^6 mm4]", "12.0,8,1915,1.736"),
        ("r_o [mm],I_y [10^6 mm4]", "12,1.736"),
        ("r_i [mm],I_y [10^6 mm4]", "8,1.736"),
        ("A [mm2],Second moment of area Iy [×106 mm4]", "1915,1.736"),
    ],
)
def test_hot_finished_corners(load, headings, cells):
    found = load(f"name,h [mm],b [mm],t [mm],{headings}\nRHS 90x50x8,90,50,8,{cells}\n")
    assert (found.cm4, found.warned) == (pytest.approx([HOT], abs=0.02), "")


def test_square_corners_are_a_warning_that_the_key_settles(load):
    assert "set corner_radius to" in load(BARE).warned
    for rule, radius in (
        ("hot-finished", 12),
        ("cold formed", 20),
        ("2t", 16),
        ("1 cm", 10),
        (0, 0),
    ):
        found = load(BARE, corner_radius=rule)
        assert (found.size("corner_radius"), found.warned) == ([pytest.approx(radius)], "")
    with pytest.raises(SweepError, match='corner_radius: expected "hot-finished"'):
        load(BARE, corner_radius="round")


def test_the_key_holds_only_for_rows_without_a_radius(load):
    table = "name,h,b,t,ro\nRHS a,90,50,8,12\nRHS b,90,50,4,\n"
    assert load(table, unit="mm", corner_radius="2t").size("corner_radius") == [12, 8]
    assert "corner_radius" in load(table, unit="mm").warned


def test_square_corners_that_the_file_bears_out(load):
    found = load("name,h,b,t,A,I\nRHS 90x50x8,90,50,8,19.84,188.9\n", unit="mm")
    assert (found.cm4, found.warned) == (pytest.approx([188.9], abs=0.05), "")


def test_hot_and_cold_squares_by_one_side_in_one_table(load):
    table = "name,b,t,A,I\nSHS100x10,100,10,3257,4111000\nSHS60x8,60,8,1595,697300\n"
    found = load(table, unit="mm")
    assert (found.cm4, found.warned) == (pytest.approx([411.1, 69.73], rel=1e-3), "")


def test_one_side_is_not_enough_beside_a_column_that_may_be_the_other(load):
    with pytest.raises(SweepError, match="no column of numbers for width"):
        load("name,h,Larg,t\nA,90,50,8\n", unit="mm", shape="box")
    assert "taken equal" in load("name,h,t\nA,90,8\n", unit="mm", shape="box").warned
    assert load("name,side\nA,100\n", unit="mm", shape="rectangle").size("width") == [100]


def test_columns_without_a_header_can_still_bear_the_corners_out(load):
    table = "a,30,50,2.5,2.817,3.59,11.3\nb,30,50,4,4.198,5.35,15.25\nc,100,250,8,40.2,51.24,3714\n"
    columns = {"name": 1, "width": 2, "depth": 3, "thickness": 4}
    found = load(table, unit="mm", shape="box", columns=columns)
    assert (found.cm4, found.warned) == (pytest.approx([11.3, 15.25, 3714], rel=1e-3), "")


def test_a_root_radius_that_only_the_area_shows(load):
    table = (
        "name;d;bf;tw;tf;h;d’;Área [cm2];Ix [cm4]\nW 150 x 13,0;148;100;4,3;4,9;138;118;16,6;635"
    )
    found = load(table, unit="mm")
    assert (found.cm4, found.warned) == (pytest.approx([635], rel=1e-3), "")
    assert found.size("root_radius") == pytest.approx([(138 - 118) / 2], abs=0.1)
