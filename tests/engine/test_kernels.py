"""How the kernels are compiled, cached and imported."""

import ast
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import sweep_kernels
from sweep_kernels import jit
from tests.studies import command, finish, mixed, write

SOURCES = sorted(Path(sweep_kernels.__file__).parent.rglob("*.py"))


def test_no_kernel_uses_a_power_which_python_would_round_otherwise():
    for source in SOURCES:
        for node in ast.parse(source.read_text()).body:
            marks = [ast.unparse(mark) for mark in getattr(node, "decorator_list", [])]
            if any(mark.startswith(("kernel", "inner")) for mark in marks):
                powers = [part for part in ast.walk(node) if isinstance(part, ast.Pow)]
                assert not powers, f"{source.name}: {node.name} should use `square` or `cube`"


def test_an_inner_function_may_allocate_raise_and_be_wide():
    @jit.inner
    def ones(count):
        if count < 0:
            raise ValueError("too few")
        return np.ones(count)

    @jit.inner(allocates=False, wide=True)
    def twice(values):
        return 2 * values[0]

    outer = jit.kernel(lambda count: twice(ones(count)))
    assert outer(3) == 2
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
