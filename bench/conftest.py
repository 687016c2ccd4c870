"""Timing our side and a peer's in turn, so that both meet the same noise."""

import os
import random
import shutil
import statistics
import time

import numpy as np
import pytest

from bench.report import is_on_page
from sweep.cli.bench.machine import describe_machine

os.environ.setdefault("SWEEP_COMPILE", "quietly")  # rates are those of compiled kernels


def pytest_addoption(parser):
    parser.addoption("--tiny", action="store_true", help="only check that the benchmarks work")
    parser.addoption("--page", action="store_true", help="only those on the performance page")


def pytest_collection_modifyitems(config, items):
    if config.getoption("page"):
        items[:] = [item for item in items if is_on_page(item.nodeid)]


def pytest_benchmark_update_machine_info(config, machine_info):
    machine_info.clear()  # it would name the host
    machine_info.update(describe_machine())


@pytest.fixture(scope="session")
def size(pytestconfig):
    """A function from a full size to the one to use."""
    return (lambda full: max(2, full // 5000)) if pytestconfig.getoption("tiny") else int


@pytest.fixture
def scratch(tmp_path):
    """A path that `race` deletes before each timing."""
    yield tmp_path / "scratch"
    shutil.rmtree(tmp_path / "scratch", ignore_errors=True)


@pytest.fixture
def race(benchmark, pytestconfig, scratch, record_ratio):
    """Time `ours` against the fastest of `peers`, and record the median ratio of the rounds.

    The target is `faster` (so many times) or `within` (so many times the peer's time). The peers
    may do fewer cases. Callers check first that the answers are equal, which also warms both.

    A virtual machine may hand free memory back to its host, and then takes several times as long
    over its next use. So many bytes as `touched` are therefore used and freed before every timing.
    Each round has an order of its own, so that what one timing leaves behind meets all sides alike.
    """

    def run(work, ours, peers, cases, peer_cases=None, rounds=7, touched=0, **target):
        times, kept = {name: [] for name in peers}, []

        def tidy():  # results are freed and files deleted outside the timings
            kept.clear()
            shutil.rmtree(scratch, ignore_errors=True)
            np.ones(touched, np.uint8)

        rounds, chance = 1 if pytestconfig.getoption("tiny") else rounds, random.Random(0)
        sides = [None, *peers]  # None is ours
        turns = iter([name for _ in range(rounds) for name in chance.sample(sides, len(sides))])

        def peers_turn():
            while name := next(turns, None):
                tidy()
                start = time.perf_counter()
                kept.append(peers[name]())
                times[name].append(time.perf_counter() - start)
            tidy()

        benchmark.pedantic(lambda: kept.append(ours()), setup=peers_turn, rounds=rounds)
        peers_turn()
        fastest = min(times, key=lambda name: statistics.median(times[name]))
        our_rates = [cases / seconds for seconds in benchmark.stats.stats.data]
        peer_rates = [(peer_cases or cases) / seconds for seconds in times[fastest]]
        beside = fastest + (f", the fastest of {', '.join(peers)}" if len(peers) > 1 else "")
        record_ratio(work, beside, cases, our_rates, peer_rates, **target)

    return run


@pytest.fixture
def record_ratio(benchmark):
    """Keep a comparison with the benchmark's result, for report.py."""

    def record(work, beside, cases, ours, peer, **target):
        ratios = [our / their for our, their in zip(ours, peer, strict=True)]
        benchmark.extra_info.update(
            work=work,
            beside=beside,
            cases=cases,
            ours=statistics.median(ours),
            peer=statistics.median(peer),
            ratios=ratios,
            target=target,
        )

    return record
