"""Charts of studies with parameters and rows."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sweep
from tests.charts import studies as book
from tests.charts.studies import rectangles, simple, study
from tests.charts.test_composing import total
from tests.charts.test_values import caption, contours, lines

DEPTHS = np.array([0.2, 0.3, 0.4, 0.6])
SIZES = {"h": ["200 mm", "300 mm", "400 mm", "600 mm"], "b": ["80 mm", "100 mm", "140 mm"]}
SIZED = study(parameters=SIZES, section=rectangles("$b", "$h"), span=["4 m", "6 m"])
SLENDER = SIZED | {"parameters": SIZES | {"n": [8, 10, 12, 16, 20]}, "span": "$n * $h"}
MARKS = {"Mark": ["B1", "B2", "B3"], "Span [m]": [4, 6, 5], "Load [kN/m]": [5, 10, 15]}
SCHEDULE = study(
    rows={"file": MARKS | {"Depth [mm]": [-1, 400, 300]}, "name": "Mark"},
    span="$span",
    section=rectangles(depth="$depth"),
    beam=simple(value="$load"),
)
pytestmark = pytest.mark.filterwarnings("ignore::sweep.SweepWarning")  # of the row B1


@pytest.mark.parametrize("source", [lambda: SLENDER, lambda: sweep.evaluate(SLENDER)])
def test_any_parameter_runs_across_or_is_compared(source):
    figure = sweep.chart(source(), x="h", y="deflection", by="n", where="b = 80 mm")
    assert_allclose(lines(figure)["n 12"], [1000 * DEPTHS, total(12 * DEPTHS, 0.08, DEPTHS)])
    assert "b: 80 mm." in caption(figure)
    spans, shares = lines(sweep.chart(source(), x="span", by="h"))["h 300 mm"]
    assert_allclose(shares, 100 * book.share(spans / 0.3))
    _, ratios = contours(sweep.chart(source(), "map", x="h", y="n"))[1]
    assert_allclose(ratios, book.critical_ratio(), rtol=0.01)


def test_rows_are_points_and_one_that_cannot_exist_is_a_gap():
    figure = sweep.chart(SCHEDULE, y="deflection")
    ((_, found),) = lines(figure).values()
    assert_allclose(found, [np.nan, 2 * total(6, 0.1, 0.4), 3 * total(5, 0.1, 0.3)])
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == MARKS["Mark"]
    assert "kN/m" not in caption(figure)  # the load is not one
    held = sweep.chart(SCHEDULE, "deflection")
    spans, totals = lines(held)["total"]
    assert_allclose(totals, 2 * total(spans, 0.1, 0.4))
    assert all(phrase in caption(held) for phrase in ("Row: B2", "10 kN/m"))


@pytest.mark.parametrize(
    ("config", "by", "depths"), [(SLENDER, "h", DEPTHS), (SCHEDULE, None, [0.4, 0.3])]
)
def test_critical_spans_by_design(config, by, depths):
    bars = sweep.chart(config, "critical", by=by).axes[0].patches
    assert_allclose([bar.get_width() for bar in bars], np.multiply(depths, book.critical_ratio()))


def test_the_front_and_the_longest_spans_take_sections_from_parameters():
    masses, found = lines(sweep.chart(SIZED, "pareto", where="span = 6 m"))["all sections"]
    widths, depths = np.meshgrid([0.08, 0.1, 0.14], DEPTHS)
    assert_allclose(masses, (book.DENSITY * widths * depths).ravel())
    assert_allclose(found, total(6, widths, depths).ravel())
    figure = sweep.chart(SIZED, "span", by="h", deflection_limit="L/300", where="b = 140 mm")
    loads, spans = figure.axes[0].lines[-1].get_xydata().T
    assert_allclose(total(spans, 0.14, 0.6) * loads / 5, 1000 * spans / 300, rtol=1e-4)
    assert figure.axes[0].texts[-1].get_text().endswith("h=600mm")
    with pytest.raises(sweep.SweepError, match="row changes more"):
        sweep.chart(SCHEDULE, "span", by="row", deflection_limit="L/300")
