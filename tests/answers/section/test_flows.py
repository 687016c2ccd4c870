"""The shear flow into the regions of an outline, and through the joints between them."""

import json
import math

import numpy as np
import pytest

import sweep

POUND, INCH = 4.4482216152605, 0.0254


def board(left, bottom, right, top, **keys):
    return {"points": [[left, bottom], [right, bottom], [right, top], [left, top]], **keys}


def report(regions, force="1200 lbf", **keys):
    table = {"shape": "outline", "unit": "in", "regions": regions, **keys}
    return sweep.section(table, material="C24", shear_force=force)


OVER = [board(0, 9, 6, 10), board(0, 0, 6, 1), board(0, 1, 1, 9), board(5, 1, 6, 9)]
BETWEEN = [board(1, 7, 7, 8), board(1, 0, 7, 1), board(0, 0, 1, 8), board(7, 0, 8, 8)]


@pytest.mark.parametrize(("boards", "spacing"), [(OVER, 5.08), (BETWEEN, 4.63)])
def test_the_spacing_of_screws_in_geres_boxes(boards, spacing):
    """Mechanics of Materials, problem 5.11-5: two rows of screws of 250 lb each."""
    found = report(boards)
    flange, _, web, _ = found.regions["shear_flow"]
    assert 2 * 250 * POUND / flange / INCH == pytest.approx(spacing, abs=0.005)
    assert web == 0
    pairs = found.joints[["region", "neighbour"]].to_numpy().tolist()
    assert pairs == [[1, 3], [1, 4], [2, 3], [2, 4]]
    assert list(found.joints["length"]) == pytest.approx([INCH] * 4)
    assert list(250 * POUND / found.joints["shear_flow"] / INCH) == pytest.approx(
        [spacing] * 4, abs=0.01
    )


def test_two_joints_between_the_same_regions_are_told_apart():
    trough = {"points": [[0, 0], [6, 0], [6, 9], [5, 9], [5, 1], [1, 1], [1, 9], [0, 9]]}
    joints = report([OVER[0], trough], scale=2).joints
    assert list(joints["across"] / INCH) == pytest.approx([1, 11])
    assert list(joints["height"] / INCH) == pytest.approx([18, 18])
    assert list(joints["shear_flow"] * INCH / POUND) == pytest.approx([250 / 5.08 / 2] * 2, 2e-3)


@pytest.mark.parametrize("lateral", ["restrained", "free"])
def test_the_field_balances_each_end_region_of_an_open_section(lateral):
    """Two derivations: the stress summed over a joint, and the first moment beyond it."""
    left, right, modulus = np.random.default_rng(7).uniform(2, 5, 3)
    stiff = {"E": f"{10 * modulus} GPa", "G": "9 GPa"}
    zed = [board(-left, 0, 0, 1, **stiff), board(0, 0, 1, 8), board(1, 7, right, 8)]
    found = report(zed, lateral=lateral)
    ends = found.regions["shear_flow"][[0, 2]]
    assert list(found.joints["shear_flow"]) == pytest.approx(list(ends), rel=1e-6)


def test_a_curved_joint():
    rod = [[2.5, 5, 1], [3.5, 5, 1]]
    found = report([board(0, 0, 6, 6, holes=[rod]), {"points": rod}])
    assert found.joints["length"].item() == pytest.approx(math.pi * INCH)
    expected = 1200 * (math.pi / 4 * 2) / 108 * POUND / INCH
    assert found.joints["shear_flow"].item() == pytest.approx(expected, rel=1e-3)


def test_the_command_shows_the_flows(cli, tmp_path):
    regions = ", ".join(f"{{ points = {one['points']} }}" for one in BETWEEN)
    path = tmp_path / "box.toml"
    path.write_text(
        f'section = {{ shape = "outline", unit = "in", regions = [{regions}] }}\n'
        'material = { library = "C24" }\nbeam = { supports = "simple", loads = [{ type = '
        '"self_weight" }] }\n'
    )
    arguments = "section", path, "--shear-force", "1200 lbf", "--units", "us"
    assert "Through each joint" in cli(*arguments).out
    found = json.loads(cli(*arguments, "--format", "json").out)
    assert found["regions"][0]["shear_flow [lbf/ft]"] == pytest.approx(12 * 108)
    assert json.loads(cli("section", path, "--format", "json").out)["joints"] is None


def test_a_notebook_shows_tables_with_units_and_the_picture():
    page = report(BETWEEN, name="<b>box & lid")._repr_html_()
    assert page.count("<table") == 5
    assert "lbf/ft" in page
    assert "<b>" not in page
    assert "&lt;b&gt;box &amp; lid" in page
    assert page.count('<img src="data:image/png;base64,') == 1
    stated = sweep.section("PRI-40x9.5")._repr_html_()
    assert "kip*in2" in stated
    assert "<img" not in stated
