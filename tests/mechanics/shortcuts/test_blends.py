"""Self-weight beside loads of another shape, where the mix differs from member to member."""

import threading
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.datasets import lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.memory import compute
from sweep.engine.plan import Plan
from sweep.engine.routes import routes_of
from sweep.inputs.config import load_study
from sweep.mechanics.cancelling import _Cancelled, cancel_with
from sweep.mechanics.models.timoshenko.model import Timoshenko
from sweep.study.variables import DEFAULT_VARIABLES
from tests.mechanics.models.cases import GRAVITY, Case, couple, fixed, pin, point, uniform
from tests.mechanics.models.exact import Exact
from tests.mechanics.shortcuts.studies import (
    CHECKS,
    DEAD,
    LIVE,
    POINT,
    TAPER,
    TIMBER,
    UNIFORM,
    WEIGHT,
    assert_like_solver,
    continuous,
    rectangles,
    scalable_case,
)

LIGHT = POINT | {"value": "2 kN"}  # so that the weight matters
COUPLE = {"type": "moment", "value": "3 kN*m", "at": 0.7}
WIND = UNIFORM | {"value": "-2 kN/m"}
# Its peak changes span as shear grows, and also as the weight does.
JUMPING = continuous(3, LIGHT | {"at": 1.5}, WEIGHT)
DENSITIES = [TIMBER | {"density": ["0 kg/m3", "420 kg/m3"]}]
STUDIES = {
    "jumping": rectangles(JUMPING, 400, 203),
    "with a uniform load": rectangles(continuous(2, UNIFORM, POINT, WEIGHT), 400, 203),
    "and wind": rectangles(continuous(2, UNIFORM, WIND, POINT, WEIGHT), 400, 203),
    "a couple": rectangles(continuous(2, COUPLE, WEIGHT), 400, 203),
    "hoisted": rectangles(continuous(2, LIGHT | {"value": "-2 kN"}, WEIGHT), 400, 203),
    "part of a span": rectangles(continuous(2, UNIFORM | {"to": 0.6}, WIND, WEIGHT), 400, 203),
    "closed": rectangles({"supports": "cantilever", "loads": [LIGHT | {"at": 1}, WEIGHT]}),
    "tapered": rectangles({"supports": "simple", "taper": TAPER, "loads": [UNIFORM, WEIGHT]}),
    "weightless or rigid": rectangles(
        JUMPING, 100, 203, material=DENSITIES, shear_model=["energy", "none"]
    ),
    "few spans": rectangles(JUMPING, 14_000, 5),
    "checks": rectangles(continuous(3, DEAD, LIVE, WEIGHT | {"case": "dead"}), 400, 203)
    | {"check": CHECKS[1:]},
}


@pytest.mark.parametrize("name", STUDIES)
def test_values_are_the_solvers_and_counts_are_of_those(name):
    names = ["deflection", "bending_deflection", "shear_fraction", "bending_moment"]
    shares = assert_like_solver(STUDIES[name], names, every=3).shear_fraction.values
    assert name in ("closed", "tapered") or set(routes_of(load_study(STUDIES[name])).values()) == {
        "interpolation"
    }
    positive = np.sort(shares[shares > 0])
    own = positive[[0, len(positive) // 3, -len(positive) // 50]].tolist()
    for threshold in [1e-9, 0.05, *own, float(np.nextafter(own[1], 0))]:
        assert sweep.count(STUDIES[name], threshold) == np.count_nonzero(shares > threshold)


@pytest.mark.parametrize("name", ["jumping", "with a uniform load", "and wind", "a couple"])
def test_reactions_stresses_and_frequency(name):
    names = ["end_reaction", "inner_reaction", "shear_stress", "frequency"]
    assert_like_solver(STUDIES[name], names, every=7)


@pytest.mark.parametrize("seed", range(1, 7))
def test_random_beams_against_the_exact_solver(seed):
    random = Random(300 + seed)
    case = scalable_case(random, 1 + seed % 3)
    shape = [point, couple][seed % 2]
    loads = [shape(random.uniform(-5e3, 5e3), at * case.length) for at in (0.37, 0.81)]
    case = case.but(loads=loads)
    beam = case.config()["beam"][0]
    results = sweep.evaluate(rectangles(beam | {"loads": [*beam["loads"], WEIGHT]}, 400, 203))
    for _ in range(4):
        at = results.isel(section=random.randrange(400), span=random.randrange(203))
        span, area = at.span.item(), 0.14 * at.depth.item()
        rigidity = 11e9 * area * at.depth.item() ** 2 / 12
        phi, weight = rigidity / (0.69e9 * area * 5 / 6 * span**2), 420 * GRAVITY * area
        loaded = [*loads, uniform(weight, 0, case.length)]
        exact = Exact(case.but(loads=loaded, span=span, EI=rigidity, flexibility=phi))
        assert at.deflection.item() == pytest.approx(exact.peak("deflection"), rel=1e-10)


@pytest.mark.parametrize("phi", [1e-12, 0.03])
def test_a_peak_that_wins_only_between_two_anchors(phi):
    """Two beams on one clamp. The left's tip is a straight line in the weight, and just above the
    tangent to the right's peak."""
    weight, right = 1.125, Case([fixed(1), pin(2)], [], 2, span=1.0, EI=1.0, flexibility=phi)

    def of_right(own):
        return Exact(right.but(loads=[uniform(own, 1, 2), point(1, 1.75)])).peak("deflection")

    before, here, after = (of_right(weight + step) for step in (-1e-4, 0, 1e-4))
    slope = (after - before) / 2e-4
    softer = float(slope / (1 / 8 + phi / 2))
    force = float((here * (1 + 1e-8) - slope * weight) / (1 / 3 + phi) / softer)
    beam = right.but(loads=[point(1, 1.75), point(force, 0)]).config()["beam"][0]
    beam["segments"] = [{"from": 0, "to": 1, "EI_factor": 1 / softer, "GA_factor": 1 / softer}]
    ends = {"from": f"{1.1 / GRAVITY!r} kg/m", "to": f"{1.15 / GRAVITY!r} kg/m", "count": 70_001}
    section = {"shape": "rigidity", "EI": "1 N*m2", "GA": f"{1 / phi!r} N", "mass_per_length": ends}
    beam["loads"].append(WEIGHT)
    config = {
        "span": "1 m",
        "section": [section],
        "beam": [beam],
        "output": {"method": "interpolation"},
    }
    found = assert_like_solver(config, ["deflection"]).deflection.values.ravel()
    assert found[35_000] == pytest.approx(here * (1 + 1e-8), rel=1e-10)


def test_results_depend_on_no_block_or_order():
    config = STUDIES["jumping"]
    whole, study = sweep.evaluate(config, workers=1), load_study(config)
    for block in [(1, 1, 1, 37, 203), (1, 1, 1, 400, 13)]:
        source = Evaluator(study, Plan(study.shape, block))
        source.read(len(source.plan) // 2, DEFAULT_VARIABLES)
        xr.testing.assert_identical(lazy_dataset(source, DEFAULT_VARIABLES).compute(), whole)
    order = np.random.default_rng(0).permutation(203)
    shuffled = compute(study.take(span=order))
    np.testing.assert_array_equal(shuffled.deflection, whole.deflection[..., order])


def test_a_store_and_its_config_agree(tmp_path):
    config, where = STUDIES["jumping"], ["span < 9 m", "depth > 300 mm"]
    stored = sweep.run(config, tmp_path / "s.zarr")
    np.testing.assert_array_equal(stored.deflection, sweep.evaluate(config).deflection)
    counts = [sweep.count(source, 0.2, where=where) for source in (config, tmp_path / "s.zarr")]
    assert counts[0] == counts[1] > 0


def test_cases_beyond_the_surface_go_to_the_solver():
    """The weight is up to 10^5 times the load, and phi up to 10^6."""
    rigidities = {"from": "1 N", "to": "1e9 N", "count": 400, "spacing": "log"}
    section = {
        "shape": "rigidity",
        "EI": "1e6 N*m2",
        "GA": rigidities,
        "mass_per_length": "50 kg/m",
    }
    beam = continuous(2, POINT | {"value": "0.1 N"}, WEIGHT)
    config = rectangles(beam, spans=203, section=[section], material=[])
    shares = assert_like_solver(config, ["deflection", "shear_fraction"]).shear_fraction
    for threshold in (0.05, 0.99999):
        assert sweep.count(config, threshold) == int((shares > threshold).sum())


def test_few_cases_are_solved(left_to_solver):
    assert sweep.evaluate(rectangles(JUMPING, 2100, 1000)).deflection.size > 20 * sum(
        left_to_solver
    )


def test_ctrl_c_ends_the_solving_of_what_a_surface_leaves_out(monkeypatch):
    solved, cancelled = [], threading.Event()
    monkeypatch.setattr(Timoshenko, "solved", lambda *_: solved.append(1) or cancelled.set() or {})
    study = load_study(rectangles(continuous(2, POINT | {"value": "0.001 N"}, WEIGHT), 2000, 203))
    with ThreadPoolExecutor(1, initializer=cancel_with, initargs=[cancelled]) as pool:
        ended = pool.submit(compute, study, 1, Plan(study.shape, study.shape)).exception()
    assert isinstance(ended, _Cancelled)
    assert solved == [1]


def test_a_billion_cases_are_counted_from_few_solves(left_to_solver):
    share = float((sweep.evaluate(rectangles(JUMPING, 2000, 1000)).shear_fraction > 0.1).mean())
    count = sweep.count(rectangles(JUMPING, 100_000, 10_000), 0.1)
    assert count / 1e9 == pytest.approx(share, abs=1e-3)
    assert sum(left_to_solver) < 2e6


def test_a_count_in_which_every_member_has_cases_in_doubt():
    """They are all but alike, and more than the search first has room for."""
    depths = {"from": "400 mm", "to": "400.00001 mm", "count": 2**15}
    config = rectangles(JUMPING, section=[{"shape": "rectangle", "width": "1 m", "depth": depths}])
    config["span"] = ["3 m", "4 m", "5 m"]
    shares = sweep.evaluate(config).shear_fraction
    threshold = shares.values[0, 0, 0, 2**14, 1]
    assert sweep.count(config, threshold) == int((shares > threshold).sum())


@pytest.mark.parametrize(
    "loads",
    [[POINT, COUPLE], [POINT, UNIFORM | {"to": 1}], [POINT, WIND]],
    ids=["point and couple", "point and part of a span", "point and uplift"],
)
def test_a_mix_of_three_shapes_is_solved(loads):
    routes = routes_of(load_study(rectangles(continuous(2, *loads, WEIGHT))))
    assert set(routes.values()) == {"solver"}
