"""Tasks on a dask.distributed cluster in this process, and the ways of losing it."""

import itertools
import time

import dask
import pytest

from sweep import SweepError
from sweep.engine import cluster_watch
from sweep.engine.cluster import on_cluster

distributed = pytest.importorskip("distributed")


def local_cluster(workers=2):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=50,
    )


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr(cluster_watch, "WORKERLESS_SECONDS", 0.2)
    monkeypatch.setattr(cluster_watch, "ASK_EVERY_SECONDS", 0.05)
    with dask.config.set({"distributed.comm.timeouts.connect": "1 s"}), local_cluster() as running:
        yield running


@pytest.fixture
def client(cluster):
    with distributed.Client(cluster.scheduler_address, set_as_default=False, timeout=1) as client:
        yield client


class Square:
    pickled = 0

    def __reduce__(self):
        Square.pickled += 1
        return Square, ()

    def __call__(self, number):
        time.sleep(0.03 if number % 7 == 0 else 0.002)
        return number * number, distributed.get_worker().address


def test_a_task_is_sent_once_shared_out_and_answered_in_order(client):
    numbers, before = [*range(40, 0, -1), 5, 5], Square.pickled
    found = list(on_cluster(client, Square(), iter(numbers), ordered=True))
    assert [(n, square) for n, (square, _) in found] == [(n, n * n) for n in numbers]
    assert len({worker for _, (_, worker) in found}) == 2
    assert Square.pickled == before + 1


@pytest.mark.parametrize("ordered", [False, True])
def test_few_numbers_are_read_ahead_and_none_stays_on_the_scheduler(cluster, client, ordered):
    endless = itertools.count()
    results = on_cluster(client, Square(), endless, ordered=ordered, tasks_a_thread=3)
    assert len(dict(itertools.islice(results, 20))) == 20
    assert next(endless) <= 20 + 2 * 3
    results.close()
    deadline = time.monotonic() + 20
    while cluster.scheduler.tasks:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_the_error_of_a_task_is_raised_as_it_is(client):
    def refuse(number):
        raise SweepError(f"block {number} is wrong")

    with pytest.raises(SweepError, match="block 4 is wrong"):
        list(on_cluster(client, refuse, [4]))


@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_a_lost_cluster_ends_the_work_with_a_message(cluster, client, lost):
    results = on_cluster(client, Square(), itertools.count())
    next(results)
    time.sleep(0.5)  # Dask's scheduler can fail to close while it connects to fetch a result
    for server in list(cluster.workers.values()) if lost == "workers" else [cluster.scheduler]:
        cluster.sync(server.close)
    with pytest.raises(SweepError, match=f"cluster.* was lost.*{lost}"):
        list(results)


def test_an_adaptive_cluster_is_waited_for(monkeypatch, capsys):
    monkeypatch.setattr(cluster_watch, "WORKERLESS_SECONDS", 0)
    with local_cluster(0) as cluster, distributed.Client(cluster) as client:
        with pytest.raises(SweepError, match="has had no workers"):
            list(on_cluster(client, abs, [-3]))
        cluster.adapt(maximum=1, interval="50 ms")
        assert list(on_cluster(client, abs, [-3])) == [(-3, 3)]
    assert "waiting for the workers" in capsys.readouterr().err
