"""The keys of outlines and of the other shapes without a formula."""

import ezdxf
import pytest

import sweep
from tests.mechanics.sections.building import block, config, flanged, outline, sized

ANGLE = [[0, 0], [80, 0], [80, 8], [8, 8], [8, 120], [0, 120]]
SQUARE = block(0, 0, 50, 50)
STATED = {"shape": "properties", "area": "50 cm2", "second_moment": "8000 cm4"}
STATED["shear_area"] = "20 cm2"


def folded(shape="cee", **sizes):
    return sized(shape, **{"depth": 100, "width": 40, "thickness": 2} | sizes)


def test_labels_and_coordinates_show_what_varies():
    plate = {"points": block(0, 50, 50, 55), "E": ["70 GPa", "210 GPa"], "E_over_G": 2.6}
    tables = outline(SQUARE, plate), outline(ANGLE, name="L", lateral=["free", "restrained"])
    result = sweep.evaluate(config(*tables, folded()))
    assert list(result["section"].values) == [
        *("outline region2_E=70GPa", "outline region2_E=210GPa"),
        *("L lateral=free", "L lateral=restrained", "cee 100x40x2 mm"),
    ]
    assert list(result["lateral"].values) == ["", "", "free", "restrained", ""]
    assert list(result["region2_E"].values[:2]) == [70e9, 210e9]
    assert result["corner_radius"].values[-1] == 0.004


def test_a_store_needs_no_drawing_later(tmp_path):
    document = ezdxf.new(units=ezdxf.units.CM)
    document.modelspace().add_lwpolyline(block(0, 0, 5, 12), close=True)
    document.modelspace().add_circle((2.5, 6), 2)
    document.modelspace().add_circle((40, 0), 1, dxfattribs={"layer": "notes"})
    document.saveas(tmp_path / "mullion.dxf")
    table = {"shape": "outline", "drawing": tmp_path / "mullion.dxf", "drawing_layers": "0"}
    study = config({"catalogue": "IPE100"}, outline(SQUARE), table)
    expected = sweep.evaluate(study | {"output": {"variables": ["deflection", "shear_stress"]}})
    assert expected["area"].sel(section="mullion") == pytest.approx(60e-4 - 4e-4 * 3.14159265)
    sweep.run(study, tmp_path / "a.zarr")
    (tmp_path / "mullion.dxf").unlink()
    rows = sweep.query(tmp_path / "a.zarr", where="shear_stress > 0 MPa").set_index("section")
    assert rows["deflection"]["mullion"] == expected["deflection"].sel(section="mullion")


def test_unlike_materials_can_make_a_symmetric_outline_need_lateral():
    steel = {"points": block(50, 0, 100, 50), "material": "S275"}
    regions = [[0, 0], [50, 0], [50, 50], [100, 50], [100, 100], [0, 100]], steel
    with pytest.raises(sweep.SweepError, match=r"section\[1\].lateral: this key is required"):
        sweep.evaluate(config(outline(*regions)))
    alike = sweep.evaluate(config(outline(regions[0], steel["points"])))
    assert alike["second_moment"].item() == pytest.approx(0.1**4 / 12)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (outline(ANGLE), '.lateral: this key is required, since a vertical load bends "outline"'),
        (folded("zed"), ".lateral: this key is required"),
        ({"catalogue": ["IPE100", "L2X2*"]}, ".lateral: this key is required"),
        (outline(ANGLE, lateral="fixed"), '.lateral: expected "restrained" or "free"'),
        ({"shape": "outline"}, ".regions: give either regions or a drawing"),
        ({"drawing": "a.dxf"}, '.shape: this key is required; use "outline"'),
        ({"shape": "outline", "regions": [{"points": SQUARE}]}, ".unit: this key is required"),
        (outline(SQUARE, unit="kN"), '.unit: "kN" is for a force'),
        (outline(SQUARE, scale=0), ".scale: 0 must be above zero"),
        (outline([[0, 0], ["5 mm", 0], [0, 5]]), ".regions[1].points: point 2 is ['5 mm', 0]"),
        (outline([[0, 0], [float("nan"), 0], [0, 5]]), ".regions[1].points: point 2"),
        (outline([[0, 0]] * 10_001), "more than the limit of 10,000"),
        (outline({"points": SQUARE, "holes": block(1, 1, 2, 2)}), "each hole is a list of points"),
        (outline([[0, 0], [20, 40], [20, 0], [0, 40]]), "itself at (10, 20) mm"),
        (outline(SQUARE, block(60, 0, 90, 50)), "touch"),
        (outline({"points": SQUARE, "E": "1 GPa"}), ".regions[1].G: this key is required"),
        (outline({"points": SQUARE, "E": "0 GPa", "G": "1 GPa"}), "every region has an E of zero"),
        (folded(lip=50), ".lip: 50 mm is too long for the depth (100 mm)"),
        (folded(lip=1), ".lip: 1 mm must be 0, or more than the thickness (2 mm)"),
        (folded(lip=3), ".corner_radius: 4 mm is more than the lip (3 mm)"),
        (folded("angle", toe_radius=3), ".toe_radius: 3 mm is more than the thickness"),
        (folded("angle", root_radius=39), ".root_radius: 39 mm does not fit along the leg"),
        (flanged("box", 99, 99, 2, 2, corner_radius=20, inner_radius=0), "cuts through the corner"),
        (flanged("box", 99, 50, 5, 5, inner_radius=21), "does not fit the hollow in the width"),
        (STATED | {"shear_area": "20 in2"}, ".shear_area: 20 in2 is more than the area (50 cm2)"),
        (STATED | {"depth": "100 mm"}, ".second_moment: 8000 cm4 is more than this area can have"),
        (STATED | {"centroid": "9 mm"}, ".depth: this key is required with centroid"),
    ],
)
def test_a_mistake_is_named_with_its_key(table, message):
    with pytest.raises(sweep.SweepError, match=r"^section\[1\]") as caught:
        sweep.evaluate(config(table))
    assert message in str(caught.value)


def test_a_formula_is_refused_for_a_shape_that_has_none():
    with pytest.raises(sweep.SweepError, match='use "energy", "elasticity" or "none"'):
        sweep.evaluate(config(folded(), shear_model="jourawski"))
