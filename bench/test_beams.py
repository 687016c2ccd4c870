"""General beams: beside PyCBA, and from one worker to two."""

import time
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.cli.bench.workloads import ON_A_SPRING, TWO_SPANS, benchmark_config

CASES, PEER_CASES = 20_000_000, 1000


def with_pycba(cases, points=100):
    """The total deflection alone. At its default of 100 points a span it is up to 1% high."""
    from pycba import BeamAnalysis

    peaks = []
    for span, bending, shear in cases:
        loads = [[1, 1, 5e3], [2, 1, 5e3], [1, 2, 20e3, 0.4 * span]]
        beam = BeamAnalysis([span, span], bending, [-1, 0] * 3, loads, GAv=shear)
        beam.analyze(npts=points, check_stability=False)
        peaks.append(np.abs(beam.beam_results.results.D).max())
    return peaks


def test_beside_pycba(race, size):
    pytest.importorskip("pycba")
    config = benchmark_config(size(CASES), TWO_SPANS)
    ours = sweep.evaluate(config)
    chance, cases = np.random.default_rng(0), ours.deflection.size
    picks = {
        axis: ("case", chance.integers(n, size=size(PEER_CASES))) for axis, n in ours.sizes.items()
    }
    some = ours.isel({axis: xr.Variable(*pick) for axis, pick in picks.items()})
    inputs = np.transpose(
        [some.span, some.E * some.second_moment, some.G * some.shear_area]
    ).tolist()
    np.testing.assert_allclose(with_pycba(inputs[:100], 20_000), some.deflection[:100], rtol=1e-4)
    del ours
    peers = {"a PyCBA loop": lambda: with_pycba(inputs)}
    work = "`sweep.evaluate`, two spans, uniform and point load"
    race(work, lambda: sweep.evaluate(config), peers, cases, len(inputs), rounds=5, faster=5000)


@numba.njit(nogil=True)
def arithmetic(steps):
    """Independent multiplications and additions on a few values."""
    values = np.linspace(0.0, 1.0, 128)
    for _ in range(steps):
        for lane in range(128):
            values[lane] = values[lane] * 0.999 + 0.001
    return values.sum()


def test_speed_up(benchmark, record_ratio, size):
    config, steps = benchmark_config(size(CASES), ON_A_SPRING), size(30_000_000)
    one = sweep.evaluate(config, workers=1)
    xr.testing.assert_identical(one, sweep.evaluate(config, workers=2))
    cases, ours, bare = one.deflection.size, [], []
    del one
    arithmetic(1)

    def bare_loop(threads):
        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(arithmetic, [steps // threads] * threads))

    def speed_up(work):
        seconds = []
        for workers in (1, 2):
            start = time.perf_counter()
            result = work(workers)
            seconds.append(time.perf_counter() - start)
            del result
        return seconds[0] / seconds[1]

    benchmark.pedantic(
        lambda: ours.append(speed_up(lambda workers: sweep.evaluate(config, workers=workers))),
        setup=lambda: bare.append(speed_up(bare_loop)),
        rounds=min(5, size(5)),
    )
    work = "Speed-up of `sweep.evaluate` from one worker to two, a beam on a spring"
    record_ratio(work, "that of a bare arithmetic loop", cases, ours, bare, share=0.9)
