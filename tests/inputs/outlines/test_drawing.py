"""Drawings are read to their known areas and centroids, or refused with the reason."""

import math
import re

import ezdxf
import pytest

from sweep import SweepError, SweepWarning
from sweep.inputs.outlines.drawing import read_drawing
from sweep.inputs.outlines.limits import MOST_DRAWING_BYTES, MOST_VERTICES
from sweep.mechanics.sections.elasticity.moments import section_moments

PLATE = [(0, 0), (100, 0), (100, 50), (0, 50)]
# A plate with a half disc on its right-hand end.
NOSE = [(0, 0, 0), (100, 0, 1), (100, 50, 0), (0, 50, 0)]
DISC = math.pi * 25**2 / 2
NOSE_AREA = 5000 + DISC
NOSE_X = (5000 * 50 + DISC * (100 + 100 / (3 * math.pi))) / NOSE_AREA
MIRRORED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def document():
    return ezdxf.new(units=4)


@pytest.fixture
def space(document):
    return document.modelspace()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "section.dxf"


@pytest.fixture
def read(document, path):
    """The area and the centroid, in millimetres, of the document as it now is."""

    def saved_and_read(**keys):
        document.saveas(path)
        return measured(path, **keys)

    return saved_and_read


def measured(path, **keys):
    moments = section_moments(read_drawing(path, **keys).regions.scaled(1000))
    return moments.area, *moments.centroid


def near(*values, rel=1e-9):
    return pytest.approx(values, rel=rel, abs=1e-6)


def refused(message):
    return pytest.raises(SweepError, match=re.escape(message))


def add_lines(space, points, **attributes):
    for start, end in zip(points, [*points[1:], points[0]], strict=True):
        space.add_line(start, end, dxfattribs=attributes)


@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
@pytest.mark.parametrize(("attributes", "side"), [({}, 1), (MIRRORED, -1)])
def test_polylines_with_bulges(space, read, kind, attributes, side):
    getattr(space, kind)(NOSE, format="xyb", close=True, dxfattribs=attributes)
    assert read() == near(NOSE_AREA, side * NOSE_X, 25)


@pytest.mark.parametrize("last", [(0, 0), (1e-4, -1e-4)])
@pytest.mark.parametrize("close", [False, True])
def test_a_polyline_that_returns_to_its_start(space, read, last, close):
    space.add_lwpolyline([*PLATE, last], close=close)
    assert read() == near(5000, 50, 25)


def test_lines_and_arcs_join_in_any_order_and_direction(space, read):
    space.add_line((0, 50), (100, 50))
    space.add_arc((-100, 25), 25, 90, 270, dxfattribs=MIRRORED)
    space.add_lwpolyline([(100, 0.0005), (0, 0), (0, 50)])
    space.add_line((100, 50), (0, 50))  # drawn twice
    space.add_line((7, 7), (7, 7))
    assert read() == near(NOSE_AREA, NOSE_X, 25, rel=1e-5)


def test_an_arc_of_more_than_a_half_turn_through_zero(space, read):
    space.add_arc((0, 0), 10, 180, 90)
    space.add_polyline3d([(0, 10), (0, 0), (-10, 0)])
    offset = 40 / (9 * math.pi)
    assert read() == near(75 * math.pi, offset, -offset)


def test_inner_loops_are_holes_and_loops_side_by_side_are_bonded(space, read):
    space.add_circle((50, 25), 10)
    space.add_arc((50, 25), 10, 30, 390)  # the same hole again
    space.add_lwpolyline(PLATE, close=True)
    add_lines(space, [(20, 50), (80, 50), (80, 60), (20, 60)])
    area = 5000 - 100 * math.pi
    assert read() == near(area + 600, 50, (25 * area + 55 * 600) / (area + 600))


def test_an_island_is_solid_and_must_touch(space, read):
    for radius in (50, 40, 20):
        space.add_circle((0, 0), radius)
    with refused("there is a gap of 20 mm"):
        read()
    # A bar from the island to the wall of the hole, between the two circles' own arcs.
    quarter = math.tan(math.pi / 8)
    bar = [(20, 0, 0), (40, 0, quarter), (0, 40, 0), (0, 20, -quarter)]
    space.add_lwpolyline(bar, format="xyb", close=True)
    assert read()[0] == pytest.approx(math.pi * (2500 - 1600 + 400 + 1200 / 4))


def test_blocks_are_placed_turned_scaled_and_mirrored(document, space, read):
    document.blocks.new("nose", base_point=(0, 25)).add_lwpolyline(NOSE, format="xyb", close=True)
    document.blocks.new("turned").add_blockref("nose", (0, 5), {"rotation": 90})
    space.add_blockref("turned", (7, 0), {"xscale": 2, "yscale": -2})
    assert read() == near(4 * NOSE_AREA, 7, -2 * (5 + NOSE_X))


def test_a_stretched_block_and_an_array_of_blocks(document, space, read):
    document.blocks.new("hole").add_circle((0, 0), 5)
    space.add_lwpolyline(PLATE, close=True)
    space.add_blockref("hole", (20, 25), {"yscale": 3}).grid(size=(1, 4), spacing=(0, 20))
    assert read() == near(5000 - 4 * 75 * math.pi, 50, 25, rel=1e-6)


def test_ellipses_and_splines_are_followed_by_arcs(space, read):
    space.add_ellipse((0, 0), major_axis=(30, 0), ratio=0.5, start_param=0, end_param=math.pi)
    space.add_open_spline([(-30, 0), (0, -40), (30, 0)], degree=2)  # a parabola, 20 deep
    assert read()[0] == pytest.approx(225 * math.pi + 2 / 3 * 60 * 20, rel=1e-5)


def test_annotation_and_what_is_not_shown_are_left_out(document, space, read):
    document.linetypes.add("CENTER", [2, 1.25, -0.25, 0.25, -0.25])
    document.layers.add("axes", linetype="CENTER")
    document.layers.add("old").off()
    document.layers.add("frozen").freeze()
    space.add_lwpolyline(PLATE, close=True)
    space.add_text("M-204")
    space.add_mtext("6063-T6")
    space.add_point((3, 3))
    space.add_linear_dim((0, -9), (0, 0), (100, 0)).render()
    space.add_hatch().paths.add_polyline_path(PLATE)
    space.add_line((50, -9), (50, 59), {"layer": "axes"})
    space.add_circle((20, 20), 5, {"layer": "old"})
    space.add_circle((40, 20), 5, {"invisible": 1})
    document.blocks.new("bolt").add_circle((70, 20), 5, {"layer": "bolts"})
    space.add_blockref("bolt", (0, 0), {"layer": "frozen"})
    document.paperspace().add_circle((0, 0), 500)
    assert read() == near(5000, 50, 25)


def test_layers_are_chosen_by_name(document, space, read):
    document.blocks.new("plate").add_lwpolyline(PLATE, close=True)
    space.add_blockref("plate", (0, 0), {"layer": "Profil"})
    space.add_line((0, -9), (100, -9), {"layer": "Notes"})
    with refused('"Notes" or "Profil" with drawing_layers'):
        read()
    assert read(layers=["PROFIL"]) == near(5000, 50, 25)
    with refused('nothing is drawn on layer "profile"; did you mean "Profil"?'):
        read(layers=["profile"])


def test_the_unit_is_the_drawings_unless_one_is_given(document, space, read):
    space.add_lwpolyline(PLATE, close=True)
    document.units = 1
    assert read()[0] == pytest.approx(5000 * 25.4**2)
    with pytest.warns(SweepWarning, match='states its unit as "in", and was read in "mm"'):
        assert read(unit="mm")[0] == pytest.approx(5000)
    document.units = 0
    with refused("does not state its unit"):
        read()
    assert read(unit="cm")[0] == pytest.approx(500_000)


def test_a_file_without_a_header_has_no_unit(path):
    path.write_text("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n1\n20\n2\n40\n3\n0\nENDSEC\n0\nEOF")
    with refused("does not state its unit"):
        measured(path)
    assert measured(path, unit="mm") == near(9 * math.pi, 1, 2)


@pytest.mark.parametrize("form", ["binary", "utf-8-sig", "utf-16", "code page"])
def test_encodings(path, form):
    document = ezdxf.new("R2000" if form == "code page" else "R2018", units=4)
    document.encoding = "cp1251"
    document.modelspace().add_lwpolyline(PLATE, close=True, dxfattribs={"layer": "Контур"})
    document.saveas(path, fmt="bin" if form == "binary" else "asc")
    if form.startswith("utf"):
        padded = path.read_text("utf-8").replace("\n", " \n")
        path.write_text(padded, encoding=form, newline="\r\n")
    assert measured(path, layers=["контур"]) == near(5000, 50, 25)


FAULTS = {
    "ends at (0, 0) mm, 0.2 mm from the next loose end": lambda space: space.add_lwpolyline(
        [*PLATE, (0, 0.2)]
    ),
    "3 edges meet at (0, 0) mm": lambda space: (
        add_lines(space, PLATE),
        space.add_line((0, 0), (100, 50)),
    ),
    "crosses or touches itself at (50, 25) mm": lambda space: add_lines(
        space, [(0, 0), (100, 50), (100, 0), (0, 50)]
    ),
    'on layer "0" overlaps CIRCLE': lambda space: [space.add_circle((x, 0), 9) for x in (0, 9)],
    "is not parallel to the x-y plane": lambda space: space.add_circle(
        (0, 0), 9, {"extrusion": (0, 1, 0)}
    ),
    'on layer "0": cannot be read': lambda space: space.add_3dface(PLATE),
    "has a width": lambda space: space.add_lwpolyline(
        PLATE, close=True, dxfattribs={"const_width": 2}
    ),
    'the block "lost" is not in this file': lambda space: space.add_blockref("lost", (0, 0)),
    "a block contains itself": lambda space: [
        layout.add_blockref("loop", (0, 0)) for layout in (space.doc.blocks.new("loop"), space)
    ],
    "limit of 100,000 entities": lambda space: space.add_blockref(
        space.doc.blocks.new("dot").name, (0, 0)
    ).grid(size=(30_000, 30_000)),
    "limit of 10,000 vertices": lambda space: space.add_lwpolyline([]).lwpoints.extend(
        [(x, x % 2, 0, 0, 0) for x in range(MOST_VERTICES + 1)]
    ),
    "has a number that is out of range": lambda space: space.add_circle((math.inf, 0), 1),
    "has no outline in model space": lambda space: space.add_text("empty"),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_drawing_is_refused(space, read, message):
    FAULTS[message](space)
    with refused(message):
        read()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"AC1032\0\0\0", "this is a DWG file"),
        (b"", "cannot read this as a DXF drawing"),
        (b"name,depth\nW8,200\n", "cannot read this as a DXF drawing"),
        (b"0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n1\n20\n2\n40\n3\n", "cannot read this as a DXF"),
    ],
)
def test_other_files_are_refused(path, content, message):
    path.write_bytes(content)
    with refused(message):
        read_drawing(path, "mm")


def test_a_large_file_is_refused_unread(path):
    path.write_bytes(bytes(MOST_DRAWING_BYTES + 1))
    with refused("larger than the limit of 5 MB"):
        read_drawing(path)
