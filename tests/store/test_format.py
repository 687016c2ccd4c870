"""A store is ordinary Zarr, and says what it is."""

import json
import shutil
import warnings

import numpy as np
import pytest
import xarray as xr
import zarr

import sweep
from sweep.store.arrays import ZarrArray
from sweep.store.places import WORKSPACE, place_of
from tests.studies import ROOT, files, mixed, write

FORMAT_1 = ROOT / "tests/store/format-1"


@pytest.mark.parametrize("output", [{}, {"dtype": "float32", "compression": "zstd"}])
@pytest.mark.parametrize("options", [{}, {"consolidated": False}])
def test_plain_xarray_opens_a_store_quietly(tmp_path, output, options):
    write(mixed(output=output), tmp_path / "s.zarr")
    with warnings.catch_warnings(action="error"):
        plain = xr.open_zarr(tmp_path / "s.zarr", **options).load()
    xr.testing.assert_equal(plain, sweep.evaluate(mixed(output=output)))
    xr.testing.assert_identical(plain, sweep.open(tmp_path / "s.zarr"))
    assert plain.deflection.dtype == output.get("dtype", "float64")


def test_a_store_records_its_config_and_versions(tmp_path):
    attributes = sweep.run(mixed(), tmp_path / "s.zarr").attrs
    assert json.loads(attributes["config"]) == mixed()
    assert (attributes["format_version"], attributes["product_version"]) == (3, sweep.__version__)
    labels = zarr.open_group(tmp_path / "s.zarr", mode="r")["study/sections_labels"][:3]
    assert labels.tolist() == ["IPE200", "IPE400", "HEB300"]


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("dtype", ["float64", "float32", "int64", "string"])
@pytest.mark.parametrize("chunk", [(2, 4), (3, 7), (1, 3)])
def test_our_chunks_are_those_of_zarrs_own_writer(tmp_path, chunk, dtype, compressed):
    values = np.random.default_rng(1).normal(size=(5, 7)) * 1000
    values = (
        (values.astype(str).astype(object) + "×") if dtype == "string" else values.astype(dtype)
    )
    array = ZarrArray("ours", (5, 7), chunk, dtype, compressed=compressed)
    (tmp_path / WORKSPACE).mkdir()
    array.write(place_of(tmp_path), values)
    (tmp_path / "theirs").mkdir()
    (tmp_path / "theirs/zarr.json").write_text(json.dumps(array.metadata()))
    zarr.open_array(tmp_path / "theirs", mode="r+")[:] = values
    assert len(files(tmp_path / "ours/c")) > 1
    assert files(tmp_path / "ours/c") == files(tmp_path / "theirs/c")


def test_the_stated_size_is_close_to_the_real_one(cli, tmp_path):
    config, store = ROOT / "configs/timber.toml", tmp_path / "t.zarr"
    stated = cli("run", config, "-o", store, "--dry-run").out.splitlines()[1].split()
    assert cli("run", config, "-o", store).code == 0
    sizes = [file.stat().st_size for file in store.rglob("*") if file.is_file()]
    shutil.rmtree(store)
    assert (float(stated[1]), stated[2]) == (pytest.approx(sum(sizes) / 1e6, rel=0.005), "MB")
    assert int(stated[4]) == len(sizes)


def test_a_newer_format_is_refused_with_the_cure(tmp_path):
    write(mixed(), tmp_path / "s.zarr")
    root = json.loads((tmp_path / "s.zarr/zarr.json").read_text())
    root["attributes"] |= {"format_version": 4, "product_version": "9.0"}
    del root["consolidated_metadata"]
    (tmp_path / "s.zarr/zarr.json").write_text(json.dumps(root))
    for action in (sweep.open, sweep.count, lambda path: write(mixed(), path, overwrite=True)):
        with pytest.raises(sweep.SweepError, match=r"has format 4.*upgrade shear-sweep to 9\.0"):
            action(tmp_path / "s.zarr")


def test_a_store_of_format_1_opens_whole(tmp_path):
    shutil.unpack_archive(FORMAT_1 / "store.zip", tmp_path)
    store = tmp_path / "store.zarr"
    opened = sweep.open(store).load()
    xr.testing.assert_identical(opened, xr.open_zarr(store))
    assert dict(opened.deflection.sizes) == {
        "beam": 3, "shear_model": 2, "material": 2, "section": 5, "span": 4,
    }  # fmt: skip
    assert len(opened.data_vars) == 14
    assert sweep.verify(store).empty
    assert sweep.count(store, 0.1) == int((opened.shear_fraction > 0.1).sum()) > 0
    # Its record of the study still means the same: results can be recomputed from it.
    shutil.rmtree(store / "deflection/c")
    sweep.verify(store, repair=True)
    xr.testing.assert_allclose(sweep.open(store), opened, rtol=1e-9, atol=0)
    xr.testing.assert_allclose(sweep.evaluate(FORMAT_1 / "study.toml"), opened, rtol=1e-9, atol=0)


@pytest.mark.parametrize(
    "fixture", sorted(FORMAT_1.parent.glob("format-*/store.zip")), ids=lambda path: path.parent.name
)
def test_the_store_of_each_format_is_that_of_its_config(tmp_path, fixture):
    shutil.unpack_archive(fixture, tmp_path)
    store, config = tmp_path / "store.zarr", fixture.with_name("study.toml")
    before = files(store)
    opened = sweep.run(config, store)
    assert files(store) == before
    assert str(opened.format_version) == fixture.parent.name.split("-")[1]
    xr.testing.assert_allclose(sweep.evaluate(config), opened, rtol=1e-9, atol=0)


@pytest.mark.parametrize("name", ["format-3", "format-3-layered"])
def test_a_record_of_format_3_still_gives_its_results(tmp_path, name):
    shutil.unpack_archive(FORMAT_1.with_name(name) / "store.zip", tmp_path)
    store = tmp_path / "store.zarr"
    opened = sweep.open(store).load()
    xr.testing.assert_identical(opened, xr.open_zarr(store))
    shutil.rmtree(store / "utilisation/c")
    sweep.verify(store, repair=True)
    xr.testing.assert_allclose(sweep.open(store), opened, rtol=1e-9, atol=0)
