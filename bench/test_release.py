"""Beside earlier releases, unpacked from the git history. Each side is a process of its own."""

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

FIRST_RELEASE, LAST_RELEASE = "738bcc0", "88497a0"
# Each with the share of the last release's time that it may take.
FIRST_RUNS = {
    "section IPE300": 0.333,
    "beam configs/continuous-beams.toml": 0.333,
    "table configs/sawn-joists.toml": 0.333,
    "run configs/quickstart.toml": 1,
}
POINT = {"type": "point", "value": "9 kN", "at": 0.4}
WEIGHT = {"type": "self_weight"}
PLACES = {"from": 0.1, "to": 0.9, "count": 2000}
UNLIKE = [{"type": "spring", "at": n / 2, "stiffness": f"{10 ** (n % 4)} MN/m"} for n in range(12)]
BY_LENGTH = {
    "supports": "propped",
    "loads": [UNIFORM, {"type": "point", "value": "9 kN", "at": "0.7 m"}],
}
# Studies that have no curves, or are too small for them.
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
# It answers each config on a line with the least of three times, and the sum of the deflections.
TIMER = """
import json, sys, time, sweep
for line in sys.stdin:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        results = sweep.evaluate(json.loads(line))
        times.append(time.perf_counter() - start)
    print(json.dumps([min(times), float(results.deflection.sum())]), flush=True)
"""


def environment(tree, cache):
    paths = os.pathsep.join([str(tree), str(tree / "kernels")])
    unset = "PYTHONDONTWRITEBYTECODE", "SWEEP_COMPILE"
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    return kept | {"PYTHONPATH": paths, "NUMBA_CACHE_DIR": str(cache)}


def first_run(tree, words, folder):
    """The seconds that a command takes with an empty cache."""
    shutil.copytree(tree / "configs", folder / "configs")
    command, given = [sys.executable, "-m", "sweep"], environment(tree, folder / "cache")
    subprocess.run(
        [sys.executable, "-m", "compileall", "-q", "sweep", "kernels"], cwd=tree, env=given
    )
    start = time.perf_counter()
    done = subprocess.run([*command, *words.split()], cwd=folder, env=given, capture_output=True)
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
    """The first release's tree and environment."""
    tree = unpacked(FIRST_RELEASE, pytestconfig, tmp_path_factory)
    return tree, environment(tree, tree / "cache")


@pytest.mark.parametrize("words", FIRST_RUNS)
def test_first_run(benchmark, record_ratio, pytestconfig, tmp_path_factory, scratch, words):
    last, root = unpacked(LAST_RELEASE, pytestconfig, tmp_path_factory), pytestconfig.rootpath
    theirs, ours = first_run(last, words, scratch / "theirs"), []
    benchmark.pedantic(lambda: ours.append(first_run(root, words, scratch / "ours")))
    work = f"`sweep {words}` with an empty kernel cache"
    record_ratio(work, "release 0.2.5", 1, [1 / ours[0]], [1 / theirs], within=FIRST_RUNS[words])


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
    config = benchmark_config(*SOLVED[name])
    cases = load_study(config).cases

    def timed(process):
        print(json.dumps(config), file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    ours, theirs = [], []
    assert timed(timers[0])[1] == pytest.approx(timed(timers[1])[1], rel=1e-10)
    benchmark.pedantic(
        lambda: ours.append(cases / timed(timers[0])[0]),
        setup=lambda: theirs.append(cases / timed(timers[1])[0]),
        rounds=11,
    )
    work = f"`sweep.evaluate` without curves, {name}"
    record_ratio(work, "release 0.1.0", cases, ours, theirs, faster=1)
