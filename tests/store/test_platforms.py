"""What Windows does to a store, simulated, and the ways of asking for progress."""

import itertools
import ntpath
import os
import sys
from types import SimpleNamespace

import pytest

import sweep
from sweep.display import output_files, paths
from sweep.store import places
from tests.store.small import CONFIGS, assert_holds, run


def test_a_run_outlasts_a_scanner_that_holds_its_files(tmp_path, monkeypatch):
    calls, real = itertools.count(), os.replace

    def replace(source, target):
        if next(calls) % 3 == 0:
            error = PermissionError(13, "Access is denied")
            error.winerror = 5
            raise error
        real(source, target)

    run("timber", tmp_path / "s.zarr")
    monkeypatch.setattr(output_files, "RETRY_SECONDS", (0, 0))
    monkeypatch.setattr(os, "replace", replace)
    run("steel", tmp_path / "s.zarr", overwrite=True)
    assert next(calls) > 100
    assert_holds(sweep.open(tmp_path / "s.zarr"), "steel")


@pytest.mark.parametrize(
    "name", ["C://my dir/s.zarr", "file:///C:/my%20dir/s.zarr", "file://C:/my dir/s.zarr"]
)
def test_windows_paths_name_a_folder(name, monkeypatch):
    monkeypatch.setattr(paths, "sys", SimpleNamespace(platform="win32"))
    windows = SimpleNamespace(path=ntpath, fspath=os.fspath, PathLike=os.PathLike)
    monkeypatch.setattr(places, "os", windows)
    place = places.place_of(name)
    assert (type(place), place.address) == (places.Folder, r"C:\my dir\s.zarr")


def test_a_file_url_names_a_folder(tmp_path):
    url = (tmp_path / "my s.zarr").as_uri()
    assert_holds(sweep.run(CONFIGS["steel"], url), "steel")
    assert sweep.count(url) == sweep.count(tmp_path / "my s.zarr") == 12


@pytest.mark.parametrize("progress", [False, True])
def test_progress_may_be_a_switch(tmp_path, capsys, progress):
    sweep.run(CONFIGS["steel"], tmp_path / "s.zarr", progress=progress)
    assert sweep.verify(tmp_path / "s.zarr", progress=progress).empty
    assert not sys.stderr.isatty()
    assert capsys.readouterr().err.count("100%") == 2 * progress


def test_any_other_progress_is_refused_before_any_work(tmp_path):
    with pytest.raises(sweep.SweepError, match="progress is True, False or a function"):
        sweep.run(CONFIGS["steel"], tmp_path / "s.zarr", progress="yes")
    assert not (tmp_path / "s.zarr").exists()
