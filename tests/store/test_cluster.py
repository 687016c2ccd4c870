"""A dask.distributed cluster of worker processes, on loopback."""

import os
import socket

import psutil
import pytest
import xarray as xr

import sweep
from sweep.engine import cluster as cluster_module
from sweep.store.places import Folder
from tests.studies import files, mixed

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(slow):
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as running:
        yield running


def test_workers_write_the_blocks_and_one_may_die(cluster, slow, tmp_path, monkeypatch):
    written_here, real, killed = [], Folder.put, []
    monkeypatch.setattr(Folder, "put", lambda *call: (written_here.append(call[1]), real(*call)))
    with distributed.Client(cluster) as client:
        victim = min(client.run(os.getpid).values())

        def kill_one(done, total):
            if done == 3:
                killed.append(psutil.Process(victim).kill())

        sweep.run(slow.config, tmp_path / "s.zarr", progress=kill_one)
        client.wait_for_workers(2)
    assert killed
    assert "span/c/0" in written_here
    assert not any(key.startswith("shear_fraction/c") for key in written_here)
    assert files(tmp_path / "s.zarr") == slow.files


def test_the_command_takes_a_scheduler_and_resumes_on_it(cluster, slow, cli, tmp_path):
    arguments = ("run", slow.config, "-o", tmp_path / "s.zarr")
    assert cli(*arguments).code == 0
    (tmp_path / "s.zarr/shear_fraction/c/0/0/0/0/1").unlink()
    assert "and kept" in cli(*arguments, "--scheduler", cluster.scheduler_address).out
    assert files(tmp_path / "s.zarr") == slow.files


def test_lazy_datasets_compute_on_a_cluster(cluster, tmp_path):
    expected = sweep.run(mixed(), tmp_path / "s.zarr", workers=1).load()
    with distributed.Client(cluster):
        xr.testing.assert_equal(sweep.evaluate(mixed(), lazy=True).compute(), expected)
        xr.testing.assert_equal(sweep.open(tmp_path / "s.zarr").compute(), expected)


def test_workers_that_cannot_see_the_store_are_found_before_any_work(cluster):
    # Each process has a memory:// of its own, as each machine has its own disk.
    url = "memory://unshared/s.zarr"
    sweep.run(mixed(span="2 m"), url, workers=1)
    with pytest.raises(sweep.SweepError, match=r"worker at tcp://.* cannot see the store"):
        sweep.run(mixed(), url, scheduler=cluster.scheduler_address, overwrite=True)
    assert sweep.open(url).span.size == 1


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(sweep.SweepError, match=f"no Dask scheduler answers at {address}"):
            sweep.run(mixed(), tmp_path / "s.zarr", scheduler=address)
    assert not (tmp_path / "s.zarr").exists()
