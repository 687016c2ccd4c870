"""Headers, names and footnotes as publishers set them."""

import pytest

from sweep import SweepError

BODY = "W 210 x 20,210,100,5,8\nW 260 x 27,260,120,6,9\n"
HEADERS = {
    "groups over symbols": "PERFIL,d,bf,ESPESSURA,\n,,,tw,tf\nmm x kg/m,mm,mm,mm,mm\n,,,,\n",
    "parts over sizes": "Name,Depth,Flange,Web,Flange\n,,Width,Thickness,Thickness\n,mm,mm,mm,mm\n",
    "sizes over parts": "Name,Depth,Width,Thickness,\n,,,Web,Flange\n,mm,mm,mm,mm\n",
    "one unit over all": "Name,Dimensions (mm),,,\n,h,b,tw,tf\n",
    "three rows": "Section,Depth,Width,Thickness,\n,of section,of section,Web,Flange\n"
    ",h,b,s,t\n,mm,mm,mm,mm\n",
    "units with the symbols": "Name,Depth,Width,Web,Flange\n,h (mm),b (mm),tw (mm),tf (mm)\n",
    "numbered columns": "0,1,2,3,4\nName,h [mm],b [mm],tw [mm],tf [mm]\n1,2,3,4,5\n",
    "a title and a subtitle": "Beams,,,,\nMill,North,,,\nName,h_mm,b_mm,tw_mm,tf_mm\nLight,,,,\n",
}
FOOTERS = [
    "1) Rolled to order only\n",
    "*,Rolled to order; ask the mill for dates\n",
    "Notes:\nh,Depth of the section overall\nb,Width of the upper flange\n",
    "Symbols,depth,width,web thickness,\n",
    "(a),2 m lengths are kept in stock\n",
]


@pytest.mark.parametrize("header", HEADERS.values(), ids=HEADERS)
def test_headings_over_several_rows(load, header):
    found = load(header + BODY)
    assert (found.labels, found.warned) == (["W 210 x 20", "W 260 x 27"], "")
    assert found.cm4 == pytest.approx([1937.2, 4112.1], abs=0.05)


def test_a_heading_above_can_rule_a_column_out(load):
    header = (
        "Name,Overall,Flange,,Web,,Radius of gyration\n,Depth,Width,Thickness,Thickness,Depth,r\n"
    )
    found = load(header + "W 210 x 20,210,100,8,5,194,40\n", unit="mm")
    assert (found.cm4, found.warned) == (pytest.approx([1937.2], abs=0.05), "")


@pytest.mark.parametrize("footer", FOOTERS)
def test_footnotes(load, footer):
    found = load("Name,h,b,tw,tf\n" + BODY + footer, unit="mm")
    assert (len(found.labels), found.warned) == (2, "")


@pytest.mark.parametrize("title", ["", "Tubes in stock\n", "0,1,2,3,4\n"])
def test_no_header(load, title):
    table = title + "a,40,70,3,x\nb,50,90,4,x\nc,60,110,5,x\n"
    with pytest.raises(SweepError, match="has no header; give the number of each column"):
        load(table, unit="mm", shape="box")
    columns = {"name": 1, "width": 2, "depth": 3, "thickness": 4}
    found = load(table, unit="mm", shape="box", columns=columns)
    assert (found.labels, found.cm4[0]) == (["a", "b", "c"], pytest.approx(40.06, abs=0.005))


def test_zeros_for_blanks(load):
    table = (
        "Type,AISC_Manual_Label,d,Ht,h,bf,B,b,tw,tf,tnom,tdes,d,Ht,h,bf,B,b,tw,tf,tnom,tdes\n"
        "W,W11X28,11.00,0.00,0,6,0,0,0.25,0.45,0,0,279.4,0,0,152.4,0,0,6.3,11.4,0,0\n"
        "HSS,HSS11X5X1/4,0.00,11,10.3,0,5,4.3,0,0,0.25,0.233,0,279.4,261.6,0,127,109.2,0,0,6.3,5.9\n"
    )
    found = load(table, unit="in")
    assert (found.shapes, found.warned) == (["i", "box"], "")
    assert found.cm4[1] == pytest.approx(4527, abs=0.5)
    unequal = "name,h,b,tw,tf,b_bot\nW1x1,210,100,5,8,0\nW1x2,210,100,5,8,150\n"
    assert load(unequal, unit="mm").size("bottom_width") == [100, 150]


@pytest.mark.parametrize(
    ("header", "names", "labels"),
    [
        ("HxB", ["210x105", "210x105", "310x155", "310x155"], ["210x105", "210x105 #2"]),
        ("Designation,", ["406x178,x74", ",x67", "305x165,x54"], ["406x178 x74", "406x178 x67"]),
        ("Series,Size", ["IPE,200", "IPE,300", "HEA,200"], ["IPE 200", "IPE 300"]),
        ("Series,Size", ["IPE,200", "IPE,300"], ["IPE 200", "IPE 300"]),
        ("Name,Stock", ["A,yes", "B,no"], ["A", "B"]),
    ],
)  # fmt: skip
def test_names(load, header, names, labels):
    table = f"{header},h,b,tw,tf\n" + "".join(f"{name},210,105,5.5,8\n" for name in names)
    assert load(table, unit="mm", shape="i").labels[:2] == labels


def test_the_user_can_spread_a_name_over_columns(load):
    table = "Mill,h,b,Lot\nNorth,200,90,7\nSouth,300,90,8\n"
    found = load(table, unit="mm", shape="rectangle", columns={"name": ["Mill", 4]})
    assert found.labels == ["North 7", "South 8"]


def test_a_value_is_not_a_unit_with_a_power_of_ten(load):
    assert load("name,b,h\nA,102 mm,106 mm\nB,90 mm,200 mm\n").size("depth") == [106, 200]
    found = load("name,E\nTi,105 GPa\nAl,70 GPa\n", "material", nu=0.3)
    assert list(found.study.materials.E) == [105e9, 70e9]


def test_a_title_in_another_unit_does_not_head_the_sizes(load):
    assert load(",Stock (kg/m),\nname,b,h\nA,90,200\n", unit="mm").size("depth") == [200]
