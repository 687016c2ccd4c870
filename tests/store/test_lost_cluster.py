"""Runs on a cluster in this process, whose tasks can be held up and whose parts can be stopped."""

import threading

import pytest

import sweep
from sweep.store.places import Folder
from tests.engine.test_on_cluster import cluster as cluster
from tests.store.small import assert_holds, interrupt, run
from tests.studies import files, wait_until

CHUNK = "deflection/c/0/0/0/1/1"


@pytest.fixture
def held_up(monkeypatch):
    """The first task to write CHUNK waits to be let go."""
    reached, let_go, ended, real = *(threading.Event() for _ in range(3)), Folder.put

    def write(self, key, parts):
        if key != CHUNK or reached.is_set():
            return real(self, key, parts)
        reached.set()
        let_go.wait(60)
        try:
            return real(self, key, parts)
        finally:
            ended.set()

    monkeypatch.setattr(Folder, "put", write)
    yield reached, let_go, ended
    let_go.set()


def test_a_cancelled_task_cannot_write_into_the_next_study(cluster, held_up, tmp_path):
    store, (reached, let_go, ended) = tmp_path / "s.zarr", held_up

    def press_ctrl_c(done, total):
        if done:
            wait_until(reached.is_set)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("steel", store, progress=press_ctrl_c, scheduler=cluster.scheduler_address)
    interrupt("heavy", store, overwrite=True)
    run("heavy", store)
    finished = files(store)
    let_go.set()
    wait_until(ended.is_set)
    assert files(store) == finished
    assert_holds(sweep.open(store), "heavy")


@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_a_lost_cluster_frees_the_lock(cluster, held_up, tmp_path, lost):
    def stop(done, total):
        if done == 1:
            for worker in list(cluster.workers.values()) if lost == "workers" else ():
                cluster.sync(worker.close, executor_wait=False)
            if lost == "scheduler":
                cluster.sync(cluster.scheduler.close)

    with pytest.raises(sweep.SweepError, match=r"was lost.*same command resumes"):
        run("steel", tmp_path / "s.zarr", progress=stop, scheduler=cluster.scheduler_address)
    held_up[1].set()
    run("steel", tmp_path / "s.zarr")
    assert_holds(sweep.open(tmp_path / "s.zarr"), "steel")
