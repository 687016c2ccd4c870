"""A damaged store gives the right answer or a refusal."""

import shutil

import numpy as np
import pytest
import xarray as xr

import sweep
from tests.studies import files, mixed, write

CHUNK = "shear_fraction/c/0/0/0/0/0"


def flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 4
    path.write_bytes(content)


HARMS = {
    "deleted": (lambda path: path.unlink(), "missing"),
    "truncated": (lambda path: path.write_bytes(path.read_bytes()[:-9]), "damaged"),
    "emptied": (lambda path: path.write_bytes(b""), "damaged"),
    "zeroed": (lambda path: path.write_bytes(bytes(path.stat().st_size)), "damaged"),
    "flipped": (flip, "damaged"),
    "swapped": (lambda path: shutil.copy(path.with_name("1"), path), "from another store"),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "s.zarr"
    write(mixed(), path, block=(2, 2, 3, 6, 20))
    return path


@pytest.fixture
def store(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "s.zarr")


@pytest.mark.parametrize("harm", HARMS)
def test_a_bad_chunk_is_refused_named_and_repaired(cli, sound, store, harm):
    spoil, state = HARMS[harm]
    spoil(store / CHUNK)
    for read in (
        lambda: sweep.open(store).shear_fraction.sum().compute(),
        lambda: sweep.count(store, 0.1),
        lambda: sweep.query(store, 0.1),
    ):
        with pytest.raises(sweep.SweepError, match=f"{CHUNK} is {state}.*verify --repair"):
            read()
    checked = cli("verify", store)
    assert (checked.code, checked.out) == (2, f"block 0: {CHUNK} is {state}\n")
    assert cli("verify", store, "--repair").code == 0
    assert files(store) == files(sound)


@pytest.mark.parametrize(
    "key", ["span/c/0", "section/c/0", "area/c/1", "index/blocks/c/0/0", "deflection/zarr.json"]
)
@pytest.mark.parametrize("harm", ["deleted", "truncated"])
def test_every_other_kind_of_file_is_checked_and_repaired(sound, store, key, harm):
    HARMS[harm][0](store / key)
    if "zarr.json" not in key:
        with pytest.raises(sweep.SweepError, match=key):
            sweep.open(store).load()
    assert sweep.verify(store, repair=True).file.tolist() == [key]
    assert files(store) == files(sound)


def test_running_again_mends_a_store_that_was_copied_in_part(sound, store):
    (store / CHUNK).unlink()
    assert write(mixed(), store) == 2 * 2 * 3 * 6 * 20
    assert files(store) == files(sound)


def test_a_damaged_record_is_mended_by_its_config_alone(sound, store):
    flip(store / "study/sections_sizes/c/0/0")
    with pytest.raises(sweep.SweepError, match=r"cannot be repaired.*--overwrite"):
        sweep.verify(store, repair=True)
    with pytest.raises(sweep.SweepError, match="its study is unknown"):
        write(mixed(section=[{"catalogue": "IPE200"}]), store)
    assert write(mixed(), store) == 0
    assert files(store) == files(sound)


def test_plain_xarray_reads_nan_for_a_missing_chunk_and_raises_for_a_flipped_one(store):
    (store / CHUNK).unlink()
    plain = xr.open_zarr(store)
    assert np.isnan(plain.shear_fraction[:2, :, :, :6, :20]).all()
    with pytest.raises(sweep.SweepError, match="has gaps"):
        sweep.count(plain, 0.1)
    flip(store / "deflection/c/0/0/0/0/0")
    with pytest.raises(ValueError, match="checksum"):
        plain.deflection.load()


def test_an_open_dataset_notices_that_its_store_was_replaced(store):
    opened = sweep.open(store)
    other = mixed(material=[{"library": ["C24", "C30", "C40"]}])
    write(other, store, block=(2, 2, 3, 6, 20), overwrite=True)
    with pytest.raises(sweep.SweepError, match="from another store"):
        opened.deflection.load()
