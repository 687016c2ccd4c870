"""Look-alikes of published tables. Sizes are those of EN 10365 and of AISC's database."""

import numpy as np
import pytest

import sweep
from sweep import SweepError, SweepWarning

IPE300 = {
    "depth": 0.3,
    "width": 0.15,
    "web_thickness": 0.0071,
    "flange_thickness": 0.0107,
    "root_radius": 0.015,
}
EUROPEAN = {
    "units in row 2, no heading over the names": (
        ",h,b,t_w,t_f,r,A,A_vz,i_y,I_y,I_z\n,mm,mm,mm,mm,mm,mm2,mm2,mm,mm4,mm4\n"
        "IPE300,300,150,7.1,10.7,15,5381,2568,124.6,8.356E+07,6038000\n"
    ),
    "many header rows, d between the fillets": (
        "0,1,2,3,4,5,6,7,8,9,10\n,,,,,,,,,,Clase\n,G,h,b,tw,tf,r,A,d,Iy,S235\n"
        ",kg/m,mm,mm,mm,mm,mm,cm2,mm,cm4,\nIPE300,42.2,300,150,7.1,10.7,15,53.81,248.6,8356,1\n"
    ),
    "prose headings, unused columns of zeros": (
        "Serial,Full Section Designation,Leg Length [h] (mm),Depth of Section [h] (mm),"
        "Width of Section [b] (mm),Leg Thickness [t] (mm),Web Thickness [tw] (mm),"
        "Flange Thickness [tf] (mm),Root Radius [r1] (mm),Toe Radius [r2] (mm),"
        "Depth between Fillets [d] (mm),Second Moment of Area zz axis Minor [cm4],"
        "Second Moment of Area yy axis Major [cm4],Area of Section [cm2]\n"
        "300,IPE300,0,300,150,0,7.1,10.7,15,0,248.6,603.8,8356,53.81\n"
    ),
    "no units, repeated headings, millions of mm4": (
        "Profile,Depth,Width,Web thickness,Flange thickness,Root radius,Area,Shear area z-z,"
        "Second moment of area,Radius of gyration,Second moment of area,Radius of gyration\n"
        "IPE300,300,150,7.1,10.7,15,5381,2568,83.56,124.6,6.038,33.5\n"
    ),
}
AISC = """\
Type;AISC_Manual_Label;T_F;d;Ht;h;OD;bf;B;b;tw;tf;tnom;tdes;kdes;H;AISC_Manual_Label;d;bf;tw;tf;kdes
W;W12X26;F;12,2;–;–;–;6,49;–;–;0,230;0,380;–;–;0,680;–;W310X38.7;310;165;5,84;9,65;17,3
C;C15X50;–;15,0;–;–;–;3,72;–;–;0,716;0,650;–;–;1,44;0,937;C380X74;381;94,5;18,2;16,5;36,6
L;L4X4X1/2;–;4,00;–;–;–;–;–;4,00;–;–;–;–;0,875;–;L102X102X12.7;102;–;–;–;22,2
HSS;HSS6X4X1/4;–;–;6,00;5,30;–;–;4,00;3,30;–;–;0,250;0,233;–;–;HSS152.4X101.6X6.4;–;–;–;–;–
HSS;HSS6.000X0.250;–;–;–;–;6,00;–;–;–;–;–;0,250;0,233;–;–;HSS152.4X6.4;–;–;–;–;–
"""
FLANGED = "name,h,b,tw,tf,r\n"


def first(group, unit=1.0):
    return {key: values[0] / unit for key, values in group.sizes.items()}


@pytest.mark.parametrize("content", EUROPEAN.values(), ids=EUROPEAN)
def test_european_tables(sections, content):
    (group,) = sections(content, **({"unit": "mm"} if "mm" not in content else {}))
    assert (group.shape, group.names, first(group)) == ("i", ["IPE300"], IPE300)
    assert (group.area[0], group.second_moment[0]) == pytest.approx((53.81e-4, 8356e-8))


def test_aisc_rows_take_the_shape_and_the_columns_of_their_type(sections):
    with pytest.warns(SweepWarning, match=r"need lateral.*: 1 angle \(from line 4, L4X4X1/2\)"):
        found = {group.shape: group for group in sections(AISC, unit="in")}
    inches = {shape: list(first(group, 0.0254).values()) for shape, group in found.items()}
    assert inches == {
        "i": pytest.approx([12.2, 6.49, 0.23, 0.38, 0.3]),
        "channel": pytest.approx([15, 3.72, 0.716, 0.65]),
        "box": pytest.approx([6, 4, 0.233, 0.233, 0.466]),
        "tube": pytest.approx([6, 0.233]),
    }


def test_unit_chooses_between_inch_and_metric_columns_and_shape_between_rows(sections, context):
    with pytest.raises(SweepError, match="in inches and in millimetres"):
        sections(AISC)
    (group,) = sections(AISC, unit="mm", shape="i")
    assert group.names == ["W310X38.7"]
    assert list(first(group, 1e-3).values()) == pytest.approx([310, 165, 5.84, 9.65, 7.65])
    assert 'other than the one asked for: 1 "channel" section' in context.notes[0]


def test_boards_side_by_side(sections):
    (group,) = sections("name,n,d,b\n70x35,1,70,35\n2/90x45,2,90,45\n", unit="mm")
    assert group.sizes["width"].tolist() == [0.035, 0.09]
    unclear = "name,n,d,b\n2/90x45,2,90,90\n"
    with pytest.raises(SweepError, match="may count boards"):
        sections(unclear, unit="mm")
    for column, width in (("", 0.09), ("n", 0.18)):
        assert first(sections(unclear, unit="mm", columns={"boards": column})[0])["width"] == width


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        (FLANGED + "UPE 200,200,80,6,11,13", "channel"),
        (FLANGED + "WT6×13,155,165,5.8,9.7,7", "tee"),
        (FLANGED + "C1,200,80,6,11,13", "i"),
        ("name,shape,h,b\nA,Triangle,200,80", "triangle"),
        ("name,OD,t\nA,100,5", "tube"),
        ("name,h,b,Wall thickness\nA,200,100,5", "box"),
        ("name,h,b,t\nRHS 200x100x5,200,100,5", "box"),
        ("Diameter,Mass [kg/m]\n100,62", "circle"),
        ("Depth,Flange width,EI [kN*m2],K [kN]\n241,38,379,21974", "rigidity"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(nothing tells the shape|taken as square)")
def test_shape_from_names_and_columns(sections, content, shape):
    assert [group.shape for group in sections(content, unit="mm")] == [shape]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,h,b,t\nA,300,150,7.1", "do not tell the shape"),
        ("name,h,b,Steg,Flansch\nA,300,150,7.1,10.7", "do not tell the shape"),
        ("name,Depth,Flange width\nA,300,150", "do not tell the shape"),
        ("name,h,b\nIPE300,300,150", "no column of numbers for web_thickness"),
        ("name,h,d,b,tw,tf\nA,300,297,150,7.1,10.7", "depth could be"),
        ("name,h,b,t\nL 100x100x10,100,100,10", "no row can be used.*1 angle"),
    ],
)
def test_doubtful_sections_are_not_guessed(sections, content, message):
    with pytest.raises(SweepError, match=message):
        sections(content, unit="mm")


def test_timber_marks_are_not_steel_families(sections):
    assert sections("name,h,b\nL200x90,200,90", unit="mm", shape="rectangle")[0].names == [
        "L200x90"
    ]


@pytest.mark.filterwarnings("ignore:.*taken as square")
def test_r_of_a_square_tube_may_be_its_radius_of_gyration(sections):
    for radius, expected in ((38.6, []), (7.5, [0.0075])):
        (group,) = sections(f"name,h,b,t,r\nSHS100x5,100,100,5,{radius}", unit="mm")
        assert list(group.sizes.get("corner_radius", [])) == expected


def test_an_optional_size_may_be_blank_but_not_wrong(sections):
    with pytest.warns(SweepWarning, match='line 4: root_radius "l5" is not a length'):
        (group,) = sections(
            FLANGED + "A,9,5,1,1,1\nB,9,5,1,1,-\nC,9,5,1,1,l5\n", unit="m", shape="i"
        )
    np.testing.assert_array_equal(group.sizes["root_radius"], [1, np.nan])


def test_a_cut_row_and_an_unread_optional_column_are_warned_of(sections):
    with pytest.warns(SweepWarning, match="line 3: fewer cells"):
        sections(FLANGED + "A,300,150,7.1,10.7,15\nB,300,150,7.1,1", unit="mm", shape="i")
    with pytest.warns(SweepWarning, match="is not taken as root_radius"):
        sections("name,h,b,tw,tf,r [µm]\nA,300,150,7.1,10.7,15000", unit="mm", shape="i")


def test_a_file_gives_the_deflections_of_its_keys_and_a_wrong_column_is_exposed(tmp_path):
    path = tmp_path / "mill.csv"
    path.write_text(EUROPEAN["many header rows, d between the fillets"])

    def deflection(section):
        beam = {"supports": "simple", "loads": [{"type": "uniform", "value": "5 kN/m"}]}
        config = {"span": "3 m", "material": [{"library": "S355"}], "beam": [beam]}
        return sweep.evaluate(config | {"section": [section]})["deflection"].item()

    typed = {"shape": "i"} | {key: f"{size} m" for key, size in IPE300.items()}
    assert deflection({"file": str(path)}) == deflection(typed)
    with pytest.warns(SweepWarning, match="differs from the file's"):
        deflection({"file": str(path), "columns": {"depth": "d"}})
