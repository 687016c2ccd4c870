"""Stores that a 0.2 release wrote, now that the record is longer and the last bits differ."""

import json
import shutil
import tomllib

import pytest
import xarray as xr

import sweep
from tests.store.small import other_last_bits
from tests.studies import ROOT, files

CONFIG = ROOT / "tests/store/format-2/study.toml"


@pytest.fixture
def store(tmp_path):
    shutil.unpack_archive(CONFIG.with_name("store.zip"), tmp_path)
    with other_last_bits():
        yield tmp_path / "store.zarr"


def mend(store, how):
    if how == "run":
        sweep.run(CONFIG, store)
    else:
        assert not sweep.verify(store, repair=True).empty


def assert_sound(store, version, released):
    assert sweep.verify(store).empty
    opened = sweep.open(store)
    assert opened.format_version == version
    xr.testing.assert_allclose(opened, released, rtol=1e-9, atol=0)
    assert sweep.count(store, 0.1) == int((opened.shear_fraction > 0.1).sum()) > 0


@pytest.mark.parametrize("how", ["run", "repair"])
@pytest.mark.parametrize("lost", ["deflection/c", "index/blocks/c"])
def test_a_finished_store_is_mended_in_its_own_format(store, how, lost):
    released, before = sweep.open(store).load(), files(store)
    for key in (lost, "depth/c"):
        shutil.rmtree(store / key)
    mend(store, how)
    assert files(store).keys() == before.keys()
    assert files(store) != before
    assert_sound(store, 2, released)


@pytest.mark.parametrize("how", ["run", "repair"])
def test_an_unfinished_store_is_finished_in_the_new_format(store, how):
    released, root = sweep.open(store).load(), json.loads((store / "zarr.json").read_text())
    root["attributes"]["status"] = "running"
    (store / "zarr.json").write_text(json.dumps(root))
    shutil.rmtree(store / "frequency/c")
    mend(store, how)
    assert_sound(store, 3, released)


def test_a_store_without_its_manifest_is_still_known_by_its_record(store):
    released = sweep.open(store).load()
    for key in ("zarr.json", "index/zarr.json"):
        (store / key).write_text("{")
    mend(store, "run")
    assert_sound(store, 3, released)


def test_its_method_was_auto(store):
    config, before = tomllib.loads(CONFIG.read_text("utf-8")), files(store)
    config["output"]["method"] = "auto"
    sweep.run(config, store)
    config["output"]["method"] = "solver"
    with pytest.raises(sweep.SweepError, match=r"different study \(other output\)"):
        sweep.run(config, store)
    assert files(store) == before
