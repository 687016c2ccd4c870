"""Queries on worker processes give what threads give, and read nothing in this process."""

import pandas as pd
import pytest

import sweep
from sweep.answers.query import top_rows
from sweep.engine import plan
from sweep.engine.evaluator import Evaluator
from sweep.store.reader import Store
from tests.studies import BEAMS, mixed, write

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster.scheduler_address


def forbid_reading_here(monkeypatch):
    for source in (Store, Evaluator):
        monkeypatch.setattr(source, "read", lambda *_: pytest.fail("a block was read here"))


def answers(source, path, **options):
    where = ["deflection > L/5000", "section != IPE200"]
    sweep.export(source, path, 0.05, where=where, overwrite=True, **options)
    frames = (
        sweep.count(source, 0.1, by="section", **options),
        sweep.query(source, 0.5, sort="-span", limit=150, columns="bending_stress", **options),
        sweep.query(source, limit=3, **options),
    )
    counts = [sweep.count(source, 0.1, where=one, **options) for one in (None, where)]
    return counts, [frame.to_csv() for frame in frames], path.read_bytes()


@pytest.mark.parametrize("kind", ["store", "config"])
def test_every_answer_is_that_of_threads(address, store, kind, tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "BLOCK_CASES", 500)
    monkeypatch.setattr(top_rows, "PAGE_ROWS", 100)
    source = store if kind == "store" else mixed()
    expected = answers(source, tmp_path / "a.csv", workers=1)
    forbid_reading_here(monkeypatch)
    assert answers(source, tmp_path / "b.csv", scheduler=address) == expected


def test_an_active_client_is_used_unless_workers_are_given(address, store, monkeypatch):
    expected = sweep.query(store, limit=2), sweep.count(mixed(beam=BEAMS[0]), 0.1)
    forbid_reading_here(monkeypatch)
    with distributed.Client(address):
        pd.testing.assert_frame_equal(sweep.query(store, limit=2), expected[0])
        assert sweep.count(mixed(beam=BEAMS[0]), 0.1) == expected[1]
        with pytest.raises(pytest.fail.Exception, match="read here"):
            sweep.query(store, limit=2, workers=1)


def test_the_command_takes_a_scheduler(address, store, cli, monkeypatch):
    asked = [
        ("query", store, "--shear-above", "30%", *more) for more in (["--count"], ["--limit", 4])
    ]
    expected = [cli(*arguments) for arguments in asked]
    forbid_reading_here(monkeypatch)
    assert [cli(*arguments, "--scheduler", address) for arguments in asked] == expected
    assert "either workers" in cli(*asked[0], "--scheduler", address, "--workers", 1).err


def test_what_workers_cannot_see_stays_on_this_machine(address):
    # Each process has a memory:// of its own, as each machine has its own disk.
    url = "memory://queried/s.zarr"
    dataset = sweep.run(mixed(span="2 m"), url, workers=1).load()
    with pytest.raises(sweep.SweepError, match=r"worker at tcp://.* cannot see memory://"):
        sweep.count(url, 0.1, scheduler=address)
    with pytest.raises(sweep.SweepError, match="a dataset stays on this machine"):
        sweep.count(dataset, 0.1, scheduler=address)
    with distributed.Client(address):
        expected = (dataset.shear_fraction > 0.1).sum()
        assert sweep.count(url, 0.1) == sweep.count(dataset, 0.1) == expected


def test_damage_that_a_worker_finds_is_told_and_leaves_no_file(address, tmp_path):
    write(mixed(span="2 m"), tmp_path / "s.zarr")
    (tmp_path / "s.zarr/deflection/c/1/0/0/0/0").write_bytes(b"torn")
    with pytest.raises(sweep.SweepError, match="verify --repair"):
        sweep.export(tmp_path / "s.zarr", tmp_path / "a.csv", scheduler=address)
    assert [path.name for path in tmp_path.iterdir()] == ["s.zarr"]
