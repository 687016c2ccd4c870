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
        "output": {{"variables": ["shear_deflection", "bending_moment"]}},
    }},
    workers=2,
)
print(round(results.shear_deflection.min().item(), 12), round(results.bending_moment.min().item()))
"""


@pytest.fixture
def empty(tmp_path):
    return os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "SWEEP_COMPILE": "auto"}


def test_a_large_job_says_once_that_it_compiles_and_the_next_does_not(tmp_path, empty):
    (tmp_path / "script.py").write_text(LARGE)
    for said in ("compiling the kernels, which can take a minute; later runs reuse them\n", ""):
        result = finish([sys.executable, "script.py"], cwd=tmp_path, env=empty)
        assert (result.stdout, result.stderr) == (f"{5000 * 4**2 / 8e6} {5000 * 4**2 // 8}\n", said)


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
    first, usual = finish(command(*asked), env=empty), cli(*asked)
    assert (first.stdout, first.stderr) == (usual.out, usual.err)
    assert not list(tmp_path.glob("cache/*/*.nbc"))
