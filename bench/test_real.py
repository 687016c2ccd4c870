"""Real studies of five million cases: beside the simple beam, and beside a PyCBA loop."""

import numpy as np
import pytest

import sweep
from bench import pycba_loop
from bench.real_studies import NAMES, is_special, scaled
from sweep.cli.bench.workloads import benchmark_config
from sweep.inputs.config import load_study

CASES, PEER_CASES = 5_000_000, 100
SPECIAL_CASES = 50_000  # with layers that slip or a moving load, which have no target here


@pytest.fixture(params=NAMES)
def name(request):
    if request.config.getoption("tiny") and request.param not in ("glulam-floor-creep", NAMES[-1]):
        pytest.skip("two studies show that the benchmarks work")
    return request.param


def test_beside_the_simple_beam(race, size, name):
    special = is_special(load_study(scaled(name, 1)))
    simple, config = (
        benchmark_config(size(CASES)),
        scaled(name, size(SPECIAL_CASES if special else CASES)),
    )
    study, results = load_study(config), sweep.evaluate(config)
    some = config | {"span": {"values": study.spans[:: -(-study.shape[4] // 3)], "unit": "m"}}
    solved = sweep.evaluate(some | {"output": config.get("output", {}) | {"method": "solver"}})
    first = study.output.variables[0]
    np.testing.assert_allclose(results[first].sel(span=solved.span), solved[first], rtol=1e-9)
    del results
    peers, theirs = {"the simple beam": lambda: sweep.evaluate(simple)}, load_study(simple).cases
    target = None if special else 0.1
    race(name, lambda: sweep.evaluate(config), peers, study.cases, theirs, rounds=5, faster=target)


def test_beside_pycba(race, size, name):
    pytest.importorskip("pycba")
    config = scaled(name, size(CASES))
    study = load_study(config)
    if is_special(study) or not pycba_loop.can_solve(study):
        pytest.skip("PyCBA cannot do it")
    cases = np.random.default_rng(0).integers(study.shape, size=(size(PEER_CASES), 5))
    given = [pycba_loop.prepared(study, case) for case in cases]
    ours = sweep.evaluate(config).deflection.values[tuple(cases[:5].T)]
    theirs = [pycba_loop.largest_deflection(*one, points=10_000) for one in given[:5]]
    np.testing.assert_allclose(theirs, ours, rtol=1e-3)
    peers = {"a PyCBA loop": lambda: [pycba_loop.largest_deflection(*one) for one in given]}
    race(
        name, lambda: sweep.evaluate(config), peers, study.cases, len(given), rounds=3, faster=2000
    )
