"""`sweep.beam` and `sweep beam`."""

import json

import pytest

import sweep
from sweep.answers.beam.by_hand.working import METHODS
from sweep.answers.beam.case import PEAKS
from sweep.cli.commands.beam import Method
from tests.mechanics.models.cases import (
    Case,
    couple,
    fixed,
    guided,
    linear,
    pin,
    point,
    spring,
    uniform,
)
from tests.studies import ROOT

CONFIG = ROOT / "configs" / "continuous-beams.toml"
PROPPED = ("beam", CONFIG, "--beam", "propped", "--section", "*x400*", "--span", "4 m")


def test_a_report_has_the_sweeps_own_numbers():
    config = Case([fixed(0), pin(1)], [uniform(2e3), {"type": "self_weight"}]).config()
    config |= {"span": ["3 m", "5 m"], "shear_model": ["none", "energy"]}
    names = [name for name in PEAKS if name not in ("connector_force", "effective_EI")]  # layered
    config["output"] = {"variables": names}
    config["check"] = {"deflection": "bay/300"}
    config["section"][0]["EI"] = ["1e6 N*m2", "3e6 N*m2"]
    case = sweep.evaluate(config).isel(shear_model=1, section=1, span=1)
    report = sweep.beam(config, shear_model="energy", section=case.section.item(), span="5 m")
    for name in names:
        assert getattr(report, name) == pytest.approx(case[name].item(), rel=1e-13, nan_ok=True)
    assert report.points["deflection"].max() == pytest.approx(report.deflection, rel=1e-13)


def test_a_store_serves_any_span(tmp_path):
    case = Case([fixed(0), pin(1)], [point(2e3, 0.3)])
    sweep.run(case.config(), tmp_path / "one.zarr")
    stored, direct = (sweep.beam(s, span="7 ft") for s in (tmp_path / "one.zarr", case.config()))
    assert stored.span == pytest.approx(2.1336)
    assert stored.points.equals(direct.points)


def test_both_sides_of_a_jump_are_given():
    case = Case([pin(0), pin(1)], [point(8e3, 0.25), couple(4e3, 0.5)])
    points = case.examined(["1000 mm", 0.5, 0.75, 1]).points
    assert points["side"].tolist() == ["left", "right", "left", "right", "", ""]
    assert points["shear_force"].tolist() == pytest.approx([5e3, *[-3e3] * 5])
    assert points["bending_moment"].tolist() == pytest.approx([5e3, 5e3, 2e3, 6e3, 3e3, 0])
    assert points.attrs["units"]["bending_moment"] == "N*m"


def test_the_first_entry_is_taken_and_said(cli):
    run = cli("beam", CONFIG, "--beam", "equal*")
    assert 'took "equal spans, span count 2", the first of 3; choose with --beam' in run.err
    assert "span: took 3 m, the first of 91" in run.err
    assert "material" not in run.err
    assert "rectangle 140x400 mm" in run.out
    assert cli(*PROPPED).err == ""


def test_json_names_its_units(cli):
    whole = json.loads(cli(*PROPPED, "--at", "0.5", "--method", "mohr", "--format", "json").out)
    assert sum(row["force [kN]"] for row in whole["reactions"]) == pytest.approx(40)
    (row,), (working,) = whole["points"], whole["workings"]
    assert row["position [m]"] == 2
    assert working["deflection [mm]"] == pytest.approx(row["deflection [mm]"])
    assert working["steps"][0].startswith("Mohr")
    us = json.loads(cli(*PROPPED, "--format", "json", "--units", "us").out)
    assert us["deflection [in]"] == pytest.approx(whole["deflection [mm]"] / 25.4)


def test_the_command_offers_every_method(cli):
    assert list(Method) == list(METHODS)
    assert "Data, in kip and in" in cli(*PROPPED, "--method", "virtual-work", "--units", "us").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--beam", "proped"], 'no beam "proped"; did you mean "propped"'),
        (["--shear-model", "cowper"], 'no shear model "cowper"; use "energy"'),
        (["--span", "4"], "span: 4 needs a unit"),
        (["--span", "0 m"], "above zero"),
        (["--at", "2.3"], "at: 2.3 lies off the beam; give 0 to 2.25 spans"),
        (["--at", "-1 mm"], "lies off the beam"),
        (["--at", "2 kN"], "at: "),
        (["-o", "beam.gif"], '".png", ".svg" or ".pdf"'),
    ],
)
def test_mistakes(cli, arguments, words):
    run = cli("beam", CONFIG, *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_a_span_at_which_the_beam_is_unsound_is_refused():
    config = Case([pin(0), pin(1)], [point(1e3, 0.5)]).config()
    config["beam"][0]["loads"][0]["at"] = "3 m"
    with pytest.raises(sweep.SweepError, match='lies off beam "tested" at a span of 2 m'):
        sweep.beam(config, span="2 m")


def test_a_picture_replaces_a_file_only_on_request(cli, tmp_path):
    picture = tmp_path / "beam.png"
    picture.write_text("mine")
    assert cli(*PROPPED, "-o", picture).code == 2
    assert picture.read_text() == "mine"
    assert cli(*PROPPED, "-o", picture, "--overwrite").code == 0
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_a_picture_of_every_part_keeps_names_as_text(tmp_path):
    loads = [point(-1e3, 0.4), couple(1e3, 1.5), *(linear(-1e3, n * 1e3, 0, 2) for n in range(5))]
    supports = [fixed(0), spring(1, 1e6), pin(1.6), guided(2)]
    config = Case(supports, loads, 2, [1.2], [{"from": 0, "to": 1, "EI_factor": 2}]).config()
    config["beam"][0]["name"] = r"$\frac$ 5"
    sweep.beam(config).save(tmp_path / "beam.svg", units="us")
    drawn = (tmp_path / "beam.svg").read_text()
    assert r"$\frac$ 5" in drawn
    assert "0.2248 kip" in drawn
