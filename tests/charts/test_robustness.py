"""Awkward studies, awkward names, mistakes and files."""

import itertools
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sweep
from sweep.charts.chart import CHARTS
from sweep.charts.sheets.margin import spread
from sweep.charts.values import sampled
from sweep.display.figures import save_figure, shortened
from tests.charts.studies import HOSTILE, rectangles, simple, steps, study, wood
from tests.charts.test_values import caption, lines
from tests.studies import ROOT

CONFIGS = ROOT / "configs"
BARE = {"shape": "rigidity", "EI": ["900 kN*m2", "2000 kN*m2"], "GA": "5000 kN"}
SPRINGS = [{"type": "pin", "at": 0}, {"type": "spring", "at": 1, "stiffness": "900 kN/m"}]
WITHOUT_LIMITS = [kind for kind in CHARTS if kind != "span"]
AWKWARD = {
    "one case": study(span="4 m"),
    "no depth": study(section=BARE | {"mass_per_length": "9 kg/m"}),
    "no load": study(beam=simple(value="0 kN/m")),
    "no shear": study(shear_model="none", section=rectangles(depth=["200 mm", "300 mm"])),
    "unsound when short": study(
        beam=simple() | {"loads": [{"type": "point", "at": "1.9 m", "value": "1 kN"}]}
    ),
}


@pytest.mark.parametrize(("name", "kind"), list(itertools.product(AWKWARD, WITHOUT_LIMITS)))
def test_every_kind_draws_an_awkward_study(name, kind):
    figure = sweep.chart(AWKWARD[name], kind)
    axes = figure.axes[0]
    assert np.isfinite([axes.get_xlim(), axes.get_ylim()]).all()
    assert axes.has_data()
    assert "Material: wood (E = 12000 MPa, G = 750 MPa)" in caption(figure)
    assert ("nothing deflects" in caption(figure)) == (name == "no load")


def test_a_billion_cases_are_not_computed():
    sections = rectangles(steps("50 mm", "300 mm", 200), steps("100 mm", "900 mm", 200))
    huge = study(section=sections, span=steps("1 m", "20 m", 100_000))
    assert "20,000 of the 40,000 sections" in caption(sweep.chart(huge))
    assert "Span: 10.5 m" in caption(sweep.chart(huge, "map", x="width", y="depth"))


def test_a_negative_share_is_in_view():
    """Shear in a cantilever under an upward tip load works against a tip couple's deflection."""
    loads = [{"type": "moment", "at": 1, "value": "90 kN*m"}]
    loads.append({"type": "point", "at": 1, "value": "-1 kN"})
    figure = sweep.chart(study(beam={"supports": "cantilever", "loads": loads}))
    shares = lines(figure)["rectangle 100x400 mm"][1]
    assert figure.axes[0].get_ylim()[0] < shares.min() < 0
    assert "negative" in caption(figure)


def test_the_caption_tells_what_was_held_and_left_out():
    beams = [simple("idle", "0 kN/m"), simple(), simple("sprung") | {"supports": SPRINGS}]
    config = study(beam=beams, section=[rectangles(), BARE])
    said = caption(sweep.chart(config, "modulus", by="section", where="span >= 1 m"))
    assert "Beam: floor (pin at 0, pin at L, 5 kN/m), the first of 2 with a load." in said
    assert "Left out 1 of 3 beams: they rest on springs." in said
    assert "Left out 2 of 3 sections: they state no depth." in said
    assert "Where: span >= 1 m." in said


@pytest.mark.parametrize("kind", CHARTS)
def test_hostile_and_long_names_stay_text_and_on_the_page(kind):
    names = [f"$x^$ {n}" + HOSTILE * 9 + f"$\\bad$\x1b{n}" for n in range(3)]
    sections = [
        {"name": name, "shape": "tube", "diameter": "300 mm", "thickness": f"{10 + 60 * n} mm"}
        for n, name in enumerate(names)
    ]
    config = study(section=sections, beam=simple(HOSTILE), material=wood(HOSTILE))
    options = {"map": {"y": "section"}, "span": {"deflection_limit": "L/360"}}.get(kind, {})
    figure = sweep.chart(config, kind, **options)
    figure.draw_without_rendering()  # math text would fail to parse here
    box = figure.get_tightbbox()
    assert np.all(box.min >= 0)
    assert np.all(box.max <= figure.get_size_inches())
    assert figure.axes[0].get_position().width > 0.5
    assert r"\$\frac{1\$ </script>" in caption(figure)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"kind": "shares"}, 'did you mean "share"'),
        ({}, {"y": "depth"}, 'choose the kind "map"'),
        ({}, {"x": "depth"}, "cannot run along"),
        ({}, {"kind": "critical", "by": "span"}, 'no axis or parameter "span"'),
        ({}, {"kind": "map", "y": "width"}, '"width" is not swept'),
        ({}, {"kind": "map", "x": "span", "y": "span_to_depth"}, "two independent"),
        ({}, {"shear_above": 0}, "between 0 and 1"),
        ({}, {"units": "metric"}, '"si" or "us"'),
        ({}, {"where": "deflection < 0 mm"}, "no case is left"),
        ({"section": BARE}, {"kind": "pareto"}, "no section has a mass"),
        ({"section": BARE}, {"x": "span_to_depth"}, "no section states a depth"),
        ({"beam": simple() | {"supports": SPRINGS}}, {"kind": "modulus"}, "on springs"),
    ],
)
def test_mistakes_are_named(changes, options, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.chart(study(**changes), **options)


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_command_writes_each_format(cli, tmp_path, name, start):
    done = cli("chart", CONFIGS / "clt-floor.toml", "--kind", "models", "-o", tmp_path / name)
    assert (done.code, done.out) == (0, "")
    assert "Beam: one span" in done.err
    assert (tmp_path / name).read_bytes().startswith(start)


def test_command_keeps_a_users_file(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("share.png").write_text("mine")
    assert "--overwrite" in cli("chart", CONFIGS / "timber.toml").err
    assert cli("chart", CONFIGS / "timber.toml", "-o", "share.jpg").code == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("share.png", "mine")]
    assert cli("chart", CONFIGS / "timber.toml", "--overwrite").code == 0
    assert Path("share.png").read_bytes().startswith(b"\x89PNG")


def test_a_store_gives_the_chart_of_its_config(tmp_path):
    sweep.run(study(), tmp_path / "a.zarr")
    np.testing.assert_equal(lines(sweep.chart(tmp_path / "a.zarr")), lines(sweep.chart(study())))


def test_a_missing_glyph_is_one_warning(tmp_path):
    figure = sweep.chart(study(beam=simple("\U00013000\U00013001")))
    with pytest.warns(sweep.SweepWarning, match="font lacks") as caught:
        save_figure(figure, tmp_path / "a.png")
    assert len(caught) == 1


def test_a_figure_shows_in_a_notebook_without_pyplot():
    script = (
        "import sys; from sweep.display.figures import new_figure;"
        "print(new_figure(1, 1)._repr_png_()[1:4], 'matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "b'PNG' False\n"


def test_a_long_name_is_rounded_before_it_is_cut():
    assert shortened("i 302.1021021x200x5.456456456x15 mm", 30) == "i 302.1x200x5.456x15 mm"
    assert shortened("abcdefghij", 5) == "ab…ij"


@given(st.lists(st.floats(-1, 2), min_size=1, max_size=8))
def test_labels_keep_their_order_and_their_distance(wanted):
    places = spread(np.array(wanted), 0.1, 0, 1)
    assert np.all(np.diff(places[np.argsort(wanted, kind="stable")]) > 0.1 - 1e-12)
    assert -1e-12 <= places.min() <= places.max() <= 1 + 1e-12


@given(st.integers(1, 3000), st.integers(2, 3000))
def test_a_sample_is_distinct_and_has_both_ends(count, most):
    picks = sampled(count, most)
    assert len(picks) == min(count, most)
    assert np.all(np.diff(picks) > 0)
    assert (picks[0], picks[-1]) == (0, count - 1)
