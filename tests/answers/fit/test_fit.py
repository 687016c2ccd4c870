"""Expected deflections are handbook formulas, which do not pass through the beam solver."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest

import sweep
from sweep import SweepError, SweepWarning
from tests.studies import ROOT

NACA = ROOT / "configs" / "naca-beam-rk.csv"
RK = {"shape": "rectangle", "width": "2.75 in", "depth": "4.97 in"}
PSI = 6894.757293168

BAR = {"shape": "rectangle", "width": "100 mm", "depth": "200 mm"}
E, G = 11e9, 690e6
EI, GA = E * 0.1 * 0.2**3 / 12, G * 0.1 * 0.2 * 5 / 6
SPANS = (1.0, 1.5, 2.5, 4.0)


def centre(span):
    return span**3 / (48 * EI) + span / (4 * GA)


def quarter_point_peak(span):
    x = np.linspace(0, 0.75 * span, 200_001)  # from the far support
    bending = x * (span**2 * 15 / 16 - x**2) / (24 * EI)
    return (bending + x / (4 * GA)).max()


def beam(supports, at=None, **keys):
    load = {"type": "uniform", "value": "3 kN/m"}
    point = {"type": "point", "value": "7 kN", "at": at}
    return {"supports": supports, "loads": [load if at is None else point], **keys}


@pytest.fixture
def measured(tmp_path):
    def write(flexibility, spans=SPANS, errors=0.0):
        loads = 1000.0 + 500 * np.arange(len(spans))
        deflections = loads * [flexibility(span) for span in spans] * (1 + np.asarray(errors))
        path, header = tmp_path / "tests.csv", "span [m],load [N],deflection [m]"
        np.savetxt(path, np.c_[spans, loads, deflections], "%.15g", ",", header=header)
        return path

    return write


def test_naca_beam_rk():
    """Newlin and Trayer (1924), Table I, by least squares on the relative error."""
    found = sweep.fit(NACA, RK)
    assert (round(found.E / PSI, -3), round(found.G / PSI, -2)) == (1_571_000, 131_600)
    assert found.residuals["residual"].abs().max() < 0.015


def test_errors_and_residuals_are_those_of_naca_s_straight_line():
    """Deflection / (P L) is linear in L^2: slope 1/(48 E I), intercept 0.3/(A G)."""
    feet, load, inches = np.loadtxt(NACA, delimiter=",", skiprows=3).T
    x, y = (12 * feet) ** 2, inches / (load * 12 * feet)
    line, covariance = np.polyfit(x, y, 1, w=1 / y, cov=True)
    found = sweep.fit(NACA, RK)
    relative = [found.E_error / found.E, found.G_error / found.G]
    assert relative == pytest.approx(np.sqrt(np.diag(covariance)) / line)
    assert found.residuals["residual"].tolist() == pytest.approx(1 - np.polyval(line, x) / y)
    apparent = x / (48 * y * 2.75 * 4.97**3 / 12)
    assert found.residuals["apparent_modulus"].tolist() == pytest.approx(apparent * PSI)


SPRUNG = [{"type": "pin", "at": 0}, {"type": "spring", "at": 1, "stiffness": "1000 kN/m"}]
LOADINGS = {
    "centre": ("center", None, centre),
    "third points": ("third-points", None, lambda L: 23 * L**3 / (1296 * EI) + L / (6 * GA)),
    "under a third point": ("third-points", "1/3", lambda L: 5 * L**3 / (324 * EI) + L / (6 * GA)),
    "uniform": (beam("simple"), None, lambda L: 5 * L**3 / (384 * EI) + L / (8 * GA)),
    "cantilever": (beam("cantilever", 1), None, lambda L: L**3 / (3 * EI) + L / GA),
    "gauge at a length": (
        beam("cantilever", 1),
        "0.5 m",
        lambda L: 0.25 * (3 * L - 0.5) / (6 * EI) + 0.5 / GA,
    ),
    "moving peak": (beam("simple", 0.25), None, quarter_point_peak),
    "spring": (beam(SPRUNG, 0.5), 0.5, lambda L: centre(L) + 0.25 / 1e6),
}


@pytest.mark.parametrize(("loading", "at", "flexibility"), LOADINGS.values(), ids=LOADINGS)
def test_exact_deflections_give_back_the_moduli(measured, loading, at, flexibility):
    found = sweep.fit(measured(flexibility), BAR, loading, at=at)
    assert pytest.approx([E, G], rel=1e-7) == [found.E, found.G]


def test_the_shear_model_changes_g_alone(measured):
    found = sweep.fit(measured(centre), BAR, shear_model="peak")
    assert pytest.approx([E, G * 1.5 / 1.2]) == [found.E, found.G]


def test_long_spans_cannot_determine_g(measured):
    with pytest.warns(SweepWarning, match="cannot determine G: it is uncertain"):
        sweep.fit(measured(centre, (8, 9, 10)), BAR)
    with pytest.warns(SweepWarning, match="cannot determine G: no shear"):
        found = sweep.fit(measured(centre, (8, 9, 10), [-0.01, 0, 0.01]), BAR)
    assert math.isnan(found.G)
    assert pytest.approx(1, abs=0.02) == found.E / E


def test_two_tests_have_no_errors_and_a_stray_one_is_pointed_out(measured):
    with pytest.warns(SweepWarning, match="no standard errors"):
        found = sweep.fit(measured(centre, (1, 4)), BAR)
    assert [found.G, found.G_error] == pytest.approx([G, math.nan], nan_ok=True)
    with pytest.warns(SweepWarning, match="off the fit"):
        sweep.fit(measured(centre, SPANS * 3, [0] * 11 + [0.2]), BAR)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loading": beam("propped")}, "indeterminate"),
        ({"loading": beam("simple", [0.3, 0.5])}, "one beam"),
        ({"loading": beam("simple", loads=[{"type": "self_weight"}])}, "self_weight"),
        ({"loading": beam("simple", loads=[{"type": "moment", "value": "1 Nm", "at": 0}])}, "zero"),
        ({"loading": "thirds"}, 'use "centre" or "third-points"'),
        ({"at": 1}, "does not move"),
        ({"at": "2 m"}, "beyond the end"),
        ({"section": "IPE*"}, "one section"),
        ({"section": {"shape": "rigidity", "EI": "1 kNm2", "GA": "1 kN"}}, "sizes alone"),
        ({"shear_model": "none"}, "one shear model"),
        ({"unit": "mm"}, "each column"),
    ],
)
def test_refusals(measured, changes, message):
    with pytest.raises(SweepError, match=message):
        sweep.fit(measured(centre), **{"section": BAR} | changes)


def test_one_span_and_senseless_deflections_are_refused(measured):
    with pytest.raises(SweepError, match="one span"):
        sweep.fit(measured(centre, (2, 2, 2)), BAR)
    with pytest.raises(SweepError, match="no positive E"):
        sweep.fit(measured(lambda span: 1e-6 / span), BAR)


def test_the_command_in_each_format(cli):
    words = ("fit", NACA, "rectangle", "width=2.75in", "depth=4.97in")
    table = cli(*words)
    assert table.out.splitlines()[2].split()[::2] == ["1571", "131.6"]
    assert 'load from "load [lbf]"' in table.err
    whole = json.loads(cli(*words, "--format", "json", "--units", "si").out)
    assert whole["E [MPa]"] == pytest.approx(1.571 * PSI, rel=5e-4)
    rows = list(csv.DictReader(cli(*words, "--format", "csv").out.splitlines()))
    assert (len(rows), len(whole["residuals"]), rows[0]["span [ft]"]) == (10, 10, "2")


def test_the_command_with_a_machine_s_file_and_a_config(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{span};-2;{-2e6 * (span**3 / (3 * EI) + span / GA)}" for span in SPANS]
    Path("log.csv").write_text("\n".join(["L (m);Kraft;Weg [mm]", *rows]).replace(".", ","))
    Path("rig.toml").write_text(
        '[[section]]\nshape = "rectangle"\nwidth = "100 mm"\ndepth = "200 mm"\n[[beam]]\n'
        'supports = "cantilever"\nloads = [{ type = "point", value = "1 kN", at = 1 }]'
    )
    words = ["fit", "log.csv", "rig.toml", "--loading", "rig.toml", "--column", "deflection=3"]
    assert '--column load="HEADING"' in cli(*words).err
    words += ["--column", "load=Kraft"]
    assert '--unit load="kN"' in cli(*words).err
    assert cli(*words, "--unit", "load=kN").out.splitlines()[2].split()[::2] == ["11000", "690"]
