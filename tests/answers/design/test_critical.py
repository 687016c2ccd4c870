import numpy as np
import pytest

import sweep
from tests.answers.design.studies import (
    MEMBER,
    SIMPLE,
    UNIFORM,
    metres,
    on_springs,
    random_study,
    rectangles,
)


@pytest.mark.parametrize("share", [0.001, 0.1, 0.9])
@pytest.mark.parametrize(
    ("supports", "load", "bending", "shear"),
    [
        ("simple", {"type": "point", "value": "1 kN", "at": 0.5}, 1 / 48, 0.3),
        ("cantilever", {"type": "point", "value": "1 kN", "at": 1}, 1 / 3, 1.2),
        ("simple", UNIFORM, 5 / 384, 0.15),
    ],
)
def test_a_rectangle_has_the_closed_form(supports, load, bending, shear, share):
    """NACA Report 180 gives the shear deflection as a multiple of PL/(AG)."""
    found = sweep.critical(rectangles({"supports": supports, "loads": [load]}), share)
    ratio = np.sqrt(shear / (12 * bending) * 16 * (1 - share) / share)
    np.testing.assert_allclose(found.span_to_depth, ratio, rtol=1e-9)
    np.testing.assert_allclose(found.critical_span, ratio * np.array([0.2, 0.4, 0.6]), rtol=1e-9)
    assert set(found.crossing) == {"one crossing"}
    assert list(found) == [*MEMBER, "critical_span", "span_to_depth", "crossing"]


@pytest.mark.parametrize("seed", range(4))
def test_a_dense_grid_finds_the_same_crossings(seed):
    config, spans, share = random_study(seed), np.geomspace(1, 60, 2000), 0.03 + 0.06 * seed
    found = sweep.critical(config, share, where=["span >= 1 m", "span <= 60 m"])
    fractions = sweep.evaluate(config | {"span": metres(spans)}).shear_fraction
    assert list(found.set_index(MEMBER).index) == list(fractions[..., 0].to_series().index)
    lines = fractions.values.reshape(-1, len(spans)) > share
    for row, above in zip(found.itertuples(), lines, strict=True):
        count, falls = (above[1:] != above[:-1]).sum(), np.flatnonzero(above[:-1] & ~above[1:])
        assert row.crossing.startswith(["always", "one", "several"][min(count, 2)])
        assert row.crossing.endswith(("above", "rising")) == above[-1]
        if len(falls):
            assert spans[falls[-1]] <= row.critical_span <= spans[falls[-1] + 1]
        else:
            assert np.isnan(row.critical_span)
    assert found.crossing.nunique() >= 3


def test_two_crossings_closer_than_the_samples_are_found():
    """On springs the share is sL / (1/(2k) + sL + bL^3), which peaks where L^3 = 1/(4kb)."""
    beam = on_springs("5000 kN/m", {"type": "point", "value": "1 kN", "at": 0.5})
    s, b, k = 0.3 / (0.75e9 * 0.1 * 0.4), 1 / (4 * 12e9 * 0.1 * 0.4**3), 5e6
    span = (4 * k * b) ** (-1 / 3)
    peak = s * span / (1 / (2 * k) + s * span + b * span**3)
    under, over = (
        sweep.critical(rectangles(beam), peak * factor, where="depth = 400 mm").iloc[0]
        for factor in (1 - 1e-7, 1 + 1e-7)
    )
    assert (under.crossing, over.crossing) == ("several crossings", "always below")
    assert span < under.critical_span < 1.001 * span


def test_the_search_reaches_the_edge_of_soundness_and_no_further():
    beam = {"supports": "cantilever", "loads": [{"type": "point", "value": "1 kN", "at": "2 m"}]}
    found = sweep.critical(rectangles(beam), 0.16).set_index("crossing").critical_span
    # The tip moves by P a^2 (3L - a) / (6EI) in bending and by 1.2 P a / (GA) in shear.
    expected = (0.6 * 16 * np.array([0.4, 0.6]) ** 2 / 2 * 0.84 / 0.16 + 2) / 3
    assert 2 < expected[0] < 2.02
    np.testing.assert_allclose(found["one crossing"], expected, rtol=1e-9)
    assert np.isnan(found["always below"])


def test_beams_without_shear_deflection_are_always_below():
    couple = {"supports": "simple", "loads": [{"type": "moment", "value": "5 kN*m", "at": 0.5}]}
    for config in (rectangles(couple), rectangles(shear_model="none")):
        assert set(sweep.critical(config).crossing) == {"always below"}


def test_the_spans_of_the_study_do_not_matter():
    config = random_study(1)
    found = sweep.critical(config | {"span": "40 m"}, 0.1)
    np.testing.assert_allclose(found.critical_span, sweep.critical(config).critical_span, rtol=1e-9)


@pytest.mark.parametrize(
    ("where", "depths"),
    [
        ("critical_span > 4 m", [400, 600]),
        ("span_to_depth < 5", []),
        ("mass_per_length < 25 kg/m", [200, 400]),
        ("section = *600*", [600]),
    ],
)
def test_conditions_choose_rows(where, depths):
    found = sweep.critical(rectangles(), where=where)
    assert list(found.section) == [f"rectangle 100x{depth} mm" for depth in depths]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"shear_above": 0}, "above 0 and below 1"),
        ({"shear_above": 10}, "10%"),
        ({"where": "deflection < 5 mm"}, "depends on the span"),
        ({"where": "depth < L/20"}, "depends on the span"),
        ({"where": "critical_span < L/2"}, "with a length"),
        ({"where": "span = 4 m"}, "bound the search"),
        ({"where": ["span > 4 m", "span < 3 m"]}, "no range"),
        ({"where": "span < 1 m"}, 'beam "far" is sound at no span'),
    ],
)
def test_mistakes_are_named(arguments, message):
    far = SIMPLE | {"name": "far", "loads": [{"type": "point", "value": "1 kN", "at": "3 m"}]}
    with pytest.raises(sweep.SweepError, match=message):
        sweep.critical(rectangles(far), **arguments)


@pytest.mark.parametrize("share", [0.099, 0.1, 0.104, 0.106])
def test_a_share_that_steps_up_between_two_samples(share):
    """As the peak moves to another bay, the share rises from 9.7% to 10.8% almost at once."""
    weight = {"type": "self_weight", "pattern": True}
    lift = {"type": "point", "value": "-2466 N", "at": 0.31, "case": "live", "pattern": True}
    supports = [{"type": "pin", "at": at} for at in (0, 1.49, 2.49, 3.46)]
    loads = [weight | {"case": "dead"}, weight | {"case": "live"}, lift]
    config = {
        "beam": [{"supports": supports, "loads": loads}],
        "check": [{"factors": {"dead": 1.35, "live": 0.9}, "deflection": "bay/360"}],
        "section": [{"shape": "rectangle", "width": "170 mm", "depth": "330 mm"}],
        "material": [{"E": "11 GPa", "E_over_G": 16, "density": "450 kg/m3"}],
    }
    spans = {"from": "2.5 m", "to": "4 m", "step": "1 mm"}
    shares = sweep.evaluate(config | {"span": spans}).shear_fraction.squeeze()
    found = sweep.critical(config, share)
    assert found.critical_span.item() == pytest.approx(
        shares.span.values[shares > share].max(), abs=1e-3
    )
    assert found.crossing.item() == "several crossings"
