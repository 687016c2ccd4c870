"""What a user meets while the kernels' cache is empty."""

import os
import sys

import pytest

from tests.studies import ROOT, UNIFORM, command, finish

# It has no main guard, so a helper that ran it again would print twice.
LARGE = f"""
import sweep
results = sweep.evaluate(
    {{
        "span": {{"from": "4 m", "to": "9 m", "count": 20_000}},
        "section": [{{"shape": "rigidity", "EI": "1 MN*m2", "GA": "1 MN"}}],
        "beam": [{{"supports": "simple", "loads": [{UNIFORM!r}]}}],
    }},
    workers=2,
)
print(round(results.shear_deflection.min().item(), 12))
"""
# A kernel that takes some seconds to compile on any machine.
SLOW = """
import time, numpy, numba.extending, sweep_kernels.jit
def one(): return 1
numba.extending.overload(one)(lambda: time.sleep(2.1) or (lambda: 1))
@sweep_kernels.jit.kernel
def count(values): return len(values) * one()
print(count(numpy.ones(10**6)))
"""


@pytest.fixture
def empty(tmp_path):
    return os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "SWEEP_COMPILE": "auto"}


def test_a_large_job_is_compiled_without_running_the_script_again(tmp_path, empty):
    (tmp_path / "script.py").write_text(LARGE)
    result = finish([sys.executable, "script.py"], cwd=tmp_path, env=empty)
    assert result.stdout == f"{5000 * 4**2 / 8e6}\n", result.stderr
    assert list(tmp_path.glob("cache/*/*.nbc"))


def test_a_wait_is_announced_and_the_next_run_has_none(tmp_path, empty):
    (tmp_path / "script.py").write_text(SLOW)
    for said in ("compiling the kernels, which can take a minute; later runs reuse them\n", ""):
        result = finish([sys.executable, "script.py"], cwd=tmp_path, env=empty)
        assert (result.stdout, result.stderr) == ("1000000\n", said)


@pytest.mark.parametrize(
    "asked",
    [
        ("section", "IPE300"),
        ("beam", ROOT / "configs/continuous-beams.toml"),
        ("table", ROOT / "configs/sawn-joists.toml"),
    ],
    ids=lambda asked: asked[0],
)
def test_a_small_job_compiles_nothing_and_says_the_same(tmp_path, empty, cli, asked):
    first, usual = finish(command(*asked), env=empty, encoding="utf-8"), cli(*asked)
    assert (first.stdout, first.stderr) == (usual.out, usual.err)
    assert not list(tmp_path.glob("cache/*/*.nbc"))
