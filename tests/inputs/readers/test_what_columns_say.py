"""What a heading or a column says outweighs a guess from a name."""

import json

import pytest

import sweep
from sweep import SweepError

CHANNEL_CM4 = (70 * 160**3 - 64 * 142**3) / 12e4
RIGID = {"shear_model": "none", "output": {"variables": ["deflection", "bending_stress"]}}


def test_keys_that_join_a_name_a_symbol_and_a_unit(load):
    keys = "depth_h_mm", "flangeWidth_b_mm", "webThickness_tw_mm", "flangeThickness_tf_mm"
    rows = ("MC 160", "CHANNELS", (160, 70, 6, 9)), ("MB 210", "REGULAR BEAMS", (210, 105, 6, 9))
    records = [
        {"designation": name, "family": family, "dimensions": dict(zip(keys, sizes, strict=True))}
        for name, family, sizes in rows
    ]
    found = load(json.dumps(records))
    assert (found.shapes, found.warned) == (["channel", "i"], "")
    assert found.cm4 == pytest.approx([CHANNEL_CM4, (105 * 210**3 - 99 * 192**3) / 12e4])


@pytest.mark.parametrize(
    "header",
    [
        "depthMm;flangeWidthMm;webThicknessMm;flangeThicknessMm",
        "DepthHMm;WidthBInMm;WebThicknessTwMm;FlangeThicknessTfMm",
        "hMm;bMm;twMm;tfMm",
        "Ht_Depth_h_mm;FW_FlangeWidth_b_mm;WT_WebThickness_tw_mm;FT_FlangeThickness_tf_mm",
        "Sec. dpth (h, mm);Flg. wid. (b, mm);Web thk. (tw, mm);Flg. thk. (tf, mm)",
        "Height A [mm];Width W [mm];Web thickness (s) [mm];Flange thickness (T) [mm]",
        "dim_depth_D_mm;dim_width_B_mm;thicknessOfWeb_t_mm;thicknessOfFlange_T_mm",
        "h_depth_mm;b_flange_width_mm;tw_web_thickness_mm;tf_flange_thickness_mm",
    ],
)
def test_joined_headings(load, header):
    found = load(f"name;{header}\nUPE 160;160;70;6;9\n")
    assert (found.shapes, found.warned) == (["channel"], "")
    assert found.cm4 == pytest.approx([CHANNEL_CM4])


def test_joined_headings_of_materials(load):
    text = "grade,MOE_modulusOfElasticity_E_MPa,shearModulus_G_MPa\nA,11000,690\n"
    materials = load(text, "material").study.materials
    assert (materials.E[0], materials.G[0]) == (11e9, 690e6)


@pytest.mark.parametrize("other", ["Depth c [mm]", "webDepth_d_mm", "depth_hw_mm", "lipDepthMm"])
def test_a_joined_heading_does_not_rival_a_usual_one(load, other):
    found = load(f"name,{other},h [mm],b [mm],tw [mm],tf [mm]\nUPE 160,99,160,70,6,9\n")
    assert found.cm4 == pytest.approx([CHANNEL_CM4])


def test_a_channel_whose_flange_thickness_is_unread_is_no_cee(load):
    with pytest.raises(SweepError, match="no column of numbers for flange_thickness"):
        load("name,h [mm],b [mm],tw [mm],Gurt [mm]\nMC 160x70,160,70,6,9\n")


@pytest.mark.parametrize(
    ("heading", "cell", "name"),
    [("Cross-section form", "Tee", "P7"), ("Form", "T", "P7"), ("Art", "Tee bar", "W120x14")],
)
def test_a_column_that_says_the_kind_is_heard(load, heading, cell, name):
    found = load(f"Mark,{heading},h [mm],b [mm],tw [mm],tf [mm]\n{name},{cell},120,140,7,11\n")
    assert (found.shapes, found.warned) == (["tee"], "")
    assert found.cm4 == pytest.approx([260.8], abs=0.05)


def test_a_remark_about_another_member_is_no_kind(load):
    text = "name,Remarks,h [mm],b [mm],tw [mm],tf [mm]\nIPE 120,on angle cleats,120,64,4,6\n"
    assert load(text).shapes == ["i"]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("name,OD [mm],wall [mm]\nL 60x3,60,3\n", "tube"),
        ("name,h [mm],b [mm],t [mm],lip [mm]\nU 100x50,100,50,2,15\n", "cee"),
        ("name,h [mm],b [mm],tw [mm],tf [mm]\nLC 160,160,70,6,9\n", "channel"),
    ],
)
def test_sizes_outweigh_a_name(load, text, shape):
    assert load(text).shapes == [shape]


def test_a_missing_unit_is_asked_for_the_right_key(load):
    with pytest.raises(SweepError, match='"t" states no unit for thickness'):
        load("size,h,b,t\n70x35,70,35,3\n90x45,90,45,4\n")


def assert_bends_as_stated(config):
    """10 kN/m over 4 m is 20 kN m, on I = 2,000 cm4 and Z = 160 cm3."""
    result = sweep.evaluate(config)
    assert result["bending_stress"].item() == pytest.approx(20e3 / 160e-6)
    assert result["deflection"].item() == pytest.approx(5e4 * 4**4 / (384 * 200e9 * 2e-5))


@pytest.mark.parametrize(
    "text",
    [
        "name,depth [mm],I [cm4],Z [cm3]\nA,200,2000,160\n",
        "name,h [mm],Iy [cm4],Wel.y [cm3],Wpl.y [cm3]\nIPE 200,200,2000,160,230\n",
        "name,d [mm],Ix [cm4],Zx [cm3],Sx [cm3],Sy [cm3]\nA,200,2000,230,160,110\n",
        "name,D [mm],Ixx [cm4],Z top [cm3],Z bottom [cm3]\nA,200,2000,267,160\n",
        "name,Depth [mm],Width [mm],Inertia [cm4],Elastic modulus [cm3]\nA,200,100,2000,160\n",
    ],
)
def test_a_catalogue_of_depth_second_moment_and_modulus(load, text):
    found = load(text, rest=RIGID)
    assert (found.shapes, found.warned) == (["properties"], "")
    assert_bends_as_stated(found.config)
    with pytest.raises(SweepError, match=r'shear_area.*Only shear_model = "none"'):
        load(text)


def test_such_a_section_can_be_typed(load):
    typed = {"shape": "properties", "depth": "200 mm", "second_moment": "2000 cm4"}
    typed["section_modulus"] = "160 cm3"
    config = load("E [GPa],G [GPa],density [kg/m3]\n200,80,7850\n", "material").config
    assert_bends_as_stated(config | RIGID | {"section": typed})
    with pytest.raises(SweepError, match="shear_area: this key is required, unless the only"):
        sweep.evaluate(config | {"section": typed})
    with pytest.raises(SweepError, match="230 cm3 is no least elastic modulus"):
        sweep.evaluate(config | RIGID | {"section": typed | {"section_modulus": "230 cm3"}})
    weighed = config | RIGID | {"beam": {"supports": "simple", "loads": [{"type": "self_weight"}]}}
    with pytest.raises(SweepError, match="has no mass"):
        sweep.evaluate(weighed | {"section": typed})
    heavy = typed | {"mass_per_length": f"{1e4 / 9.80665} kg/m"}
    assert_bends_as_stated(weighed | {"section": heavy})
