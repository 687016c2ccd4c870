"""`sweep section`."""

import json

import numpy as np
import pytest

import sweep
from tests.mechanics.sections.building import block, config, flanged, layer, outline, sized, stack
from tests.studies import ROOT

WINGS = ROOT / "configs" / "naca-wing-beams.toml"


def report(cli, *words):
    result = cli("section", *words, "--format", "json")
    assert result.code == 0, result.err
    return json.loads(result.out)


def test_a_name_may_be_several_words(cli):
    found = report(cli, "HE", "200", "B", "--material", "s355")
    assert (found["section"], found["material"], found["stresses"]) == ("HEB200", "S355", None)
    assert found["mass_per_length [kg/m]"] == pytest.approx(61.3, abs=0.05)  # EN 10365


def test_a_shape_takes_keys_and_shows_stresses_at_chosen_heights(cli):
    words = ["rectangle", "width=120mm", "depth=180", "mm", "--shear-force", "8 kN"]
    rows = report(cli, *words, "--height", "90 mm", "--height", "18 cm")["stresses"]
    assert [row["shear_flow [kN/m]"] for row in rows] == pytest.approx([1.5 * 8 / 0.18, 0])


def test_both_sides_of_a_step_share_one_flow(cli):
    rows = report(cli, "S12X35", "--shear-force", "10 kip", "--height", "0.544 in")["stresses"]
    assert [row["width [in]"] for row in rows] == pytest.approx([5.08, 0.428])
    assert rows[0]["shear_flow [lbf/ft]"] == pytest.approx(rows[1]["shear_flow [lbf/ft]"])


def test_a_config_gives_its_section_material_and_units(cli):
    found = report(cli, WINGS, "square webs")
    assert (found["material"], found["depth [in]"]) == ("spruce", 8.375)
    assert "depth [mm]" in report(cli, WINGS, "45*", "--units", "si")


def test_the_table_lists_each_model_and_runs_from_the_top_down(cli):
    properties, models, stresses = cli("section", "IPE300", "--shear-force", "100 kN").out.split(
        "\n\n"
    )
    assert "53.81 cm2" in properties
    names = [line.split()[0] for line in models.splitlines()[2:]]
    assert names == ["energy", "jourawski", "cowper", "peak", "naca", "web", "elasticity"]
    assert [line.split()[:2] for line in stresses.splitlines()[2:5]] == [
        ["300", "150"],
        ["289.3", "150"],
        ["289.3", "37.1"],
    ]


@pytest.mark.parametrize(
    ("name", "file", "start"),
    [
        ("UPE100", "a.png", b"\x89PNG"),
        ("Pipe4STD", "a.svg", b"<?xml"),
        ("CLT-E1-3", "a.PDF", b"%PDF"),
    ],
)
def test_pictures(cli, tmp_path, name, file, start):
    assert cli("section", name, "-o", tmp_path / file).code == 0
    assert (tmp_path / file).read_bytes().startswith(start)


def test_a_name_stays_text(cli, tmp_path):
    name = "name=$\\frac{$\x1b[31m"
    result = cli("section", "circle", "diameter=1in", name, "-o", tmp_path / "a.png")
    assert result.code == 0
    assert "\x1b" not in result.out


@pytest.mark.parametrize(
    ("file", "flags", "kept"),
    [("a.svg", [], True), ("a.svg", ["--overwrite"], False), ("a.toml", ["--overwrite"], True)],
)
def test_a_picture_replaces_only_a_picture_and_only_on_request(cli, tmp_path, file, flags, kept):
    (tmp_path / file).write_text("mine")
    assert cli("section", "IPE300", "-o", tmp_path / file, *flags).code == (2 if kept else 0)
    assert ((tmp_path / file).read_text() == "mine") == kept


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["IPE3*"], 'there are 3 sections to choose from; name one, such as "IPE300"'),
        (["L4X4X1/2"], "lateral: this key is required"),
        ([WINGS, "--lateral", "free"], "a config gives this"),
        (["nowhere.dxf"], "nowhere.dxf: "),
        (["IPE301"], 'no section "IPE301"; did you mean'),
        ([WINGS, "round webs"], 'no section "round webs"'),
        (["rectangel", "width=1m"], 'did you mean "rectangle"'),
        (["rectangle", "120x180"], "expected KEY=VALUE"),
        (["circle", "diameter=1m", "diameter=2m"], "diameter is given twice"),
        (["circle", "diameter=100"], "section.diameter: "),
        (["IPE300", "--material", "S356"], 'material: no material "S356"'),
        (["IPE300", "--shear-force", "100"], "shear_force: "),
        (["IPE300", "--height", "1 mm"], "need a shear force"),
        (["IPE300", "--shear-force", "1 kN", "--height", "1 m"], "1 m is above the top (300 mm)"),
        (["PRI-20x9.5", "--shear-force", "1 kN"], "has no stresses"),
        (
            [
                "i",
                "depth=9in",
                "width=2in",
                "web_thickness=1in",
                "flange_thickness=1in",
                "web_material=C24",
            ],
            "has no material",
        ),
    ],
)
def test_mistakes_are_explained(cli, words, message):
    result = cli("section", *words)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_python_refuses_what_is_no_section():
    with pytest.raises(sweep.SweepError, match="give a section as"):
        sweep.section(300)


def test_a_rolled_section_is_compared_with_elasticity_beside_its_formulas(cli):
    found = report(cli, "W10X15")
    exact = found["elasticity"]["shear_area [in2]"]
    assert exact * 25.4**2 == pytest.approx(1417.96, rel=3e-3)  # sectionproperties
    web = found["models"][-1]
    assert web["from_elasticity"] == pytest.approx(9.99 * 0.23 / exact - 1)


@pytest.mark.parametrize("words", [["lateral=free"], ["--lateral", "free"]])
def test_an_angle_takes_lateral_as_a_key_or_an_option(cli, words):
    found = report(cli, "L6X6X1", *words)
    assert [row["shear_model"] for row in found["models"]] == ["energy", "elasticity"]
    # AISC gives Iz = 14.9 and Ix = 35.4, so Iw = 55.9; a free equal angle has their harmonic mean.
    assert found["second_moment [in4]"] == pytest.approx(2 / (1 / 14.9 + 1 / 55.9), rel=0.01)
    assert found["lateral"] == "free"


def test_an_outline_has_the_stress_table_of_the_shape_that_it_draws():
    ring = {"points": [[50, 7, 1], [-50, 7, 1]], "holes": [[[-40, 7, 1], [40, 7, 1]]]}
    pairs = [
        (outline(ring), sized("tube", diameter=100, thickness=10)),
        (outline(block(-9, 0, 9, 50), block(-40, 50, 40, 60)), flanged("tee", 60, 80, 18, 10)),
    ]
    heights = ["0 mm", "5 mm", "31 mm", "50 mm", "60 mm"]
    for pair in pairs:
        drawn, named = (sweep.section(one, shear_force="9 kN", heights=heights) for one in pair)
        assert drawn.centroid == pytest.approx(named.centroid)
        assert drawn.stresses.to_numpy() == pytest.approx(named.stresses.to_numpy(), 2e-4, 1e-4)


def test_the_flow_in_a_free_angle_adds_up_to_the_force_and_peaks_at_its_shear_stress():
    heights = [f"{height} in" for height in np.linspace(0, 6, 61)]
    found = sweep.section("L6X4X3/8", lateral="free", shear_force="1 kN", heights=heights)
    rows = found.stresses
    assert np.trapezoid(rows["shear_flow"], rows["height"]) == pytest.approx(1000, rel=2e-3)
    assert found.shear_stress == pytest.approx(rows["shear_stress"].max(), rel=5e-3)


def test_a_section_without_a_shear_modulus_still_has_a_report():
    study = config(stack(layer(50, 40), layer(50, 20, E="10 GPa")), materials=[{"E": "10 GPa"}])
    found = sweep.section(study | {"shear_model": "none"})
    assert pytest.approx(1e10 * found.second_moment) == found.EI
    assert found.compared()["GA"].isna().all()
