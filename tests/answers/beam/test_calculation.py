"""Every check of a beam, its calculation as a page, and its view in a notebook."""

import html
import json
import pickle
import re
import warnings

import pandas as pd
import pytest

import sweep

HOSTILE = '<img src=x onerror="document.title=1"></style><b>&amp;$x$'
LOADS = [
    {"type": "self_weight", "case": "G"},
    {"type": "uniform", "value": "0.4 kN/m2", "case": "G"},
    {"type": "uniform", "value": "1.2 kN/m2", "case": "S"},
]
CHECKS = [
    {"name": "G only", "factors": {"G": 1.35}, "bending_stress": "0.6 * bending_strength / 1.3"},
    {"name": "inst", "factors": {"G": 1, "S": 1}, "deflection": ["40 mm", "bay/300"]},
    {"name": "fin", "factors": {"G": 1, "S": 1}, "sustained": {"G": 1}, "deflection": "bay/150"},
]
# By the closed forms of a simple span, for 45 x 220 in C24 at 600 mm over 5.5 m.
DEAD, SNOW = 0.045 * 0.22 * 420 * 9.80665 + 240, 720
BENDING = 5 * 5.5**4 / (384 * 11e9 * 0.045 * 0.22**3 / 12)
SHEAR = 5.5**2 / (8 * 690e6 * 0.045 * 0.22 / 1.2)
USED = {
    "G only": 1.35 * DEAD * 5.5**2 / 8 / (0.045 * 0.22**2 / 6) / (0.6 * 24e6 / 1.3),
    "inst": (DEAD + SNOW) * (BENDING + SHEAR) * 300 / 5.5,
    "fin": (1.8 * DEAD + SNOW) * (BENDING + SHEAR) * 150 / 5.5,
}
RIGID = (DEAD + SNOW) * BENDING * 300 / 5.5


def roof(checks=CHECKS, **beam):
    return {
        "span": "5.5 m",
        "section": {"shape": "rectangle", "width": "45 mm", "depth": "220 mm"},
        "material": {"library": "C24", "creep": 0.8},
        "beam": {"name": "joist", "supports": "simple", "spacing": "600 mm", "loads": LOADS} | beam,
        "check": checks,
    }


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    path = tmp_path_factory.mktemp("calculation") / "calc.html"
    checks = [CHECKS[0], CHECKS[1] | {"name": HOSTILE}, CHECKS[2] | {"name": "x" * 200}]
    sweep.beam(roof(checks, name=HOSTILE), method="macaulay").save(path)
    return path


def test_every_check_is_listed_though_the_first_is_shown():
    case = sweep.beam(roof())
    assert (case.check, case.governs, case.passes) == ("G only", "inst", False)
    checks = case.checks.set_index("check")
    assert checks["utilisation"].to_dict() == pytest.approx(USED)
    assert checks.loc["inst", "utilisation_without_shear"] == pytest.approx(RIGID)
    assert checks.loc["inst", "limit"] == "deflection at most bay/300"
    assert checks["result"].tolist() == ["passes", "fails", "passes"]
    assert checks["governs"].tolist() == [False, True, False]
    pd.testing.assert_frame_equal(sweep.beam(roof(), check="fin").checks, case.checks)
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(case)).checks, case.checks)


def test_the_command_lists_every_check(cli, saved):
    out = cli("beam", saved(roof())).out
    assert re.search(rf"^inst .* {USED['inst']:.4g} +{RIGID:.4g} +fails, governs$", out, re.M)
    assert 'Fails: the check "inst" governs' in out
    whole = json.loads(cli("beam", saved(roof()), "--format", "json").out)
    assert (whole["governs"], whole["passes"]) == ("inst", False)
    assert {one["check"]: one["utilisation"] for one in whole["checks"]} == pytest.approx(USED)
    demand = whole["checks"][1]["limits"][0]["demand_without_shear"]
    assert demand == pytest.approx(1000 * (DEAD + SNOW) * BENDING)


def test_without_limits_nothing_is_said_to_pass(tmp_path):
    for checks in ([], [{"name": "loads alone"}]):
        case = sweep.beam(roof(checks))
        assert (case.governs, case.passes, len(case.checks)) == (None, None, len(checks))
    case.save(tmp_path / "calc.html")
    assert "nothing is checked" in (tmp_path / "calc.html").read_text("utf-8")


def test_a_frequency_says_when_the_own_weight_is_left_out(cli, saved):
    for loads, is_light in ((LOADS, False), (LOADS[1:], True)):
        out = cli("beam", saved(roof([{"frequency": "8 Hz"}], loads=loads))).out
        lines = [line for line in out.splitlines() if line.startswith("frequency")]
        assert ["own weight is left out" in line for line in lines] == [is_light] * 2


@pytest.mark.parametrize(
    ("places", "length", "said"),
    [
        ([0, 1], 1, ""),
        ([0, 1], 1.02, ""),  # a short overhang is no deep beam
        ([0, 0.05, 1], 1, "a bay of 0.275 m is under two depths"),
        ([0, 3], 3, "over a tenth of the longest bay, 16.5 m"),
        ([0, 1.3], 1.3, ""),
    ],
)
def test_a_case_outside_the_theory_says_so(cli, saved, places, length, said):
    config = roof([], supports=[{"type": "pin", "at": at} for at in places], length=length)
    found = sweep.beam(config).warnings
    assert [said in text for text in found] == [True] * bool(said)
    out = cli("beam", saved(config)).out
    assert ("outside the theory" in out, said in out) == (bool(said), True)


def test_the_page_keeps_a_warning_that_the_user_hides(tmp_path):
    config = roof([{"frequency": "8 Hz"}], loads=[LOADS[1] | {"value": "0.1 kN/m2"}])
    with pytest.warns(sweep.SweepWarning, match="self_weight") as given:
        sweep.beam(config)
    with warnings.catch_warnings(action="ignore"):
        sweep.beam(config).save(tmp_path / "calc.html")
        sweep.run(config, tmp_path / "roof.zarr")
        assert sweep.beam(tmp_path / "roof.zarr").warnings == (str(given[0].message),)
    assert html.escape(str(given[0].message)) in (tmp_path / "calc.html").read_text("utf-8")


def test_a_named_check_is_drawn_after_the_one_that_governs(cli, saved, tmp_path):
    path = tmp_path / "calc.html"
    assert cli("beam", saved(roof()), "--check", "fin", "-o", path, "--units", "us").code == 0
    text = path.read_text("utf-8")
    assert re.findall("Diagrams under &quot;(.*?)&quot;", text) == ["inst", "fin"]
    assert "18.0446 ft" in text
    assert "use --overwrite" in cli("beam", saved(roof()), "-o", path).err
    assert '".html"' in cli("beam", saved(roof()), "-o", tmp_path / "calc.docx").err


def test_the_page_reads_in_a_browser_with_names_as_text(browser, page):
    tab = browser(page, width=700)
    assert tab.text("h1").startswith(HOSTILE)
    assert tab.text(".verdict").startswith(f'Fails: the check "{HOSTILE}" governs')
    assert tab.evaluate("() => document.title").startswith(HOSTILE)
    drawn = tab.evaluate("() => [...document.images].map((one) => one.naturalWidth > 0)")
    assert drawn == [True] * 3
    assert tab.evaluate("() => document.body.scrollWidth <= document.body.clientWidth")
    assert sweep.__version__ in tab.text("article")
    assert "Macaulay" in tab.text("pre")


def test_the_page_alone_reproduces_its_verdict(chromium, page):
    tab = chromium(page)
    text = tab.evaluate("() => document.body.innerText")

    def read(pattern):
        return float(re.search(pattern.replace("#", r"([\d.]+)"), text)[1])

    span, spacing = read(r"Span, L\s+# m"), read("spacing of # mm") / 1000
    width, depth = read("width # mm") / 1000, read("depth # mm") / 1000
    load = 1000 * (read("G # kN/m2") + read("S # kN/m2")) * spacing
    load += read("density = # kg/m3") * width * depth * read("mass times # m/s2")
    bending = 5 * load * span**4 / (32e6 * read("E = # MPa") * width * depth**3)
    shear = load * span**2 * read("form factor #") / (8e6 * read("G = # MPa") * width * depth)
    used = (bending + shear) * read("with deflection at most bay/#") / span
    assert read("at a utilisation of #\\.") == pytest.approx(used, rel=5e-4)
    assert [one for one in tab.requests if not one.startswith("data:")] == [page.as_uri()]
    assert tab.faults == []
    for paper in ("A4", "Letter"):
        assert 3 <= len(re.findall(rb"/Type\s*/Page\b", tab.pdf(paper))) <= 6


def test_a_notebook_shows_tables_with_units_and_the_picture():
    shown = sweep.beam(roof(name=HOSTILE))._repr_html_()
    assert "bending moment<br>[kN*m]" in shown
    assert f">{USED['inst']:.4g}<" in shown
    assert re.findall('<img src="?(.{14})', shown) == ["data:image/png"]


def test_the_page_gives_each_part_its_stresses_and_names_what_governs(tmp_path):
    """Three layers of equal stiffness: the outer ones reach M/Z, the middle a third of that."""
    layer = {"thickness": "100 mm", "width": "100 mm", "E": "10 GPa", "G": "1 GPa"}
    layers = [layer | {"bending_strength": f"{strength} MPa"} for strength in (30, 3, 30)]
    check = {"factors": {"G": [1, 1.35], "S": [0, 1.5]}, "bending_stress": "bending_strength"}
    config = roof([check], loads=LOADS[1:]) | {"section": {"shape": "stack", "layers": layers}}
    del config["material"]
    sweep.beam(config).save(tmp_path / "calc.html")
    text = re.sub("(<[^>]*>)+", "|", (tmp_path / "calc.html").read_text("utf-8"))
    assert "|layer 1|0.666667|0.222222|0.0444444|layer 2|0.222222|-0.222222|0.05|" in text
    assert "Bending stress: layer 2 in tension, under 1.35 × G + 1.5 × S." in text


def test_each_limit_says_where_the_axles_stand():
    """The heavier axle and the resultant are equally far from midspan, or it is at a support."""
    train = {"type": "moving", "axles": ["50 kN", "30 kN"], "gaps": ["2.5 m"]}
    config = roof([{"bending_moment": "300 kN*m", "end_reaction": "70 kN"}], loads=[train])
    config |= {
        "span": "12 m",
        "section": {"catalogue": "IPE600"},
        "material": {"E": "210 GPa", "G": "81 GPa"},
    }
    del config["beam"]["spacing"]
    moment, reaction = sweep.beam(config).limits["pattern"]
    assert re.match(r"axle 1 at (5\.531|6\.469) m, axle 2 at (8\.031|3\.969) m", moment)
    assert re.match(r"axle 1 at (0|12) m", reaction)
