"""The kernels' cache under faults."""

import builtins
import importlib.util
import io
import os
import sys
import tempfile

import numba
import pytest

from sweep_kernels import compiler, helpers

SOURCE = "from sweep_kernels.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def started(tmp_path, monkeypatch):
    """A function that gives a kernel as a new process would find it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "doubling.py").write_text(SOURCE)

    def start():
        spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        return module.double

    return start


def flipped(content):
    at = content.index(b"ELF") + 200 if b"ELF" in content else len(content) // 2
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda old: b"", lambda old: old[:-9], lambda old: bytes(len(old)), flipped]
)
def test_a_damaged_cache_is_rebuilt(started, tmp_path, damage):
    assert started()(4) == 8
    (file,) = tmp_path.glob("__pycache__/*.nb?")
    file.write_bytes(damaged := damage(file.read_bytes()))
    assert started()(4) == 8
    rebuilt = file.read_bytes(), file.stat().st_mtime_ns
    assert started()(4) == 8
    assert (file.read_bytes(), file.stat().st_mtime_ns) == rebuilt
    assert rebuilt[0] != damaged


def test_the_entry_of_another_signature_is_never_run(started, tmp_path):
    double = started()
    assert (double(4), double(0.25)) == (8, 0.5)
    one, other = tmp_path.glob("__pycache__/*.nbc")
    contents = one.read_bytes(), other.read_bytes()
    one.write_bytes(contents[1]), other.write_bytes(contents[0])
    double = started()
    assert (double(4), double(0.25)) == (8, 0.5)


def test_a_read_only_folder_is_tried_once(started, monkeypatch):
    # On Windows the folder looks writable, and `tempfile` takes each refusal for a taken name.
    refusals = []

    def refusing(real):
        def attempt(path, mode="r", *more, **options):
            if mode in ("r", "rb"):
                return real(path, mode, *more, **options)
            refusals.append(path)
            raise PermissionError(13, "Access is denied")

        return attempt

    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("this would hang"))
        patch.setattr(io, "open", refusing(io.open))
        patch.setattr(builtins, "open", refusing(builtins.open))
        patch.setattr(os, "mkdir", lambda *_, **__: None)
        assert started()(4) == 8
    assert 0 < len(refusals) < 5


def test_a_full_disk_costs_only_the_cache(started, tmp_path, monkeypatch):
    def full(*paths):
        raise OSError(28, "No space left on device")

    double = started()
    monkeypatch.setattr(os, "replace", full)
    assert double(4) == 8
    assert not [file for file in tmp_path.glob("__pycache__/*") if file.suffix != ".pyc"]


def test_a_helper_compiles_what_is_missing(started, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    double = started()
    helper = helpers.Helper(compiler.first_missing(lambda: double(4)))
    helper.wait()
    assert len(list(tmp_path.glob("__pycache__/*.nbc"))) == 1
    assert started()(4) == 8


def test_a_helper_that_cannot_start_costs_only_time(started, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python-that-is-gone"))
    double = started()
    helper = helpers.Helper(compiler.first_missing(lambda: double(4)))
    helper.wait(), helper.stop()
    assert double(4) == 8
    monkeypatch.setattr(sys, "executable", "C:/Program Files/Rhino 8/Rhino.exe")
    assert not helpers.can_start()
