"""`sweep beam` with checks, patterns and real members."""

import json
import math

import numpy as np
import pytest

import sweep
from sweep.answers.beam.checked_case import ENVELOPES
from tests.studies import ROOT

ROOF = ROOT / "configs" / "tapered-roof-beam.toml"
PANEL = ROOT / "configs" / "sandwich-roof.toml"
DEAD = {"type": "uniform", "value": "2 kN/m", "case": "dead"}
LIVE = {"type": "uniform", "value": "3 kN/m", "case": "live", "pattern": True}
CHECKS = [
    {"name": "live", "factors": {"live": 1}, "deflection": ["bay/360", "20 mm"]},
    {
        "name": "strength",
        "factors": {"dead": 1.5, "live": 2},
        "bending_moment": "10 kN*m",
        "end_reaction": "40 kN",
    },
]


def floor(*checks, **beam):
    """Three spans of 4 m, rigid in shear, for which handbooks give coefficients."""
    return {
        "span": "4 m",
        "shear_model": "none",
        "section": {"shape": "rectangle", "width": "100 mm", "depth": "300 mm"},
        "material": {"E": "10 GPa"},
        "beam": {"name": "floor", "supports": "continuous", "spans": 3, "loads": [DEAD, LIVE]}
        | beam,
        "check": list(checks),
    }


def test_the_limit_that_governs_chooses_the_pattern():
    report = sweep.beam(floor(*CHECKS), check="str*")
    hogging, bearing = (3e3 / 10 + 6e3 * 7 / 60) * 4**2, (3e3 * 0.4 + 6e3 * 0.45) * 4
    assert (report.check, report.worst) == ("strength", "bending_moment")
    assert report.pattern == {"live": (1, 2)}
    assert report.bays == ((0, 4), (4, 8), (8, 12))
    assert report.limits["demand"].tolist() == pytest.approx([hogging, bearing])
    assert report.limits["utilisation"].tolist() == pytest.approx([hogging / 1e4, bearing / 4e4])
    assert report.limits["pattern"].tolist() == ["live on bays 1 and 2", "live on bays 1 and 3"]
    assert report.utilisation == pytest.approx(hogging / 1e4)
    assert report.reactions["force"].sum() == pytest.approx(3e3 * 12 + 6e3 * 8)
    assert report.points["bending_moment"].min() == pytest.approx(-hogging)


@pytest.mark.parametrize("worst", [name for name in ENVELOPES if name != "connector_force"])
def test_the_pattern_shown_reaches_the_sweeps_peak(worst):
    supports = [{"type": "pin", "at": at} for at in (0.3, 1, 2.2, 3)]
    loads = [DEAD, LIVE, {"type": "point", "value": "9 kN", "at": 1.4, "pattern": True}]
    config = floor(supports=supports, length=3.4, loads=loads)
    del config["beam"]["spans"]
    config |= {"shear_model": "energy", "material": {"E": "10 GPa", "G": "30 MPa"}}
    report = sweep.beam(config, worst=worst, at=np.linspace(0, 3.4, 341))
    points, forces = report.points, report.reactions["force"]
    lengths = np.array([2.4, 2.8, 4.8, 3.2, 3.2])[
        np.digitize(points["position"], [1.2, 4, 8.8, 12])
    ]
    shown = {
        "bending_stress": points["bending_moment"] / (0.1 * 0.3**2 / 6),
        "shear_stress": points["shear_force"] * 1.5 / 0.03,
        "deflection_over_bay": points["deflection"] / lengths,
        "end_reaction": forces[[0, 3]],
        "inner_reaction": forces[[1, 2]],
        "uplift": forces.clip(upper=0),
    }
    found = (shown[worst] if worst in shown else points[worst]).abs().max()
    assert found == pytest.approx(getattr(report, worst), rel=1e-3)


def test_a_beam_is_chosen_by_its_label_with_or_without_the_check(caplog):
    config = floor(*CHECKS, spans=[2, 3])
    with caplog.at_level("INFO", "sweep"):
        assert sweep.beam(config, beam="floor, span count 3").beam == "floor, span count 3: live"
    assert caplog.messages == ['check: took "live", the first of 2; choose with --check']
    assert sweep.beam(config, beam="floor, span count 2: strength").check == "strength"


@pytest.mark.parametrize(
    ("config", "options", "words"),
    [
        (floor(*CHECKS), {"check": "strenght"}, 'did you mean "strength"'),
        (floor(*CHECKS), {"beam": "flor"}, 'did you mean "floor"'),
        (floor(*CHECKS), {"beam": "floor: live", "check": "strength"}, "names another check"),
        (floor(), {"check": "live"}, 'no check "live"'),
        (floor(), {"worst": "bending moment"}, 'did you mean "bending_moment"'),
    ],
)
def test_mistakes(config, options, words):
    with pytest.raises(sweep.SweepError, match=words):
        sweep.beam(config, **options)


def test_a_check_may_leave_a_beam_without_loads(tmp_path):
    config = floor(*CHECKS)
    config["beam"] = [config["beam"], config["beam"] | {"name": "bare", "loads": [DEAD]}]
    report = sweep.beam(config, beam="bare", check="live", method="mohr")
    assert (report.deflection, report.utilisation, report.workings[0].deflection) == (0, 0, 0)
    assert math.isnan(report.frequency)
    report.save(tmp_path / "bare.svg")


def test_a_config_without_spans_serves_the_span_that_is_asked_for():
    config = floor(*CHECKS)
    wanted = sweep.beam(config).deflection
    assert sweep.beam(config | {"span": None}, span="4 m").deflection == wanted


def test_a_roller_is_a_pin_by_another_name():
    reports = []
    for name in ("pin", "roller"):
        config = floor(supports=[{"type": name, "at": at} for at in range(3)])
        del config["beam"]["spans"]
        reports.append(sweep.beam(config))
    assert reports[1].reactions["support"].tolist() == ["roller"] * 3
    assert reports[0].points.equals(reports[1].points)
    assert reports[0].frequency == reports[1].frequency


def test_text_and_json_state_the_pattern_and_each_limit(cli):
    arguments = "beam", PANEL, "--check", "long term", "--span", "4 m"
    text = cli(*arguments).out
    assert "With snow on bay 1, the worst for deflection_over_bay:" in text
    assert "sustained           dead 1, snow 0.35" in text
    whole = json.loads(cli(*arguments, "--format", "json").out)
    assert (whole["check"], whole["pattern"]) == ("long term", {"snow": [1]})
    assert whole["bays"][1] == {"from [m]": 4, "to [m]": 8}
    assert whole["limits"][0]["utilisation"] == pytest.approx(whole["deflection [mm]"] / 40)
    us = json.loads(cli("beam", ROOF, "--format", "json", "--units", "us").out)
    (bending, _), pascals = us["limits"], 0.8 * 28e6 / 1.25
    assert (bending["allowed"], bending["unit"]) == (pytest.approx(pascals / 6894.757), "psi")
    assert bending["demand"] == pytest.approx(us["bending_stress [psi]"])


def test_the_stress_of_a_double_taper_peaks_off_the_middle():
    # Under a uniform load the peak is at x = L h0 / 2 h, and is 3 q L^2 / (4 b h0 (2 h - h0)).
    taper = [{"at": at, "factor": factor} for at, factor in ((0, 0.5), (0.5, 1), (1, 0.5))]
    report = sweep.beam(floor(spans=1, loads=[DEAD], taper=taper), at=[0.25, 0.5])
    peak = 3 * 2e3 * 4**2 / (4 * 0.1 * 0.15 * 0.45)
    assert report.bending_stress == pytest.approx(peak, rel=1e-6)
    assert report.points["bending_stress"].tolist() == pytest.approx([peak, 0.75 * peak], rel=1e-6)


def test_the_sketch_shows_every_part_of_a_real_member(tmp_path):
    supports = [
        {"type": "pin", "at": 0, "rotational_stiffness": "5000 kN*m/rad"},
        *({"type": "roller", "at": at} for at in (1, 2)),
    ]
    loads = [
        LIVE | {"case": r"$\live$"},
        {"type": "settlement", "value": "8 mm", "at": 1},
        {"type": "thermal", "difference": "-30 K", "expansion": "1e-5 1/K", "case": "sun"},
    ]
    taper = [{"at": 0, "factor": 0.5}, {"at": 1, "factor": 1}]
    config = floor(supports=supports, loads=loads, taper=taper)
    del config["beam"]["spans"]
    sweep.beam(config).save(tmp_path / "member.svg")
    drawn = (tmp_path / "member.svg").read_text("utf-8")
    words = ["5000 kN*m/rad", "settles 8 mm", "sun: top 30 K warmer", "depth 150 mm", "on bay"]
    assert [word for word in words if word not in drawn] == []
