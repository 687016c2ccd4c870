"""Charts of studies with checks, tapers, springs, settlement and heat."""

import numpy as np
import pytest

import sweep
from sweep.charts.chart import CHARTS
from tests.answers.design.studies import CHECKS, DEAD, LIVE, floor, metres, pins
from tests.charts.studies import study
from tests.charts.test_values import caption, lines
from tests.studies import ROOT

SETTLING = {"type": "settlement", "value": "5 mm", "at": 1, "case": "dead"}
HEAT = {"type": "thermal", "difference": "20 K", "expansion": "5e-6 1/K", "case": "dead"}
REAL = floor(
    DEAD, LIVE, SETTLING, HEAT,
    supports=[{"type": "pin", "at": 0, "rotational_stiffness": "900 kN*m/rad"}, *pins(1, 2)],
    taper=[{"at": 0, "factor": 0.7}, {"at": 1, "factor": 1}],
) | {"span": metres([4, 5, 6])}  # fmt: skip


@pytest.mark.parametrize("kind", [kind for kind in CHARTS if kind != "modulus"])
def test_the_caption_describes_every_part(kind):
    options = {"span": {"case": "live"}, "pareto": {}}.get(kind, {"where": "check = final"})
    said = caption(sweep.chart(REAL, kind, **options))
    for phrase in (
        "pin at 0 with a rotational spring of 900 kN*m/rad",
        "depth times 0.7 at 0",
        "live 3 kN/m2 on the worst bays",
        "dead settlement of 5 mm at L",
        "temperature 20 K",
        "at a spacing of 1000 mm",
        "with creep under 1 × dead + 0.3 × live",
    ):
        assert phrase in said


def test_settlement_leaves_no_apparent_modulus():
    with pytest.raises(sweep.SweepError, match="settlement or heat"):
        sweep.chart(REAL, "modulus")


def test_the_longest_span_changes_from_one_closed_form_to_the_other():
    """Without shear 5 w L^3 / (384 EI) = 1/500, and then (1.35 g + 1.5 q) L^2 / 8 = f W."""
    config = floor(DEAD, LIVE | {"value": "6 kPa"}) | {
        "check": [CHECKS[0] | {"deflection": "L/500"}, CHECKS[2]]
    }
    figure = sweep.chart(
        config | {"shear_model": "none"}, "span", case="live", where="depth = 0.4 m"
    )
    drawn = lines(figure)
    loads = 1000 * drawn["live"][0]
    stiff = (384 * 12e9 * 0.1 * 0.4**3 / 12 / (5 * 500 * loads)) ** (1 / 3)
    strong = np.sqrt(8 * 14e6 * 0.1 * 0.4**2 / 6 / (1350 + 1.5 * loads))
    for name, own, other in (("live", stiff, strong), ("bending", strong, stiff)):
        assert (own < other).any()
        np.testing.assert_allclose(drawn[name][1][own < other], own[own < other], atol=1e-4)
        assert np.isfinite(drawn[name][1][own > other]).sum() <= 1
    assert figure.axes[0].get_xlabel() == "live load [kN/m2]"


def test_the_command_takes_a_limit_where_there_is_no_check(cli, tmp_path):
    config = ROOT / "configs/clt-span-table.toml"
    arguments = "chart", config, "--kind", "span", "-o", tmp_path / "span.svg"
    assert "give a deflection limit" in cli(*arguments).err
    assert "deflection at most bay/300" in cli(*arguments, "--deflection-limit", "bay/300").err


def test_a_map_does_not_hold_capacities():
    said = caption(sweep.chart(ROOT / "configs/continuous-i-joists.toml", "map"))
    assert "capacity" not in said


def test_the_front_of_a_chart_passes_every_check():
    config = floor() | {"span": "5 m"}
    masses, _ = lines(sweep.chart(config, "pareto"))["Pareto front"]
    np.testing.assert_allclose(masses, sweep.pareto(config).mass_per_length)
    assert len(masses) < 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"case": "live"}, 'choose the kind "span"'),
        ({"deflection_limit": "L/360"}, 'choose the kind "span"'),
        ({"kind": "span", "deflection_limit": "L/360", "by": "beam"}, "shows one beam"),
        ({"kind": "span", "deflection_limit": "L/360", "case": "live"}, "leave out --case"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.chart(study(), **options)
