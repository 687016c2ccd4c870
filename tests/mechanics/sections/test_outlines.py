"""Outlines, the shapes without a formula, and `elasticity`, through configs."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import sweep
from tests.mechanics.sections.building import block, config, flanged, layer, outline, sized, stack

REFERENCE = {
    case["name"]: case
    for case in json.loads((Path(__file__).parent / "elasticity/outlines.json").read_text("utf-8"))
}
STRESSES = {"variables": ["deflection", "bending_deflection", "bending_stress", "shear_stress"]}
TOLERANCE = 1e-3  # twice the bound of each solve


def rigidities(*tables, model="elasticity", **more):
    """EI and GA of each section, from its deflection under 1 kN at the middle of 3 m."""
    result = sweep.evaluate(config(*tables, shear_model=model, output=STRESSES, **more))
    bending, total = (result[name].values.ravel() for name in ("bending_deflection", "deflection"))
    return 1000 * 27 / 48 / bending, 1000 * 3 / 4 / (total - bending)


def test_the_reference_outlines_agree_restrained_and_free():
    tables, expected = [], []
    for case in REFERENCE.values():
        regions = [
            one | {key: f"{one[key]} MPa" for key in one.keys() & {"E", "G"}}
            for one in case["regions"]
        ]
        tables.append(outline(*regions, lateral=["restrained", "free"]))
        expected += [list(case[lateral].values()) for lateral in ("restrained", "free")]
    bending, shear = rigidities(*tables, materials=[{"E": "1 MPa", "G": "1 MPa"}])
    assert 1e6 * bending == pytest.approx([pair[0] for pair in expected], rel=1e-4)
    assert shear == pytest.approx([pair[1] for pair in expected], rel=3e-3)


def test_solids_have_their_classical_shear_coefficients():
    disc = [[50, 0, 1], [-50, 0, 1]]
    tables = outline(block(0, 0, 40, 90)), sized("rectangle", width=40, depth=90)
    tables += outline(disc), sized("circle", diameter=100)
    result = sweep.evaluate(config(*tables, shear_model="elasticity"))
    expected = [5 / 6, 5 / 6, 6 / 7, 6 / 7]
    assert 1 / result["form_factor"].values.ravel() == pytest.approx(expected, rel=TOLERANCE)


@pytest.mark.parametrize("widths", [(200, 200, 200), (200, 60, 120)])
def test_a_stack_is_its_outline_and_gives_jourawski_if_its_widths_are_equal(widths):
    parts = [{"material": "S275"}, {"E": "0 MPa", "G": "50 MPa"}, {}]
    levels = [0, 4, 44, 74]
    sizes = list(zip(levels, levels[1:], widths, parts, strict=False))
    layered = stack(*(layer(top - low, width, **part) for low, top, width, part in sizes))
    drawn = outline(*({"points": block(-w / 2, low, w / 2, top)} | p for low, top, w, p in sizes))
    timber = [{"library": "C24"}]
    bending, shear = rigidities(layered, drawn, materials=timber)
    jourawski = rigidities(layered, model="jourawski", materials=timber)[1]
    assert bending[0] == pytest.approx(bending[1], rel=1e-12)
    assert shear[0] == pytest.approx(shear[1], rel=TOLERANCE)
    assert (abs(shear[1] / jourawski.item() - 1) < TOLERANCE) == (len(set(widths)) == 1)


def test_named_shapes_agree_with_the_reference_polygons_of_their_sizes():
    """Those have three or four chords to an arc, which makes up to 0.5% of difference."""
    angle = sized("angle", depth=140.7, width=75.9, thickness=7.1, root_radius=7.1, toe_radius=3.55)
    cee = sized("cee", depth=248.3, width=70.1, thickness=2.1, lip=18, corner_radius=5.25)
    for name, table in {"angle0": angle, "cee0": cee}.items():
        for lateral in ("restrained", "free"):
            report, expected = sweep.section(table, lateral=lateral), REFERENCE[name][lateral]
            found = 1e12 * report.second_moment, 1e6 * report.elasticity["shear_area"].item()
            assert found == pytest.approx(tuple(expected.values()), rel=0.005)


def test_a_thin_zed_follows_thin_wall_theory():
    """With flanges of half the depth h: Ixx = t h^3 / 3, Iyy = t h^3 / 12, Ixy = t h^3 / 8."""
    zed = sized("zed", depth=1001, width=500.5, thickness=1, corner_radius=0)
    restrained, free = (sweep.section(zed, lateral=way) for way in ("restrained", "free"))
    assert restrained.second_moment == pytest.approx(1e-3 / 3, rel=1e-5)
    assert free.second_moment == pytest.approx(1e-3 * (1 / 3 - 12 / 64), rel=1e-5)
    # Q is t h s / 2 along a flange, and t (3 h^2 / 8 - y^2 / 2) in the web.
    integral = 2 / 96 + (9 / 64 - 1 / 32 + 1 / 320)
    shear_area = restrained.elasticity["shear_area"].item()
    assert shear_area == pytest.approx(1e-3 / 9 / integral, rel=3e-3)


def test_a_lipped_zed_and_cee_differ_only_when_free():
    sizes = {"depth": 200, "width": 70, "thickness": 2, "lip": 20}
    tables = [sized(name, **sizes) | {"lateral": ["restrained", "free"]} for name in ("cee", "zed")]
    bending, shear = rigidities(*tables, model="energy")
    assert bending[1:3] == pytest.approx([bending[0]] * 2, rel=1e-12)
    assert shear[1:3] == pytest.approx([shear[0]] * 2, rel=TOLERANCE)
    assert bending[3] < 0.6 * bending[0]


def test_energy_keeps_its_formula_beside_an_outline_which_takes_elasticity():
    tables = {"catalogue": "WT7X365"}, outline(block(0, 0, 90, 20), block(30, 20, 60, 99))
    found = sweep.evaluate(config(*tables, shear_model=["energy", "elasticity"]))["shear_area"]
    assert found[0, 0] == sweep.evaluate(config(tables[0]))["shear_area"].item() != found[1, 0]
    assert found[0, 1] == found[1, 1]


def test_scale_multiplies_every_length():
    points = np.array([[0, 0], [80, 0], [80, 8], [8, 8], [8, 120], [0, 120]])
    tables = outline(points, scale=[1, 2.5], lateral="free"), outline(2.5 * points, lateral="free")
    result = sweep.evaluate(config(*tables, output=STRESSES))
    assert result["depth"].values == pytest.approx([0.12, 0.3, 0.3])
    for name, values in result.data_vars.items():
        assert values.values.ravel()[1] == pytest.approx(values.values.ravel()[2], rel=2e-3), name


def test_a_flitch_beam_has_the_stresses_and_mass_of_its_transformed_section():
    plate = {"points": block(40, 0, 50, 200), "E": "220 GPa", "G": "13.8 GPa"}
    plate["density"] = "8000 kg/m3"
    table = outline(block(0, 0, 40, 200), plate, block(50, 0, 90, 200))
    result = sweep.evaluate(config(table, materials=[{"library": "C24"}], output=STRESSES))
    width = 0.01 + 0.08 / 20  # in steel, which is 20 times as stiff in E and in G
    assert result["bending_stress"].item() == pytest.approx(750 * 6 / (width * 0.2**2))
    assert result["shear_stress"].item() == pytest.approx(1.5 * 500 / (width * 0.2), rel=0.005)
    assert result["mass_per_length"].item() == pytest.approx(0.2 * (0.08 * 420 + 0.01 * 8000))


def test_a_free_equal_angle_bends_about_its_principal_axes():
    leg, wall = 1.0, 1e-3
    table = sized("angle", "m", depth=leg, width=leg, thickness=wall) | {"lateral": "free"}
    result = sweep.evaluate(config(table, output=STRESSES))
    # The upright tip has the arms b / sqrt(2) and b / sqrt(8), for I = t b^3 / 3 and t b^3 / 12.
    expected = 750 / math.sqrt(2) * (3 / math.sqrt(2) + 12 / math.sqrt(8)) / (wall * leg**2)
    assert result["bending_stress"].item() == pytest.approx(expected, rel=3e-3)


def test_stated_properties_stand_for_the_section_that_they_describe():
    rolled = sweep.section("WT7X45")
    stated = sized("properties", "m", depth=rolled.depth, centroid=rolled.centroid) | {
        "area": f"{rolled.area!r} m2",
        "second_moment": f"{rolled.second_moment!r} m4",
        "shear_area": f"{rolled.models['shear_area'][0].item()!r} m2",
    }
    materials, models = [{"library": ["S355", "C24"]}], ["energy", "cowper", "elasticity"]
    tables = {"catalogue": "WT7X45"}, stated
    result = sweep.evaluate(
        config(*tables, materials=materials, shear_model=models, output=STRESSES)
    )
    expected, found = result.isel(section=0, shear_model=0), result.isel(section=1)
    for name in ("deflection", "bending_stress", "mass_per_length"):
        assert abs(found[name] / expected[name] - 1).max() < 1e-12
    assert found["shear_stress"].isnull().all()


@pytest.mark.parametrize("inner", [0, 3, 8, 14, 30])
def test_a_box_loses_what_its_corners_cut_off(inner):
    report = sweep.section(flanged("box", 200, 100, 8, 6, corner_radius=12, inner_radius=inner))
    expected = 200 * 100 - 188 * 84 - (4 - math.pi) * (12**2 - inner**2)
    assert report.area == pytest.approx(1e-6 * expected, rel=1e-12)
