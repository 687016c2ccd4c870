"""The report in real browsers."""

import html
import re
from urllib.parse import quote

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import sweep
from tests.charts import studies as book
from tests.charts.studies import HOSTILE
from tests.charts.test_designs import DEPTHS, SCHEDULE, SIZED, SLENDER
from tests.charts.test_report import CHECKS, SMALL
from tests.studies import ROOT

JOISTS = ROOT / "configs/sawn-joists.toml"
CHOOSE = """(id, value) => {
    Object.assign(document.getElementById(id), { value })
        .dispatchEvent(new Event(id === "threshold" || id === "filter" ? "input" : "change"));
}"""


@pytest.fixture
def opener(tmp_path):
    """Write a report and open it. Chromium's tabs must end without a fault or a request."""
    tabs = []

    def opened(browser, source=SMALL, width=1400, **options):
        path = sweep.report(source, tmp_path / f"{len(tabs)}.html", **options)
        tabs.append(browser(path, width))
        tabs[-1].wait_for("#deflection .point")
        return tabs[-1]

    yield opened
    for tab in (tab for tab in tabs if hasattr(tab, "page")):
        tab.page.close()
        assert not tab.faults
        assert [
            one for one in tab.requests if not one.startswith(("blob:", tmp_path.as_uri()))
        ] == []


def rows(tab):
    script = """() => [...document.querySelectorAll("#rows tr")].map(
        (row) => [...row.cells].map((cell) => cell.textContent))"""
    return {name[2:]: cells for name, *cells in tab.evaluate(script)}


def plotted(tab, chart, name):
    script = "(id, name) => document.getElementById(id).data.find((one) => one.name === name)"
    found = tab.evaluate(script, chart, name)
    return np.array(found["x"], float), np.array(found["y"], float)


def hovered(page, trace, point):
    page.locator("#share .trace").nth(trace).locator(".point").nth(point).hover(force=True)
    page.wait_for_selector("#share .hovertext")
    return page.locator("#share .hovertext tspan.line").all_text_contents()


def drag(page, selector, start, end):
    box = page.locator(selector).first.bounding_box()
    (x, y), (to_x, to_y) = (
        (box["x"] + a * box["width"], box["y"] + b * box["height"]) for a, b in (start, end)
    )
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(to_x, to_y, steps=3)
    page.mouse.up()


def test_dragging_the_threshold_changes_what_is_shown_and_keeps_the_zoom(opener, chromium):
    tab = opener(chromium)
    assert rows(tab)["joist"][:2] == ["2 m (first shown) to 4 m", "5 m"]  # critical at 4.70 m
    assert tab.text("#summary").endswith("10% of the deflection at some span: 2 of 2.")
    drag(tab.page, "#share .nsewdrag", (0.3, 0.3), (0.6, 0.7))
    ranges = (
        "() => ['xaxis', 'yaxis'].flatMap((n) => document.getElementById('share').layout[n].range)"
    )
    tab.page.wait_for_url("**/*zoom*")
    zoomed = tab.evaluate(ranges)
    assert 3 < zoomed[0] < zoomed[1] < 8
    drag(tab.page, "#threshold", (0.21, 0.5), (1, 0.5))
    assert rows(tab)["joist"][0] == "none shown"  # 38% at 2 m
    assert tab.text("#summary").endswith("50% of the deflection at some span: 1 of 2.")
    assert_allclose(plotted(tab, "share", "threshold")[1], 50)
    assert tab.evaluate(ranges) == zoomed
    tab.reload()
    tab.wait_for("#deflection .point")
    assert tab.evaluate(ranges) == zoomed


def test_pickers_hover_and_a_picture_that_stands_alone(opener, chromium):
    tab = opener(chromium, SMALL | {"span": ["1 m", "4 m", "6 m", "10.475 m"]})
    page = tab.page
    assert tab.text("#caption").endswith("a tenth of the span: 1.")
    assert hovered(page, 0, 0)[::5] == [HOSTILE, "outside theory: span under two depths"]
    with page.expect_download() as saved:
        page.click("#share-svg")
    picture = saved.value.path().read_text("utf-8")
    words = html.unescape(" ".join(re.findall(r">([^<]+)<", picture)))
    for phrase in ("Share of the deflection", "joist", HOSTILE, "pin at 0, pin at L, 5 kN/m"):
        assert phrase in words
    assert "<img" not in picture
    with page.expect_download() as saved:
        page.click("#deflection-png")
    assert Image.open(saved.value.path()).width == 2000
    page.click("#untick")
    page.fill("#filter", "JO?S*")
    page.locator("#sections input").check()
    page.click("#clear")
    assert (page.input_value("#filter"), list(rows(tab))) == ("", ["joist"])
    page.select_option("#beam", index=1)
    page.select_option("#material", index=1)
    spans, totals = plotted(tab, "deflection", "joist")
    bending, shear = 3 * book.bending(spans, 0.1, 0.4), 3 * book.shear(spans, 0.1, 0.4, 300e6)
    assert_allclose(totals, 1000 * (bending + shear), rtol=1e-6)
    assert hovered(page, 0, 3) == [
        "joist",
        "span 10.475 m, L/d 26.2",
        f"shear share {100 * book.share(10.475 / 0.4, 300e6):.3g}%",
        f"deflection {1000 * (bending + shear)[3]:.4g} mm",
        f"ignoring shear {1000 * bending[3]:.4g} mm",
    ]
    page.select_option("#across", "ratio")
    ratios, shares = plotted(tab, "share", "joist")
    assert_allclose(shares, 100 * book.share(ratios, 300e6), rtol=1e-6)


def test_the_address_keeps_the_view_and_names_stay_text(opener, browser):
    checked = {"check": CHECKS, "output": {"variables": ["deflection", "end_reaction"]}}
    tab = opener(browser, SMALL | checked)
    choices = {"beam": HOSTILE, "check": "strength", "by": "material", "section": "joist"}
    choices |= {"variable": "utilisation", "threshold": "22.5"}
    for choice in choices.items():
        tab.evaluate(CHOOSE, *choice)
    spans, used = plotted(tab, "deflection", "wood")
    assert_allclose(used, 15e3 * spans**2 / 8 / (0.1 * 0.4**2 / 6) / 9e6, rtol=1e-6)
    shown = tab.texts("#caption, #summary, td, .legendtext")
    assert HOSTILE in tab.texts("#share .legendtext")
    sent = browser(tab.address())
    sent.wait_for("#deflection .point")
    assert sent.texts("#caption, #summary, td, .legendtext") == shown
    assert {
        key: sent.evaluate("(id) => document.getElementById(id).value", key) for key in choices
    } == choices
    sent.evaluate(CHOOSE, "variable", "end reaction")
    assert_allclose(plotted(sent, "deflection", "wood")[1], 15 * spans / 2, rtol=1e-6)
    wrong = f"by=span&at.beam={quote(HOSTILE)}x&line=9~9&colours=x&threshold=-4&zoom.share=1"
    script = "(hash) => new Promise((go) => { onhashchange = () => go(); location.hash = hash; })"
    sent.evaluate(script, wrong)
    assert set(rows(sent)) == {"joist", HOSTILE}
    assert "10%. Held fixed: beam floor" in sent.text("#caption")
    assert sent.evaluate("() => [document.images.length, window.hacked ?? null]") == [0, None]


def test_what_passes_and_governs_is_what_the_table_says(opener, chromium):
    tab = opener(chromium, JOISTS, 960, where="shear_fraction > 3%")  # which hides cases that pass
    table = sweep.table(JOISTS).set_index("section")
    for beam in tab.texts("#beam option"):
        tab.evaluate(CHOOSE, "beam", beam)
        found = rows(tab)
        assert len(found) > 1
        for section, cells in found.items():
            real, rigid, check, limit = table.loc[section].filter(like=beam)
            feet = (f"up to {span / 0.3048:.1f} ft" for span in (real, rigid))
            assert cells[3:] == [*feet, f"{check}: {limit}"]
    assert table.loc["2x6", f"{beam}, governs"] == "bending"
    lines = """() => [...document.querySelectorAll("td:first-child")].map((cell) => {
        const range = document.createRange();
        range.selectNode(cell.lastChild);
        return range.getClientRects().length;
    })"""
    assert set(tab.evaluate(lines)) == {1}
    assert tab.evaluate("() => document.documentElement.scrollWidth") <= 960


def test_parameters_run_across_and_are_compared(opener, chromium):
    tab = opener(chromium, SLENDER | {"check": CHECKS[:1]})
    tab.evaluate(CHOOSE, "by", "n")
    depths, found = plotted(tab, "deflection", "n 12")
    parts = (part(12 * DEPTHS, 0.1, DEPTHS) for part in (book.bending, book.shear))
    assert_allclose([depths, found], [1000 * DEPTHS, 1000 * sum(parts)], rtol=1e-6)
    assert rows(tab)["n 16"][3] == "200 mm (first shown) to 600 mm (last shown)"  # all at L/354
    assert rows(tab)["n 20"][3] == "none shown"  # all at L/185
    tab.evaluate(CHOOSE, "across", "ratio")
    tab.evaluate(CHOOSE, "by", "h")
    ratios, shares = plotted(tab, "share", "h 300 mm")
    assert_allclose([ratios, shares], [[8, 10, 12, 16, 20], 100 * book.share(ratios)], rtol=1e-6)


@pytest.mark.filterwarnings("ignore::sweep.SweepWarning")
def test_rows_run_across_by_name(opener, chromium):
    tab = opener(chromium, SCHEDULE)
    assert tab.texts("#share .xtick") == ["B1", "B2", "B3"]
    (cells,) = rows(tab).values()
    assert_allclose(
        tab.evaluate("() => document.getElementById('share').data[0].y.slice(1)"),
        100 * book.share(np.array([15, 50 / 3])),
        rtol=1e-6,
    )
    assert cells[0] == "0 of 2"


def test_sections_from_parameters_have_the_tables_spans(opener, chromium):
    config = SIZED | {"check": CHECKS[:2]}
    found = rows(opener(chromium, config))
    spans = sweep.table(config)["floor, with shear"].to_numpy().reshape(4, 3)[:, 1]
    assert [found[f"h {h} mm"][3] for h in (200, 300, 400, 600)] == [
        f"up to {s:.2f} m" for s in spans
    ]
