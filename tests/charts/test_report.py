"""The report: its size, its data, and how it behaves in a browser."""

import base64
import json
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sweep
from tests.charts import studies as book
from tests.charts.studies import HOSTILE, rectangles, simple, steps, study, wood
from tests.studies import ROOT

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]
SMALL = study(
    section=[rectangles() | {"name": "joist"}, rectangles(depth="700 mm") | {"name": HOSTILE}],
    material=[wood(), wood(HOSTILE, "300 MPa")],
    beam=[simple(), simple(HOSTILE, "15 kN/m")],
)


CHECKS = [
    {"name": "sag", "deflection": "bay/300"},
    {"name": "strength", "bending_stress": "9 MPa"},
    {"name": "bounce", "frequency": "1 Hz"},
]


def data_of(path):
    found = re.search(r'<script id="data"[^>]*>(.*?)</script>', path.read_text(encoding="utf-8"))
    data = json.loads(found[1])
    shape = [*map(len, data["labels"].values()), len(data["spans"])]
    for name in ("shares", "deflections"):
        data[name] = np.frombuffer(base64.b64decode(data[name]), "<f4").reshape(shape)
    return data


def test_a_huge_study_is_thinned_to_true_cases_and_says_so(tmp_path):
    sections = rectangles(depth=steps("100 mm", "6099 mm", 6000)) | {"name": "<" * 80}
    beams = simple(value=steps("5 kN/m", "304 kN/m", 300))
    config = study(section=sections, beam=beams, span=steps("1 m", "20 m", 1901))
    path = sweep.report(config, tmp_path / "huge.html")
    data = data_of(path)
    beam_count, _, _, section_count, span_count = data["shares"].shape
    assert path.stat().st_size < 15_000_000
    assert f"{data['shares'].size:,} of 3,421,800,000 cases" in data["about"]
    for part in (f"{beam_count} of 300 beams", f"{section_count:,} of 6,000 sections"):
        assert part in data["about"]
    spans = np.array(data["spans"])
    assert (len(np.unique(spans)), spans[0], spans[-1]) == (span_count, 1, 20)
    assert_allclose(spans, spans.round(2))
    depths = np.array([float(re.findall(r"\d+", n)[-1]) for n in data["labels"]["section"]]) / 1000
    assert_allclose(data["shares"][-1, 0, 0], book.share(spans / depths[:, None]), rtol=1e-6)


def test_a_thinned_study_keeps_all_checks_of_a_beam(tmp_path):
    beams = simple(value=steps("5 kN/m", "104 kN/m", 100))
    data = data_of(sweep.report(study(beam=beams, check=CHECKS, span="4 m"), tmp_path / "a.html"))
    assert "198 of 300 beams" in data["about"]
    named = [f"{data['beams'][beam]}: {data['checks'][check]}" for beam, check in data["entries"]]
    assert named == data["labels"]["beam"]
    assert [check for _, check in data["entries"]] == [0, 1, 2] * 66


def test_conditions_and_units(tmp_path):
    where = ["section = joist", "shear_fraction > 10%"]
    data = data_of(sweep.report(SMALL, tmp_path / "a.html", where=where, units="us"))
    spans = np.array(data["spans"]) * 0.3048
    total = book.bending(spans, 0.1, 0.4) + book.shear(spans, 0.1, 0.4)
    expected = np.where(book.share(spans / 0.4) > 0.1, total / 0.0254, np.nan)
    assert_allclose(data["deflections"][0, 0, 0, 0], expected, rtol=1e-6)
    assert data["units"] == {"span": "ft", "size": "in"}
    assert "nothing was thinned" in data["about"]


def test_command_keeps_a_users_file(cli, tmp_path, monkeypatch):
    config = ROOT / "configs" / "sandwich-panel.toml"
    monkeypatch.chdir(tmp_path)
    Path("report.html").write_text("mine")
    assert cli("report", config).code == 2
    assert ".html" in cli("report", config, "-o", "a.pdf").err
    assert cli("report", config, "--overwrite", "--where", "span > 1 km").code == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("report.html", "mine")]
    assert cli("report", config, "--overwrite", "--shear-above", "5%").code == 0
    assert data_of(Path("report.html"))["threshold"] == 0.05


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        started = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield started
        started.close()


@pytest.fixture
def opened(browser, tmp_path, request):
    path = sweep.report(getattr(request, "param", SMALL), tmp_path / "small.html")
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.goto(path.as_uri())
    page.wait_for_selector("#deflection .point")
    yield SimpleNamespace(page=page, requests=requests, address=path.as_uri())
    page.close()
    assert not faults


def plotted(page, chart, name):
    script = "([id, name]) => document.getElementById(id).data.find((one) => one.name === name)"
    found = page.evaluate(script, [chart, name])
    return np.array(found["x"]), np.array(found["y"])


def hovered(page, trace, point):
    page.locator("#share .trace").nth(trace).locator(".point").nth(point).hover(force=True)
    page.wait_for_selector("#share .hovertext")
    return page.locator("#share .hovertext tspan.line").all_text_contents()


def test_dragging_the_threshold_changes_what_is_shown(opened):
    page = opened.page
    row = page.locator("#rows tr", has_text="joist").locator("td")
    assert row.all_text_contents()[1:3] == ["2 to 4 m", "5 m"]  # critical at 4.70 m
    assert page.inner_text("#summary").endswith("10% of the deflection at some span: 2 of 2.")
    box = page.locator("#threshold").bounding_box()
    page.mouse.move(box["x"] + 0.21 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()
    assert row.all_text_contents()[1] == "none"  # 38% at 2 m
    assert page.inner_text("#summary").endswith("50% of the deflection at some span: 1 of 2.")
    assert_allclose(plotted(page, "share", "threshold")[1], 50)


def test_pickers_and_hover(opened):
    page = opened.page
    page.click("#clear")
    page.fill("#filter", "JOI")
    page.locator("#sections input").check()
    page.select_option("#beam", index=1)
    page.select_option("#material", index=1)
    spans, totals = plotted(page, "deflection", "joist")
    bending, shear = 3 * book.bending(spans, 0.1, 0.4), 3 * book.shear(spans, 0.1, 0.4, 300e6)
    assert_allclose(totals, 1000 * (bending + shear), rtol=1e-6)
    assert page.locator("#rows tr").count() == 1
    assert hovered(page, 0, 4) == [
        "joist",
        "span 6 m, L/d 15",
        f"shear share {100 * book.share(15, 300e6):.3g}%",
        f"deflection {1000 * (bending + shear)[4]:.4g} mm",
        f"ignoring shear {1000 * bending[4]:.4g} mm",
    ]
    page.select_option("#across", "ratio")
    ratios, shares = plotted(page, "share", "joist")
    assert_allclose(shares, 100 * book.share(ratios, 300e6), rtol=1e-6)


def test_names_stay_text_and_nothing_is_fetched(opened):
    page = opened.page
    page.select_option("#beam", label=HOSTILE)
    assert hovered(page, 0, 2)[0] == HOSTILE
    for place in ("#rows", "#sections", "#caption", "#material"):
        assert HOSTILE in page.text_content(place)
    assert page.locator("img").count() == 0
    assert page.evaluate("window.hacked") is None
    assert opened.requests == [opened.address]


CHECKED = SMALL | {"check": CHECKS, "output": {"variables": ["deflection", "end_reaction"]}}


@pytest.mark.parametrize("opened", [CHECKED], indirect=True)
def test_checks_have_a_picker_a_chart_and_the_spans_that_pass(opened):
    page = opened.page
    page.select_option("#beam", index=1)
    page.select_option("#check", "strength")
    page.select_option("#variable", "utilisation")
    spans, used = plotted(page, "deflection", "joist")
    assert_allclose(used, 15e3 * spans**2 / 8 / (0.1 * 0.4**2 / 6) / 9e6, rtol=1e-6)
    row = page.locator("#rows tr", has_text="joist").locator("td")
    assert row.all_text_contents()[4:] == ["2 to 3 m", "strength, at 4 m"]  # 1 at 3.58 m
    assert "bounce (frequency at least 1 Hz)" in page.inner_text("#limits")
    page.select_option("#variable", "end reaction")
    assert_allclose(plotted(page, "deflection", "joist")[1], 15 * spans / 2, rtol=1e-6)


@pytest.mark.parametrize("opened", [SMALL | {"span": ["1 m", "1.4 m", "3 m"]}], indirect=True)
def test_points_outside_the_theory_are_counted(opened):
    assert opened.page.inner_text("#caption").endswith("a tenth of the span: 1.")
    assert hovered(opened.page, 0, 0)[-1] == "outside theory: span under two depths"
    assert not opened.page.locator("#check").is_visible()
