"""Object storage, on a moto server on loopback with dummy credentials."""

import json
import subprocess
import time

import pytest
import xarray as xr

import sweep
from sweep.store import locks
from sweep.store.places import place_of
from tests.studies import command, mixed, wait_until


def test_a_store_on_s3_is_written_queried_and_repaired(s3):
    url, expected = "s3://studies/mixed.zarr", sweep.evaluate(mixed())
    xr.testing.assert_equal(sweep.run(mixed(), url), expected)
    xr.testing.assert_equal(xr.open_zarr(url).deflection, expected.deflection)
    s3.rm("studies/mixed.zarr/shear_fraction/c/0/0/0/0/0")
    with pytest.raises(sweep.SweepError, match="is missing"):
        sweep.count(url, 0.1)
    assert len(sweep.verify(url, repair=True)) == 1
    assert sweep.count(url, 0.1) == int((expected.shear_fraction > 0.1).sum())


def test_a_killed_run_on_s3_blocks_nobody_and_resumes(s3, slow):
    url = "s3://studies/slow.zarr"
    with subprocess.Popen(command("run", slow.config, "-o", url)) as process:
        wait_until(lambda: time.sleep(0.05) or s3.exists("studies/slow.zarr/shear_fraction/c"))
        process.kill()
    assert s3.exists(f"studies/slow.zarr/{locks.LOCK}")
    with pytest.raises(sweep.SweepError, match="unfinished"):
        sweep.open(url)
    sweep.run(slow.config, url)
    stored = s3.cat(s3.find("studies/slow.zarr"))
    assert {key.removeprefix("studies/slow.zarr/"): v for key, v in stored.items()} == slow.files


def test_the_lease_of_another_machine_holds_until_it_lapses(s3):
    def lease(age):
        holder = {"host": "elsewhere", "pid": 1, "token": "t", "renewed": time.time() - age}
        s3.pipe(f"studies/leased.zarr/{locks.LOCK}", json.dumps(holder).encode())

    lease(age=1)
    with pytest.raises(sweep.SweepError, match=r"\(process 1 on elsewhere\) is writing"):
        sweep.run(mixed(), "s3://studies/leased.zarr")
    lease(age=locks.LEASE_SECONDS + 1)
    with locks.locked(place_of("s3://studies/leased.zarr")):
        assert b"elsewhere" not in s3.cat(f"studies/leased.zarr/{locks.LOCK}")


def test_other_objects_and_missing_buckets_are_refused(s3):
    s3.pipe("studies/photos/cat.jpg", b"mine")
    with pytest.raises(sweep.SweepError, match="not a store of shear-sweep"):
        sweep.run(mixed(), "s3://studies/photos", overwrite=True)
    assert s3.find("studies/photos") == ["studies/photos/cat.jpg"]
    with pytest.raises(sweep.SweepError, match="bucket does not exist"):
        sweep.run(mixed(), "s3://absent/s.zarr")
