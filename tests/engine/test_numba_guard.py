"""If Numba changes its private parts, the kernels are plain `njit`, and still right."""

import json
import os
import re
import sys
from pathlib import Path

import pytest

import sweep
import sweep_kernels
from tests.mechanics.shortcuts.studies import UNIFORM, rectangles
from tests.studies import finish

# Each leaves Numba itself working.
CHANGES = {
    "a name is gone": "from numba.core import codegen\ndel codegen.JITCodeLibrary",
    "a signature has changed": """
from numba.core import codegen
class Library(codegen.JITCodeLibrary):
    def __init__(self, codegen, name, new): ...
codegen.JITCodeLibrary = Library
""",
    "an option is renamed": """
import numba
def njit(*given, usual=numba.njit, **options):
    return usual(*given, **{key.replace("_nrt", "_gone"): on for key, on in options.items()})
numba.njit = njit
""",
}
KERNELS = """
import numpy as np
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import fma, load, store, where
@inner(allocates=False, wide=True)
def change(values):
    store(values, 0, where(load(values, 0) > 5, -1, fma(load(values, 0), 2, 1)))
@kernel(allocates=False)
def outer(values):
    change(values)
outer(values := np.arange(8.0))
print(values[4:].tolist())
"""


@pytest.fixture
def given(tmp_path):
    return os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}


@pytest.mark.parametrize("name", CHANGES)
def test_vectors_and_inner_functions_work_and_nothing_is_kept(tmp_path, given, name):
    (tmp_path / "script.py").write_text(CHANGES[name] + KERNELS)
    result = finish([sys.executable, "script.py"], cwd=tmp_path, env=given)
    assert result.stdout == "[9.0, 11.0, -1.0, -1.0]\n", result.stderr
    assert not list(tmp_path.glob("cache/*/*.nb?"))


def test_a_study_gives_the_same_bits(given):
    config = rectangles({"supports": "simple", "loads": [UNIFORM]}, 50, 101, output={})
    code = f"import sweep; print(sweep.evaluate({config!r}, workers=1).deflection.values.tolist())"
    code = CHANGES["a signature has changed"] + code
    result = finish([sys.executable, "-c", code], env=given | {"SWEEP_COMPILE": "auto"})
    assert json.loads(result.stdout) == sweep.evaluate(config).deflection.values.tolist()


def test_one_file_imports_what_is_private():
    packages = (Path(package.__file__).parent for package in (sweep, sweep_kernels))
    sources = [source for package in packages for source in package.rglob("*.py")]
    private = re.compile(r"numba\.(core|np|cpython)\b")
    users = [source.name for source in sources if private.search(source.read_text("utf-8"))]
    assert users == ["numba_internals.py"]
