"""A drawing is read as it was meant, or the reader says what it took and what it left out."""

import math
import re
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf.xclip import XClip

import sweep
from sweep import SweepError, SweepWarning

DRAWINGS = Path(__file__).parent / "drawings"
PLANK = {"shape": "outline", "drawing": DRAWINGS / "plank-with-foam.dxf"}
TUBE = {"shape": "outline", "drawing": DRAWINGS / "tube-says-metres.dxf"}
MULLION = {"shape": "outline", "drawing": DRAWINGS / "two-part-mullion.dxf"}
STEEL, SOFT = {"E": "200 GPa", "G": "80 GPa"}, {"E": "10 GPa", "G": "4 GPa"}


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def deflection(section, span, modulus, load):
    """In bending, in millimetres."""
    beam = {"supports": "simple", "loads": [{"type": "uniform", "value": load}]}
    config = {"span": span, "section": section, "material": {"E": modulus}, "beam": beam}
    return 1000 * sweep.evaluate(config | {"shear_model": "none"})["deflection"].values.squeeze()


def warned(text):
    return pytest.warns(SweepWarning, match=re.escape(text))


class Sheet:
    """A drawing in millimetres."""

    def __init__(self, path):
        self.path, self.document = path, ezdxf.new(setup=["linetypes"], units=4)
        self.space = self.document.modelspace()

    def box(self, *corners, **attributes):
        self.space.add_lwpolyline(box(*corners), close=True, dxfattribs=attributes)

    def lines(self, *corners, **attributes):
        points = box(*corners)
        for start, end in zip(points, points[1:] + points[:1], strict=True):
            self.space.add_line(start, end, attributes)

    def report(self, **keys):
        self.document.saveas(self.path)
        return sweep.section({"shape": "outline", "drawing": self.path} | keys, material=SOFT)

    def area(self, **keys):
        return self.report(**keys).area * 1e6


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "a.dxf")


def test_layers_that_are_taken_as_one_material_are_listed_with_the_cure():
    with warned('layers "concrete" and "foam" are all taken as one material; choose layers with'):
        assert deflection(PLANK, "5 m", "30 GPa", "5 kN/m") == pytest.approx(2.00, abs=0.005)
    alone = PLANK | {"drawing_layers": "concrete"}
    assert deflection(alone, "5 m", "30 GPa", "5 kN/m") == pytest.approx(8.65, abs=0.005)
    as_one = PLANK | {"regions": [{"layer": ["concrete", "FOAM"]}]}
    assert deflection(as_one, "5 m", "30 GPa", "5 kN/m") == pytest.approx(2.00, abs=0.005)


def test_a_layer_has_a_material_that_can_be_swept_and_the_others_take_the_studys():
    foam = {"layer": "foam", "E": ["0 MPa", "30 GPa"], "G": "50 MPa"}
    found = deflection(PLANK | {"regions": [foam]}, "5 m", "30 GPa", "5 kN/m")
    assert found == pytest.approx([8.65, 2.00], abs=0.005)


def test_a_layer_inside_another_material_fills_its_hole(sheet):
    sheet.box(0, 0, 100, 200, layer="concrete")
    sheet.box(40, 90, 60, 110, layer="concrete")
    for bottom in (10, 180):
        sheet.box(20, bottom, 80, bottom + 10, layer="bars")
    bars, whole = 60 * (180**3 - 160**3) / 12, (100 * 200**3 - 20**4) / 12
    report = sheet.report(regions=[{"layer": "bars"} | STEEL])
    assert pytest.approx((10 * (whole - bars) + 200 * bars) / 1000) == report.EI
    with warned('those on "bars" as holes'):
        assert sheet.area() == pytest.approx(20_000 - 400 - 1200)
    with warned('the loops on layer "bars" are taken as holes'):
        sheet.area(regions=[{"layer": "concrete"}])


@pytest.mark.parametrize("named", ["tube", "fill"])
def test_a_filled_tube_may_name_either_layer(sheet, named):
    for radius, layer in ((40, "fill"), (50, "tube"), (40, "tube")):
        sheet.space.add_circle((0, 0), radius, {"layer": layer})
    moduli = (200, 10) if named == "tube" else (10, 200)
    expected = math.pi / 4000 * np.dot(moduli, (50**4 - 40**4, 40**4))
    assert pytest.approx(expected) == sheet.report(regions=[{"layer": named} | STEEL]).EI


def test_layers_of_loose_lines_may_share_an_edge(sheet):
    sheet.lines(0, 0, 50, 20, layer="a")
    sheet.lines(0, 20, 50, 30, layer="b")
    with warned('layers "a" and "b"'):
        assert sheet.area() == pytest.approx(1500)
    sheet.space.add_line((0, -9), (50, -9), {"layer": "c"})
    with pytest.raises(SweepError, match='Only closed loops are on layers "a" and "b"'):
        sheet.area()


def test_a_size_that_makes_no_sense_is_a_warning():
    with warned("30 m wide and 50 m deep, which is very deep for a span of 2 m; give the unit"):
        deflection(TUBE, "2 m", "70 GPa", "0.5 kN/m")
    with warned("very large for a beam"):
        sweep.section(TUBE)
    with warned("very small for a span of 2 m"):
        deflection(TUBE | {"unit": "micron"}, "2 m", "70 GPa", "0.5 kN/m")
    for cured in ({"unit": "mm"}, {"scale": 0.001}):
        assert deflection(TUBE | cured, "2 m", "70 GPa", "0.5 kN/m") == pytest.approx(10.47, 1e-3)


@pytest.mark.parametrize(
    ("code", "millimetres"),
    [(8, 25.4e-6), (9, 0.0254), (11, 1e-7), (12, 1e-6), (13, 1e-3), (7, 1e6), (3, 1_609_344),
     (15, 1e4), (16, 1e5), (21, 304.8006096), (22, 25.4000508), (23, 914.4018288)],
)  # fmt: skip
def test_every_unit_of_a_drawing_is_read(sheet, code, millimetres):
    sheet.document.units = code
    sheet.box(0, 0, 30 / millimetres, 50 / millimetres)
    assert sheet.area() == pytest.approx(1500, rel=1e-8)


def test_one_of_several_parts_can_be_chosen(cli):
    with pytest.raises(SweepError, match=r"drawing_part = 1:\n  1: 50 mm wide and 120 mm deep"):
        sweep.section(MULLION)
    areas = [sweep.section(MULLION | {"drawing_part": part}).area for part in (1, 2)]
    assert areas == pytest.approx([984e-6, 891e-6])
    said = cli("section", MULLION["drawing"], "drawing_part=1").err
    assert 'part 1 of 2 is 50 mm wide and 120 mm deep: 1 region and 1 hole on layer "0"' in said
    assert 'left out the other parts (1 POLYLINE on layer "0")' in said


def test_loose_lines_may_lie_beside_a_chosen_part_but_not_in_or_around_it(sheet):
    sheet.lines(0, 0, 100, 50)
    sheet.space.add_lwpolyline([(0, -2), (0, -9), (100, -9)])
    sheet.space.add_line((100, -9), (100, -2))
    with pytest.raises(SweepError, match="50 mm deep, give drawing_part = 1"):
        sheet.area()
    assert "lines that make no loop (1 LWPOLYLINE, 1 LINE" in sheet.report(drawing_part=1).notes[1]
    for radius in (9, 99):  # a hole with a gap in it, and an outline with one
        broken = sheet.space.add_arc((50, 25), radius, 1, 359)
        with pytest.raises(SweepError, match="the outline is open"):
            sheet.area(drawing_part=1)
        sheet.space.delete_entity(broken)


@pytest.mark.parametrize("borders", [1, 2])
def test_a_hollow_section_is_found_inside_the_frame_of_its_sheet(sheet, borders):
    for margin in (0, 10)[:borders]:
        sheet.box(margin, margin, 297 - margin, 210 - margin)
    sheet.space.add_text("Title").set_placement((200, 20))
    sheet.box(100, 80, 130, 130)
    sheet.box(103, 83, 127, 127)
    with pytest.raises(SweepError, match="1: 30 mm wide and 50 mm deep"):
        sheet.area()
    with warned("is left out as the frame of a sheet"):
        assert sheet.area(drawing_part=1) == pytest.approx(444)


@pytest.mark.parametrize("seed", range(4))
def test_a_drawing_gives_what_the_same_regions_give_when_typed(sheet, seed):
    """A stack of hollow boards, as loose lines in any order, on the layers of their materials."""
    random = np.random.default_rng(seed)
    levels, typed, drawn, lines = random.uniform(10, 40, 5).cumsum().tolist(), [], [], []
    for number, (low, high) in enumerate(pairwise(levels)):
        half, moduli = random.uniform(20, 90), {"E": f"{random.uniform(5, 70)} GPa", "G": "2 GPa"}
        rings = box(-half, low, half, high), box(-9, low + 3, 9, high - 3)
        typed.append({"points": rings[0], "holes": [rings[1]]} | moduli)
        drawn.append({"layer": f"L{number}"} | moduli)
        lines += [(*ends, f"L{number}") for ring in rings for ends in pairwise([*ring, ring[0]])]
    for start, end, layer in (lines[index] for index in random.permutation(len(lines))):
        sheet.space.add_line(*(start, end)[:: random.choice([1, -1])], {"layer": layer})
    expected = sweep.section({"shape": "outline", "unit": "mm", "regions": typed})
    found = sheet.report(regions=drawn)
    assert (found.EI, found.area) == pytest.approx((expected.EI, expected.area))
    assert found.models["GA"][0] == pytest.approx(expected.models["GA"][0], rel=1e-3)


def test_a_clipped_block_is_a_warning(sheet):
    sheet.document.blocks.new("plate").add_lwpolyline(box(0, 0, 100, 50), close=True)
    insert = sheet.space.add_blockref("plate", (0, 0))
    insert.add_attrib("MARK", "P1")
    XClip(insert).set_block_clipping_path([(0, 0), (50, 50)])
    with warned("is in a clipped block, which is read whole"):
        assert "(1 ATTRIB" in sheet.report().notes[1]


@pytest.mark.parametrize("ends", [(0, 6.2831855), (0, 6.2832), (0, 6.3), (0, 0), (1, 7.28319)])
def test_an_ellipse_that_ends_just_past_its_start_is_whole(sheet, ends):
    sheet.box(-100, -50, 100, 50)
    sheet.space.add_ellipse((0, 0), (60, 0), 0.4, *ends)
    assert sheet.area() == pytest.approx(20_000 - math.pi * 60 * 24, rel=1e-5)


def test_an_arc_is_whole_past_a_turn_and_is_named_if_it_has_no_length(sheet):
    sheet.box(-100, -50, 100, 50)
    sheet.space.add_arc((0, 0), 20, 0, 360.001)
    sheet.space.add_arc((60, 0), 20, 30, 30)
    with warned("ends where it starts, and is left out"):
        assert sheet.area() == pytest.approx(20_000 - 400 * math.pi)


@pytest.mark.parametrize("line_type", ["CENTER", "PHANTOM2", "ACAD_ISO04W100", "Osevaya"])
def test_centre_lines_are_any_entity_by_entity_layer_or_block(sheet, line_type):
    sheet.document.linetypes.add("ACAD_ISO04W100", [30, 24, -3, 0, -3])
    sheet.document.linetypes.add("Osevaya", [20, 15, -2, 1, -2])
    sheet.document.layers.add("axes", linetype=line_type)
    sheet.space.add_circle((0, 0), 100)
    sheet.space.add_circle((0, 0), 80, {"linetype": line_type})
    sheet.space.add_lwpolyline([(-110, 0), (110, 0)], dxfattribs={"layer": "axes"})
    sheet.document.blocks.new("inner").add_arc((0, 0), 9, 0, 90, dxfattribs={"linetype": "BYBLOCK"})
    sheet.document.blocks.new("outer").add_blockref("inner", (0, 0), {"linetype": "BYBLOCK"})
    sheet.space.add_blockref("outer", (0, 0), {"linetype": line_type})
    report = sheet.report()
    assert report.area == pytest.approx(math.pi * 0.01)
    assert "centre and phantom lines (1 CIRCLE, 1 LWPOLYLINE, 1 ARC on" in report.notes[1]


def test_every_entity_that_is_left_out_is_counted(sheet):
    document, space = sheet.document, sheet.space
    document.layers.add("old").off()
    sheet.box(0, 0, 100, 50)
    sheet.box(0, 0, 100, 50)
    space.add_line((7, 7), (7, 7))
    space.add_circle((20, 20), 5, {"layer": "old"})
    space.add_hatch().paths.add_polyline_path(box(0, 0, 100, 50))
    document.blocks.new("tag").add_text("A")
    document.blocks["tag"].add_circle((0, 0), 3, {"invisible": 1})
    for across in (0, 9):
        space.add_blockref("tag", (across, 70))
    space.add_blockref(document.blocks.new_anonymous_block("X").name, (0, 0)).block().add_line(
        (0, 0), (50, 50)
    )
    document.paperspace().add_circle((0, 0), 500)
    assert sheet.report().notes == (
        'a.dxf: read in "mm", as the drawing states, the section is 100 mm wide and 50 mm deep: '
        '1 region on layer "0"',
        'a.dxf: left out what is hidden (3 CIRCLE on layers "old" and "0"); '
        'text, dimensions and hatching (2 TEXT, 1 HATCH, 1 LINE on layer "0"); '
        'paper space (1 CIRCLE on layer "0"); '
        'what is drawn twice or has no length (1 LWPOLYLINE, 1 LINE on layer "0")',
    )


DOUBTS = {
    "are read as edges": (4900, lambda s: s.box(45, 10, 55, 20, linetype="DASHED")),
    "left out as hidden edges (1 LINE": (
        5000,
        lambda s: s.space.add_line((9, 0), (9, 50), {"linetype": "DASHED"}),
    ),
    "filled areas are left out (1 SOLID": (5000, lambda s: s.space.add_solid(box(0, 60, 3, 63))),
    "goes round the section": (5000, lambda s: s.box(-9, -9, 109, 59, linetype="PHANTOM")),
    "looks like the frame of a sheet": (
        297 * 210 - 5000,
        lambda s: (s.box(-98.5, -80, 198.5, 130), s.space.add_text("A4").set_placement((0, -70))),
    ),
}


@pytest.mark.parametrize("message", DOUBTS)
def test_what_may_have_been_meant_otherwise_is_a_warning(sheet, message):
    area, draw = DOUBTS[message]
    sheet.box(0, 0, 100, 50)
    draw(sheet)
    with warned(message):
        assert sheet.area() == pytest.approx(area)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"regions": [{"layer": "fom"}]}, 'did you mean "foam"?'),
        ({"regions": [{"layer": "foam"}, {"layer": "Foam"}]}, 'regions[2].layer: "Foam" is named'),
        ({"regions": [{"points": box(0, 0, 1, 1)}]}, "regions[1]: give either points or a drawing"),
        ({"regions": [SOFT]}, "regions[1].layer: this key is required"),
        ({"drawing_part": 2}, "drawing_part is 2, but the drawing has 1 part"),
        ({"drawing_part": 0}, "drawing_part: expected the number of one part"),
    ],
)
def test_a_mistake_in_the_keys_is_named(keys, message):
    with pytest.raises(SweepError, match=re.escape(message)):
        sweep.section(PLANK | keys)
