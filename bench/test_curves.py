"""General beams beside the simple beam: `sweep.evaluate`, and `sweep.count` on a trillion cases."""

import numpy as np
import pytest

import sweep
from sweep.cli.bench import workloads
from sweep.cli.bench.workloads import UNIFORM, benchmark_config, continuous
from sweep.engine.evaluator import Evaluator
from sweep.inputs.config import load_study
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO

CASES, TRILLION, THRESHOLD = 20_000_000, 10**12, 0.05
WEIGHT = {"type": "self_weight"}
UPLIFT = {"type": "uniform", "value": "-1 kN/m"}  # the weight of some members balances it
SUCTION = {"type": "uniform", "total": "-5 kN"}  # which each member's balances at another span
POINT = {"type": "point", "value": "20 kN", "at": 9.3}  # the peak jumps, and the end spans vie
BOTH = {"dead": 1, "live": 1}
CHECKS = {
    "live load": {"factors": {"live": 1}, "deflection": "bay/360"},
    "creep": {"factors": BOTH, "sustained": BOTH | {"live": 0.3}, "deflection": "bay/240"},
    "strength": {"factors": {"dead": 1.35, "live": 1.5}, "bending_stress": "15 MPa"},
}
CREEPING = [{"library": workloads.MATERIALS, "creep": 0.6}]


def checked(check, **more):
    """The patterned beam under one check, with the loads that act in it."""
    loads = [load for load in workloads.PATTERNED["loads"] if load["case"] in check["factors"]]
    return {"beam": [continuous(3, *loads)], "check": [check], "material": CREEPING} | more


# What replaces part of the simple beam's config, and the target as a share of its rate.
STUDIES = {
    "propped": ({"beam": [{"supports": "propped", "loads": [UNIFORM]}]}, 0.5),
    "three spans with self-weight": ({"beam": [workloads.WEIGHED]}, 0.5),
    "twenty spans with self-weight": ({"beam": [continuous(20, UNIFORM, WEIGHT)]}, 0.5),
    "one span with self-weight and uplift": (
        {"beam": [{"supports": "simple", "loads": [UPLIFT, WEIGHT]}]},
        0.5,
    ),
    "two spans with self-weight and uplift": ({"beam": [continuous(2, UPLIFT, WEIGHT)]}, 0.5),
    "two spans with self-weight and a total uplift": (
        {"beam": [continuous(2, SUCTION, WEIGHT)]},
        0.5,
    ),
    "two spans, uniform and point load": ({"beam": [workloads.TWO_SPANS]}, 0.25),
    "twenty spans, uniform and point load": ({"beam": [continuous(20, UNIFORM, POINT)]}, 0.25),
    "two spans, uniform and point load and self-weight": (
        {"beam": [continuous(2, *workloads.TWO_SPANS["loads"], WEIGHT)]},
        0.25,
    ),
    "twenty spans, uniform and point load and self-weight": (
        {"beam": [continuous(20, UNIFORM, POINT, WEIGHT)]},
        0.25,
    ),
    "three patterned spans with self-weight": (
        {"beam": [continuous(3, *workloads.PATTERNED["loads"], WEIGHT | {"case": "dead"})]},
        None,
    ),
    **{f"three patterned spans, {name}": (checked(one), 0.25) for name, one in CHECKS.items()},
    "double taper": ({"beam": [workloads.TAPERED]}, 0.25),
}
EVALUATED = STUDIES | {
    f"three patterned spans, {name}, `utilisation` alone": (
        checked(CHECKS[name], output={"variables": ["utilisation"]}),
        0.25,
    )
    for name in ("creep", "strength")
}


def assert_like_the_solver(config, results):
    source = Evaluator(load_study(config))
    slices = (slice(0, 1), slice(0, 1), slice(4, 5), slice(0, 9), slice(0, results.span.size))
    name = source.study.output.variables[0]
    found = results[name].values[slices]
    slices = tuple(
        slice(part.start, part.start + n) for part, n in zip(slices, found.shape, strict=True)
    )
    wanted = solve_variables(TIMOSHENKO, source.cases(slices), [name])[name]
    np.testing.assert_allclose(found.ravel(), wanted.ravel(), rtol=1e-10)


@pytest.mark.parametrize("name", EVALUATED)
def test_evaluate(race, size, name):
    simple, (changes, target) = benchmark_config(size(CASES)), EVALUATED[name]
    config, cases = simple | changes, load_study(simple).cases
    assert_like_the_solver(config, sweep.evaluate(config))
    peers = {"the simple beam": lambda: sweep.evaluate(simple)}
    work = f"`sweep.evaluate`, {name}"
    race(work, lambda: sweep.evaluate(config), peers, cases, rounds=21, faster=target)


def test_evaluate_few_members(race, size):
    simple = benchmark_config(size(CASES), sections=100)
    config = simple | STUDIES["twenty spans, uniform and point load"][0]
    assert_like_the_solver(config, sweep.evaluate(config))
    peers, cases = {"the simple beam": lambda: sweep.evaluate(simple)}, load_study(simple).cases
    work = "`sweep.evaluate`, twenty spans, uniform and point load, 500 members"
    race(work, lambda: sweep.evaluate(config), peers, cases, rounds=21, faster=0.25)


@pytest.mark.parametrize("name", STUDIES)
def test_count(race, size, name):
    few = benchmark_config(size(CASES)) | STUDIES[name][0]
    assert sweep.count(few, THRESHOLD) == (sweep.evaluate(few).shear_fraction > THRESHOLD).sum()
    simple = benchmark_config(size(size(TRILLION)))
    config, cases = simple | STUDIES[name][0], load_study(simple).cases
    peers = {"the simple beam": lambda: sweep.count(simple, THRESHOLD)}
    work = f"`sweep.count` on a config, {name}"
    race(work, lambda: sweep.count(config, THRESHOLD), peers, cases, rounds=3, within=50)
