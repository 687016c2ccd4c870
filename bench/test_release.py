"""Beside the last release, unpacked from the git history. Each side is a process of its own."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import time

import pytest

from sweep.cli.bench.workloads import (
    ON_A_SPRING,
    SIMPLE,
    TWO_SPANS,
    UNIFORM,
    benchmark_config,
    continuous,
)
from sweep.inputs.config import load_study

LAST_RELEASE, BESIDE = "88497a0", "release 0.2.5"
# Each with the share of the last release's time that it may take.
FIRST_RUNS = {
    "section IPE300": 0.333,
    "beam configs/continuous-beams.toml": 0.333,
    "table configs/sawn-joists.toml": 0.333,
    "run configs/quickstart.toml": 1,
}
WARM_RUNS = [*list(FIRST_RUNS)[:3], "query configs/quickstart.toml --shear-above 10% --limit 5"]
POINT = {"type": "point", "value": "9 kN", "at": 0.4}
WEIGHT = {"type": "self_weight"}
PLACES = {"from": 0.1, "to": 0.9, "count": 2000}
UNLIKE = [{"type": "spring", "at": n / 2, "stiffness": f"{10 ** (n % 4)} MN/m"} for n in range(12)]
BY_LENGTH = {
    "supports": "propped",
    "loads": [UNIFORM, {"type": "point", "value": "9 kN", "at": "0.7 m"}],
}
# Studies that cannot be interpolated, or are too small for it.
SOLVED = {
    "a simple beam": (1000, SIMPLE),
    "two spans, mixed loads": (50_000, TWO_SPANS),
    "a beam on a spring": (2_000_000, ON_A_SPRING),
    "a load placed by length": (2_000_000, BY_LENGTH),
    "two spans, mixed loads and self-weight": (
        2_000_000,
        continuous(2, UNIFORM, POINT, WEIGHT),
    ),
    "a point load and self-weight": (2_000_000, SIMPLE | {"loads": [POINT, WEIGHT]}),
    "a load placed by length, on ten members": (50_000, BY_LENGTH, 2),
    "twelve unlike springs": (500_000, {"supports": UNLIKE, "loads": [UNIFORM, POINT]}),
    "2,000 places of a load": (180, {"supports": "simple", "loads": [POINT | {"at": PLACES}]}),
}
# It answers each count and config with the least of so many times, and the deflections' sum.
TIMER = """
import json, sys, time, sweep
for line in sys.stdin:
    times, (count, config) = [], json.loads(line)
    for _ in range(count):
        start = time.perf_counter()
        results = sweep.evaluate(config)
        times.append(time.perf_counter() - start)
    print(json.dumps([min(times), float(results.deflection.sum())]), flush=True)
"""


def environment(tree, cache):
    paths = os.pathsep.join([str(tree), str(tree / "kernels")])
    unset = "PYTHONDONTWRITEBYTECODE", "SWEEP_COMPILE"
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    return kept | {"PYTHONPATH": paths, "NUMBA_CACHE_DIR": str(cache)}


def seconds(tree, words, cache):
    """What a command takes as a whole process, with its kernels kept in `cache`."""
    folder, given = cache.with_name(f"{cache.name}-work"), environment(tree, cache)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(tree / "configs", folder / "configs")
    compiling = [sys.executable, "-m", "compileall", "-q", "sweep", "kernels"]
    subprocess.run(compiling, cwd=tree, env=given)
    start, command = time.perf_counter(), [sys.executable, "-m", "sweep", *words.split()]
    done = subprocess.run(command, cwd=folder, env=given, capture_output=True)
    assert done.returncode == 0, done.stderr
    return time.perf_counter() - start


def unpacked(commit, pytestconfig, tmp_path_factory):
    if pytestconfig.getoption("tiny"):
        pytest.skip("compiling a release takes half a minute")
    try:
        command = ["git", "archive", commit, "sweep", "kernels", "configs"]
        archive = subprocess.check_output(command, cwd=pytestconfig.rootpath)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"the git history does not hold {commit}")
    tree = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(tree, filter="data")
    return tree


@pytest.fixture(scope="module")
def release(pytestconfig, tmp_path_factory):
    """The release's tree and environment."""
    tree = unpacked(LAST_RELEASE, pytestconfig, tmp_path_factory)
    return tree, environment(tree, tree / "cache")


@pytest.mark.parametrize("words", FIRST_RUNS)
def test_first_run(benchmark, record_ratio, pytestconfig, release, scratch, words):
    theirs, ours = seconds(release[0], words, scratch / "theirs"), []
    benchmark.pedantic(lambda: ours.append(seconds(pytestconfig.rootpath, words, scratch / "ours")))
    work = f"`sweep {words}` with an empty kernel cache"
    record_ratio(work, BESIDE, 1, [1 / ours[0]], [1 / theirs], within=FIRST_RUNS[words])


@pytest.mark.parametrize("words", WARM_RUNS)
def test_warm_run(benchmark, record_ratio, pytestconfig, release, words):
    """Ours is as warm as a user's after a run or two: a small job may still be interpreted."""
    sides = [(pytestconfig.rootpath, release[0] / "our cache"), (release[0], release[0] / "cache")]
    for tree, cache in sides * 2:
        seconds(tree, words, cache)
    ours, theirs = [], []
    benchmark.pedantic(
        lambda: ours.append(1 / seconds(sides[0][0], words, sides[0][1])),
        setup=lambda: theirs.append(1 / seconds(sides[1][0], words, sides[1][1])),
        rounds=5,
    )
    record_ratio(f"`sweep {words}`, warm, as a whole process", BESIDE, 1, ours, theirs, faster=1)


@pytest.fixture(scope="module")
def timers(pytestconfig, release):
    """Our process and the release's, each waiting for configs."""
    command, pipes = (
        [sys.executable, "-c", TIMER],
        dict.fromkeys(("stdin", "stdout"), subprocess.PIPE),
    )
    with (
        subprocess.Popen(command, cwd=pytestconfig.rootpath, text=True, **pipes) as ours,
        subprocess.Popen(command, cwd=release[0], env=release[1], text=True, **pipes) as theirs,
    ):
        yield ours, theirs


@pytest.mark.parametrize("name", SOLVED)
def test_no_beam_is_slower(benchmark, record_ratio, timers, name):
    race_processes(benchmark, record_ratio, timers, benchmark_config(*SOLVED[name]), name, 11, 0.85)


def test_many_beam_tables(benchmark, record_ratio, timers):
    beams = [
        {"name": f"B{n}", "supports": "propped", "loads": [UNIFORM, POINT | {"at": 0.1 + n / 7000}]}
        for n in range(5000)
    ]
    config = benchmark_config(1000, sections=10) | {"beam": beams}
    race_processes(benchmark, record_ratio, timers, config, "5,000 `[[beam]]` tables", 5, 4)


def race_processes(benchmark, record_ratio, timers, config, name, rounds, target):
    cases = load_study(config).cases

    def timed(process, times):
        print(json.dumps([times, config]), file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    ours, theirs = [], []
    assert timed(timers[0], 1)[1] == pytest.approx(timed(timers[1], 1)[1], rel=1e-10)
    benchmark.pedantic(
        lambda: ours.append(cases / timed(timers[0], 3)[0]),
        setup=lambda: theirs.append(cases / timed(timers[1], 3)[0]),
        rounds=rounds,
    )
    record_ratio(f"`sweep.evaluate`, {name}", BESIDE, cases, ours, theirs, faster=target)
