"""Stores that release 0.1.0 wrote, now that ranges and kernels differ in their last bits."""

import json
from dataclasses import replace

import pytest

import sweep
from sweep.mechanics.scratch import Scratch
from sweep.store.manifest import INDEX
from sweep.store.metadata import publish
from sweep.store.places import place_of
from sweep.store.reader import finished_store
from tests.store.small import FORMAT_1, assert_holds, other_last_bits, run, study, unpack_log_store
from tests.studies import files

CHUNK = "deflection/c/0/0/0/0/0"


@pytest.fixture
def store(tmp_path):
    with other_last_bits():
        yield unpack_log_store(tmp_path / "s.zarr")


def test_running_a_config_again_leaves_its_store_as_it_is(store, cli):
    assert (finished_store(store).study.spans != study("log").spans).any()
    before = files(store)
    assert "already there" in cli("run", FORMAT_1 / "log.toml", "-o", store).out
    assert files(store) == before


def test_repair_writes_only_what_is_damaged_and_keeps_the_format(store):
    before = files(store)
    (store / CHUNK).unlink()
    (store / "span/c/0").unlink()
    assert len(sweep.verify(store, repair=True)) == 2
    changed = {key for key, content in files(store).items() if content != before[key]}
    assert changed == {CHUNK, "zarr.json", "index/zarr.json", "index/blocks/c/0/0"}
    assert sweep.verify(store).empty
    assert sweep.info(store)["format_version"] == 1


def test_a_foreign_chunk_that_the_index_vouches_for_is_found(store):
    found, place = finished_store(store), place_of(store)
    (store / ".sweep").mkdir()
    array, index = found.manifest.arrays["deflection"], found.coordinate(INDEX)
    foreign = array.encode(found.read(0, ["deflection"])["deflection"] * 1.001, Scratch())
    index[0, found.columns.index("deflection:crc32c")] = array.write_chunk(place, [0] * 5, foreign)
    checksums = found.manifest.checksums | {INDEX: found.manifest.arrays[INDEX].write(place, index)}
    publish(place, replace(found.manifest, checksums=checksums))
    faults = sweep.verify(store, repair=True)
    assert faults[["file", "state"]].values.tolist() == [[CHUNK, "not what its study gives"]]
    assert_holds(sweep.open(store), "log")


@pytest.mark.parametrize("finished", [False, True])
def test_an_unfinished_or_overwritten_store_is_written_in_the_new_format(store, finished):
    if not finished:
        root = json.loads((store / "zarr.json").read_text())
        root["attributes"]["status"] = "running"
        (store / "zarr.json").write_text(json.dumps(root))
    assert run("log", store, overwrite=finished) == study("log").cases
    assert sweep.info(store)["format_version"] == 3
