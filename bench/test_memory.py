"""The kernel, and `sweep.evaluate`."""

from importlib.util import find_spec

import numpy as np
import pytest

import sweep
from bench import baselines
from sweep.cli.bench.workloads import benchmark_config, fill_fresh
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.engine.threads import worker_count
from sweep.inputs.config import load_study
from sweep.mechanics.scratch import aligned
from sweep.study.variables import DEFAULT_VARIABLES

CASES = 20_000_000


@pytest.fixture
def config(size):
    return benchmark_config(size(CASES))


@pytest.fixture
def kernel(config):
    """The block function on the whole study as one block, and the arrays that it fills."""
    study = load_study(config)
    evaluator = Evaluator(study, Plan(study.shape, study.shape))
    whole = evaluator.plan.slices(0)
    arrays = {
        name: aligned(study.cases, np.dtype(float)).reshape(study.shape)
        for name in DEFAULT_VARIABLES
    }
    evaluator.fill(evaluator.cases(whole), arrays)
    baselines.assert_same(arrays, baselines.broadcast(*baselines.hoist(config)))
    return lambda: evaluator.fill(evaluator.cases(whole), arrays), list(arrays.values())


def test_kernel_beside_filling(race, kernel):
    ours, arrays = kernel
    peers = {"filling the same arrays": lambda: [array.fill(1.5) for array in arrays]}
    work = "Kernel, simple beam, one core, into reused arrays"
    race(work, ours, peers, arrays[0].size, rounds=15, within=1.3)


def test_kernel_beside_numpy(race, kernel, config):
    (ours, arrays), given = kernel, baselines.hoist(config)
    total, bent, slid, fraction = arrays

    def with_numpy():
        np.multiply(given.per_ei, given.bending, out=bent[0, 0])
        np.multiply(given.per_ga, given.shear, out=slid[0, 0])
        np.divide(slid, np.add(bent, slid, out=total), out=fraction)

    race("The same", ours, {"NumPy broadcasting into the same arrays": with_numpy}, total.size)


def test_evaluate(race, config):
    given = baselines.hoist(config)
    peers = {"NumPy": lambda: baselines.broadcast(*given)}
    if find_spec("numexpr"):
        peers["numexpr"] = lambda: baselines.with_numexpr(given)
    if find_spec("jax"):
        peers["JAX"] = baselines.jax_function(given)
    ours = sweep.evaluate(config)
    for peer in peers.values():
        baselines.assert_same(ours, peer())
    cases = ours.deflection.size
    del ours
    race(
        "`sweep.evaluate`, all cores",
        lambda: sweep.evaluate(config),
        peers,
        cases,
    )


def test_evaluate_beside_its_limit(race, config):
    cases = sweep.evaluate(config).deflection.size
    peers = {
        "filling four new arrays with a constant, all cores": lambda: fill_fresh(
            cases, worker_count(None)
        )
    }
    race("The same", lambda: sweep.evaluate(config), peers, cases, rounds=21)
