"""Kernels as plain Python: the same bits, and the change to compiled ones."""

import importlib.util
import math
import os
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

import sweep
from sweep.mechanics.cancelling import cancel_with
from sweep_kernels import jit
from tests.mechanics.shortcuts import studies as s
from tests.studies import BEAMS, ROOT, files, finish, mixed

TWO = {"from": "2 m", "to": "7 m", "count": 2}
FLANGED = {
    "depth": "310 mm",
    "width": "170 mm",
    "web_thickness": "7 mm",
    "flange_thickness": "11 mm",
}
SHAPES = [
    {"catalogue": ["IPE200", "HEB300"]},
    *({"shape": shape} | FLANGED for shape in ("i", "tee", "box")),
    {"shape": "circle", "diameter": "130 mm"},
    {"shape": "rectangle", "width": "90 mm", "depth": "310 mm"},
]
STRESSES = ["deflection", "bending_stress", "shear_stress"]
PEAKS = [*STRESSES, "shear_fraction", "position", "frequency", "end_reaction"]
PATTERNED = s.continuous(2, s.DEAD, s.LIVE, s.SINKING) | {"taper": s.TAPER, "name": "patterned"}


def study(variables, **changes):
    steel = {"span": TWO, "material": [{"library": "S355"}], "beam": BEAMS[:1]}
    return mixed(**steel | changes, output={"variables": variables})


# By the folder of kernels that each is for.
STUDIES = {
    "sections": study(STRESSES, section=SHAPES, shear_model=["energy", "cowper", "peak"]),
    "elasticity": study(STRESSES, section=SHAPES[:1] + SHAPES[-2:], shear_model="elasticity"),
    "force_method": study(
        PEAKS, section=SHAPES[-1:], shear_model="energy", beam=[*BEAMS, PATTERNED]
    ),
    "interpolation: curves": s.rectangles(s.continuous(2, s.UNIFORM), 3, 3, span=TWO),
    "interpolation: surfaces": s.rectangles(s.continuous(2, s.POINT, s.WEIGHT), 2, span="6 m"),
}
SCRIPT = """
import pickle, sweep
from pathlib import Path
from tests.engine.test_interpreter import STUDIES, answers
Path("found").write_bytes(pickle.dumps({name: answers(name) for name in STUDIES}))
sweep.run(STUDIES["sections"], "s.zarr")
"""


def answers(name):
    found = {key: values.values.tobytes() for key, values in sweep.evaluate(STUDIES[name]).items()}
    if name.startswith("interpolation"):
        found["count"] = str(sweep.count(STUDIES[name], shear_above=0.1))
    return found


@pytest.fixture(scope="module")
def interpreted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("interpreted")
    paths = os.pathsep.join([str(ROOT), *sys.path])
    given = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": paths}
    strict = [sys.executable, "-W", "error::RuntimeWarning", "-c", SCRIPT]
    result = finish(strict, cwd=folder, env=given)
    assert result.returncode == 0, result.stderr
    return folder


@pytest.mark.parametrize("name", STUDIES)
def test_the_interpreter_gives_the_compilers_bits(interpreted, name):
    found, wanted = pickle.loads((interpreted / "found").read_bytes())[name], answers(name)
    assert [key for key in wanted if found[key] != wanted[key]] == []


def test_the_interpreter_writes_the_same_store(interpreted, tmp_path):
    sweep.run(STUDIES["sections"], tmp_path / "s.zarr")
    assert files(interpreted / "s.zarr") == files(tmp_path / "s.zarr")


SOURCE = """
from sweep_kernels.jit import inner, kernel
@inner
def step(count):
    return count + 1
@kernel
def add(totals, steps):
    for _ in range(steps):
        totals[0] = step(totals[0])
"""


@pytest.fixture
def as_for_users(monkeypatch, tmp_path):
    monkeypatch.setenv("SWEEP_COMPILE", "auto")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "adding.py").write_text(SOURCE)
    spec = importlib.util.spec_from_file_location("adding", tmp_path / "adding.py")
    monkeypatch.setitem(sys.modules, "adding", importlib.util.module_from_spec(spec))
    spec.loader.exec_module(sys.modules["adding"])
    return sys.modules["adding"].add


def test_long_work_on_small_arrays_is_begun_again_compiled(as_for_users):
    totals = np.zeros(1)
    as_for_users(totals, 3)
    as_for_users(totals, 10**8)  # minutes for the interpreter
    assert totals[0] == 10**8 + 3


def test_arrays_that_overlap_do_so_for_the_interpreter(as_for_users):
    @jit.kernel
    def running_sum(earlier, later):
        for index in range(len(later)):
            later[index] += earlier[index]

    values = np.ones((6, 2), order="F")
    running_sum(values[:0:-1, 1], values[-2::-1, 1])
    assert values.T.tolist() == [[1] * 6, [6, 5, 4, 3, 2, 1]]


def test_what_python_refuses_gets_the_compilers_answer(as_for_users):
    @jit.kernel
    def root(values):
        values[1] += 1
        return math.sqrt(values[0])

    values = np.array([-1.0, 0.0])
    assert math.isnan(root(values))
    assert values[1] == 1


def test_a_cancelled_task_stops_interpreting(as_for_users):
    import sweep.engine.evaluator  # noqa: F401

    cancelled, totals = threading.Event(), np.zeros(1)
    cancelled.set()
    with ThreadPoolExecutor(1, initializer=cancel_with, initargs=[cancelled]) as pool:
        assert pool.submit(as_for_users, totals, 10**8).exception() is not None
    assert totals[0] < 1000


def test_someone_who_keeps_running_small_jobs_gets_compiled_kernels(as_for_users, tmp_path):
    code = """
import time, numpy, adding
start = time.thread_time()
while time.thread_time() < start + 0.08:
    adding.add(numpy.zeros(1), 10_000)
"""
    given, kept = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}, []
    while len(kept) < 12 and not any(kept):
        assert finish([sys.executable, "-c", code], cwd=tmp_path, env=given).returncode == 0
        kept.append(bool(list(tmp_path.glob("cache/*/*.nbc"))))
    assert (kept[0], kept[-1]) == (False, True)
