"""A chunk is kept only if it is known to be this study's, and nothing outside is touched."""

import os
import shutil

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.evaluator import Evaluator
from sweep.store import journal
from sweep.store.locks import locked
from sweep.store.places import place_of
from sweep.store.reader import existing_store
from tests.store.small import above, assert_holds, interrupt, run
from tests.studies import files

CHUNK = "shear_fraction/c/0/0/0/1/1"


@pytest.fixture
def store(tmp_path):
    return tmp_path / "s.zarr"


@pytest.fixture
def side(tmp_path):
    return tmp_path / "side.zarr"


@pytest.mark.parametrize("finished", ["timber", "other"])
def test_an_interrupted_store_that_is_copied_over_another_resumes_rightly(store, side, finished):
    interrupt("steel", side)
    run(finished, store)
    shutil.copytree(side, store, dirs_exist_ok=True)
    assert run("steel", store) > 0
    assert sweep.count(store, 0.05) == above("steel") != above(finished)
    assert_holds(xr.open_zarr(store, consolidated=False), "steel")


def test_repair_without_an_index_finds_a_chunk_of_another_study(store, side):
    run("steel", store)
    run("timber", side)
    sound = files(store)
    shutil.copy(side / CHUNK, store / CHUNK)
    shutil.rmtree(store / "index")
    sweep.verify(store, repair=True)
    assert files(store) == sound


@pytest.mark.parametrize("killed", [False, True])
def test_blocks_in_the_journal_are_not_computed_again(store, side, monkeypatch, killed):
    monkeypatch.setattr(journal, "PAGE_SECONDS", 0 if killed else 1000)

    def stop(done, total):
        if done == 3:
            if killed:
                monkeypatch.setattr(journal.Journal, "save", lambda self: None)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("steel", store, progress=stop)
    run("timber", side)
    noted = np.flatnonzero(~np.isnan(journal.known_rows(existing_store(store))[:, 0])).tolist()
    assert len(noted) >= 3
    swapped = f"deflection/c/0/0/0/{noted[0] // 2}/{noted[0] % 2}"
    shutil.copy(side / swapped, store / swapped)
    filled, real = [], Evaluator.read
    monkeypatch.setattr(Evaluator, "read", lambda *call: filled.append(call[1:]) or real(*call))
    run("steel", store)
    assert [call for call in filled if call[0] in noted and call[1]] == [(noted[0], ["deflection"])]
    assert_holds(sweep.open(store), "steel")
    assert not (store / ".sweep").exists()


def test_the_journal_of_another_study_vouches_for_nothing(store, side):
    interrupt("steel", store, after=1)
    interrupt("timber", side, after=7)
    for name in (".sweep", "deflection", "shear_fraction"):
        shutil.copytree(side / name, store / name, dirs_exist_ok=True)
    run("steel", store)
    assert_holds(sweep.open(store), "steel")


@pytest.mark.skipif(os.name != "posix", reason="deletes a lock that is held")
def test_the_workers_of_a_killed_run_cannot_write_after_the_next_has_begun(store):
    with locked(place_of(store)) as first:
        first.write("note", [b"in time"])
        (store / ".sweep/lock").unlink()  # as good as the end of its process
        with locked(place_of(store)):
            for change in (lambda: first.write("note", [b"late"]), lambda: first.remove("note")):
                with pytest.raises(sweep.SweepError, match="lost its lock"):
                    change()
    assert files(store) == {"note": b"in time"}


@pytest.mark.skipif(os.name != "posix", reason="makes symbolic links")
@pytest.mark.parametrize("key", ["deflection", "deflection/c/0", "index", ".sweep"])
def test_nothing_is_changed_through_a_link(store, side, key):
    run("steel", store)
    interrupt("timber", side, after=7)
    shutil.rmtree(store / key, ignore_errors=True)
    (store / key).symlink_to(side / key)
    (store / CHUNK).unlink()
    before = files(side)
    with pytest.raises(sweep.SweepError, match="is a link"):
        run("steel", store)
    if key.startswith("deflection"):
        run("heavy", store, overwrite=True)
        assert_holds(sweep.open(store), "heavy")
    assert files(side) == before
