"""How the kernels are compiled, cached and imported."""

import os
import platform
import re
import sys

import numba
import numpy as np
import pytest
from numba.core.codegen import JITCodeLibrary

import sweep
from sweep_kernels import jit
from sweep_kernels.force_method import minors, peaks, scans
from sweep_kernels.force_method.tiles import LANES
from sweep_kernels.interpolation.fill import fill_in_runs
from tests.studies import command, finish, mixed, write

PACKED = {"x86_64": r"v?{0}pd\s", "aarch64": r"f{0}\s+v\d+\.2d", "arm64": r"f{0}(\.2d|\s+v\d+\.2d)"}


VECTOR, LINES = np.empty(0), np.empty((0, 0))
RUN, FOUR, STRIP = (0, 1), (VECTOR,) * 4, (VECTOR, 1, 0, 1, True)
LOOPS = {
    "closed form": (scans.fill_strip, (STRIP, LINES, RUN, FOUR), "div"),
    "one array of it": (scans.fill_strip_of_one, (STRIP, LINES, RUN, 3, VECTOR), "div"),
    "peak": (peaks._refine, (VECTOR, VECTOR, 1), "div"),
    "frequency": (minors.cross_step, (VECTOR, 1.0, 1.0, 1.0, 1, 1), "mul"),
    "curve": (fill_in_runs.py_func, (np.int32(LINES), LINES, LINES, LINES, RUN, FOUR), "div"),
}


@pytest.mark.skipif(platform.machine() not in PACKED, reason="unknown instruction set")
@pytest.mark.parametrize("name", LOOPS)
def test_the_inner_loops_use_vector_instructions(name):
    # Cached code cannot be inspected, so compile again for the types that a sweep uses.
    kernel, arguments, operation = LOOPS[name]
    fresh = numba.njit(_nrt=False, **jit.OPTIONS)(kernel)  # they all borrow their arrays
    types = tuple(map(numba.typeof, arguments))
    fresh.compile(types)
    assert re.search(PACKED[platform.machine()].format(operation), fresh.inspect_asm(types))


def test_a_wide_loop_asks_for_the_widest_vectors_and_gets_the_same_bits():
    work, found = np.random.default_rng(0).random(minors.SIZE), []
    for options in (jit.OPTIONS, jit.WIDE_OPTIONS):
        fresh, own = numba.njit(**options)(minors.cross_step), work.copy()
        fresh(own, 0.5, 1.0, 1.0, 1, LANES - 3)
        found.append(("prefer-vector-width" in fresh.inspect_llvm(fresh.signatures[0]), own))
    assert [asks for asks, _ in found] == [False, True]
    assert found[0][1].tobytes() == found[1][1].tobytes() != work.tobytes()


def test_only_a_kernel_gets_machine_code(monkeypatch):
    @jit.inner
    def ones(count):
        if count < 0:
            raise ValueError("too few")
        return np.ones(count)

    @jit.inner(allocates=False)
    def twice(values):
        return 2 * values[0]

    made, real = [], JITCodeLibrary._finalize_specific
    monkeypatch.setattr(
        JITCodeLibrary, "_finalize_specific", lambda one: made.append(one.name) or real(one)
    )
    outer = numba.njit(**jit.OPTIONS)(lambda count: twice(ones(count)))
    assert outer(3) == 2
    assert [name.rpartition(".")[2] for name in made if "test_only" in name] == ["<lambda>"]
    with pytest.raises(ValueError, match="too few"):
        outer(-1)


def test_editing_a_callee_in_another_file_is_not_served_from_the_cache(tmp_path):
    head = "from sweep_kernels.jit import kernel\n"
    (tmp_path / "outer.py").write_text(
        head + "from inner import inner\n@kernel\ndef outer():\n    return inner()\n"
    )
    for value in (1, 22):
        (tmp_path / "inner.py").write_text(head + f"@kernel\ndef inner():\n    return {value}\n")
        code = "import outer; print(outer.outer())"
        assert finish([sys.executable, "-c", code], cwd=tmp_path).stdout == f"{value}\n"


def imported(*arguments):
    result = finish(command(*arguments), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert result.returncode == 0
    return {line.split("|")[-1].strip().split(".")[0] for line in result.stderr.splitlines()}


def test_help_imports_no_heavy_library():
    heavy = {"numpy", "numba", "xarray", "dask", "zarr", "pandas", "matplotlib", "pydantic"}
    modules = imported("--help")
    assert "typer" in modules
    assert not modules & heavy


@pytest.mark.parametrize(
    "asked", [("query", "--where", "section = IPE*", "--limit", 3), ("info",), ("verify",)]
)
def test_reading_a_store_does_not_load_the_compiler(tmp_path, asked):
    write(mixed(), tmp_path / "s.zarr")
    modules = imported(asked[0], tmp_path / "s.zarr", *asked[1:])
    assert "numpy" in modules
    assert not modules & {"numba", "llvmlite"}


def test_a_second_run_compiles_nothing():
    sweep.evaluate(mixed())
    code = f"""
from numba.core.event import install_recorder
import sweep
with install_recorder("numba:run_pass") as passes:
    sweep.evaluate({mixed()!r})
print(len(passes.buffer))
"""
    assert finish([sys.executable, "-c", code]).stdout == "0\n"
