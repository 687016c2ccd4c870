"""Limits that are formulas, and limits on the span."""

import numpy as np
import pytest

import sweep
from sweep import SweepError
from tests.mechanics.checks.test_part_strengths import WOOD, study, transformed, uniform
from tests.studies import ROOT

DEPTHS, SPANS = np.array([[0.2], [0.4], [0.8]]), np.array([2.0, 5.0, 9.0])
RECTANGLES = {"shape": "rectangle", "width": "100 mm", "depth": ["200 mm", "400 mm", "800 mm"]}
EI, GA = 11e9 * 0.1 * DEPTHS**3 / 12, 690e6 * 0.1 * DEPTHS * 5 / 6
DEFLECTION = 1e4 * (5 * SPANS**4 / (384 * EI) + SPANS**2 / (8 * GA))
STRESS = 1e4 * SPANS**2 / 8 / (0.1 * DEPTHS**2 / 6)


def beams(check, **beam):
    return study(RECTANGLES, check, WOOD, span=["2 m", "5 m", "9 m"], **beam)


def used(config):
    return sweep.evaluate(config).utilisation.squeeze().to_numpy()


@pytest.mark.parametrize(
    ("check", "expected"),
    [
        (
            {"bending_stress": "bending_strength * min(max((600 mm / depth)^0.1, 1), 1.1)"},
            STRESS / (24e6 * np.clip((0.6 / DEPTHS) ** 0.1, 1, 1.1)),
        ),
        ({"deflection": "min(bay/360, 20 mm)"}, DEFLECTION / np.minimum(SPANS / 360, 0.02)),
        ({"deflection": "bay/500 + 5 mm"}, DEFLECTION / (SPANS / 500 + 0.005)),
        ({"deflection": "L * L / (2000 * depth)"}, DEFLECTION * 2000 * DEPTHS / SPANS**2),
        ({"shear_force": "GA / 1000"}, 5e3 * SPANS * 1000 / GA),
        ({"span": "20 * sqrt(EI / GA)"}, SPANS / (20 * np.sqrt(EI / GA))),
        (
            {"deflection": "L/100 - 30 mm"},
            np.where(SPANS > 3, DEFLECTION / (SPANS / 100 - 0.03), np.inf),
        ),
    ],
)
def test_formulas(check, expected):
    np.testing.assert_allclose(used(beams(check)), expected, rtol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_a_capped_share_of_unequal_bays_is_exact(seed):
    ends = np.cumsum(np.random.default_rng(seed).uniform(0.3, 1.2, 3))
    beam = {"supports": [{"type": "pin", "at": at} for at in (0, *ends[:2])], "length": ends[2]}
    beam["loads"] = [uniform("1 kN/m", pattern=True)]
    texts = ["bay/360", "5 mm"], "min(bay/360, 5 mm)", "0.5 * min(bay/180, 10 mm)"
    apart, *joined = used(beams([{"deflection": text} for text in texts], **beam))
    np.testing.assert_allclose(joined, [apart] * 2, rtol=1e-12)


@pytest.mark.parametrize(
    ("beam", "longest"),
    [
        ({"supports": "cantilever"}, SPANS),
        ({"supports": "continuous", "spans": 3}, SPANS),
        ({"supports": [{"type": "pin", "at": at} for at in (0, 1, "L + 6 m")]}, [6, 6, 9]),
    ],
)
def test_a_limit_on_the_span_holds_the_longest_bay(beam, longest):
    np.testing.assert_allclose(used(beams({"span": "20 * depth"}, **beam)), longest / (20 * DEPTHS))


@pytest.mark.filterwarnings("ignore:no limit is reached")
def test_a_table_finds_the_first_failure_of_a_limit_that_changes_with_the_span():
    config = beams({"deflection": "max(bay/2000, 2 mm) + max(L - 6 m, 0 m)"}, loads="1 kN/m")
    spans = np.arange(1, 3000) / 100
    deflection = 1e3 * (5 * spans**4 / (384 * EI) + spans**2 / (8 * GA))
    passes = deflection <= np.maximum(spans / 2000, 0.002) + np.maximum(spans - 6, 0)
    found = sweep.table(config, where="span <= 29.99 m").filter(like="with shear").squeeze()
    np.testing.assert_allclose(found, spans[passes.cumprod(axis=1).sum(axis=1) - 1])


@pytest.mark.parametrize("name", ["mass_per_length", "$h"])
def test_what_a_limit_names_must_be_known(name):
    with pytest.raises(SweepError, match=r"check\[1\].span: .*(has no mass|no parameter)"):
        sweep.evaluate(beams({"span": f"{name} * 1 m / (1 kg/m)"}))


def by_hand(plies, live):
    """The longest simple span of an E1 layup for each limit, by the shear analogy."""
    thickness, is_along = np.full(plies, 0.035), np.arange(plies) % 2 == 0
    moduli, shear_moduli = np.where(is_along, [[11.7e9], [11.7e9 / 16]], [[0.3e9], [9e9 / 160]])
    fibres, shear = transformed(thickness, np.ones(plies), moduli)
    rigidity, mass = 11.7e9 * plies * 0.035 / 2 / fibres[0, 0], 420 * 0.035 * plies
    slip = (thickness / shear_moduli).sum() - 0.035 / shear_moduli[0]
    factored = 1.25 * (1500 + mass * 9.80665) + 1.5 * live
    cubic = [
        5 * live / (384 * rigidity),
        0,
        live * slip / (8 * (0.035 * (plies - 1)) ** 2),
        -1 / 360,
    ]
    return {
        "bending stress": np.sqrt(8 * 0.9 * 0.85 * 28.2e6 / fibres[0, 0] / factored),
        "shear stress": (2 * 0.9 * np.where(is_along, 1.5e6, 0.5e6) / shear).min() / factored,
        "deflection": np.roots(cubic).real.max(),
        "span": 0.11 * rigidity**0.29 / mass**0.12,
    }


def test_the_shipped_clt_floor_agrees_with_a_hand_calculation():
    table, governing = sweep.table(ROOT / "configs/clt-floor-vibration.toml", step="1 mm"), set()
    spans, limits = (table.filter(like=part).to_numpy() for part in ("with shear", ", limit"))
    for row, column in np.ndindex(spans.shape):
        each = by_hand(3 + 2 * row, (1900, 4800, 24000)[column])
        name = min(each, key=each.get)
        assert spans[row, column] == pytest.approx(np.floor(each[name] * 1000) / 1000)
        assert limits[row, column].startswith(name)
        governing.add(name)
    assert governing == {"span", "deflection", "shear stress"}
