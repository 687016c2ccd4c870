"""Loads of mixed shapes, whose mix is the span."""

from random import Random

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.datasets import lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.memory import compute
from sweep.engine.plan import Plan
from sweep.inputs.config import load_study
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.study.variables import DEFAULT_VARIABLES
from tests.mechanics.models.cases import Case, couple, fixed, pin, point, uniform
from tests.mechanics.models.exact import Exact
from tests.mechanics.shortcuts.studies import (
    CHECKS,
    DEAD,
    LIVE,
    POINT,
    UNIFORM,
    assert_like_solver,
    continuous,
    exact_deflection,
    over_phi,
    rectangles,
    scalable_case,
    with_output,
)

COUPLE = {"type": "moment", "value": "9 kN*m", "at": 2.2}
# Its peak changes span as shear grows, and also as the beam does.
JUMPING = continuous(3, UNIFORM, POINT | {"at": 1.5}, COUPLE)


@pytest.fixture
def sampled(monkeypatch):
    """A list that grows by the number of cases that are solved for each fit."""
    counts, ratios = [], Sampler.shear_ratios
    monkeypatch.setattr(
        Sampler, "shear_ratios", lambda *given: counts.append(given[2].size) or ratios(*given)
    )
    return counts


@pytest.mark.parametrize("seed", range(10))
def test_random_beams(seed):
    random = Random(100 + seed)
    case = scalable_case(random, 1 + seed % 4)
    more = [uniform(2e3, 0, case.length), point(-5e3, 0.37 * case.length), couple(3e3, 0.61)]
    case = case.but(loads=[*case.loads, *more[: 2 + seed % 2]])
    config = over_phi(case, 1e-6, 30, spans=500)
    names = ["deflection", "bending_deflection", "shear_fraction"]
    results = assert_like_solver(config, names, every=3)
    for section, span in [(random.randrange(1100), random.randrange(500)) for _ in range(3)]:
        found = results.deflection.isel(section=section, span=span).item()
        assert found == pytest.approx(exact_deflection(case, results, section, span), rel=1e-10)


def test_every_peak_of_a_beam_with_kinks():
    names = ["deflection", "bending_moment", "shear_force", "end_reaction", "inner_reaction"]
    assert_like_solver(rectangles(JUMPING, 1100, 1200), names, every=7)


def test_patterns_and_creep():
    beam = continuous(2, DEAD, LIVE, POINT | {"case": "dead"})
    config = rectangles(beam, 1100, 600, check=CHECKS)
    assert_like_solver(config, ["deflection", "utilisation"], every=7)


def test_ten_times_the_spans_take_hardly_more_solves(sampled):
    found = []
    for spans in (600, 6000):
        sampled.clear()
        config = rectangles(continuous(2, UNIFORM, POINT), 1100, spans)
        sweep.evaluate(with_output(config, variables=["deflection"]))
        found.append(sum(sampled))
    assert 0 < found[1] < 2 * found[0]


def test_a_kink_in_the_cell_of_a_threshold_costs_a_count_little(sampled):
    """Cutting up the whole cell would take about forty solves a span."""
    small, large = rectangles(JUMPING, 1100, 3000), rectangles(JUMPING, 300_000, 100_000)
    shares = sweep.evaluate(small).shear_fraction
    assert sweep.count(small, 0.1) == int((shares > 0.1).sum())
    sampled.clear()
    share = sweep.count(large, 0.1) / 3e10
    assert share == pytest.approx(float((shares > 0.1).mean()), abs=1e-3)
    assert sum(sampled) < 100_000 * 15


def test_results_depend_on_no_block_or_order():
    config = rectangles(JUMPING, 1100, 1200)
    whole, study = sweep.evaluate(config, workers=1), load_study(config)
    for block in [(1, 1, 1, 97, 1200), (1, 1, 1, 1100, 37)]:
        source = Evaluator(study, Plan(study.shape, block))
        source.read(len(source.plan) // 2, DEFAULT_VARIABLES)
        xr.testing.assert_identical(lazy_dataset(source, DEFAULT_VARIABLES).compute(), whole)


def test_few_members_at_many_spans_need_few_solves(sampled, left_to_solver):
    config = rectangles(JUMPING, 100, 45_001)
    shares = assert_like_solver(config, ["deflection", "shear_fraction"], every=9).shear_fraction
    assert 0 < sum(sampled) + sum(left_to_solver) < shares.size / 5
    for threshold in (0.1, shares.values.flat[1_234_567]):
        assert sweep.count(config, threshold) == int((shares > threshold).sum())


def test_the_order_of_the_spans_changes_no_bit():
    study = load_study(rectangles(JUMPING, 1100, 603))
    order = np.random.default_rng(0).permutation(603)
    shuffled = compute(study.take(span=order))
    np.testing.assert_array_equal(shuffled.deflection, compute(study).deflection[..., order])


def grazing(phi, span):
    """Two beams on one clamp. At `phi` the left's tip tops the right's peak, but only near `span`.

    Over the span cubed, a cantilever's deflection is a straight line. This is the other's tangent.
    """
    right = Case([fixed(1), pin(2)], [uniform(1e3, 1, 2), point(600, 1.75)], 2, span=1.0, EI=1.0)

    def in_span(at):
        return Exact(right.but(span=at, flexibility=phi)).peak("deflection") / at**3

    before, here, after = (in_span(span + step) for step in (-1e-4, 0, 1e-4))
    slope = (after - before) / 2e-4
    force = (here * (1 + 1e-8) - slope * span) / (1 / 3 + phi)
    left = [point(float(force), 0), uniform(float(slope / (1 / 8 + phi / 2)), 0, 1)]
    return right.but(loads=right.loads + left)


@pytest.mark.parametrize(
    ("phi", "low", "high"),
    [(0, 1e-12, 1), (0.125, 0.125 - 1e-8, 0.125 + 1e-8)],
    ids=["without shear", "at the edge of a cell"],
)
def test_a_peak_that_wins_only_between_two_anchors(phi, low, high):
    span = 1.125  # the middle of a band, with an anchor 0.018 to each side
    case = grazing(phi, span)
    for at in (span - 0.01, span, span + 0.01):
        beam = Exact(case.but(span=at, flexibility=phi))
        on_the_left = abs(beam.pieces[0][3](0)) > beam.peak("deflection") * (1 - 1e-12)
        assert on_the_left == (at == span)
    config = over_phi(case, low * span**2, high * span**2, spans=201)
    assert_like_solver(config, ["deflection"])
