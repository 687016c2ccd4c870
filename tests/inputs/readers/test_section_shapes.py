"""Which shape a row has. Sizes and properties are those of EN 10365, BS 4, JIS and AISC."""

import numpy as np
import pytest

from sweep import SweepError
from sweep.inputs.readers.sections.families import family_of_name, family_of_type
from sweep.inputs.readers.sections.moments import moments
from sweep.mechanics.sections.properties import outline_properties
from sweep.study.sections import Sections

TYPED = """\
name,sec_type,d,b,t_f,t_w
-,-,mm,mm,mm,mm
200BT27,BT,200,180,12,8
120CT30,CT,120,250,12,9
210PFC,PFC,210,80,12,6
320UB41,UB,320,160,10,6
"""
UNNAMED = "name,h [mm],b [mm],tw [mm],tf [mm],r [mm],A [cm2],Iy [cm4],Iz [cm4]\n"
IPE = "300x150,300,150,7.1,10.7,15,53.81,8356,603.8\n"
TEE = "305x152x79,163.5,311.2,15.8,25,15.2,101,1530,6280\n"
UPE = "200x80,200,80,6,11,13,29.0,1909,187\n"
UPN = "200x75,200,75,8.5,11.5,11.5,32.2,1910,148\n"
RHS = "200x100x8,200,100,8,8,0,44.8,2234,739\n"
CHS = "168.3x8,168.3,0,8,8,0,40.3,1297,1297\n"
OVAL = "150x75x4,150,75,4,4,0,13.6,301,101\n"
NAMES = {
    "i": "W12X26|W 150 x 13,0|HE 100 A|HE_100_AA•|HEB200|IPE A 100|IPE_750x173+|UB 305x165x40"
    "|305x165x40 UB|310UB40.4|UKC 203x203x46|ISMB 200|21Б1|H-200x100x5.5x8|HN400x200|700WB115",
    "tee": "WT6X13|305BT62.5|75CT11.7|UKT 152x152x12|1/2 IPE 300|½ HEA 200|ISNT 100|T 50x50x6"
    "|Tee cut from UB 305x165",
    "channel": "C15X50|UPN 200|200PFC|PFC 200x75x23|200x75x23 PFC|ISMC 200|20П|Channel 200",
    "box": "RHS 50x30 / 2.6|50x20x1.6RHS (C350)|SHS40x2|CFRHS100x50x3|HSS6X4X1/4",
    "tube": "CHS 168.3x8|508x9.5CHS|Pipe26STD|Pipe 4 STD",
    "angle": "L4X4X1/2|L 100x100x10|100x100x10EA|150x90x8 UA|ISA 50x50x6|L3-1/2X3X1/4",
    "cee": "LC180|600S162-54|Lipped channel 150",
    "zed": "Z20015|Z 200x70x2",
}


@pytest.mark.parametrize("shape", NAMES)
def test_family_names_of_the_common_markets(shape):
    found = {name: family_of_name(name) for name in NAMES[shape].split("|")}
    assert {name: one and one.shapes[0] for name, one in found.items()} == dict.fromkeys(
        found, shape
    )


def test_marks_grades_and_pairs_are_no_single_steel_section():
    assert not any(
        map(family_of_name, ["C1", "L2", "B210", "C24 45x195", "GL24h", "2/90x45", "T1"])
    )
    for pair in ("2L4X4X1/2", "2UPN200", "2 x IPE 200", "Double channel", "EHS 150x75x4"):
        assert family_of_type(pair).shapes == ()


def test_timber_names_that_look_like_steel(load):
    table = "name,h,b\nHW 100x50,100,50\nDouble 2x10,235,76\nC24 45x195,195,45\nT 90x45,90,45\n"
    assert load(table, unit="mm").shapes == ["rectangle"] * 4


def test_a_family_that_cannot_be_read_costs_only_its_rows(load):
    found = load(UNNAMED + IPE + "CHS 100x5,,,,,,14.9,,\n")
    assert (found.shapes, "line 3: no column of numbers" in found.warned) == (["i"], True)


def test_tees_are_not_read_as_i_sections(load):
    found = load(TYPED)
    assert (found.shapes, found.warned) == (["tee", "tee", "channel", "i"], "")
    assert found.cm4[:2] == pytest.approx([1332.2, 362.4], abs=0.05)


def test_an_unknown_type_is_refused_unless_its_values_or_shape_tell(load):
    odd = "name,sec_type,d,b,t_f,t_w\n-,-,mm,mm,mm,mm\nA,QT,200,180,12,8\n"
    with pytest.raises(SweepError, match=r'1 "QT" section.*set shape'):
        load(odd)
    assert load(odd, shape="tee").cm4 == pytest.approx([1332.2], abs=0.05)
    mixed = load(TYPED + "A,QT,200,180,12,8\n")
    assert (len(mixed.labels), '1 "QT" section (from line 7' in mixed.warned) == (4, True)
    assert load("type," + UNNAMED + "QT," + TEE).shapes == ["tee"]


def test_an_assumed_i_is_a_warning_unless_the_file_bears_it_out(load):
    bare = "name,h [mm],b [mm],tw [mm],tf [mm],r [mm]\nA,300,150,7.1,10.7,15\n"
    assert '"i" was assumed' in load(bare).warned
    assert load(bare, shape="i").warned == load(UNNAMED + IPE).warned == ""


@pytest.mark.parametrize(
    ("row", "shape"),
    [(IPE, "i"), (TEE, "tee"), (UPE, "channel"), (UPN, "channel"), (RHS, "box"), (CHS, "tube")],
)
def test_the_files_own_values_tell_the_shape(load, row, shape):
    found = load(UNNAMED + row)
    assert (found.shapes, found.warned) == ([shape], "")
    assert found.cm4 == pytest.approx(
        [float(row.split(",")[-2])], rel=0.01 if row == UPN else 0.005
    )


def test_rows_of_one_table_may_differ_in_shape(load):
    found = load(UNNAMED + IPE + TEE + UPE + "x,300,150,7.1,10.7,15,,,\n")
    assert found.shapes[:3] == ["i", "tee", "channel"]
    assert "1 row (line 5): nothing tells the shape" in found.warned


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Iz [cm4],Iy [cm4]", "1530,6280"),
        ("Iy [cm4],Ix [cm4]", "6280,1530"),
        ("I_x [10^6 mm4]", "15.3"),
        ("Second moment of area Iy [×106 mm4]", "15.3"),
        ("Ixx (x 10^-6 m4)", "15.3"),
        ("Iy x104 mm4", "1530"),
        ("A [cm2],Iy [mm4]", "101,15.3"),
        ("Ix,ix", "1530,3.9"),
        ("Ix", "15300000"),
    ],
)
def test_any_axis_and_any_scale_serve_as_proof(load, headings, cells):
    table = f"name,h,b,tw,tf,r,{headings}\nA,163.5,311.2,15.8,25,15.2,{cells}\n"
    found = load(table, unit="mm")
    assert (found.shapes, found.warned) == (["tee"], "")


def test_a_shape_that_is_not_modelled_is_refused_by_its_own_values(load):
    with pytest.raises(SweepError, match="no shape gives the file's own area and second moment"):
        load(UNNAMED + OVAL)


def test_a_stated_shape_stands_but_is_warned_against(load):
    found = load(UNNAMED + TEE, shape="i")
    assert found.shapes == ["i"]
    assert 'those of "tee", not "i"' in found.warned


def test_a_tee_under_the_name_of_the_beam_that_it_is_cut_from(load):
    found = load(UNNAMED + "UC " + TEE)
    assert found.shapes == ["tee"]
    assert "against their names" in found.warned


def test_a_wrong_unit_is_exposed(load):
    table = "name,h,b,tw,tf,r,A [cm2],Iy [cm4],Iz [cm4]\n"
    with pytest.raises(SweepError, match=r'are 100 and 1e\+04 times.*Check "unit"'):
        load(table + IPE, unit="cm")
    assert "differs from the file's" in load(table + "IPE" + IPE, unit="cm").warned


def test_a_misprint_is_named_and_changes_no_other_row(load):
    found = load(UNNAMED + IPE * 3 + IPE.replace("8356", "3856"))
    assert found.shapes == ["i"] * 4
    assert "on 1 of 4 rows (line 5)" in found.warned


@pytest.mark.parametrize("letters", ["s;t", "t1;t2", "t;T", "w;t", "e;e1", "a;e", "d;t"])
def test_the_letters_for_web_and_flange(load, letters):
    found = load(f"Профиль;h;b;{letters}\n21Б1;210;105;5,5;8,5\n31Б1;310;150;6,0;9,0\n", unit="mm")
    assert (found.shapes, found.warned) == (["i", "i"], "")
    assert found.cm4[0] == pytest.approx(2142.4, abs=0.06)


def test_swapped_headings_are_found_out(load):
    table = 'HxB,H,B,tf,tw,r1,A,Ix,Iy\n200x80,200,80,7.5,11,12,31.33,"1,950",168\n'
    found = load(table, unit="mm")
    assert (found.shapes, found.size("web_thickness")) == (["channel"], [7.5])
    assert "swapped" in found.warned


@pytest.mark.parametrize(
    "table",
    [
        "name,h,b,c,t,A,Ix\n,mm,mm,mm,mm,cm2,cm4\nLC180,180,70,20,2,6.93,349.3",
        "hxbxd,h,b,d,t,A,Ix\n,mm,mm,mm,mm,cm2,cm4\n180x70x20,180,70,20,2,6.93,349.3",
        "name,H [mm],A [mm],C [mm],t [mm]\nC-180x70x20x2,180,70,20,2",
        "name,D [mm],B [mm],L [mm],t [mm],R [mm]\nC18020,180,70,20,2,2",
        "name,h [mm],b [mm],tw [mm],tf [mm],lip [mm]\nC180x70,180,70,2,2,20",
        "H x B x C [mm],t [mm],Ix [cm4]\n180 x 70 x 20,2,349.3",
    ],
)
def test_lipped_channels(load, table):
    found = load(table)
    assert (found.shapes, found.warned) == (["cee"], "")
    assert (found.size("lip"), found.size("corner_radius")) == ([20], [4])
    assert found.cm4 == pytest.approx([349.3], rel=1e-3)


@pytest.mark.parametrize(
    "table",
    [
        "name,h,b,t,r1,r2\nL 100x100x10,100,100,10,12,6",
        "name,b,t,R,r\n100x10EA,100,10,12,6",
        "name,a,s,r1,r2,A,Iy\nL 100x10,100,10,12,6,19.2,177",
        "Size,Leg Length [h],Leg Thickness [t],Root Radius,Toe Radius,A,Iy\n"
        "100x100,100,10,12,6,19.2,177",
        "h x h,t,r1,r2,A,Iy\n100 x 100,10,12,6,19.2,177",
    ],
)  # fmt: skip
def test_angles_need_lateral(load, table):
    with pytest.raises(SweepError, match='need lateral = "restrained" or "free"'):
        load(table, unit="mm")
    found = load(table, unit="mm", lateral="restrained")
    assert (found.shapes, found.warned) == (["angle"], "")
    assert found.cm4 == pytest.approx([177], rel=3e-3)


def test_aisc_angles_have_the_longer_leg_upright(load):
    table = "Type,AISC_Manual_Label,A,d,b,t,Ix,Iy\nL,L8X4X1,11.1,4,8,1,69.7,11.6\n"
    assert load(table, unit="in", lateral="free").cm4 == pytest.approx([69.7 * 2.54**4], rel=3e-3)


def random_sizes(shape, random, count):
    def between(low, high):
        return random.uniform(low, high, count)

    depth = between(0.15, 0.6)
    width, wall = depth * between(0.35, 0.9), depth * between(0.015, 0.03)
    flanged = {"web_thickness": wall, "flange_thickness": wall * between(1.2, 1.8)}
    others = {
        "box": dict.fromkeys(flanged, wall) | {"corner_radius": 1.5 * wall, "inner_radius": wall},
        "angle": {"thickness": 2 * wall, "root_radius": 2 * wall, "toe_radius": wall},
        "cee": {"thickness": wall, "lip": width * between(0.3, 0.4)},
        "rectangle": {},
    }
    others["zed"] = others["cee"]
    return {"depth": depth, "width": width} | others.get(shape, flanged | {"root_radius": wall})


@pytest.mark.parametrize(
    "shape", ["i", "tee", "channel", "box", "angle", "cee", "zed", "rectangle"]
)
def test_random_sections_are_told_by_their_rounded_properties(load, shape):
    sizes = random_sizes(shape, np.random.default_rng(12), 20)
    ours = moments(shape, sizes)
    area, upright = outline_properties(Sections.of(shape, range(20), sizes))
    np.testing.assert_allclose(ours[:2], [area, upright], rtol=2e-4)
    header = [f"{key} [m]" for key in sizes] + ["A [m2]", "Iy [m4]", "Iz [m4]"]
    rows = [
        [f"{one[row]:.6f}" for one in sizes.values()] + [f"{one[row]:.3g}" for one in ours]
        for row in range(20)
    ]
    found = load("\n".join(map(",".join, [header, *rows])), lateral="free")
    assert (found.shapes, found.warned) == ([shape] * 20, "")


def test_sideways_moments_are_the_published_ones():
    upe = {"depth": 200, "width": 80, "web_thickness": 6, "flange_thickness": 11, "root_radius": 13}
    cee = {"depth": 200, "width": 75, "thickness": 3.2, "lip": 25}
    for shape, sizes, cm4 in (("channel", upe, 187), ("cee", cee, 92.3)):
        found = moments(shape, {key: np.array([float(size)]) for key, size in sizes.items()})
        assert found.sideways[0] / 1e4 == pytest.approx(cm4, rel=5e-3)
