"""Charts in a user's own figure, of any variable, from a dataset, and at any size."""

import io
import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.testing import assert_allclose
from PIL import Image

import sweep
from sweep.charts.chart import CHARTS
from tests.charts import studies as book
from tests.charts.studies import rectangles, simple, steps, study, wood
from tests.charts.test_values import caption, contours, lines
from tests.studies import ROOT

DEPTHS = np.array([0.2, 0.3, 0.4, 0.6])
GRID = study(
    section=rectangles(["80 mm", "100 mm", "140 mm"], [f"{depth} m" for depth in DEPTHS]),
    span=["3 m", "4.5 m", "6 m", "9 m", "12 m"],
)
CROWDED = study(
    section=rectangles(depth=steps("200 mm", "980 mm", 40)),
    material=[wood(), wood("another", "500 MPa")],
    check=[{"name": "sag", "deflection": "bay/300", "bending_stress": "12 MPa"}],
)


def total(span, width, depth):
    return 1000 * (book.bending(span, width, depth) + book.shear(span, width, depth))


@pytest.mark.parametrize("source", [lambda: GRID, lambda: sweep.evaluate(GRID, lazy=True)])
def test_any_variable_against_any_parameter(source):
    figure = sweep.chart(source(), x="depth", y="deflection", by="span")
    drawn = lines(figure)
    assert len(drawn) == 5
    assert_allclose(drawn["span 4.5 m"], [1000 * DEPTHS, total(4.5, 0.1, DEPTHS)], rtol=1e-9)
    assert "Held: width = 100 mm." in caption(figure)
    assert (figure.axes[0].get_xlabel(), figure.axes[0].get_ylabel()) == (
        "depth [mm]",
        "deflection [mm]",
    )
    figure = sweep.chart(source(), x="depth", y="deflection", by="width", where="span = 9 m")
    assert_allclose(lines(figure)["width 140 mm"][1], total(9, 0.14, DEPTHS), rtol=1e-9)
    figure = sweep.chart(source(), x="span_to_depth", by="depth", where="deflection < L/250")
    ratios, shares = lines(figure)["depth 400 mm"]
    passes = total(0.4 * ratios, 0.1, 0.4) < 400 * ratios / 250
    assert_allclose(shares, np.where(passes, 100 * book.share(ratios), np.nan), rtol=1e-9)


def test_other_kinds_take_a_parameter():
    config = study(material=wood(shear_modulus=["400 MPa", "900 MPa"]), span="6 m")
    moduli, kept = lines(sweep.chart(config, "modulus", x="G"))["rectangle 100x400 mm"]
    assert_allclose(kept, 100 - 100 * book.share(15, moduli * 1e6), rtol=1e-9)
    bars = sweep.chart(GRID, "critical", by="depth").axes[0].patches
    assert_allclose([bar.get_width() for bar in bars], DEPTHS * book.critical_ratio(), rtol=1e-8)


def test_a_dataset_is_drawn_as_it_was_cut_and_added_to():
    dataset = sweep.evaluate(GRID).sel(span=6.0).isel(section=[4, 5, 7]).squeeze()
    dataset["doubled"] = 2 * dataset.deflection
    figure = sweep.chart(dataset, x="depth", y="doubled")
    (found,) = lines(figure).values()
    assert_allclose(found[1], total(6, 0.1, DEPTHS[[0, 1, 3]]) / 500, rtol=1e-9)
    assert (figure.axes[0].get_ylabel(), "Span: 6 m." in caption(figure)) == ("doubled", True)
    bars = sweep.chart(dataset, "critical").axes[0].patches
    assert_allclose([bar.get_width() for bar in bars], dataset.depth * book.critical_ratio())
    with pytest.raises(sweep.SweepError, match="not what its config now gives"):
        sweep.chart(dataset.assign(deflection=dataset.doubled), "critical")
    with pytest.raises(sweep.SweepError, match='the dataset has no "bending_stress"'):
        sweep.chart(dataset, y="bending_stress")


def test_the_map_of_a_dataset():
    figure = sweep.chart(sweep.evaluate(GRID), "map", x="span", y="depth")
    spans, depths = contours(figure)[1]
    assert_allclose(1000 * spans / depths, book.critical_ratio(), rtol=0.06)  # between coarse spans


def test_charts_share_a_users_figure_and_axes():
    page = Figure(figsize=(7, 3))
    left, right = page.subplots(1, 2)
    left.set_title("mine")
    for name in ("5 kN/m", "9 kN/m"):
        config = study(beam=simple(name, name))
        assert sweep.chart(config, y="deflection", by="beam", ax=left, yscale="log") is page
    sweep.chart(GRID, "map", ax=right)
    page.savefig(io.BytesIO(), format="pdf")
    assert [text.get_text() for text in left.get_legend().texts] == ["5 kN/m", "9 kN/m"]
    assert len({line.get_color() for line in left.lines}) == 2
    assert (left.get_yscale(), left.get_title(), left.get_title("left")) == ("log", "mine", "")
    assert (page.get_supxlabel(), page.get_suptitle(), page.get_layout_engine()) == ("", "", None)
    assert tuple(page.get_size_inches()) == (7, 3)


def shown_boxes(figure):
    """Each text that is drawn, with its place."""
    drawn = {}
    for text in figure.findobj(Text):
        text.draw = lambda renderer, text=text: drawn.update(
            {text: None} if text.get_visible() else {}
        )
    figure.draw_without_rendering()
    return [(t.get_text(), t.get_window_extent()) for t in drawn if t.get_text()], drawn


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        *((kind, {}) for kind in CHARTS),
        ("share", {"y": "bending_stress", "xscale": "log", "yscale": "log"}),
        ("map", {"y": "section"}),
    ],
)
def test_every_kind_survives_a_journals_column(kind, options):
    figure = sweep.chart(CROWDED, kind, **options)
    words = caption(figure)
    figure.set_size_inches(3.5, 2.6)
    boxes, texts = shown_boxes(figure)
    assert [
        text for text, box in boxes if figure.bbox.padded(0.5).count_contains(box.get_points()) < 2
    ] == []
    pairs = itertools.combinations(boxes, 2)
    assert [(a, b) for (a, one), (b, other) in pairs if one.padded(-0.5).overlaps(other)] == []
    assert min(text.get_fontsize() for text in texts) >= 4.5
    assert min(figure.axes[0].get_position().size) > 0.25
    assert caption(figure) == words


@pytest.mark.parametrize("kind", ["critical", "span", "pareto"])
def test_scales_that_start_at_zero_can_be_logarithmic(kind):
    axes = sweep.chart(
        GRID, kind, xscale="log", **{"deflection_limit": "L/300"} if kind == "span" else {}
    ).axes[0]
    assert (axes.get_xscale(), axes.get_xlim()[0] > 1e-3 * axes.get_xlim()[1]) == ("log", True)


def test_the_command_composes_too(cli, tmp_path):
    sweep.run(GRID, tmp_path / "a.zarr")
    options = ["--x=depth", "--y=bending_stress", "--by=span", "--yscale=log", "--no-caption"]
    options += ["--figsize", "88.9x50.8 mm", "-o", tmp_path / "a.png"]
    done = cli("chart", tmp_path / "a.zarr", *options)
    assert (done.code, "Held: width" in done.err) == (0, True)
    assert Image.open(tmp_path / "a.png").size == (525, 300)
    assert sweep.chart(GRID, caption=False).get_supxlabel() == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"y": "deflexion"}, 'did you mean "deflection"'),
        ({"x": "depth", "by": "depth"}, "two independent"),
        ({"x": "section", "xscale": "log"}, "no logarithm"),
        ({"yscale": "logit"}, '"linear" or "log"'),
        ({"figsize": (3.5, 0)}, "give a width and a height"),
        ({"figsize": "wide"}, "give a width and a height"),
        ({"ax": Figure().subplots(2)}, "one Matplotlib Axes"),
        ({"y": "utilisation"}, "needs a"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.chart(GRID, **options)


def test_a_query_does_not_round_a_span_to_that_of_another_case(cli):
    where = [
        "--where",
        "span > 10.46 m",
        "--where",
        "span < 10.48 m",
        "--where",
        "section = IPE300",
    ]
    shown = cli("query", ROOT / "configs/quickstart.toml", *where, "--sort", "span").out.split()
    assert {"10.465", "10.47", "10.475"} <= set(shown)
