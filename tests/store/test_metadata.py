"""Damaged metadata gives the right answer or a refusal, and running again mends it."""

import json
import random
import shutil
from contextlib import suppress

import pytest
import xarray as xr

import sweep
from sweep.store.reader import finished_store
from tests.store.small import CONFIGS, above, assert_holds, expected, run, unpack_log_store
from tests.studies import files

pytestmark = pytest.mark.filterwarnings("ignore:Consolidated metadata")


@pytest.fixture(params=["steel", "log"], ids=["format 2", "format 1"])
def name(request):
    return request.param


@pytest.fixture
def store(tmp_path, name):
    path = tmp_path / "s.zarr"
    unpack_log_store(path) if name == "log" else run(name, path)
    return path


def flipped(content, chance):
    content = bytearray(content)
    content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
    return bytes(content)


def meaning(store):
    """All that an answer is made from, but the chunks, which the index's checksums pin."""
    found = finished_store(store)
    arrays = [(one.shape, one.chunk, one.dtype) for one in found.manifest.arrays.values()]
    return found.fields, found.columns, found.manifest.checksums, arrays


def test_a_changed_shape_changes_no_answer(store, name):
    sound, spans = files(store), expected(name).span.size
    root = json.loads(sound["zarr.json"])
    root["consolidated_metadata"]["metadata"]["deflection"]["shape"][-1] = spans - 1
    (store / "zarr.json").write_text(json.dumps(root))
    assert sweep.count(store, 0.05) == above(name)
    assert sweep.verify(store, repair=True).file.tolist() == ["zarr.json"]
    assert_holds(xr.open_zarr(store), name)


def test_a_flipped_bit_in_any_metadata_file_changes_no_answer(store, name):
    sound, right, chance = files(store), meaning(store), random.Random(3)
    keys = sorted(key for key in sound if key.endswith("zarr.json"))
    for key in keys + ["zarr.json"] * 40:
        (store / key).write_bytes(flipped(sound[key], chance))
        with suppress(sweep.SweepError):
            assert meaning(store) == right, key
        (store / key).write_bytes(sound[key])
    for key in keys:
        (store / key).write_bytes(flipped(sound[key], chance))
    run(name, store)
    assert_holds(xr.open_zarr(store, consolidated=False), name)
    assert sweep.verify(store).empty


@pytest.mark.parametrize("pattern", ["zarr.json", "index/zarr.json", "**/zarr.json"])
def test_running_again_mends_truncated_metadata(store, name, pattern):
    attributes = sweep.open(store).attrs
    for path in store.glob(pattern):
        path.write_bytes(path.read_bytes()[:9])
    with pytest.raises(sweep.SweepError, match=r"different study|study is unknown"):
        run("timber", store)
    run(name, store)
    assert_holds(xr.open_zarr(store), name)
    assert xr.open_zarr(store).config == attributes["config"]
    assert sweep.verify(store).empty


def test_a_format_that_only_a_flipped_bit_makes_newer_is_refused_and_mended(store, name):
    root = json.loads((store / "zarr.json").read_text())
    root["attributes"]["format_version"] = 7
    (store / "zarr.json").write_text(json.dumps(root))
    with pytest.raises(sweep.SweepError, match=r"has format 7.*run its config again"):
        sweep.open(store)
    run(name, store)
    assert_holds(sweep.open(store), name)


def test_a_store_survives_a_users_variable_and_keeps_it(store, name):
    opened = sweep.open(store)
    ratio = (opened.deflection / opened.span).load()
    ratio.to_dataset(name="ratio").assign_attrs(author="me").to_zarr(store, mode="a")
    assert sweep.count(store, 0.05) == above(name)
    assert sweep.verify(store).empty
    assert run(name, store) == 0
    assert xr.open_zarr(store).attrs == opened.attrs | {"author": "me"}
    shutil.rmtree(store / "deflection/c")
    (store / "zarr.json").unlink()
    sweep.verify(store, repair=True)
    xr.testing.assert_equal(xr.open_zarr(store).ratio, ratio)
    kept = files(store / "ratio")
    run("other", store, overwrite=True)
    assert files(store / "ratio") == kept
    assert_holds(xr.open_zarr(store), "other")  # it no longer fits the axes, and is not listed


def test_a_users_variable_is_never_taken_for_one_of_ours(store, name):
    xr.Dataset({"position": ("mine", [1.0, 2.0])}).to_zarr(store, mode="a")
    assert "position" not in sweep.open(store)
    with pytest.raises(sweep.SweepError, match="position in it is not ours"):
        run("other", store, overwrite=True)
    assert xr.open_zarr(store).position.values.tolist() == [1, 2]


def test_a_store_opens_as_a_tree(tmp_path):
    sweep.run(CONFIGS["other"], tmp_path / "s.zarr")
    tree = xr.open_datatree(tmp_path / "s.zarr", engine="zarr").load()
    assert_holds(tree.to_dataset(), "other")
    assert tree["study/sections_labels"].values.tolist() == ["IPE200", "IPE400"]


@pytest.mark.parametrize("consolidated", [True, False])
def test_a_store_survives_being_written_back_whole(tmp_path, consolidated):
    store = tmp_path / "s.zarr"
    config = CONFIGS["other"] | {"material": [{"E": "9 GPa", "G": "1 GPa"}]}  # masses are blank
    before = sweep.run(config, store).load()
    whole = xr.open_zarr(store).load()
    whole.assign(twice=2 * whole.position).to_zarr(store, mode="a", consolidated=consolidated)
    assert list(files(store / "mass_per_length")) == ["zarr.json"]
    xr.testing.assert_identical(sweep.open(store), before)
    assert sweep.verify(store).empty
