"""The numbers that are plotted, against textbook values."""

import numpy as np
import pytest
from matplotlib.contour import ContourSet
from numpy.testing import assert_allclose

import sweep
from tests.charts import studies as book
from tests.charts.studies import rectangles, simple, steps, study, wood

FOOT, INCH = 0.3048, 0.0254


def lines(figure):
    drawn = figure.axes[0].lines
    return {line.get_label(): line.get_xydata().T for line in drawn if line.get_label()[0] != "_"}


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def caption(figure):
    return figure.get_supxlabel().replace("\n", " ")


def contours(figure):
    """The x and y of each contour line, from the least share to the greatest."""
    (found,) = (c for c in figure.axes[0].collections if isinstance(c, ContourSet) and not c.filled)
    return [path.vertices[path.codes != path.CLOSEPOLY].T for path in found.get_paths()]


def test_share_curve_and_its_threshold():
    figure = sweep.chart(study(), shear_above="20%")
    ratios, shares = lines(figure)["rectangle 100x400 mm"]
    assert_allclose(shares, 100 * book.share(ratios), rtol=1e-10)
    assert_allclose(lines(figure)["20%"][1], 20)
    assert f"rectangle 100x400 mm\n20% at L/d = {book.critical_ratio(0.2):.3g}" in texts(figure)


def test_share_along_the_span_in_us_units():
    figure = sweep.chart(study(), x="span", units="us")
    feet, shares = lines(figure)["rectangle 100x400 mm"]
    assert_allclose(shares, 100 * book.share(feet * FOOT / 0.4), rtol=1e-10)
    assert_allclose(feet[[0, -1]] * FOOT, [2, 10])
    assert figure.axes[0].get_xlabel() == "span, L [ft]"


def test_rectangles_share_one_curve_so_materials_are_compared():
    materials = [wood("soft", "300 MPa"), wood("firm", "900 MPa")]
    sections = rectangles(depth=steps("200 mm", "900 mm", 50))
    figure = sweep.chart(study(section=sections, material=materials))
    for name, modulus in (("soft", 300e6), ("firm", 900e6)):
        ratios, shares = lines(figure)[name]
        assert_allclose(shares, 100 * book.share(ratios, modulus), rtol=1e-10)
    assert "the middle one of 50" in caption(figure)


def test_many_entries_become_few_lines_that_include_both_extremes():
    moduli = np.random.default_rng(1).permutation(np.arange(200, 1200, 5))
    figure = sweep.chart(study(material=wood(shear_modulus=[f"{g} MPa" for g in moduli])))
    drawn = [xy for name, xy in lines(figure).items() if name != "10%"]
    ratios, shares = drawn[0][0], np.array([y for _, y in drawn]) / 100
    assert len(drawn) == 6
    assert_allclose(shares.max(axis=0), book.share(ratios, 200e6), rtol=1e-10)
    assert_allclose(shares.min(axis=0), book.share(ratios, 1195e6), rtol=1e-10)
    assert "6 of 200 materials" in caption(figure)


def test_conditions_cut_and_stretch_the_curves():
    ratios, shares = lines(sweep.chart(study(), where="span < 6 m"))["rectangle 100x400 mm"]
    assert np.array_equal(np.isfinite(shares), ratios < 15)
    figure = sweep.chart(study(), where=["span_to_depth >= 40", "span_to_depth <= 41"])
    assert_allclose(figure.axes[0].get_xlim(), [40, 41])


def test_apparent_modulus_matches_naca_180():
    """With E/G = 17.5 and a span of 14 depths, it is about 10% below the true modulus."""
    beam = {"supports": "simple", "loads": [{"type": "point", "at": 0.5, "value": "1 kN"}]}
    material = {"E": "17.5 GPa", "G": "1 GPa"}
    figure = sweep.chart(study(beam=beam, material=material), "modulus")
    ratios, kept = lines(figure)["rectangle 100x400 mm"]
    assert_allclose(kept, 100 / (1 + 1.2 * 17.5 / ratios**2), rtol=1e-10)
    assert np.interp(14, ratios, kept) == pytest.approx(90, abs=0.5)


def test_deflections():
    figure = sweep.chart(study(), "deflection", units="us")
    drawn = lines(figure)
    spans = drawn["total"][0] * FOOT
    parts = book.bending(spans, 0.1, 0.4), book.shear(spans, 0.1, 0.4)
    for name, expected in zip(("bending", "shear", "total"), (*parts, sum(parts)), strict=True):
        assert_allclose(drawn[name][1] * INCH, expected, rtol=1e-10)
    assert f"shear is 10% at {book.critical_ratio() * 0.4 / FOOT:.3g} ft" in texts(figure)


def test_a_study_of_one_model_shows_all_that_are_defined():
    """A rectangle's form factor is 6/5 by energy, 3/2 at the peak and 1 for the web's area."""
    drawn = lines(sweep.chart(study(), "models"))
    named = {model: xy for label, xy in drawn.items() for model in label.split(" = ")}
    assert set(named) == {"energy", "jourawski", "cowper", "peak", "naca", "web", "10%"}
    for model, factor in (("energy", 1.2), ("peak", 1.5), ("web", 1.0)):
        ratios, shares = named[model]
        assert_allclose(shares, 100 * book.share(ratios, book.G * 1.2 / factor), rtol=1e-10)


def test_map_contours_lie_where_the_closed_form_puts_them():
    sections = rectangles(["90 mm", "140 mm", "200 mm"], ["200 mm", "500 mm", "900 mm"])
    figure = sweep.chart(study(section=sections), "map", shear_above=0.15)
    for level, (spans, depths) in zip((0.05, 0.1, 0.15, 0.2), contours(figure), strict=True):
        assert_allclose(1000 * spans / depths, book.critical_ratio(level), rtol=1e-3)
    assert sorted(texts(figure)) == ["10%", "15%", "20%", "5%"]
    assert "width = 140 mm" in caption(figure)


def test_map_over_two_parameters_of_one_axis():
    sections = rectangles(steps("80 mm", "200 mm", 4), steps("200 mm", "900 mm", 7))
    figure = sweep.chart(study(section=sections, span="6 m"), "map", x="width", y="depth")
    widths, depths = contours(figure)[1]
    assert_allclose(depths, 6000 / book.critical_ratio(), rtol=1e-9)
    assert_allclose([widths.min(), widths.max()], [80, 200])


def test_map_over_a_load_and_the_span():
    beam = simple(value=["1 kN/m", "4 kN/m", "9 kN/m"])
    loads, spans = contours(sweep.chart(study(beam=beam), "map", x="uniform_value", y="span"))[1]
    assert_allclose(spans, 0.4 * book.critical_ratio(), rtol=1e-3)
    assert_allclose([loads.min(), loads.max()], [1, 9])


def test_map_over_a_modulus_and_the_ratio():
    material = wood(shear_modulus=steps("400 MPa", "900 MPa", 60))
    figure = sweep.chart(study(material=material), "map", x="span_to_depth", y="G")
    ratios, moduli = contours(figure)[1]
    assert_allclose(ratios, book.critical_ratio(0.1, moduli * 1e6), rtol=1e-3)


def test_map_of_a_catalogue_keeps_each_name_with_its_row():
    depths = {"a": 600, "b": 250, "c": 400}
    sections = [rectangles(depth=f"{depth} mm") | {"name": name} for name, depth in depths.items()]
    figure = sweep.chart(study(section=sections), "map", y="section")
    names = [label.get_text() for label in figure.axes[0].get_yticklabels()]
    spans, rows = contours(figure)[1]
    assert names == ["b", "c", "a"]
    for row, name in enumerate(names):
        expected = depths[name] / 1000 * book.critical_ratio()
        assert spans[np.argmin(np.abs(rows - row))] == pytest.approx(expected, rel=1e-3)


def test_critical_bars():
    figure = sweep.chart(study(section=rectangles(depth=["600 mm", "300 mm"])), "critical")
    axes = figure.axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == [
        "rectangle 100x300 mm",
        "rectangle 100x600 mm",
    ]
    widths = [bar.get_width() for bar in axes.patches]
    assert_allclose(widths, np.array([0.3, 0.6]) * book.critical_ratio(), rtol=1e-8)


def test_critical_scatter():
    sections = rectangles(depth=steps("200 mm", "900 mm", 71))
    inches, feet = lines(sweep.chart(study(section=sections), "critical", units="us"))["rectangle"]
    assert_allclose(np.sort(inches) * INCH, np.linspace(0.2, 0.9, 71))
    assert_allclose(feet * 12 / inches, book.critical_ratio(), rtol=1e-8)


@pytest.mark.parametrize("heaviest", [1000, 30])
def test_pareto_front_matches_brute_force(heaviest):
    sizes = [(w, d) for w in (0.07, 0.11, 0.19) for d in (0.2, 0.31, 0.43, 0.59)]
    sections = [rectangles(f"{w} m", f"{d} m") for w, d in sizes]
    where = f"mass_per_length < {heaviest} kg/m"
    figure = sweep.chart(study(section=sections), "pareto", where=where)
    points = [
        (book.DENSITY * w * d, 1000 * (book.bending(6, w, d) + book.shear(6, w, d)))
        for w, d in sizes
        if book.DENSITY * w * d < heaviest
    ]
    front = sorted(p for p in points if not any(q[0] < p[0] and q[1] < p[1] for q in points))
    assert_allclose(lines(figure)["Pareto front"].T, front, rtol=1e-10)
    assert_allclose(lines(figure)["all sections"].T, points, rtol=1e-10)
