"""Object storage, on a moto server on loopback with dummy credentials."""

import json
import subprocess
import time

import pytest
import xarray as xr

import sweep
from sweep.store import locks
from sweep.store.places import Remote, place_of
from tests.store import small
from tests.store.histories import snapshot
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


def stored(s3, root):
    return {path.removeprefix(root): s3.cat_file(path) for path in s3.find(root)}


def test_deletes_that_fail_without_a_word_leave_nothing_of_the_old_study(s3, monkeypatch):
    url, real = "s3://studies/undeleted.zarr", type(s3)._call_s3
    for key, content in snapshot("timber", "finished").items():  # all that could mislead
        if key.startswith(("zarr.json", "index", "deflection", "shear_fraction")):
            s3.pipe_file(f"studies/undeleted.zarr/{key}", content)

    async def call(self, method, *arguments, **options):
        if method == "delete_objects":
            return {
                "Errors": [{"Code": "InternalError", **k} for k in options["Delete"]["Objects"]]
            }
        return await real(self, method, *arguments, **options)

    monkeypatch.setattr(type(s3), "_call_s3", call)
    small.interrupt("steel", url, overwrite=True)
    assert len(s3.find("studies/undeleted.zarr/deflection/c")) == 2
    small.run("steel", url)
    small.assert_holds(sweep.open(url), "steel")


def test_a_run_whose_lease_has_lapsed_stops_and_spoils_nothing(s3, monkeypatch):
    url, real, finished = "s3://studies/lapsed.zarr", Remote.create, {}

    def create(self, key, content):  # held up after its last look at the lock
        if key == "deflection/c/0/0/0/1/0":
            monkeypatch.setattr(Remote, "create", real)
            monkeypatch.setattr(locks, "LEASE_SECONDS", 0)
            small.run("heavy", url, overwrite=True)
            finished.update(stored(s3, "studies/lapsed.zarr/deflection"))
        real(self, key, content)

    monkeypatch.setattr(Remote, "create", create)
    with pytest.raises(sweep.SweepError, match="lost its lock"):
        small.run("steel", url)
    assert stored(s3, "studies/lapsed.zarr/deflection") == finished
    small.assert_holds(sweep.open(url), "heavy")


def test_a_replacement_that_is_held_up_does_not_land_on_a_later_file(s3, monkeypatch):
    place = place_of("s3://studies/held.zarr")
    with locks.locked(place) as first:
        first.write("note", [b"first"])
        real = first.files.pipe_file

        def pipe_file(path, content, **options):
            if content == b"late":
                monkeypatch.undo()
                monkeypatch.setattr(locks, "LEASE_SECONDS", 0)
                with locks.locked(place) as second:
                    second.write("note", [b"second"])
            real(path, content, **options)

        monkeypatch.setattr(first.files, "pipe_file", pipe_file)
        with pytest.raises(sweep.SweepError, match="lost its lock"):
            first.replace("note", b"late")
    assert stored(s3, "studies/held.zarr") == {"/note": b"second"}


@pytest.mark.parametrize("name", ["run[1].zarr", "run*.zarr", "run?.zarr"])
def test_a_name_is_never_taken_for_a_pattern(s3, name):
    for key in (".sweep/lock", "deflection/c/0", "deflection2"):
        s3.pipe_file(f"studies/run1.zarr/{key}", b"the neighbour's")
    before = stored(s3, "studies/run1.zarr")
    with locks.locked(place_of(f"s3://studies/{name}")) as place:
        for key in ("deflection/c/0", "deflection2"):
            place.write(key, [b"ours"])
        place.remove("deflection")
    assert stored(s3, f"studies/{name}") == {"/deflection2": b"ours"}
    assert place.used_bytes() == 4
    assert stored(s3, "studies/run1.zarr") == before


def test_a_damaged_lease_blocks_nobody(s3):
    for content in (b"", b"[]", b'{"token": "t", "renewed": "soon"}'):
        s3.pipe_file(f"studies/scrawled.zarr/{locks.LOCK}", content)
        with locks.locked(place_of("s3://studies/scrawled.zarr")) as place:
            assert place.lease()["token"] == place.token
